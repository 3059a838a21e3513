//! `quote`: the templates that it makes, and how they are filled in.
//!
//! At compile time a tree is a small value: the number of a template, what fills its holes, and
//! its text. So a macro's cost does not depend on the size of its arguments.

use super::scope::Origin;
use super::{Place, Resolver, print};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::syntax::{Form, Identifier, Literal, Mark, Standard, Syntax, Tree};
use crate::vitamin::tree::{Kind, Node};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct Template {
    pub tree: Tree,
    /// Its `unquote`s and `splice`s, in order.
    pub holes: Vec<Tree>,
    /// Where it is written, and how many locals it sees; `None` for a macro's argument.
    pub home: Option<(Place, usize)>,
}

/// One macro call's filling of templates.
pub struct Expansion {
    pub span: Span,
    /// The marks that it has made, by the module, locals and mark that each stands for.
    pub marks: FxHashMap<(super::ModuleId, usize, Mark), Mark>,
}

struct Filling<'a> {
    expansion: &'a mut Expansion,
    home: (Place, usize),
    holes:
        std::iter::Peekable<std::iter::Zip<std::slice::Iter<'a, Tree>, std::vec::IntoIter<Tree>>>,
}

fn keyword(tree: &Tree) -> Option<(&str, &[Tree])> {
    let Form::Call(head, arguments) = &tree.form else { return None };
    Some((&head.name()?.text, arguments))
}

pub fn is_splice(hole: &Tree) -> bool {
    matches!(keyword(hole), Some(("splice", _)))
}

/// An inner `quote` has its own holes, inside which the outer one's are found again.
fn find_holes(tree: &Tree, level: usize, holes: &mut Vec<Tree>) {
    let level = match keyword(tree) {
        Some(("unquote" | "splice", _)) if level == 0 => return holes.push(tree.clone()),
        Some(("unquote" | "splice", _)) => level - 1,
        Some(("quote" | "quasiquote", _)) => level + 1,
        _ => level,
    };
    crate::stack::deep(|| tree.children().for_each(|child| find_holes(child, level, holes)));
}

impl Resolver<'_, '_, '_> {
    pub fn quote(&mut self, call: &Tree, arguments: &[Tree]) -> Kind {
        let [tree] = arguments else {
            let error = Diagnostic::error(call.span, "`quote` takes one argument");
            return self.report(error.with_hint("a tuple needs parentheses of its own"));
        };
        let mut holes = Vec::new();
        find_holes(tree, 0, &mut holes);
        let node = |kind| Node { span: call.span, kind };
        let fillings = holes.iter().map(|hole| self.filling(hole)).collect();
        let text = |piece: String| node(Kind::Literal(Literal::Text(piece.into())));
        let pieces = print::pieces(tree, &holes).into_iter().map(text).collect();
        let home = Some((self.context.place, self.context.declared_among));
        let number = self.macros.add_template(Template { tree: tree.clone(), holes, home });
        let parts = [
            Kind::Literal(Literal::Integer(number.into())),
            Kind::List(fillings),
            Kind::List(pieces),
        ];
        self.library_call("%syntax", call.span, parts.map(node).into())
    }

    fn filling(&mut self, hole: &Tree) -> Node {
        match keyword(hole) {
            Some(("splice", [trees])) => {
                let trees = self.expression(trees);
                Node { span: hole.span, kind: self.library_call("%splice", hole.span, vec![trees]) }
            }
            Some((_, [tree])) => self.expression(tree),
            _ => Node {
                span: hole.span,
                kind: self.error(hole.span, "`unquote` and `splice` take one argument"),
            },
        }
    }

    /// The template's tree with its holes filled, its names marked, and the macro call's place.
    pub fn fill(
        &mut self,
        template: &Template,
        fillings: Vec<Tree>,
        expansion: &mut Expansion,
    ) -> Tree {
        let Some(home) = template.home else { return template.tree.clone() };
        let holes = template.holes.iter().zip(fillings).peekable();
        self.filled(&template.tree, &mut Filling { expansion, home, holes })
    }

    fn filled(&mut self, tree: &Tree, filling: &mut Filling) -> Tree {
        if let Some((_, content)) = filling.holes.next_if(|(hole, _)| Rc::ptr_eq(hole, tree)) {
            return content;
        }
        let form = crate::stack::deep(|| match &tree.form {
            Form::Name(name) => Form::Name(self.marked(name, filling)),
            Form::Literal(literal) => Form::Literal(literal.clone()),
            Form::Operator(operator, holes) => {
                let spreads =
                    tree.holes(Standard::Tuple).or(tree.holes(Standard::Concat)).is_some()
                        || (operator.takes_many() && tree.standard().is_none());
                Form::Operator(operator.clone(), self.all_filled(holes, spreads, filling))
            }
            Form::Call(callee, arguments) => {
                Form::Call(self.filled(callee, filling), self.all_filled(arguments, true, filling))
            }
            Form::List(items) => Form::List(self.all_filled(items, true, filling)),
            Form::Braces(parameters, statements) => {
                let parameters =
                    parameters.as_ref().map(|trees| self.all_filled(trees, true, filling));
                Form::Braces(parameters, self.all_filled(statements, true, filling))
            }
            Form::Sequence(statements) => {
                Form::Sequence(self.all_filled(statements, true, filling))
            }
            Form::Sigil(name, text, parts) => Form::Sigil(
                self.marked(name, filling),
                text.clone(),
                self.all_filled(parts, true, filling),
            ),
            Form::Error => Form::Error,
        });
        Syntax::new(filling.expansion.span, form)
    }

    /// Where any number of trees may stand, those of a `splice` are spread out.
    fn all_filled(&mut self, trees: &[Tree], spreads: bool, filling: &mut Filling) -> Vec<Tree> {
        let mut all = Vec::new();
        for tree in trees {
            let filled = self.filled(tree, filling);
            match &filled.form {
                Form::Sequence(several) if spreads && is_splice(tree) => {
                    all.extend_from_slice(several)
                }
                _ => all.push(filled),
            }
        }
        all
    }

    fn marked(&mut self, name: &Identifier, filling: &mut Filling) -> Identifier {
        let (place, height) = filling.home;
        let fresh = || self.scopes.new_mark(Origin { place, height, mark: name.mark });
        let mark =
            *filling.expansion.marks.entry((place.module, height, name.mark)).or_insert_with(fresh);
        Identifier { text: name.text.clone(), mark }
    }
}
