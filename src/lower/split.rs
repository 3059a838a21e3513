//! Cuts a very long or deep function into pieces, since C compilers refuse deep nesting and take
//! more than linear time over one function. It also bounds the work of every later pass.
//!
//! ```text
//! (let [a …] … (let [z …] body))   =>   (let [a …] … ((fn %piece (let [z …] body)) id))
//! ```
//!
//! Expects normalised core. An expression that jumps out of itself stays where it is.

use crate::core::{Definition, Expr, Lambda, Program, Shape, Var};
use crate::source::Span;
use crate::stack::deep;
use rustc_hash::FxHashMap;

/// The name of the parameter that marks a lambda as a piece: no source can hold NUL.
pub(super) const PIECE: &str = "\0";
/// Functions within these limits stay whole.
const WHOLE: Extent = Extent { size: 3000, depth: 60 };
const LARGEST_PIECE: Extent = Extent { size: 600, depth: 30 };
/// How many bindings or list items are grouped before sizes are looked at.
const RUN: usize = 50;
/// Anything smaller is no longer than a call of it.
const SMALLEST_PIECE: usize = 8;

pub fn run(program: &mut Program) {
    let adapters = program.exports.iter_mut().map(|export| &mut export.adapter);
    let all = program.definitions.values_mut().chain(&mut program.statements).chain(adapters);
    for Definition { body, span, .. } in all {
        if extent(body).exceeds(WHOLE) {
            Splitter { span: *span, joins: FxHashMap::default() }.split(body, true);
        }
    }
}

pub fn is_piece(lambda: &Lambda) -> bool {
    &*lambda.parameters[0].name == PIECE
}

/// Whether a list is compiled to a table, whatever its length.
pub fn is_table(items: &[Expr]) -> bool {
    let is_word = |item: &Expr| matches!(item, Expr::Integer(n, _) if n.bits() < 64);
    items.len() > super::body::LONGEST_SPELT_LIST && items.iter().all(is_word)
}

#[derive(Clone, Copy, Default)]
struct Extent {
    size: usize,
    /// Of nested cases and joins.
    depth: usize,
}

impl Extent {
    fn exceeds(self, limit: Extent) -> bool {
        self.size > limit.size || self.depth > limit.depth
    }

    fn of(expr: &Expr, children: impl Iterator<Item = Extent>) -> Extent {
        let sum =
            |a: Extent, b: Extent| Extent { size: a.size + b.size, depth: a.depth.max(b.depth) };
        let inner = children.fold(Extent::default(), sum);
        let branches = matches!(expr, Expr::Case(_) | Expr::Join(_));
        Extent { size: inner.size + 1, depth: inner.depth + usize::from(branches) }
    }
}

const LEAF: Extent = Extent { size: 1, depth: 0 };

fn extent(expr: &Expr) -> Extent {
    if matches!(expr, Expr::List(items) if is_table(items)) {
        return LEAF;
    }
    let mut children = Vec::new();
    expr.for_each_child(|child| children.push(deep(|| extent(child))));
    Extent::of(expr, children.into_iter())
}

#[derive(Clone, Copy)]
struct Summary {
    extent: Extent,
    /// The nesting level of the outermost join that it jumps to.
    outermost_jump: usize,
    returns: bool,
}

const CLOSED: Summary = Summary { extent: LEAF, outermost_jump: usize::MAX, returns: false };

struct Splitter {
    span: Span,
    /// The nesting level of each join in scope.
    joins: FxHashMap<u64, usize>,
}

impl Splitter {
    fn split(&mut self, expr: &mut Expr, is_tail: bool) -> Summary {
        if matches!(expr, Expr::List(items) if is_table(items)) {
            return CLOSED;
        }
        regroup(expr);
        let level = self.joins.len();
        if let Expr::Join(join) = expr {
            self.joins.insert(join.label.id, level);
        }
        let places = Places::of(expr, is_tail);
        let mut children = Vec::new();
        expr.for_each_child_mut(|child| {
            let index = children.len();
            let summary = deep(|| self.split(child, places.is_tail(index)));
            children.push(if index < places.functions { CLOSED } else { summary });
        });
        self.cut_largest(expr, &mut children, &places);
        let mut outermost_jump =
            children.iter().map(|it| it.outermost_jump).min().unwrap_or(usize::MAX);
        match expr {
            Expr::Jump(label, _) => outermost_jump = outermost_jump.min(self.joins[&label.id]),
            Expr::Join(join) => drop(self.joins.remove(&join.label.id)),
            _ => {}
        }
        Summary {
            extent: Extent::of(expr, children.iter().map(|it| it.extent)),
            outermost_jump,
            returns: matches!(expr, Expr::Return(_)) || children.iter().any(|it| it.returns),
        }
    }

    /// Makes pieces of children, largest first, until what is left is small enough.
    fn cut_largest(&self, expr: &mut Expr, children: &mut [Summary], places: &Places) {
        let mut size: usize = children.iter().map(|it| it.extent.size).sum();
        let mut order: Vec<_> = (0..children.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(children[index].extent.size));
        let mut cut = vec![false; children.len()];
        for index in order {
            let child = children[index];
            let is_closed = child.outermost_jump >= self.joins.len()
                && (places.is_tail(index) || !child.returns);
            let is_too_much = Extent { size, ..child.extent }.exceeds(LARGEST_PIECE);
            if is_closed && is_too_much && child.extent.size >= SMALLEST_PIECE {
                size -= child.extent.size - 1;
                cut[index] = true;
                children[index] = Summary { extent: LEAF, ..child };
            }
        }
        let mut cut = cut.into_iter();
        expr.for_each_child_mut(|child| {
            if cut.next() == Some(true) {
                let piece =
                    Lambda { parameters: vec![Var::fresh(PIECE)], body: Box::new(child.take()) };
                let nothing = vec![Expr::constant(Shape::ID)];
                *child = Expr::Apply(Box::new(Expr::Lambda(piece)), nothing, self.span);
            }
        });
    }
}

/// What an expression's children are to it, by their positions.
struct Places {
    /// This many come first that are the bodies of other functions.
    functions: usize,
    first_tail: usize,
}

impl Places {
    fn of(expr: &Expr, is_tail: bool) -> Places {
        let tail_from = |index| if is_tail { index } else { usize::MAX };
        let (functions, first_tail) = match expr {
            Expr::Lambda(_) | Expr::Process(_) => (1, 1),
            Expr::LetRec(functions, _) => (functions.len(), tail_from(functions.len())),
            Expr::Let(bindings, _) => (0, tail_from(bindings.len())),
            Expr::Case(_) => (0, tail_from(1)),
            Expr::Join(_) => (0, tail_from(0)),
            Expr::Return(_) => (0, 0),
            _ => (0, usize::MAX),
        };
        Places { functions, first_tail }
    }

    fn is_tail(&self, index: usize) -> bool {
        index < self.functions || index >= self.first_tail
    }
}

/// Nests a long flat form, so that there are places to cut it.
fn regroup(expr: &mut Expr) {
    match expr {
        Expr::Let(bindings, body) => {
            while bindings.len() > RUN {
                let last = bindings.split_off((bindings.len() - 1) / RUN * RUN);
                **body = Expr::Let(last, Box::new(body.take()));
            }
        }
        Expr::List(items) if items.len() > RUN => {
            let cons = |tail, head| Expr::Construct(Shape::Cons, vec![head, tail]);
            *expr = std::mem::take(items).into_iter().rfold(Expr::constant(Shape::Nil), cons);
        }
        _ => {}
    }
}
