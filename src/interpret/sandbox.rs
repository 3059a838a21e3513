//! Evaluation at compile time: no input, no output, no C, and always an end.

use super::budget::Budget;
use super::code::{Code, Op};
use super::fault::Fault;
pub use super::machine::Supplier;
use super::show::show_start;
use super::value::Value;
use super::{compile, machine};
use crate::core::{Definition, Encoding, Global};
use crate::options::Integers;
use std::cell::RefCell;
use std::rc::Rc;

/// The most characters of a value that a diagnostic quotes.
const QUOTED: usize = 60;

/// Keeps the globals that it has evaluated. Clones share them, so a supplier can use one.
#[derive(Clone)]
pub struct Sandbox(Rc<RefCell<Code>>);

impl Sandbox {
    pub fn new(integers: Integers) -> Sandbox {
        Sandbox(Rc::new(RefCell::new(Code::new(integers))))
    }

    pub fn global(
        &self,
        global: &Global,
        budget: &mut Budget,
        supplier: &mut Supplier,
    ) -> Result<Value, Fault> {
        let number = self.0.borrow_mut().number(global);
        let getter = self.0.borrow_mut().add(0, &[Op::Global(number), Op::Return]);
        self.apply(Value::Function(getter), Vec::new(), budget, supplier)
    }

    pub fn evaluate(
        &self,
        definition: Definition,
        budget: &mut Budget,
        supplier: &mut Supplier,
    ) -> Result<Value, Fault> {
        let body = compile::body(&mut self.0.borrow_mut(), definition);
        self.apply(Value::Function(body), Vec::new(), budget, supplier)
    }

    /// Applies a function to one or more arguments.
    pub fn apply(
        &self,
        function: Value,
        mut arguments: Vec<Value>,
        budget: &mut Budget,
        supplier: &mut Supplier,
    ) -> Result<Value, Fault> {
        arguments.insert(0, function);
        machine::run(&self.0, arguments, budget, None, supplier)
    }

    /// As `Expr::Coerce` does.
    pub fn coerce(
        &self,
        encoding: Encoding,
        value: Value,
        budget: &mut Budget,
        supplier: &mut Supplier,
    ) -> Result<Value, Fault> {
        budget.charge(1)?;
        if value.is_native(encoding) {
            return Ok(value);
        }
        let probe = Value::Function(self.0.borrow_mut().probe(encoding));
        let native = self.apply(probe, vec![value], budget, supplier)?;
        if native.is_native(encoding) {
            Ok(native)
        } else {
            Err(Fault::error(encoding.complaint()))
        }
    }

    /// The start of what `show` gives, for a diagnostic.
    pub fn describe(&self, value: &Value) -> String {
        match show_start(&self.0.borrow(), value, 4 * QUOTED, &mut Budget::default()) {
            Ok(text) => match text.char_indices().nth(QUOTED) {
                Some((end, _)) => format!("{}…", &text[..end]),
                None => text,
            },
            Err(_) => "a very large value".to_owned(),
        }
    }
}
