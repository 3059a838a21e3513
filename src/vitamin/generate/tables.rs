//! The functions that depend on all of a program's types: those that the library declares
//! without a body, and the dispatch of protocols.

use super::build::{self, arm, case, local, temporary, text};
use super::calls::Argument;
use super::{Generator, Value, Want};
use crate::core::{Arm, Expr, Shape, Space, Var};
use crate::source::Span;
use crate::vitamin::tree::{Builder, ConstructorId, FunctionId, Method};
use crate::vitamin::types::Head;

impl Generator<'_> {
    pub fn table(&mut self, name: &str, span: Span) -> Expr {
        let (subject, other, location) = (Var::fresh("x"), Var::fresh("y"), Var::fresh("where"));
        let mut parameters = vec![subject.clone()];
        let constructor_name = |builder| match builder {
            Builder::Data(constructor) => text(&self.world[constructor].shape.name),
            _ => text(""),
        };
        let (arms, default) = match name {
            "%data-name" => (
                self.each_shape(|builder, _| text(self.world.head(builder).to_string())),
                Expr::boolean(false),
            ),
            "%constructor-name" => {
                (self.each_shape(|builder, _| constructor_name(builder)), Expr::boolean(false))
            }
            "%fields" => (self.each_shape(|_, fields| list(fields)), list(&[])),
            "%equal-fields" => {
                parameters.extend([other.clone(), location.clone()]);
                self.frame.location = Some(location);
                (
                    self.each_shape(|builder, fields| {
                        self.equal_fields(builder, fields, &other, span)
                    }),
                    Expr::boolean(false),
                )
            }
            "%run" => {
                return Expr::Lambda(build::lambda(
                    parameters,
                    Expr::Run(Box::new(local(&subject)), span),
                ));
            }
            _ => unreachable!("the library's {name} has no body"),
        };
        Expr::Lambda(build::lambda(parameters, case(local(&subject), arms, Some(default))))
    }

    /// An arm for each tuple and each of the program's constructors, in an order that is stable.
    fn each_shape(&self, body: impl Fn(Builder, &[Var]) -> Expr) -> Vec<Arm> {
        let tuples = self.world.tuple_sizes.iter().map(|&size| Builder::Tuple(size));
        let constructors = (0..self.world.constructors.len()).map(ConstructorId);
        let own = constructors
            .filter(|&constructor| self.world[constructor].shape.identity.space == Space::Vitamin);
        let builders = tuples.chain(own.map(Builder::Data));
        let mut arms: Vec<Arm> = builders
            .map(|builder| arm(self.world.shape(builder), |fields| body(builder, fields)))
            .collect();
        arms.sort_by(|first, second| first.shape.cmp(&second.shape));
        arms
    }

    /// The last comparison is a tail call, so a long chain takes no stack.
    fn equal_fields(&self, builder: Builder, fields: &[Var], other: &Var, span: Span) -> Expr {
        let same = arm(self.world.shape(builder), |others| {
            let tests = fields
                .iter()
                .zip(others)
                .map(|(a, b)| self.library("%equal", vec![local(a), local(b)], span).expr);
            let all =
                tests.rev().reduce(|rest, test| Expr::branch(test, rest, Expr::boolean(false)));
            all.unwrap_or(Expr::boolean(true))
        });
        case(local(other), vec![same], Some(Expr::boolean(false)))
    }

    /// Calls the instance's function for the type of the first argument.
    pub fn dispatcher(&mut self, method: &Method) -> Expr {
        let (span, protocol) = (method.span, &self.world[method.protocol]);
        let mut parameters: Vec<Var> =
            method.signature.parameters.iter().map(|(name, _)| Var::fresh(name.clone())).collect();
        parameters.extend(parameters.is_empty().then(temporary));
        let subject = &parameters[0];
        let mut body = self.failure(
            &format!("there is no instance of `{}` for ", protocol.name),
            subject,
            span,
        );
        let mut arms = Vec::new();
        for (head, (_, functions)) in protocol.instances.iter().rev() {
            let Some(function) = functions[method.index] else { continue };
            let builders = self.world.builders(head);
            for &builder in &builders {
                arms.push(arm(self.world.shape(builder), |_| {
                    self.instance_call(function, head, &parameters, span)
                }));
            }
            if builders.is_empty() {
                let test =
                    self.choose(head, subject, || Expr::boolean(true), Expr::boolean(false), span);
                body =
                    Expr::branch(test, self.instance_call(function, head, &parameters, span), body);
            }
        }
        if !arms.is_empty() {
            body = case(local(subject), arms, Some(body));
        }
        Expr::Lambda(build::lambda(parameters, body))
    }

    fn instance_call(
        &mut self,
        function: FunctionId,
        head: &Head,
        parameters: &[Var],
        span: Span,
    ) -> Expr {
        // A function with other parameters than the protocol's is already reported.
        if self.world[function].signature.parameters.len() != parameters.len() {
            return self.mistake().expr;
        }
        let first = Value::sure(local(&parameters[0]), head.clone());
        let values =
            [first].into_iter().chain(parameters[1..].iter().map(|own| Value::any(local(own))));
        let arguments = values.map(|value| Argument::Value(value, span)).collect();
        self.call_known(self.known_function(function), arguments, &Want::default(), span).expr
    }
}

fn list(items: &[Var]) -> Expr {
    if items.is_empty() {
        Expr::constant(Shape::Nil)
    } else {
        Expr::List(items.iter().map(local).collect())
    }
}
