//! The second stage of the grammar: operators, by top-down precedence under a partial order.
//!
//! Operators that start alike are read together, and those that stop fitting drop out.

use super::lexer::{Kind, nesting};
use super::operators::Family;
use super::parser::{Parser, Reading, Unreadable};
use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::syntax::{Form, Hole, Meaning, Operator, Part, Standard, Syntax, Tree, items};
use std::cmp::Ordering;
use std::rc::Rc;

const DEPTH_LIMIT: usize = 200_000;

/// An operator where it is written.
#[derive(Clone)]
struct Written {
    operator: Rc<Operator>,
    /// Of its first atom.
    span: Span,
}

/// The hole that an operand fills.
#[derive(Clone, Copy)]
struct Context<'a> {
    owner: &'a Written,
    hole: Hole,
    /// Whether the operator may end with it.
    last: bool,
}

struct Operand {
    tree: Tree,
    /// Its outermost operator, unless atoms close that on both sides.
    outermost: Option<Written>,
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Reading<Tree> {
        self.operand(None)
    }

    /// operand ::= start (infix-operator)*
    fn operand(&mut self, context: Option<Context>) -> Reading<Tree> {
        let depth = self.depth;
        self.deepen()?;
        let mut left = crate::stack::deep(|| self.start(context))?;
        while let Some(family) = self.infix_ahead() {
            let next = Written { operator: family[0].clone(), span: self.peek().span };
            if !self.admits(context, &next)? {
                break;
            }
            if self.peek().is("{") && left.tree.holes(Standard::Fun).is_some() {
                return Err(self.expected("`=` before the function's body"));
            }
            self.deepen()?;
            let whole = crate::stack::deep(|| self.operator(&family, vec![left.tree]))?;
            if let (Some(inner), Some(outer)) = (&left.outermost, &whole.outermost) {
                self.check_left_operand(inner, outer)?;
            }
            left = whole;
        }
        self.depth = depth;
        Ok(left.tree)
    }

    fn deepen(&mut self) -> Reading<()> {
        self.depth += 1;
        if self.depth > DEPTH_LIMIT {
            let message = "operators are nested deeper than the limit of 200,000";
            return Err(Diagnostic::error(self.peek().span, message).into());
        }
        Ok(())
    }

    /// start ::= braces | prefix-operator | leaf
    fn start(&mut self, context: Option<Context>) -> Reading<Operand> {
        let token = self.peek();
        let whole = |tree| Operand { tree, outermost: None };
        let Some(atom) = token.atom() else { return self.leaf().map(whole) };
        if token.is("{") {
            return self.braces().map(whole);
        }
        if let Some(family) = self.table.prefix(atom).cloned() {
            let operand = self.operator(&family, Vec::new())?;
            if let (Some(context), Some(inner)) = (context, &operand.outermost) {
                self.check_inner_operand(context, inner)?;
            }
            return Ok(operand);
        }
        if self.table.infix(atom).is_some() {
            return Err(self.misplaced_operator("an expression"));
        }
        let leaf = self.leaf()?;
        // These fill the place of a name too, as in `fun unquote(name)() = …`.
        let after_dot =
            context.is_some_and(|context| &**context.owner.operator.first_atom() == ".");
        let is_hole =
            if after_dot { token.is("unquote") } else { token.is("unquote") || token.is("splice") };
        if is_hole && self.peek().is("(") {
            return self.hole_in_quote(leaf).map(whole);
        }
        Ok(whole(leaf))
    }

    fn hole_in_quote(&mut self, keyword: Tree) -> Reading<Tree> {
        let parentheses = self.start(None)?.tree;
        let arguments = parentheses.children().flat_map(items).cloned().collect();
        Ok(Syntax::new(keyword.span.to(parentheses.span), Form::Call(keyword, arguments)))
    }

    fn misplaced_operator(&self, what: &str) -> Unreadable {
        let word = self.peek().atom().filter(|atom| atom.starts_with(char::is_alphabetic));
        match word {
            Some(word) => self.expected(what).with_hint(reserved(word)),
            None => self.expected(what),
        }
    }

    fn infix_ahead(&self) -> Option<Family> {
        let atom = self.peek().atom().filter(|atom| !self.stops.contains(atom))?;
        self.table.infix(atom).cloned()
    }

    /// Whether the next operator belongs to the operand of a hole.
    fn admits(&self, context: Option<Context>, next: &Written) -> Reading<bool> {
        let Some(Context { owner, hole, .. }) = context else { return Ok(true) };
        Ok(match self.relation(next, owner)? {
            Ordering::Greater => true,
            Ordering::Equal => hole == Hole::Same,
            Ordering::Less => false,
        })
    }

