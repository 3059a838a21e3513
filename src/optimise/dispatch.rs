//! Turns an unknown call into a case on the callees that can come there.
//!
//! ```text
//! xs(a, b)   =>   case xs of nil => xs(a, b) | cons(h, t) => xs(a, b)
//! ```
//!
//! In each arm the callee is known, so the inliner then puts the chosen function's body there.

use super::flow::{Form, Heap, Scope, Value};
use crate::core::{Encoding, Primitive};
use crate::ir::*;
use crate::options::{Optimisation, Options};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

const MOST_SELECTORS: usize = 32;
/// Past this, a call through the table of entries is as quick as a `switch`, and far shorter.
const MOST_FUNCTIONS: usize = 6;
const MOST_GUESSES: usize = 8;

pub struct Setting<'a> {
    pub program: &'a Program,
    pub options: &'a Options,
    /// The functions that only apply an argument: selectors, but for holding a constant or the like.
    pub forwarders: FxHashSet<FunctionId>,
    /// Whether other closures get arms too. Until the inliner has had its chance to specialise or
    /// fuse the call, which is better, they do not.
    pub takes_functions: bool,
    /// The selectors and `data` constructors that the program makes.
    pub selectors: BTreeSet<Tag>,
}

pub struct Dispatcher<'a> {
    pub setting: &'a Setting<'a>,
    pub heap: &'a Heap,
    pub scope: &'a Scope,
    pub function: &'a mut Function,
    /// The variables that an enclosing case has looked at.
    pub examined: &'a [Var],
    /// Whether the function is worth more code, and has room for it.
    pub may_grow: bool,
}

/// Where a call stands, and where its result goes.
struct Origin<'a> {
    site: &'a Site,
    next: Option<Label>,
}

