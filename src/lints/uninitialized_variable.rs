//! `uninitialized-variable`: `(x,?)` reaches a read of `x`. Only a program that says what its
//! inputs are is checked: in a textbook's examples the free variables are the inputs.

use std::rc::Rc;

use super::Finding;
use crate::analyses::sets::uninitialized::Uninitialized;
use crate::analyses::why::arrows;
use crate::cfg::{BlockId, Node, Var};
use crate::dataflow::{KillGen, Side, Solution, witness};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::snapshot::Snapshot;
use crate::text::Span;

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let (cfg, listed) = (snapshot.cfg(), &snapshot.directives.inputs);
    if listed.is_none() && !cfg.ids().any(|block| cfg.reads_input(block)) {
        return Vec::new();
    }
    let analysis = snapshot.uninitialized();
    if assigns_all_first(&analysis) {
        return Vec::new();
    }
    let solution = Rc::new(Solution::of(analysis));

    let mut findings = Vec::new();
    solution.replay(blocks, |block, uninitialized| {
        // One warning for each variable of a block is enough.
        for (x, span) in cfg.first_reads(&snapshot.syntax, block, &uninitialized.facts) {
            let solution = solution.clone();
            let explain = move |reach| explain(&solution.analysis, block, x, span, reach);
            findings.push(Finding::new(Code::UninitializedVariable, span, explain));
        }
    });
    findings
}

/// Whether each variable has a value before it is read, and before the program first branches.
/// Nothing takes a value away again, so the rest need not be looked at.
fn assigns_all_first(analysis: &Uninitialized) -> bool {
    let (cfg, mut uninitialized) = (analysis.cfg(), analysis.boundary());
    let next = |&block: &BlockId| match cfg.graph.outgoing(Node::Block(block)) {
        [only] => only.to.block(),
        _ => None,
    };
    // Jumps may lead round in a circle.
    for block in std::iter::successors(cfg.graph.init(), next).take(cfg.blocks.len()) {
        if uninitialized.is_empty() || cfg.uses(block).meets(&uninitialized) {
            break;
        }
        analysis.effect(block, &mut uninitialized);
    }
    uninitialized.is_empty()
}

fn explain(
    analysis: &Uninitialized,
    block: BlockId,
    x: Var,
    span: Span,
    reach: usize,
) -> Diagnostic {
    let cfg = &analysis.program.cfg;
    let name = cfg.terms.name(x);
    let mut search = witness::origins(analysis, block, Side::Entry, x).within(reach);
    let start = search.find(|origin| origin.holds);
    let path = start.map(|start| {
        format!(": it is not yet assigned on the path start → {}", arrows(cfg, &search.path(start)))
    });
    let message = format!("`{name}` may have no value here{}", path.unwrap_or_default());
    Diagnostic::new(Code::UninitializedVariable, span, message)
        .help(format!("assign it first, or if it is an input, write `//@ inputs: {name}`"))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::check_lints as check;

    #[test]
    fn one_path_without_an_assignment_is_enough() {
        check(
            "read c; if c > 0 then (x := 1); print x * x",
            expect![[r#"
            uninitialized-variable at `x`: `x` may have no value here: it is not yet assigned on the path start → 1 → 2 → 4
        "#]],
        );
    }

    #[test]
    fn inputs_have_a_value() {
        check("y := a + b", expect![""]);
        check(
            "//@ inputs: a\n//@ rd-entry: empty\ny := a + b",
            expect![[r#"
            uninitialized-variable at `b`: `b` may have no value here: it is not yet assigned on the path start → 1
        "#]],
        );
    }
}
