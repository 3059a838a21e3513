//! Expressions, and what each standard operator means in one.

use super::blocks::is_declaration;
use super::patterns::Binder;
use super::scope::{ModuleId, Namespace};
use super::{Resolver, nil};
use crate::diagnostic::Diagnostic;
use crate::vitamin::syntax::{Form, Identifier, Standard, Syntax, Tree, annotated, items};
use crate::vitamin::tree::{Arithmetic, Clause, Comparison, Item, Kind, Node, Role};

impl Resolver<'_, '_, '_> {
    pub fn expression(&mut self, tree: &Tree) -> Node {
        crate::stack::deep(|| match self.expand_once(tree) {
            Some(expansion) => self.expression(&expansion),
            None => Node { span: tree.span, kind: self.kind(tree) },
        })
    }

    pub fn expressions(&mut self, trees: &[Tree]) -> Vec<Node> {
        trees.iter().map(|tree| self.expression(tree)).collect()
    }

    fn pair(&mut self, first: &Tree, second: &Tree) -> Box<[Node; 2]> {
        Box::new([self.expression(first), self.expression(second)])
    }

    fn boxed(&mut self, tree: &Tree) -> Box<Node> {
        Box::new(self.expression(tree))
    }

    fn kind(&mut self, tree: &Tree) -> Kind {
        match &tree.form {
            Form::Name(name) => {
                let binding = self.require(Namespace::Value, name, tree.span);
                self.value(binding, tree.span)
            }
            Form::Literal(literal) => Kind::Literal(literal.clone()),
            Form::List(parts) => Kind::List(self.expressions(parts)),
            Form::Braces(parameters, statements) => {
                let parameters = parameters.as_deref().unwrap_or_default();
                Kind::Lambda(Box::new(self.anonymous("".into(), tree.span, parameters, statements)))
            }
            Form::Sequence(statements) => self.block(statements),
            Form::Sigil(name, _, parts) if self.interpolates(name) => {
                Kind::Interpolate(self.expressions(parts))
            }
            Form::Error => Kind::Error,
            Form::Call(..) | Form::Sigil(..) | Form::Operator(..) => match tree.standard() {
                Some((standard, holes)) => self.standard(tree, standard, holes),
                None => self.call(tree),
            },
        }
    }

    /// Whether a sigil is the library's `s`, whose parts the parser has found.
    fn interpolates(&self, sigil: &Identifier) -> bool {
        let standard = self
            .scopes
            .member(ModuleId::LIBRARY, &(Namespace::Value, Identifier::written("sigil_s")));
        &*sigil.text == "sigil_s" && self.lookup(Namespace::Value, sigil).as_ref() == standard
    }

    fn standard(&mut self, tree: &Tree, standard: Standard, holes: &[Tree]) -> Kind {
        if comparison(standard).is_some() {
            return self.comparisons(tree);
        }
        match (standard, holes) {
            (Standard::Parentheses, []) => self.tuple(&[]),
            (Standard::Parentheses, [inner]) => self.tuple(items(inner)),
            (Standard::Tuple, [first, _, ..]) if first.holes(Standard::Return).is_some() => {
                self.error(tree.span, "to return a tuple, put it in parentheses")
            }
            (Standard::Tuple | Standard::Colon | Standard::Arrow, parts) => self.tuple(parts),
            (Standard::Dot, [receiver, member]) => self.dot(tree, receiver, member),
            (Standard::Negate, [operand]) => Kind::Negate(self.boxed(operand)),
            (Standard::Not, [operand]) => Kind::Not(self.boxed(operand)),
            (Standard::And, [left, right]) => Kind::And(self.pair(left, right)),
            (Standard::Or, [left, right]) => Kind::Or(self.pair(left, right)),
            (Standard::Cons, [head, tail]) => Kind::Cons(self.pair(head, tail)),
            (Standard::Concat, parts) => Kind::Concat(self.expressions(parts)),
            (Standard::In, [item, whole]) => Kind::Contains(self.pair(item, whole)),
            (Standard::NotIn, [item, whole]) => Kind::Not(Box::new(Node {
                span: tree.span,
                kind: Kind::Contains(self.pair(item, whole)),
            })),
            (Standard::Assign, [target, value]) => self.assignment(tree, target, None, value),
            (
                Standard::If | Standard::While | Standard::For | Standard::Match | Standard::Return,
                _,
            ) => self.control(tree, standard, holes),
            (_, [left, right]) if let Some((operation, assigns)) = arithmetic(standard) => {
                match assigns {
                    true => self.assignment(tree, left, Some(operation), right),
                    false => Kind::Arithmetic(operation, self.pair(left, right)),
                }
            }
            (Standard::Case, _) => {
                self.error(tree.span, "`case` must stand directly inside a `match`")
            }
            _ if is_declaration(tree) => {
                self.error(tree.span, "a declaration must be a statement of its own")
            }
            (Standard::Alternative, _) => self
                .error(tree.span, "`|` stands only in `data` and in patterns; did you mean `or`?"),
            _ => self.error(tree.span, "a macro has left this operator without its operands"),
        }
    }

    fn tuple(&mut self, parts: &[Tree]) -> Kind {
        match parts {
            [] => Kind::Block(Vec::new()),
            [single] => self.expression(single).kind,
            _ => {
                self.world.tuple_sizes.insert(parts.len());
                Kind::Tuple(self.expressions(parts))
            }
        }
    }

    /// `a < b <= c` is read as `(a < b) <= c`, but with no parentheses to be seen.
    fn comparisons(&mut self, mut tree: &Tree) -> Kind {
        let mut links = Vec::new();
        while let Some((standard, [left, rest @ ..])) = tree.standard()
            && let Some(comparison) = comparison(standard)
        {
            links.extend(rest.iter().rev().map(|operand| (comparison, operand)));
            tree = left;
        }
        if links.is_empty() {
            return self.error(tree.span, "a comparison needs two operands");
        }
        let first = self.boxed(tree);
        Kind::Compare(
            first,
            links.into_iter().rev().map(|(link, tree)| (link, self.expression(tree))).collect(),
        )
    }

    fn assignment(
        &mut self,
        tree: &Tree,
        target: &Tree,
        operation: Option<Arithmetic>,
        value: &Tree,
    ) -> Kind {
        let (old, mut new) = (self.expression(target), self.expression(value));
        let variable = match old.kind {
            Kind::Item(Item::Variable(variable)) if self.world[variable].role != Role::Function => {
                variable
            }
            Kind::Error => return Kind::Error,
            _ => {
                let error = Diagnostic::error(target.span, "only a variable can be assigned to");
                let hint = matches!(old.kind, Kind::Field(..))
                    .then(|| "a field never changes; build a new value".into());
                return self.report(Diagnostic { hint, ..error });
            }
        };
        let declared = &mut self.world[variable];
        declared.assigned = true;
        if declared.role != Role::Var {
            let (name, span) = (&declared.name, declared.span);
            let hint = match declared.role {
                Role::Let => format!("declare it with `var {name}`"),
                _ => format!("make a variable of it with `var {name} = {name}`"),
            };
            let warning = Diagnostic::warning(
                target.span,
                format!("`{name}` is a constant, but is assigned to"),
            );
            self.report(warning.with_related(span, "declared here").with_hint(hint));
        }
        if let Some(operation) = operation {
            new = Node { span: tree.span, kind: Kind::Arithmetic(operation, Box::new([old, new])) };
        }
        Kind::Assign(variable, Box::new(new))
    }

    fn control(&mut self, tree: &Tree, keyword: Standard, holes: &[Tree]) -> Kind {
        match (keyword, holes) {
            (Standard::If, [condition, then, otherwise @ ..]) => {
                let (condition, then) = (self.expression(condition), self.body(then));
                let otherwise = otherwise.first().map_or(nil(tree.span), |tree| self.body(tree));
                Kind::If(Box::new([condition, then, otherwise]))
            }
            (Standard::While, [condition, body]) => {
                Kind::While(Box::new([self.expression(condition), self.loop_body(body)]))
            }
            (Standard::For, [header, body]) => self.for_loop(header, body),
            (Standard::Match, [subject, cases]) => {
                let subject = Node { span: subject.span, kind: self.tuple(items(subject)) };
                let mut clauses = Vec::new();
                let cases = self.declarations_in(cases, "a `match`");
                self.clauses(cases, &mut clauses);
                Kind::Match(Box::new(subject), clauses)
            }
            _ if !self.context.in_function => {
                self.error(tree.span, "`return` is not inside a function")
            }
            _ => Kind::Return(Box::new(
                holes.first().map_or(nil(tree.span), |value| self.expression(value)),
            )),
        }
    }

    fn loop_body(&mut self, body: &Tree) -> Node {
        let outer = std::mem::replace(&mut self.context.in_loop, true);
        let body = self.body(body);
        self.context.in_loop = outer;
        body
    }

    fn for_loop(&mut self, header: &Tree, body: &Tree) -> Kind {
        // `x: Int in xs` is read as `x : (Int in xs)`.
        let (name, typed) = annotated(header);
        let Some([subject, whole]) = typed.unwrap_or(header).holes(Standard::In) else {
            return self.error(header.span, "expected `NAME in LIST`");
        };
        let pattern = match (&header.form, typed) {
            (Form::Operator(colon, _), Some(_)) => {
                let form = Form::Operator(colon.clone(), vec![name.clone(), subject.clone()]);
                Syntax::new(name.span.to(subject.span), form)
            }
            _ => subject.clone(),
        };
        let whole = self.expression(whole);
        self.scoped(|this| {
            let pattern = this.pattern(&pattern, Binder::Let { role: Role::Parameter, top: false });
            Kind::For(Box::new(pattern), Box::new([whole, this.loop_body(body)]))
        })
    }

    fn clauses(&mut self, cases: &[Tree], clauses: &mut Vec<Clause>) {
        for case in cases {
            if let Form::Sequence(several) = &case.form {
                crate::stack::deep(|| self.clauses(several, clauses));
            } else if let Some(expansion) = self.expand_once(case) {
                crate::stack::deep(|| self.clauses(&[expansion], clauses));
            } else {
                clauses.push(self.scoped(|this| this.clause(case)));
            }
        }
    }

    fn clause(&mut self, case: &Tree) -> Clause {
        let Some([pattern, .., body]) = case.holes(Standard::Case) else {
            if !matches!(case.form, Form::Error) {
                let error = Diagnostic::error(case.span, "expected `case PATTERN -> …`");
                self.report(error.with_hint("several statements after `->` need braces"));
            }
            let anything = Syntax::new(case.span, Form::Error);
            return Clause {
                pattern: self.pattern(&anything, Binder::Case),
                guard: None,
                body: self.expression(&anything),
            };
        };
        let pattern = self.pattern(pattern, Binder::Case);
        Clause {
            pattern,
            guard: case.after("if").map(|guard| self.expression(guard)),
            body: self.body(body),
        }
    }
}

