//! Variants of a function for the closures that it is given, or for what is done with its result.
//!
//! ```text
//! map(closure fn1(n), xs)   =>   map/with-fn1(n, xs)
//! ```
//!
//! A variant starts as a call of the original, which is then inlined. The recursive calls that
//! this brings in ask for the same variant, and so become calls of itself.

use super::rebuild::Rebuilder;
use super::world::World;
use crate::ir::*;
use crate::options::Optimisation;
use crate::stack::deep;
use rustc_hash::FxHashMap;

const LARGEST_ORIGINAL: usize = 500;
const DEEPEST_PATTERN: usize = 3;
/// Only what a closure this small holds, as that of `compose` does, is part of its pattern.
const LARGEST_COMBINATOR: usize = 12;
const MOST_PARAMETERS: usize = 12;
/// How many variants may be in the making at once.
const MOST_NESTED: usize = 6;
/// Bounds how often a variant can itself be varied.
const LONGEST_PATH: usize = 3;

/// What is known of an argument.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Pattern {
    Any,
    Tagged(Tag, Vec<Pattern>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Arguments(Vec<Pattern>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Purpose {
    Given(Arguments),
    /// Its result is run.
    Run,
    /// Its result is applied to this many arguments.
    Applied(usize),
}

/// Lasts for one run of the inliner: later analyses narrow a variant to the callers that it has.
pub struct Variants {
    made: FxHashMap<(FunctionId, Purpose), FunctionId>,
    /// The variant whose call of the original is still to be inlined.
    unfilled: Option<FunctionId>,
    nesting: usize,
    /// Only a program that breeds ever new closures comes to the end of this.
    room: usize,
}

impl Variants {
    pub fn for_size(program: usize) -> Variants {
        Variants {
            made: FxHashMap::default(),
            unfilled: None,
            nesting: 0,
            room: 4000 + 16 * program,
        }
    }

    pub fn take_unfilled(&mut self, host: FunctionId) -> bool {
        self.unfilled.take_if(|id| *id == host).is_some()
    }
}

impl Rebuilder<'_, '_> {
    /// The call of a variant for the arguments that are known functions.
    pub fn specialised(&mut self, id: FunctionId, arguments: &[Atom]) -> Option<Call> {
        if self.world.options.optimisation != Optimisation::Speed {
            return None;
        }
        let mut rest = Vec::new();
        let stored = self.world.get(id);
        let pattern = |(&argument, usage): (&Atom, &super::summary::Usage)| {
            let depth = if usage.is_consulted && !usage.varies { DEEPEST_PATTERN } else { 0 };
            self.pattern(argument, depth, &mut rest)
        };
        let patterns: Vec<_> =
            arguments.iter().zip(&stored.summary.parameters).map(pattern).collect();
        if patterns.iter().all(|it| *it == Pattern::Any) || rest.len() > MOST_PARAMETERS {
            return None;
        }
        let variant = self.world.variant(id, Purpose::Given(Arguments(patterns)))?;
        self.progress = true;
        Some(Call::Direct(variant, rest))
    }

    /// Adds to `rest` the parts of a value that the pattern leaves open.
    fn pattern(&self, value: Atom, depth: usize, rest: &mut Vec<Atom>) -> Pattern {
        match self.known.tag(value).filter(|tag| depth > 0 && tag.function().is_some()) {
            Some(tag) => {
                let is_small = |id| self.world.get(id).summary.size <= LARGEST_COMBINATOR;
                let depth = if tag.function().is_some_and(is_small) { depth } else { 1 };
                let fields = self.known.fields(value).into_iter();
                Pattern::Tagged(tag, fields.map(|it| self.pattern(it, depth - 1, rest)).collect())
            }
            None => {
                rest.push(value);
                Pattern::Any
            }
        }
    }
}

impl World<'_> {
    pub fn variant(&mut self, id: FunctionId, purpose: Purpose) -> Option<FunctionId> {
        let key = (id, purpose);
        if let Some(&variant) = self.variants.made.get(&key) {
            return Some(variant);
        }
        let original = self.get(id);
        let size = original.summary.size;
        if size > LARGEST_ORIGINAL.min(self.variants.room)
            || self.variants.nesting >= MOST_NESTED
            || original.function.name.path.len() >= LONGEST_PATH
        {
            return None;
        }
        let function = self.outline(id, &original.function, &key.1);
        let variant = self.add(function);
        self.recursive.insert(variant);
        self.variants.made.insert(key, variant);
        self.variants.room -= size;
        self.variants.unfilled = Some(variant);
        self.variants.nesting += 1;
        // It is referred to only once its caller is stored, yet what it inlines must be counted.
        self.count(vec![variant], 1);
        deep(|| super::improve(self, variant));
        self.variants.nesting -= 1;
        Some(variant)
    }

    /// The variant as a call of the original.
    fn outline(&mut self, id: FunctionId, original: &Function, purpose: &Purpose) -> Function {
        let step = match purpose {
            Purpose::Given(Arguments(patterns)) => self.describe(patterns),
            Purpose::Run => "run".into(),
            Purpose::Applied(_) => "apply".into(),
        };
        let name = self.names.claim(&original.name, &step);
        let mut variant = Function::new(name, Role::Plain, original.site.clone());
        variant.size_limit = original.size_limit.map(|limit| limit + original.body.size());
        let mut statements = Vec::new();
        let mut argument = |(index, var): (usize, &Var)| {
            let pattern =
                if let Purpose::Given(it) = purpose { &it.0[index] } else { &Pattern::Any };
            self.assemble(pattern, &original.locals[var.index()], &mut variant, &mut statements)
        };
        let mut call =
            Call::Direct(id, original.parameters.iter().enumerate().map(&mut argument).collect());
        if !matches!(purpose, Purpose::Given(_)) {
            let result = variant.new_var(None);
            statements.push(Statement::Let(result, Rhs::Call(call), Site::default()));
            call = Call::Run(Atom::Var(result));
            if let Purpose::Applied(count) = *purpose {
                let more = variant.new_temporaries(count);
                call = Call::Apply(Atom::Var(result), atoms(&more));
                variant.parameters.extend(more);
            }
        }
        variant.body = Block { statements, end: End::Tail(call, Site::default()) };
        variant
    }

    /// Builds a value of the pattern from new parameters.
    fn assemble(
        &self,
        pattern: &Pattern,
        like: &Local,
        variant: &mut Function,
        out: &mut Vec<Statement>,
    ) -> Atom {
        let Pattern::Tagged(tag, parts) = pattern else {
            let parameter = variant.add_local(like);
            variant.parameters.push(parameter);
            return Atom::Var(parameter);
        };
        let fields =
            parts.iter().map(|it| self.assemble(it, &Local::default(), variant, out)).collect();
        variant.construct(*tag, fields, out)
    }

    /// Names the functions given, so that no other variant's name depends on this one.
    fn describe(&self, patterns: &[Pattern]) -> String {
        let mut words = vec!["with".to_string()];
        for pattern in patterns {
            let Pattern::Tagged(tag, _) = pattern else { continue };
            let Some(given) = tag.function().map(|id| self.get(id)) else { continue };
            let FunctionName { owner, path } = &given.function.name;
            words.push(match owner {
                Owner::Definition(global) => global.name.to_string(),
                Owner::Statement(name) | Owner::Export(name) => name.to_string(),
            });
            words.extend(path.iter().map(|step| step.to_string()));
        }
        words.join("-")
    }
}
