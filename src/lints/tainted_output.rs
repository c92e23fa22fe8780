//! `tainted-output`: a tainted variable is printed. Only a program that has `//@ tainted:` is
//! checked: any other is free to print what it reads.

use std::rc::Rc;

use super::Finding;
use super::real_paths::{RealPaths, is_reached, possible_points};
use crate::analyses::Posed;
use crate::analyses::sets::reasons::{Reasons, shortest_path};
use crate::analyses::sets::tainted_variables::{TAINTED, TaintedVariables};
use crate::cfg::{BlockId, Var};
use crate::dataflow::{Side, Solution};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::text::Span;

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let (cfg, mut findings) = (snapshot.cfg(), Vec::new());
    // A half-typed statement would taint every variable.
    if !snapshot.directives.states(&TAINTED.form) || !snapshot.syntax.errors.is_empty() {
        return findings;
    }
    let analysis = TaintedVariables::new(snapshot.program.clone(), snapshot.choices());
    let solution = Rc::new(analysis.solve(&possible_points(snapshot)));
    let mut paths = RealPaths::new();
    solution.replay(blocks, |block, tainted| {
        if cfg.is_output(block) && is_reached(&solution.points, block) {
            if cfg.reads_input(block) {
                let message = "this prints input, which is tainted";
                let warning = Diagnostic::new(Code::TaintedOutput, snapshot.span(block), message);
                findings.push(Finding::worded(warning));
            }
            for (x, span) in cfg.first_reads(&snapshot.syntax, block, &tainted.facts) {
                if !paths.may_lead(&solution, block, x) {
                    continue;
                }
                let solution = solution.clone();
                let explain = move |reach| explain(snapshot, &solution, block, x, span, reach);
                findings.push(Finding::new(Code::TaintedOutput, span, explain));
            }
        }
    });
    findings
}

fn explain(
    snapshot: &Snapshot,
    solution: &Solution<TaintedVariables>,
    block: BlockId,
    x: Var,
    span: Span,
    reach: usize,
) -> Diagnostic {
    let program = &snapshot.program;
    let message = format!("{} is printed, and may be tainted", program.quote(x));
    let mut warning = Diagnostic::new(Code::TaintedOutput, span, message)
        .help("give it a value that is not tainted on that path, or do not print it");
    let Ok(path) = shortest_path(solution, (block.into(), Side::Entry), x, reach) else {
        return warning;
    };
    warning.message += &format!(": {}", solution.analysis.one_path(&path));

    let source = path.origin.map(|read| (read, format!("{} is read in", program.quote(path.fact))));
    let turns = path.turns.iter().map(|turn| {
        (turn.block, format!("{} taints {}", program.quote(turn.from), program.quote(turn.to)))
    });
    for (step, event) in source.into_iter().chain(turns).take(limits::RELATED) {
        warning =
            warning.related(snapshot.span(step), format!("{event} at {}", program.cfg.label(step)));
    }
    warning
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::check_lints as check;

    #[test]
    fn the_path_leads_from_the_source() {
        check(
            "//@ tainted: none\nread id; query := 1 + id; print query * query",
            expect![[r#"
                tainted-output at `query`: `query` is printed, and may be tainted: `id` is read in at 1 and goes into `query` at 2, by 1 → 2 → 3
                  `read id`: `id` is read in at 1
                  `query := 1 + id`: `id` taints `query` at 2
            "#]],
        );
        check(
            "//@ tainted: h\nif c > 0 then (h := 0); print h, c",
            expect![[r#"
                tainted-output at `h`: `h` is printed, and may be tainted: it is tainted at the start, by start → 1 → 3
            "#]],
        );
    }

    #[test]
    fn tests_and_overwritten_values_taint_nothing() {
        check("//@ tainted: h\nif h > 0 then (x := 1) else (x := 2); print x", expect![""]);
        check("//@ tainted: h\nh := k; print h", expect![""]);
    }

    #[test]
    fn only_a_whole_program_that_asks_for_it_is_checked() {
        check("read x; print x", expect![""]);
        check(
            "//@ tainted: none\nx := 1 +; print y",
            expect![[r#"
            syntax-error at `+`: something is missing after `+`
        "#]],
        );
    }

    #[test]
    fn a_misspelt_source_is_not_passed_over() {
        check(
            "//@ tainted: secert\nprint secret",
            expect![[r#"
            bad-directive at `secert`: `secert` is not a variable of this program
        "#]],
        );
    }
}
