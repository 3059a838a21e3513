//! Spells a source name with the characters of a C identifier.
//!
//! ```text
//! sum-list => sum_list     even? => is_even     list->text => list_to_text     <= => lt_eq
//! ```

use unicode_normalization::UnicodeNormalization;

#[derive(Debug, Default)]
pub struct Spelling {
    /// Words of ASCII letters and digits with one `_` between them; never empty.
    pub text: String,
    /// Whether other names that people are likely to use are spelt the same.
    pub is_lossy: bool,
}

pub fn spell(name: &str) -> Spelling {
    let mut spelling = Spelling::default();
    let mut rest = name;
    if let Some(stem) = name.strip_suffix('?').filter(|stem| !stem.is_empty()) {
        spelling.text.push_str("is_");
        rest = stem;
    }
    while let Some(first) = rest.chars().next() {
        if let Some(after) = rest.strip_prefix("->") {
            spelling.word("to");
            rest = after;
        } else {
            rest = &rest[first.len_utf8()..];
            spelling.character(first, rest.is_empty());
        }
    }
    if spelling.text.ends_with('_') {
        spelling.text.pop();
    }
    if spelling.text.is_empty() {
        spelling.text.push_str("unnamed");
    }
    spelling
}

impl Spelling {
    fn character(&mut self, character: char, is_last: bool) {
        let is_between_words = !is_last && !self.text.is_empty() && !self.text.ends_with('_');
        match character {
            _ if character.is_ascii_alphanumeric() => self.text.push(character),
            '-' | '_' | '.' | ' ' if is_between_words => self.text.push('_'),
            _ => match (punctuation(character), character.nfd().next()) {
                (Some(word), _) => self.word(word),
                (None, Some(base)) if base.is_ascii_alphabetic() => {
                    self.text.push(base);
                    self.is_lossy = true;
                }
                _ if character.is_ascii() => self.is_lossy = true,
                _ => self.word(&format!("u{:x}", character as u32)),
            },
        }
    }

    fn word(&mut self, word: &str) {
        if !self.text.is_empty() && !self.text.ends_with('_') {
            self.text.push('_');
        }
        self.text.push_str(word);
        self.text.push('_');
    }
}

fn punctuation(character: char) -> Option<&'static str> {
    Some(match character {
        '+' => "plus",
        '-' => "minus",
        '*' => "star",
        '/' => "slash",
        '<' => "lt",
        '>' => "gt",
        '=' => "eq",
        '!' => "bang",
        '?' => "query",
        '\'' => "prime",
        '&' => "and",
        '|' => "bar",
        '^' => "hat",
        '~' => "tilde",
        '@' => "at",
        '$' => "dollar",
        _ => return None,
    })
}

/// The words of a text, as far as they fit in `limit` characters.
pub fn slug(text: &str, limit: usize) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let joined = words.flat_map(|word| std::iter::once('_').chain(word.chars())).skip(1);
    cut(&joined.take(limit).collect::<String>(), limit).to_owned()
}

/// At most `limit` characters of a spelling, with no `_` at the end.
pub fn cut(text: &str, limit: usize) -> &str {
    text[..text.len().min(limit)].trim_end_matches('_')
}

/// Six hexadecimal digits that are the same on every machine and in every version: FNV-1a.
pub fn fingerprint(identity: &str) -> String {
    let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let hash = identity.bytes().fold(0x811c_9dc5, step);
    format!("{:06x}", (hash >> 24) ^ (hash & 0xff_ffff))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_spelt_as_words() {
        let cases = [
            ("sum-list", "sum_list", false),
            ("even?", "is_even", false),
            ("list->text", "list_to_text", false),
            ("<=", "lt_eq", false),
            ("-", "minus", false),
            ("?", "query", false),
            ("x'", "x_prime", false),
            ("a--b", "a_minus_b", false),
            ("λ", "u3bb", false),
            ("café", "cafe", true),
            ("_x", "x", true),
            ("a__b", "a_b", true),
            ("%", "unnamed", true),
        ];
        for (name, text, is_lossy) in cases {
            let spelling = spell(name);
            assert_eq!((spelling.text.as_str(), spelling.is_lossy), (text, is_lossy), "{name}");
        }
    }

    #[test]
    fn a_slug_keeps_the_first_words() {
        assert_eq!(slug("  Hello, world!\n", 20), "Hello_world");
        assert_eq!(slug("abc def", 4), "abc");
        assert_eq!(slug("*/", 20), "");
    }
}
