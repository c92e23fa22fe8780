use num_bigint::BigInt;

use super::Machine;
use crate::testing::procedures::evaluator::{self, Stop};
use crate::testing::program::VARIABLES;
use crate::testing::{Inputs, for_trees_with_procedures, snapshot};

/// What is printed, and then the place and cause of any failure.
fn run(text: &str, input: &str) -> Vec<String> {
    let snapshot = snapshot(text);
    let (mut machine, mut lines) = (Machine::new(&snapshot), Vec::new());
    machine.max_steps = 1_000;
    let mut input = input.split_whitespace().map(String::from);
    while machine.next.is_some() {
        match machine.step(&mut input) {
            Ok(printed) => lines.extend(printed),
            Err(failure) => {
                lines.push(format!("{}: {}", &text[failure.span], failure.message));
                break;
            }
        }
    }
    lines
}

#[test]
fn integers_have_any_size() {
    let factorial = "read n; f := 1; repeat f := f * n; n := n - 1 until n = 0; print \"is\", f";
    assert_eq!(run(factorial, "25"), ["is 15511210043330985984000000"]);
}

#[test]
fn division_rounds_toward_zero() {
    assert_eq!(run("print -7 / 2, -7 % 2, 7 / -2, 7 % -2", ""), ["-3 -1 -3 1"]);
}

#[test]
fn a_connective_stops_once_its_left_side_decides() {
    assert_eq!(run("print true or 1 / 0 = 0, 0 and x, 2 and 3, not 5", ""), ["1 0 1 0"]);
    assert_eq!(run("assert false or 1 / 0 = 0", ""), ["1 / 0: division by zero"]);
}

#[test]
fn a_failure_names_its_place_and_keeps_the_output() {
    assert_eq!(run("print 1; print 1 + x", ""), ["1", "x: `x` has no value"]);
    assert_eq!(run("assert 1 > 2", ""), ["assert 1 > 2: this assertion fails"]);
    assert_eq!(run("read x", "1.5"), ["read x: the input `1.5` is not an integer"]);
    assert_eq!(run("read x", ""), ["read x: there is no input left to read"]);
    assert!(run("while true do skip", "")[0].contains("limit of 1,000 steps"));
    assert!(
        run("x := 2; while true do x := x * x", "")[0].starts_with("x * x: this number is past")
    );
}

