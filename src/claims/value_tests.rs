//! Claims on signs, parity and intervals.

use expect_test::{Expect, expect};

use super::tests::{grade, with_claims};
use super::{Marking, Verdict};
use crate::dataflow::Side;
use crate::diagnostic::Code;
use crate::interpret::Machine;
use crate::lints;
use crate::testing::{
    Inputs, analysis, for_programs, snapshot, with_any_conventions, with_bounded_start,
};

const COUNT: &str = "i := 0; while i < 100 do (i := i + 1); print i";
/// Widening gives [0,+∞] at 2, and narrowing cannot bring that back. [0,100] is inductive.
const UNEQUAL: &str = "i := 0; while i != 100 do (i := i + 1); print i";

fn check(program: &str, claims: &[&str], expected: Expect) {
    let diagnostics = lints::diagnostics(&snapshot(&with_claims(program, claims)), &[], usize::MAX);
    let on_claims =
        diagnostics.iter().filter(|d| matches!(d.code, Code::WrongClaim | Code::BadDirective));
    expected.assert_eq(&String::from_iter(on_claims.map(|d| d.full_message() + "\n")));
}

#[test]
fn values_are_read_as_students_type_them() {
    let program = "assume x >= 0; y := -2; z := n";
    for claim in [
        "INTERVAL_exit(3) = {x=[0,+inf], y=[-2,-2], z=top}",
        "interval_out(3) = { x ↦ [0, +∞], y ↦ −2, z ↦ [-∞, ∞] }",
        "INTERVAL_exit(3) = {x ∈ [0, oo), (y, [-2..-2]), n: (-Inf, +Inf)}",
        "SIGN_exit(3) = {x=0+, y=-}",
        "SIGN_exit(3) = {x={+, 0}, y=neg, z=-0+}",
        "SIGN_exit(3) = {x ↦ ≥0, y -> -}",
        "PARITY_exit(3) = {y=Even, x=⊤}",
    ] {
        assert_eq!(grade(program, &[claim]), (1, 0, 0), "{claim}");
    }
    for value in ["[5,3]", "[+inf,+inf]", "[0,1,2]", "[0,n]", "1_0", "even"] {
        let claim = format!("INTERVAL_exit(3) = {{x={value}}}");
        let snapshot = snapshot(&with_claims(program, &[&claim]));
        assert_eq!(Marking::of(&snapshot).unwrap().verdict(0), Verdict::Unreadable, "{claim}");
    }
}

#[test]
fn an_inductive_invariant_that_is_sharper_is_right() {
    for claim in ["INTERVAL_entry(2) = {i=[0,100]}", "INTERVAL_entry(3) = {i=[0,99]}"] {
        assert_eq!(grade(UNEQUAL, &[claim]), (1, 0, 0), "{claim}");
    }
    // A false claim neither spoils a true one, nor proves another.
    let claims =
        ["INTERVAL_2 = {i=[0,100]}", "INTERVAL_3 = {i=[0,5]}", "INTERVAL_exit(3) = {i=[1,6]}"];
    assert_eq!(grade(UNEQUAL, &claims), (1, 2, 0));
    assert_eq!(grade(COUNT, &["narrowing: off", "INTERVAL_entry(4) = {i=100}"]), (1, 0, 0));
    assert_eq!(grade(UNEQUAL, &["tests: ignore", "INTERVAL_2 = {i=[0,100]}"]), (0, 1, 0));
}