fn comparison(standard: Standard) -> Option<Comparison> {
    Some(match standard {
        Standard::Equal => Comparison::Equal,
        Standard::NotEqual => Comparison::NotEqual,
        Standard::Less => Comparison::Less,
        Standard::AtMost => Comparison::AtMost,
        Standard::Greater => Comparison::Greater,
        Standard::AtLeast => Comparison::AtLeast,
        _ => return None,
    })
}

/// The operation, and whether its result is assigned to the left operand.
fn arithmetic(standard: Standard) -> Option<(Arithmetic, bool)> {
    Some(match standard {
        Standard::Add => (Arithmetic::Add, false),
        Standard::Subtract => (Arithmetic::Subtract, false),
        Standard::Multiply => (Arithmetic::Multiply, false),
        Standard::Divide => (Arithmetic::Divide, false),
        Standard::Div => (Arithmetic::Div, false),
        Standard::Mod => (Arithmetic::Mod, false),
        Standard::Power => (Arithmetic::Power, false),
        Standard::AddAssign => (Arithmetic::Add, true),
        Standard::SubtractAssign => (Arithmetic::Subtract, true),
        Standard::MultiplyAssign => (Arithmetic::Multiply, true),
        Standard::DivideAssign => (Arithmetic::Divide, true),
        _ => return None,
    })
}
