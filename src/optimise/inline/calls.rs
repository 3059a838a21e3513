//! Calls of known closures, selectors and processes.

use super::policy::Decision;
use super::rebuild::Rebuilder;
use crate::ir::*;

/// Selectors can apply each other for ever.
const MOST_STEPS: usize = 64;

impl Rebuilder<'_, '_> {
    /// `is_copy` says whether the program keeps another call like this one.
    pub fn call(
        &mut self,
        call: Call,
        site: &Site,
        is_copy: bool,
        to: Destination,
    ) -> Option<Atom> {
        match call {
            Call::Direct(id, arguments) => self.direct(id, arguments, site, is_copy, to),
            Call::Apply(callee, arguments) => self.apply(callee, arguments, site, to),
            Call::Run(process) => match self.known.tag(process) {
                Some(Tag::Process { function, .. }) => {
                    self.progress = true;
                    self.direct(function, self.known.fields(process), site, true, to)
                }
                _ => self.emit_call(call, site.clone(), to),
            },
        }
    }

    fn direct(
        &mut self,
        id: FunctionId,
        arguments: Vec<Atom>,
        site: &Site,
        is_copy: bool,
        to: Destination,
    ) -> Option<Atom> {
        match self.decide(id, &arguments, is_copy, to) {
            Decision::Move => self.inline(id, &arguments, false, to),
            Decision::Copy => self.inline(id, &arguments, true, to),
            Decision::Call => {
                let call = self.specialised(id, &arguments).unwrap_or(Call::Direct(id, arguments));
                self.emit_call(call, site.clone(), to)
            }
        }
    }

    fn apply(
        &mut self,
        mut callee: Atom,
        mut arguments: Vec<Atom>,
        site: &Site,
        to: Destination,
    ) -> Option<Atom> {
        for _ in 0..MOST_STEPS {
            let Some(tag) = self.known.tag(callee).filter(|_| !arguments.is_empty()) else { break };
            let mut fields = self.known.fields(callee);
            match (tag, tag.choice(self.world.program)) {
                (Tag::Closure { function, arity, .. }, _) => {
                    let taken = arguments.len().min(arity as usize);
                    fields.extend(arguments.drain(..taken));
                    self.progress = true;
                    callee = match arity as usize - taken {
                        0 if arguments.is_empty() => {
                            return self.direct(function, fields, site, true, to);
                        }
                        0 => self.direct(function, fields, site, true, Destination::Next)?,
                        missing => {
                            self.build(Tag::of_function(function, fields.len(), missing), fields)
                        }
                    };
                }
                (Tag::Process { .. }, _) => {
                    let bind = Tag::of_function(self.world.bind(), 2, 0);
                    callee = self.build(bind, vec![callee, arguments.remove(0)]);
                }
                (_, Some((arms, index))) if arguments.len() >= arms => {
                    match tag {
                        Tag::Nil => fields = vec![Atom::boolean(false)],
                        Tag::Cons => fields = vec![self.build(Tag::PAIR, fields)],
                        _ => {}
                    }
                    callee = arguments[index];
                    arguments.splice(..arms, fields);
                }
                _ => match tag.after_skipping(arguments.len()) {
                    Some(rest) => (callee, arguments) = (self.build(rest, fields), Vec::new()),
                    None => break,
                },
            }
            self.progress = true;
        }
        if arguments.is_empty() {
            return self.deliver(callee, to);
        }
        self.emit_call(Call::Apply(callee, arguments), site.clone(), to)
    }
}
