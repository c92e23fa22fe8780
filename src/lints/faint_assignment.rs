//! `faint-assignment`: `x := a` where `x` is live at its exit, but not strongly live. It is left to
//! `dead-assignment` if it will be dead once the dead ones are removed.

use super::{Finding, unneeded};
use crate::analyses::sets::reasons::ends;
use crate::analyses::sets::strongly_live_variables::StronglyLiveVariables;
use crate::analyses::why::labels;
use crate::cfg::{BlockId, Var};
use crate::dataflow::Side;
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::limits;
use crate::snapshot::Snapshot;

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let finding = |(block, x)| {
        Finding::new(Code::FaintAssignment, snapshot.span(block), move |reach| {
            explain(snapshot, block, x, reach)
        })
    };
    match unneeded::faint(snapshot) {
        Ok(faint) => {
            faint.into_iter().filter(|&(block, _)| blocks.contains(block)).map(finding).collect()
        }
        Err(block) => {
            let cause = "following this chain of unneeded assignments is past the limit";
            let note = Finding::cut_short(Code::FaintAssignment, snapshot.span(block), cause);
            Vec::from_iter(blocks.contains(block).then_some(note))
        }
    }
}

fn explain(snapshot: &Snapshot, block: BlockId, x: Var, reach: usize) -> Diagnostic {
    let (cfg, span) = (snapshot.cfg(), snapshot.span(block));
    let solution = snapshot.solution::<StronglyLiveVariables>();
    let reads = ends(solution, (block.into(), Side::Exit), x, reach)
        .map_or(Vec::new(), |ends| ends.conditional);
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
    fn a_chain_of_any_length_dies_in_turn() {
        let faint = |links: usize| {
            let chain: String = (0..links).map(|n| format!("c{n} := c{}; ", n + 1)).collect();
            let text = format!("while i < 9 do ({chain}s := s + 1); print i");
            let found = diagnostics(&snapshot(&text), &[], usize::MAX);
            found.iter().filter(|found| found.code == Code::FaintAssignment).count()
        };
        assert_eq!([faint(3), faint(300)], [1, 1]);
    }

    /// The faint assignments of a program with a call, in which `ahead` and `body` die in turn.
    fn beside(ahead: &str, body: &str) -> Vec<String> {
        let text = format!(
            "proc p() is skip end\ncall p(); {ahead}while i < 9 do ({body}s := s + 1); print i"
        );
        let found = diagnostics(&snapshot(&text), &[], usize::MAX).into_iter();
        found
            .filter(|found| found.code == Code::FaintAssignment)
            .map(|found| found.message)
            .collect()
    }

    #[test]
    fn a_long_chain_dies_in_turn_beside_a_call() {
        let chain: String = (0..2_000).map(|n| format!("c{} := c{n}; ", n + 1)).collect();
        let updates = |links| format!("x := 0; {}", "x := x + 1; ".repeat(links));
        for (ahead, body) in
            [(&*chain, ""), (&updates(2_000), ""), ("", &chain), ("", &updates(40))]
        {
            let found = beside(ahead, body);
            assert!(found.len() == 1 && found[0].starts_with("this value of `s`"), "{found:?}");
        }
    }

    #[test]
    fn a_chain_that_is_past_the_limit_is_reported() {
        let found =
            beside(&"skip; ".repeat(3_000), &format!("x := 0; {}", "x := x + 1; ".repeat(400)));
        assert!(found.len() == 1 && found[0].contains("is incomplete"), "{found:?}");
    }
}
