//! Finds a constructor that a `match` misses (Maranget, "Warnings for pattern matching").
//!
//! Literals, guards and tests of types are taken to fit, so a warning is never a false alarm.

use crate::vitamin::tree::{Builder, Clause, Fit, Pattern, World};
use rustc_hash::{FxHashMap, FxHashSet};

/// The question is NP-hard; past this much work for each clause, there is no warning.
const WORK_PER_CLAUSE: usize = 2_000;

/// The patterns still to be looked at, the next one last. `None` fits anything.
type Row<'p> = Vec<Option<&'p Pattern>>;

/// A pattern, as text, for values that no clause fits.
pub fn missing(world: &World, clauses: &[Clause]) -> Option<String> {
    let rows = clauses.iter().map(|clause| vec![Some(&clause.pattern)]).collect();
    Search { world, work: WORK_PER_CLAUSE * (clauses.len() + 1) }.uncovered(rows, 1)?.pop()
}

struct Search<'w> {
    world: &'w World,
    work: usize,
}

impl Search<'_> {
    /// One text for each column, the next one last.
    fn uncovered(&mut self, rows: Vec<Row>, columns: usize) -> Option<Vec<String>> {
        self.work = self.work.checked_sub(1 + rows.len() * (columns + 1))?;
        if rows.is_empty() || columns == 0 {
            return rows.is_empty().then(|| vec!["_".into(); columns]);
        }
        let (built, open) = split(rows);
        let mut heads: Vec<_> = built
            .keys()
            .map(|&builder| self.world.head(builder))
            .collect::<FxHashSet<_>>()
            .into_iter()
            .collect();
        heads.sort();
        if heads.is_empty() {
            let mut texts = crate::stack::deep(|| self.uncovered(open, columns - 1))?;
            texts.push("_".into());
            return Some(texts);
        }
        let mut builders = heads.iter().flat_map(|head| self.world.builders(head));
        builders.find_map(|builder| {
            let fields = self.world.shape(builder).fields();
            self.work = self.work.checked_sub(open.len())?;
            let padded =
                open.iter().map(|row| row.iter().copied().chain(vec![None; fields]).collect());
            let rows = built.get(&builder).into_iter().flatten().cloned().chain(padded).collect();
            let mut texts = crate::stack::deep(|| self.uncovered(rows, columns - 1 + fields))?;
            let parts: Vec<String> = texts.drain(columns - 1..).rev().collect();
            texts.push(self.text(builder, &parts));
            Some(texts)
        })
    }

    fn text(&self, builder: Builder, parts: &[String]) -> String {
        match builder {
            Builder::Unit => "nil".into(),
            Builder::Boolean(value) => value.to_string(),
            Builder::Empty => "[]".into(),
            Builder::Cons if parts[0].contains("::") => format!("({}) :: {}", parts[0], parts[1]),
            Builder::Cons => parts.join(" :: "),
            Builder::Tuple(_) => format!("({})", parts.join(", ")),
            Builder::Data(constructor) if parts.is_empty() => {
                self.world[constructor].shape.name.to_string()
            }
            Builder::Data(constructor) => {
                format!("{}({})", self.world[constructor].shape.name, parts.join(", "))
            }
        }
    }
}

/// Takes the next pattern off each row: the rows that need each constructor, and the others.
fn split(mut rows: Vec<Row>) -> (FxHashMap<Builder, Vec<Row>>, Vec<Row>) {
    let (mut built, mut open) = (FxHashMap::<Builder, Vec<Row>>::default(), Vec::new());
    while let Some(mut row) = rows.pop() {
        match row.pop().flatten().map(|pattern| &pattern.fit) {
            Some(Fit::Built(builder, parts)) => {
                row.extend(parts.iter().rev().map(Some));
                built.entry(*builder).or_default().push(row);
            }
            Some(Fit::Either(choices)) => {
                rows.extend(choices.iter().map(|choice| [&row[..], &[Some(choice)]].concat()))
            }
            _ => open.push(row),
        }
    }
    (built, open)
}
