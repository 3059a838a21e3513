//! Settles each `#if` that tests m2c's options or `M2C_USES`, and leaves the others to C.

use std::collections::BTreeMap;

pub struct Conditions {
    options: BTreeMap<&'static str, bool>,
    /// The names that `M2C_USES` has been asked about, and the answers.
    uses: BTreeMap<&'static str, bool>,
}

impl Conditions {
    pub fn new(options: &[(&'static str, bool)]) -> Conditions {
        Conditions { options: options.iter().copied().collect(), uses: BTreeMap::new() }
    }

    /// Makes `M2C_USES` true of the names that are now reached, and says whether any was not yet.
    pub fn switch_on(&mut self, is_reached: impl Fn(&str) -> bool) -> bool {
        let fresh = self.uses.iter_mut().filter(|(name, used)| !**used && is_reached(name));
        fresh.map(|(_, used)| *used = true).count() > 0
    }

    pub fn resolve(&mut self, source: &'static str) -> String {
        // For each open `#if`: whether its current branch is taken, or `None` if C decides.
        let mut open: Vec<Option<bool>> = Vec::new();
        let mut text = String::with_capacity(source.len());
        for line in source.lines() {
            let settled = if line.starts_with("#if") {
                open.push(line.strip_prefix("#if ").and_then(|test| self.evaluate(test)));
                open[open.len() - 1]
            } else if line == "#else" {
                open.last_mut().and_then(|taken| {
                    *taken = taken.map(|taken| !taken);
                    *taken
                })
            } else if line == "#endif" {
                open.pop().flatten()
            } else {
                None
            };
            if settled.is_none() && !open.contains(&Some(false)) {
                text.push_str(line);
                text.push('\n');
            }
        }
        text
    }

    fn evaluate(&mut self, test: &'static str) -> Option<bool> {
        if let Some((left, right)) = test.split_once(" || ") {
            Some(self.evaluate(left)? | self.evaluate(right)?)
        } else if let Some((left, right)) = test.split_once(" && ") {
            Some(self.evaluate(left)? & self.evaluate(right)?)
        } else if let Some(negated) = test.strip_prefix('!') {
            Some(!self.evaluate(negated)?)
        } else if let Some(name) = test.strip_prefix("M2C_USES(") {
            Some(*self.uses.entry(name.strip_suffix(')')?).or_default())
        } else {
            self.options.get(test).copied()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settles_its_own_tests_and_no_others() {
        let source = "#if A && !M2C_USES(f)\n#ifdef X\na\n#else\nb\n#endif\n#else\nc\n#endif\n";
        let mut conditions = Conditions::new(&[("A", true)]);
        assert_eq!(conditions.resolve(source), "#ifdef X\na\n#else\nb\n#endif\n");
        assert!(conditions.switch_on(|name| name == "f"));
        assert_eq!(conditions.resolve(source), "c\n");
        assert!(!conditions.switch_on(|_| true));
    }
}
