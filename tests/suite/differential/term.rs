//! A generated program, as a tree of typed terms, and how it shrinks.

use super::grammar::Type;
use std::collections::{HashSet, VecDeque};

/// Bounds the time that a failing test takes.
const MOST_ATTEMPTS: usize = 1500;
const INNER_TERMS_TRIED: usize = 8;

#[derive(Clone)]
pub struct Term {
    pub kind: Type,
    /// Whether a term of any other type could stand here.
    pub is_free: bool,
    /// One more than the children, which stand between them.
    pub texts: Vec<String>,
    pub children: Vec<Term>,
}

impl Term {
    pub fn new(kind: Type) -> Term {
        Term { kind, is_free: false, texts: vec![String::new()], children: Vec::new() }
    }

    pub fn push_text(&mut self, text: &str) {
        self.texts.last_mut().unwrap().push_str(text);
    }

    pub fn push_child(&mut self, child: Term) {
        self.children.push(child);
        self.texts.push(String::new());
    }

    /// Replaces terms, largest first, by the simplest of their type or by one inside them, while
    /// the program still fails. One that this leaves with an unbound name does not count as failing.
    pub fn shrink(
        mut self,
        simplest: impl Fn(&Type) -> Term,
        mut fails: impl FnMut(&Term) -> bool,
    ) -> Term {
        let mut tried = HashSet::new();
        loop {
            let before = self.to_string();
            let mut paths = VecDeque::from([Vec::new()]);
            while let Some(path) = paths.pop_front() {
                for replacement in self.at(&path).replacements(&simplest) {
                    let mut candidate = self.clone();
                    *candidate.at(&path) = replacement;
                    let is_new = tried.len() < MOST_ATTEMPTS && tried.insert(candidate.to_string());
                    if is_new && fails(&candidate) {
                        self = candidate;
                        break;
                    }
                }
                // Uses come after definitions, and must go before them.
                let children = (0..self.at(&path).children.len()).rev();
                paths.extend(children.map(|index| [&path[..], &[index]].concat()));
            }
            if self.to_string() == before {
                return self;
            }
        }
    }

    fn at(&mut self, path: &[usize]) -> &mut Term {
        path.iter().fold(self, |term, &index| &mut term.children[index])
    }

    fn replacements(&self, simplest: impl Fn(&Type) -> Term) -> Vec<Term> {
        let mut found = vec![simplest(&self.kind)];
        let mut inner: VecDeque<_> = self.children.iter().collect();
        while let Some(term) = inner.pop_front().filter(|_| found.len() <= INNER_TERMS_TRIED) {
            if self.is_free || term.kind == self.kind {
                found.push(term.clone());
            }
            inner.extend(&term.children);
        }
        let length = self.to_string().len();
        found.retain(|term| term.to_string().len() < length);
        found.into_iter().map(|term| Term { is_free: self.is_free, ..term }).collect()
    }
}

impl std::fmt::Display for Term {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.texts[0])?;
        let mut rest = self.children.iter().zip(&self.texts[1..]);
        rest.try_for_each(|(child, text)| write!(out, "{child}{text}"))
    }
}
