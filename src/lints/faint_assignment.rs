//! `faint-assignment`: `x := a` where `x` is live at its exit, but not strongly live. It is left to
//! `dead-assignment` if it will be dead once the dead ones are removed.

use super::Finding;
use super::dead_assignment::{dying, not_live};
use crate::analyses::sets::live_variables::LiveVariables;
use crate::analyses::sets::reasons::ends;
use crate::analyses::sets::strongly_live_variables::StronglyLiveVariables;
use crate::analyses::why::labels;
use crate::cfg::{BlockId, Cfg, Var};
use crate::dataflow::{Analysis, Direction, Side, Solution};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::lattice::{BitSet, Subset};
use crate::limits;
use crate::snapshot::Snapshot;

/// The assignments that nothing needs, the dead ones too. One that is allowed counts as needed, and
/// so does all that it needs.
pub fn unneeded(snapshot: &Snapshot) -> Vec<(BlockId, Var)> {
    let (cfg, live) = (snapshot.cfg(), snapshot.solution::<LiveVariables>());
    let mut found = not_live(snapshot.solution::<StronglyLiveVariables>(), cfg.ids());
    let is_allowed = |&(block, x): &(BlockId, Var)| {
        snapshot.allows(Code::FaintAssignment, block)
            || (snapshot.allows(Code::DeadAssignment, block)
                && !live.at(block, Side::Exit).contains(x))
    };
    if found.iter().any(is_allowed) {
        found.retain(|assignment| !is_allowed(assignment));
        let without = Without::new(snapshot, &found);
        found = not_live(&Solution::of(without.clone()), cfg.ids());
        found.retain(|&(block, _)| without.blocks.contains(block));
    }
    found
}

/// Those of them that removing dead assignments, again and again, would leave.
fn find(snapshot: &Snapshot) -> Vec<(BlockId, Var)> {
    let (mut faint, mut dead) = (unneeded(snapshot), Vec::new());
    for _ in 0..limits::DYING_ROUNDS {
        if faint.is_empty() {
            break;
        }
        let now_dead = dying(snapshot, &Solution::of(Without::new(snapshot, &dead)));
        if now_dead == dead {
            return faint;
        }
        dead = now_dead;
        faint.retain(|assignment| dead.binary_search(assignment).is_err());
    }
    Vec::new()
}

/// Liveness as it would be without some assignments: they read nothing, unless what they assign
/// turns out to be live.
#[derive(Clone)]
struct Without<'a> {
    blocks: BitSet<BlockId>,
    live: &'a LiveVariables,
    strongly_live: &'a StronglyLiveVariables,
}

impl Without<'_> {
    fn new<'a>(snapshot: &'a Snapshot, assignments: &[(BlockId, Var)]) -> Without<'a> {
        let blocks = assignments.iter().map(|&(block, _)| block);
        Without {
            blocks: BitSet::empty(snapshot.cfg().blocks.len()).with(blocks),
            live: &snapshot.solution::<LiveVariables>().analysis,
            strongly_live: &snapshot.solution::<StronglyLiveVariables>().analysis,
        }
    }
}

impl Analysis for Without<'_> {
    type Value = Subset<Var>;

    fn cfg(&self) -> &Cfg {
        self.live.cfg()
    }

    fn direction(&self) -> Direction {
        self.live.direction()
    }

    fn bottom(&self) -> Subset<Var> {
        self.live.bottom()
    }

    fn boundary(&self) -> Subset<Var> {
        self.live.boundary()
    }

    fn transfer(&self, block: BlockId, value: &mut Subset<Var>) {
        match self.blocks.contains(block) {
            true => self.strongly_live.transfer(block, value),
            false => self.live.transfer(block, value),
        }
    }
}

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let finding = |(block, x)| {
        Finding::new(Code::FaintAssignment, snapshot.span(block), move |reach| {
            explain(snapshot, block, x, reach)
        })
    };
    find(snapshot).into_iter().filter(|&(block, _)| blocks.contains(block)).map(finding).collect()
}

fn explain(snapshot: &Snapshot, block: BlockId, x: Var, reach: usize) -> Diagnostic {
    let (cfg, span) = (snapshot.cfg(), snapshot.span(block));
    let analysis = &snapshot.solution::<StronglyLiveVariables>().analysis;
    let reads =
        ends(analysis, (block, Side::Exit), x, reach).map_or(Vec::new(), |ends| ends.conditional);
    let at = if reads.is_empty() {
        String::new()
    } else {
        format!(" at {},", labels(cfg, reads.iter().copied(), "and"))
    };
    let name = cfg.terms.name(x);
    let message =
        format!("this value of `{name}` is read only{at} to compute values that nothing needs");
    let mut note = Diagnostic::new(Code::FaintAssignment, span, message).help(
        "remove it, or if such a value is a result, print it or list it in `//@ live-at-exit:`",
    );
    for &read in reads.iter().filter(|&&read| read != block).take(limits::RELATED) {
        note = note.related(snapshot.span(read), format!("read at {}", cfg.label(read)));
    }
    Diagnostic { faded: Some(span), ..note }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::diagnostic::Code;
    use crate::lints::diagnostics;
    use crate::testing::{check_lints as check, snapshot};

    #[test]
    fn a_variable_that_feeds_only_itself() {
        check(
            "i := 0; while i < 10 do (s := s + i; i := i + 1); print i",
            expect![[r#"
                faint-assignment at `s := s + i`: this value of `s` is read only at 3, to compute values that nothing needs
            "#]],
        );
        check("i := 0; while i < 10 do (s := s + i; i := i + 1); print s", expect![""]);
    }

    #[test]
    fn what_feeds_it_is_faint_too() {
        check(
            "s := 0; while i < 9 do (s := s + 1); t := s; print i",
            expect![[r#"
                faint-assignment at `s := 0`: this value of `s` is read only at 3 and 4, to compute values that nothing needs
                  `s := s + 1`: read at 3
                  `t := s`: read at 4
                faint-assignment at `s := s + 1`: this value of `s` is read only at 3 and 4, to compute values that nothing needs
                  `t := s`: read at 4
                dead-assignment at `t := s`: this value of `t` is never read
            "#]],
        );
    }

    #[test]
    fn what_dies_in_turn_is_not_faint_even_around_a_loop() {
        check(
            "while i < 9 do (a := b; b := c; c := d); print i",
            expect![[r#"
                dead-assignment at `a := b`: this value of `a` is never read: it is overwritten at 2, or the program ends
                  `a := b`: overwritten at 2
            "#]],
        );
    }

    #[test]
    fn what_an_allowed_assignment_reads_is_needed() {
        check(
            "s := 0;\nwhile i < 9 do\n  s := s + 1; //@ allow: faint-assignment\nprint i",
            expect![""],
        );
        check(
            "while i < 9 do\n  s := s + 1;\nt := s; //@ allow: dead-assignment\nprint i",
            expect![""],
        );
    }

    #[test]
    fn nothing_is_called_faint_while_assignments_are_still_dying() {
        let faint = |links: usize| {
            let chain: String = (0..links).map(|n| format!("c{n} := c{}; ", n + 1)).collect();
            let text = format!("while i < 9 do ({chain}s := s + 1); print i");
            let found = diagnostics(&snapshot(&text), &[], usize::MAX);
            found.iter().filter(|found| found.code == Code::FaintAssignment).count()
        };
        assert_eq!([faint(31), faint(32)], [1, 0]);
    }
}
