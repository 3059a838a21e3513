//! Where a program starts, and what `--header` declares.

use super::context::Context;
use super::foreign;
use super::print::Printer;
use super::syntax::{Declaration, Expr, Function, Statement, Type};
use super::tidy;
use crate::options::Environment;

/// `main`, or what stands in for it, each with its comment.
pub fn functions(context: &Context) -> Vec<(&'static str, Function)> {
    let call = |&id| Statement::Evaluate(Expr::call(context.names.function(id), []));
    let statements = context.program.statements.iter().map(call).collect();
    let comment = "The top-level expressions in order, and then main";
    if context.options.environment != Environment::Program {
        let mut main = Function { body: statements, ..Function::new("m2c_main", Type::INT) };
        main.body.push(Statement::Return(Some(Expr::call("m2c_end", []))));
        return vec![(comment, main)];
    }
    let program = Function::new("m2c_program", Type::VOID);
    let program = Function { body: statements, specifiers: vec!["static"], ..program };
    let mut main = Function::new("main", Type::INT);
    let count = main.parameter(Some("argc".into()), Type::INT);
    let words = main.parameter(Some("argv".into()), Type::named("char").pointer().pointer());
    let start = Expr::call("m2c_start", [count.into(), words.into(), Expr::word("m2c_program")]);
    main.body.push(Statement::Return(Some(start)));
    tidy::run(&mut main);
    vec![(comment, program), ("Runs them on a stack that has room for deep recursion", main)]
}

/// A function that joins a library or firmware to the runtime.
pub struct Hook {
    pub name: &'static str,
    comment: &'static str,
    result: Type,
    parameters: &'static [(Type, &'static str)],
    in_library: bool,
}

const HOOKS: &[Hook] = &[
    Hook {
        name: "m2c_init",
        comment: "Call this first, with the only heap there will be. A later call starts afresh.",
        result: Type::VOID,
        parameters: &[(Type::VOID.pointer(), "heap"), (Type::SIZE, "bytes")],
        in_library: false,
    },
    Hook {
        name: "m2c_limit_stack",
        comment: "Makes it an error to use more than this much stack below the caller.",
        result: Type::VOID,
        parameters: &[(Type::SIZE, "bytes")],
        in_library: true,
    },
    Hook {
        name: "m2c_main",
        comment: "Runs the top-level expressions and main, and gives the exit status.",
        result: Type::INT,
        parameters: &[],
        in_library: true,
    },
    Hook {
        name: "m2c_heap_used",
        comment: "How many bytes of the heap are in use.",
        result: Type::SIZE,
        parameters: &[],
        in_library: false,
    },
    Hook {
        name: "m2c_heap_peak",
        comment: "The most that have been.",
        result: Type::SIZE,
        parameters: &[],
        in_library: false,
    },
    Hook {
        name: "m2c_port_write",
        comment: "The firmware provides this, for output and error messages.",
        result: Type::VOID,
        parameters: &[(Type::STRING, "bytes"), (Type::SIZE, "count")],
        in_library: false,
    },
    Hook {
        name: "m2c_port_exit",
        comment: "The firmware provides this. It must not return. After an error the status is 70.",
        result: Type::VOID,
        parameters: &[(Type::INT, "status")],
        in_library: false,
    },
    Hook {
        name: "m2c_port_read",
        comment: "The firmware provides this if the program reads: a byte, or -1 at the end.",
        result: Type::INT,
        parameters: &[],
        in_library: false,
    },
];

pub fn hooks(environment: Environment) -> impl Iterator<Item = &'static Hook> {
    HOOKS.iter().filter(move |hook| match environment {
        Environment::Program => false,
        Environment::Library => hook.in_library,
        Environment::Freestanding => true,
    })
}

/// What `--header` writes.
pub fn header(context: &Context, printer: &mut Printer) -> String {
    let mut exports: Vec<_> = context.program.exports.iter().collect();
    exports.sort_by_key(|export| &export.c_name);
    let prototypes =
        exports.iter().map(|it| foreign::prototype(&it.c_name, &it.parameters, it.result));
    let prototypes: Vec<Declaration> = prototypes.collect();
    let mut paragraphs = vec![
        "#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n".to_owned(),
        "#ifdef __cplusplus\nextern \"C\" {\n#endif\n".to_owned(),
        prototypes.iter().map(|prototype| printer.declaration(prototype)).collect(),
    ];
    for hook in hooks(context.options.environment) {
        let mut function = Function::new(hook.name, hook.result);
        for &(of, name) in hook.parameters {
            function.parameter(Some(name.into()), of);
        }
        paragraphs.push(super::print::comment(hook.comment) + &printer.prototype(&function));
    }
    paragraphs.push("#ifdef __cplusplus\n}\n#endif\n".to_owned());
    super::files::header(context, "EXPORTS", paragraphs)
}
