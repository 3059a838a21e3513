//! What each primitive does.

use super::budget::Budget;
use super::code::Code;
use super::equal::equal;
use super::fault::Fault;
use super::integer;
use super::show::{show, show_real};
use super::value::Value;
use super::world::World;
use crate::core::{Effect, Primitive};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

/// The memory that one more text in a list takes, beside its characters.
const LISTED_TEXT: usize = 128;

pub struct Context<'a> {
    pub code: &'a Code,
    pub budget: &'a mut Budget,
    pub world: Option<&'a mut World>,
}

impl Context<'_> {
    pub fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Result<Value, Fault> {
        use Primitive::*;
        let integers = self.code.integers;
        let text = |index: usize| operands[index].as_text();
        let real = |index: usize| operands[index].as_real();
        Ok(match primitive {
            Add | Sub | Mul | Div | Mod | Quot | Rem | Pow | BitAnd | BitOr | BitXor
            | ShiftLeft | ShiftRight | Eq | Ne | Lt | Le | Gt | Ge => {
                integer::arithmetic(primitive, &operands[0], &operands[1], integers, self.budget)?
            }

            IsInteger => Value::boolean(matches!(operands[0], Value::Integer(_) | Value::Big(_))),
            IsText => Value::boolean(matches!(operands[0], Value::Text(..))),
            IsReal => Value::boolean(matches!(operands[0], Value::Real(_))),
            IsProcess => Value::boolean(self.code.is_process(&operands[0])),
            Arity => {
                let call =
                    if let Value::Partial(held) = &operands[0] { &held[..] } else { operands };
                let function = call[0].function().map(|id| self.code.function(id));
                let given = call.len() as i64 - 1;
                Value::Integer(function.map_or(0, |it| i64::from(it.parameters) - given))
            }
            Identical => {
                Value::boolean(matches!(operands, [Value::Integer(a), Value::Integer(b)] if a == b))
            }
            Show => Value::text(show(self.code, &operands[0], self.budget)?),
            Equal => Value::boolean(equal(self.code, &operands[0], &operands[1], self.budget)?),
            Error => return Err(Fault::error(text(0))),

            TextIsEmpty => Value::boolean(text(0).is_empty()),
            TextFirst => Value::Integer(text(0).chars().next().map_or(0, u32::from).into()),
            TextRest => operands[0].split_text().map_or_else(|| Value::text(""), |(_, rest)| rest),
            TextLength => integer::checked(self.read(text(0))?.chars().count(), integers)?,
            TextFromList => self.text_from_list(&operands[0])?,
            TextConcat => self.concat(operands[0].items().map(Value::as_text).collect())?,
            TextAppend => self.concat(vec![text(0), text(1)])?,
            TextSplit => self.split(text(0), text(1))?,
            TextContains => Value::boolean(self.read(text(0))?.contains(self.read(text(1))?)),
            TextCompare => {
                self.budget.charge(text(0).len().min(text(1).len()) as u64 / 16)?;
                Value::Integer(text(0).cmp(text(1)) as i64)
            }
            ParseInteger => self.parse_integer(text(0))?,

            RealAdd => Value::Real(real(0) + real(1)),
            RealSub => Value::Real(real(0) - real(1)),
            RealMul => Value::Real(real(0) * real(1)),
            RealDiv => Value::Real(real(0) / real(1)),
            RealPow => Value::Real(real(0).powf(real(1))),
            RealNeg => Value::Real(-real(0)),
            RealSqrt => Value::Real(real(0).sqrt()),
            RealEq => Value::boolean(real(0) == real(1)),
            RealLt => Value::boolean(real(0) < real(1)),
            RealLe => Value::boolean(real(0) <= real(1)),
            RealFromInteger => Value::Real(match &operands[0] {
                Value::Integer(small) => *small as f64,
                big => {
                    self.budget.charge(big.as_integer().bits() / 64)?;
                    big.as_integer().to_f64().unwrap_or(f64::NAN)
                }
            }),
            RealFloor => match BigInt::from_f64(real(0).floor()) {
                Some(floor) => integer::checked(floor, integers)?,
                None => return Err(Fault::error("not a finite number")),
            },
            RealShow => Value::text(show_real(real(0))),
            ParseReal => parse_real(self.read(text(0))?).map_or(Value::FALSE, Value::Real),

            CellNew => Value::cell(operands[0].clone()),
            CellGet => operands[0].as_cell().borrow().clone(),
            CellSet | CellSetReal => {
                operands[0].as_cell().replace(operands[1].clone()).release();
                Value::UNIT
            }

            Print | PrintText | PrintInteger | PrintNewline | PrintErrorLine | ReadLine
            | ReadText | Exit | Arguments | ReadFile | WriteFile | ListDir | Clock => {
                match &mut self.world {
                    Some(world) => world.perform(primitive, operands, self.code, self.budget)?,
                    None if primitive.effect() == Effect::Console => {
                        return Err(Fault::error("a macro cannot do input or output"));
                    }
                    None => return Err(Fault::error("a macro cannot use the operating system")),
                }
            }
        })
    }

    /// Pays for one pass over a text.
    fn read<'t>(&mut self, text: &'t str) -> Result<&'t str, Fault> {
        self.budget.charge(text.len() as u64 / 2).map(|()| text)
    }

    fn text_from_list(&mut self, list: &Value) -> Result<Value, Fault> {
        let mut text = String::new();
        for item in list.items() {
            self.budget.charge(2)?;
            let code = if let Value::Integer(code) = item { code.to_u32() } else { None };
            let character = code.and_then(char::from_u32);
            text.push(character.ok_or_else(|| Fault::error("not a code point"))?);
        }
        Ok(Value::text(text))
    }

    fn concat(&mut self, texts: Vec<&str>) -> Result<Value, Fault> {
        self.budget.charge(4 * texts.len() as u64)?;
        self.budget.reserve(texts.iter().map(|text| text.len()).fold(0, usize::saturating_add))?;
        Ok(Value::text(texts.concat()))
    }

    fn split(&mut self, text: &str, separator: &str) -> Result<Value, Fault> {
        self.read(separator)?;
        let pieces = || text.split(separator).filter(|p| !(separator.is_empty() && p.is_empty()));
        let bytes = self.read(text)?.len() + pieces().count().saturating_mul(LISTED_TEXT);
        self.budget.reserve(bytes)?;
        Ok(Value::list(pieces().map(Value::text).collect::<Vec<_>>()))
    }

    fn parse_integer(&mut self, text: &str) -> Result<Value, Fault> {
        if !is_digits(unsigned(self.read(text)?)) {
            return Ok(Value::FALSE);
        }
        let bits = 4 * text.len() as u64;
        integer::pay_for_product(bits, bits, self.budget)?;
        text.parse::<BigInt>().map_or(Ok(Value::FALSE), |n| integer::checked(n, self.code.integers))
    }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn parse_real(text: &str) -> Option<f64> {
    let (mantissa, exponent) =
        unsigned(text).split_once(['e', 'E']).unwrap_or((unsigned(text), "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    [whole, fraction, unsigned(exponent)].into_iter().all(is_digits).then(|| text.parse().ok())?
}
