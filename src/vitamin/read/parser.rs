//! The first stage of the grammar: statements and braces. `mixfix` has the second.
//!
//! After an error, reading goes on at the next statement.

use super::lexer::{Kind, Piece, Token};
use super::operators::Table;
use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::syntax::{Form, Identifier, Literal, Standard, Syntax, Tree, items};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub struct Parsed {
    pub statements: Vec<Tree>,
    /// As it stands at the end of the file.
    pub table: Table,
    /// The names in statements that could not be read, any of which they may have defined.
    pub damaged: FxHashSet<Name>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the text ends where an operand is owed.
    pub unfinished: bool,
}

/// `modules` has the operators of each file that these tokens `use`.
pub fn parse(
    tokens: &[Token],
    table: Table,
    modules: &FxHashMap<Name, Rc<Table>>,
    bundled: bool,
) -> Parsed {
    let mut parser = Parser {
        tokens,
        at: 0,
        table,
        modules,
        bundled,
        stops: Vec::new(),
        depth: 0,
        awaited_groups: Vec::new(),
        damaged: FxHashSet::default(),
        diagnostics: Vec::new(),
        unfinished: false,
    };
    let statements = parser.statements();
    parser.report_awaited_groups();
    let Parser { table, damaged, diagnostics, unfinished, .. } = parser;
    Parsed { statements, table, damaged, diagnostics, unfinished }
}

/// Why a statement is abandoned.
pub struct Unreadable(Box<Diagnostic>);

impl From<Diagnostic> for Unreadable {
    fn from(error: Diagnostic) -> Unreadable {
        Unreadable(Box::new(error))
    }
}

impl Unreadable {
    pub fn with_hint(self, hint: String) -> Unreadable {
        self.0.with_hint(hint).into()
    }
}

pub type Reading<T> = Result<T, Unreadable>;

pub struct Parser<'a> {
    tokens: &'a [Token],
    at: usize,
    pub table: Table,
    modules: &'a FxHashMap<Name, Rc<Table>>,
    pub bundled: bool,
    /// The atoms that unfinished operators wait for, since the last open bracket.
    pub stops: Vec<Name>,
    /// How many operators enclose this place.
    pub depth: usize,
    pub awaited_groups: Vec<(Name, Span)>,
    damaged: FxHashSet<Name>,
    pub diagnostics: Vec<Diagnostic>,
    unfinished: bool,
}

impl<'a> Parser<'a> {
    /// statements ::= EOS* (statement (EOS+ statement)*)? EOS*
    fn statements(&mut self) -> Vec<Tree> {
        let outer_stops = std::mem::take(&mut self.stops);
        let depth = self.depth;
        let mut statements = Vec::new();
        while !self.at_end_of_block() {
            if self.at_end_of_statement() {
                self.advance();
                continue;
            }
            let start = self.at;
            match self.statement() {
                Ok(statement) => statements.extend(statement),
                Err(Unreadable(error)) => {
                    self.diagnostics.push(*error);
                    let mut rest = self.tokens[self.at..].iter().map(|token| &token.kind);
                    self.unfinished = matches!(
                        rest.find(|kind| !matches!(kind, Kind::LineBreak)),
                        Some(Kind::End)
                    );
                    (self.stops, self.depth) = (Vec::new(), depth);
                    statements.push(self.skip_statement(start));
                }
            }
        }
        self.stops = outer_stops;
        statements
    }

    fn statement(&mut self) -> Reading<Option<Tree>> {
        let statement = if self.eat("#group") {
            self.group_directive().map(|()| None)
        } else if self.eat("#operator") {
            self.operator_directive().map(|()| None)
        } else {
            self.expression().map(Some)
        }?;
        if !self.at_end_of_statement() {
            return Err(self.expected_after_operand("the end of the statement"));
        }
        if let Some([module, ..]) = statement.as_ref().and_then(|tree| tree.holes(Standard::Use))
            && let Some(table) = module.name().and_then(|name| self.modules.get(&name.text))
        {
            self.diagnostics.extend(self.table.import(table, module.span).err());
        }
        Ok(statement)
    }

