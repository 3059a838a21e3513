//! Lets the arms of a `switch` that do the same share their code.

use crate::c::syntax::{Function, Statement, walk};

pub fn run(function: &mut Function) {
    walk(&mut function.body, &mut |statement| {
        let Statement::Switch(_, arms) = statement else { return };
        let default = arms.pop_if(|(constant, _)| constant.is_none());
        arms.retain(|(_, body)| default.as_ref().is_none_or(|(_, other)| body != other));
        for index in 1..arms.len() {
            if arms[index - 1].1 == arms[index].1 {
                arms[index - 1].1.clear();
            }
        }
        arms.extend(default);
    });
}
