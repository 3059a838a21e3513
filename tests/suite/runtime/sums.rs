//! Questions for runtime-c/tests/calculator.c, answered by num-bigint and by Rust's reals.

use crate::support::{Outcome, runner};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, One, ToPrimitive, Zero};
use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

#[derive(Default)]
pub struct Sums(Vec<(String, String)>);

impl Sums {
    fn ask(&mut self, operator: char, a: impl ToString, b: impl ToString, answer: impl ToString) {
        self.0
            .push((format!("{operator} {} {}", a.to_string(), b.to_string()), answer.to_string()));
    }

    pub fn input(&self) -> String {
        self.0.iter().map(|(question, _)| format!("{question}\n")).collect()
    }

    #[track_caller]
    pub fn check(&self, outcome: Outcome) {
        for ((question, answer), line) in self.0.iter().zip(outcome.stdout.lines()) {
            assert_eq!(line, answer, "for {question}");
        }
        assert_eq!(outcome.success().stdout.lines().count(), self.0.len());
    }
}

/// Long runs of ones and zeros, which often end at a limb's edge, reach the rare carries.
fn integer(random: &mut TestRng, most_bits: u32) -> BigInt {
    let bits = random.random_range(0..=most_bits);
    let (mut number, mut filled) = (BigInt::zero(), 0);
    while filled < bits {
        let run = if random.random() { 16 << random.random_range(0..3) } else { 13 };
        let run = run.min(bits - filled);
        let pattern = [0, 1, u64::MAX, 1 << (run - 1), random.random()][random.random_range(0..5)];
        number |= BigInt::from(pattern & u64::MAX >> (64 - run)) << filled;
        filled += run;
    }
    if random.random_ratio(1, 6) {
        let edge = [14, 15, 16, 30, 31, 32, 62, 63, 64][random.random_range(0..9)];
        number = (BigInt::one() << edge) + random.random_range(-1..=1);
    }
    if random.random() { -number } else { number }
}

/// For each `(rounds, most_bits)`, that many rounds of every operator.
pub fn integers(sizes: &[(u32, u32)]) -> Sums {
    let mut random = runner(1).new_rng();
    let mut sums = Sums::default();
    for bits in sizes.iter().flat_map(|&(rounds, bits)| (0..rounds).map(move |_| bits)) {
        for operator in "+-*/%qrp&|^LR<=".chars() {
            let mut a = integer(&mut random, bits);
            let b = if random.random_ratio(1, 8) { a.clone() } else { integer(&mut random, bits) };
            let count = random.random_range(0..=bits);
            if "/%qr".contains(operator) && random.random() {
                a = &b * a + random.random_range(-1..=1);
            }
            match operator {
                '+' => sums.ask(operator, &a, &b, &a + &b),
                '-' => sums.ask(operator, &a, &b, &a - &b),
                '*' => sums.ask(operator, &a, &b, &a * &b),
                '/' | '%' | 'q' | 'r' if b.is_zero() => {}
                '/' => sums.ask(operator, &a, &b, a.div_floor(&b)),
                '%' => sums.ask(operator, &a, &b, a.mod_floor(&b)),
                'q' => sums.ask(operator, &a, &b, &a / &b),
                'r' => sums.ask(operator, &a, &b, &a % &b),
                '&' => sums.ask(operator, &a, &b, &a & &b),
                '|' => sums.ask(operator, &a, &b, &a | &b),
                '^' => sums.ask(operator, &a, &b, &a ^ &b),
                'L' => sums.ask(operator, &a, count, &a << count),
                'R' => sums.ask(operator, &a, count, &a >> count),
                '<' => sums.ask(operator, &a, &b, a < b),
                '=' => sums.ask(operator, &a, &b, a == b),
                _ => {
                    let base = integer(&mut random, 20);
                    let exponent = count / (base.bits() as u32 + 1);
                    sums.ask(operator, &base, exponent, base.pow(exponent));
                }
            }
        }
    }
    let huge = BigInt::one() << 70;
    sums.ask('p', -1, &huge + 1, -1);
    sums.ask('p', 0, &huge, 0);
    sums.ask('L', 0, &huge, 0);
    sums.ask('R', -5, &huge, -1);
    sums
}

