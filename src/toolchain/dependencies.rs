//! Dependency files, in the part of make's syntax that ninja and CMake read too.

use std::path::{Path, PathBuf};

/// Each source gets an empty rule, so that deleting or renaming it is no error.
pub fn depfile(targets: &[PathBuf], sources: &[PathBuf]) -> String {
    let targets: Vec<_> = targets.iter().map(|path| escape(path)).collect();
    let mut seen = std::collections::BTreeSet::new();
    let sources: Vec<_> =
        sources.iter().filter(|&path| seen.insert(path)).map(|path| escape(path)).collect();
    let listed: String = sources.iter().map(|source| format!(" {source}")).collect();
    let empty_rules: String = sources.iter().map(|source| format!("{source}:\n")).collect();
    format!("{}:{listed}\n{empty_rules}", targets.join(" "))
}

fn escape(path: &Path) -> String {
    let mut escaped = String::new();
    for character in path.to_string_lossy().chars() {
        match character {
            '$' => escaped.push('$'),
            ' ' | '\t' | '#' => escaped.push('\\'),
            ':' if cfg!(unix) => escaped.push('\\'),
            _ => {}
        }
        escaped.push(character);
    }
    escaped
}

/// What the first rule of a C compiler's dependency file depends on.
pub fn prerequisites(text: &str) -> Vec<PathBuf> {
    let text = text.replace("\\\n", " ");
    let listed =
        text.lines().next().and_then(|rule| rule.split_once(": ")).map_or("", |(_, listed)| listed);
    let mut paths = vec![String::new()];
    let mut characters = listed.chars().peekable();
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|&next| {
            matches!((character, next), ('\\', ' ' | '\t' | '#' | ':') | ('$', '$'))
        });
        match (character, paths.last_mut()) {
            (' ', _) | (_, None) => paths.push(String::new()),
            (_, Some(path)) => path.push(escaped.unwrap_or(character)),
        }
    }
    paths.into_iter().filter(|path| !path.is_empty()).map(PathBuf::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_names_survive() {
        let sources = ["a b.m", "c#$.m"].map(PathBuf::from);
        let text = depfile(&["o.c".into()], &sources);
        assert_eq!(text, "o.c: a\\ b.m c\\#$$.m\na\\ b.m:\nc\\#$$.m:\n");
        assert_eq!(prerequisites(&text), sources);
        assert_eq!(prerequisites("a.o: \\\n  a.c \\\n  b.h\n"), ["a.c", "b.h"].map(PathBuf::from));
    }
}
