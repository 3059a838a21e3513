//! Signatures of the C functions that a program calls and provides.

use super::{Definition, Name};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum CType {
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    Int,
    Size,
    Bool,
    Text,
    /// An integer. Under `--ints small`, an address too wide for one is an opaque value that can
    /// only be passed back; so an argument of this type is not coerced, and C checks it.
    Ptr,
    F32,
    F64,
    /// As a result only; the value is `Shape::ID`.
    Void,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Foreign {
    /// The name that the `extern` defines, which no other has.
    pub name: Name,
    pub c_name: Name,
    pub parameters: Vec<CType>,
    pub result: CType,
    /// The header that declares it; without one, m2c does.
    pub header: Option<Name>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Export {
    pub c_name: Name,
    pub parameters: Vec<CType>,
    pub result: CType,
    /// A lambda of exactly these parameters (with none, a bare expression) that applies the
    /// exported definition, runs it if it is a process, and coerces the result. Never `curried`.
    pub adapter: Definition,
}
