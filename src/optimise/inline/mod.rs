//! Inlines and specialises functions, and works out at compile time what that makes known:
//! applications of known closures and selectors, cases on known values, and arithmetic.
//!
//! Callees go first. Each function is rebuilt and tidied in turn until that finds nothing more.

mod calls;
mod fold;
mod fuse;
mod join_plan;
mod knowledge;
mod order;
mod policy;
mod rebuild;
mod specialise;
mod summary;
mod world;

use super::tidy;
use crate::ir::{FunctionId, Program};
use crate::options::Options;
use policy::Allowance;
use world::World;

const MOST_TURNS: usize = 10;

pub fn run(program: &mut Program, options: &Options) {
    let (order, recursive) = order::of(program);
    let mut world = World::new(program, options, recursive);
    for id in order {
        if world.references(id) > 0 && world.may_improve(id) {
            improve(&mut world, id);
        }
    }
    world.finish();
    program.prune();
}

fn improve(world: &mut World, id: FunctionId) {
    let mut allowance = Allowance::new(&world.get(id));
    for _ in 0..MOST_TURNS {
        let (mut function, mut progress) = rebuild::function(world, id, &mut allowance);
        progress |= tidy::run(id, &mut function, world.options);
        progress |= fuse::run(world, &mut function);
        (function.size_limit, function.is_settled) = (Some(allowance.size_limit), true);
        world.store(id, function);
        if !progress {
            break;
        }
        world.note_change(id);
    }
}
