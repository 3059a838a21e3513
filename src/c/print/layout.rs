//! The document for each part of the C syntax tree.

use super::{Printer, escape};
use crate::c::syntax::{Declaration, Expr, Function, Local, Place, Statement, Type, Word};
use crate::stack::deep;
use pretty::{Arena, DocAllocator, DocBuilder};

pub type Doc<'a> = DocBuilder<'a, Arena<'a>>;

const INDENT: isize = 4;
/// Blocks deeper than this are not indented further, or nothing would fit on a line.
const DEEPEST: usize = 12;

pub struct Layout<'a, 'p> {
    arena: &'a Arena<'a>,
    printer: &'a mut Printer<'p>,
    function: Option<&'a Function>,
    depth: usize,
    /// Where the statements being laid out come from, under `-g`.
    place: Option<&'a Place>,
    /// The file that the last `#line` named.
    file: Option<&'a str>,
}

impl<'a, 'p> Layout<'a, 'p> {
    pub fn new(arena: &'a Arena<'a>, printer: &'a mut Printer<'p>) -> Self {
        Layout { arena, printer, function: None, depth: 0, place: None, file: None }
    }

    pub fn declaration(&mut self, declaration: &'a Declaration) -> Doc<'a> {
        match declaration {
            Declaration::Prototype(result, name, parameters) => {
                let parameters = parameters.iter().map(|&of| self.type_name(of)).collect();
                let name = self.word(name);
                self.typed(*result, name).append(self.parameters(parameters))
            }
            Declaration::Variable(storage, of, name) => {
                let name = self.word(name);
                self.arena.text(*storage) + self.typed(*of, name)
            }
            Declaration::Table(of, name, items) => {
                let name = self.word(name) + "[] " + self.word(&"M2C_FLASH".into());
                self.arena.text("static ")
                    + self.typed(of.constant(), name)
                    + " = "
                    + self.braces(items)
            }
            Declaration::Enum(names) => {
                let names: Vec<_> = names.iter().map(|name| self.word(name)).collect();
                let names = self.arena.intersperse(names, self.arena.text(",") + self.arena.line());
                let names = (self.arena.line() + names).nest(INDENT) + self.arena.line();
                self.arena.text("enum ") + names.braces().group()
            }
            Declaration::Macro(call, None) => self.expr(call),
            Declaration::Macro(call, Some(value)) => self.expr(call) + " = " + self.expr(value),
        }
        .append(";")
    }

    pub fn signature(&mut self, function: &'a Function) -> Doc<'a> {
        self.function = Some(function);
        let parameters = function.parameters.iter().map(|&local| self.declare(local, None));
        let parameters = parameters.collect();
        let name = self.word(&function.name);
        let mut specifiers = self.arena.nil();
        for &specifier in &function.specifiers {
            specifiers += self.word(&specifier.into()) + " ";
        }
        specifiers + self.typed(function.result, name) + self.parameters(parameters)
    }

    pub fn function(&mut self, function: &'a Function) -> Doc<'a> {
        self.place = function.place.as_ref();
        let directive = self.directive().map(|directive| directive + self.arena.hardline());
        let head = self.arena.nil().append(directive) + self.signature(function) + " {";
        let body = self.indented(&function.body);
        head + body + self.new_line() + "}"
    }

    fn parameters(&self, parameters: Vec<Doc<'a>>) -> Doc<'a> {
        if parameters.is_empty() { self.arena.text("(void)") } else { self.arguments(parameters) }
    }

    /// On one line if they fit; else they fill the lines below.
    fn arguments(&self, arguments: Vec<Doc<'a>>) -> Doc<'a> {
        if arguments.is_empty() {
            return self.arena.text("()");
        }
        (self.arena.line_() + self.filled(arguments)).nest(INDENT).parens().group()
    }

    fn filled(&self, items: Vec<Doc<'a>>) -> Doc<'a> {
        let mut items = items.into_iter();
        let first = items.next().unwrap_or_else(|| self.arena.nil());
        items.fold(first, |before, item| before + "," + (self.arena.line() + item).group())
    }

    pub fn word(&mut self, word: &Word) -> Doc<'a> {
        self.arena.text(self.printer.spell(word))
    }

    fn type_name(&mut self, of: Type) -> Doc<'a> {
        let qualifier = self.arena.text(if of.constant { "const " } else { "" });
        let stars = (of.pointers > 0).then(|| format!(" {}", "*".repeat(of.pointers)));
        qualifier + self.word(&of.name.into()) + stars
    }

    fn typed(&mut self, of: Type, name: Doc<'a>) -> Doc<'a> {
        self.type_name(of) + if of.pointers > 0 { "" } else { " " } + name
    }

    fn variable(&mut self, of: Type, name: Doc<'a>, value: Option<&'a Expr>) -> Doc<'a> {
        let head = self.typed(of, name);
        match value {
            Some(items @ Expr::Braces(_)) => head + "[] = " + self.expr(items),
            Some(value) => self.assignment(head, value),
            None => head,
        }
    }

    fn assignment(&mut self, target: Doc<'a>, value: &'a Expr) -> Doc<'a> {
        let value = self.expr(value);
        target + " =" + self.arena.softline().nest(INDENT) + value
    }

    fn declare(&mut self, local: Local, value: Option<&'a Expr>) -> Doc<'a> {
        let of = self.current().locals[local.0].of;
        self.variable(of, self.local(local), value)
    }

    fn current(&self) -> &'a Function {
        self.function.expect("locals and labels stand in functions")
    }

    fn local(&self, local: Local) -> Doc<'a> {
        self.arena.text(self.current().locals[local.0].name.as_deref().expect("tidying names it"))
    }

    fn expr(&mut self, expr: &'a Expr) -> Doc<'a> {
        match expr {
            Expr::Local(local) => self.local(*local),
            Expr::Word(word) => self.word(word),
            Expr::Number(digits) => self.arena.text(digits),
            Expr::String(bytes) => {
                let whole = self.arena.text(escape::literal(bytes));
                let pieces = self.arena.intersperse(escape::pieces(bytes), self.arena.hardline());
                // C99 promises no more than 4,095 characters on a line.
                if bytes.len() < super::WIDTH { pieces.flat_alt(whole).group() } else { pieces }
            }
            Expr::Call(name, arguments, _) | Expr::Macro(name, arguments, _) => {
                let arguments = self.exprs(arguments);
                self.word(name) + self.arguments(arguments)
            }
            Expr::Field(cell, index) => {
                let arguments = self.expr(cell) + format!(", {index}");
                self.word(&"M2C_FIELD".into()) + arguments.parens()
            }
            Expr::Index(array, index) => self.expr(array) + format!("[{index}]"),
            Expr::Not(operand) => self.arena.text("!") + self.operand(operand),
            Expr::Address(operand) => self.arena.text("&") + self.operand(operand),
            Expr::Pointee(operand) => self.arena.text("*") + self.operand(operand),
            Expr::Cast(to, operand) => self.type_name(*to).parens() + self.operand(operand),
            Expr::Compare(is_equal, operands) => {
                let operator = if *is_equal { " ==" } else { " !=" };
                let right = (self.arena.line() + self.operand(&operands[1])).nest(INDENT).group();
                self.operand(&operands[0]) + operator + right
            }
            Expr::And(both) => self.expr(&both[0]) + self.operator("&&", &both[1]),
            Expr::Choice(all) => {
                self.expr(&all[0]) + self.operator("?", &all[1]) + self.operator(":", &all[2])
            }
            Expr::Braces(items) => self.braces(items),
        }
    }

    fn operator(&mut self, operator: &'static str, right: &'a Expr) -> Doc<'a> {
        (self.arena.line() + operator + " " + self.expr(right)).nest(INDENT).group()
    }

    fn braces(&mut self, items: &'a [Expr]) -> Doc<'a> {
        let items = self.exprs(items);
        let items = (self.arena.line_() + self.filled(items)).nest(INDENT);
        (items + self.arena.line_()).braces().group()
    }

    fn exprs(&mut self, exprs: &'a [Expr]) -> Vec<Doc<'a>> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn operand(&mut self, expr: &'a Expr) -> Doc<'a> {
        let document = self.expr(expr);
        if matches!(expr, Expr::Compare(..) | Expr::And(_) | Expr::Choice(_)) {
            document.parens()
        } else {
            document
        }
    }

    /// C counts on from a directive, so each line that has code needs its own.
    fn directive(&mut self) -> Option<Doc<'a>> {
        let Place { file, line } = self.place?;
        Some(self.arena.text(match self.file.replace(file) == Some(file) {
            true => format!("#line {line}"),
            false => format!("#line {line} {}", escape::literal(file.as_bytes())),
        }))
    }

    fn new_line(&mut self) -> Doc<'a> {
        let margin = -INDENT * self.depth.min(DEEPEST) as isize;
        let directive = self.directive().map(|text| (self.arena.hardline() + text).nest(margin));
        self.arena.nil().append(directive) + self.arena.hardline()
    }

    fn indented(&mut self, statements: &'a [Statement]) -> Doc<'a> {
        self.depth += 1;
        let mut lines = self.arena.nil();
        for (index, statement) in statements.iter().enumerate() {
            lines += deep(|| self.line(statement, &statements[index + 1..]));
        }
        self.depth -= 1;
        lines.nest(if self.depth < DEEPEST { INDENT } else { 0 })
    }

    fn block(&mut self, statements: &'a [Statement]) -> Doc<'a> {
        self.arena.text("{") + self.indented(statements) + self.arena.hardline() + "}"
    }

    fn line(&mut self, statement: &'a Statement, after: &[Statement]) -> Doc<'a> {
        let code = match statement {
            Statement::Line(place) => {
                self.place = Some(place);
                return self.arena.nil();
            }
            Statement::Label(label) => {
                // In C99 only a statement can have a label.
                let next = after.iter().find(|it| !matches!(it, Statement::Line(_)));
                let is_bare = matches!(next, None | Some(Statement::Declare(..)));
                let name = &*self.current().labels[label.0];
                let line = self.arena.hardline() + name + if is_bare { ":;" } else { ":" };
                return line.nest(-INDENT);
            }
            _ => self.new_line(),
        };
        code + self.statement(statement)
    }

    fn statement(&mut self, statement: &'a Statement) -> Doc<'a> {
        let arena = self.arena;
        let text = |text: &'static str| arena.text(text);
        match statement {
            Statement::Declare(local, value) => self.declare(*local, value.as_ref()) + ";",
            Statement::Assign(local, value) => self.assignment(self.local(*local), value) + ";",
            Statement::Store(place, value) => {
                let place = self.expr(place);
                self.assignment(place, value) + ";"
            }
            Statement::Evaluate(value) => self.expr(value) + ";",
            Statement::Return(Some(value)) => text("return ") + self.expr(value) + ";",
            Statement::Return(None) => text("return;"),
            Statement::If(test, then, otherwise) => self.conditional(test, then, otherwise),
            Statement::Switch(subject, arms) => self.switch(subject, arms),
            Statement::Loop(None, body) => text("for (;;) ") + self.block(body),
            Statement::Loop(Some(test), body) => self.headed("while (", test) + self.block(body),
            Statement::Block(body) => self.block(body),
            Statement::Goto(label) => text("goto ") + &*self.current().labels[label.0] + ";",
            Statement::Break => text("break;"),
            Statement::Continue => text("continue;"),
            Statement::Label(_) | Statement::Line(_) => unreachable!("`line` takes these"),
        }
    }

    fn headed(&mut self, start: &'static str, test: &'a Expr) -> Doc<'a> {
        self.arena.text(start) + self.expr(test).nest(INDENT) + ") "
    }

    fn conditional(
        &mut self,
        test: &'a Expr,
        then: &'a [Statement],
        otherwise: &'a [Statement],
    ) -> Doc<'a> {
        let first = self.headed("if (", test) + self.block(then);
        match otherwise {
            [] => first,
            [next @ Statement::If(..)] if self.place.is_none() => {
                first + " else " + deep(|| self.statement(next))
            }
            _ => first + " else " + self.block(otherwise),
        }
    }

    fn switch(&mut self, subject: &'a Expr, arms: &'a [(Option<Expr>, Vec<Statement>)]) -> Doc<'a> {
        let mut lines = self.headed("switch (", subject) + "{";
        for (constant, body) in arms {
            lines += self.arena.hardline();
            lines += match constant {
                Some(constant) => self.arena.text("case ") + self.expr(constant) + ":",
                None => self.arena.text("default:"),
            };
            let declares = body.iter().any(|it| matches!(it, Statement::Declare(..)));
            lines +=
                if declares { self.arena.space() + self.block(body) } else { self.indented(body) };
        }
        lines + self.arena.hardline() + "}"
    }
}
