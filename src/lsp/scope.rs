//! The local names at a place in M source, as the standard forms bind them.

use crate::format::tree::Form;

/// The forms that hold a place, outermost first. The end of an atom counts as inside it.
pub fn path<'a>(mut forms: &'a [Form<'a>], offset: usize) -> Vec<&'a Form<'a>> {
    let mut path = Vec::new();
    let holds = |form: &&Form| {
        let end = form.range().end;
        form.start <= offset && (offset < end || (offset == end && !form.is_closed()))
    };
    while let Some(form) = forms.iter().find(holds) {
        path.push(form);
        forms = form.items();
    }
    path
}

/// The atoms that bind a name at a place, innermost last. A pattern's atom does so unless
/// `is_constructor` knows it.
pub fn locals<'a>(
    path: &[&'a Form<'a>],
    offset: usize,
    is_constructor: impl Fn(&str) -> bool,
) -> Vec<&'a Form<'a>> {
    let mut bound = Vec::new();
    let holds = |form: &Form| (form.start..=form.range().end).contains(&offset);
    // A name is not in scope within its own value.
    let in_turn = |binding: &'a [Form<'a>]| match binding {
        [name, value] if holds(name) || value.range().end < offset => Some(name),
        _ => None,
    };
    for form in path {
        match (form.keyword(), form.items()) {
            (Some("fn"), _) => bound.extend(parameters(form)),
            (Some("defn"), [_, name, list, ..]) if !holds(name) => bound.extend(list.elements()),
            (Some("let"), [_, list, ..]) => {
                bound.extend(list.elements().chunks(2).filter_map(in_turn))
            }
            (Some("letrec"), [_, list, ..]) => bound.extend(list.elements().iter().step_by(2)),
            (Some("do"), steps) => {
                let named = steps.iter().filter(|step| step.is_list_literal());
                bound.extend(named.filter_map(|step| in_turn(step.elements())));
            }
            (Some("match"), [_, _, clauses @ ..]) => {
                let clause = clauses.iter().find(|clause| holds(clause));
                let pattern = clause.and_then(|clause| clause.elements().first());
                bound.extend(
                    pattern.into_iter().flat_map(|pattern| variables(pattern, &is_constructor)),
                );
            }
            _ => {}
        }
    }
    bound.retain(|form| form.name().is_some_and(|name| name != "_" && !name.is_empty()));
    bound
}

pub fn parameters<'a>(lambda: &'a Form<'a>) -> Vec<&'a Form<'a>> {
    match lambda.items() {
        [_, list, ..] if !list.is_atom() => list.elements().iter().collect(),
        [_, names @ .., _] => names.iter().collect(),
        _ => Vec::new(),
    }
}

fn variables<'a>(
    pattern: &'a Form<'a>,
    is_constructor: impl Fn(&str) -> bool,
) -> Vec<&'a Form<'a>> {
    let (mut found, mut waiting) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = waiting.pop() {
        waiting.extend(pattern.items().iter().skip(usize::from(!pattern.is_square())));
        let is_literal = pattern
            .text
            .trim_start_matches('-')
            .starts_with(|c: char| c == '"' || c.is_ascii_digit());
        let is_new =
            |name: &str| !matches!(name, "true" | "false" | "nil") && !is_constructor(name);
        if !is_literal && pattern.name().is_some_and(is_new) {
            found.push(pattern);
        }
    }
    found
}
