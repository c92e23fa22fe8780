//! `impossible-branch`: a test that intervals decide, but constants do not.

use super::intervals::{because_of_intervals, entry, reached};
use super::{Finding, constant_condition};
use crate::cfg::{BlockId, BlockKind};
use crate::diagnostic::Code;
use crate::ids::Ids;
use crate::snapshot::Snapshot;

/// Each with how it comes out.
pub fn find(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<(BlockId, bool)> {
    let cfg = snapshot.cfg();
    let tests = reached(snapshot, blocks, |block| matches!(cfg.kind(block), BlockKind::Test(_)));
    let decided = tests.into_iter().filter_map(|(test, state)| {
        let edges = state.split(&cfg.terms, *cfg.evaluated(test).first()?);
        let [may_fail, may_hold] = edges.map(|state| state.lifted().is_some());
        (may_fail != may_hold).then_some((test, may_hold))
    });
    decided
        .filter(|&(test, _)| constant_condition::find(snapshot, Ids::just(test)).is_empty())
        .collect()
}

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let finding = |(test, truth)| {
        Finding::new(Code::ImpossibleBranch, snapshot.span(test), move |_| {
            let because = |&b| because_of_intervals(snapshot, &entry(snapshot, test), b);
            let because: String = snapshot.cfg().evaluated(test).iter().map(because).collect();
            constant_condition::explain(snapshot, Code::ImpossibleBranch, (test, truth), &because)
        })
    };
    find(snapshot, blocks).into_iter().map(finding).collect()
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
    fn it_stops_at_its_limit() {
        let program = |blocks: usize| "skip; ".repeat(blocks - 2) + "if rand(1, 2) > 0 then skip";
        let found = expect![[r#"
            impossible-branch at `rand(1, 2) > 0`: this test is always true
        "#]];
        check(&program(limits::INTERVAL_BLOCKS), found);
        check(&program(limits::INTERVAL_BLOCKS + 1), expect![""]);
    }
}
