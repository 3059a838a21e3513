//! The border with hand-written C: conversions, prototypes of externs, and exported functions.

use super::context::{Context, type_of};
use super::names::is_standard_header;
use super::survey::Survey;
use super::syntax::{Declaration, Expr, Function, Statement, Type};
use super::tidy;
use crate::core::{CType, Name};
use crate::ir::Export;
use std::collections::{BTreeMap, BTreeSet};

/// Its name in the runtime's conversions, and in C.
fn describe(of: CType) -> (&'static str, Type) {
    match of {
        CType::I8 => ("i8", Type::named("int8_t")),
        CType::I16 => ("i16", Type::named("int16_t")),
        CType::I32 => ("i32", Type::named("int32_t")),
        CType::I64 => ("i64", Type::named("int64_t")),
        CType::U8 => ("u8", Type::named("uint8_t")),
        CType::U16 => ("u16", Type::named("uint16_t")),
        CType::U32 => ("u32", Type::named("uint32_t")),
        CType::U64 => ("u64", Type::named("uint64_t")),
        CType::Int => ("int", Type::INT),
        CType::Size => ("size", Type::SIZE),
        CType::Bool => ("bool", Type::BOOL),
        CType::Text => ("text", Type::STRING),
        CType::Ptr => ("ptr", Type::VOID.pointer()),
        CType::F32 => ("f32", Type::named("float")),
        CType::F64 => ("f64", Type::REAL),
        CType::Void => ("void", Type::VOID),
    }
}

fn c_type(of: CType) -> Type {
    describe(of).1
}

fn is_real(of: CType) -> bool {
    matches!(of, CType::F32 | CType::F64)
}

/// Whether an integer needs no conversion to be passed as this type.
pub fn surely_holds(of: CType, value: i16) -> bool {
    match of {
        CType::I8 => i8::try_from(value).is_ok(),
        CType::U8 => u8::try_from(value).is_ok(),
        CType::I16 | CType::I32 | CType::I64 | CType::Int => true,
        CType::U16 | CType::U32 | CType::U64 | CType::Size => value >= 0,
        _ => false,
    }
}

/// Borrows a value, or takes a `double`. A text lasts until the next one is converted.
pub fn to_c(of: CType, value: Expr, blame: &Expr) -> Expr {
    match of {
        CType::F32 => value.cast(c_type(of)),
        CType::F64 => value,
        CType::Bool => Expr::query("m2c_to_bool", [value]),
        CType::Text => Expr::call("m2c_export_text", [value, blame.clone()]),
        _ => Expr::call(format!("m2c_to_{}", describe(of).0), [value, blame.clone()]),
    }
}

/// Gives an owned value, or a `double`.
pub fn from_c(of: CType, value: Expr, blame: &Expr) -> Expr {
    match of {
        CType::F32 | CType::F64 => value,
        CType::Bool => value.boolean_value(),
        _ => Expr::call(format!("m2c_from_{}", describe(of).0), [value, blame.clone()]),
    }
}

pub fn prototype(name: &Name, parameters: &[CType], result: CType) -> Declaration {
    let parameters = parameters.iter().copied().map(c_type).collect();
    Declaration::Prototype(c_type(result), name.into(), parameters)
}

/// The headers that externs name, as `#include` wants them: the system's first.
pub fn includes(survey: &Survey) -> Vec<String> {
    let spell = |header: &Name| match header.starts_with('<') {
        true => (false, header.to_string()),
        false if is_standard_header(header) => (false, format!("<{header}>")),
        false => (true, format!("\"{header}\"")),
    };
    let headers = survey.foreign.values().filter_map(|foreign| foreign.header.as_ref());
    headers.map(spell).collect::<BTreeSet<_>>().into_iter().map(|(_, spelt)| spelt).collect()
}

/// For the exports, and the externs that no header declares.
pub fn prototypes(context: &Context) -> Vec<Declaration> {
    let mut all = BTreeMap::new();
    for it in context.survey.foreign.values() {
        all.insert(&it.c_name, prototype(&it.c_name, &it.parameters, it.result));
    }
    for declared in context.survey.foreign.values().filter(|it| it.header.is_some()) {
        all.remove(&declared.c_name);
    }
    for it in &context.program.exports {
        all.insert(&it.c_name, prototype(&it.c_name, &it.parameters, it.result));
    }
    all.into_values().collect()
}

/// The function that C calls.
pub fn export(context: &Context, export: &Export) -> Function {
    let adapter = &context.program.functions[&export.function];
    let blame = context.blame(&export.site);
    let mut function = Function::new(&export.c_name, c_type(export.result));
    function.place = context.place(export.site.span);
    let mut arguments = Vec::new();
    for (index, (&of, var)) in export.parameters.iter().zip(&adapter.parameters).enumerate() {
        let parameter = function.parameter(Some(format!("a{}", index + 1).into()), c_type(of));
        let value = from_c(of, parameter.into(), &blame);
        let is_boxed = type_of(adapter.locals[var.index()].representation) == Type::VALUE;
        arguments.push(if is_real(of) && is_boxed {
            Expr::call("m2c_box_real", [value])
        } else {
            value
        });
    }
    let call = Expr::call(context.names.function(export.function), arguments);
    function.body = match export.result {
        CType::Void => vec![Statement::Evaluate(Expr::call("m2c_drop", [call]))],
        of if type_of(adapter.result) == Type::REAL => {
            vec![Statement::Return(Some(to_c(of, call, &blame)))]
        }
        of => {
            let value = function.local(Some("value".into()), Type::VALUE);
            let result = function.local(Some("result".into()), c_type(of));
            let unboxed = match is_real(of) {
                true => Expr::query("m2c_unbox_real", [value.into()]),
                false => value.into(),
            };
            vec![
                Statement::Declare(value, Some(call)),
                Statement::Declare(result, Some(to_c(of, unboxed, &blame))),
                Statement::Evaluate(Expr::call("m2c_drop", [value.into()])),
                Statement::Return(Some(result.into())),
            ]
        }
    };
    tidy::run(&mut function);
    function
}