    fn skip_statement(&mut self, start: usize) -> Tree {
        let mut depth: isize = self.tokens[start..self.at].iter().map(Token::nesting).sum();
        while depth > 0 || !self.at_end_of_statement() || self.line_break_before("else") {
            depth += self.peek().nesting();
            self.advance();
        }
        self.damaged.extend(self.tokens[start..self.at].iter().filter_map(Token::name).cloned());
        Syntax::new(self.tokens[start].span, Form::Error)
    }

    /// braces ::= '{' (parameters 'in')? statements '}'
    pub fn braces(&mut self) -> Reading<Tree> {
        let start = self.advance().span;
        self.skip_line_breaks();
        let parameters = if self.at_parameters() { Some(self.parameters()?) } else { None };
        let statements = self.statements();
        Ok(Syntax::new(start.to(self.advance().span), Form::Braces(parameters, statements)))
    }

    fn parameters(&mut self) -> Reading<Vec<Tree>> {
        let mut parameters = Vec::new();
        if !self.peek().is("in") {
            let outer_stops = std::mem::replace(&mut self.stops, vec!["in".into()]);
            parameters.extend_from_slice(items(&self.expression()?));
            self.stops = outer_stops;
        }
        self.expect("in")?;
        Ok(parameters)
    }

    /// Whether names, perhaps with types, and then `in` lie ahead.
    fn at_parameters(&self) -> bool {
        let mut rest = &self.tokens[self.at..];
        while !rest[0].is("in") {
            let Some(name) = rest[0].name() else { return false };
            let is_hole = matches!(&**name, "unquote" | "splice") && rest[1].is("(");
            rest = if is_hole { after_brackets(&rest[1..]) } else { &rest[1..] };
            if rest[0].is(":") {
                let Some(after) = after_type(&rest[1..]) else { return false };
                rest = after;
            }
            match &rest[0] {
                comma if comma.is(",") => rest = &rest[1..],
                other => return other.is("in"),
            }
        }
        true
    }

    /// A token that is an operand by itself.
    pub fn leaf(&mut self) -> Reading<Tree> {
        let token = self.peek();
        let form = match &token.kind {
            Kind::Literal(literal) => Form::Literal(literal.clone()),
            Kind::Sigil(sigil, text, pieces) => {
                let pieces = pieces.iter().map(|piece| self.piece(piece, token.span)).collect();
                Form::Sigil(Identifier::written(format!("sigil_{sigil}")), text.clone(), pieces)
            }
            Kind::Invalid => Form::Error,
            _ => {
                let name = token.name().ok_or_else(|| self.expected("an expression"))?;
                Form::Name(Identifier::written(name.clone()))
            }
        };
        Ok(Syntax::new(self.advance().span, form))
    }

    fn piece(&mut self, piece: &'a Piece, string: Span) -> Tree {
        let code = match piece {
            Piece::Text(text) => {
                return Syntax::new(string, Form::Literal(Literal::Text(text.clone())));
            }
            Piece::Code(code) => code,
        };
        let outer = (self.tokens, self.at, self.unfinished);
        (self.tokens, self.at) = (code, 0);
        let statements = self.statements();
        (self.tokens, self.at, self.unfinished) = outer;
        if statements.is_empty() {
            self.diagnostics
                .push(Diagnostic::error(code[0].span, "expected an expression in `${}`"));
        }
        Syntax::new(code[0].span.to(code[code.len() - 1].span), Form::Sequence(statements))
    }

