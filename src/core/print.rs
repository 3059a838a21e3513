//! The text of `--dump` for the core language. It holds no places and no variable ids, so equal
//! programs print alike.

use super::*;
use pretty::{Arena, DocAllocator, DocBuilder};
use rustc_hash::FxHashMap;
use std::fmt::{self, Display};

const WIDTH: usize = 100;
/// Past this depth nothing is indented further, or the text would grow quadratically.
const DEEPEST_INDENT: usize = 30;

impl Display for Global {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let space = match self.space {
            Space::Prelude => "std.",
            Space::VitaminLibrary => "vitamin.",
            Space::M | Space::Postfix | Space::Vitamin => "",
        };
        write!(out, "{space}{}", self.name)
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let definitions = self.definitions.iter().map(|(name, it)| (format!("def {name}"), it));
        let exports = self.exports.iter().map(|it| (format!("export {}", it.c_name), &it.adapter));
        let statements = self.statements.iter().map(|it| ("top".to_string(), it));
        for (head, definition) in definitions.chain(exports).chain(statements) {
            writeln!(out, "{}\n", Printer::default().form(head, &definition.body))?;
        }
        Ok(())
    }
}

/// Numbers the variables of one definition as it meets them.
#[derive(Default)]
pub struct Printer {
    numbers: FxHashMap<u64, usize>,
}

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

impl Printer {
    /// `(head body)`
    pub fn form(&mut self, head: String, body: &Expr) -> String {
        let arena = Arena::new();
        let body = self.expr(&arena, body, 1);
        list(&arena, head, vec![body], 0).pretty(WIDTH).to_string()
    }

    pub fn var(&mut self, var: &Var) -> String {
        let next = self.numbers.len();
        format!("{}.{}", var.name, self.numbers.entry(var.id).or_insert(next))
    }

    pub fn vars(&mut self, vars: &[Var]) -> String {
        format!("[{}]", vars.iter().map(|var| self.var(var)).collect::<Vec<_>>().join(" "))
    }

    fn expr<'a>(&mut self, arena: &'a Arena<'a>, expr: &Expr, depth: usize) -> Doc<'a> {
        let (head, titles) = match expr {
            Expr::Local(var) => return arena.text(self.var(var)),
            Expr::Global(global) => return arena.text(global.to_string()),
            Expr::Integer(value, _) => return arena.text(value.to_string()),
            Expr::Real(value) => return arena.text(format!("{value:?}")),
            Expr::Text(text) => return arena.text(format!("{text:?}")),
            _ => (self.head(expr), self.titles(expr)),
        };
        let mut titles = titles.into_iter();
        let mut parts = Vec::new();
        expr.for_each_child(|child| {
            let part = crate::stack::deep(|| self.expr(arena, child, depth + 1));
            parts.push(match titles.next().flatten() {
                Some(title) => list(arena, title, vec![part], depth),
                None => part,
            });
        });
        list(arena, head, parts, depth)
    }

    fn head(&mut self, expr: &Expr) -> String {
        match expr {
            Expr::Lambda(lambda) => format!("fn {}", self.vars(&lambda.parameters)),
            Expr::Construct(shape, _) => format!("new {}", shape_name(shape)),
            Expr::Coerce(encoding, ..) => format!("as-{}", encoding.name()),
            Expr::Primitive(primitive, ..) => format!("%{}", primitive.name()),
            Expr::Foreign(foreign, ..) => format!("extern {}", foreign.c_name),
            Expr::Jump(label, _) => format!("jump {}", self.var(label)),
            Expr::Fail(message, _) => format!("fail {message:?}"),
            Expr::Process(_) => "process".into(),
            Expr::Run(..) => "run".into(),
            Expr::Let(..) => "let".into(),
            Expr::LetRec(..) => "letrec".into(),
            Expr::List(_) => "list".into(),
            Expr::Case(_) => "case".into(),
            Expr::Join(_) => "join".into(),
            Expr::Return(_) => "return".into(),
            _ => "ap".into(),
        }
    }

    /// What stands before each child that binds or is bound to something.
    fn titles(&mut self, expr: &Expr) -> Vec<Option<String>> {
        let mut binder =
            |name: &Var, vars: &[Var]| Some(format!("{} {}", self.var(name), self.vars(vars)));
        match expr {
            Expr::LetRec(functions, _) => {
                functions.iter().map(|(name, lambda)| binder(name, &lambda.parameters)).collect()
            }
            Expr::Join(join) => vec![None, binder(&join.label, &join.parameters)],
            Expr::Let(bindings, _) => bindings.iter().map(|(var, _)| Some(self.var(var))).collect(),
            Expr::Case(case) => {
                let title =
                    |arm: &Arm| format!("{} {}", shape_name(&arm.shape), self.vars(&arm.fields));
                let arms = case.arms.iter().map(title).map(Some);
                [None].into_iter().chain(arms).chain([Some("else".into())]).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn list<'a>(arena: &'a Arena<'a>, head: String, parts: Vec<Doc<'a>>, depth: usize) -> Doc<'a> {
    let parts = arena.concat(parts.into_iter().map(|part| arena.line().append(part)));
    let indent = if depth < DEEPEST_INDENT { 2 } else { 0 };
    arena.text(head).append(parts.nest(indent)).parens().group()
}

fn shape_name(shape: &Shape) -> String {
    let named = [
        (Shape::TRUE, "true"),
        (Shape::FALSE, "false"),
        (Shape::PAIR, "pair"),
        (Shape::LEFT, "left"),
        (Shape::RIGHT, "right"),
        (Shape::ID, "id"),
    ];
    match shape {
        Shape::Nil => "nil".into(),
        Shape::Cons => "cons".into(),
        Shape::Data(constructor) => constructor.identity.to_string(),
        Shape::Selector { arms, index, .. } => match named.iter().find(|(it, _)| it == shape) {
            Some((_, name)) => name.to_string(),
            None => format!("selector-{}-of-{arms}", index + 1),
        },
    }
}
