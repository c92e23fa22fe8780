//! Intervals round loops. The values are worked out by hand.

use expect_test::expect;

use super::values::{at_skips, check_reasons};
use crate::dataflow::Side;
use crate::dataflow::trace::{Method, Order, Solver};
use crate::dataflow::tracer::trace;
use crate::lattice::Lattice;
use crate::testing::{analysis, for_programs, snapshot, with_any_conventions, with_bounded_start};

fn intervals(text: &str) -> Vec<String> {
    at_skips("interval", text)
}

const COUNT: &str = "i := 0; while i < 100 do (skip; i := i + 1); skip";

#[test]
fn narrowing_brings_a_bound_back() {
    assert_eq!(intervals(COUNT), ["{i=[0,99]}", "{i=[100,100]}"]);
    assert_eq!(intervals(&format!("{COUNT} //@ narrowing: off")), ["{i=[0,99]}", "{i=[100,+∞]}"]);
    assert_eq!(intervals(&format!("{COUNT} //@ tests: ignore")), ["{i=[0,+∞]}"; 2]);
}

#[test]
fn a_bound_jumps_to_the_next_threshold() {
    let after = |directives: &str| intervals(&format!("{COUNT}\n{directives}")).remove(1);
    assert_eq!(after("//@ narrowing: off\n//@ widening: constants"), "{i=[100,100]}");
    assert_eq!(after("//@ narrowing: off\n//@ widening: 500, -1, 10"), "{i=[100,500]}");
    assert_eq!(after("//@ widening: 500"), "{i=[100,100]}");
    let unequal =
        "i := 9; while i != -3 do (i := i - 1); skip; i := 0; while i != 5 do (skip; i++)";
    assert_eq!(intervals(unequal)[1], "{i=[0,+∞]}");
    let trimmed = intervals(&format!("{unequal} //@ widening: constants"));
    assert_eq!(trimmed, ["{i=[-3,-3]}", "{i=[0,4]}"]);
}

#[test]
fn a_loop_spoils_neither_the_one_around_it_nor_the_next() {
    let nested = "i := 0; while i < 10 do (j := 0; while j < i do (j++); skip; i++); skip";
    assert_eq!(intervals(nested), ["{i=[0,9], j=[0,9]}", "{i=[10,10]}"]);
    let up_and_down = "i := 0; while i < 100 do (i++); while i > 0 do (skip; i--); skip";
    assert_eq!(intervals(up_and_down), ["{i=[1,100]}", "{i=[0,0]}"]);
    let jumps = "i := 0\nA: if i >= 100 goto B\ni++\ngoto A\nB: if i <= 0 goto C\nskip\ni--\ngoto B\nC: skip";
    assert_eq!(intervals(jumps), ["{i=[1,100]}", "{i=[0,0]}"]);
}

#[test]
fn a_loop_with_two_ways_in_ends() {
    let text = "i := 0\nif c > 0 goto B\nA: i := i + 1\nB: i := i + 2\nif i < 50 goto A\nskip";
    assert_eq!(intervals(text), ["{i=[50,52]}"]);
}

#[test]
fn a_bound_has_any_size_up_to_the_limit() {
    let large = "9".repeat(1_000);
    assert_eq!(intervals(&format!("x := {large} + 0; skip")), [format!("{{x=[{large},{large}]}}")]);
    let squares =
        format!("x := rand(-2, 2); y := 2; {}skip", "x := x * x; y := y * y; ".repeat(40));
    let lowest = (num_bigint::BigInt::from(1) << 4_096) - 1;
    assert_eq!(intervals(&squares), [format!("{{y=[{lowest},+∞]}}")]);
}

#[test]
fn a_loop_that_takes_too_long_is_given_up() {
    // The growth of the last variable gets to `c0` only after a round for each.
    let each = |line: fn(usize) -> String| String::from_iter((0..300).map(line));
    let (start, body) =
        (each(|i| format!("c{i} := 0; ")), each(|i| format!("c{i} := c{}; ", i + 1)));
    let text = format!("x := 5; {start} while ? do ({body}); skip");
    let reason = expect![[r#"
        `x` may have any value here: the loop at 302 had not settled in 200 rounds, so widening (∇) made it ⊤
    "#]];
    check_reasons("interval", &text, reason);
}

#[test]
fn the_reason_at_a_head_tells_of_both_phases() {
    let text = "x := 0; repeat skip; x := x + 1 until x >= 100; skip; while ? do (skip); skip";
    check_reasons(
        "interval",
        text,
        expect![[r#"
            `x` is in [0,99] here: round the loop at 2 it grew from [0,0] to [0,1], so widening (∇) made it [0,+∞], and narrowing (Δ) brought it back to [0,99]
            `x` is in [100,100] here: the test `x >= 100` at 4 is true, and that leaves this much of [1,100]
            `x` is in [100,100] here: the test `x >= 100` at 4 is true, and that leaves this much of [1,100]
            `x` is in [100,100] here: the test `x >= 100` at 4 is true, and that leaves this much of [1,100]
        "#]],
    );
}

#[test]
fn a_value_may_grow_further_after_its_jump() {
    let reason = expect![[r#"
        `x` may have any value here: round the loop at 2 it grew from [2,2] to [-6,2], so widening (∇) made it [-∞,2], and later rounds joined that to ⊤
    "#]];
    check_reasons("interval", "x := 2; while ? do (x := -3 * x); skip", reason);
}

#[test]
fn the_result_is_an_inductive_invariant() {
    for_programs(300, |_, text, random| {
        let snapshot = snapshot(&with_any_conventions(&with_bounded_start(text), random));
        let instance = snapshot.instance(analysis("interval"));
        for block in instance.points().ids() {
            let inflow = instance.system().inflow(block, |l| instance.at(l, Side::Exit));
            let entry = instance.at(block, Side::Entry);
            assert!(inflow.is_below(&entry), "{block:?}");
            assert!(instance.points().loops().is_head(block) || inflow == entry, "{block:?}");
        }
    });
}

#[test]
fn every_trace_ends_at_an_invariant_and_one_at_the_table() {
    let (mut same, mut all) = (0, 0);
    for_programs(150, |_, text, random| {
        let snapshot = snapshot(&with_any_conventions(&with_bounded_start(text), random));
        let instance = snapshot.instance(analysis("interval"));
        let (system, ids) = (instance.system(), instance.points().ids());
        for solver in Solver::ALL {
            let is_tables = solver == Solver::RoundRobin && random.one_in(2);
            let order = if is_tables { Order::Flow } else { random.pick(&Order::ALL) };
            let unknowns = (!is_tables).then(|| random.pick(&Side::ALL));
            let trace =
                trace(&instance, instance.points(), Method { solver, order, unknowns }).unwrap();
            let last = &trace.steps.last().unwrap_or(&trace.start).values;
            for block in ids.clone() {
                let right = match trace.unknowns {
                    Side::Entry => system.inflow(block, |l| system.outflow(&[l], last[l].clone())),
                    Side::Exit => {
                        system.outflow(&[block], system.inflow(block, |l| last[l].clone()))
                    }
                };
                assert!(right.is_below(&last[block]), "{solver:?} at {block:?}");
            }
            let is_same = ids.clone().all(|l| last[l] == instance.at(l, trace.unknowns));
            assert!(is_same || !is_tables);
            (same, all) = (same + usize::from(is_same), all + 1);
        }
    });
    assert!(same * 10 > all * 8, "only {same} of {all} traces end at the table");
}
