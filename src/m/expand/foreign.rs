//! `extern` and `export`: signatures, and the conversions on each side of a call.

use super::binding::lambda;
use super::{Checked, Expander, application, refuse};
use crate::core::{
    CType, Definition, Encoding, Export, Expr, Foreign, Name, Primitive, Shape, Var,
};
use crate::diagnostic::Diagnostic;
use crate::m::form::Form;
use crate::m::names::Meaning;
use crate::m::syntax::{Sexp, quoted};
use crate::m::unit::Role;
use crate::source::Span;
use std::sync::Arc;

const TYPES: [(&str, CType); 16] = [
    ("i8", CType::I8),
    ("i16", CType::I16),
    ("i32", CType::I32),
    ("i64", CType::I64),
    ("u8", CType::U8),
    ("u16", CType::U16),
    ("u32", CType::U32),
    ("u64", CType::U64),
    ("int", CType::Int),
    ("size", CType::Size),
    ("bool", CType::Bool),
    ("text", CType::Text),
    ("ptr", CType::Ptr),
    ("f32", CType::F32),
    ("f64", CType::F64),
    ("void", CType::Void),
];

struct Signature {
    c_name: Name,
    parameters: Vec<CType>,
    result: CType,
    is_process: bool,
}

impl Expander<'_> {
    /// `"c_name" [type…] result "header.h"?`
    pub(super) fn external(&mut self, name: &Name, operands: &[Sexp], span: Span) -> Checked<Role> {
        let (signature, header) = match operands.split_first_chunk() {
            Some((signature, [])) => (signature, None),
            Some((signature, [header])) => (signature, Some(header_name(header)?)),
            _ => return Err(None),
        };
        let Signature { c_name, parameters, result, is_process } = self.signature(signature)?;
        let foreign = Foreign { name: name.clone(), c_name, parameters, result, header, span };
        Ok(Role::Extern { foreign: Arc::new(foreign), is_process })
    }

    /// `name "c_name" [type…] result`
    pub(super) fn export(&mut self, operands: &[Sexp], span: Span) -> Checked<Export> {
        let (binder, rest) = operands.split_first().ok_or(None)?;
        let name = binder.as_name().ok_or(None)?;
        let signature = self.signature(rest.try_into().or(Err(None))?)?;
        let Signature { c_name, parameters, result, is_process } = signature;
        if matches!(self.library.meaning(self.space, &name, span), Meaning::Form(_)) {
            let error = Diagnostic::error(binder.span, "a form cannot be exported");
            return refuse(error.with_hint(self.usage(Form::Export, span)));
        }
        // It can be expanded again, for a definition that a macro has yet to make.
        self.library.units[self.unit].is_settled = false;
        let vars: Vec<_> = parameters.iter().map(|_| Var::fresh("")).collect();
        let arguments = vars.iter().cloned().map(Expr::Local).collect();
        let call = application(self.name(&name, binder.span), arguments, span);
        let value = if is_process { Expr::Run(call.into(), span) } else { call };
        let body = lambda(vars, native(value, result, span));
        let adapter = Definition { body, span, blame: Some(name), curried: false };
        Ok(Export { c_name, parameters, result, adapter })
    }

    fn signature(&mut self, [c_name, parameters, result]: &[Sexp; 3]) -> Checked<Signature> {
        let parameters = self.bracketed(parameters).ok_or(None)?;
        let (result, is_process) = match result.as_list() {
            Some([head, result]) if head.is("process") => (result, true),
            _ => (result, false),
        };
        Ok(Signature {
            c_name: identifier(c_name)?,
            parameters: parameters.iter().map(parameter_type).collect::<Checked<_>>()?,
            result: c_type(result)?,
            is_process,
        })
    }
}

fn identifier(sexp: &Sexp) -> Checked<Name> {
    let name = sexp.as_word().ok_or(None)?;
    let starts_well = name.starts_with(|first: char| !first.is_ascii_digit());
    if starts_well && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        return Ok(name.clone());
    }
    let error = Diagnostic::error(sexp.span, format!("{} is not a C name", quoted(name)));
    refuse(error.with_hint("use ASCII letters, digits and `_`, and no digit first"))
}

fn header_name(sexp: &Sexp) -> Checked<Name> {
    let name = sexp.as_word().ok_or(None)?;
    let troubles_c = |c: char| c.is_control() || matches!(c, '"' | '<' | '>' | '?' | '*');
    if !name.is_empty() && !name.contains(troubles_c) {
        return Ok(name.clone());
    }
    let error = Diagnostic::error(sexp.span, format!("{} cannot name a header", quoted(name)));
    refuse(error.with_hint("write the file's name alone, as in \"stdlib.h\""))
}

fn parameter_type(sexp: &Sexp) -> Checked<CType> {
    match c_type(sexp)? {
        CType::Void => {
            let error = Diagnostic::error(sexp.span, "only a result can be `void`");
            refuse(error.with_hint("a function without parameters has []"))
        }
        other => Ok(other),
    }
}

fn c_type(sexp: &Sexp) -> Checked<CType> {
    if let Some((_, found)) = TYPES.iter().find(|(name, _)| sexp.is(name)) {
        return Ok(*found);
    }
    let unknown = |name: &Name| format!("unknown C type {}", quoted(name));
    let message = sexp.as_symbol().map_or("expected a C type".into(), unknown);
    let names = TYPES.map(|(name, _)| name).join(" ");
    let hint = format!("the types are {names}; a result may be (process type)");
    refuse(Diagnostic::error(sexp.span, message).with_hint(hint))
}

/// The M function, process or value that an `extern` defines.
pub fn caller(foreign: &Arc<Foreign>, is_process: bool) -> Expr {
    let span = foreign.span;
    let vars: Vec<_> = foreign.parameters.iter().map(|_| Var::fresh("")).collect();
    let argument = |(var, kind): (&Var, &CType)| native(Expr::Local(var.clone()), *kind, span);
    let arguments = vars.iter().zip(&foreign.parameters).map(argument).collect();
    let call = Expr::Foreign(foreign.clone(), arguments, span);
    lambda(vars, if is_process { Expr::Process(call.into()) } else { call })
}

/// The value in the form that C takes for this type.
fn native(value: Expr, kind: CType, span: Span) -> Expr {
    let coerce = |encoding, value: Expr| Expr::Coerce(encoding, value.into(), span);
    match kind {
        CType::Bool => coerce(Encoding::Boolean, value),
        CType::Text => coerce(Encoding::Text, value),
        CType::Ptr => value,
        CType::Void => Expr::Let(vec![(Var::fresh(""), value)], Expr::constant(Shape::ID).into()),
        CType::F32 | CType::F64 => {
            let var = Var::fresh("");
            let number = || Expr::Local(var.clone());
            let integer = coerce(Encoding::Integer, number());
            let real = Expr::branch(
                Expr::Primitive(Primitive::IsReal, vec![number()], span),
                number(),
                Expr::Primitive(Primitive::RealFromInteger, vec![integer], span),
            );
            Expr::Let(vec![(var, value)], real.into())
        }
        _ => coerce(Encoding::Integer, value),
    }
}