    fn check_left_operand(&self, inner: &Written, outer: &Written) -> Reading<()> {
        match self.relation(inner, outer)? {
            Ordering::Greater => Ok(()),
            Ordering::Equal if outer.operator.parts[0] == Part::Hole(Hole::Same) => Ok(()),
            _ => Err(needs_parentheses(inner, outer, "cannot be chained")),
        }
    }

    /// An operator that starts with an atom may begin a last operand; elsewhere it must be tighter.
    fn check_inner_operand(&self, context: Context, inner: &Written) -> Reading<()> {
        if context.last || self.relation(inner, context.owner)? == Ordering::Greater {
            return Ok(());
        }
        Err(needs_parentheses(context.owner, inner, "cannot be nested like this"))
    }

    fn relation(&self, first: &Written, second: &Written) -> Reading<Ordering> {
        let groups = (&first.operator.group, &second.operator.group);
        self.table.compare(groups.0, groups.1).ok_or_else(|| {
            let hint =
                format!("or relate the groups `{}` and `{}` with `#group`", groups.0, groups.1);
            needs_parentheses(first, second, "have no precedence over each other").with_hint(hint)
        })
    }

    /// Reads one of a family of operators, from its first atom on. `holes` has any left operand.
    fn operator(&mut self, family: &Family, mut holes: Vec<Tree>) -> Reading<Operand> {
        let owner = Written { operator: family[0].clone(), span: self.peek().span };
        let start = holes.first().map_or(owner.span, |left| left.span);
        let mut fitting: Vec<&Rc<Operator>> = family.iter().collect();
        let mut index = holes.len();
        let mut outer_stops = Vec::new();
        let operator = loop {
            let complete = fitting.iter().copied().find(|operator| operator.parts.len() == index);
            if self.continues_on_next_line(&fitting, index, complete.is_some()) {
                self.skip_line_breaks();
            }
            let atom = self.peek().atom().filter(|atom| offers(&fitting, index, atom));
            // A block that an enclosing operator waits for is not a trailing lambda.
            let atom = atom
                .filter(|atom| complete.is_none() || &***atom != "{" || !self.stops.contains(atom));
            let is_hole = |operator: &&Rc<Operator>| has_hole_at(operator, index);
            if let Some(atom) = atom {
                fitting
                    .retain(|operator| operator.parts.get(index).is_some_and(|part| part.is(atom)));
                index += self.atom(atom, &mut holes, &mut outer_stops)?;
            } else if fitting.iter().any(is_hole) && (complete.is_none() || self.at_operand()) {
                fitting.retain(is_hole);
                self.hole(&owner, &fitting, index, &mut holes)?;
                index += 1;
            } else {
                break complete.ok_or_else(|| self.unfinished_operator(&owner, &fitting, index))?;
            }
        };
        let tree = Syntax::new(start.to(self.behind()), form(operator, holes));
        let written = Written { operator: operator.clone(), ..owner };
        Ok(Operand { tree, outermost: Some(written).filter(|_| !operator.is_closed()) })
    }

    /// A line break ends no operator that still needs what follows, and none before its `else`.
    fn continues_on_next_line(
        &self,
        fitting: &[&Rc<Operator>],
        index: usize,
        may_end: bool,
    ) -> bool {
        let mut next = atoms_at(fitting, index).filter(|atom| self.line_break_before(atom));
        if may_end {
            return next.any(|atom| &**atom == "else");
        }
        next.next().is_some() || fitting.iter().any(|operator| has_hole_at(operator, index))
    }

    /// Takes an atom of an operator, or the whole of its `{ _ }`, and tells how many parts that is.
    fn atom(
        &mut self,
        atom: &str,
        holes: &mut Vec<Tree>,
        outer: &mut Vec<Vec<Name>>,
    ) -> Reading<usize> {
        match nesting(atom) {
            1 if atom == "{" => {
                holes.push(self.braces()?);
                return Ok(3);
            }
            1 => outer.push(std::mem::take(&mut self.stops)),
            -1 => self.stops = outer.pop().unwrap_or_default(),
            _ => {}
        }
        self.advance();
        Ok(1)
    }

    fn hole(
        &mut self,
        owner: &Written,
        fitting: &[&Rc<Operator>],
        index: usize,
        holes: &mut Vec<Tree>,
    ) -> Reading<()> {
        let ending = fitting.iter().find(|operator| operator.parts.len() == index + 1);
        let parts = &ending.unwrap_or(&fitting[0]).parts;
        let (Part::Atom(before), &Part::Hole(written)) = (&parts[index - 1], &parts[index]) else {
            unreachable!("a hole follows an atom");
        };
        let after: Vec<&Name> = atoms_at(fitting, index + 1).collect();
        if nesting(before) > 0 && after.iter().all(|atom| nesting(atom) < 0) {
            holes.push(self.expression()?);
            return Ok(());
        }
        let outer_stops = self.stops.len();
        let separator = Some(before).filter(|_| written == Hole::Many);
        for stop in after.into_iter().chain(separator.filter(|_| ending.is_none())) {
            if !self.stops.contains(stop) {
                self.stops.push(stop.clone());
            }
        }
        let last = ending.is_some();
        let context = Context { owner, hole: if last { written } else { Hole::Tighter }, last };
        holes.push(self.first_operand(context, index)?);
        while separator
            .is_some_and(|atom| !self.stops[..outer_stops].contains(atom) && self.eat(atom))
        {
            self.skip_line_breaks();
            if &**before == "," && self.peek().nesting() < 0 {
                break;
            }
            holes.push(self.operand(Some(context))?);
        }
        self.stops.truncate(outer_stops);
        Ok(())
    }

