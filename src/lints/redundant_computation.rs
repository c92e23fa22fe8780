//! `redundant-computation`: an expression with a variable in it that is available at its block's
//! entry, and is not inside another such.

use super::Finding;
use crate::analyses::sets::repeated_expressions::RepeatedExpressions;
use crate::analyses::why::labels;
use crate::cfg::{BlockId, ExprId, Occurrence, Term};
use crate::dataflow::{Side, witness};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::text::shorten;

pub fn find(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<(Occurrence, ExprId)> {
    let (cfg, mut found) = (snapshot.cfg(), Vec::new());
    // There is nothing to solve if no expression is written twice.
    let computed = cfg.ids().map(|block| cfg.computes(block).len()).sum::<usize>();
    if computed == cfg.terms.expressions().len() {
        return found;
    }
    let solution = snapshot.solution::<RepeatedExpressions>();
    solution.replay(blocks, |block, available| {
        let is_available =
            |e| solution.analysis.fact(e).is_some_and(|fact| available.contains(fact));
        let is_redundant = |e| is_available(e) && cfg.terms.has_variable(Term::Expression(e));
        if cfg.computes(block).iter().any(|&e| is_redundant(e)) && cfg.is_reachable(block) {
            cfg.walk(&snapshot.syntax, block, &mut |occurrence| match occurrence.term {
                Term::Expression(e) if is_redundant(e) && !occurrence.is_implied => {
                    found.push((occurrence, e));
                    false
                }
                _ => true,
            });
        }
    });
    found
}

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let finding = |(occurrence, e): (Occurrence, ExprId)| {
        Finding::new(Code::RedundantComputation, occurrence.span, move |reach| {
            explain(snapshot, occurrence, e, reach)
        })
    };
    find(snapshot, blocks).into_iter().map(finding).collect()
}

fn explain(
    snapshot: &Snapshot,
    Occurrence { block, term, span, .. }: Occurrence,
    e: ExprId,
    reach: usize,
) -> Diagnostic {
    let cfg = snapshot.cfg();
    let (sources, are_all) = sources(snapshot, block, e, reach).unwrap_or_default();
    let at = if are_all {
        format!(", at {}", labels(cfg, sources.iter().copied(), "or"))
    } else {
        String::new()
    };
    let message = format!(
        "`{}` is already computed on every path to here{at}",
        shorten(&cfg.terms.show(term), 60)
    );
    let mut note = Diagnostic::new(Code::RedundantComputation, span, message);
    for &source in sources.iter().take(limits::RELATED) {
        let span = cfg
            .occurrences(&snapshot.syntax, source, term)
            .first()
            .map_or(snapshot.span(source), |first| first.span);
        note = note.related(span, format!("computed at {}", cfg.label(source)));
    }
    note
}

/// The blocks that compute `e` last on a path to `block`, and whether the search found them all.
fn sources(
    snapshot: &Snapshot,
    block: BlockId,
    e: ExprId,
    reach: usize,
) -> Option<(Vec<BlockId>, bool)> {
    let analysis = &snapshot.solution::<RepeatedExpressions>().analysis;
    let mut search =
        witness::origins(analysis, block, Side::Entry, analysis.fact(e)?).within(reach);
    // In a loop a block finds its own value again, which says nothing about where that came from.
    let mut sources: Vec<BlockId> = search
        .by_ref()
        .filter_map(|origin| origin.block)
        .filter(|&source| source != block)
        .collect();
    sources.sort_unstable();
    Some((sources, search.is_complete()))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::check_lints as check;

    #[test]
    fn only_the_outermost_expression_is_marked() {
        check(
            "x := (a+b) * c; y := (a + b)*c - 1",
            expect![[r#"
            redundant-computation at `(a + b)*c`: `(a + b) * c` is already computed on every path to here, at 1
              `(a+b) * c`: computed at 1
        "#]],
        );
    }

    #[test]
    fn it_takes_the_same_tree_on_every_path_with_a_variable_in_it() {
        check("x := a + b; y := b + a", expect![""]);
        check("if c > 0 then (x := a + b); y := a + b", expect![""]);
        check("x := a + b; a := c; y := a + b", expect![""]);
        check("x := 1 + 2; y := 1 + 2", expect![""]);
    }

    #[test]
    fn a_run_may_skip_the_right_side_of_and_and_or() {
        check("if i < n && a[i] > 0 then (print 1); print a[i]", expect![""]);
        check("b := n = 0 or not (c / n > 1); print b, c / n", expect![""]);
        check("y := p and (q or c + d > 0); print y, c + d", expect![""]);
    }

    #[test]
    fn the_left_side_is_always_computed_and_the_right_side_can_reuse_a_value() {
        check(
            "b := c + d > 0 and p; print p or c+d > 1, b",
            expect![[r#"
            redundant-computation at `c+d`: `c + d` is already computed on every path to here, at 1
              `c + d`: computed at 1
        "#]],
        );
    }
}
