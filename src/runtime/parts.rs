//! Cuts C into paragraphs, and keeps those that some names lead to.

use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

pub type Names<'a> = FxHashSet<&'a str>;

/// A top-level paragraph: a declaration or definition with its comment, or a whole `#if`.
pub struct Part {
    pub file: &'static str,
    pub text: String,
}

pub fn split(file: &'static str, source: &str) -> Vec<Part> {
    let mut parts: Vec<Part> = Vec::new();
    let (mut depth, mut after_blank) = (0, true);
    for line in source.lines() {
        if line.is_empty() {
            after_blank = true;
            continue;
        }
        match parts.last_mut() {
            Some(part) if !after_blank || depth > 0 || line.starts_with(' ') => {
                part.text.extend([if after_blank { "\n" } else { "" }, line, "\n"]);
            }
            _ => parts.push(Part { file, text: format!("{line}\n") }),
        }
        depth += i32::from(line.starts_with("#if")) - i32::from(line == "#endif");
        after_blank = false;
    }
    parts
}

/// `needs` gives what a name that is defined elsewhere leads to.
pub fn reach(parts: Vec<Part>, roots: &Names, needs: fn(&str) -> &[&'static str]) -> Vec<Part> {
    // C declares before it uses, so a name belongs to the part that mentions it first; and a
    // function also to the part that has its body.
    let mut owners: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    let mut kept = vec![false; parts.len()];
    let mut is_preamble = vec![true; parts.len()];
    for (index, part) in parts.iter().enumerate() {
        let first_seen: Vec<_> = names(&part.text)
            .filter(|name| !owners.contains_key(name) && needs(name).is_empty())
            .collect();
        for name in first_seen.into_iter().chain(part.text.lines().filter_map(function_name)) {
            owners.entry(name).or_default().push(index);
            is_preamble[index] = false;
        }
    }
    let mut waiting: Vec<&str> = roots.iter().copied().collect();
    while let Some(name) = waiting.pop() {
        waiting.extend(needs(name));
        for index in owners.remove(name).unwrap_or_default() {
            let file = parts[index].file;
            // A file's heading and includes come with any part of it.
            let preamble = (0..parts.len()).filter(|&i| is_preamble[i] && parts[i].file == file);
            for index in preamble.chain([index]) {
                if !std::mem::replace(&mut kept[index], true) {
                    waiting.extend(names(&parts[index].text));
                }
            }
        }
    }
    parts.into_iter().zip(kept).filter_map(|(part, kept)| kept.then_some(part)).collect()
}

pub fn function_name(line: &str) -> Option<&str> {
    let (head, _) = line.split_once('(')?;
    let is_function = line.starts_with(char::is_alphabetic) && !line.starts_with("typedef");
    names(head).last().filter(|name| is_function && head.ends_with(name))
}

/// The identifiers in some C that start with `m2c_` or `M2C_`.
pub fn names(text: &str) -> impl Iterator<Item = &str> {
    name_ranges(text).map(|range| &text[range])
}

/// Where those are. Comments and literals hold none.
pub fn name_ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    let bytes = text.as_bytes();
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let mut at = 0;
    std::iter::from_fn(move || {
        while at < bytes.len() {
            let start = at;
            at += 1;
            match bytes[start] {
                quote @ (b'"' | b'\'') => {
                    while at < bytes.len() && bytes[at] != quote {
                        at += if bytes[at] == b'\\' { 2 } else { 1 };
                    }
                    at += 1;
                }
                b'/' if bytes.get(at) == Some(&b'*') => {
                    at = text[at + 1..].find("*/").map_or(bytes.len(), |end| at + end + 3);
                }
                byte if is_word(&byte) => {
                    at += bytes[at..].iter().take_while(|byte| is_word(byte)).count();
                    if matches!(bytes[start..at], [b'm', b'2', b'c', b'_', _, ..])
                        || matches!(bytes[start..at], [b'M', b'2', b'C', b'_', _, ..])
                    {
                        return Some(start..at);
                    }
                }
                _ => {}
            }
        }
        None
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_literals_hold_no_names() {
        let text = r#"m2c_a("m2c_b\"m2c_c", '"', M2C_D) /* it's m2c_e */ xm2c_f m2c_g"#;
        assert_eq!(names(text).collect::<Vec<_>>(), ["m2c_a", "M2C_D", "m2c_g"]);
    }

    #[test]
    fn a_function_brings_its_body_its_callees_and_its_heading() {
        let mut parts = split("a.h", "void m2c_f(void);\n\nvoid m2c_g(void);\n\nint m2c_h;\n");
        parts.extend(split("f.c", "/* f */\n\nvoid m2c_f(void) {\n\n    m2c_h++;\n}\n"));
        parts.extend(split("g.c", "/* g */\n\nvoid m2c_g(void) { m2c_f(); }\n"));
        let kept = reach(parts, &Names::from_iter(["m2c_f"]), |_| &[]);
        assert_eq!(
            kept.into_iter().map(|part| part.text).collect::<String>(),
            "void m2c_f(void);\nint m2c_h;\n/* f */\nvoid m2c_f(void) {\n\n    m2c_h++;\n}\n"
        );
    }
}
