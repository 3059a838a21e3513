//! Reshapes joins so that the inliner can see through them.

use crate::ir::*;

/// Makes a binding of each parameter to which every jump gives the same atom.
pub fn drop_constant_parameters(function: &mut Function) -> bool {
    let parameters = function.join_parameters();
    let constants = constants(function, &parameters);
    let is_constant = |var: &Var| constants[var.index()].is_some();
    if !parameters.iter().flatten().any(is_constant) {
        return false;
    }
    function.body.walk_mut(&mut |block| {
        for join in block.joins_mut() {
            let copy = |var: Var| {
                Some(Statement::Let(var, Rhs::copy(constants[var.index()]?), Site::default()))
            };
            let dropped = join.parameters.extract_if(.., |var| is_constant(var));
            join.body.statements.splice(..0, dropped.filter_map(copy));
        }
        if let End::Jump(label, arguments) = &mut block.end {
            let mut dropped = parameters[label.index()].iter().map(is_constant);
            arguments.retain(|_| dropped.next() == Some(false));
        }
    });
    true
}

fn constants(function: &Function, parameters: &[Vec<Var>]) -> Vec<Option<Atom>> {
    let mut constants = vec![None; function.locals.len()];
    let mut varies = vec![false; function.locals.len()];
    // An atom that is in scope at every jump is so at the join too if this walk meets it first.
    let mut rank = vec![0; function.locals.len()];
    let mut clock = 0;
    function.body.walk(&mut |block| {
        let mut bind = |vars: &[Var]| {
            clock += 1;
            vars.iter().for_each(|var| rank[var.index()] = clock);
        };
        for statement in &block.statements {
            match statement {
                Statement::Let(var, ..) => bind(&[*var]),
                Statement::Join(join) => bind(&join.parameters),
                _ => {}
            }
        }
        match &block.end {
            End::Case(case) => case.arms.iter().for_each(|arm| bind(&arm.fields)),
            End::Jump(label, arguments) => {
                let passed = parameters[label.index()].iter().zip(arguments);
                for (parameter, &argument) in passed.filter(|&(&it, &to)| Atom::Var(it) != to) {
                    let index = parameter.index();
                    varies[index] |= *constants[index].get_or_insert(argument) != argument
                        || argument.var().is_some_and(|var| rank[var.index()] >= rank[index]);
                }
            }
            _ => {}
        }
    });
    constants.into_iter().zip(varies).map(|(atom, varies)| atom.filter(|_| !varies)).collect()
}

/// Which join parameters get a value of a known tag from some jump.
pub struct Known(Vec<bool>);

impl Known {
    pub fn of(function: &Function) -> Known {
        let parameters = function.join_parameters();
        let mut is_built = vec![false; function.locals.len()];
        let mut known = is_built.clone();
        function.body.walk(&mut |block| {
            for (var, rhs) in block.lets() {
                is_built[var.index()] = matches!(rhs, Rhs::Construct { .. });
            }
            let End::Jump(label, arguments) = &block.end else { return };
            for (parameter, argument) in parameters[label.index()].iter().zip(arguments) {
                known[parameter.index()] |= argument.var().is_none_or(|it| is_built[it.index()]);
            }
        });
        Known(known)
    }

    pub fn contains(&self, parameter: Var) -> bool {
        self.0.get(parameter.index()) == Some(&true)
    }
}

/// The parameter that a join starts by taking apart or calling, and how many statements that takes.
pub fn inspected_parameter(join: &Join) -> Option<(Var, usize)> {
    let is_construction =
        |it: &&Statement| matches!(it, Statement::Let(_, Rhs::Construct { .. }, _));
    let built = join.body.statements.iter().take_while(is_construction).count();
    let (inspected, length) = match (join.body.statements.get(built), &join.body.end) {
        (None, End::Case(case)) if built == 0 => (case.scrutinee, 0),
        (None, End::Tail(call, _)) => (call.callee()?.var()?, built),
        (Some(Statement::Let(_, Rhs::Call(call), _)), _) => (call.callee()?.var()?, built + 1),
        _ => return None,
    };
    (built <= 2 && join.parameters.contains(&inspected)).then_some((inspected, length))
}

