//! Running programs, with their input and output.

use super::budget::Budget;
use super::code::{Code, State};
use super::fault::Fault;
use super::value::Value;
use super::world::World;
use super::{compile, heap, machine};
use crate::core::{Definition, Expr, Global, Primitive, Program};
use crate::options::Options;
use crate::source::SourceMap;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

const RUN_TIME_ERROR: u8 = 70;

static INTERRUPTION: AtomicBool = AtomicBool::new(false);

/// Runs a whole program, and gives its exit status.
pub fn eval(program: Program, sources: &SourceMap, options: &Options, words: Vec<String>) -> u8 {
    let mut session = Session::new(options, words);
    let status = session.run(program).map_or_else(|fault| session.report(&fault, sources), |()| 0);
    session.end();
    status
}

/// Runs programs one after another, which share the values of their globals.
pub struct Session {
    code: RefCell<Code>,
    definitions: BTreeMap<Global, Definition>,
    world: World,
    options: Options,
}

impl Session {
    pub fn new(options: &Options, arguments: Vec<String>) -> Session {
        let code = RefCell::new(Code::new(options.integers));
        let (definitions, world) = (BTreeMap::new(), World::new(arguments));
        Session { code, definitions, world, options: options.clone() }
    }

    /// Makes the running program stop with `Fault::Interrupted`. Safe in a signal handler.
    pub fn set_interrupted(is_interrupted: bool) {
        INTERRUPTION.store(is_interrupted, Ordering::Relaxed);
    }

    pub fn run(&mut self, program: Program) -> Result<(), Fault> {
        let Program { definitions, statements, .. } = program;
        self.definitions.extend(definitions);
        let mut budget = Budget::for_program(&INTERRUPTION);
        let mut supplier = |global: &Global| self.definitions.get(global).cloned();
        let outcome = statements.into_iter().try_for_each(|statement| {
            let call = vec![Value::Function(compile::body(self.code.get_mut(), statement))];
            let world = Some(&mut self.world);
            machine::run(&self.code, call, &mut budget, world, &mut supplier).map(drop)
        });
        match (outcome, self.world.flush()) {
            (Ok(()) | Err(Fault::Exit(_)), Err(fault)) => Err(fault),
            (outcome, _) => outcome,
        }
    }

    /// Makes the next program define its globals afresh, except the cells that it has too.
    pub fn forget_values(&mut self, next: &Program) {
        let is_cell = |it: &Definition| matches!(it.body, Expr::Primitive(Primitive::CellNew, ..));
        for (global, state) in &mut self.code.get_mut().globals {
            let holds_cell = matches!(state, State::Known(Value::Cell(_)));
            if !(holds_cell && next.definitions.get(global).is_none_or(is_cell)) {
                *state = State::Unknown;
            }
        }
    }

    /// A line of the input that programs read too.
    pub fn read_line(&mut self) -> Result<Option<String>, Fault> {
        self.world.read_line(&mut Budget::for_program(&INTERRUPTION))
    }

    pub fn print(&mut self, text: &str) -> Result<(), Fault> {
        self.world.write(text).and_then(|()| self.world.flush())
    }

    /// Ends a line that a program left open.
    pub fn fresh_line(&mut self) -> Result<(), Fault> {
        if self.world.line_open { self.print("\n") } else { Ok(()) }
    }

    /// Prints the error that a fault is, if it is one, and gives the exit status that it asks for.
    pub fn report(&self, fault: &Fault, sources: &SourceMap) -> u8 {
        let message = match fault {
            Fault::Exit(status) => return *status,
            Fault::ClosedPipe => return 0,
            _ if self.options.debug => fault.located(sources),
            _ => fault.to_string(),
        };
        tell(&format!("error: {message}"));
        RUN_TIME_ERROR
    }

    /// Releases the globals, and then tells `--stats` what is left.
    pub fn end(self) {
        if self.options.stats {
            drop(self.code);
            tell(&heap::statistics());
        }
    }
}

/// A failure to write here has nowhere to be told.
fn tell(line: &str) {
    let _ = std::io::stderr().write_all(format!("{line}\n").as_bytes());
}
