//! Turns a pattern into the steps that try it, and a `match` into a decision among them.

use super::build::{local, naming, temporary, unit};
use super::control::either;
use super::decide::{Paths, Probe, Step, Steps, Subject, decide};
use super::{Generator, Value, Want, coverage};
use crate::core::{Expr, Var};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::tree::{Builder, Clause, Fit, Node, Pattern};
use crate::vitamin::types::Type;

/// A part of the value that is matched, and what is known of it.
struct Part<'v> {
    subject: Subject,
    facts: &'v Value,
}

impl Generator<'_> {
    pub fn matching(
        &mut self,
        subject: &Node,
        clauses: &[Clause],
        want: &Want,
        span: Span,
    ) -> Value {
        let subject = self.infer(subject);
        let mut paths = Paths::default();
        let (mut tests, mut bodies) = (Vec::new(), Vec::new());
        for clause in clauses {
            let mut steps = self.steps(&clause.pattern, &subject, &mut paths);
            steps.rest.extend(clause.guard.as_ref().map(|guard| Step::If(self.condition(guard))));
            tests.push(steps);
            bodies.push(self.value(&clause.body, want));
        }
        if let Some(missing) = coverage::missing(self.world, clauses) {
            let warning = Diagnostic::warning(
                Span { end: span.end.min(span.start + 5), ..span },
                format!("this `match` has no case for `{missing}`"),
            );
            self.diagnostics.push(warning.with_hint("add one, or `case _ -> …` for all the rest"));
        }
        let facts = either(&bodies);
        let choices = tests.into_iter().zip(bodies.into_iter().map(|body| body.expr)).collect();
        let failure = Expr::Fail("no case of the match fits".into(), span);
        facts.with(naming(subject.expr, |subject| decide(subject, choices, failure)))
    }

    /// For a `let` or a `for`, where a value that does not fit is an error.
    pub fn take_apart(&self, subject: Expr, steps: Steps, body: Expr, span: Span) -> Expr {
        naming(subject, |subject| {
            decide(
                subject,
                vec![(steps, body)],
                self.failure("the pattern does not fit this ", subject, span),
            )
        })
    }

    /// Declares the pattern's variables, too.
    pub fn steps(&mut self, pattern: &Pattern, subject: &Value, paths: &mut Paths) -> Steps {
        let mut steps = Steps::default();
        self.add_steps(
            pattern,
            Part { subject: Subject::WHOLE, facts: subject },
            paths,
            &mut steps,
        );
        steps
    }

    fn add_steps(&mut self, pattern: &Pattern, part: Part, paths: &mut Paths, steps: &mut Steps) {
        let span = pattern.span;
        crate::stack::deep(|| match &pattern.fit {
            Fit::Anything => {}
            Fit::Variable(variable) if self.is_constant(*variable) => {
                let own = self.fresh_variable(*variable);
                self.alias(*variable, own.clone(), part.facts.with(unit()));
                steps.rest.push(Step::Name(own, part.subject));
            }
            Fit::Variable(variable) => {
                let value = part.facts.with(local(&steps.name(part.subject)));
                let (own, expr) = self.bind(*variable, value, false);
                steps.rest.push(Step::Let(own, expr));
            }
            Fit::Literal(literal) => {
                let literal = self.literal(literal, span);
                self.check_possible(&literal.ty, &part.facts.ty, span);
                let subject = part.facts.with(local(&steps.name(part.subject)));
                steps.rest.push(Step::If(self.equals_literal(subject, literal, span)));
            }
            Fit::Built(builder, inner) => {
                self.built_steps(*builder, inner, span, part, paths, steps)
            }
            Fit::Tested(inner, ty) => {
                self.check_possible(ty, &part.facts.ty, span);
                let subject = steps.name(part.subject);
                let test = ty.head().map(|head| {
                    self.choose(head, &subject, || Expr::boolean(true), Expr::boolean(false), span)
                });
                steps.rest.extend(test.map(Step::If));
                // The tests of shapes come first, so they cannot rely on this one.
                let is_name = matches!(inner.fit, Fit::Variable(_));
                let facts =
                    Value { expr: unit(), ty: ty.clone(), sure: is_name && ty.head().is_some() };
                self.add_steps(inner, Part { facts: &facts, ..part }, paths, steps);
            }
            Fit::Annotated(inner, ty) => self.annotated_steps(inner, ty, part, paths, steps),
            Fit::Either(choices) => {
                let subject = steps.name(part.subject);
                let mut paths = Paths::default();
                let choices = choices.iter().map(|choice| {
                    (self.steps(choice, part.facts, &mut paths), Expr::boolean(true))
                });
                steps.rest.push(Step::If(decide(
                    &subject,
                    choices.collect(),
                    Expr::boolean(false),
                )));
            }
        })
    }

    fn annotated_steps(
        &mut self,
        inner: &Pattern,
        ty: &Type,
        part: Part,
        paths: &mut Paths,
        steps: &mut Steps,
    ) {
        let given = part.facts.with(local(&steps.name(part.subject)));
        let checked = self.convert(given, &ty.clone().into(), inner.span).expr;
        let (own, expr): (Var, Expr) = match inner.fit {
            Fit::Variable(variable) => {
                self.bind(variable, Value::declared(checked, ty, ty.clone()), true)
            }
            _ => {
                self.add_steps(
                    inner,
                    Part { facts: &Value::unsure(unit(), ty.clone()), ..part },
                    paths,
                    steps,
                );
                (temporary(), checked)
            }
        };
        steps.rest.push(Step::Let(own, expr));
    }

    fn built_steps(
        &mut self,
        builder: Builder,
        inner: &[Pattern],
        span: Span,
        part: Part,
        paths: &mut Paths,
        steps: &mut Steps,
    ) {
        let head = self.world.head(builder);
        self.check_possible(&head.clone().into(), &part.facts.ty, span);
        let fields: Vec<Subject> =
            (0..inner.len()).map(|index| paths.field(part.subject, builder, index)).collect();
        let choices = part.facts.is_surely(&head).then(|| self.world.choices(builder));
        steps.probes.push_back(Probe {
            subject: part.subject,
            shape: self.world.shape(builder),
            fields: fields.clone(),
            choices,
        });
        for ((pattern, subject), (ty, sure)) in
            inner.iter().zip(fields).zip(self.fields(builder, &part.facts.ty))
        {
            let facts = if sure { Value::sure(unit(), ty) } else { Value::unsure(unit(), ty) };
            self.add_steps(pattern, Part { subject, facts: &facts }, paths, steps);
        }
    }

    fn check_possible(&mut self, pattern: &Type, subject: &Type, span: Span) {
        if subject.head().is_some() && !pattern.fits(subject) && !subject.fits(pattern) {
            self.report(Diagnostic::error(
                span,
                format!("this pattern is for {pattern}, but the value is {subject}"),
            ));
        }
    }
}
