//! `unreachable-code`: a block that no path from the start leads to. It gets no other finding.

use super::Finding;
use crate::cfg::{BlockId, BlockKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::snapshot::Snapshot;

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    // The jump that would lead there may be the statement that is being typed.
    if snapshot.has_errors() {
        return Vec::new();
    }
    let finding = |block| {
        Finding::new(Code::Unreachable, snapshot.span(block), move |reach| {
            explain(snapshot, block, reach)
        })
    };
    let cfg = snapshot.cfg();
    // A statement is marked once, however many calls it makes. An entry or an exit is no code.
    let is_code = |block| match cfg.kind(block) {
        BlockKind::Entry | BlockKind::Exit | BlockKind::CallReturn(_) => false,
        _ => cfg.call_at(block).is_none_or(|call| call.value.is_none()),
    };
    let unreachable = blocks.clone().filter(|&block| !cfg.is_reachable(block) && is_code(block));
    unreachable.map(finding).chain(idle_main(snapshot, blocks)).collect()
}

/// One statement outside all procedures takes the place of `main`, which is easily missed.
fn idle_main(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Option<Finding<'_>> {
    let (cfg, routines) = (snapshot.cfg(), &snapshot.syntax.routines);
    let main = routines.named("main").filter(|&main| main != cfg.main)?;
    let [entry, _] = cfg.routines[main].ends.filter(|_| cfg.routines[main].callers.is_empty())?;
    let message = "nothing calls `main`, so it never runs: the statements outside all procedures are \
                   the program";
    let warning = Diagnostic::new(Code::Unreachable, routines.procedure(main)?.name.span, message)
        .help("move them into `main`, or call it after them")
        .related(snapshot.span(cfg.graph.init()?), "the program starts here");
    blocks.contains(entry).then(|| Finding::worded(warning))
}

fn explain(snapshot: &Snapshot, block: BlockId, reach: usize) -> Diagnostic {
    let (cfg, span) = (snapshot.cfg(), snapshot.span(block));
    let message = "no path from the start leads here, so this never runs";
    let mut warning = Diagnostic::new(Code::Unreachable, span, message);
    let mut earlier = Ids::<BlockId>::below(block.index()).rev().take(reach);
    let is_own = |&earlier: &BlockId| cfg.routine_of(earlier) == cfg.routine_of(block);
    if let Some(last) = earlier.find(|&earlier| cfg.is_reachable(earlier)).filter(is_own) {
        let (span, label) = (snapshot.span(last), cfg.label(last));
        if *cfg.kind(last) == BlockKind::Jump || cfg.is_return(last) {
            warning = warning.related(span, format!("the flow leaves at {label}"));
        } else if matches!(cfg.kind(last), BlockKind::Call(_)) {
            warning = warning.related(span, format!("the call at {label} never returns"));
        }
    }
    Diagnostic { faded: Some(span), ..warning }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::check_lints as check;

    #[test]
    fn each_block_gets_this_finding_and_no_other() {
        check(
            "//@ tainted: h\nx := a + b; goto L; y := a + b; y := 1 / 0; read z; print h, z, u\nL: print x",
            expect![[r#"
                uninitialized-variable at `a`: `a` may have no value here: it is not yet assigned on the path start → 1
                uninitialized-variable at `b`: `b` may have no value here: it is not yet assigned on the path start → 1
                unreachable-code at `y := a + b`: no path from the start leads here, so this never runs
                  `goto L`: the flow leaves at 2
                unreachable-code at `y := 1 / 0`: no path from the start leads here, so this never runs
                  `goto L`: the flow leaves at 2
                unreachable-code at `read z`: no path from the start leads here, so this never runs
                  `goto L`: the flow leaves at 2
                unreachable-code at `print h, z, u`: no path from the start leads here, so this never runs
                  `goto L`: the flow leaves at 2
            "#]],
        );
    }

    #[test]
    fn a_circle_that_nothing_enters_and_what_follows_an_endless_loop() {
        check(
            "for (;;) skip; L: goto L",
            expect![[r#"
                unreachable-code at `goto L`: no path from the start leads here, so this never runs
            "#]],
        );
        check("while true do skip\nprint 1", expect![""]);
    }
}
