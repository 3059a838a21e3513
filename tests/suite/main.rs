//! Every integration test, in one binary because linking many is slow. A module is a topic.

mod boards;
mod build_systems;
mod c_interface;
mod command_line;
mod diagnostics;
mod diffable;
mod differential;
mod docs;
mod examples;
mod files;
mod format;
mod fuzz_m;
mod generated_c;
mod install;
mod limits;
mod lsp;
mod portability;
mod postfix;
mod programs;
mod repl;
mod runtime;
mod support;
mod vitamin;
