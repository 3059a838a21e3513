//! Finds what cannot become C: clashing C names, and processes that bare metal lacks.

use super::names::is_keyword;
use super::survey::Survey;
use super::{prefix, start};
use crate::core::{CType, Effect, Primitive};
use crate::diagnostic::Diagnostic;
use crate::ir::{Block, Call, End, FunctionId, Program, Rhs, Statement};
use crate::options::{Environment, Options};
use crate::source::{SourceMap, Span};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub fn run(
    program: &Program,
    survey: &Survey,
    sources: &SourceMap,
    options: &Options,
) -> Vec<Diagnostic> {
    let mut found = c_names(program, survey, options);
    if options.environment == Environment::Freestanding {
        found.extend(system_calls(program, sources));
    }
    found.sort_by_key(|diagnostic| diagnostic.span);
    found
}

struct Use<'a> {
    name: &'a str,
    signature: (&'a [CType], CType),
    span: Option<Span>,
    is_export: bool,
}

fn c_names(program: &Program, survey: &Survey, options: &Options) -> Vec<Diagnostic> {
    let exports = program.exports.iter().map(|it| Use {
        name: &it.c_name,
        signature: (&it.parameters, it.result),
        span: it.site.span,
        is_export: true,
    });
    let undeclared = survey.foreign.values().filter(|it| it.header.is_none()).map(|it| Use {
        name: &it.c_name,
        signature: (&it.parameters, it.result),
        span: Some(it.span),
        is_export: false,
    });
    let mut first_uses = FxHashMap::<&str, Use>::default();
    let mut found = Vec::new();
    for this in exports.chain(undeclared) {
        let name = this.name;
        let error = |message| Diagnostic::error(this.span, message);
        if let Some(first) = first_uses.get(name) {
            if this.signature != first.signature {
                let mut fault =
                    error(format!("the C function `{name}` is given two different types"));
                fault
                    .related
                    .extend(first.span.map(|span| (span, "it is also declared here".into())));
                found.push(fault);
            }
            continue;
        }
        if is_keyword(name) {
            found.push(error(format!(
                "`{name}` is a keyword of C or C++, so no function can have that name"
            )));
        } else if this.is_export && is_provided(name, options) {
            let fault = error(format!("the generated C already has a function `{name}`"));
            found.push(fault.with_hint("export it under another name"));
        }
        first_uses.insert(name, this);
    }
    found
}

fn is_provided(name: &str, options: &Options) -> bool {
    let rest = name.strip_prefix(prefix::of(options));
    name == "main" && options.environment == Environment::Program
        || start::hooks(options.environment)
            .any(|hook| hook.name.strip_prefix(prefix::DEFAULT) == rest)
}

/// Blames the user's own text, also where a library function makes the call for it.
fn system_calls(program: &Program, sources: &SourceMap) -> Vec<Diagnostic> {
    let is_users = |span: &Span| !sources.file(span.file).bundled;
    let mut users = FxHashMap::<FunctionId, Vec<(FunctionId, Option<Span>)>>::default();
    let mut waiting = Vec::new();
    for (&id, function) in &program.functions {
        let mut call_sites = FxHashMap::default();
        function.body.walk(&mut |block| {
            for (rhs, span) in operations(block) {
                match rhs {
                    Ok(primitive) => waiting.push((id, span, primitive)),
                    Err(callee) => drop(call_sites.entry(callee).or_insert(span)),
                }
            }
        });
        function.body.for_each_reference(|used| {
            users.entry(used).or_default().push((id, call_sites.get(&used).copied().flatten()));
        });
    }
    let mut places = BTreeSet::new();
    while let Some((id, span, primitive)) = waiting.pop() {
        match span.filter(is_users).or(program.functions[&id].site.span.filter(is_users)) {
            Some(span) => places.extend([(span, primitive)]),
            None => {
                let users = users.remove(&id).unwrap_or_default();
                waiting.extend(users.into_iter().map(|(user, span)| (user, span, primitive)));
            }
        }
    }
    places.into_iter().map(|(span, primitive)| needs_system(span, primitive)).collect()
}

/// The primitives in a block that need an operating system, and the functions that it calls.
fn operations(block: &Block) -> Vec<(Result<Primitive, FunctionId>, Option<Span>)> {
    let lets = block.statements.iter().filter_map(|statement| match statement {
        Statement::Let(_, Rhs::Primitive { primitive, .. }, site) => {
            (primitive.effect() == Effect::System).then_some((Ok(*primitive), site.span))
        }
        Statement::Let(_, Rhs::Call(Call::Direct(id, _)), site) => Some((Err(*id), site.span)),
        _ => None,
    });
    let tail = match &block.end {
        End::Tail(Call::Direct(id, _), site) => Some((Err(*id), site.span)),
        _ => None,
    };
    lets.chain(tail).collect()
}

fn needs_system(span: Span, primitive: Primitive) -> Diagnostic {
    let name = if primitive == Primitive::Arguments { "args" } else { primitive.name() };
    Diagnostic::error(span, format!("`{name}` needs an operating system"))
        .with_hint("--freestanding has none: call the firmware through an `extern` instead")
}
