//! Finds a `data` constructor that no clause of a `match` fits, at any depth.

use super::Clause;
use super::pattern::Head;
use super::rows::{self, Question, Row};
use crate::core::{Encoding, Name, Var};
use crate::diagnostic::Diagnostic;
use crate::m::syntax::quoted;
use crate::source::Span;
use crate::stack::deep;
use rustc_hash::FxHashSet;

/// The search can be exponential; past this much work it gives no warning.
const EFFORT: usize = 200_000;
const NAMES_SHOWN: usize = 5;

/// Constructors that a value can have, and the pattern that tests for another there.
struct Gap {
    names: Vec<Name>,
    span: Span,
}

pub fn missed(clauses: &[Clause], span: Span) -> Option<Diagnostic> {
    let rows = rows::initial(clauses, &Var::fresh(""));
    let mut effort = EFFORT + clauses.len();
    let mut gaps = Vec::new();
    search(rows, &mut gaps, &mut effort)?;
    let gap = gaps.pop()?;
    let mut names: Vec<_> = gap.names.iter().take(NAMES_SHOWN).map(|name| quoted(name)).collect();
    if gap.names.len() > NAMES_SHOWN {
        names.push(format!("{} more", gap.names.len() - NAMES_SHOWN));
    }
    let message = format!("this `match` misses {}", names.join(", "));
    let warning =
        Diagnostic::warning(span, message).with_hint("add a clause for it, or a last one with `_`");
    let is_whole =
        |it: &Clause| matches!(&it.pattern, super::Pattern::Test(it) if it.span == gap.span);
    let is_nested = !clauses.iter().any(is_whole);
    Some(if is_nested {
        warning.with_related(gap.span, "in the place of this pattern")
    } else {
        warning
    })
}

/// Succeeds if the rows can run out below a gap, and leaves the gaps on the way there.
fn search(rows: Vec<Row>, gaps: &mut Vec<Gap>, effort: &mut usize) -> Option<()> {
    if rows.iter().any(Row::fits) {
        return None;
    }
    let Some(question) = Question::next(&rows) else { return (!gaps.is_empty()).then_some(()) };
    *effort = effort.saturating_sub(question.cost(&rows).saturating_add(rows.len()));
    if *effort == 0 {
        return None;
    }
    let (branches, others) = question.split(rows);
    let heads: FxHashSet<&Head> = branches.iter().map(|branch| &branch.test.head).collect();
    let family = question.first.variant.iter().flat_map(|variant| variant.family.iter());
    let untested = family.filter(|&it| !heads.contains(&Head::Data(it.clone())));
    let names: Vec<_> = untested.map(|constructor| constructor.name.clone()).collect();
    let is_complete = match question.class {
        None => names.is_empty(),
        Some(Encoding::Integer | Encoding::Text) => false,
        Some(Encoding::Pair) => true,
        Some(Encoding::Boolean | Encoding::List | Encoding::Either) => heads.len() == 2,
    };
    if !is_complete {
        let outer = gaps.len();
        gaps.extend((!names.is_empty()).then_some(Gap { names, span: question.first.span }));
        if deep(|| search(others, gaps, effort)).is_some() {
            return Some(());
        }
        gaps.truncate(outer);
    }
    branches.into_iter().find_map(|branch| deep(|| search(branch.rows, gaps, effort)))
}
