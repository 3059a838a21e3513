//! Operations whose operands are known.

use super::knowledge::Fact;
use super::rebuild::Rebuilder;
use crate::core::{Encoding, Primitive};
use crate::ir::*;
use crate::options::Integers;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use std::sync::Arc;

/// Wider operands are left to run time, so that the C stays short.
const WIDEST: u64 = 64;

impl Rebuilder<'_, '_> {
    /// Adds a binding that is no call, unless its value is known.
    pub fn operation(&mut self, rhs: Rhs, site: &Site) -> Option<Atom> {
        Some(match rhs {
            Rhs::List(items, copied) if items.is_empty() => {
                self.progress = true;
                copied
            }
            Rhs::Global(id) if self.is_plain_global(id) => {
                return self.inline(id, &[], true, Destination::Next);
            }
            Rhs::Global(id) => self.global(id, site),
            Rhs::Construct { tag, fields, .. } => self.build(tag, fields),
            Rhs::Integer(value) => self.integer(value, site),
            Rhs::Text(text) => self.text(text),
            Rhs::Coerce(encoding, value) => self.coerce(encoding, value, site),
            Rhs::Primitive { primitive, operands, .. } => self.primitive(primitive, operands, site),
            rhs => self.emit(rhs, site.clone()),
        })
    }

    pub fn build(&mut self, tag: Tag, fields: Vec<Atom>) -> Atom {
        let fact = Fact::Cell(tag, fields.as_slice().into());
        let cell = self.construct(tag, fields);
        self.note(cell, fact)
    }

    fn global(&mut self, id: FunctionId, site: &Site) -> Atom {
        if let Some(&(_, value)) = self.globals.iter().find(|&&(it, _)| it == id) {
            return self.known.resolve(value);
        }
        let value = self.emit(Rhs::Global(id), site.clone());
        self.globals.push((id, value));
        value
    }

    fn note(&mut self, atom: Atom, fact: Fact) -> Atom {
        if let Atom::Var(var) = atom {
            self.known.learn(var, fact);
        }
        atom
    }

    fn integer(&mut self, value: BigInt, site: &Site) -> Atom {
        value.to_i64().and_then(Atom::integer).unwrap_or_else(|| {
            let literal = self.emit(Rhs::Integer(value.clone()), site.clone());
            self.note(literal, Fact::Integer(value.into()))
        })
    }

    fn text(&mut self, text: Arc<str>) -> Atom {
        let literal = self.emit(Rhs::Text(text.clone()), Site::default());
        self.note(literal, Fact::Text(text))
    }

    /// M has no character literal but `(car "a")`, so that must cost nothing.
    fn on_text(&mut self, primitive: Primitive, operand: Atom, site: &Site) -> Option<Atom> {
        if primitive == Primitive::TextFromList && self.known.tag(operand) == Some(Tag::Cons) {
            let [Atom::Int(code), Atom::Immediate(Tag::Nil)] = self.known.fields(operand)[..]
            else {
                return None;
            };
            return Some(self.text(char::from_u32(code.try_into().ok()?)?.to_string().into()));
        }
        let text = self.known.text(operand)?;
        Some(match primitive {
            Primitive::IsText => Atom::boolean(true),
            Primitive::TextIsEmpty => Atom::boolean(text.is_empty()),
            Primitive::TextFirst => self.integer(u32::from(text.chars().next()?).into(), site),
            Primitive::TextLength => self.integer(text.chars().count().into(), site),
            _ => return None,
        })
    }

    fn coerce(&mut self, encoding: Encoding, value: Atom, site: &Site) -> Atom {
        let is_native = match self.known.tag(value) {
            Some(tag) => tag.is_native_to(encoding),
            None => encoding == Encoding::Integer && self.known.integer(value).is_some(),
        };
        match *self.known.of(value) {
            _ if is_native => value,
            Fact::Coerced(earlier, result) if earlier == encoding => self.known.resolve(result),
            Fact::Text(_) if encoding == Encoding::Text => value,
            Fact::Cell(..) | Fact::Text(_) => self.emit(Rhs::Coerce(encoding, value), site.clone()),
            _ => {
                let result = self.emit(Rhs::Coerce(encoding, value), site.clone());
                self.note(value, Fact::Coerced(encoding, result));
                self.note(result, Fact::Coerced(encoding, result))
            }
        }
    }

    fn primitive(&mut self, primitive: Primitive, operands: Vec<Atom>, site: &Site) -> Atom {
        if let [operand] = operands[..]
            && let Some(result) = self.on_text(primitive, operand, site)
        {
            self.progress = true;
            return result;
        }
        if let [a, b] = operands[..] {
            if let Some(result) = self.arithmetic(primitive, a, b, site) {
                self.progress = true;
                return result;
            }
            if let (Primitive::Eq | Primitive::Identical, Atom::Var(var), constant @ Atom::Int(_))
            | (Primitive::Eq, constant @ Atom::Int(_), Atom::Var(var)) = (primitive, a, b)
            {
                if matches!(self.known.of(Atom::Var(var)), Fact::Unlike(it) if *it == constant) {
                    return Atom::boolean(false);
                }
                let test = Rhs::primitive(Primitive::Identical, vec![Atom::Var(var), constant]);
                let test = self.emit(test, site.clone());
                return self.note(test, Fact::Tests(var, constant));
            }
        }
        self.emit(Rhs::primitive(primitive, operands), site.clone())
    }

    /// A result that is too wide for the target's small integers fails as the literal that it becomes.
    fn arithmetic(&mut self, primitive: Primitive, a: Atom, b: Atom, site: &Site) -> Option<Atom> {
        let is_small = self.world.options.integers == Integers::Small;
        let operand = |atom: Atom| {
            let is_safe =
                |value: &BigInt| value.bits() <= WIDEST && !(is_small && atom.var().is_some());
            self.known.integer(atom).filter(is_safe)
        };
        let (a, b) = (operand(a)?, operand(b)?);
        let count = b.to_u32().filter(|&count| u64::from(count) <= WIDEST);
        let divisor = Some(&b).filter(|b| !b.is_zero());
        let value = match primitive {
            Primitive::Add => a + b,
            Primitive::Sub => a - b,
            Primitive::Mul => a * b,
            Primitive::Div => a.div_floor(divisor?),
            Primitive::Mod => a.mod_floor(divisor?),
            Primitive::Quot => a / divisor?,
            Primitive::Rem => a % divisor?,
            Primitive::Pow => Some(a.pow(count?)).filter(|it| it.bits() <= 2 * WIDEST)?,
            Primitive::BitAnd => a & b,
            Primitive::BitOr => a | b,
            Primitive::BitXor => a ^ b,
            Primitive::ShiftLeft => a << count?,
            Primitive::ShiftRight => a >> count?,
            Primitive::Eq | Primitive::Identical => return Some(Atom::boolean(a == b)),
            Primitive::Ne => return Some(Atom::boolean(a != b)),
            Primitive::Lt => return Some(Atom::boolean(a < b)),
            Primitive::Le => return Some(Atom::boolean(a <= b)),
            Primitive::Gt => return Some(Atom::boolean(a > b)),
            Primitive::Ge => return Some(Atom::boolean(a >= b)),
            _ => return None,
        };
        Some(self.integer(value, site))
    }
}
