//! Lambdas and local functions, and blocks, which bind them.

use super::build::{self, lets, local, temporary, unit};
use super::decide::Steps;
use super::variables::{Place, Slot, store};
use super::{Generator, Value, Want};
use crate::core::{self, Expr, Var};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::tree::{Fit, Kind, Lambda, Node, Pattern, Signature, Statement, VariableId};
use crate::vitamin::types::{Head, Type, uniform};

/// What a statement puts around those that follow it.
enum Wrapper {
    Let(Vec<(Var, Expr)>),
    LetRec(Vec<(Var, core::Lambda)>),
    Pattern(Expr, Steps, Span),
}

/// Who checks the arguments of a lambda.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Checker {
    Caller,
    Itself,
}

impl Signature {
    /// As the type of a value, which has no type parameters of its own.
    pub fn as_type(&self) -> Type {
        let parts = self.parameters.iter().map(|(_, taken)| taken).chain([&self.result]);
        let loose = uniform(&self.generics, Type::Any);
        let plain = |part: &Type| {
            if let Type::OneOf(_) = part { Type::Any } else { part.substituted(&loose) }
        };
        Type::of(Head::Function(self.parameters.len()), parts.map(plain))
    }

    /// Words for a parameter in a message.
    pub fn role(&self, index: usize) -> String {
        let name = &self.parameters[index].0;
        let parameter =
            if name.is_empty() { format!("argument {}", index + 1) } else { format!("`{name}`") };
        if self.name.is_empty() {
            format!("for {parameter}")
        } else {
            format!("for {parameter} of `{}`", self.name)
        }
    }
}

