//! The analyses of values, under each of their conventions.

use expect_test::{Expect, expect};

use crate::analyses::Reader;
use crate::analyses::values::analysis::Values;
use crate::analyses::values::constant_propagation::Constant;
use crate::analyses::values::domain::Domain;
use crate::analyses::values::intervals::Interval;
use crate::analyses::values::parity::Parity;
use crate::analyses::values::signs::{FlatSign, Signs};
use crate::analyses::why::Focus;
use crate::cfg::BlockId;
use crate::dataflow::{Analysis, Side};
use crate::interpret::Machine;
use crate::snapshot::Snapshot;
use crate::testing::{
    Inputs, analysis, for_programs, snapshot, with_any_conventions, with_bounded_start,
};
use crate::text::braces;

/// Fails unless the machine's store lies within the state. Gives how many variables are not ⊤.
fn check_store<D: Domain + Send + Sync + 'static>(machine: &Machine, at: (BlockId, Side)) -> usize {
    let solution = machine.snapshot.solution::<Values<D>>();
    let (state, name) = (solution.at(at.0, at.1), std::any::type_name::<D>());
    let store = state.lifted().unwrap_or_else(|| panic!("a run gets to {at:?}, but {name} is ⊥"));
    for x in store.below_top() {
        let n = machine.store[x].as_ref().unwrap();
        assert!(store.get(x).contains(n), "{x:?} is {n} at {at:?}, outside its {name}");
    }
    assert!(store.below_top().all(|x| !solution.analysis.cfg().arrays.contains(x)));
    store.below_top().count()
}

#[test]
fn each_store_of_each_run_lies_within_the_state() {
    let checks = [
        check_store::<Constant>,
        check_store::<Signs>,
        check_store::<FlatSign>,
        check_store::<Parity>,
        check_store::<Interval>,
    ];
    let mut judged = checks.map(|_| 0);
    for_programs(200, |_, text, random| {
        let text = if random.one_in(3) { text.into() } else { with_bounded_start(text) };
        let snapshot = snapshot(&with_any_conventions(&text, random));
        assert_eq!(snapshot.directives.problems, []);
        for inputs in [(); 2].map(|()| Inputs::random(random)) {
            let (mut machine, mut input) = (inputs.machine(&snapshot), inputs.read.into_iter());
            let mut check = |machine: &Machine, at| {
                (0..checks.len()).for_each(|domain| judged[domain] += checks[domain](machine, at))
            };
            while let Some(block) = machine.next {
                check(&machine, (block, Side::Entry));
                if machine.step(&mut input).is_err() {
                    break;
                }
                check(&machine, (block, Side::Exit));
            }
        }
    });
    assert!(judged.iter().all(|&values| values > 3_000), "{judged:?}");
}

/// The entry of each `skip`, without what is ⊤.
pub fn at_skips(key: &str, text: &str) -> Vec<String> {
    let snapshot = snapshot(text);
    assert!(!snapshot.has_errors() && snapshot.directives.problems.is_empty());
    let instance = snapshot.instance(analysis(key));
    let show = |block| match instance.elements(&instance.at(block, Side::Entry), Reader::Hint) {
        Some(elements) => braces(elements, usize::MAX),
        None => "⊥".into(),
    };
    skips(&snapshot).map(show).collect()
}

fn skips(snapshot: &Snapshot) -> impl Iterator<Item = BlockId> {
    snapshot.cfg().ids().filter(|&block| snapshot.block_text(block) == "skip")
}

#[test]
fn a_comparison_tells_of_the_variables_on_both_sides() {
    let branches = |test| at_skips("sign", &format!("n := 5; if {test} then skip else skip"));
    assert_eq!(branches("x > 0"), ["{n=+, x=+}", "{n=+, x=-0}"]);
    assert_eq!(branches("n + 1 <= x"), ["{n=+, x=+}", "{n=+}"]);
    assert_eq!(branches("x"), ["{n=+, x=-+}", "{n=+, x=0}"]);
    assert_eq!(branches("not (x < 0 or y != 0)"), ["{n=+, x=0+, y=0}", "{n=+}"]);
    assert_eq!(branches("x >= 0 and x != 0"), ["{n=+, x=+}", "{n=+, x=-0}"]);
    assert_eq!(branches("x > 0 and x < 0"), ["⊥", "{n=+}"]);
    assert_eq!(branches("n * n < 0"), ["⊥", "{n=+}"]);
    assert_eq!(branches("x + 1 > 0"), ["{n=+}", "{n=+}"]);
}

