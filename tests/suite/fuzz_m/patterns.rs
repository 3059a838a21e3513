//! Decision trees against the definition of `match`: try each clause in turn.

use crate::support::{Folder, runner};
use proptest::prelude::*;

/// A value, or with holes in it a pattern.
#[derive(Clone, Debug)]
enum Term {
    Hole { is_named: bool },
    Made(String, Vec<Term>),
}

type Terms = BoxedStrategy<Term>;

fn made(head: &'static str, fields: Vec<Terms>) -> Terms {
    fields.prop_map(move |fields| Term::Made(head.into(), fields)).boxed()
}

/// Each place always holds one kind of value, so that no pattern meets one it cannot look at.
fn terms(has_holes: bool) -> Terms {
    let any_of = |choices: Vec<Terms>| {
        let hole = any::<bool>().prop_map(|is_named| Term::Hole { is_named });
        let term = prop::strategy::Union::new(choices).boxed();
        if has_holes { prop_oneof![hole, term].boxed() } else { term }
    };
    let atoms = |names: &[&'static str]| any_of(names.iter().map(|it| made(it, vec![])).collect());
    let number = atoms(&["0", "1", "2", "3", "4", "5", "6", "-1"]);
    let (boolean, text) = (atoms(&["true", "false"]), atoms(&["\"\"", "\"a\"", "\"ab\""]));
    let (mut list, mut tree) = (atoms(&["nil"]), atoms(&["leaf"]));
    for _ in 0..2 {
        list = any_of(vec![made("nil", vec![]), made("cons", vec![boolean.clone(), list])]);
        tree = any_of(vec![made("leaf", vec![]), made("node", vec![tree.clone(), tree])]);
    }
    let either = any_of(vec![made("left", vec![boolean.clone()]), made("right", vec![text])]);
    made("row", vec![number, list, any_of(vec![made("pair", vec![tree, boolean])]), either])
}

impl Term {
    fn write(&self, names: &mut Vec<String>) -> String {
        match self {
            Term::Hole { is_named: false } => "_".into(),
            Term::Hole { is_named: true } => {
                names.push(format!("x{}", names.len()));
                names[names.len() - 1].clone()
            }
            Term::Made(head, fields) if fields.is_empty() => head.clone(),
            Term::Made(head, fields) => {
                let fields: Vec<_> = fields.iter().map(|field| field.write(names)).collect();
                format!("({head} {})", fields.join(" "))
            }
        }
    }

    fn fits(&self, value: &Term, bound: &mut Vec<String>) -> bool {
        match (self, value) {
            (Term::Hole { is_named }, _) => {
                bound.extend(is_named.then(|| value.write(&mut Vec::new())));
                true
            }
            (Term::Made(head, fields), Term::Made(found, values)) => {
                head == found && fields.iter().zip(values).all(|(it, value)| it.fits(value, bound))
            }
            _ => false,
        }
    }
}

fn program(patterns: &[Term], values: &[Term]) -> String {
    let mut source =
        String::from("(data r (row a b c d)) (data t leaf (node l r))\n(defn f [v] (match v\n");
    for (index, pattern) in patterns.iter().enumerate() {
        let mut names = Vec::new();
        source += &format!("[{} [{index} {}]]\n", pattern.write(&mut names), names.join(" "));
    }
    source += "[_ []]))\n";
    for value in values {
        let result = |(index, pattern): (usize, &Term)| {
            let mut bound = vec![index.to_string()];
            pattern.fits(value, &mut bound).then(|| bound.join(" "))
        };
        let expected = patterns.iter().enumerate().find_map(result).unwrap_or_default();
        source += &format!("(equal? (f {}) [{expected}])\n", value.write(&mut Vec::new()));
    }
    source
}

#[test]
fn the_first_pattern_that_fits_is_chosen() {
    let cases =
        (prop::collection::vec(terms(true), 1..40), prop::collection::vec(terms(false), 40));
    let result = runner(60).run(&cases, |(patterns, values)| {
        let folder = Folder::with(&[("main.m", &program(&patterns, &values))]);
        folder.m2c(["eval", "main.m"]).run().success().prints(&"true\n".repeat(values.len()));
        Ok(())
    });
    result.unwrap();
}
