//! The forms of number.

use crate::vitamin::syntax::Literal;
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

/// The number at the start of `text`, and its length. An error is a message.
pub fn scan(text: &str) -> Option<(Result<Literal, String>, usize)> {
    let mut scanner = Scanner { text, at: 0 };
    let negative = scanner.eat(&["-"]);
    let magnitude = scanner.magnitude()?;
    let imaginary = scanner.eat(&["i"]);
    let literal = magnitude.and_then(|magnitude| {
        let real = match magnitude {
            Magnitude::Whole(whole) if !imaginary => {
                return Ok(Literal::Integer(if negative { -whole } else { whole }));
            }
            Magnitude::Whole(whole) => whole.to_f64().unwrap_or(f64::INFINITY),
            Magnitude::Real(real) => real,
        };
        if !real.is_finite() {
            return Err("this number is too large for a Real".into());
        }
        let real = if negative { -real } else { real };
        Ok(if imaginary { Literal::Complex(0.0, real) } else { Literal::Real(real) })
    });
    Some((literal, scanner.at))
}

enum Magnitude {
    Whole(BigInt),
    Real(f64),
}

#[derive(Clone, Copy)]
struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl Scanner<'_> {
    fn magnitude(&mut self) -> Option<Result<Magnitude, String>> {
        for (prefixes, base) in [(["0x", "0X"], 16), (["0o", "0O"], 8), (["0b", "0B"], 2)] {
            if let Some(digits) = self.digits_after(&prefixes, base) {
                let real = if base == 16 { self.hexadecimal_real(&digits) } else { None };
                return Some(Ok(real.map_or_else(|| whole(&digits, base), Magnitude::Real)));
            }
        }
        let digits = self.digits_after(&[""], 10)?;
        if let Some(in_base) = self.digits_after(&["#"], 36) {
            return Some(based(&digits, &in_base));
        }
        let fraction = self.digits_after(&["."], 10);
        let exponent = self.exponent(&["e", "E"]);
        if fraction.is_none() && exponent.is_none() {
            return Some(Ok(whole(&digits, 10)));
        }
        let text = format!("{digits}.{}0e{}", fraction.unwrap_or_default(), exponent.unwrap_or(0));
        Some(Ok(Magnitude::Real(text.parse().ok()?)))
    }

    /// The rest of `0xC.3p0`. Without the exponent, the dot is an operator.
    fn hexadecimal_real(&mut self, digits: &str) -> Option<f64> {
        let mut ahead = *self;
        let fraction = ahead.digits_after(&["."], 16).unwrap_or_default();
        let exponent = ahead.exponent(&["p", "P"])?;
        *self = ahead;
        let mantissa = BigInt::parse_bytes(format!("{digits}{fraction}").as_bytes(), 16)?;
        Some(scaled(mantissa, exponent - 4 * fraction.len() as i64))
    }

    fn exponent(&mut self, letters: &[&str]) -> Option<i64> {
        let mut ahead = *self;
        ahead.eat(letters).then_some(())?;
        let negative = ahead.text[ahead.at..].starts_with('-');
        let digits = ahead.digits_after(&["+", "-", ""], 10)?;
        *self = ahead;
        let size = i64::from(digits.parse().unwrap_or(i32::MAX));
        Some(if negative { -size } else { size })
    }

    /// Takes a prefix and then digits, which it gives without separators; or takes nothing.
    fn digits_after(&mut self, prefixes: &[&str], base: u32) -> Option<String> {
        let mut ahead = *self;
        ahead.eat(prefixes).then_some(())?;
        let rest = &self.text[ahead.at..];
        rest.starts_with(|first: char| first.is_digit(base)).then_some(())?;
        let length = rest.find(|c: char| !c.is_digit(base) && c != '_').unwrap_or(rest.len());
        self.at = ahead.at + length;
        Some(rest[..length].replace('_', ""))
    }

    fn eat(&mut self, choices: &[&str]) -> bool {
        let found = choices.iter().find(|choice| self.text[self.at..].starts_with(**choice));
        self.at += found.map_or(0, |choice| choice.len());
        found.is_some()
    }
}

fn whole(digits: &str, base: u32) -> Magnitude {
    Magnitude::Whole(BigInt::parse_bytes(digits.as_bytes(), base).expect("digits of this base"))
}

fn based(base: &str, digits: &str) -> Result<Magnitude, String> {
    let base = base.parse().ok().filter(|base| (2..=36).contains(base));
    let base = base.ok_or("the base of a number must be from 2 to 36")?;
    match digits.chars().find(|digit| !digit.is_digit(base)) {
        Some(digit) => Err(format!("`{digit}` is not a digit in base {base}")),
        None => Ok(whole(digits, base)),
    }
}

/// `mantissa * 2^exponent`, rounded once: every such number has a finite decimal form.
fn scaled(mantissa: BigInt, exponent: i64) -> f64 {
    let size = mantissa.bits() as i64 + exponent;
    if mantissa.is_zero() || size < -1100 {
        return 0.0;
    }
    let decimal = match exponent {
        _ if size > 1100 => return f64::INFINITY,
        0.. => (mantissa << exponent).to_string(),
        _ => format!("{}e{exponent}", mantissa * BigInt::from(5).pow(-exponent as u32)),
    };
    decimal.parse().expect("a decimal number")
}
