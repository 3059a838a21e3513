//! Which joins are replaced by their bodies.

use crate::ir::*;
use crate::optimise::tidy::{Known, inspected_parameter};
use crate::options::{Optimisation, Options};

#[derive(Clone, Copy, PartialEq)]
pub enum JoinPlan {
    Keep,
    /// Its body stands in for each jump: there is only one, or the body is tiny.
    Replace,
    /// It only chooses by this parameter, so it stands in for each jump that knows the answer.
    ReplaceIfKnown(usize),
}

pub fn of(function: &Function, options: &Options) -> Vec<JoinPlan> {
    let mut plans = vec![JoinPlan::Keep; function.labels as usize];
    if plans.is_empty() {
        return plans;
    }
    let (mut joins, mut jumps) = (Vec::new(), vec![0; plans.len()]);
    let count_jumps = |block: &Block, jumps: &mut Vec<u32>| {
        block.walk(&mut |block| {
            if let End::Jump(label, _) = block.end {
                jumps[label.index()] += 1;
            }
        })
    };
    function.body.walk(&mut |block| joins.extend(block.joins()));
    count_jumps(&function.body, &mut jumps);
    let known = Known::of(function);
    // Inner joins first, since copying one multiplies its jumps to outer ones.
    for join in joins.into_iter().rev() {
        let label = join.label.index();
        if jumps[label] <= 1 {
            plans[label] = JoinPlan::Replace;
        } else if let Some(plan) = copying(join, &known, options)
            && !join.body.jumps_to(join.label)
        {
            plans[label] = plan;
            count_jumps(&join.body, &mut jumps);
        }
    }
    plans
}

fn copying(join: &Join, known: &Known, options: &Options) -> Option<JoinPlan> {
    let body = &join.body;
    if body.is_exit() {
        return (!matches!(body.end, End::Fail(..))).then_some(JoinPlan::Replace);
    }
    let Some((parameter, length)) = inspected_parameter(join) else {
        // Next to the call or the case that it follows, a construction can become a loop or a reuse.
        let only_builds =
            matches!(body.statements[..], [Statement::Let(_, Rhs::Construct { .. }, _)])
                && matches!(body.end, End::Return(_));
        return (only_builds && options.optimisation == Optimisation::Speed)
            .then_some(JoinPlan::Replace);
    };
    if !known.contains(parameter) || body.statements.len() > length {
        return None;
    }
    match &body.end {
        End::Case(_) if length == 0 && body.end.branches().all(Block::is_exit) => {
            join.parameters.iter().position(|&it| it == parameter).map(JoinPlan::ReplaceIfKnown)
        }
        End::Case(_) | End::Tail(Call::Direct(..), _) => None,
        _ => Some(JoinPlan::Replace),
    }
}
