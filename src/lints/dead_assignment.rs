//! `dead-assignment`: `x := a` or `x[i] := a` where `x` is not live at its exit.

use super::Finding;
use crate::analyses::sets::live_variables::{LiveVariables, not_live};
use crate::analyses::sets::strongly_live_variables::StronglyLiveVariables;
use crate::analyses::why::{ending, labels};
use crate::cfg::{BlockId, Var};
use crate::dataflow::{Side, witness};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::limits;
use crate::snapshot::Snapshot;

/// What reads input is never among them, as it uses that up.
pub fn find(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<(BlockId, Var)> {
    not_live(snapshot.solution::<LiveVariables>(), blocks)
}

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    // What is strongly live is live, and `faint-assignment` solves that analysis in any case.
    if snapshot.solution::<StronglyLiveVariables>().unneeded().is_empty() {
        return Vec::new();
    }
    let finding = |(block, x)| {
        Finding::new(Code::DeadAssignment, snapshot.span(block), move |reach| {
            explain(snapshot, block, x, reach)
        })
    };
    find(snapshot, blocks).into_iter().map(finding).collect()
}

fn explain(snapshot: &Snapshot, block: BlockId, x: Var, reach: usize) -> Diagnostic {
    let cfg = snapshot.cfg();
    let mut search =
        witness::origins(&snapshot.solution::<LiveVariables>().analysis, block, Side::Exit, x)
            .within(reach);
    let ends = Vec::from_iter(search.by_ref());
    let origins = Vec::from_iter(ends.iter().map(|origin| origin.block));
    let returns = ends.iter().any(|origin| origin.procedure.is_some());
    let mut overwrites: Vec<BlockId> = origins.iter().flatten().copied().collect();
    overwrites.sort_unstable();
    let at = labels(cfg, overwrites.iter().copied(), "and");
    let reason = match (search.is_complete(), overwrites.is_empty(), origins.contains(&None)) {
        (false, ..) | (true, true, _) => "is never read".into(),
        (true, false, false) => format!("is overwritten at {at} before it is read"),
        (true, false, true) => {
            format!("is never read: it is overwritten at {at}, or {}", ending(returns))
        }
    };
    let span = snapshot.span(block);
    let mut warning = Diagnostic::new(
        Code::DeadAssignment,
        span,
        format!("this value of `{}` {reason}", cfg.terms.name(x)),
    );
    for &overwrite in overwrites.iter().take(limits::RELATED) {
        warning = warning
            .related(snapshot.span(overwrite), format!("overwritten at {}", cfg.label(overwrite)));
    }
    let routine = &cfg.routines[cfg.routine_of(block)];
    if cfg.has_call(block) {
        warning = warning.help("the call has to stay, as it may do more than give a value");
    } else if returns && routine.results.contains(&x) {
        warning = warning.help(format!("no call of `{}` makes use of this result", routine.name));
    } else if origins.contains(&None) && !returns {
        warning = warning.help("remove it, or if it is a result, list it in `//@ live-at-exit:`");
    }
    Diagnostic { faded: Some(span), ..warning }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::check_lints as check;

    #[test]
    fn points_at_every_overwrite() {
        check(
            "x := 0; if c > 0 then x := 1 else x := 2",
            expect![[r#"
                dead-assignment at `x := 0`: this value of `x` is overwritten at 3 and 4 before it is read
                  `x := 1`: overwritten at 3
                  `x := 2`: overwritten at 4
            "#]],
        );
    }

    #[test]
    fn a_value_that_is_never_read() {
        check(
            "x := 1; print y",
            expect![[r#"
            dead-assignment at `x := 1`: this value of `x` is never read
        "#]],
        );
    }

    #[test]
    fn loops_keep_a_store_alive() {
        // Read only by the test, only by the next iteration, and only after zero iterations.
        check("//@ live-at-exit: none\nwhile x > 0 do x := y", expect![""]);
        check("while c > 0 do (print x; x := c)", expect![""]);
        check("x := 1; while c > 0 do (x := 2); print x", expect![""]);
    }

    #[test]
    fn a_read_is_not_dead() {
        check("read x; x := 0", expect![""]);
    }

    #[test]
    fn a_half_typed_statement_may_read_anything() {
        check(
            "//@ live-at-exit: none\nx := 1; y := x +",
            expect![[r#"
            syntax-error at `+`: something is missing after `+`
        "#]],
        );
    }

    #[test]
    fn allow_holds_for_its_line_or_for_the_file() {
        check(
            "x := 1; //@ allow: dead-assignment\ny := 2;\nprint z",
            expect![[r#"
            dead-assignment at `y := 2`: this value of `y` is never read
        "#]],
        );
        check("x := 1;\ny := 2;\n//@ allow: dead-assignment\nprint z", expect![""]);
    }

    #[test]
    fn only_the_local_variables_of_main_are_results() {
        let body = "(int p) { int u, v; u = p + 1; v = u; g = p; }";
        check(
            &format!("int g; void f{body}"),
            expect![[r#"
            dead-assignment at `v = u`: this value of `v` is never read
        "#]],
        );
        check(&format!("int g; void main{body}"), expect![""]);
        check(&format!("//@ live-at-exit: all\nint g; void f{body}"), expect![""]);
        check("proc f(val p, res r) is r := p end", expect![""]);
    }
}
