//! Functions and lambdas: their signatures and bodies.

use super::annotations::Unknown;
use super::scope::{Binding, Namespace};
use super::{Place, Resolver};
use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::syntax::{Identifier, Standard, Tree, annotated, items};
use crate::vitamin::tree::{
    Function, FunctionId, Item, Kind, Lambda, Node, Role, Signature, Variable, VariableId,
};
use crate::vitamin::types::{Type, counted};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// How far the body of a global function has come.
pub enum Body {
    /// With the signature that a protocol requires of it.
    Written(Place, Tree, Option<Rc<Signature>>),
    BeingResolved,
    /// With the globals that it names.
    Resolved(Vec<Item>),
}

/// In the library, a last parameter of this name is filled in by the compiler.
const LOCATION: &str = "where";

impl Resolver<'_, '_, '_> {
    /// Enters a `def`, or a `fun` of the top level.
    pub fn declare_function(&mut self, tree: &Tree, local: bool) {
        let Some((keyword, [name, ..])) = tree.standard() else { return };
        let Some(identifier) = self.name(name, "a name") else { return };
        let function = self.new_function(&identifier.text, tree, None);
        let key = (Namespace::Value, identifier);
        let module = self.context.place.module;
        if let (true, Some(&Binding::Item(Item::Function(old)))) =
            (self.request.interactive, self.scopes.member(module, &key))
        {
            self.pending.replaced.push((old, function));
        }
        let binding = match keyword {
            Standard::Def => Binding::Macro(function),
            _ => Binding::Item(Item::Function(function)),
        };
        self.declare(key, name.span, binding, local);
    }

    pub fn new_function(
        &mut self,
        name: &str,
        tree: &Tree,
        required: Option<Rc<Signature>>,
    ) -> FunctionId {
        let function = FunctionId(self.world.functions.len());
        let global = self.new_global(name);
        self.world.globals.insert(global.clone(), Item::Function(function));
        let span = tree.children().next().unwrap_or(tree).span;
        let signature = Rc::new(Signature::untyped(name.into(), written_parameters(tree).len()));
        self.world.functions.push(Function {
            global,
            span,
            signature,
            is_macro: tree.holes(Standard::Def).is_some(),
            lambda: None,
        });
        self.bodies.push(Body::Written(self.context.place, tree.clone(), required));
        self.pending.functions.push(function);
        function
    }

    pub fn resolve_pending_functions(&mut self) {
        for function in std::mem::take(&mut self.pending.functions) {
            self.resolve_function(function, false);
        }
        // Earlier entries of a session call the new function, if they can do so unchanged.
        for (old, new) in std::mem::take(&mut self.pending.replaced) {
            let types = |function: FunctionId| {
                self.world[function].signature.parameters.iter().map(|(_, taken)| taken)
            };
            if types(old).eq(types(new))
                && self.world[old].signature.result == self.world[new].signature.result
            {
                self.world[new].global = self.world[old].global.clone();
                self.world.globals.insert(self.world[old].global.clone(), Item::Function(new));
            }
        }
    }

    pub fn resolve_function(&mut self, function: FunctionId, local: bool) {
        let Body::Written(place, tree, required) = &self.bodies[function.0] else { return };
        let (place, tree, required) = (*place, tree.clone(), required.clone());
        self.bodies[function.0] = Body::BeingResolved;
        let uses = self.in_declaration(place, local, |this| {
            this.context.own_macro = this.world[function].is_macro.then_some(function);
            this.context
                .type_parameters
                .extend(required.iter().flat_map(|required| required.generics.clone()));
            let mut signature = this.signature(&tree);
            if let Some(required) = required {
                this.conform(&mut signature, &required, this.world[function].span);
            }
            let signature = Rc::new(signature);
            this.world[function].signature = signature.clone();
            if tree.after("=").is_some() || !this.in_library() {
                this.world[function].lambda = Some(this.function_body(&tree, signature));
            }
            std::mem::take(&mut this.context.uses)
        });
        self.bodies[function.0] = Body::Resolved(uses);
    }

    /// Reads a `fun` or `def` up to its body. Its new type parameters stay in scope.
    pub fn signature(&mut self, tree: &Tree) -> Signature {
        let name = tree.children().next().and_then(|name| name.name());
        let name = name.map_or("".into(), |name| name.text.clone());
        self.signature_of(name, written_parameters(tree), tree.after(":"))
    }

    pub fn signature_of(
        &mut self,
        name: Name,
        written: &[Tree],
        result: Option<&Tree>,
    ) -> Signature {
        let outer = self.context.type_parameters.len();
        let mut annotation = |tree: Option<&Tree>| {
            tree.map_or(Type::Any, |tree| self.annotation(tree, Unknown::NewParameter))
        };
        let typed = |(name, written): (&Tree, Option<&Tree>)| {
            (name.name().map_or("".into(), |name| name.text.clone()), annotation(written))
        };
        let mut parameters: Vec<(Name, Type)> = written.iter().map(annotated).map(typed).collect();
        let result = annotation(result);
        let located =
            self.in_library() && parameters.pop_if(|(name, _)| &**name == LOCATION).is_some();
        Signature {
            name,
            generics: self.context.type_parameters[outer..].to_vec(),
            parameters,
            result,
            located,
        }
    }

    /// Fills in what an instance's function leaves out, and checks what it does say.
    fn conform(&mut self, own: &mut Signature, required: &Signature, span: Span) {
        if own.parameters.len() != required.parameters.len() {
            let expected = counted(required.parameters.len(), "parameter");
            self.error(
                span,
                format!(
                    "the protocol gives `{}` {expected}, not {}",
                    own.name,
                    own.parameters.len()
                ),
            );
            return;
        }
        own.generics.extend(required.generics.clone());
        let loose = crate::vitamin::types::uniform(&own.generics, Type::Any);
        let given = own.parameters.iter_mut().map(|(_, taken)| taken).chain([&mut own.result]);
        let asked = required.parameters.iter().map(|(_, taken)| taken).chain([&required.result]);
        for (given, asked) in given.zip(asked) {
            let (first, second) = (given.substituted(&loose), asked.substituted(&loose));
            if !(first.fits(&second) && second.fits(&first)) {
                self.error(
                    span,
                    format!("the protocol has {asked} where `{}` has {given}", own.name),
                );
            } else if given.head().is_none() {
                *given = asked.clone();
            }
        }
    }

    pub fn function_body(&mut self, tree: &Tree, signature: Rc<Signature>) -> Lambda {
        let name = signature.name.clone();
        self.lambda(signature, written_parameters(tree), |this| match tree.after("=") {
            Some(body) => this.body(body),
            None => {
                let error = Diagnostic::error(tree.span, format!("`{name}` has no body"));
                Node {
                    span: tree.span,
                    kind: this.report(error.with_hint(format!("write `fun {name}(…) = …`"))),
                }
            }
        })
    }

    pub fn lambda(
        &mut self,
        signature: Rc<Signature>,
        written: &[Tree],
        body: impl FnOnce(&mut Self) -> Node,
    ) -> Lambda {
        let outer = (self.context.in_function, self.context.in_loop);
        (self.context.in_function, self.context.in_loop) = (true, false);
        let lambda = self.scoped(|this| {
            let mut seen = FxHashSet::default();
            let parameters =
                written.iter().map(|tree| this.parameter(annotated(tree).0, &mut seen)).collect();
            Lambda { signature, parameters, body: body(this) }
        });
        (self.context.in_function, self.context.in_loop) = outer;
        lambda
    }

    /// `{ parameters in statements }`, where it is no block.
    pub fn anonymous(
        &mut self,
        name: Name,
        span: Span,
        parameters: &[Tree],
        statements: &[Tree],
    ) -> Lambda {
        let outer = self.context.type_parameters.len();
        let signature = Rc::new(self.signature_of(name, parameters, None));
        let lambda =
            self.lambda(signature, parameters, |this| Node { span, kind: this.block(statements) });
        self.context.type_parameters.truncate(outer);
        lambda
    }

    fn parameter(&mut self, tree: &Tree, seen: &mut FxHashSet<Identifier>) -> VariableId {
        let name = self.name(tree, "the name of a parameter").unwrap_or(Identifier::written("_"));
        if &*name.text != "_" && !seen.insert(name.clone()) {
            self.error(tree.span, format!("`{}` is a parameter twice", name.text));
        }
        self.bind_variable(name, tree.span, Role::Parameter)
    }

    pub fn new_variable(&mut self, name: &Identifier, span: Span, role: Role) -> VariableId {
        self.world.variables.push(Variable {
            name: name.text.clone(),
            span,
            role,
            assigned: false,
            top: None,
        });
        VariableId(self.world.variables.len() - 1)
    }

    pub fn bind_variable(&mut self, name: Identifier, span: Span, role: Role) -> VariableId {
        let variable = self.new_variable(&name, span, role);
        if &*name.text != "_" {
            self.scopes.bind((Namespace::Value, name), Binding::Item(Item::Variable(variable)));
        }
        variable
    }

    /// Notes a use of a variable, and tells whether it is within reach.
    pub fn reach(&mut self, variable: VariableId, span: Span) -> Result<(), Kind> {
        let Some(&(declared, _)) = self.top_variables.get(&variable) else {
            if variable.0 >= self.context.first_variable {
                return Ok(());
            }
            let name = &self.world[variable].name;
            return Err(
                self.error(span, format!("a macro or an instance cannot use the local `{name}`"))
            );
        };
        let here = self.context.place;
        let same_file = self.scopes[declared.module].root == self.scopes[here.module].root;
        let behind =
            declared.position < here.position || self.context.own_variable == Some(variable);
        let top = self.world[variable].top.as_mut().expect("a variable of the top level");
        top.shared |= !(self.context.in_script && same_file && behind);
        self.context.uses.push(Item::Variable(variable));
        Ok(())
    }
}

fn written_parameters(function: &Tree) -> &[Tree] {
    function.after("(").map_or(&[], items)
}