    pub fn peek(&self) -> &'a Token {
        &self.tokens[self.at]
    }

    /// The span of the last token that was read.
    pub fn behind(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].span
    }

    pub fn advance(&mut self) -> &'a Token {
        let token = self.peek();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        token
    }

    pub fn eat(&mut self, atom: &str) -> bool {
        let found = self.peek().is(atom);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, atom: &str) -> Reading<()> {
        if self.eat(atom) { Ok(()) } else { Err(self.expected(&format!("`{atom}`"))) }
    }

    pub fn skip_line_breaks(&mut self) {
        while matches!(self.peek().kind, Kind::LineBreak) {
            self.at += 1;
        }
    }

    pub fn line_break_before(&self, atom: &str) -> bool {
        let is_break = |token: &Token| matches!(token.kind, Kind::LineBreak);
        let next = || self.tokens[self.at..].iter().find(|token| !is_break(token));
        is_break(self.peek()) && next().is_some_and(|token| token.is(atom))
    }

    fn at_end_of_block(&self) -> bool {
        matches!(self.peek().kind, Kind::End) || self.peek().is("}")
    }

    pub fn at_end_of_statement(&self) -> bool {
        matches!(self.peek().kind, Kind::LineBreak | Kind::Semicolon) || self.at_end_of_block()
    }

    pub fn expected(&self, what: &str) -> Unreadable {
        let token = self.peek();
        let found = match &token.kind {
            Kind::Atom(atom) | Kind::Quoted(atom) => format!("`{atom}`"),
            Kind::Literal(Literal::Text(_)) | Kind::Sigil(..) => "a string".into(),
            Kind::Literal(_) | Kind::Invalid => "a number".into(),
            Kind::LineBreak => "the end of the line".into(),
            Kind::Semicolon => "`;`".into(),
            Kind::End => "the end of the text".into(),
        };
        Diagnostic::error(token.span, format!("expected {what}, found {found}")).into()
    }

    /// As `expected`, with a hint if the cause may be a missing space.
    pub fn expected_after_operand(&self, what: &str) -> Unreadable {
        let Unreadable(mut error) = self.expected(what);
        let negative = match &self.peek().kind {
            Kind::Literal(Literal::Integer(integer)) => *integer < 0.into(),
            Kind::Literal(Literal::Real(real)) => *real < 0.0,
            _ => false,
        };
        let before = self.tokens[self.at.saturating_sub(1)].atom();
        let mut atoms = self.peek().atom().into_iter().chain(before);
        error.hint = match atoms.find_map(|atom| spaced(atom).map(|spaced| (atom, spaced))) {
            Some((atom, spaced)) => Some(format!("`{atom}` is one name; did you mean `{spaced}`?")),
            None if before.is_some_and(|atom| &**atom == "else") => {
                Some("`else` must follow the branch of an `if`, with no `;` between".into())
            }
            None => negative.then(|| "to subtract, put a space after `-`".into()),
        };
        Unreadable(error)
    }
}

/// `x + y` for `x+y`: an atom with spaces around the standard operators in it, if it has any.
pub fn spaced(atom: &str) -> Option<String> {
    let is_symbol = |c: char| "+-*/^<>=!:|".contains(c);
    let characters: Vec<char> = atom.chars().collect();
    let runs = characters.chunk_by(|&a, &b| is_symbol(a) == is_symbol(b));
    let runs: Vec<String> = runs.map(String::from_iter).collect();
    let known = "+ - * / ^ < > <= >= == != = += -= *= /= ++ :: : -> |";
    let is_operator = |run: &String| known.split(' ').any(|operator| operator == run);
    let splits =
        runs.len() > 1 && runs.iter().filter(|run| run.starts_with(is_symbol)).all(is_operator);
    splits.then(|| runs.join(" ").replace(" : ", ": "))
}

/// What follows the bracket that closes the first token.
fn after_brackets(tokens: &[Token]) -> &[Token] {
    let mut depth = 0;
    let last = tokens.iter().position(|token| {
        depth += token.nesting();
        depth == 0
    });
    &tokens[last.expect("brackets match") + 1..]
}

/// What follows a type, if one seems to start here: `{ a : b in c }` is a pair.
fn after_type(mut tokens: &[Token]) -> Option<&[Token]> {
    let first = tokens.iter().find(|token| !token.is("("))?;
    (first.is(")") || first.name()?.starts_with(char::is_uppercase)).then_some(())?;
    while !tokens[0].is("in") && !tokens[0].is(",") {
        let in_type = tokens[0].name().is_some() || tokens[0].is("(") || tokens[0].is(".");
        tokens = in_type.then(|| after_brackets(tokens))?;
    }
    Some(tokens)
}
