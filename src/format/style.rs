//! How each kind of list is broken when it does not fit on a line.

use super::tree::Form;

/// A list of several clauses, steps or bindings stays on one line only up to this width.
const BUSY_WIDTH: usize = 60;
/// Items up to this width share lines.
pub const SMALL_WIDTH: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// This many items stay on the first line, and the others are indented below.
    ///
    /// ```text
    /// (defn f [x]
    ///   body)
    /// ```
    Body(usize),
    /// The arguments line up under the first one, where that leaves them room.
    Call,
    /// The items line up under the first one.
    Column,
    /// A column of names, each with its value.
    Bindings,
    /// As many items on a line as fit.
    Filled,
}

impl Style {
    /// `place` is the list that holds this one, and its index there.
    pub fn of(list: &Form, place: Option<(&Form, usize)>) -> Style {
        let items = list.items();
        let place = place.map(|(outer, index)| (outer.keyword(), index));
        let all_small = items.iter().all(|item| item.is_atom() || item.width <= SMALL_WIDTH);
        if list.is_square() {
            return match place {
                Some((Some("let" | "letrec"), 1)) => Style::Bindings,
                Some((Some("cond" | "do"), _) | (Some("match"), 2..)) => Style::Column,
                _ if all_small => Style::Filled,
                _ => Style::Column,
            };
        }
        match list.keyword() {
            Some("cond" | "defs") => Style::Body(1),
            Some("def" | "macro" | "macro*" | "data" | "let" | "letrec" | "if" | "match") => {
                Style::Body(2)
            }
            Some("defn") => Style::Body(3),
            Some("fn") => Style::Body(items.len().max(2) - 1),
            Some("do" | "and" | "or") => Style::Call,
            Some("extern" | "export") => Style::Filled,
            _ if all_small => Style::Filled,
            Some(_) => Style::Call,
            None => Style::Body(1),
        }
    }

    /// Whether the list is broken even where it would fit.
    pub fn is_crowded(self, list: &Form) -> bool {
        let most = match list.keyword() {
            _ if self == Style::Bindings => 4,
            Some("cond" | "do") => 3,
            Some("match") => 4,
            _ => return false,
        };
        list.items().len() > most && list.width > BUSY_WIDTH
    }
}
