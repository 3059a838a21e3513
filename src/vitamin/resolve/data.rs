//! `data` declarations, and the settling of all declarations once their names are known.

use super::annotations::Unknown;
use super::scope::{Binding, Namespace};
use super::{Context, Place, Resolver};
use crate::core::{self, Name};
use crate::vitamin::syntax::{Form, Standard, Tree, annotated, applied};
use crate::vitamin::tree::{
    Constructor, ConstructorId, Data, DataId, Item, Signature, field_reader,
};
use crate::vitamin::types::{Head, Type};
use std::mem::take;
use std::rc::Rc;
use std::sync::Arc;

impl Resolver<'_, '_, '_> {
    /// Resolves the pending declarations of the top level, all but the bodies of functions.
    pub fn settle(&mut self) {
        self.settle_declarations(false);
    }

    pub fn settle_declarations(&mut self, local: bool) {
        for alias in take(&mut self.pending.aliases) {
            self.settle_alias(alias, local);
        }
        for (place, data, cases) in take(&mut self.pending.data) {
            self.in_declaration(place, local, |this| this.settle_data(data, &cases));
        }
        for (place, protocol, functions) in take(&mut self.pending.protocols) {
            self.in_declaration(place, local, |this| this.settle_protocol(protocol, &functions));
        }
        for (place, tree) in take(&mut self.pending.instances) {
            self.in_declaration(place, local, |this| this.settle_instance(&tree));
        }
    }

    /// A local declaration sees the locals around it, though it cannot use their variables.
    pub fn in_declaration<T>(
        &mut self,
        place: Place,
        local: bool,
        job: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if !local {
            return self.at(place, job);
        }
        let context = Context {
            floor: self.context.floor,
            declared_among: self.scopes.height(),
            first_variable: self.world.variables.len(),
            type_parameters: self.context.type_parameters.clone(),
            ..Context::top(place)
        };
        self.within(context, job)
    }

    pub fn declare_data(&mut self, head: &Tree, cases: &Tree, local: bool) {
        let (name, parameters) = applied(head);
        let Some(identifier) = self.name(name, "the name of a type") else { return };
        let data = DataId(self.world.data.len());
        let head = match &*identifier.text {
            "Complex" if self.in_library() => Head::Complex,
            _ => Head::Data(identifier.text.clone(), data),
        };
        let parameters = self.type_parameters(parameters);
        self.world.data.push(Data { head, parameters, constructors: Vec::new() });
        self.declare((Namespace::Type, identifier), name.span, Binding::Data(data), local);
        let cases = cases.holes(Standard::Alternative).unwrap_or(std::slice::from_ref(cases));
        let spliced = cases.iter().flat_map(|case| match &case.form {
            Form::Sequence(several) => several.as_slice(),
            _ => std::slice::from_ref(case),
        });
        let named =
            |case: &&Tree| self.name(applied(case).0, "the name of a constructor").is_some();
        let cases: Vec<Tree> = spliced.filter(named).cloned().collect();
        for case in &cases {
            self.declare_constructor(data, case, cases.len(), local);
        }
        self.pending.data.push((self.context.place, data, cases));
    }

    fn declare_constructor(&mut self, data: DataId, case: &Tree, arms: usize, local: bool) {
        let (name, fields) = applied(case);
        let identifier = name.name().expect("a named constructor").clone();
        let constructor = ConstructorId(self.world.constructors.len());
        let shape = Arc::new(core::Constructor {
            identity: self.new_global(&identifier.text),
            name: identifier.text.clone(),
            arms: arms as u32,
            index: self.world[data].constructors.len() as u32,
            fields: fields.len() as u32,
        });
        let signature = Rc::new(Signature::untyped(identifier.text.clone(), fields.len()));
        self.world.constructors.push(Constructor { data, shape, signature });
        self.world[data].constructors.push(constructor);
        let binding = Binding::Item(Item::Constructor(constructor));
        self.declare((Namespace::Value, identifier), name.span, binding, local);
    }

    fn settle_data(&mut self, data: DataId, cases: &[Tree]) {
        let generics = self.world[data].parameters.clone();
        self.context.type_parameters.extend(generics.clone());
        let result =
            Type::of(self.world[data].head.clone(), generics.iter().cloned().map(Type::Parameter));
        for (constructor, case) in self.world[data].constructors.clone().into_iter().zip(cases) {
            let fields = applied(case).1.iter().enumerate();
            let parameters =
                fields.map(|(index, field)| self.field(constructor, index, field)).collect();
            let name = self.world[constructor].shape.name.clone();
            let signature = Signature {
                name,
                generics: generics.clone(),
                parameters,
                result: result.clone(),
                located: false,
            };
            self.world[constructor].signature = Rc::new(signature);
        }
    }

    /// A field is `name: Type`, a type, or a name that is no type.
    fn field(&mut self, constructor: ConstructorId, index: usize, tree: &Tree) -> (Name, Type) {
        let (subject, annotation) = annotated(tree);
        let is_name = subject.name().is_some_and(|name| {
            name.text.starts_with(char::is_lowercase)
                && !self.context.type_parameters.contains(&name.text)
                && self.lookup(Namespace::Type, name).is_none()
        });
        if annotation.is_none() && !is_name {
            return ("".into(), self.annotation(tree, Unknown::Mistake));
        }
        let meaning = annotation.map_or(Type::Any, |tree| self.annotation(tree, Unknown::Mistake));
        let Some(name) = self.name(subject, "the name of a field") else {
            return ("".into(), meaning);
        };
        let places = self.world.fields.entry(name.text.clone()).or_default();
        if places.last().is_some_and(|place| place.0 == constructor) {
            self.error(subject.span, format!("`{}` is a field twice", name.text));
        } else {
            places.push((constructor, index));
            self.world.globals.insert(field_reader(&name.text), Item::Field(name.text.clone()));
        }
        (name.text, meaning)
    }
}
