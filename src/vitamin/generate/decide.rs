//! Chooses the first of several patterns that fits.
//!
//! Neighbours that look at the same part of the value share one case, and whatever fails jumps
//! to the patterns after them. So no pattern or body is ever copied.

use super::build::{case, join, lets, local, temporary};
use crate::core::{Arm, Expr, Shape, Var};
use crate::vitamin::tree::Builder;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// A part of the value, the same for all the patterns that reach it in the same way.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Subject(usize);

impl Subject {
    pub const WHOLE: Subject = Subject(0);
}

#[derive(Default)]
pub struct Paths(FxHashMap<(Subject, Builder, usize), Subject>);

impl Paths {
    pub fn field(&mut self, whole: Subject, builder: Builder, index: usize) -> Subject {
        let next = Subject(self.0.len() + 1);
        *self.0.entry((whole, builder, index)).or_insert(next)
    }
}

#[derive(Default)]
pub struct Steps {
    /// Tried first, each after that of the part that holds it.
    pub probes: VecDeque<Probe>,
    pub rest: Vec<Step>,
}

pub struct Probe {
    pub subject: Subject,
    pub shape: Shape,
    pub fields: Vec<Subject>,
    /// How many shapes the subject can have, if it is sure to be of this shape's type.
    pub choices: Option<usize>,
}

pub enum Step {
    Name(Var, Subject),
    Let(Var, Expr),
    If(Expr),
}

impl Steps {
    pub fn name(&mut self, subject: Subject) -> Var {
        let variable = temporary();
        self.rest.push(Step::Name(variable.clone(), subject));
        variable
    }

    fn first_subject(&self) -> Option<Subject> {
        self.probes.front().map(|probe| probe.subject)
    }
}

type Choice = (Steps, Expr);

pub fn decide(subject: &Var, choices: Vec<Choice>, failure: Expr) -> Expr {
    let variables = FxHashMap::from_iter([(Subject::WHOLE, subject.clone())]);
    let mut decider = Decider { variables, used: FxHashSet::default() };
    let label = Var::fresh("no_case");
    let scope = decider.choose(choices, &label);
    decider.joined(label, failure, scope)
}

struct Decider {
    /// What holds each part, in the code that is being written.
    variables: FxHashMap<Subject, Var>,
    /// The labels that something jumps to.
    used: FxHashSet<Var>,
}

impl Decider {
    fn choose(&mut self, choices: Vec<Choice>, otherwise: &Var) -> Expr {
        let mut runs: Vec<Vec<Choice>> = Vec::new();
        for choice in choices {
            let subject = choice.0.first_subject();
            match runs.last_mut() {
                Some(run) if subject.is_some() && run[0].0.first_subject() == subject => {
                    run.push(choice)
                }
                _ => runs.push(vec![choice]),
            }
        }
        let Some(last) = runs.pop() else { return self.jump(otherwise) };
        let last = self.run(last, otherwise);
        runs.into_iter().rfold(last, |rest, run| {
            let label = Var::fresh("next_case");
            let scope = self.run(run, &label);
            self.joined(label, rest, scope)
        })
    }

    fn run(&mut self, mut run: Vec<Choice>, otherwise: &Var) -> Expr {
        let Some(&Probe { subject, choices, .. }) = run[0].0.probes.front() else {
            return self.finish(run.remove(0), otherwise);
        };
        let mut places = FxHashMap::default();
        let mut groups: Vec<(Probe, Vec<Choice>)> = Vec::new();
        for mut choice in run {
            let probe = choice.0.probes.pop_front().expect("a run starts with probes");
            let place = *places.entry(probe.shape.clone()).or_insert(groups.len());
            if place == groups.len() {
                groups.push((probe, Vec::new()));
            }
            groups[place].1.push(choice);
        }
        let default = (choices != Some(groups.len())).then(|| self.jump(otherwise));
        let scrutinee = local(&self.variables[&subject]);
        let arms = groups.into_iter().map(|(probe, group)| {
            let fields: Vec<Var> = probe.fields.iter().map(|_| temporary()).collect();
            self.variables.extend(probe.fields.into_iter().zip(fields.iter().cloned()));
            Arm {
                shape: probe.shape,
                fields,
                body: crate::stack::deep(|| self.choose(group, otherwise)),
            }
        });
        case(scrutinee, arms.collect(), default)
    }

    fn finish(&mut self, (steps, mut body): Choice, otherwise: &Var) -> Expr {
        let mut bindings = VecDeque::new();
        for step in steps.rest.into_iter().rev() {
            match step {
                Step::Name(variable, subject) => {
                    bindings.push_front((variable, local(&self.variables[&subject])))
                }
                Step::Let(variable, value) => bindings.push_front((variable, value)),
                Step::If(test) => {
                    body = Expr::branch(
                        test,
                        lets(bindings.drain(..).collect(), body),
                        self.jump(otherwise),
                    )
                }
            }
        }
        lets(bindings.into(), body)
    }

    fn jump(&mut self, label: &Var) -> Expr {
        self.used.insert(label.clone());
        Expr::Jump(label.clone(), Vec::new())
    }

    fn joined(&self, label: Var, body: Expr, scope: Expr) -> Expr {
        if self.used.contains(&label) { join(label, Vec::new(), body, scope) } else { scope }
    }
}
