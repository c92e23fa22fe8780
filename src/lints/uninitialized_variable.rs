//! `uninitialized-variable`: `(x,?)` reaches a read of `x`. Only a program that says what its
//! inputs are is checked: in a textbook's examples the free variables are the inputs. But the
//! variables of a procedure never are, and nor are those that are declared in a loop.

use std::rc::Rc;

use super::Finding;
use super::real_paths::{RealPaths, possible_points};
use super::suspects;
use crate::analyses::sets::reasons::shortest_path;
use crate::analyses::sets::uninitialized::Uninitialized;
use crate::cfg::{BlockId, Cfg, Var};
use crate::dataflow::{KillGen, Side, Solution};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::snapshot::Snapshot;
use crate::text::Span;

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let (cfg, listed) = (snapshot.cfg(), &snapshot.directives.inputs);
    let has_inputs = listed.is_some() || cfg.ids().any(|block| cfg.reads_input(block));
    let has_calls = cfg.has_entries();
    if !has_inputs && !has_calls && cfg.temporaries.is_empty() {
        return Vec::new();
    }
    let mut analysis = snapshot.uninitialized();
    if !has_inputs {
        analysis = analysis.given(cfg.terms.variables().filter(|&x| may_be_input(cfg, x)));
    }
    let suspects = suspects::find(cfg, &analysis.boundary());
    let targets = cfg.calls.iter().flat_map(|call| call.copies().map(|copy| copy.target));
    let targets = cfg.variables.emptied().with(targets);
    let is_checked = |x| has_inputs || !may_be_input(cfg, x) || targets.contains(x);
    let may_warn = |&x: &Var| suspects.contains(x) && is_checked(x);
    if suspects.is_empty() || !blocks.clone().flat_map(|block| cfg.reads(block)).any(may_warn) {
        return Vec::new();
    }
    let solution = Rc::new(Solution::of(analysis.only(&suspects), &possible_points(snapshot)));

    let (mut findings, mut paths) = (Vec::new(), RealPaths::new());
    solution.replay(blocks, |block, uninitialized| {
        // One warning for each variable of a block is enough.
        for (x, span) in cfg.first_reads(&snapshot.syntax, block, &uninitialized.facts) {
            if !is_checked(x) || !paths.may_lead(&solution, block, x) {
                continue;
            }
            let solution = solution.clone();
            let explain = move |reach| explain(&solution, block, x, span, reach);
            findings.push(Finding::new(Code::UninitializedVariable, span, explain));
        }
    });
    findings
}

fn may_be_input(cfg: &Cfg, x: Var) -> bool {
    cfg.terms.owner(x).is_none_or(|owner| owner == cfg.main)
        && !cfg.terms.is_call_value(x)
        && !cfg.temporaries.contains(x)
}

fn explain(
    solution: &Solution<Uninitialized>,
    block: BlockId,
    x: Var,
    span: Span,
    reach: usize,
) -> Diagnostic {
    let cfg = solution.analysis.cfg();
    let name = cfg.terms.name(x);
    let path = shortest_path(solution, (block.into(), Side::Entry), x, reach).ok();
    let reason =
        path.as_ref().map(|path| match (path.turns.is_empty(), cfg.is_returned(path.fact)) {
            (true, _) => format!(": it is not yet assigned on the path {}", path.whole()),
            (false, true) => format!(": no `return` gives it one on the path {}", path.whole()),
            (false, false) => {
                let result = cfg.terms.name(path.fact);
                format!(
                    ": it is copied from `{result}`, which is not assigned on the path {}",
                    path.whole()
                )
            }
        });
    let message = format!("`{name}` may have no value here{}", reason.unwrap_or_default());
    let help = match path.is_some_and(|path| !path.turns.is_empty()) {
        true => "make the procedure give its result on every path".into(),
        false if !may_be_input(cfg, x) => "assign it first".into(),
        false => format!("assign it first, or if it is an input, write `//@ inputs: {name}`"),
    };
    Diagnostic::new(Code::UninitializedVariable, span, message).help(help)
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