#[test]
fn an_assertion_tells_as_a_true_edge_does() {
    assert_eq!(at_skips("sign", "assume x > 0; skip; assert x < 0; skip"), ["{x=+}", "⊥"]);
    assert_eq!(at_skips("sign", "assume x > 0; skip //@ tests: ignore"), ["∅"]);
}

#[test]
fn two_signs_join_to_their_set_or_to_top() {
    let text = "if c > 0 then x := 1 else x := 0 fi; skip";
    assert_eq!(at_skips("sign", text), ["{x=0+}"]);
    assert_eq!(at_skips("sign", &format!("{text} //@ signs: flat")), ["∅"]);
}

#[test]
fn no_run_gets_past_a_division_by_zero() {
    assert_eq!(at_skips("sign", "z := 0; x := 1 / z; skip"), ["⊥"]);
    assert_eq!(at_skips("sign", "z := 0; x := z != 0 and 1 / z > 0; skip"), ["{x=0, z=0}"]);
}

#[test]
fn constants_are_refined_only_on_request() {
    let text = "if x = 3 then skip else skip fi; y := 1; if y > 1 then skip fi";
    assert_eq!(at_skips("cp", text), ["∅", "∅", "{y=1}"]);
    assert_eq!(at_skips("cp", &format!("{text} //@ tests: refine")), ["{x=3}", "∅", "⊥"]);
}

#[test]
fn parity_is_kept_round_a_loop() {
    let text = "x := 1; y := 2 * n; while ? do (x := x + y); z := x * x - 3; skip";
    assert_eq!(at_skips("parity", text), ["{x=odd, y=even, z=even}"]);
}

/// What a hover over `x` would say at each `skip`.
pub fn check_reasons(key: &str, text: &str, expected: Expect) {
    let snapshot = snapshot(text);
    let instance = snapshot.instance(analysis(key));
    let focus = Focus { read: snapshot.cfg().terms.variable("x"), ..Focus::default() };
    let reasons = |block| instance.solved.reasons(instance.program, block, Some(focus));
    expected.assert_eq(&String::from_iter(skips(&snapshot).flat_map(reasons).map(|r| r + "\n")));
}

#[test]
fn a_value_comes_from_an_assignment_a_test_or_a_join() {
    let text = "skip; y := 2; if x > y then (skip; x := -y * x; skip) else (x := 0); skip;
                assert x != 0; skip; if x > 0 then (skip); read x; skip";
    check_reasons(
        "sign",
        text,
        expect![[r#"
            `x` may have any sign here: it has its unknown first value, from the start
            `x` is positive here: the test `x > y` at 3 is true, where `y` is +, and that leaves this much of ⊤
            `x` is negative here: 5 assigns it `-y * x`, where `y` is + and `x` is +
            `x` is zero or negative here: paths join at 8, with - from 6 and 0 from 7
            `x` is negative here: the assertion `x != 0` at 9 has held, and that leaves this much of -0
            no run gets here: the test `x > 0` at 11 is never true, as `x` is -
            `x` may have any sign here: it is read in at 13
        "#]],
    );
    check_reasons(
        "sign",
        "while ? do (x := 5); skip; if x = 0 then (); skip; x := 1 / 0; skip",
        expect![[r#"
            `x` may have any sign here: paths join at 1, with ⊤ from the start and + from 2
            `x` may have any sign here: paths join at 5, with -+ from the false edge of 4 and 0 from the true edge of 4
            no run gets here: `1 / 0` at 6 always divides by zero
        "#]],
    );
    check_reasons(
        "parity",
        "if ? then x := 2 else x := 4 fi; while ? do y := 1 od; skip",
        expect![[r#"
            `x` is even here: 2 assigns it `2`; or 3 assigns it `4`
        "#]],
    );
}
