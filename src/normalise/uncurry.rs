//! Merges nested lambdas, and nested applications.
//!
//! ```text
//! (fn x (fn y e))   =>   (fn [x y] e)
//! ((f a) b)         =>   (f a b)
//! ```
//!
//! The second evaluates `b` before it calls `f`, which M's undefined order allows.

use crate::core::{Definition, Expr, Lambda};
use crate::stack;

pub fn uncurry(definition: &mut Definition) {
    if definition.curried {
        rewrite(&mut definition.body);
    }
}

fn rewrite(expr: &mut Expr) {
    match expr {
        Expr::Lambda(lambda) => merge_lambdas(lambda),
        Expr::LetRec(functions, _) => functions.iter_mut().for_each(|(_, f)| merge_lambdas(f)),
        Expr::Apply(function, arguments, _) => merge_applications(function, arguments),
        _ => {}
    }
    stack::deep(|| expr.for_each_child_mut(rewrite));
}

fn merge_lambdas(lambda: &mut Lambda) {
    while let Expr::Lambda(inner) = &mut *lambda.body {
        lambda.parameters.append(&mut inner.parameters);
        *lambda.body = inner.body.take();
    }
}

fn merge_applications(function: &mut Expr, arguments: &mut Vec<Expr>) {
    arguments.reverse();
    while let Expr::Apply(inner, earlier, _) = function {
        arguments.extend(earlier.drain(..).rev());
        *function = inner.take();
    }
    arguments.reverse();
}