/// Python's layout of the shortest digits. Where two are as near, it takes the even one.
fn shown<R>(real: R) -> String
where
    R: std::fmt::LowerExp + std::str::FromStr + PartialEq + Copy + Into<f64>,
{
    if !real.into().is_finite() {
        return real.into().to_string().to_lowercase();
    }
    let shortest = format!("{real:e}");
    let digits = shortest.split('e').next().unwrap().matches(char::is_numeric).count();
    let nearest = format!("{real:.0$e}", digits - 1);
    let text = if nearest.parse().ok() == Some(real) { nearest } else { shortest };
    let (mantissa, exponent) = text.split_once('e').unwrap();
    match exponent.parse::<i32>().unwrap() {
        exponent @ -4..16 => {
            let decimals = (digits as i32 - 1 - exponent).max(1) as usize;
            format!("{:.decimals$}", text.parse::<f64>().unwrap())
        }
        exponent => format!("{mantissa}e{exponent:+03}"),
    }
}

const REAL_TEXTS: &str = "0 -0.0 +1 0.1 100 1e15 1E16 1e21 1e22 1e23 0.0001 0.00009 5e-324 2e-324 \
    3e-324 2.2250738585072014e-308 2.2250738585072011e-308 1.7976931348623157e308 1.8e308 1e-45 \
    9007199254740993 9007199254740993.000000000000000000001 1125899906842624.25 16777217 3.5e38 \
    1e999999999999 1e-999999999999 0e999 1.17549435e-38";

pub fn doubles(rounds: u32) -> Sums {
    let mut random = runner(1).new_rng();
    let mut sums = Sums::default();
    for text in REAL_TEXTS.split(' ') {
        sums.ask('=', text, 0, shown(text.parse::<f64>().unwrap()));
    }
    for text in [".5", "5.", "1e", "1e+", "-", "1.5x", "inf", "1.e5", "--1"] {
        sums.ask('=', text, 0, false);
    }
    let edges = ["0", "-0", "1", "-1", "0.25", "2", "-2", "-3", "1e999", "-1e999", "1e300"];
    for (base, exponent) in edges.iter().flat_map(|a| edges.iter().map(move |b| (a, b))) {
        let power = base.parse::<f64>().unwrap().powf(exponent.parse().unwrap());
        sums.ask('p', base, exponent, shown(power));
    }
    for _ in 0..rounds {
        let bits: u64 = random.random();
        let modest = f64::from(bits as i32) / 2f64.powi(random.random_range(-40..40));
        for real in [f64::from_bits(bits), f64::from_bits(bits >> 52 << 52), modest] {
            let Some(floor) = BigInt::from_f64(real.floor()) else { continue };
            sums.ask('=', format!("{real:e}"), 0, shown(real));
            sums.ask('s', format!("{real:e}"), 0, shown(real.sqrt()));
            sums.ask('f', format!("{real:e}"), 0, floor);
        }
        let text = format!("{}.{bits}e{}", bits % 1000, random.random_range(-330..310));
        sums.ask('=', &text, 0, shown(text.parse::<f64>().unwrap()));
        let whole = integer(&mut random, 200);
        sums.ask('i', &whole, 0, shown(whole.to_f64().unwrap()));
        // Powers that have an exact answer: maths libraries differ on the others.
        let (root, times) = (random.random_range(2..200u64), random.random_range(1..7));
        sums.ask('p', root * root, f64::from(times) / 2.0, shown(root.pow(times) as f64));
    }
    sums
}

/// For a target whose `double` has 32 bits.
pub fn floats(rounds: u32) -> Sums {
    let mut random = runner(1).new_rng();
    let mut sums = Sums::default();
    for text in REAL_TEXTS.split(' ') {
        sums.ask('=', text, 0, shown(text.parse::<f32>().unwrap()));
    }
    for real in (0..rounds).map(|_| f32::from_bits(random.random())) {
        let Some(floor) = BigInt::from_f32(real.floor()) else { continue };
        sums.ask('=', format!("{real:e}"), 0, shown(real));
        sums.ask('s', format!("{real:e}"), 0, shown(real.sqrt()));
        sums.ask('f', format!("{real:e}"), 0, floor);
    }
    sums.ask('p', 49, 1.5, "343.0");
    sums
}
