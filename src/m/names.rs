//! What a name that is not local means.

use super::Library;
use super::form::{Form, Tier};
use super::unit::UnitId;
use crate::core::{Encoding, Name, Primitive, Space};
use crate::source::{Language, Span};
use num_bigint::{BigInt, Sign};

const ENCODINGS: [Encoding; 6] = [
    Encoding::Integer,
    Encoding::Text,
    Encoding::Boolean,
    Encoding::List,
    Encoding::Either,
    Encoding::Pair,
];

pub enum Meaning {
    Defined(UnitId),
    Form(Form),
    /// `%add`
    Primitive(Primitive),
    /// `%as-integer`
    Coercion(Encoding),
    Numeral(BigInt),
    Undefined,
}

impl Library {
    pub(super) fn defined(&self, space: Space, name: &str) -> Option<UnitId> {
        self.names.get(&space)?.get(name).copied()
    }

    pub(super) fn dialect(&self, span: Span) -> Language {
        self.sources.file(span.file).language
    }

    pub(super) fn meaning(&self, space: Space, name: &str, span: Span) -> Meaning {
        let own = || self.defined(space, name).map(Meaning::Defined);
        let provided = || match name.strip_prefix("std.") {
            Some(name) => self.standard(name, space != Space::M),
            None => self.unqualified(space, name, span),
        };
        let number = || numeral(name).map(Meaning::Numeral);
        own().or_else(provided).or_else(number).unwrap_or(Meaning::Undefined)
    }

    fn unqualified(&self, space: Space, name: &str, span: Span) -> Option<Meaning> {
        let is_bundled = space != Space::M;
        self.standard(name, is_bundled).filter(|meaning| match meaning {
            Meaning::Form(Form::Ap) => self.dialect(span) != Language::MPaper,
            Meaning::Form(form) if form.tier() == Tier::Language => true,
            _ => is_bundled || self.has_prelude,
        })
    }

    /// What `std.name` means. The names that start with `%` are for bundled code alone.
    pub(super) fn standard(&self, name: &str, is_bundled: bool) -> Option<Meaning> {
        let private = name.strip_prefix('%');
        if private.is_some() && !is_bundled {
            return None;
        }
        let coercion = || {
            let wanted = private?.strip_prefix("as-")?;
            ENCODINGS.into_iter().find(|encoding| encoding.name() == wanted)
        };
        (self.defined(Space::Prelude, name).map(Meaning::Defined))
            .or_else(|| Form::named(name).map(Meaning::Form))
            .or_else(|| Primitive::named(private?).map(Meaning::Primitive))
            .or_else(|| coercion().map(Meaning::Coercion))
    }

    /// Whether this is a `std.` name, which nothing may rebind.
    pub(super) fn is_reserved(&self, name: &str) -> bool {
        name.strip_prefix("std.").is_some_and(|name| self.standard(name, false).is_some())
    }

    /// The forms and the prelude's public names, sorted.
    pub fn standard_names(&self) -> Vec<Name> {
        let forms = Form::all().map(|form| Name::from(form.name()));
        let defined = self.names[&Space::Prelude].keys().cloned();
        let mut names: Vec<_> =
            forms.chain(defined).filter(|name| !name.starts_with('%')).collect();
        names.sort();
        names
    }
}

/// `12`, `-3`, `0xFF`, `0b101`
pub fn numeral(name: &str) -> Option<BigInt> {
    let (sign, rest) = name.strip_prefix('-').map_or((Sign::Plus, name), |it| (Sign::Minus, it));
    let (radix, digits) = match rest.get(..2) {
        Some("0x" | "0X") => (16, &rest[2..]),
        Some("0b" | "0B") => (2, &rest[2..]),
        _ => (10, rest),
    };
    let value = |c: char| c.to_digit(radix).map(|digit| digit as u8);
    let digits: Vec<u8> = digits.chars().map(value).collect::<Option<_>>()?;
    (!digits.is_empty()).then(|| from_digits(sign, &digits, radix))
}

/// Halving keeps a huge numeral from taking quadratic time.
fn from_digits(sign: Sign, digits: &[u8], radix: u32) -> BigInt {
    if digits.len() <= 4096 || radix.is_power_of_two() {
        return BigInt::from_radix_be(sign, digits, radix).expect("the digits are checked");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let scale = BigInt::from(radix).pow(low.len() as u32);
    from_digits(sign, high, radix) * scale + from_digits(sign, low, radix)
}
