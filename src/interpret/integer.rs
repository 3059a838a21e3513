//! Integer arithmetic: in a machine word where that is enough, and else paid for in advance.

use super::budget::Budget;
use super::fault::Fault;
use super::value::Value;
use crate::core::Primitive;
use crate::options::Integers;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

pub const OVERFLOW: &str = "integer overflow";

const SMALL: std::ops::RangeInclusive<i64> = (isize::MIN >> 1) as i64..=(isize::MAX >> 1) as i64;

pub fn fits(value: &Value, integers: Integers) -> bool {
    integers == Integers::Big || matches!(value, Value::Integer(small) if SMALL.contains(small))
}

/// The value of a result, if it is in range.
pub fn checked(result: impl Into<BigInt>, integers: Integers) -> Result<Value, Fault> {
    let value = Value::integer(result.into());
    if fits(&value, integers) { Ok(value) } else { Err(Fault::error(OVERFLOW)) }
}

/// The result of a primitive on two integers, unless it takes `arithmetic` or is no such primitive.
#[inline(always)]
pub fn quick(primitive: Primitive, a: i64, b: i64, integers: Integers) -> Option<Value> {
    let result = match primitive {
        Primitive::Add => a.checked_add(b)?,
        Primitive::Sub => a.checked_sub(b)?,
        Primitive::Mul => a.checked_mul(b)?,
        Primitive::Div if b > 0 => a.div_euclid(b),
        Primitive::Mod if b > 0 => a.rem_euclid(b),
        Primitive::Quot => a.checked_div(b)?,
        Primitive::Rem => a.checked_rem(b)?,
        Primitive::BitAnd => a & b,
        Primitive::BitOr => a | b,
        Primitive::BitXor => a ^ b,
        Primitive::ShiftLeft if (0..63).contains(&b) => a.checked_mul(1 << b)?,
        Primitive::ShiftRight if b >= 0 => a >> b.min(63),
        Primitive::Eq | Primitive::Identical => return Some(Value::boolean(a == b)),
        Primitive::Ne => return Some(Value::boolean(a != b)),
        Primitive::Lt => return Some(Value::boolean(a < b)),
        Primitive::Le => return Some(Value::boolean(a <= b)),
        Primitive::Gt => return Some(Value::boolean(a > b)),
        Primitive::Ge => return Some(Value::boolean(a >= b)),
        _ => return None,
    };
    if integers == Integers::Big || SMALL.contains(&result) {
        Some(Value::Integer(result))
    } else {
        None
    }
}

pub fn arithmetic(
    primitive: Primitive,
    left: &Value,
    right: &Value,
    integers: Integers,
    budget: &mut Budget,
) -> Result<Value, Fault> {
    use Primitive::*;
    let (a, b) = (&*left.as_integer(), &*right.as_integer());
    budget.charge(16 + words(a.bits()) + words(b.bits()))?;
    match primitive {
        Div | Mod | Quot | Rem if b.is_zero() => return Err(Fault::error("division by zero")),
        Div | Mod | Quot | Rem => {
            pay_for_product(a.bits().saturating_sub(b.bits()), b.bits(), budget)?
        }
        Mul => pay_for_product(a.bits(), b.bits(), budget)?,
        Pow if b.is_negative() => return Err(Fault::error("negative exponent")),
        ShiftLeft | ShiftRight if b.is_negative() => return Err(Fault::error("negative shift")),
        _ => {}
    }
    let result = match primitive {
        Add => a + b,
        Sub => a - b,
        Mul => a * b,
        Div => a.div_floor(b),
        Mod => a.mod_floor(b),
        Quot => a / b,
        Rem => a % b,
        Pow => power(a, b, integers, budget)?,
        BitAnd => a & b,
        BitOr => a | b,
        BitXor => a ^ b,
        ShiftLeft if a.is_zero() => BigInt::ZERO,
        ShiftLeft => {
            let distance = b.to_u64().unwrap_or(u64::MAX);
            make_room(a.bits().saturating_add(distance), integers, budget)?;
            a << distance
        }
        ShiftRight => a >> b.to_u64().unwrap_or(u64::MAX).min(a.bits()),
        Eq => return Ok(Value::boolean(a == b)),
        Ne => return Ok(Value::boolean(a != b)),
        Lt => return Ok(Value::boolean(a < b)),
        Le => return Ok(Value::boolean(a <= b)),
        Gt => return Ok(Value::boolean(a > b)),
        Ge => return Ok(Value::boolean(a >= b)),
        _ => unreachable!("{primitive:?} is not arithmetic"),
    };
    checked(result, integers)
}

fn power(a: &BigInt, n: &BigInt, integers: Integers, budget: &mut Budget) -> Result<BigInt, Fault> {
    if a.bits() <= 1 && !n.is_zero() {
        return Ok(if n.is_even() { a.abs() } else { a.clone() });
    }
    let exponent = n.to_u64().unwrap_or(u64::MAX);
    make_room(a.bits().saturating_sub(1).saturating_mul(exponent), integers, budget)?;
    let half = a.bits().saturating_mul(exponent) / 2;
    pay_for_product(half, half, budget)?;
    Ok(Pow::pow(a, exponent))
}

/// Fails before a result of at least this many bits is computed, if it could not be kept.
fn make_room(bits: u64, integers: Integers, budget: &mut Budget) -> Result<(), Fault> {
    if integers == Integers::Small && bits > u64::from(isize::BITS) {
        return Err(Fault::error(OVERFLOW));
    }
    budget.reserve(usize::try_from(bits / 8).unwrap_or(usize::MAX))
}

fn words(bits: u64) -> u64 {
    bits / 64 + 1
}

/// Also the price of converting to or from decimal. Long multiplication is the worst case.
pub fn pay_for_product(a_bits: u64, b_bits: u64, budget: &mut Budget) -> Result<(), Fault> {
    let (a, b) = (words(a_bits), words(b_bits));
    // The algorithms need scratch space of a few times the result.
    budget.check_room(usize::try_from((a + b).saturating_mul(32)).unwrap_or(usize::MAX))?;
    budget.charge(a.saturating_mul(b) / 4)
}
