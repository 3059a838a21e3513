//! Builds the decision tree of a `match`.
//!
//! ```text
//! (match xs [nil a] [(cons h t) b])   =>   case (list xs) { nil -> a; cons h t -> b }
//! ```
//!
//! Clauses that a test says nothing about are copied into its branches while a budget lasts, and
//! after that wait in a join point; so the code is linear in the patterns. No body is copied.

use super::Clause;
use super::pattern::Head;
use super::rows::{self, Branch, Question, Row};
use crate::core::{Arm, Case, Encoding, Expr, Join, Primitive, Shape, Var};
use crate::source::Span;
use crate::stack::deep;
use rustc_hash::FxHashMap;

const COPY_BUDGET: usize = 400;
/// More literals than this are searched by halves.
const LONGEST_CHAIN: usize = 6;

pub fn build(value: Expr, clauses: &[Clause], bodies: Vec<Expr>, span: Span) -> Expr {
    let subject = Var::fresh("");
    let labels = clauses.iter().map(|_| Var::fresh("")).collect();
    let (uses, inlined) = Default::default();
    let mut builder = Builder { clauses, labels, uses, inlined, budget: COPY_BUDGET, span };
    let mut tree = builder.tree(rows::initial(clauses, &subject), None);
    // First the parts of the tree, so that the bodies need not be searched for jumps.
    builder.place_inlined(&mut tree, true);
    let mut shared = Vec::new();
    for (index, body) in bodies.into_iter().enumerate() {
        let label = builder.labels[index].clone();
        shared.extend(builder.share(label, clauses[index].variables.clone(), body));
    }
    builder.place_inlined(&mut tree, false);
    let tree = shared.into_iter().fold(tree, |scope, join| joined(join, scope));
    Expr::Let(vec![(subject, value)], tree.into())
}

/// A label, its parameters and its body.
type Target = (Var, Vec<Var>, Expr);

fn joined((label, parameters, body): Target, scope: Expr) -> Expr {
    Expr::Join(Box::new(Join { label, parameters, body, scope }))
}

struct Builder<'p> {
    clauses: &'p [Clause],
    /// One for each clause.
    labels: Vec<Var>,
    uses: FxHashMap<Var, usize>,
    /// The targets that only one jump reaches.
    inlined: FxHashMap<Var, (Vec<Var>, Expr)>,
    budget: usize,
    span: Span,
}

impl<'p> Builder<'p> {
    /// `fallback` is where to go if no row fits; without one, that is an error.
    fn tree(&mut self, mut rows: Vec<Row<'p>>, fallback: Option<&Var>) -> Expr {
        rows.truncate(rows.iter().position(Row::fits).map_or(rows.len(), |at| at + 1));
        let Some(question) = Question::next(&rows) else { return self.leaf(rows.pop(), fallback) };
        let last = rows.iter().rposition(|row| question.concerns(row)).unwrap_or(0);
        let kept = match self.budget.checked_sub(question.cost(&rows[..=last])) {
            Some(left) => {
                self.budget = left;
                last + 1
            }
            None => rows.iter().take_while(|row| question.concerns(row)).count(),
        };
        let later = rows.split_off(kept);
        if later.is_empty() {
            return deep(|| self.ask(&question, rows, fallback));
        }
        let label = Var::fresh("");
        let scope = deep(|| self.ask(&question, rows, Some(&label)));
        if !self.uses.contains_key(&label) {
            return scope;
        }
        let body = deep(|| self.tree(later, fallback));
        match self.share(label, Vec::new(), body) {
            Some(target) => joined(target, scope),
            None => scope,
        }
    }

    fn leaf(&mut self, row: Option<Row>, fallback: Option<&Var>) -> Expr {
        let (label, arguments) = match (row, fallback) {
            (Some(row), _) => {
                let holders: FxHashMap<_, _> = row.bound.into_iter().collect();
                let variables = self.clauses[row.clause].variables.iter();
                let arguments = variables.map(|var| Expr::Local(holders[var].clone())).collect();
                (&self.labels[row.clause], arguments)
            }
            (None, Some(label)) => (label, Vec::new()),
            (None, None) => return Expr::Fail("no pattern of a `match` fits".into(), self.span),
        };
        *self.uses.entry(label.clone()).or_default() += 1;
        Expr::Jump(label.clone(), arguments)
    }

    /// Gives the target back if it needs a join point.
    fn share(&mut self, label: Var, parameters: Vec<Var>, body: Expr) -> Option<Target> {
        if *self.uses.get(&label)? > 1 {
            return Some((label, parameters, body));
        }
        self.inlined.insert(label, (parameters, body));
        None
    }

    fn place_inlined(&mut self, expr: &mut Expr, nested: bool) {
        let Expr::Jump(label, arguments) = expr else {
            return deep(|| expr.for_each_child_mut(|child| self.place_inlined(child, nested)));
        };
        let Some((parameters, mut body)) = self.inlined.remove(label) else { return };
        if nested {
            deep(|| self.place_inlined(&mut body, nested));
        }
        let bindings: Vec<_> = parameters.into_iter().zip(std::mem::take(arguments)).collect();
        *expr = if bindings.is_empty() { body } else { Expr::Let(bindings, body.into()) };
    }

