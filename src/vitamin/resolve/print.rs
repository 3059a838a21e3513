//! Syntax trees as text, for a macro that shows its argument.

use crate::vitamin::syntax::{Form, Hole, Literal, Part, Tree};
use std::rc::Rc;

const SIZE_LIMIT: usize = 2_000;

/// The text around each of `holes`, which are in the order of the text.
pub fn pieces(tree: &Tree, holes: &[Tree]) -> Vec<String> {
    if tree.size > SIZE_LIMIT {
        return vec!["…".into()];
    }
    let mut printer = Printer { pieces: Vec::new(), text: String::new(), holes };
    printer.tree(tree);
    printer.pieces.push(printer.text);
    printer.pieces
}

struct Printer<'a> {
    pieces: Vec<String>,
    text: String,
    holes: &'a [Tree],
}

impl Printer<'_> {
    fn tree(&mut self, tree: &Tree) {
        if self.holes.get(self.pieces.len()).is_some_and(|hole| Rc::ptr_eq(hole, tree)) {
            return self.pieces.push(std::mem::take(&mut self.text));
        }
        crate::stack::deep(|| match &tree.form {
            Form::Name(name) => self.text += &name.text,
            Form::Literal(literal) => self.text += &spelling(literal),
            Form::Operator(operator, holes) => self.operator(&operator.parts, holes),
            Form::Call(callee, arguments) => {
                self.tree(callee);
                self.list("(", arguments, ", ", ")");
            }
            Form::List(items) => self.list("[", items, ", ", "]"),
            Form::Braces(Some(parameters), statements) => {
                self.list("{ ", parameters, ", ", " in");
                self.list(" ", statements, "; ", " }");
            }
            Form::Braces(None, statements) | Form::Sequence(statements) => {
                self.list("{ ", statements, "; ", " }")
            }
            Form::Sigil(name, text, _) => {
                self.text += &format!("{}\"{text}\"", &name.text["sigil_".len()..])
            }
            Form::Error => self.text += "…",
        })
    }

    fn list(&mut self, open: &str, trees: &[Tree], between: &str, close: &str) {
        self.text += open;
        for (index, tree) in trees.iter().enumerate() {
            self.text += if index > 0 { between } else { "" };
            self.tree(tree);
        }
        self.text += close;
    }

    fn operator(&mut self, parts: &[Part], mut holes: &[Tree]) {
        let plain = |part: &&Part| matches!(part, Part::Hole(Hole::Same | Hole::Tighter));
        let many = holes.len().saturating_sub(parts.iter().filter(plain).count());
        let mut before = "(";
        for part in parts {
            let atom = if let Part::Atom(atom) = part { &**atom } else { "" };
            self.text += gap(before, atom);
            if matches!(atom, "{" | "}") {
                continue;
            }
            let count =
                if *part == Part::Hole(Hole::Many) { many } else { usize::from(atom.is_empty()) };
            let (taken, rest) = holes.split_at(count.min(holes.len()));
            self.list(atom, taken, &format!("{}{before} ", gap("", before)), "");
            (holes, before) = (rest, atom);
        }
    }
}

/// What stands between two atoms; a hole is the empty one.
fn gap(before: &str, after: &str) -> &'static str {
    let tight = matches!(before, "(" | "[" | ".")
        || matches!(after, ")" | "]" | "," | "." | ":" | "{" | "}");
    if tight { "" } else { " " }
}

fn spelling(literal: &Literal) -> String {
    match literal {
        Literal::Integer(integer) => integer.to_string(),
        Literal::Real(real) => format!("{real:?}"),
        Literal::Complex(0.0, imaginary) => format!("{imaginary:?}i"),
        Literal::Complex(real, imaginary) => format!("({real:?} + {imaginary:?}i)"),
        Literal::Text(text) => format!("{text:?}"),
        Literal::Boolean(value) => value.to_string(),
        Literal::Nil => "nil".into(),
    }
}