#[test]
fn an_unsound_claim_gets_a_run() {
    check(
        COUNT,
        &["INTERVAL_entry(2) = {i=[0,99]}", "INTERVAL_entry(4) = ⊥"],
        expect![[r#"
            `INTERVAL_entry(2)` is unsound: every run gets there with `i` = 100
            `INTERVAL_entry(4)` is unsound: every run gets there
            help: it follows from the mistake in `INTERVAL_entry(2)`: mend that first
        "#]],
    );
    check(
        "read x; if x = 41 and n = 0 then (y := x + 1) else (y := 0); skip",
        &["INTERVAL_5 = {y=[0,41]}"],
        expect![[r#"
            `INTERVAL_entry(5)` is unsound: the run with `n=0` and the input `41` gets there with `y` = 42
        "#]],
    );
}

#[test]
fn a_sound_claim_is_told_how_it_compares() {
    check(
        COUNT,
        &["INTERVAL_entry(4) = {i=[100,+inf]}"],
        expect![[r#"
            `INTERVAL_entry(4)` is sound but coarser than the table. `i` is in [100,100] there: the test `i < 100` at 2 is false, and that leaves this much of [0,100]
            help: it is the table's value under `narrowing: off`
        "#]],
    );
    check(
        UNEQUAL,
        &["INTERVAL_entry(2) = {i=[0,150]}"],
        expect![[r#"
            `INTERVAL_entry(2)` is sound and sharper than the table, but not an inductive invariant. Even if it is assumed, the equations give `i` the value [0,151] there
        "#]],
    );
    check(
        UNEQUAL,
        &["quiz", "INTERVAL_entry(2) = {i=[-1,100]}", "INTERVAL_entry(4) = {}"],
        expect![[r#"
            `INTERVAL_entry(2)` is sound and in part sharper than the analysis, but in part coarser. More is known of `i`
            `INTERVAL_entry(4)` is sound but coarser than the analysis. More is known of `i`
        "#]],
    );
    check(
        "read x; y := x * x",
        &["INTERVAL_exit(2) = {y=[0,inf]}"],
        expect![[r#"
            `INTERVAL_exit(2)` is not shown to be sound, though no run was found that breaks it. Even if it is assumed, the equations give `y` the value ⊤ there
        "#]],
    );
}

#[test]
fn a_quiz_names_the_variable_but_no_number_and_no_table() {
    check(
        "j := 7; i := 10; print i",
        &["quiz", "INTERVAL_exit(2) = i=1, j=7"],
        expect![[r#"
            `INTERVAL_exit(2)` is unsound: a run gets there with another value of `i`
        "#]],
    );
    // The input that breaks this claim is the answer.
    check(
        "if n = 41 then skip",
        &["quiz", "INTERVAL_entry(2) = n=1", "INTERVAL_exit(1) = ⊥"],
        expect![[r#"
            `INTERVAL_entry(2)` is unsound: a run gets there with another value of `n`
            `INTERVAL_exit(1)` is unsound: a run gets there
        "#]],
    );
    check(
        UNEQUAL,
        &["quiz", "INTERVAL_entry(2) = {i=[0,150]}"],
        expect![[r#"
            `INTERVAL_entry(2)` is sound and sharper than the analysis, but not an inductive invariant. Even if it is assumed, the equations give `i` other values there
        "#]],
    );
}

#[test]
fn signs_have_one_right_answer() {
    let program = "if c > 0 then x := 1 else x := 0 fi; skip";
    check(
        program,
        &["SIGN_4 = {x=+}"],
        expect![[r#"
            `SIGN_entry(4)` has the wrong value for `x`. `x` is zero or positive there: paths join at 4, with + from 2 and 0 from 3
            help: it is unsound: the run with `c=0` gets there with `x` = 0
        "#]],
    );
    check(
        program,
        &["SIGN_4 = {x=top}"],
        expect![[r#"
            `SIGN_entry(4)` would be right under `signs: flat`, but here it has the wrong value for `x`
            help: if your course has that convention, write `//@ signs: flat`; in force is signs: sets
        "#]],
    );
    check(
        program,
        &["signs: flat", "SIGN_4 = {x=0+}"],
        expect![[r#"
            `0+` is no value of the lattice Var → {-, 0, +, ⊤}
        "#]],
    );
}

#[test]
fn no_run_breaks_a_claim_that_is_marked_right() {
    let mut sharper = 0;
    for_programs(200, |_, text, random| {
        let text = &with_bounded_start(text);
        // What other conventions give is true and often sharper. With a digit changed, it may be false.
        let other = snapshot(&format!("{text}\n//@ widening: constants"));
        let (instance, mut claims) = (other.instance(analysis("interval")), Vec::new());
        let cells = other.cfg().ids().flat_map(|block| Side::ALL.map(|side| (block, side)));
        let cells = Vec::from_iter(cells.filter(|_| random.one_in(3)));
        for &(block, side) in &cells {
            let digit = random.pick(&["2]", "2]", "1]"]);
            let state = instance.show(&instance.at(block, side)).replace("2]", digit);
            claims.push(format!(
                "INTERVAL_{}({}) = {state}",
                side.name(),
                other.cfg().label(block)
            ));
        }
        let claims = Vec::from_iter(claims.iter().map(String::as_str));
        let snapshot = snapshot(&with_claims(&with_any_conventions(text, random), &claims));
        let (marking, instance) =
            (Marking::of(&snapshot).unwrap(), snapshot.instance(analysis("interval")));
        let right = (0..cells.len()).filter(|&index| marking.is_sharper(index)).map(|index| {
            let answer = &snapshot.directives.claims[index].answer;
            let claimed = instance.solved.claimed(instance.names(), answer, snapshot.text());
            (cells[index], claimed.unwrap().unwrap())
        });
        let (right, states) = (Vec::from_iter(right), instance.states().unwrap());
        sharper += right.len();
        let inputs = Inputs::random(random);
        let (mut machine, mut input) = (inputs.machine(&snapshot), inputs.read.into_iter());
        let check = |machine: &Machine, at| {
            for (_, claimed) in right.iter().filter(|(cell, _)| *cell == at) {
                for x in states.below_top(claimed).expect("a run gets there") {
                    assert!(states.contains(claimed, x, machine.store[x].as_ref().unwrap()));
                }
            }
        };
        while let Some(block) = machine.next {
            check(&machine, (block, Side::Entry));
            if machine.step(&mut input).is_err() {
                break;
            }
            check(&machine, (block, Side::Exit));
        }
    });
    assert!(sharper > 30, "{sharper}");
}
