//! What is left to test of each clause, part-way down a decision tree.

use super::Clause;
use super::pattern::{Head, Pattern, Test};
use crate::core::{Encoding, Var};
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub struct Row<'p> {
    pub clause: usize,
    /// Each with the variable that holds the value to test; the leftmost is last.
    tests: Vec<(Var, &'p Test)>,
    /// The pattern's variables that have their values, and the variables that hold those.
    pub bound: Vec<(&'p Var, Var)>,
}

/// One look at a value, which settles every test of that value in the same class.
pub struct Question<'p> {
    pub subject: Var,
    /// What the value is coerced to first. `data` patterns never probe.
    pub class: Option<Encoding>,
    /// The test that raised it.
    pub first: &'p Test,
}

/// The rows that remain after one answer.
pub struct Branch<'p> {
    pub test: &'p Test,
    pub fields: Vec<Var>,
    pub rows: Vec<Row<'p>>,
}

pub fn initial<'p>(clauses: &'p [Clause], subject: &Var) -> Vec<Row<'p>> {
    let row = |(index, clause): (usize, &'p Clause)| {
        let mut row = Row { clause: index, tests: Vec::new(), bound: Vec::new() };
        row.insert(0, std::slice::from_ref(subject), std::slice::from_ref(&clause.pattern));
        row
    };
    clauses.iter().enumerate().map(row).collect()
}

impl<'p> Row<'p> {
    pub fn fits(&self) -> bool {
        self.tests.is_empty()
    }

    /// What it costs to copy.
    pub fn size(&self) -> usize {
        1 + self.tests.len() + self.bound.len()
    }

    pub fn uses(&self, value: &Var) -> bool {
        self.test_of(value).is_some() || self.bound.iter().any(|(_, holder)| holder == value)
    }

    fn test_of(&self, subject: &Var) -> Option<(usize, &'p Test)> {
        let at = self.tests.iter().rposition(|(var, _)| var == subject)?;
        Some((at, self.tests[at].1))
    }

    fn insert(&mut self, at: usize, values: &[Var], patterns: &'p [Pattern]) {
        let mut tests = Vec::new();
        for (value, pattern) in values.iter().zip(patterns).rev() {
            match pattern {
                Pattern::Any(var) => self.bound.extend(var.iter().map(|var| (var, value.clone()))),
                Pattern::Test(test) => tests.push((value.clone(), test)),
            }
        }
        self.tests.splice(at..at, tests);
    }
}

/// `nil`, or a `left` whose content does not matter: a list can answer that as well.
fn is_end(test: &Test) -> bool {
    test.head == Head::Left && matches!(test.fields[0], Pattern::Any(None))
}

fn class(test: &Test) -> Option<Encoding> {
    Some(match test.head {
        Head::Integer(_) => Encoding::Integer,
        Head::Text(_) => Encoding::Text,
        Head::Boolean(_) => Encoding::Boolean,
        Head::Pair => Encoding::Pair,
        Head::Left | Head::Right => Encoding::Either,
        Head::Cons => Encoding::List,
        Head::Data(_) => return None,
    })
}

impl<'p> Question<'p> {
    /// The leftmost test of the first row, so nothing is coerced that trying the clauses one by
    /// one would not coerce.
    pub fn next(rows: &[Row<'p>]) -> Option<Question<'p>> {
        let (subject, first) = rows.first()?.tests.last()?.clone();
        let mut tests = rows.iter().filter_map(|row| row.test_of(&subject));
        let is_list = is_end(first)
            && tests.find(|(_, test)| !is_end(test)).is_some_and(|(_, it)| it.head == Head::Cons);
        Some(Question {
            class: if is_list { Some(Encoding::List) } else { class(first) },
            subject,
            first,
        })
    }

    pub fn concerns(&self, row: &Row<'p>) -> bool {
        self.test_in(row).is_some()
    }

    fn test_in(&self, row: &Row<'p>) -> Option<(usize, &'p Test)> {
        row.test_of(&self.subject).filter(|(_, test)| {
            class(test) == self.class || self.class == Some(Encoding::List) && is_end(test)
        })
    }

    /// A branch for each answer that a row tests for, and the rows that remain after any other.
    pub fn split(&self, rows: Vec<Row<'p>>) -> (Vec<Branch<'p>>, Vec<Row<'p>>) {
        let (mut branches, mut others) = (Vec::<Branch>::new(), Vec::new());
        let mut indices = FxHashMap::default();
        for mut row in rows {
            let Some((at, test)) = self.test_in(&row) else {
                branches.iter_mut().for_each(|branch| branch.rows.push(row.clone()));
                others.push(row);
                continue;
            };
            let index = *indices.entry(&test.head).or_insert_with(|| {
                let fields = test.fields.iter().map(holder).collect();
                branches.push(Branch { test, fields, rows: others.clone() });
                branches.len() - 1
            });
            row.tests.remove(at);
            row.insert(at, &branches[index].fields, &test.fields);
            branches[index].rows.push(row);
        }
        (branches, others)
    }

    /// At most how much `split` copies.
    pub fn cost(&self, rows: &[Row<'p>]) -> usize {
        let unconcerned = rows.iter().filter(|row| !self.concerns(row));
        let (count, size) = unconcerned.fold((0, 0), |(n, size), row| (n + 1, size + row.size()));
        size.saturating_mul(rows.len() - count)
    }
}

/// Named after the pattern's variable, if it is one, for the sake of the C.
fn holder(pattern: &Pattern) -> Var {
    match pattern {
        Pattern::Any(Some(var)) => Var::fresh(var.name.clone()),
        _ => Var::fresh(""),
    }
}
