//! Each shortcut ends where the plain iteration does.

use std::fmt::Debug;

use crate::analyses::Posed;
use crate::analyses::sets::shortcuts;
use crate::analyses::sets::strongly_live_variables::StronglyLiveVariables;
use crate::analyses::sets::tainted_variables::TaintedVariables;
use crate::analyses::values::constant_propagation::ConstantPropagation;
use crate::analyses::values::sparse;
use crate::dataflow::{Side, Solution};
use crate::snapshot::Snapshot;
use crate::testing::{for_programs, random_edit, snapshot};
use crate::text::apply;

#[track_caller]
fn agrees<A: Posed<Value: Debug>>(snapshot: &Snapshot, shortcut: impl Fn(A) -> Solution<A>) {
    let new = || A::new(snapshot.program.clone(), snapshot.choices());
    let (plain, quick) = (Solution::of(new(), snapshot.points()), shortcut(new()));
    for (block, side) in snapshot.cfg().ids().flat_map(|block| Side::ALL.map(|side| (block, side)))
    {
        assert_eq!(
            quick.at(block, side),
            plain.at(block, side),
            "{block:?} in:\n{}",
            snapshot.text()
        );
    }
}

#[test]
fn on_random_programs_broken_ones_too() {
    for_programs(300, |_, text, random| {
        let text = format!("//@ live-at-exit: x\n//@ tainted: a\n{text}");
        for snapshot in [snapshot(&apply(&text, &[random_edit(&text, random)])), snapshot(&text)] {
            let (points, rounds) = (snapshot.points(), random.below(2));
            agrees::<StronglyLiveVariables>(&snapshot, |a| {
                shortcuts::strongly_live(a, points, rounds)
            });
            agrees::<TaintedVariables>(&snapshot, |a| shortcuts::tainted(a, points, rounds));
            agrees::<ConstantPropagation>(&snapshot, |a| sparse::with_shortcut(a, points));
        }
    });
}
