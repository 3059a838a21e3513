//! Makes a random program from a grammar's rules.
//!
//! Plain top-down choice would leave most names unused, and the optimiser would delete most of the
//! program. So a choice often starts from something in scope, and looks for a rule that consumes it.

use super::grammar::{Grammar, Piece, Rule, Template, Text, Type};
use super::term::Term;
use std::collections::BTreeMap;

/// The type of a statement that prints a value.
const SHOW: &str = "show";
/// The type of a term that goes on with a loop.
const TAIL: &str = "tail";

/// SplitMix64, so that a seed gives the same program with every version of every crate.
pub struct Dice(Option<u64>);

impl Dice {
    /// Always takes the first alternative.
    const LOADED: Dice = Dice(None);

    pub fn new(seed: u64) -> Dice {
        Dice(Some(seed))
    }

    fn below(&mut self, limit: u64) -> u64 {
        let Some(state) = &mut self.0 else { return 0 };
        *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (*state ^ (*state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ (mixed >> 31)) % limit
    }

    pub fn chance(&mut self, percent: u64) -> bool {
        self.below(100) < percent
    }

    pub fn choose<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len() as u64) as usize]
    }

    fn weighted<T>(&mut self, items: impl IntoIterator<Item = (u64, T)>) -> Option<T> {
        let items: Vec<_> = items.into_iter().collect();
        let mark = self.below(items.iter().map(|(weight, _)| weight).sum::<u64>().max(1));
        let mut passed = 0;
        items.into_iter().find_map(|(weight, item)| {
            passed += weight;
            (passed > mark).then_some(item)
        })
    }
}

type Types = BTreeMap<Text, Type>;

/// One use of a rule: what its type variables stand for, and the number in its names.
#[derive(Clone)]
struct Instance {
    types: Types,
    number: usize,
}

/// A rule in scope, most often a variable.
struct Binding<'a> {
    template: &'a Template,
    instance: Instance,
    kind: Type,
    uses: u64,
    is_hidden: bool,
}

/// A binding that is to fill a rule's hole.
#[derive(Clone, Copy)]
struct Aim {
    piece: usize,
    binding: usize,
}

pub struct Generator<'a> {
    grammar: &'a Grammar,
    dice: Dice,
    /// For each group, how many uses it is allowed and how many it has had.
    allowed: Vec<u64>,
    used: Vec<u64>,
    scope: Vec<Binding<'a>>,
    instances: usize,
}

impl<'a> Generator<'a> {
    pub fn new(grammar: &'a Grammar, mut dice: Dice) -> Self {
        let groups = grammar.groups.iter();
        let allowed = groups.map(|group| group.limit * u64::from(dice.chance(group.percent)));
        let (allowed, used) = (allowed.collect(), vec![0; grammar.groups.len()]);
        Generator { grammar, dice, allowed, used, scope: Vec::new(), instances: 0 }
    }

    pub fn simplest(grammar: &Grammar, kind: &Type) -> Term {
        Generator::new(grammar, Dice::LOADED).term(kind, 0)
    }

    pub fn switch_off(&mut self, name: &str) {
        let group = self.grammar.groups.iter().position(|group| group.name == name);
        self.allowed[group.unwrap()] = 0;
    }

    pub fn has_used(&self, name: &str) -> bool {
        self.grammar.groups.iter().zip(&self.used).any(|(each, &n)| each.name == name && n > 0)
    }

    pub fn program(&mut self, size: u64) -> Term {
        self.term(&Type::parse("program"), size)
    }

    fn term(&mut self, wanted: &Type, size: u64) -> Term {
        let fitting = |binding: &Binding| {
            let suits_size = match binding.template.holes() {
                _ if binding.kind.name == TAIL => size < 4,
                0 => size < 5,
                _ => size > 0,
            };
            binding.kind == *wanted && (suits_size || binding.template.once)
        };
        let eagerness = if size >= 2 {
            40
        } else if self.grammar.is_value(wanted) {
            90
        } else {
            100
        };
        if let Some(binding) = self.pick_binding(fitting).filter(|_| self.dice.chance(eagerness)) {
            self.scope[binding].uses += 1;
            return self.use_binding(binding, size);
        }
        let percent = if self.grammar.is_value(wanted) { 70 } else { 25 };
        let aims = wanted.name == SHOW || self.dice.chance(percent);
        let attempts = if size > 1 && aims { 3 } else { 0 };
        let aimed = (0..attempts).find_map(|_| self.aimed_rule(wanted));
        let (rule, types, aim) = aimed.unwrap_or_else(|| self.any_rule(wanted, size));
        self.used[rule.group] += 1;
        aim.iter().for_each(|aim| self.scope[aim.binding].uses += 1);
        let instance = self.instantiate(&rule.template, types);
        self.fill(&rule.template, &instance, aim, size)
    }

