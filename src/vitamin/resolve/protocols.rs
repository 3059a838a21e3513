//! Protocols and their instances.

use super::Resolver;
use super::annotations::Unknown;
use super::scope::{Binding, Namespace};
use crate::diagnostic::Diagnostic;
use crate::vitamin::syntax::{Form, Identifier, Standard, Tree, applied};
use crate::vitamin::tree::{FunctionId, Item, Method, MethodId, Protocol, ProtocolId, Signature};
use crate::vitamin::types::{Solution, Type};
use std::rc::Rc;

impl Resolver<'_, '_, '_> {
    pub fn declare_protocol(&mut self, head: &Tree, body: &Tree, local: bool) {
        let (name, parameters) = applied(head);
        let Some(identifier) = self.name(name, "the name of a protocol") else { return };
        let parameter = self.type_parameters(parameters).into_iter().next().unwrap_or("a".into());
        if parameters.len() != 1 {
            let message =
                format!("a protocol has one type parameter, as in `{}(a)`", identifier.text);
            self.error(head.span, message);
        }
        let protocol = ProtocolId(self.world.protocols.len());
        let (methods, instances) = Default::default();
        self.world.protocols.push(Protocol {
            name: identifier.text.clone(),
            parameter,
            methods,
            instances,
        });
        self.declare((Namespace::Type, identifier), name.span, Binding::Protocol(protocol), local);
        let functions = self.functions_in(body, "a protocol");
        for (index, (name, tree)) in functions.iter().enumerate() {
            let method = MethodId(self.world.methods.len());
            let span = tree.after("fun").unwrap_or(tree).span;
            let global = self.new_global(&name.text);
            self.world.globals.insert(global.clone(), Item::Method(method));
            let signature = Rc::new(Signature::untyped(name.text.clone(), 1));
            self.world.methods.push(Method {
                global,
                span,
                protocol,
                index,
                signature,
                default: None,
            });
            self.world[protocol].methods.push(method);
            self.declare(
                (Namespace::Value, name.clone()),
                span,
                Binding::Item(Item::Method(method)),
                local,
            );
        }
        let trees = functions.into_iter().map(|(_, tree)| tree).collect();
        self.pending.protocols.push((self.context.place, protocol, trees));
    }

    fn functions_in(&mut self, body: &Tree, what: &str) -> Vec<(Identifier, Tree)> {
        let mut functions = Vec::new();
        let mut waiting: Vec<Tree> =
            self.declarations_in(body, what).iter().rev().cloned().collect();
        while let Some(tree) = waiting.pop() {
            match (&tree.form, tree.holes(Standard::Fun)) {
                (Form::Sequence(parts), _) => waiting.extend(parts.iter().rev().cloned()),
                (Form::Error, _) => {}
                (_, Some([name, ..])) => {
                    functions.extend(
                        self.name(name, "the name of a function").map(|name| (name, tree.clone())),
                    );
                }
                _ => drop(self.error(tree.span, format!("only `fun` may stand in {what}"))),
            }
        }
        functions
    }

    pub fn settle_protocol(&mut self, protocol: ProtocolId, functions: &[Tree]) {
        let parameter = self.world[protocol].parameter.clone();
        let own_type = Type::Parameter(parameter.clone());
        for (method, tree) in self.world[protocol].methods.clone().into_iter().zip(functions) {
            let outer = self.context.type_parameters.len();
            self.context.type_parameters.push(parameter.clone());
            let mut signature = self.signature(tree);
            self.context.type_parameters.truncate(outer);
            signature.generics.push(parameter.clone());
            match signature.parameters.first_mut() {
                Some((_, first)) if *first == Type::Any || *first == own_type => {
                    *first = own_type.clone()
                }
                _ => {
                    let message = format!(
                        "the first parameter of `{}` must have the type `{parameter}`",
                        signature.name
                    );
                    let error = Diagnostic::error(self.world[method].span, message);
                    self.report(
                        error.with_hint("a protocol's function is chosen by its first argument"),
                    );
                }
            }
            let signature = Rc::new(signature);
            if tree.after("=").is_some() {
                let name = format!("{}.default", signature.name);
                self.world[method].default =
                    Some(self.new_function(&name, tree, Some(signature.clone())));
            }
            self.world[method].signature = signature;
        }
    }

    pub fn settle_instance(&mut self, tree: &Tree) {
        let Some([written, body]) = tree.holes(Standard::Instance) else { return };
        let Some((protocol, own_type)) = self.instance_head(written) else { return };
        let Some(head) = own_type.head().cloned() else { return };
        let methods = self.world[protocol].methods.clone();
        let mut functions: Vec<Option<FunctionId>> = vec![None; methods.len()];
        for (name, tree) in self.functions_in(body, "an instance") {
            let span = tree.after("fun").unwrap_or(&tree).span;
            let index =
                methods.iter().position(|&method| self.world[method].signature.name == name.text);
            let Some(index) = index else {
                let protocol = &self.world[protocol].name;
                self.error(
                    span,
                    format!("the protocol `{protocol}` has no function `{}`", name.text),
                );
                continue;
            };
            if let Some(first) = functions[index] {
                let error = Diagnostic::error(span, format!("`{}` is defined twice", name.text));
                self.report(error.with_related(self.world[first].span, "first defined here"));
            }
            let required = self.specialised(methods[index], &own_type);
            functions[index] =
                Some(self.new_function(&format!("{}.{head}", name.text), &tree, Some(required)));
        }
        let complete = methods
            .iter()
            .zip(functions)
            .map(|(&method, own)| self.completed(method, own, written));
        let functions = complete.collect();
        let name = self.world[protocol].name.clone();
        if let Some((first, _)) =
            self.world[protocol].instances.insert(head.clone(), (written.span, functions))
            && (first.file == written.span.file || !self.request.interactive)
        {
            let error =
                Diagnostic::error(written.span, format!("{head} has two instances of `{name}`"));
            self.report(error.with_related(first, "the first is here"));
        }
        self.macros.note_instance();
    }

    fn instance_head(&mut self, written: &Tree) -> Option<(ProtocolId, Type)> {
        let (name, arguments) = applied(written);
        let (protocol, argument) = match (self.type_binding(name), arguments) {
            (Binding::Protocol(protocol), [argument]) => (protocol, argument),
            (Binding::Error, _) => return None,
            _ => {
                self.error(written.span, "expected a protocol and a type, as in `Shape(Circle)`");
                return None;
            }
        };
        let reported = self.diagnostics.len();
        let own_type = self.annotation(argument, Unknown::NewParameter);
        if own_type.head().is_none() && self.diagnostics.len() == reported {
            self.error(argument.span, "an instance must be for one particular type");
        }
        Some((protocol, own_type))
    }

    /// A method's signature for one type.
    fn specialised(&self, method: MethodId, own_type: &Type) -> Rc<Signature> {
        let parameter = &self.world[self.world[method].protocol].parameter;
        let solution = Solution::from_iter([(parameter.clone(), own_type.clone())]);
        let mut signature = (*self.world[method].signature).clone();
        signature.generics.retain(|generic| generic != parameter);
        signature.generics.extend(self.context.type_parameters.clone());
        signature
            .parameters
            .iter_mut()
            .for_each(|(_, taken)| *taken = taken.substituted(&solution));
        signature.result = signature.result.substituted(&solution);
        Rc::new(signature)
    }

    /// The instance's own function, else the protocol's.
    fn completed(
        &mut self,
        method: MethodId,
        own: Option<FunctionId>,
        instance: &Tree,
    ) -> Option<FunctionId> {
        let Method { signature, span, default, .. } = &self.world[method];
        let function = own.or(*default);
        if function.is_none() && !self.files.may_define(&signature.name) {
            let error = Diagnostic::error(
                instance.span,
                format!("this instance lacks `{}`", signature.name),
            );
            self.report(error.with_related(*span, "the protocol asks for it here"));
        }
        function
    }
}
