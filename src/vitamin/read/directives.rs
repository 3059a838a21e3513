//! `#group` and `#operator`, which change the grammar of what follows them.

use super::lexer::Kind;
use super::operators;
use super::parser::{Parser, Reading};
use crate::core::Name;
use crate::diagnostic::{Diagnostic, nearest};
use crate::source::Span;
use crate::vitamin::syntax::{Literal, Meaning, Operator, Standard};

impl Parser<'_> {
    /// `#group(NAME, above(NAME, …), below(NAME, …))`
    pub fn group_directive(&mut self) -> Reading<()> {
        self.expect("(")?;
        let (group, _) = self.directive_name("the name of a group")?;
        self.table.add_group(&group);
        self.awaited_groups.retain(|(awaited, _)| *awaited != group);
        while self.eat(",") {
            let above = self.peek().is("above");
            if !self.eat("above") && !self.eat("below") {
                return Err(self.expected("`above` or `below`"));
            }
            self.expect("(")?;
            while !self.eat(")") {
                self.relate(&group, above)?;
                if !self.peek().is(")") {
                    self.expect(",")?;
                }
            }
        }
        self.expect(")")
    }

    fn relate(&mut self, group: &Name, above: bool) -> Reading<()> {
        let (other, span) = self.directive_name("the name of a group")?;
        if !self.table.has_group(&other) {
            self.awaited_groups.push((other.clone(), span));
        }
        let (high, low) = if above { (group, &other) } else { (&other, group) };
        let related = self.table.relate(high, low, span);
        self.diagnostics.extend(related.err());
        Ok(())
    }

    /// `#operator(GROUP, "SHAPE", FUNCTION)`
    pub fn operator_directive(&mut self) -> Reading<()> {
        self.expect("(")?;
        let (group, group_span) = self.directive_name("the name of a group")?;
        self.expect(",")?;
        let span = self.peek().span;
        let Kind::Literal(Literal::Text(shape)) = &self.peek().kind else {
            return Err(self.expected("the operator's shape, such as \"_ <+> ↑\""));
        };
        self.advance();
        self.expect(",")?;
        let (function, _) = self.directive_name("the name of a function or macro")?;
        self.expect(")")?;
        if !self.table.has_group(&group) {
            return Err(self.unknown_group(&group, group_span).into());
        }
        let parts = operators::parts(shape).map_err(|message| Diagnostic::error(span, message))?;
        let standard = Standard::named(&function).filter(|_| self.bundled);
        let meaning = standard.map_or(Meaning::Named(function, span.file), Meaning::Standard);
        Ok(self.table.declare(Operator { group, parts, meaning, span })?)
    }

    /// A relation may name a group before its declaration, but not one that never has any.
    pub fn report_awaited_groups(&mut self) {
        for (group, span) in std::mem::take(&mut self.awaited_groups) {
            self.diagnostics.push(self.unknown_group(&group, span));
        }
    }

    fn unknown_group(&self, group: &str, span: Span) -> Diagnostic {
        let hint = match nearest(group, self.table.groups().filter(|known| *known != group)) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("declare it with `#group({group}, above(…), below(…))`"),
        };
        Diagnostic::error(span, format!("there is no group `{group}`")).with_hint(hint)
    }

    fn directive_name(&mut self, what: &str) -> Reading<(Name, Span)> {
        let token = self.peek();
        let name = token.name().ok_or_else(|| self.expected(what))?;
        self.advance();
        Ok((name.clone(), token.span))
    }
}