#[test]
fn only_quotes_and_backslashes_are_escaped() {
    assert_eq!(run(r#"print "\"a\\b\n""#, ""), [r#""a\b\n"#]);
}

#[test]
fn cells_start_at_zero_and_only_declared_arrays_have_bounds() {
    assert_eq!(run("read a[-5]; a[9] += 2; print a[-5], a[9], a[0]", "7"), ["7 2 0"]);
    assert_eq!(
        run("int a[3]; i := 3; print a[2]; print a[i]", ""),
        ["0", "a[i]: the index 3 is outside `a`"]
    );
    assert_eq!(run("int a[3]; a[-1] := 0", ""), ["-1: the index -1 is outside `a`"]);
    assert_eq!(run("int a[3]; i := 3; print i < 3 && a[i] > 0", ""), ["0"]);
}

#[test]
fn each_evaluation_of_an_unknown_value_is_a_new_one() {
    assert_eq!(run("print input() - input(), input()", "5 3 1"), ["2 1"]);
    let rolls = run("i := 0; while i < 99 do (print rand(-1, 2); i++)", "");
    let distinct = std::collections::BTreeSet::from_iter(rolls.iter().map(String::as_str));
    assert_eq!(Vec::from_iter(distinct), ["-1", "0", "1", "2"]);
    assert_eq!(run("while ? do skip; repeat skip until ?; print 1", ""), ["1"]);
    assert_eq!(run("print [2, 1]", ""), ["[2, 1]: the first bound is greater than the second"]);
}

#[test]
fn procedures_run_as_a_recursive_evaluator_runs_them() {
    let (mut ended, mut failed) = (0, 0);
    for_trees_with_procedures(1_000, |program, text, random| {
        let (snapshot, inputs) = (snapshot(text), Inputs::random(random));
        assert_eq!(crate::lints::about_reading(&snapshot, 1), []);
        let read = Vec::from_iter(inputs.read.iter().map(|word| word.parse().unwrap()));
        let expected = evaluator::run(program, inputs.store, &read);
        if expected == Err(Stop::Limit) {
            return;
        }
        let (mut machine, mut input) = (inputs.machine(&snapshot), inputs.read.iter().cloned());
        machine.max_steps = 10_000;
        let steps = std::iter::from_fn(|| machine.next.map(|_| machine.step(&mut input)));
        let printed: Result<Vec<String>, _> = steps.filter_map(Result::transpose).collect();
        let Ok(expected) = expected else {
            assert!(printed.is_err_and(|failure| !failure.message.contains("limit")));
            return failed += 1;
        };
        assert_eq!(printed, Ok(Vec::from_iter(expected.printed.iter().map(i64::to_string))));
        assert_eq!(machine.result, expected.result.map(BigInt::from));
        for (name, value) in VARIABLES.into_iter().zip(expected.globals) {
            if let Some(x) = snapshot.cfg().terms.global(name) {
                assert_eq!(machine.store[x], value.map(BigInt::from), "{name}");
            }
        }
        ended += 1;
    });
    assert!(ended > 700 && failed > 20, "{ended}, {failed}");
}

#[test]
fn a_value_that_a_procedure_does_not_give_is_missed_where_it_is_read() {
    let partial = "f(n) { if (n > 0) { return n; } }\nprint f(1); f(0); print f(0)";
    assert_eq!(run(partial, ""), ["1", "f(0): `f(0)` has no value"]);
    let unset = "proc p(res y) is skip end; x := 1; call p(x); print 2; print x";
    assert_eq!(run(unset, ""), ["2", "x: `x` has no value"]);
}

#[test]
fn endless_recursion_stops_at_the_limit_on_calls() {
    let snapshot = snapshot("proc p(val n) is call p(n + 1) end; call p(0)");
    let mut machine = Machine::new(&snapshot);
    let mut steps = std::iter::repeat_with(|| machine.step(&mut std::iter::empty()));
    let failure = steps.find_map(Result::err).unwrap();
    assert_eq!(&snapshot.text()[failure.span], "call p(n + 1)");
    assert_eq!(failure.message, "calls are nested past the limit of 100,000");
    assert_eq!(machine.frames.len(), crate::limits::RUN_FRAMES);
}

#[test]
fn a_value_that_a_return_has_taken_away_is_traced_to_its_result() {
    let snapshot =
        crate::testing::snapshot("proc p(res r) is skip end; x := 1; call p(x); print x");
    let mut machine = super::Machine::new(&snapshot);
    let failure = (0..9).find_map(|_| machine.step(&mut std::iter::empty()).err()).unwrap();
    assert_eq!(failure.message, "`x` has no value");
    assert_eq!(
        failure.help.unwrap(),
        "it is copied from `r`, which its procedure has not assigned"
    );
}

#[test]
fn the_limit_counts_work() {
    let steps_taken = |text: &str| {
        let snapshot = snapshot(text);
        let mut machine = Machine::new(&snapshot);
        machine.max_steps = 20_000;
        let failure =
            std::iter::repeat_with(|| machine.step(&mut std::iter::empty())).find_map(Result::err);
        assert!(failure.unwrap().message.contains("the limit of 20,000 steps"), "{text}");
        machine.steps
    };
    assert_eq!(steps_taken("x := 3; while x > 0 do y := (x * x + 1) / 2"), 20_000);
    let huge = "x := 3; for i := 1 to 14 do (x := x * x); z := x * x; while true do";
    let long = format!("print i{}", ", i".repeat(1_000));
    for body in ["y := x * x", "y := z / x", "y := z % x", "print x", "y := rand(0, z)", &long] {
        assert!(steps_taken(&format!("{huge} {body}")) < 1_000, "{body}");
    }
}
