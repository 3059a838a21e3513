//! What a program does not pay for.

use super::m2c;

#[track_caller]
fn allocates_nothing(source: &str, output: &str) {
    m2c(&["run", "--stats"], source).fails(0, &["allocations=0 "]).prints(output);
}

#[test]
fn loops_over_integers_allocate_nothing() {
    let source = "fun multiples(limit) = {
            var count = 0
            for (i in range(0, limit)) if (i mod 3 == 0) count += 1
            count
        }
        var i = 0
        var total = 0
        while (i < 1000) {
            i += 1
            if (i mod 2 == 0) continue
            total += multiples(i)
        }
        println(total)";
    allocates_nothing(source, "83500\n");
}

#[test]
fn arithmetic_on_annotated_reals_allocates_nothing() {
    let source = "fun height(x: Real): Real = sqrt(max(0.0, 1 - x * x))
        fun halve(x: Real, times: Int): Real = if (times == 0) x else 0.5 * halve(x, times - 1)
        fun area(steps: Int): Real = {
            var sum: Real = 0
            var i = 0
            while (i < steps) {
                let x: Real = i / steps + 0.5 / steps
                sum += height(x) / steps
                i += 1
            }
            sum
        }
        println(floor(halve(32000 * area(10000), 3)))";
    allocates_nothing(source, "3141\n");
}

#[test]
fn a_shared_real_variable_keeps_its_box_until_another_holds_it() {
    let source = "var total: Real = 0.0
        fun bump(x: Real) = { total = total + x }
        for (i in range(0, 1000)) bump(0.5)
        let saved = [total]
        bump(1.0)
        println(saved)
        println(total)";
    let outcome = m2c(&["run", "--stats"], source).fails(0, &["live_at_exit=0"]);
    let count = outcome.stderr.split(['=', ' ']).nth(2).unwrap().parse::<u32>().unwrap();
    assert!(count < 20, "{outcome}");
    outcome.prints("[500.0]\n501.0\n");
}

#[test]
fn a_program_without_reals_has_no_code_for_them() {
    let source = "fun twice(x) = x + x\nprintln(twice(Int(input())) < 3)\n";
    let with_real = format!("{source}println(twice(0.5))");
    let has_reals =
        |source| m2c(&["emit", "-O0"], source).success().stdout.contains("m2c_real_add");
    assert_eq!((has_reals(source), has_reals(&with_real)), (false, true));
}
