//! `constant-condition`: a test that constants decide, other than a literal such as `true` or `1`.

use super::Finding;
use super::constants::because_of_constants;
use crate::analyses::values::constant_propagation::ConstantPropagation;
use crate::cfg::{BlockId, BlockKind, Node, Term};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::snapshot::Snapshot;
use crate::syntax::{Body, Statement, StatementKind};
use crate::text::Span;

/// The tests that always come out the same, literals too.
pub fn find(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<(BlockId, bool)> {
    let (cfg, mut decided) = (snapshot.cfg(), Vec::new());
    if !blocks.clone().any(|block| matches!(cfg.kind(block), BlockKind::Test(_))) {
        return decided;
    }
    snapshot.solution::<ConstantPropagation>().replay(blocks, |block, state| {
        if let (&BlockKind::Test(b), Some(constants)) = (cfg.kind(block), state.lifted()) {
            decided.extend(constants.truth(&cfg.terms, b).map(|truth| (block, truth)));
        }
    });
    decided
}

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let is_literal = |block| {
        matches!(snapshot.cfg().kind(block), BlockKind::Test(Term::Truth(_) | Term::Number(_)))
    };
    let finding = |(block, truth)| {
        Finding::new(Code::ConstantCondition, snapshot.span(block), move |_| {
            let because = because_of_constants(snapshot, block, snapshot.cfg().evaluated(block));
            explain(snapshot, Code::ConstantCondition, (block, truth), &because)
        })
    };
    find(snapshot, blocks)
        .into_iter()
        .filter(|&(block, _)| !is_literal(block))
        .map(finding)
        .collect()
}

/// For any test that always comes out the same.
pub(super) fn explain(
    snapshot: &Snapshot,
    code: Code,
    (block, truth): (BlockId, bool),
    because: &str,
) -> Diagnostic {
    let (syntax, statement) = (&snapshot.syntax, snapshot.statement(block));
    let (consequence, never_taken) =
        statement.map_or(("", None), |statement| consequence(snapshot, block, statement, truth));
    let message = format!("this test is always {truth}{consequence}{because}");
    let warning = Diagnostic::new(code, snapshot.span(block), message);
    Diagnostic { faded: never_taken.and_then(|body| syntax.body_span(body)), ..warning }
}

/// What follows from it, and the body that then never runs.
fn consequence<'a>(
    snapshot: &Snapshot,
    test: BlockId,
    statement: &'a Statement,
    truth: bool,
) -> (&'static str, Option<&'a Body>) {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let own = cfg.blocks_in(statement.phrases());
    let is_inside = |node: Node| node.block().is_some_and(|block| own.contains(block));
    let others = || own.clone().filter(|&block| block != test).map(Node::Block);
    let is_left =
        || others().flat_map(|node| cfg.graph.outgoing(node)).any(|edge| !is_inside(edge.to));
    let has_assertion = || own.clone().any(|block| matches!(cfg.kind(block), BlockKind::Assert(_)));
    // A jump may lead to what this test does not.
    let span = syntax.span(statement);
    let is_entered = !syntax.jumps.landing_in(Span::new(span.start() + 1, span.end())).is_empty();
    match (&statement.kind, truth) {
        _ if syntax.goes_round_if(statement) == Some(truth) => match is_left() {
            true => (", so only a jump ends the loop", None),
            false if has_assertion() => (", so only a failing assertion ends the loop", None),
            false => (", so the loop never ends", None),
        },
        _ if is_entered => ("", None),
        (StatementKind::If(_, Some(otherwise)), true) => {
            (", so the `else` branch is never taken", Some(otherwise))
        }
        (StatementKind::If(then, _), false) => {
            (", so the `then` branch is never taken", Some(then))
        }
        (StatementKind::While(body) | StatementKind::For(body), _) => {
            (", so the loop's body never runs", Some(body))
        }
        (StatementKind::Repeat(_), _) => (", so the loop's body runs just once", None),
        _ => ("", None),
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::check_lints as check;

    #[test]
    fn the_branch_never_taken_is_faded() {
        check(
            "x := 1; if x > 0 then y := 1 else (y := 2; z := 3)",
            expect![[r#"
            constant-condition at `x > 0`: this test is always true, so the `else` branch is never taken: `x` is 1 here
              faded: `y := 2; z := 3`
        "#]],
        );
    }

    #[test]
    fn a_jump_may_do_what_the_test_does_not() {
        check(
            "x := 1; while x do (if y then break); if y goto L; if not x then (L: print 1)",
            expect![[r#"
            constant-condition at `x`: this test is always true, so only a jump ends the loop: `x` is 1 here
            constant-condition at `not x`: this test is always false: `x` is 1 here
        "#]],
        );
    }

    #[test]
    fn one_side_can_decide() {
        check(
            "while 1 > 2 and y > 0 do skip",
            expect![[r#"
            constant-condition at `1 > 2 and y > 0`: this test is always false, so the loop's body never runs
              faded: `skip`
        "#]],
        );
    }

    #[test]
    fn literals_and_loop_counters_are_left_alone() {
        check("while true do skip", expect![""]);
        check("i := 0; while i < 9 do i := i + 1", expect![""]);
        check("if 0 * x = 0 then skip //@ allow: impossible-branch", expect![""]);
    }
}
