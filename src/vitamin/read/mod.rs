//! From the text of a file to its statements.

mod directives;
mod lexer;
mod mixfix;
mod numbers;
mod operators;
mod parser;
mod strings;

pub use lexer::lex;
pub use operators::Table;
pub use parser::{parse, spaced};