impl Dispatcher<'_> {
    /// Rewrites the block's own calls, and says whether there were any to rewrite.
    pub fn block(&mut self, block: &mut Block) -> bool {
        let mut changed = false;
        if let End::Tail(call, site) = &block.end
            && let Some(choice) = self.choice(call, &Origin { site, next: None })
        {
            block.continue_with(choice);
            changed = true;
        }
        for index in (0..block.statements.len()).rev() {
            let Statement::Let(result, rhs, site) = &block.statements[index] else { continue };
            let (result, next) = (*result, Label(self.function.labels));
            let origin = Origin { site, next: Some(next) };
            let choice = match *rhs {
                Rhs::Call(ref call) => self.choice(call, &origin),
                Rhs::Coerce(encoding @ (Encoding::List | Encoding::Either), Atom::Var(value))
                    if self.heap.native(encoding, self.scope.get(value)).1 == Value::text() =>
                {
                    Some(self.open_text(value, next, &origin))
                }
                _ => None,
            };
            let Some(choice) = choice else { continue };
            let statements = block.statements.drain(index..).skip(1).collect();
            let body =
                Block { statements, end: std::mem::replace(&mut block.end, End::Unreachable) };
            let join = Join { label: self.function.new_label(), parameters: vec![result], body };
            block.statements.push(Statement::Join(join));
            block.continue_with(choice);
            changed = true;
        }
        changed
    }

    fn choice(&mut self, call: &Call, origin: &Origin) -> Option<Block> {
        let callee = call.callee()?.var()?;
        let value = self.scope.get(callee);
        match call.arguments() {
            [zero, more, rest @ ..] if value.is_only_integers() => {
                return Some(self.on_integer(callee, [*zero, *more], rest, origin));
            }
            [empty, more, rest @ ..] if *value == Value::text() => {
                return Some(self.on_text(callee, [*empty, *more], rest, origin));
            }
            _ => {}
        }
        let candidates = match value.is_unknown && !self.examined.contains(&callee) {
            true => self.guesses(call.arguments()),
            false => self.heap.forms(value).filter_map(Form::tag).collect(),
        };
        let tags = self.tags(candidates, call.arguments().len());
        let is_listed = |form: Form| form.tag().is_some_and(|tag| tags.contains(&tag));
        let is_exact = self.heap.partition(value, is_listed).1.is_empty();
        if tags.is_empty() || !is_exact && self.setting.options.optimisation == Optimisation::Size {
            return None;
        }
        let arm = |tag: Tag| {
            let fields = self.function.new_temporaries(tag.fields());
            Arm { tag, fields, body: self.finish(call.clone(), origin) }
        };
        let arms = tags.into_iter().map(arm).collect();
        let default = (!is_exact).then(|| self.finish(call.clone(), origin));
        Some(End::case(callee, arms, default).into())
    }

    /// Where the analysis has lost track of the callee: the selectors that the lambdas given to it fit.
    fn guesses(&self, arguments: &[Atom]) -> Vec<Tag> {
        let arity = |argument: Atom| match argument {
            Atom::Var(var) => match self.scope.get(var) {
                value @ Value { objects, .. } if objects.len() == 1 && value.is_only_objects() => {
                    self.heap.form(objects[0]).tag()?.arity()
                }
                _ => None,
            },
            Atom::Immediate(tag) => tag.arity(),
            Atom::Int(_) => None,
        };
        let fits = |tag: &Tag| {
            tag.choice(self.setting.program).is_some_and(|(arms, index)| {
                let passed = if matches!(tag, Tag::Nil | Tag::Cons) { 1 } else { tag.fields() };
                arms <= arguments.len()
                    && arity(arguments[index]) == Some(passed + arguments.len() - arms)
            })
        };
        let fitting: Vec<_> = self.setting.selectors.iter().copied().filter(fits).collect();
        if fitting.len() <= MOST_GUESSES { fitting } else { Vec::new() }
    }

    /// The tags that are worth an arm, in an order that depends on nothing else in the program.
    fn tags(&self, candidates: Vec<Tag>, arguments: usize) -> Vec<Tag> {
        let (mut selectors, mut functions) = (Vec::new(), Vec::new());
        for tag in candidates {
            let list = match (tag, tag.choice(self.setting.program)) {
                (Tag::Process { .. }, _) => &mut functions,
                _ if arguments == 0 => continue,
                (Tag::Closure { function, arity, .. }, _)
                    if arguments >= arity as usize
                        && self.setting.forwarders.contains(&function) =>
                {
                    &mut selectors
                }
                (Tag::Closure { .. }, _) => &mut functions,
                (_, Some((arms, _))) if arguments >= arms => &mut selectors,
                _ if tag.after_skipping(arguments).is_some() => &mut selectors,
                _ => continue,
            };
            if !list.contains(&tag) {
                list.push(tag);
            }
        }
        // Lists come first, since the first arm to call a lambda is the one that gets its body.
        selectors.sort_by_key(|&tag| {
            let name = match tag {
                Tag::Data { constructor, .. } => {
                    Some(&self.setting.program.constructors[constructor.0 as usize])
                }
                _ => None,
            };
            (!matches!(tag, Tag::Nil | Tag::Cons), tag.choice(self.setting.program), name, tag)
        });
        functions.sort();
        let most_functions = match self.setting.takes_functions {
            true if self.may_grow => MOST_FUNCTIONS,
            takes_one => usize::from(takes_one),
        };
        let within = |tags: Vec<Tag>, most| if tags.len() <= most { tags } else { Vec::new() };
        [within(selectors, MOST_SELECTORS), within(functions, most_functions)].concat()
    }

    fn finish(&mut self, call: Call, origin: &Origin) -> Block {
        let Some(next) = origin.next else { return End::Tail(call, origin.site.clone()).into() };
        let mut block = Block::from(End::Unreachable);
        let result = self.bind(Rhs::Call(call), origin, &mut block.statements);
        block.end = End::Jump(next, vec![Atom::Var(result)]);
        block
    }

    fn bind(&mut self, rhs: Rhs, origin: &Origin, out: &mut Vec<Statement>) -> Var {
        let var = self.function.new_var(None);
        out.push(Statement::Let(var, rhs, origin.site.clone()));
        var
    }

    /// Applies `arm` to what `field` computes, and then to the rest.
    fn choose(
        &mut self,
        arm: Atom,
        rest: &[Atom],
        origin: &Origin,
        field: impl FnOnce(&mut Self, &mut Vec<Statement>) -> Atom,
    ) -> Block {
        let mut block = Block::from(End::Unreachable);
        let arguments = [&[field(self, &mut block.statements)], rest].concat();
        block.continue_with(self.finish(Call::Apply(arm, arguments), origin));
        block
    }

    fn branch(&mut self, test: Rhs, yes: Block, no: Block, origin: &Origin) -> Block {
        let mut statements = Vec::new();
        let outcome = self.bind(test, origin, &mut statements);
        let arms = [(Tag::TRUE, yes), (Tag::FALSE, no)];
        let arms = arms.map(|(tag, body)| Arm { tag, fields: Vec::new(), body });
        Block { statements, end: End::case(outcome, arms.into(), None) }
    }

    fn on_integer(
        &mut self,
        n: Var,
        [zero, more]: [Atom; 2],
        rest: &[Atom],
        origin: &Origin,
    ) -> Block {
        let with = |primitive, constant| {
            Rhs::primitive(primitive, vec![Atom::Var(n), Atom::Int(constant)])
        };
        let zero = self.choose(zero, rest, origin, |_, _| Atom::Immediate(Tag::ID));
        let more = self.choose(more, rest, origin, |this, out| {
            Atom::Var(this.bind(with(Primitive::Sub, 1), origin, out))
        });
        // The runtime, which this stands in for, does not know whom to blame.
        let negative = End::Fail("cannot apply a negative integer".into(), Site::default());
        let other = self.branch(with(Primitive::Lt, 0), negative.into(), more, origin);
        self.branch(with(Primitive::Identical, 0), zero, other, origin)
    }

    fn on_text(
        &mut self,
        text: Var,
        [empty, more]: [Atom; 2],
        rest: &[Atom],
        origin: &Origin,
    ) -> Block {
        let empty = self.choose(empty, rest, origin, |_, _| Atom::boolean(false));
        let more =
            self.choose(more, rest, origin, |it, out| it.split_text(text, Tag::PAIR, origin, out));
        self.branch(of_text(Primitive::TextIsEmpty, text), empty, more, origin)
    }

    /// Does the probe's work on a text in place, so that the cell which it makes can be seen through.
    fn open_text(&mut self, value: Var, next: Label, origin: &Origin) -> Block {
        let give = |atom| Block::from(End::Jump(next, vec![atom]));
        let mut more = Block::from(End::Unreachable);
        let cell = self.split_text(value, Tag::Cons, origin, &mut more.statements);
        more.continue_with(give(cell));
        let nil = give(Atom::Immediate(Tag::Nil));
        let text = self.branch(of_text(Primitive::TextIsEmpty, value), nil, more, origin);
        self.branch(of_text(Primitive::IsText, value), text, give(Atom::Var(value)), origin)
    }

    fn split_text(
        &mut self,
        text: Var,
        tag: Tag,
        origin: &Origin,
        out: &mut Vec<Statement>,
    ) -> Atom {
        let parts = [Primitive::TextFirst, Primitive::TextRest];
        let parts = parts.map(|part| self.bind(of_text(part, text), origin, out));
        self.function.construct(tag, atoms(&parts), out)
    }
}

fn of_text(primitive: Primitive, text: Var) -> Rhs {
    Rhs::primitive(primitive, vec![Atom::Var(text)])
}