/// Where a join inspects a parameter that some jump knows, moves all that comes afterwards into
/// joins of its own. What is left is small enough to copy to that jump, where it folds away.
pub fn split(function: &mut Function) -> bool {
    let known = Known::of(function);
    let mut changed = false;
    function.rewrite_blocks(|function, block| {
        for mut statement in std::mem::take(&mut block.statements) {
            if let Statement::Join(join) = &mut statement
                && chooses_after_joins(join, &known)
            {
                block.statements.extend(hoist_joins(function, join));
                changed = true;
            }
            if let Statement::Join(join) = &mut statement
                && let Some((parameter, length)) = inspected_parameter(join)
                && known.contains(parameter)
                && !join.body.jumps_to(join.label)
            {
                let parts = detach_parts(function, join, length);
                changed |= !parts.is_empty();
                block.statements.extend(parts.into_iter().map(Statement::Join));
            }
            block.statements.push(statement);
        }
    });
    changed
}

fn chooses_after_joins(join: &Join, known: &Known) -> bool {
    let Block { statements, end: End::Case(case) } = &join.body else { return false };
    !statements.is_empty()
        && join.body.lets().next().is_none()
        && join.parameters.contains(&case.scrutinee)
        && known.contains(case.scrutinee)
        && !join.body.jumps_to(join.label)
}

/// Takes the joins out of a join's body, and passes them its parameters.
fn hoist_joins(function: &mut Function, outer: &mut Join) -> Vec<Statement> {
    let labels: Vec<_> = outer.body.joins().map(|inner| inner.label).collect();
    outer.body.walk_mut(&mut |block| match &mut block.end {
        End::Jump(label, arguments) if labels.contains(label) => {
            arguments.extend(atoms(&outer.parameters));
        }
        _ => {}
    });
    for inner in outer.body.joins_mut() {
        inner.parameters.extend(rebind(function, &mut inner.body, &outer.parameters));
    }
    std::mem::take(&mut outer.body.statements)
}

/// Gives a block new variables in place of these.
fn rebind(function: &mut Function, block: &mut Block, old: &[Var]) -> Vec<Var> {
    let new: Vec<_> = old.iter().map(|&var| function.new_namesake(var)).collect();
    block.rename(&|var| old.iter().position(|&it| it == var).map_or(var, |at| new[at]));
    new
}

fn detach_parts(function: &mut Function, join: &mut Join, length: usize) -> Vec<Join> {
    let mut bound = join.parameters.clone();
    if length > 0 {
        let statements = join.body.statements.split_off(length);
        let mut rest =
            Block { statements, end: std::mem::replace(&mut join.body.end, End::Unreachable) };
        bound.extend(join.body.lets().map(|(var, _)| var));
        let is_call = matches!(rest.end, End::Tail(..)) && rest.statements.is_empty();
        let part = if is_call { None } else { detach(function, &mut rest, &bound) };
        join.body.continue_with(rest);
        return part.into_iter().collect();
    }
    let End::Case(case) = &mut join.body.end else { return Vec::new() };
    let arms = case.arms.iter_mut().map(|arm| (&mut arm.body, [&bound[..], &arm.fields].concat()));
    let branches = arms.chain(case.default.iter_mut().map(|default| (default, bound.clone())));
    branches.filter_map(|(body, bound)| detach(function, body, &bound)).collect()
}

/// Replaces a block by a jump to a new join, which takes the given variables as parameters.
fn detach(function: &mut Function, block: &mut Block, bound: &[Var]) -> Option<Join> {
    if block.is_exit() {
        return None;
    }
    let label = function.new_label();
    let mut body = std::mem::replace(block, End::Jump(label, atoms(bound)).into());
    let parameters = rebind(function, &mut body, bound);
    Some(Join { label, parameters, body })
}
