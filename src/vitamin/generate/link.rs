//! Generates a whole program, or one global at a time for macros.

use super::build::primitive;
use super::functions::Checker;
use super::{Frame, Generator, prune};
use crate::core::{Definition, Expr, Global, Name, Primitive, Space};
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{FileId, SourceMap, Span};
use crate::vitamin::tree::{FunctionId, Item, VariableId, World};
use crate::vitamin::types::Type;
use std::collections::BTreeMap;

type Definitions = BTreeMap<Global, Definition>;

/// The statements, and the definitions that they reach. All of the user's code is checked.
pub fn program(
    world: &World,
    sources: &SourceMap,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Definitions, Vec<(FileId, Definition)>) {
    let mut generator = Generator::new(world, sources, options, diagnostics, false);
    // These come first, to give the variables of the top level their types.
    let mut statements = Vec::new();
    for (file, script) in &world.scripts {
        generator.frame = Frame { in_script: true, ..Frame::default() };
        statements.push((*file, definition(generator.infer(script).expr, script.span, None)));
    }
    let mut definitions = Definitions::new();
    for (variable, value) in std::mem::take(&mut generator.constants) {
        let top = world[variable].top.as_ref().expect("a shared variable");
        definitions.insert(top.global.clone(), definition(value, world[variable].span, None));
    }
    for (index, function) in world.functions.iter().enumerate() {
        if function.global.space == Space::Vitamin {
            definitions.insert(function.global.clone(), generator.function(FunctionId(index)));
        }
    }
    let mut waiting = Vec::new();
    let roots = statements.iter().map(|(_, statement)| statement).chain(definitions.values());
    roots.for_each(|root| add_globals(&root.body, &mut waiting));
    while let Some(global) = waiting.pop() {
        if let (false, Some(item)) = (definitions.contains_key(&global), world.globals.get(&global))
        {
            let definition = generator.global(item);
            add_globals(&definition.body, &mut waiting);
            definitions.insert(global, definition);
        }
    }
    prune::prune(&mut definitions, statements.iter().map(|(_, statement)| statement));
    (definitions, statements)
}

/// `None` if the global has an error.
pub fn for_macro(
    world: &World,
    sources: &SourceMap,
    options: &Options,
    global: &Global,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Definition> {
    let mut generator = Generator::new(world, sources, options, diagnostics, true);
    let definition = generator.global(world.globals.get(global)?);
    (!generator.failed).then_some(definition)
}

fn add_globals(expr: &Expr, globals: &mut Vec<Global>) {
    expr.walk(&mut |inner| {
        if let Expr::Global(global) = inner {
            globals.push(global.clone());
        }
    });
}

fn definition(body: Expr, span: Span, blame: Option<Name>) -> Definition {
    Definition { body, span, blame, curried: false }
}

impl<'a> Generator<'a> {
    fn new(
        world: &'a World,
        sources: &'a SourceMap,
        options: &'a Options,
        diagnostics: &'a mut Vec<Diagnostic>,
        for_macro: bool,
    ) -> Generator<'a> {
        let (slots, constants, assigned_early, frame) = Default::default();
        Generator {
            world,
            sources,
            options,
            diagnostics,
            failed: false,
            for_macro,
            slots,
            constants,
            assigned_early,
            frame,
        }
    }

    fn global(&mut self, item: &Item) -> Definition {
        self.frame = Frame::default();
        match item {
            Item::Function(function) => self.function(*function),
            Item::Variable(variable) => self.variable(*variable),
            Item::Method(method) => {
                let method = &self.world[*method];
                self.frame.blame = Some(method.signature.name.clone());
                definition(self.dispatcher(method), method.span, self.frame.blame.clone())
            }
            Item::Field(name) => {
                let span = self.world.functions[0].span;
                definition(self.field_reader(name, span), span, None)
            }
            Item::Constructor(_) => unreachable!("a constructor is no global"),
        }
    }

    fn function(&mut self, function: FunctionId) -> Definition {
        let function = &self.world[function];
        let blame =
            (function.global.space == Space::Vitamin).then(|| function.signature.name.clone());
        self.frame = Frame { blame: blame.clone(), ..Frame::default() };
        let checker = if function.is_macro { Checker::Itself } else { Checker::Caller };
        let body = match &function.lambda {
            Some(lambda) => Expr::Lambda(self.lambda(lambda, checker, &Type::Any)),
            None if blame.is_none() => self.table(&function.signature.name, function.span),
            None => self.mistake().expr,
        };
        definition(body, function.span, blame)
    }

    fn variable(&mut self, variable: VariableId) -> Definition {
        let declared = &self.world[variable];
        let body = match declared.top.as_ref().and_then(|top| top.for_macros.as_ref()) {
            Some(value) if self.for_macro => self.infer(value).expr,
            _ => {
                primitive(Primitive::CellNew, [self.construct("%unset", Vec::new())], declared.span)
            }
        };
        definition(body, declared.span, None)
    }
}
