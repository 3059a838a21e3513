//! Bounds on steps and memory, and the poll for an interruption.
//!
//! A step is one instruction. A primitive whose work grows with its operands pays before it starts.

use super::fault::Fault;
use super::heap;
use std::sync::atomic::{AtomicBool, Ordering};

pub const MACRO_STEPS: u64 = 200_000_000;
pub const MACRO_BYTES: usize = 512 << 20;
/// How many steps may pass between two looks at the limits.
pub const SLICE: u64 = 1 << 14;

/// What one evaluation may still use. The default is a macro call's.
pub struct Budget {
    spent: u64,
    next_poll: u64,
    /// The most bytes that the heap and the stack may hold together.
    ceiling: usize,
    stack_bytes: usize,
    /// A program has no limit on steps, but stops when this is set.
    interruption: Option<&'static AtomicBool>,
}

impl Default for Budget {
    fn default() -> Budget {
        let ceiling = heap::bytes_in_use() + MACRO_BYTES;
        Budget { spent: 0, next_poll: SLICE, ceiling, stack_bytes: 0, interruption: None }
    }
}

impl Budget {
    pub(super) fn for_program(interruption: &'static AtomicBool) -> Budget {
        let ceiling = heap::bytes_available();
        Budget { ceiling, interruption: Some(interruption), ..Budget::default() }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    #[inline]
    pub fn charge(&mut self, steps: u64) -> Result<(), Fault> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent < self.next_poll { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Fault> {
        if self.interruption.is_none() && self.spent > MACRO_STEPS {
            return Err(Fault::Steps);
        }
        self.next_poll = self.spent.saturating_add(SLICE);
        self.check_interruption()?;
        self.check_room(0)
    }

    pub(super) fn check_interruption(&self) -> Result<(), Fault> {
        match self.interruption {
            Some(flag) if flag.swap(false, Ordering::Relaxed) => Err(Fault::Interrupted),
            _ => Ok(()),
        }
    }

    /// Pays for making and filling this many bytes.
    pub(super) fn reserve(&mut self, bytes: usize) -> Result<(), Fault> {
        self.check_room(bytes)?;
        self.charge(bytes as u64 / 8)
    }

    /// Fails unless this many more bytes would fit.
    pub(super) fn check_room(&self, bytes: usize) -> Result<(), Fault> {
        let total = heap::bytes_in_use().saturating_add(self.stack_bytes).saturating_add(bytes);
        if total <= self.ceiling { Ok(()) } else { Err(self.out_of_memory()) }
    }

    /// Notes the size of the machine's stack, and fails if it is what has filled the memory.
    pub(super) fn hold_stack(&mut self, bytes: usize) -> Result<(), Fault> {
        self.stack_bytes = bytes;
        match self.check_room(0) {
            Err(_) if bytes > heap::bytes_in_use() => Err(self.stack_overflow()),
            outcome => outcome,
        }
    }

    pub(super) fn out_of_memory(&self) -> Fault {
        self.exhausted("out of memory")
    }

    pub(super) fn stack_overflow(&self) -> Fault {
        self.exhausted("stack overflow")
    }

    fn exhausted(&self, what: &'static str) -> Fault {
        if self.interruption.is_some() { Fault::Exhausted(what) } else { Fault::Memory }
    }
}