    fn first_operand(&mut self, context: Context, index: usize) -> Reading<Tree> {
        let Written { operator, span } = context.owner;
        let word = operator.first_atom();
        if index == 1 && word.starts_with(char::is_alphabetic) && !self.at_operand() {
            return Err(self
                .expected(&format!("an operand of `{word}`"))
                .with_hint(reserved(word)));
        }
        if &**word == "," && self.peek().nesting() < 0 {
            return Ok(Syntax::new(*span, Form::Sequence(Vec::new())));
        }
        self.operand(Some(context))
    }

    fn at_operand(&self) -> bool {
        match &self.peek().kind {
            Kind::Atom(atom) if self.table.prefix(atom).is_some() || &**atom == "{" => true,
            Kind::Atom(atom) => {
                nesting(atom) == 0 && self.table.infix(atom).is_none() && !self.stops.contains(atom)
            }
            _ => !self.at_end_of_statement(),
        }
    }

    fn unfinished_operator(
        &self,
        owner: &Written,
        fitting: &[&Rc<Operator>],
        index: usize,
    ) -> Unreadable {
        let mut atoms: Vec<_> = atoms_at(fitting, index).map(|atom| format!("`{atom}`")).collect();
        atoms.sort();
        atoms.dedup();
        let word = owner.operator.first_atom();
        let within = if nesting(word) == 0 { format!(" in this `{word}`") } else { String::new() };
        self.expected_after_operand(&(atoms.join(" or ") + &within))
    }
}

fn atoms_at<'a>(fitting: &[&'a Rc<Operator>], index: usize) -> impl Iterator<Item = &'a Name> {
    fitting.iter().filter_map(move |operator| match operator.parts.get(index)? {
        Part::Atom(atom) => Some(atom),
        Part::Hole(_) => None,
    })
}

fn has_hole_at(operator: &Operator, index: usize) -> bool {
    matches!(operator.parts.get(index), Some(Part::Hole(_)))
}

fn offers(fitting: &[&Rc<Operator>], index: usize, atom: &str) -> bool {
    atoms_at(fitting, index).any(|offered| &**offered == atom)
}

fn reserved(word: &str) -> String {
    format!("`{word}` is an operator; to use it as a name, put it in backquotes")
}

fn needs_parentheses(one: &Written, other: &Written, why: &str) -> Unreadable {
    let (first, second) = if one.span < other.span { (one, other) } else { (other, one) };
    let atoms = (first.operator.first_atom(), second.operator.first_atom());
    let message = format!("`{}` and `{}` {why}; add parentheses", atoms.0, atoms.1);
    let error = Diagnostic::error(second.span, message);
    error.with_related(first.span, format!("`{}` is here", atoms.0)).into()
}

fn form(operator: &Rc<Operator>, mut holes: Vec<Tree>) -> Form {
    let flattened = |holes: &[Tree]| holes.iter().flat_map(items).cloned().collect();
    match operator.meaning {
        Meaning::Standard(Standard::Call) => Form::Call(holes[0].clone(), flattened(&holes[1..])),
        Meaning::Standard(Standard::List) => Form::List(flattened(&holes)),
        Meaning::Standard(Standard::Tuple) => {
            // The place of what would follow a trailing comma.
            holes.retain(|hole| !matches!(hole.form, Form::Sequence(_)));
            Form::Operator(operator.clone(), holes)
        }
        Meaning::Standard(_) => Form::Operator(operator.clone(), holes),
        Meaning::Named(..) => Form::Operator(operator.clone(), with_blocks(operator, holes)),
    }
}

/// In a user's operator, `{ _ }` is a hole between brackets and no lambda.
fn with_blocks(operator: &Operator, mut holes: Vec<Tree>) -> Vec<Tree> {
    let parts = &operator.parts;
    let places = (0..parts.len()).filter(|&index| matches!(parts[index], Part::Hole(_)));
    for (index, hole) in places.zip(&mut holes) {
        if let (true, Form::Braces(None, body)) =
            (index > 0 && parts[index - 1].is("{"), &hole.form)
        {
            *hole = Syntax::new(hole.span, Form::Sequence(body.clone()));
        }
    }
    holes
}
