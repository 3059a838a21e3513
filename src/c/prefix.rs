//! Gives the runtime's names their prefix, and keeps them out of the way of the user's C names.

use super::start::hooks;
use super::survey::Survey;
use crate::ir::Program;
use crate::options::Options;
use crate::runtime::apply_prefix;
use rustc_hash::FxHashSet;

pub const DEFAULT: &str = "m2c_";

pub struct Prefix<'a> {
    options: &'a Options,
    /// The runtime's names that would become the name of an export or extern: under `--prefix
    /// game_`, an export `game_add` turns `m2c_add` into `game_rt_add`.
    displaced: FxHashSet<String>,
    elsewhere: Options,
}

impl<'a> Prefix<'a> {
    pub fn new(program: &Program, survey: &Survey, options: &'a Options) -> Prefix<'a> {
        let prefix = of(options);
        let capitals = prefix.to_ascii_uppercase();
        let mut displaced = FxHashSet::default();
        for name in survey.outside_names(program) {
            displaced.extend(name.strip_prefix(prefix).map(|rest| format!("m2c_{rest}")));
            displaced.extend(name.strip_prefix(&capitals).map(|rest| format!("M2C_{rest}")));
        }
        for hook in hooks(options.environment) {
            displaced.remove(hook.name);
        }
        let elsewhere = Options { prefix: Some(format!("{prefix}rt_")), ..options.clone() };
        Prefix { options, displaced, elsewhere }
    }

    pub fn changes_nothing(&self) -> bool {
        self.options.prefix.is_none() && self.displaced.is_empty()
    }

    /// `is_own` tells the program's names, which are final.
    pub fn apply(&self, text: String, is_own: impl Fn(&str) -> bool) -> String {
        let is_displaced = |name: &str| self.displaced.contains(name);
        let text = apply_prefix(text, self.options, |name| is_own(name) || is_displaced(name));
        if self.displaced.is_empty() {
            return text;
        }
        apply_prefix(text, &self.elsewhere, |name| !is_displaced(name))
    }
}

pub fn of(options: &Options) -> &str {
    options.prefix.as_deref().unwrap_or(DEFAULT)
}
