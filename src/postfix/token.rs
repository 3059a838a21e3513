//! Splits a source into tokens.

use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Language, SourceFile, SourceMap, Span};
use num_bigint::BigInt;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(BigInt),
    Name(Name),
    Semicolon,
    Open,
    Close,
    Dot,
    Lambda,
    Assign,
    If,
    Then,
    Else,
    EndIf,
    /// Characters that have been reported already.
    Unreadable,
    End,
}

/// The tokens that must be set off from names.
pub const WORDS: [(&str, Token); 5] = [
    (":=", Token::Assign),
    ("->", Token::Then),
    ("?", Token::If),
    ("!", Token::Else),
    (":", Token::EndIf),
];

/// The last token is `End`, just after the one before it.
pub fn tokens(file: &SourceFile, id: FileId, errors: &mut Vec<Diagnostic>) -> Vec<(Token, Span)> {
    let text = &*file.text;
    let mut tokens: Vec<(Token, Span)> = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let is_comment = rest.starts_with("//") || (start == 0 && rest.starts_with("#!"));
        let length = match first {
            _ if is_comment => rest.find('\n').unwrap_or(rest.len()),
            _ if ends_word(first) => first.len_utf8(),
            _ => word_length(rest),
        };
        let span = Span::new(id, start, start + length);
        if let Some(error) = unreadable(file, span, is_comment) {
            errors.push(error);
            tokens.extend((!is_comment).then_some((Token::Unreadable, span)));
        } else if !is_comment && !is_space(first) {
            tokens.push((punctuation(first).unwrap_or_else(|| word(&rest[..length])), span));
        }
        start += length;
    }
    let end = tokens.last().map_or(0, |(_, span)| span.end as usize);
    tokens.push((Token::End, Span::new(id, end, end)));
    tokens
}

/// Whether a prompt should ask for another line.
pub fn is_incomplete(text: &str) -> bool {
    let mut sources = SourceMap::default();
    let id = sources.add(SourceFile::from_text("", Language::Postfix, text));
    let tokens = tokens(sources.file(id), id, &mut Vec::new());
    matches!(&tokens[..], [.., (last, _), _] if *last != Token::Semicolon)
}

fn punctuation(character: char) -> Option<Token> {
    Some(match character {
        ';' => Token::Semicolon,
        '(' => Token::Open,
        ')' => Token::Close,
        '.' => Token::Dot,
        'λ' | '\\' => Token::Lambda,
        _ => return None,
    })
}

/// Zero-width spaces come with pasted text, and byte-order marks with joined files.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

fn ends_word(character: char) -> bool {
    is_space(character) || punctuation(character).is_some()
}

fn word_length(text: &str) -> usize {
    let ends =
        |&(at, character): &(usize, char)| ends_word(character) || text[at..].starts_with("//");
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

fn word(text: &str) -> Token {
    let digits = text.strip_prefix('-').unwrap_or(text);
    if digits.bytes().all(|byte| byte.is_ascii_digit())
        && let Ok(number) = text.parse()
    {
        return Token::Number(number);
    }
    match WORDS.iter().find(|(word, _)| *word == text) {
        Some((_, token)) => token.clone(),
        None if text.is_ascii() => Token::Name(text.into()),
        None => Token::Name(text.nfc().collect::<String>().into()),
    }
}

fn unreadable(file: &SourceFile, span: Span, is_comment: bool) -> Option<Diagnostic> {
    if let Some(at) = file.text[file.range(span)].find('\0') {
        let at = span.start as usize + at;
        let error = Diagnostic::error(Span::new(span.file, at, at + 1), "a NUL character");
        return Some(error.with_hint("is this a text file?"));
    }
    let next = file.undecodable.partition_point(|&at| at < span.start);
    let at = *file.undecodable.get(next).filter(|&&at| at < span.end && !is_comment)? as usize;
    let place = Span::new(span.file, at, at + char::REPLACEMENT_CHARACTER.len_utf8());
    let error = Diagnostic::error(place, "these bytes are not valid UTF-8");
    Some(error.with_hint("save the file as UTF-8, or name its encoding with --encoding"))
}
