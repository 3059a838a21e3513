//! What every part of the generator needs to know about the program.

use super::names::{Names, Style, is_standard_header};
use super::survey::{Survey, Symbol, built_in};
use super::syntax::{Expr, Place, Type};
use super::{files, prefix};
use crate::ir::{Program, Representation, Site, Tag};
use crate::options::{Environment, Optimisation, Options};
use crate::source::{SourceMap, Span};

/// C99 promises no longer string literal than 4,095 bytes.
pub const LONGEST_LITERAL: usize = 4000;

pub struct Context<'a> {
    pub program: &'a Program,
    pub sources: &'a SourceMap,
    pub options: &'a Options,
    pub survey: &'a Survey,
    pub names: Names,
    /// Whether functions are called from other files.
    pub is_split: bool,
}

impl<'a> Context<'a> {
    pub fn new(
        program: &'a Program,
        sources: &'a SourceMap,
        options: &'a Options,
        survey: &'a Survey,
        is_split: bool,
    ) -> Context<'a> {
        let prefix = prefix::of(options);
        let mut style = Style { prefix, scope: String::new(), statements: Default::default() };
        let mut headers = survey.foreign.values().filter_map(|foreign| foreign.header.as_ref());
        if is_split {
            style.scope = format!("{prefix}m_");
            style.statements = files::statement_names(program, sources, prefix);
        } else if headers.any(|header| !is_standard_header(header.trim_matches(['<', '>']))) {
            // Nobody knows what names that header takes.
            style.scope = "m_".to_owned();
        }
        let names = Names::new(program, survey, &style);
        Context { program, sources, options, survey, names, is_split }
    }

    pub fn word(&self, symbol: &Symbol) -> Expr {
        Expr::word(self.names.of(symbol))
    }

    pub fn tag(&self, tag: Tag) -> Expr {
        match built_in(tag) {
            Some(name) => Expr::word(format!("M2C_TAG_{name}")),
            None => self.word(&Symbol::Tag(tag)),
        }
    }

    pub fn immediate(&self, tag: Tag) -> Expr {
        match built_in(tag) {
            Some(name) => Expr::word(format!("M2C_{name}")),
            None => Expr::constant("M2C_IMMEDIATE", [self.tag(tag)]),
        }
    }

    /// What the definition of a function starts with.
    pub fn specifiers(&self) -> Vec<&'static str> {
        if self.is_split { Vec::new() } else { vec!["static"] }
    }

    pub fn favours_speed(&self) -> bool {
        self.options.optimisation == Optimisation::Speed
    }

    fn favours_size(&self) -> bool {
        self.options.optimisation == Optimisation::Size
    }

    /// Where a span starts, if `-g` asks and it is in the user's own source.
    pub fn place(&self, span: Option<Span>) -> Option<Place> {
        let span = span.filter(|_| self.options.debug)?;
        let file = self.sources.file(span.file);
        (!file.bundled)
            .then(|| Place { file: file.name.as_str().into(), line: file.line(span.start) })
    }

    /// The argument that tells the runtime whom to blame for an error.
    pub fn blame(&self, site: &Site) -> Expr {
        let is_tiny = self.favours_size() && self.options.environment == Environment::Freestanding;
        match (&site.blame, self.place(site.span)) {
            (Some(name), Some(Place { file, line })) => string(&format!("{name} at {file}:{line}")),
            (None, Some(Place { file, line })) => string(&format!("{file}:{line}")),
            (Some(name), None) if !is_tiny => string(name),
            _ => Expr::word("NULL"),
        }
    }
}

/// A message for the runtime.
pub fn string(text: &str) -> Expr {
    let text = &text[..text.floor_char_boundary(LONGEST_LITERAL)];
    Expr::constant("M2C_STRING", [Expr::String(text.into())])
}

pub fn small_integer(value: impl ToString) -> Expr {
    Expr::constant("M2C_INT", [Expr::number(value)])
}

pub fn type_of(representation: Representation) -> Type {
    match representation {
        Representation::Value => Type::VALUE,
        Representation::Real => Type::REAL,
    }
}
