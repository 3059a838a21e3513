//! Turns each lambda that only selects one of its parameters into a constructor.
//!
//! ```text
//! (fn [a b k] (k a b))   =>   (fn [a b] (construct pair a b))
//! (fn [x y] y)           =>   (construct false)
//! ```
//!
//! The selector is the longest run of last parameters that holds the chosen one and none of the
//! fields. Expects uncurried core.

use crate::core::{Definition, Expr, Lambda, Shape, Var};
use crate::source::Span;
use crate::stack;
use rustc_hash::{FxHashMap, FxHashSet};

pub fn selectors(definition: &mut Definition) {
    if std::mem::take(&mut definition.curried) {
        let mut pass = Pass { rebuilt: FxHashSet::default(), span: definition.span };
        rewrite(&mut definition.body, &mut pass);
        if !pass.rebuilt.is_empty() {
            pass.call_rebuilt(&mut definition.body);
        }
    }
}

struct Pass {
    /// `letrec` selectors that hold functions of their own group. Binding one would make a
    /// reference cycle, so it is a function that builds the value anew at each use.
    rebuilt: FxHashSet<Var>,
    span: Span,
}

fn rewrite(expr: &mut Expr, pass: &mut Pass) {
    stack::deep(|| expr.for_each_child_mut(|child| rewrite(child, pass)));
    match expr {
        Expr::Lambda(lambda) => {
            convert(lambda);
            if lambda.parameters.is_empty() {
                *expr = lambda.body.take();
            }
        }
        Expr::LetRec(functions, body) => {
            *expr = pass.recursive_group(std::mem::take(functions), body.take());
        }
        _ => {}
    }
}

/// The selector that ends a lambda.
struct Selector {
    /// How many parameters come before it.
    leading: usize,
    shape: Shape,
    fields: Vec<Var>,
}

fn recognise(lambda: &Lambda) -> Option<Selector> {
    let local = |expr: &Expr| if let Expr::Local(var) = expr { Some(var.clone()) } else { None };
    let (chosen, fields) = match &*lambda.body {
        Expr::Apply(function, arguments, _) => {
            (local(function)?, arguments.iter().map(local).collect::<Option<Vec<_>>>()?)
        }
        body => (local(body)?, Vec::new()),
    };
    let held: FxHashSet<&Var> = fields.iter().collect();
    let leading = lambda.parameters.iter().rposition(|p| held.contains(p)).map_or(0, |at| at + 1);
    let arms = &lambda.parameters[leading..];
    let index = arms.iter().position(|arm| *arm == chosen)? as u32;
    let shape = Shape::Selector { arms: arms.len() as u32, index, fields: fields.len() as u32 };
    Some(Selector { leading, shape, fields })
}

/// Leaves a lambda that is all selector with no parameters.
fn convert(lambda: &mut Lambda) {
    if let Some(Selector { leading, shape, fields }) = recognise(lambda) {
        lambda.parameters.truncate(leading);
        *lambda.body = Expr::Construct(shape, fields.into_iter().map(Expr::Local).collect());
    }
}

impl Pass {
    fn recursive_group(&mut self, group: Vec<(Var, Lambda)>, body: Expr) -> Expr {
        let members: FxHashSet<Var> = group.iter().map(|(var, _)| var.clone()).collect();
        let whole = |(var, lambda): &(Var, Lambda)| {
            recognise(lambda).filter(|s| s.leading == 0).map(|s| (var.clone(), s.fields))
        };
        let selectors: FxHashMap<Var, Vec<Var>> = group.iter().filter_map(whole).collect();
        let endless = endless(&selectors);
        let (mut values, mut functions) = (Vec::new(), Vec::new());
        for (var, mut lambda) in group {
            if !endless.contains(&var) {
                convert(&mut lambda);
            }
            if !lambda.parameters.is_empty() {
                functions.push((var, lambda));
            } else if selectors[&var].iter().any(|field| members.contains(field)) {
                self.rebuilt.insert(var.clone());
                lambda.parameters.push(Var::fresh(""));
                functions.push((var, lambda));
            } else {
                values.push((var, *lambda.body));
            }
        }
        let body = if functions.is_empty() { body } else { Expr::LetRec(functions, body.into()) };
        if values.is_empty() { body } else { Expr::Let(values, body.into()) }
    }

    fn call_rebuilt(&self, expr: &mut Expr) {
        if matches!(expr, Expr::Local(var) if self.rebuilt.contains(var)) {
            *expr = Expr::Apply(expr.take().into(), vec![Expr::constant(Shape::ID)], self.span);
        } else {
            stack::deep(|| expr.for_each_child_mut(|child| self.call_rebuilt(child)));
        }
    }
}

/// The selectors that stand for an infinite value, by holding themselves or one that does.
/// They stay functions.
fn endless(selectors: &FxHashMap<Var, Vec<Var>>) -> FxHashSet<Var> {
    let mut holders: FxHashMap<&Var, Vec<&Var>> = FxHashMap::default();
    let mut waiting: FxHashMap<&Var, usize> = FxHashMap::default();
    for (var, fields) in selectors {
        for field in fields.iter().filter(|field| selectors.contains_key(field)) {
            holders.entry(field).or_default().push(var);
            *waiting.entry(var).or_default() += 1;
        }
    }
    let mut finite: Vec<&Var> = selectors.keys().filter(|v| !waiting.contains_key(v)).collect();
    while let Some(var) = finite.pop() {
        for holder in holders.remove(var).unwrap_or_default() {
            let count = waiting.entry(holder).or_default();
            *count -= 1;
            if *count == 0 {
                finite.push(holder);
            }
        }
    }
    waiting.into_iter().filter(|&(_, count)| count > 0).map(|(var, _)| var.clone()).collect()
}