    fn ask(&mut self, question: &Question<'p>, rows: Vec<Row<'p>>, fallback: Option<&Var>) -> Expr {
        let (branches, others) = question.split(rows);
        let mut scrutinee = Expr::Local(question.subject.clone());
        if let Some(encoding) = question.class {
            scrutinee = Expr::Coerce(encoding, scrutinee.into(), question.first.span);
        }
        let answers = match question.class {
            Some(Encoding::Integer | Encoding::Text) => {
                return self.literals(scrutinee, branches, others, fallback);
            }
            Some(Encoding::Pair) => 1,
            Some(Encoding::Boolean | Encoding::List | Encoding::Either) => 2,
            None => usize::MAX,
        };
        let default = (branches.len() < answers).then(|| self.tree(others, fallback));
        let (mut arms, mut targets) = (Vec::new(), Vec::new());
        for Branch { test, fields, rows } in branches {
            let is_opened = question.class == Some(Encoding::Either)
                && rows.iter().any(|row| fields.first().is_some_and(|it| row.uses(it)));
            let body = self.tree(rows, fallback);
            let shape = match (&test.head, question.class) {
                (Head::Left | Head::Right, Some(Encoding::Either)) => {
                    let label = Var::fresh("");
                    let fields = if is_opened { fields } else { Vec::new() };
                    arms.extend(side(test.head == Head::Left, &label, !fields.is_empty()));
                    targets.push((label, fields, body));
                    continue;
                }
                (Head::Boolean(true), _) => Shape::TRUE,
                (Head::Boolean(false), _) => Shape::FALSE,
                (Head::Pair, _) => Shape::PAIR,
                (Head::Cons, _) => Shape::Cons,
                (Head::Data(constructor), _) => Shape::Data(constructor.clone()),
                _ => Shape::Nil,
            };
            arms.push(Arm {
                fields: if shape == Shape::Nil { Vec::new() } else { fields },
                shape,
                body,
            });
        }
        let case = Expr::Case(Box::new(Case { scrutinee, arms, default }));
        targets.into_iter().fold(case, |scope, target| joined(target, scope))
    }

    fn literals(
        &mut self,
        value: Expr,
        mut branches: Vec<Branch<'p>>,
        others: Vec<Row<'p>>,
        fallback: Option<&Var>,
    ) -> Expr {
        let (var, label) = (Var::fresh(""), Var::fresh(""));
        if branches.len() > LONGEST_CHAIN {
            branches.sort_by_key(|branch| &branch.test.head);
        }
        let search = self.search(&var, branches, &label, fallback);
        let otherwise = self.tree(others, fallback);
        let search = Expr::Let(vec![(var, value)], search.into());
        match self.share(label, Vec::new(), otherwise) {
            Some(target) => joined(target, search),
            None => search,
        }
    }

    fn search(
        &mut self,
        var: &Var,
        mut branches: Vec<Branch<'p>>,
        none: &Var,
        fallback: Option<&Var>,
    ) -> Expr {
        if branches.len() > LONGEST_CHAIN {
            let upper = branches.split_off(branches.len() / 2);
            let is_lower = compare(Primitive::Lt, var, &upper[0]);
            let lower = self.search(var, branches, none, fallback);
            return Expr::branch(is_lower, lower, self.search(var, upper, none, fallback));
        }
        let arm = |it: Branch<'p>| (compare(Primitive::Eq, var, &it), self.tree(it.rows, fallback));
        let arms: Vec<_> = branches.into_iter().map(arm).collect();
        let last = self.leaf(None, Some(none));
        arms.into_iter().rfold(last, |rest, (test, then)| Expr::branch(test, then, rest))
    }
}

fn compare(relation: Primitive, var: &Var, branch: &Branch) -> Expr {
    let (value, span) = (Expr::Local(var.clone()), branch.test.span);
    let operands = match &branch.test.head {
        Head::Integer(literal) => vec![value, Expr::Integer(literal.clone(), span)],
        Head::Text(literal) => {
            let operands = vec![value, Expr::Text(literal.clone())];
            vec![
                Expr::Primitive(Primitive::TextCompare, operands, span),
                Expr::Integer(0.into(), span),
            ]
        }
        _ => unreachable!("only literals are compared"),
    };
    Expr::Primitive(relation, operands, span)
}

/// The two shapes that a `left` or a `right` can have, each jumping to the same code.
fn side(is_left: bool, label: &Var, wants_content: bool) -> [Arm; 2] {
    let arm = |shape: Shape, inner: Option<Shape>| {
        let fields: Vec<_> = (0..shape.fields()).map(|_| Var::fresh("")).collect();
        let mut content: Vec<_> = fields.iter().cloned().map(Expr::Local).collect();
        if let Some(inner) = inner {
            content = vec![Expr::Construct(inner, content)];
        }
        content.truncate(usize::from(wants_content));
        Arm { shape, fields, body: Expr::Jump(label.clone(), content) }
    };
    match is_left {
        true => [arm(Shape::Nil, Some(Shape::FALSE)), arm(Shape::LEFT, None)],
        false => [arm(Shape::Cons, Some(Shape::PAIR)), arm(Shape::RIGHT, None)],
    }
}
