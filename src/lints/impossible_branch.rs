//! `impossible-branch`: a test that intervals decide, but constants do not.

use super::intervals::{because_of_intervals, cut_short, entry, for_reached};
use super::{Finding, constant_condition};
use crate::cfg::{BlockId, BlockKind, Cfg, Term};
use crate::diagnostic::Code;
use crate::ids::Ids;
use crate::snapshot::Snapshot;

/// Each with how it comes out.
pub fn find(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<(BlockId, bool)> {
    let (cfg, mut decided) = (snapshot.cfg(), Vec::new());
    for_reached(
        snapshot,
        blocks,
        |block| is_open_test(cfg, block),
        |test, state| {
            let BlockKind::Test(b) = *cfg.kind(test) else { return };
            let [may_fail, may_hold] =
                state.split(&cfg.terms, b).map(|edge| edge.lifted().is_some());
            decided.extend((may_fail != may_hold).then_some((test, may_hold)));
        },
    );
    decided.retain(|&(test, _)| constant_condition::find(snapshot, Ids::just(test)).is_empty());
    decided
}

/// Intervals have nothing to add to a test like `true`, `1` or `?`.
fn is_open_test(cfg: &Cfg, block: BlockId) -> bool {
    matches!(
        cfg.kind(block),
        BlockKind::Test(Term::Variable(_) | Term::Expression(_) | Term::Compound(_))
    )
}

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let finding = |(test, truth)| {
        Finding::new(Code::ImpossibleBranch, snapshot.span(test), move |_| {
            let because = |&b| because_of_intervals(snapshot, &entry(snapshot, test), b);
            let because: String = snapshot.cfg().evaluated(test).iter().map(because).collect();
            constant_condition::explain(snapshot, Code::ImpossibleBranch, (test, truth), &because)
        })
    };
    let is_test = |block| is_open_test(snapshot.cfg(), block);
    let note = cut_short(snapshot, Code::ImpossibleBranch, blocks.clone(), is_test);
    find(snapshot, blocks).into_iter().map(finding).chain(note).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::limits;
    use crate::testing::check_lints as check;

    #[test]
    fn the_branch_never_taken_is_faded() {
        check(
            "i := 0; while i < 10 do (if i < 20 then (print i) else (print 0); i := i + 1)",
            expect![[r#"
            impossible-branch at `i < 20`: this test is always true, so the `else` branch is never taken: `i` is [0,9] here
              faded: `print 0`
        "#]],
        );
    }

    #[test]
    fn the_two_sides_of_an_and_may_rule_each_other_out() {
        check(
            "read x; if x > 5 and x < 3 then (if x > 9 then print x)",
            expect![[r#"
            impossible-branch at `x > 5 and x < 3`: this test is always false, so the `then` branch is never taken
              faded: `if x > 9 then print x`
        "#]],
        );
    }

    #[test]
    fn what_constants_decide_is_left_to_them() {
        check(
            "x := 1; while true do if x > 0 then skip",
            expect![[r#"
            constant-condition at `x > 0`: this test is always true: `x` is 1 here
        "#]],
        );
    }

    #[test]
    fn it_is_found_at_any_size() {
        check(
            &("skip; ".repeat(5_000) + "if rand(1, 2) > 0 then skip"),
            expect![[r#"
            impossible-branch at `rand(1, 2) > 0`: this test is always true
        "#]],
        );
    }

    #[test]
    fn a_loop_that_does_not_settle_is_reported() {
        // Each round passes a change on by one variable.
        let program = |links: usize| {
            let start: String = (0..=links).map(|n| format!("c{n} := 0; ")).collect();
            let body: String = (0..links).map(|n| format!("c{n} := c{}; ", n + 1)).collect();
            format!("{start}while n > 0 do ({body}c{links} := 1)")
        };
        check(&program(limits::WIDENING_ROUNDS / 2), expect![""]);
        check(
            &program(limits::WIDENING_ROUNDS),
            expect![[r#"
            impossible-branch at `n > 0`: the check for `impossible-branch` is incomplete: the intervals of this loop have not settled at the limit of 200 rounds
        "#]],
        );
    }
}
