//! Makes any text safe inside a C string or comment.

use std::fmt::Write;

/// About how wide one piece of a long string literal is.
const PIECE: usize = 44;
const LONGEST_COMMENT: usize = 80;

/// Adjacent string literals that spell these bytes in ASCII. Each can stand on a line of its own.
pub fn pieces(bytes: &[u8]) -> Vec<String> {
    let mut pieces = Vec::new();
    let (mut start, mut width) = (0, 0);
    for (index, &byte) in bytes.iter().enumerate() {
        width += if (b' '..=b'~').contains(&byte) && !b"\"\\?".contains(&byte) { 1 } else { 4 };
        let is_pause = byte == b'\n' || byte == b' ' && width > PIECE - 12;
        if (is_pause || width >= PIECE) && index + 1 < bytes.len() {
            pieces.push(literal(&bytes[start..=index]));
            (start, width) = (index + 1, 0);
        }
    }
    pieces.push(literal(&bytes[start..]));
    pieces
}

/// Octal escapes have three digits, so that no digit after one joins it; `??` starts no trigraph.
pub fn literal(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for &byte in bytes {
        match byte {
            b'"' => text.push_str("\\\""),
            b'\\' => text.push_str("\\\\"),
            b'\n' => text.push_str("\\n"),
            b'\r' => text.push_str("\\r"),
            b'\t' => text.push_str("\\t"),
            b'?' if text.ends_with('?') => text.push_str("\\?"),
            b' '..=b'~' => text.push(byte.into()),
            _ => write!(text, "\\{byte:03o}").expect("a string takes any text"),
        }
    }
    text + "\""
}

/// A comment of one line, cut short if it must be.
pub fn comment(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        if safe.len() > LONGEST_COMMENT {
            safe.push_str("...");
            break;
        }
        let last = safe.chars().next_back();
        if matches!((last, character), (Some('*'), '/') | (Some('/'), '*') | (Some('?'), '?')) {
            safe.push('\\');
        }
        if character == ' ' || character.is_ascii_graphic() || character.is_alphanumeric() {
            safe.push(character);
        } else {
            safe.extend(character.escape_unicode());
        }
    }
    format!("/* {safe} */\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_literal_has_no_trigraph_and_no_open_escape() {
        assert_eq!(literal("??/ \"\\\u{0}1é".as_bytes()), r#""?\?/ \"\\\0001\303\251""#);
        assert_eq!(literal(b"???="), r#""?\?\?=""#);
    }

    #[test]
    fn a_comment_neither_ends_early_nor_opens_another() {
        assert_eq!(
            comment("*/* ??/\n\u{202e}"),
            r"/* *\/\* ?\?/\u{a}\u{202e} */".to_owned() + "\n"
        );
    }
}
