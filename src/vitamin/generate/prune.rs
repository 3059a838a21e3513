//! Drops the definitions that are never reached, and the library's code for kinds of value that
//! the program never makes: without a real in it, `+` has no case for reals.
//!
//! This is rapid type analysis. A branch for a kind of value is reached only once some code that
//! is reached makes one.

use crate::core::{CType, Case, Definition, Expr, Global, Kind, Primitive, Shape, Space};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Sort {
    Real,
    Shape(Shape),
}

pub fn prune<'a>(
    definitions: &mut BTreeMap<Global, Definition>,
    roots: impl Iterator<Item = &'a Definition>,
) {
    let (waiting, reached, made, dormant) = Default::default();
    let mut search = Search { definitions, waiting, reached, made, dormant };
    search.waiting.extend(roots.map(|root| (&root.body, false)));
    while let Some((expr, in_library)) = search.waiting.pop() {
        search.visit(expr, in_library);
    }
    let Search { reached, made, .. } = search;
    definitions.retain(|global, _| reached.contains(global));
    for (_, definition) in
        definitions.iter_mut().filter(|(global, _)| global.space == Space::VitaminLibrary)
    {
        let never = Expr::Fail("unreachable".into(), definition.span);
        cut(&mut definition.body, &made, &never);
    }
}

struct Search<'a> {
    definitions: &'a BTreeMap<Global, Definition>,
    /// Each with whether it is in the library.
    waiting: Vec<(&'a Expr, bool)>,
    reached: FxHashSet<Global>,
    made: FxHashSet<Sort>,
    /// The branches that wait for a value of each sort.
    dormant: FxHashMap<Sort, Vec<&'a Expr>>,
}

impl<'a> Search<'a> {
    fn visit(&mut self, expr: &'a Expr, in_library: bool) {
        if let Some(sort) = makes(expr).filter(|sort| self.made.insert(sort.clone())) {
            self.waiting.extend(
                self.dormant.remove(&sort).into_iter().flatten().map(|branch| (branch, true)),
            );
        }
        match expr {
            Expr::Global(global) if self.reached.insert(global.clone()) => {
                let body = self.definitions.get(global).map(|definition| &definition.body);
                self.waiting.extend(body.map(|body| (body, global.space == Space::VitaminLibrary)));
            }
            Expr::Case(case) if in_library => {
                self.waiting.extend(
                    [&case.scrutinee].into_iter().chain(&case.default).map(|part| (part, true)),
                );
                for arm in &case.arms {
                    match needs(case, &arm.shape).filter(|sort| !self.made.contains(sort)) {
                        Some(sort) => self.dormant.entry(sort).or_default().push(&arm.body),
                        None => self.waiting.push((&arm.body, true)),
                    }
                }
            }
            _ => expr.for_each_child(|child| self.waiting.push((child, in_library))),
        }
    }
}

fn makes(expr: &Expr) -> Option<Sort> {
    let list = Some(Sort::Shape(Shape::Cons));
    match expr {
        Expr::Real(_) => Some(Sort::Real),
        Expr::Construct(shape, _) => Some(Sort::Shape(shape.clone())),
        Expr::List(_) => list,
        Expr::Global(global) if global.space == Space::M => list,
        Expr::Foreign(foreign, ..) => {
            matches!(foreign.result, CType::F32 | CType::F64).then_some(Sort::Real)
        }
        Expr::Primitive(primitive, ..) => match primitive.result() {
            Kind::Real | Kind::RealOrFalse => Some(Sort::Real),
            Kind::TextList | Kind::IntegerList => list,
            _ => None,
        },
        _ => None,
    }
}

/// The sort of value without which an arm is never taken.
fn needs(case: &Case, shape: &Shape) -> Option<Sort> {
    match shape {
        Shape::Data(_) | Shape::Cons => Some(Sort::Shape(shape.clone())),
        _ => (*shape == Shape::TRUE && needs_a_real(&case.scrutinee)).then_some(Sort::Real),
    }
}

/// Whether a condition is false wherever there are no reals.
fn needs_a_real(condition: &Expr) -> bool {
    match condition {
        Expr::Primitive(Primitive::IsReal, ..) => true,
        Expr::Case(case) if needs_a_real(&case.scrutinee) => case.arms.iter().any(|arm| {
            arm.shape == Shape::FALSE
                && (matches!(arm.body, Expr::Construct(Shape::FALSE, _)) || needs_a_real(&arm.body))
        }),
        _ => false,
    }
}

fn cut(expr: &mut Expr, made: &FxHashSet<Sort>, never: &Expr) {
    if let Expr::Case(case) = expr {
        let arms = std::mem::take(&mut case.arms);
        let count = arms.len();
        case.arms = arms
            .into_iter()
            .filter(|arm| needs(case, &arm.shape).is_none_or(|sort| made.contains(&sort)))
            .collect();
        let is_settled = case.arms.len() < count && matches!(case.scrutinee, Expr::Local(_))
            || needs_a_real(&case.scrutinee);
        let only = match &mut case.arms[..] {
            [] if is_settled => Some(case.default.take().unwrap_or_else(|| never.clone())),
            [] => Some(super::build::then(
                case.scrutinee.take(),
                case.default.take().unwrap_or_else(|| never.clone()),
            )),
            [arm] if is_settled && case.default.is_none() && arm.fields.is_empty() => {
                Some(arm.body.take())
            }
            _ => None,
        };
        if let Some(only) = only {
            *expr = only;
            return cut(expr, made, never);
        }
    }
    crate::stack::deep(|| expr.for_each_child_mut(|child| cut(child, made, never)));
}