impl Generator<'_> {
    /// `expected` is the type that it is meant to have, which fills in for missing annotations.
    pub fn lambda(&mut self, lambda: &Lambda, checker: Checker, expected: &Type) -> core::Lambda {
        let signature = &lambda.signature;
        let head = Head::Function(signature.parameters.len());
        let outer = self.frame.clone();
        let parameters: Vec<Var> =
            lambda.parameters.iter().map(|&variable| self.fresh_variable(variable)).collect();
        let mut bindings = Vec::new();
        for (index, (&variable, own)) in lambda.parameters.iter().zip(&parameters).enumerate() {
            let Some((_, declared)) = signature.parameters.get(index) else {
                self.frame.location = Some(own.clone());
                self.alias(variable, own.clone(), Value::sure(unit(), Head::String));
                continue;
            };
            let value = match (declared, checker) {
                (Type::Any, _) => Value::unsure(local(own), expected.part(&head, index)),
                (_, Checker::Caller) => Value::declared(local(own), declared, declared.clone()),
                (_, Checker::Itself) => {
                    let want = Want::with_role(declared.clone(), || signature.role(index));
                    self.convert(Value::any(local(own)), &want, self.world[variable].span)
                }
            };
            if self.is_plain(variable) && matches!(value.expr, Expr::Local(_)) {
                self.alias(variable, own.clone(), value);
            } else {
                bindings.push(self.bind(variable, value, *declared != Type::Any));
            }
        }
        let result = match &signature.result {
            Type::Any => expected.part(&head, signature.parameters.len()),
            declared => declared.clone(),
        };
        let owner = || {
            if signature.name.is_empty() {
                "this lambda".into()
            } else {
                format!("`{}`", signature.name)
            }
        };
        self.frame.result = Want::with_role(result, || format!("as the result of {}", owner()));
        self.frame.result.is_tail = true;
        self.frame.innermost_loop = None;
        let body = self.value(&lambda.body, &self.frame.result.clone());
        self.frame = outer;
        build::lambda(parameters, lets(bindings, body.expr))
    }

    pub fn lambda_value(&mut self, lambda: &Lambda, want: &Want) -> Value {
        let function = self.lambda(lambda, Checker::Itself, &want.ty);
        self.function_value(Expr::Lambda(function), &lambda.signature)
    }

    /// A function that checks its own arguments, as a value.
    pub fn function_value(&self, function: Expr, signature: &Signature) -> Value {
        let expr = if signature.parameters.is_empty() {
            self.construct("%thunk", vec![function])
        } else {
            function
        };
        Value::sure(expr, signature.as_type())
    }

    pub fn block(&mut self, statements: &[Statement], want: &Want, span: Span) -> Value {
        let (last, leading) = match statements.split_last() {
            Some((Statement::Do(last), leading)) => (Some(last), leading),
            _ => (None, statements),
        };
        let mut wrappers = Vec::new();
        for statement in leading {
            match (self.statement(statement), wrappers.last_mut()) {
                (Wrapper::Let(more), Some(Wrapper::Let(bindings))) => bindings.extend(more),
                (wrapper, _) => wrappers.push(wrapper),
            }
        }
        let last = match last {
            Some(last) => self.value(last, want),
            None => self.convert(Value::sure(unit(), Head::Unit), want, span),
        };
        last.map(|expr| wrappers.into_iter().rfold(expr, |rest, wrapper| self.wrap(wrapper, rest)))
    }

    fn wrap(&self, wrapper: Wrapper, rest: Expr) -> Expr {
        match wrapper {
            Wrapper::Let(bindings) => lets(bindings, rest),
            Wrapper::LetRec(functions) => Expr::LetRec(functions, Box::new(rest)),
            Wrapper::Pattern(subject, steps, span) => self.take_apart(subject, steps, rest, span),
        }
    }

    fn statement(&mut self, statement: &Statement) -> Wrapper {
        match statement {
            Statement::Do(Node { kind: Kind::Literal(_), .. }) => Wrapper::Let(Vec::new()),
            Statement::Do(node) => {
                if let Kind::Lambda(_) = node.kind {
                    let warning = Diagnostic::warning(node.span, "this lambda is never called");
                    self.diagnostics
                        .push(warning.with_hint("`{ … }()` runs what is in the braces"));
                }
                Wrapper::Let(vec![(temporary(), self.infer(node).expr)])
            }
            Statement::Let(pattern, value) => self.let_statement(pattern, value),
            Statement::Functions(functions) => {
                let names: Vec<Var> = functions
                    .iter()
                    .map(|(variable, lambda)| self.name_function(*variable, lambda))
                    .collect();
                let lambdas = functions
                    .iter()
                    .map(|(_, lambda)| self.lambda(lambda, Checker::Caller, &Type::Any));
                Wrapper::LetRec(names.into_iter().zip(lambdas).collect())
            }
            Statement::Recursive(variable, Type::Any, lambda) if self.is_plain(*variable) => {
                let name = self.name_function(*variable, lambda);
                Wrapper::LetRec(vec![(name, self.lambda(lambda, Checker::Caller, &Type::Any))])
            }
            Statement::Recursive(variable, declared, lambda) => {
                self.recursive_value(*variable, declared, lambda)
            }
        }
    }

    fn name_function(&mut self, variable: VariableId, lambda: &Lambda) -> Var {
        let name = self.fresh_variable(variable);
        self.slots.insert(variable, Slot::Function(name.clone(), lambda.signature.clone()));
        name
    }

    /// A `let` of a lambda that is annotated, shared or assigned to.
    fn recursive_value(
        &mut self,
        variable: VariableId,
        declared: &Type,
        lambda: &Lambda,
    ) -> Wrapper {
        let span = self.world[variable].span;
        let want =
            Want::with_role(declared.clone(), || format!("for `{}`", self.world[variable].name));
        let facts = self.convert(Value::sure(unit(), lambda.signature.as_type()), &want, span);
        if self.is_plain(variable) {
            let name = self.fresh_variable(variable);
            let parts = facts.ty.arguments();
            let mut signature = (*lambda.signature).clone();
            signature
                .parameters
                .iter_mut()
                .zip(parts)
                .for_each(|((_, taken), part)| *taken = part.clone());
            signature.result = parts.last().cloned().unwrap_or(Type::Any);
            self.slots.insert(variable, Slot::Function(name.clone(), signature.into()));
            return Wrapper::LetRec(vec![(name, self.lambda(lambda, Checker::Itself, declared))]);
        }
        let empty = facts.with(self.construct("%unset", Vec::new()));
        let start = self.bind(variable, empty, *declared != Type::Any);
        let Some(Slot::Typed { place, .. }) = self.slots.get(&variable).cloned() else {
            unreachable!("just bound")
        };
        let function = self.lambda_value(lambda, &want).expr;
        let set = (temporary(), store(&place, function, span));
        Wrapper::Let(if let Place::Cell(_) = place { vec![start, set] } else { vec![set] })
    }

    fn let_statement(&mut self, pattern: &Pattern, value: &Node) -> Wrapper {
        let (inner, declared) = match &pattern.fit {
            Fit::Annotated(inner, declared) => (&**inner, Some(declared)),
            _ => (pattern, None),
        };
        let role = || match inner.fit {
            Fit::Variable(variable) => format!("for `{}`", self.world[variable].name),
            _ => "for this pattern".into(),
        };
        let want = Want::with_role(declared.cloned().unwrap_or(Type::Any), role);
        let mut value = self.value(value, &want);
        if let Some(declared) = declared {
            value = Value::declared(value.expr, declared, declared.clone());
        }
        if let Fit::Variable(variable) = inner.fit {
            return Wrapper::Let(vec![self.bind(variable, value, declared.is_some())]);
        }
        let steps = self.steps(inner, &value, &mut Default::default());
        Wrapper::Pattern(value.expr, steps, pattern.span)
    }
}
