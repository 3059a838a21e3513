//! Random programs, and a stack machine that runs them with every name looked up as it is met.
//!
//! Function `fN` takes `N % 2 + 1` values and calls only those of a lower number, so all end.

use num_bigint::BigInt;
use num_integer::Integer;
use proptest::prelude::*;
use std::collections::HashMap;

const FUNCTIONS: usize = 4;
/// Parameters have the names of the variables, and so hide them.
const VARIABLES: [&str; 3] = ["x", "y", "z"];

#[derive(Clone, Debug)]
enum Item {
    Number(i64),
    Name(String),
    Lambda(Vec<&'static str>, Vec<Item>),
    Branch([Vec<Item>; 3]),
}

/// Each statement is the name that it assigns, if any, and its items.
#[derive(Clone, Debug)]
pub struct Program(Vec<(Option<String>, Vec<Item>)>);

fn variable() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&VARIABLES[..])
}

/// Items that leave one value, and call only the first `functions`.
fn expression(functions: usize) -> BoxedStrategy<Vec<Item>> {
    let leaf = prop_oneof![
        3 => (-9..10_i64).prop_map(Item::Number),
        1 => any::<i64>().prop_map(Item::Number),
        4 => variable().prop_map(|name| Item::Name(name.into())),
    ];
    let atoms = ["+", "+", "-", "-", "-", "*", "+", "-", "/", "%"].map(|atom| (atom.to_owned(), 2));
    let own = (0..functions).map(|n| (format!("f{n}"), n % 2 + 1)).cycle().take(4 * functions);
    let callees: Vec<_> = atoms.into_iter().chain(own).collect();
    let grow = move |inner: BoxedStrategy<Vec<Item>>| {
        let three = [inner.clone(), inner.clone(), inner];
        let call = (three.clone(), prop::sample::select(callees.clone())).prop_map(
            |(parts, (name, arity))| [parts[..arity].concat(), vec![Item::Name(name)]].concat(),
        );
        let lambda = (three.clone(), variable(), variable())
            .prop_map(|([a, b, body], p, q)| [a, b, vec![Item::Lambda(vec![p, q], body)]].concat());
        prop_oneof![3 => call, 1 => lambda, 1 => three.prop_map(|parts| vec![Item::Branch(parts)])]
    };
    leaf.prop_map(|item| vec![item]).prop_recursive(3, 12, 2, grow).boxed()
}

fn function(number: usize) -> impl Strategy<Value = (Option<String>, Vec<Item>)> {
    (prop::collection::vec(variable(), number % 2 + 1), expression(number)).prop_map(
        move |(parameters, body)| {
            (Some(format!("f{number}")), vec![Item::Lambda(parameters, body)])
        },
    )
}

pub fn programs() -> impl Strategy<Value = Program> {
    // Remainders keep the variables from growing without bound.
    let assignment = (variable(), expression(FUNCTIONS)).prop_map(|(name, items)| {
        (Some(name.to_owned()), [items, vec![Item::Number(1009), Item::Name("%".into())]].concat())
    });
    let statement = prop_oneof![
        2 => expression(FUNCTIONS).prop_map(|items| (None, items)),
        1 => assignment,
        1 => (0..FUNCTIONS).prop_flat_map(function),
    ];
    let functions: Vec<_> = (0..FUNCTIONS).rev().map(function).collect();
    (functions, prop::collection::vec(statement, 5..30)).prop_map(|(functions, rest)| {
        let numbers =
            VARIABLES.iter().zip(2..).map(|(&name, n)| (Some(name.into()), vec![Item::Number(n)]));
        Program(functions.into_iter().chain(numbers).chain(rest).collect())
    })
}

fn text(items: &[Item]) -> String {
    let item = |item: &Item| match item {
        Item::Number(number) => number.to_string(),
        Item::Name(name) => name.clone(),
        Item::Lambda(parameters, body) => format!("(λ{}. {})", parameters.join(".λ"), text(body)),
        Item::Branch([test, a, b]) => format!("? {} -> {} ! {} :", text(test), text(a), text(b)),
    };
    items.iter().map(item).collect::<Vec<_>>().join(" ")
}

type Numbers<'a> = HashMap<&'a str, BigInt>;

#[derive(Default)]
struct Machine<'a> {
    numbers: Numbers<'a>,
    functions: HashMap<&'a str, &'a [Item]>,
}

impl Program {
    pub fn text(&self) -> String {
        let statement = |(target, items): &(Option<String>, Vec<Item>)| match target {
            Some(name) => format!("{name} := {};\n", text(items)),
            None => format!("{};\n", text(items)),
        };
        self.0.iter().map(statement).collect()
    }

    /// The exit status and the output.
    pub fn run(&self) -> (i32, String) {
        let (mut machine, mut output) = (Machine::default(), String::new());
        for (target, items) in &self.0 {
            if let (Some(name), [Item::Lambda(..)]) = (target, &items[..]) {
                machine.functions.insert(name, items);
                continue;
            }
            let mut stack = Vec::new();
            let done = machine.run(items, &Numbers::new(), &mut stack).and_then(|()| stack.pop());
            match (target, done) {
                (_, None) => return (70, output),
                (Some(name), Some(value)) => drop(machine.numbers.insert(name, value)),
                (None, Some(value)) => output += &format!("{value}\n"),
            }
        }
        (0, output)
    }
}

impl Machine<'_> {
    /// `None` after a division by zero.
    fn run(&self, items: &[Item], locals: &Numbers, stack: &mut Vec<BigInt>) -> Option<()> {
        for item in items {
            match item {
                Item::Number(number) => stack.push((*number).into()),
                Item::Name(name) => self.name(name, locals, stack)?,
                Item::Lambda(parameters, body) => {
                    let mut inner = locals.clone();
                    let arguments = stack.split_off(stack.len() - parameters.len());
                    inner.extend(parameters.iter().copied().zip(arguments));
                    self.run(body, &inner, stack)?;
                }
                Item::Branch([test, then, otherwise]) => {
                    self.run(test, locals, stack)?;
                    let arm = if stack.pop().unwrap() > BigInt::ZERO { then } else { otherwise };
                    self.run(arm, locals, stack)?;
                }
            }
        }
        Some(())
    }

    fn name(&self, name: &str, locals: &Numbers, stack: &mut Vec<BigInt>) -> Option<()> {
        if let Some(function) = self.functions.get(name) {
            return self.run(function, &Numbers::new(), stack);
        }
        let value = match locals.get(name).or(self.numbers.get(name)) {
            Some(number) => number.clone(),
            None => match (name, stack.pop().unwrap(), stack.pop().unwrap()) {
                ("+", b, a) => a + b,
                ("-", b, a) => a - b,
                ("*", b, a) => a * b,
                (_, b, _) if b == BigInt::ZERO => return None,
                ("/", b, a) => a.div_floor(&b),
                (_, b, a) => a.mod_floor(&b),
            },
        };
        stack.push(value);
        Some(())
    }
}