    /// Favours what is new, and what has not been used.
    fn pick_binding(&mut self, is_wanted: impl Fn(&Binding) -> bool) -> Option<usize> {
        let weight = |index: usize, binding: &Binding| match binding.uses {
            _ if binding.is_hidden || !is_wanted(binding) => 0,
            0 => (index as u64 + 4) * if binding.template.once { 30 } else { 10 },
            _ if binding.template.once => 0,
            _ => index as u64 + 4,
        };
        let bindings = self.scope.iter().enumerate();
        self.dice.weighted(bindings.map(|(index, binding)| (weight(index, binding), index)))
    }

    fn use_binding(&mut self, index: usize, size: u64) -> Term {
        let Binding { template, instance, .. } = &self.scope[index];
        self.fill(template, &instance.clone(), None, size)
    }

    fn is_on(&self, group: usize) -> bool {
        self.used[group] < self.allowed[group]
    }

    fn rules_for(&self, wanted: &Type) -> Vec<(&'a Rule, Types)> {
        let available = self.grammar.rules.iter().filter(|r| r.is_base || self.is_on(r.group));
        let fitted = |rule: &'a Rule| {
            let mut types = Types::new();
            self.fits(&rule.template.result, wanted, &mut types).then_some((rule, types))
        };
        available.filter_map(fitted).collect()
    }

    fn any_rule(&mut self, wanted: &Type, size: u64) -> (&'a Rule, Types, Option<Aim>) {
        let weight = |rule: &Rule| match size {
            0 | 1 if !rule.is_base => 0,
            _ if rule.is_base && rule.template.holes() == 0 && size > 4 => 0,
            _ => rule.weight * if rule.template.result.is_variable() { 1 } else { 10 },
        };
        let rules = self.rules_for(wanted).into_iter();
        match self.dice.weighted(rules.map(|(rule, types)| (weight(rule), (rule, types, None)))) {
            Some(choice) => choice,
            None if size > 0 => self.any_rule(wanted, 0),
            None => panic!("no base rule makes {wanted:?}"),
        }
    }

    /// A rule with a hole for something in scope. The more of its type the hole spells out, the
    /// more the rule does with it.
    fn aimed_rule(&mut self, wanted: &Type) -> Option<(&'a Rule, Types, Option<Aim>)> {
        let grammar = self.grammar;
        let binding = self.pick_binding(|binding| grammar.is_value(&binding.kind))?;
        if self.scope[binding].uses > 0 && self.dice.chance(65) {
            return None;
        }
        let mut choices = Vec::new();
        for (rule, types) in self.rules_for(wanted) {
            for (piece, hole) in rule.template.pieces.iter().enumerate() {
                let Piece::Hole { hidden, bindings, kind } = hole else { continue };
                let is_plain = hidden.is_empty() && bindings.is_empty();
                let ignores_it = kind.is_variable() && !types.contains_key(kind.name);
                if !is_plain
                    || ignores_it && rule.template.result.nodes().iter().any(|n| n.is_variable())
                {
                    continue;
                }
                let mut types = types.clone();
                if self.fits(kind, &self.scope[binding].kind, &mut types) {
                    let detail = kind.nodes().iter().filter(|node| !node.is_variable()).count();
                    let weight = rule.weight * (1 + 12 * (detail * detail) as u64);
                    choices.push((weight, (rule, types, Some(Aim { piece, binding }))));
                }
            }
        }
        self.dice.weighted(choices)
    }

    fn fits(&self, pattern: &Type, kind: &Type, types: &mut Types) -> bool {
        if pattern.is_variable() {
            return self.admits(pattern.name, kind)
                && types.entry(pattern.name).or_insert_with(|| kind.clone()) == kind;
        }
        let mut parts = pattern.parts.iter().zip(&kind.parts);
        pattern.name == kind.name && parts.all(|(pattern, kind)| self.fits(pattern, kind, types))
    }

    fn admits(&self, variable: Text, kind: &Type) -> bool {
        match variable {
            "p" | "q" => self.grammar.is_comparable(kind),
            _ => self.grammar.is_value(kind),
        }
    }

    fn instantiate(&mut self, template: &Template, mut types: Types) -> Instance {
        for variable in template.variables() {
            while !types.contains_key(variable) {
                // Where argument and result have one type, the first can flow into the second.
                let others: Vec<_> = types.values().cloned().collect();
                let is_repeated = !others.is_empty() && self.dice.chance(50);
                let kind =
                    if is_repeated { self.dice.choose(&others).clone() } else { self.any_type(2) };
                if self.admits(variable, &kind) {
                    types.insert(variable, kind);
                }
            }
        }
        self.instances += 1;
        Instance { types, number: self.instances }
    }

    fn any_type(&mut self, depth: usize) -> Type {
        let grammar = self.grammar;
        let is_modest = |binding: &Binding| {
            grammar.is_value(&binding.kind) && binding.kind.nodes().len() <= 1 + 2 * depth
        };
        if let Some(binding) = self.pick_binding(is_modest).filter(|_| self.dice.chance(25)) {
            return self.scope[binding].kind.clone();
        }
        let declared = grammar.types.iter().filter(|each| self.is_on(each.group));
        let shallow = declared.filter(|each| depth > 0 || each.pattern.parts.is_empty());
        let choices: Vec<_> = shallow.map(|each| (each.weight, &each.pattern)).collect();
        let Type { name, parts } = self.dice.weighted(choices).unwrap();
        Type { name, parts: parts.iter().map(|_| self.any_type(depth - 1)).collect() }
    }

    fn fill(
        &mut self,
        template: &'a Template,
        instance: &Instance,
        aim: Option<Aim>,
        size: u64,
    ) -> Term {
        let mut term = Term::new(substitute(&template.result, &instance.types));
        let mut sizes = self.shares(size.saturating_sub(1), template.holes()).into_iter();
        let mut outer_scope = None;
        for (index, piece) in template.pieces.iter().enumerate() {
            match piece {
                Piece::Text(text) => term.push_text(text),
                Piece::Name(name) => term.push_text(&format!("{name}{}", instance.number)),
                Piece::Choice(texts) => term.push_text(self.dice.choose::<Text>(texts)),
                Piece::Export(bindings) => self.bind(bindings, instance),
                Piece::Several(kind) => {
                    outer_scope.get_or_insert(self.scope.len());
                    let (kind, size) = (substitute(kind, &instance.types), sizes.next().unwrap());
                    for size in self.shares(size, 1 + size.isqrt() as usize / 2) {
                        let child = self.term(&kind, size);
                        term.push_child(child);
                        term.push_text("\n");
                    }
                }
                Piece::Hole { hidden, bindings, kind } => {
                    let size = sizes.next().unwrap();
                    let child = match aim {
                        Some(aim) if aim.piece == index => self.use_binding(aim.binding, size),
                        _ => self.scoped_term(hidden, bindings, kind, instance, size),
                    };
                    let uses = template.variables().iter().filter(|v| **v == kind.name).count();
                    let is_free = uses == 1 && template.result.name == SHOW;
                    term.push_child(Term { is_free, ..child });
                }
            }
        }
        self.scope.truncate(outer_scope.unwrap_or(usize::MAX));
        term
    }

    fn scoped_term(
        &mut self,
        hidden: &[Text],
        bindings: &'a [Template],
        kind: &Type,
        instance: &Instance,
        size: u64,
    ) -> Term {
        let were_hidden: Vec<_> = self.scope.iter().map(|binding| binding.is_hidden).collect();
        for binding in &mut self.scope {
            binding.is_hidden |= hidden.contains(&binding.kind.name);
        }
        self.bind(bindings, instance);
        let term = self.term(&substitute(kind, &instance.types), size);
        self.scope.truncate(were_hidden.len());
        for (binding, was_hidden) in self.scope.iter_mut().zip(were_hidden) {
            binding.is_hidden = was_hidden;
        }
        term
    }

    fn bind(&mut self, templates: &'a [Template], instance: &Instance) {
        self.scope.extend(templates.iter().map(|template| Binding {
            template,
            instance: instance.clone(),
            kind: substitute(&template.result, &instance.types),
            uses: 0,
            is_hidden: false,
        }));
    }

    /// Splits a size unevenly.
    fn shares(&mut self, size: u64, count: usize) -> Vec<u64> {
        let weights: Vec<_> = (0..count).map(|_| 1 + self.dice.below(4)).collect();
        let total: u64 = weights.iter().sum();
        weights.iter().map(|weight| (size * weight).div_ceil(total)).collect()
    }
}

fn substitute(pattern: &Type, types: &Types) -> Type {
    let parts = pattern.parts.iter().map(|part| substitute(part, types)).collect();
    types.get(pattern.name).cloned().unwrap_or(Type { name: pattern.name, parts })
}
