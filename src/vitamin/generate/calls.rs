//! Calls: of functions, constructors and protocols that are known, and of any other value.

use super::build::{self, apply, arm, case, local, temporary};
use super::convert::mismatch;
use super::functions::Checker;
use super::variables::Slot;
use super::{Generator, Value, Want};
use crate::core::{Expr, Shape, Space};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::tree::{Builder, FunctionId, Item, Kind, MethodId, Node, Signature};
use crate::vitamin::types::{Head, Solution, Type, counted, uniform};
use std::rc::Rc;

/// Something whose signature is known where it is called.
pub struct Known {
    signature: Rc<Signature>,
    code: Code,
    /// Where it is defined, unless that is in the library.
    span: Option<Span>,
}

enum Code {
    Function(Expr),
    Constructor(Shape),
}

pub enum Argument<'n> {
    Node(&'n Node),
    Value(Value, Span),
}

impl Generator<'_> {
    pub fn known(&self, node: &Node) -> Option<Known> {
        let Kind::Item(item) = &node.kind else { return None };
        let (signature, code, span) = match item {
            Item::Function(function) => return Some(self.known_function(*function)),
            Item::Variable(variable) => {
                let is_local = !self.for_macro || self.world[*variable].top.is_none();
                let Slot::Function(name, signature) =
                    self.slots.get(variable).filter(|_| is_local)?
                else {
                    return None;
                };
                (signature, Code::Function(local(name)), Some(self.world[*variable].span))
            }
            Item::Constructor(constructor) => (
                &self.world[*constructor].signature,
                Code::Constructor(self.world.shape(Builder::Data(*constructor))),
                None,
            ),
            Item::Method(method) => {
                let method = &self.world[*method];
                (
                    &method.signature,
                    Code::Function(Expr::Global(method.global.clone())),
                    Some(method.span),
                )
            }
            Item::Field(_) => return None,
        };
        Some(Known { signature: signature.clone(), code, span })
    }

    pub fn known_function(&self, function: FunctionId) -> Known {
        let function = &self.world[function];
        let span = Some(function.span).filter(|_| function.global.space != Space::VitaminLibrary);
        Known {
            signature: function.signature.clone(),
            code: Code::Function(Expr::Global(function.global.clone())),
            span,
        }
    }

    /// Something known, as a value: a function then gets a wrapper that checks its arguments.
    pub fn item(&mut self, node: &Node) -> Value {
        let Some(known) = self.known(node) else { return self.mistake() };
        let signature = known.signature.clone();
        let checks = signature.located
            || signature.parameters.iter().any(|(_, taken)| taken.head().is_some());
        match &known.code {
            Code::Constructor(_) if signature.parameters.is_empty() => {
                self.call_known(known, Vec::new(), &Want::default(), node.span)
            }
            Code::Function(function) if !checks => {
                self.function_value(function.clone(), &signature)
            }
            _ => {
                let parameters: Vec<_> = signature.parameters.iter().map(|_| temporary()).collect();
                let arguments =
                    parameters.iter().map(|own| Argument::Value(Value::any(local(own)), node.span));
                let body = self.call_known(known, arguments.collect(), &Want::default(), node.span);
                self.function_value(Expr::Lambda(build::lambda(parameters, body.expr)), &signature)
            }
        }
    }

    pub fn call(&mut self, callee: &Node, arguments: &[Node], want: &Want, span: Span) -> Value {
        let mut given: Vec<Argument> = arguments.iter().map(Argument::Node).collect();
        let known = match &callee.kind {
            Kind::M(name, entry) => return self.call_m(name, entry, given, span),
            Kind::Lambda(lambda) => {
                let function = Expr::Lambda(self.lambda(lambda, Checker::Caller, &Type::Any));
                Some(Known {
                    signature: lambda.signature.clone(),
                    code: Code::Function(function),
                    span: None,
                })
            }
            Kind::Item(Item::Method(method)) if !given.is_empty() => {
                self.instance_function(*method, &mut given)
            }
            Kind::Item(Item::Function(function)) => self.overload(*function, &mut given),
            _ => None,
        };
        match known.or_else(|| self.known(callee)) {
            Some(known) => self.call_known(known, given, want, span),
            None => self.call_value(callee, arguments, span),
        }
    }

    /// Generates an argument ahead of its call, to learn its type.
    fn peek<'v>(&mut self, argument: &'v mut Argument) -> (&'v Value, Span) {
        if let Argument::Node(node) = argument {
            *argument = Argument::Value(self.infer(node), node.span);
        }
        let Argument::Value(value, span) = argument else { unreachable!("just generated") };
        (value, *span)
    }

    /// The library may have, beside `f`, a faster `f(Int)` for when the types are known.
    fn overload(&mut self, function: FunctionId, arguments: &mut [Argument]) -> Option<Known> {
        let function = &self.world[function];
        let untyped = function.signature.parameters.iter().all(|(_, taken)| taken.head().is_none());
        if function.global.space != Space::VitaminLibrary || !untyped {
            return None;
        }
        let mut head = |argument: &mut Argument| {
            self.peek(argument)
                .0
                .ty
                .head()
                .filter(|head| !matches!(head, Head::Data(..)))
                .map(Head::to_string)
        };
        let heads: Vec<String> = arguments.iter_mut().map(&mut head).collect::<Option<_>>()?;
        match self
            .world
            .library
            .get(format!("{}({})", function.signature.name, heads.join(", ")).as_str())?
        {
            Item::Function(special) => Some(self.known_function(*special)),
            _ => None,
        }
    }

    /// A protocol's function for the type of the first argument, if that is known.
    fn instance_function(&mut self, method: MethodId, arguments: &mut [Argument]) -> Option<Known> {
        let method = &self.world[method];
        let protocol = &self.world[method.protocol];
        let (first, span) = self.peek(&mut arguments[0]);
        let head = first.ty.head()?;
        let Some((_, functions)) = protocol.instances.get(head) else {
            let error = Diagnostic::error(
                span,
                format!("there is no instance of `{}` for {head}", protocol.name),
            );
            self.report(
                error.with_related(method.span, format!("`{}` needs one", method.signature.name)),
            );
            return None;
        };
        functions[method.index].map(|function| self.known_function(function))
    }

    pub fn argument(&mut self, argument: Argument, want: &Want) -> (Value, Span) {
        match argument {
            Argument::Node(node) => (self.value(node, want), node.span),
            Argument::Value(value, span) => (self.convert(value, want, span), span),
        }
    }

    pub fn call_known(
        &mut self,
        known: Known,
        arguments: Vec<Argument>,
        want: &Want,
        span: Span,
    ) -> Value {
        let signature = &known.signature;
        if arguments.len() != signature.parameters.len() {
            let mut error =
                wrong_count(&signature.name, signature.parameters.len(), arguments.len(), span);
            error.related.extend(known.span.map(|span| (span, "it is defined here".into())));
            return self.abandon_call(error, arguments);
        }
        let mut asked = uniform(&signature.generics, Type::Any);
        if let (Code::Constructor(_), Some(head)) = (&known.code, signature.result.head()) {
            asked.extend(
                signature
                    .generics
                    .iter()
                    .enumerate()
                    .map(|(at, name)| (name.clone(), want.ty.part(head, at))),
            );
        }
        let (mut exprs, solution) = self.arguments(signature, arguments, &asked);
        exprs.extend(signature.located.then(|| self.location(span)));
        let expr = match known.code {
            Code::Function(function) => apply(function, exprs, span),
            Code::Constructor(shape) => Expr::Construct(shape, exprs),
        };
        Value::declared(expr, &signature.result, signature.result.substituted(&solution))
    }

    /// Checks the arguments, and finds what they make of the type parameters.
    fn arguments(
        &mut self,
        signature: &Signature,
        arguments: Vec<Argument>,
        asked: &Solution,
    ) -> (Vec<Expr>, Solution) {
        let mut solution = uniform(&signature.generics, Type::Never);
        let (mut exprs, mut functions) = (Vec::new(), Vec::new());
        for (index, (argument, (_, declared))) in
            arguments.into_iter().zip(&signature.parameters).enumerate()
        {
            let want = |solution: &Solution| {
                Want::with_role(declared.substituted(solution), || signature.role(index))
            };
            let (value, span) = self.argument(argument, &want(asked));
            if !declared.solve(&value.ty, &mut solution) {
                self.report(mismatch(&value.ty, &want(&solution), span));
            } else if let (Some(Head::Function(_)), false) = (declared.head(), solution.is_empty())
            {
                functions.push((index, value.ty, span));
            }
            exprs.push(value.expr);
        }
        // What a function is given depends on all the other arguments.
        for (index, found, span) in functions {
            let want =
                Want::with_role(signature.parameters[index].1.substituted(&solution), || {
                    signature.role(index)
                });
            if !found.fits(&want.ty) {
                self.report(mismatch(&found, &want, span));
            }
        }
        (exprs, solution)
    }

    pub fn abandon_call(&mut self, error: Diagnostic, arguments: Vec<Argument>) -> Value {
        for argument in arguments {
            self.argument(argument, &Want::default());
        }
        self.report(error)
    }

    fn call_value(&mut self, callee: &Node, arguments: &[Node], span: Span) -> Value {
        let function = self.infer(callee);
        let head = Head::Function(arguments.len());
        let error = match function.ty.head() {
            Some(Head::Function(count)) if *count != arguments.len() => {
                Some(wrong_count("", *count, arguments.len(), span))
            }
            None | Some(Head::Function(_)) => None,
            Some(_) => Some(Diagnostic::error(
                callee.span,
                format!("expected a function to call, found {}", function.ty),
            )),
        };
        if let Some(error) = error {
            return self.abandon_call(error, arguments.iter().map(Argument::Node).collect());
        }
        let function = self.convert(function, &head.clone().into(), callee.span);
        let role = |index| move || format!("for argument {}", index + 1);
        let wants = (0..).map(|index| Want::with_role(function.ty.part(&head, index), role(index)));
        let exprs: Vec<Expr> =
            arguments.iter().zip(wants).map(|(node, want)| self.value(node, &want).expr).collect();
        let expr = if exprs.is_empty() {
            let thunk = self.world.shape(self.world.builders(&head)[0]);
            case(function.expr, vec![arm(thunk, |code| apply(local(&code[0]), exprs, span))], None)
        } else {
            apply(function.expr, exprs, span)
        };
        Value::unsure(expr, function.ty.part(&head, arguments.len()))
    }
}

pub fn wrong_count(name: &str, expected: usize, given: usize, span: Span) -> Diagnostic {
    let callee = if name.is_empty() { "this function".into() } else { format!("`{name}`") };
    Diagnostic::error(
        span,
        format!("{callee} takes {}, not {given}", counted(expected, "argument")),
    )
}
