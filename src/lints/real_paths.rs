//! A warning that rests on one path needs a path that a run could take. Such a path leaves no test
//! by an edge that constants rule out, and returns from each call to where it came from.

use std::sync::Arc;

use crate::analyses::values::constant_propagation::ConstantPropagation;
use crate::cfg::{BlockId, BlockKind, EdgeKind, Node, Points, PossibleFlow};
use crate::dataflow::{KillGen, Side, Solution, witness};
use crate::limits;
use crate::snapshot::Snapshot;

/// The points to solve such a warning's analysis on: without the false edge of `while true`, or the
/// edge out of `assert false`.
pub fn possible_points(snapshot: &Snapshot) -> Arc<Points> {
    let (cfg, mut never_taken) = (snapshot.cfg(), Vec::new());
    snapshot.solution::<ConstantPropagation>().replay(cfg.ids(), |block, state| {
        if let BlockKind::Test(b) | BlockKind::Assert(b) = *cfg.kind(block)
            && let Some(truth) = state.lifted().and_then(|known| known.truth(&cfg.terms, b))
        {
            let edges = cfg.graph.outgoing(Node::Block(block)).iter();
            never_taken.extend(edges.filter(|edge| (edge.kind == EdgeKind::False) == truth));
        }
    });
    match PossibleFlow::of(cfg, &never_taken) {
        Some(possible) => Arc::new(snapshot.points().limited_to(possible)),
        None => snapshot.points().clone(),
    }
}

/// Whether a path of `possible_points` leads to a block.
pub fn is_reached(points: &Points, block: BlockId) -> bool {
    points.possible.as_ref().is_none_or(|possible| possible.reaches(block))
}

/// Calls that share a context mix their facts, and a search tells whether a real path has one. The
/// searches for all the warnings of one kind share a budget.
pub struct RealPaths {
    reach: usize,
}

impl RealPaths {
    pub fn new() -> RealPaths {
        RealPaths { reach: limits::WITNESS_BLOCKS }
    }

    /// For a may-fact that holds at the entry of a block. It is false only if no real path has it.
    pub fn may_lead<A: KillGen>(
        &mut self,
        solution: &Solution<A>,
        block: BlockId,
        fact: A::Fact,
    ) -> bool {
        if !is_reached(&solution.points, block) {
            return false;
        }
        if solution.analysis.cfg().calls.len() < 2 || self.reach == 0 {
            return true;
        }
        let search = witness::derivations(&solution.analysis, block, Side::Entry, fact);
        let mut search = search.in_context(&solution.points, block.into()).within(self.reach);
        let is_found = search.any(|origin| origin.holds);
        self.reach = self.reach.saturating_sub(search.visited().count() + 1);
        is_found || !search.is_complete()
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::diagnostic::Code;
    use crate::ids::Ids;
    use crate::interpret::Machine;
    use crate::lints::{diagnostics, uninitialized_variable};
    use crate::testing::{check_lints, for_programs, for_programs_with_procedures, snapshot};

    fn warnings(text: &str) -> Vec<&str> {
        let snapshot = snapshot(text);
        assert!(!snapshot.has_errors(), "{text}");
        let on_a_path = [Code::UninitializedVariable, Code::TaintedOutput];
        let found = diagnostics(&snapshot, &[], usize::MAX).into_iter();
        found
            .filter(|found| on_a_path.contains(&found.code))
            .map(|found| &text[found.span])
            .collect()
    }

    #[test]
    fn an_edge_that_no_run_takes_gives_no_warning() {
        for text in [
            "while true do read v; if v > 0 then break fi od; print v",
            "while (1) { read v; if (v > 0) break; } print v",
            "while 1 = 1 do read v; if v > 0 then break fi od; print v",
            "on := 1; while on do read v; if v > 0 then break fi od; print v",
            "for (;;) { read v; if (v > 0) break; } print v",
            "repeat read c; if c > 0 then v := c; break fi until false; print v",
            "do { read c; if (c > 0) { v = c; break; } } while (1); print v",
            "read c; if c > 0 then v := 1 else assert false fi; print v",
            "read c; if false then print v fi",
            "int f(int k) { while (true) { if (k > 9) return k; k++; } }\nint main() { print(f(1)); }",
            "proc p(res r) is while true do r := 1; break od end\ncall p(x); print x",
            "proc stop() is while true do skip od end\nread c; if c then v := 1 else call stop() fi; print v",
            "//@ tainted: h\nwhile true do h := 0; if ? then break fi od; print h",
            "//@ tainted: none\nx := 0; if false then read x fi; print x",
            "//@ tainted: none\nx := 0; goto L; read x; L: print x",
            "//@ tainted: h\nproc p(val a) is print a end\nif false then call p(h) fi; call p(1)",
        ] {
            assert_eq!(warnings(text), [""; 0], "{text}");
        }
    }

    #[test]
    fn the_path_in_a_warning_takes_no_such_edge() {
        check_lints(
            "while true do read c; if c > 0 then break fi; v := c od; print v",
            expect![[r#"
                uninitialized-variable at `v`: `v` may have no value here: it is not yet assigned on the path start → 1 → 2 → 3 → 4 → 6
            "#]],
        );
        let text = "int f(int k) { while (true) { if (k > 9) break; return k; } }\nint main() { print(f(?)); }";
        assert_eq!(warnings(text), ["f(?)"]);
        assert_eq!(
            warnings("//@ tainted: h\nwhile true do if ? then break fi; h := 0 od; print h"),
            ["h"]
        );
    }

    #[test]
    fn a_run_that_lacks_a_value_has_been_warned_of() {
        let mut failures = 0;
        let mut check = |text: &str| {
            let text = format!("//@ inputs: a\n{text}");
            let snapshot = snapshot(&text);
            let (cfg, mut machine) = (snapshot.cfg(), Machine::new(&snapshot));
            machine.max_steps = 200;
            let parameters = cfg.routines[cfg.main].parameters.iter().copied();
            for x in parameters.chain(cfg.terms.variable("a")) {
                machine.give(x, vec![1.into()]).unwrap();
            }
            let mut input = std::iter::repeat("2".to_string());
            while let Some(block) = machine.next {
                let Err(failure) = machine.step(&mut input) else { continue };
                if failure.message.ends_with("has no value") && !snapshot.is_ambiguous(failure.span)
                {
                    let found = uninitialized_variable::check(&snapshot, Ids::just(block));
                    assert!(!found.is_empty(), "{}", failure.message);
                    failures += 1;
                }
                break;
            }
        };
        for_programs(200, |_, text, _| check(text));
        for_programs_with_procedures(200, |text, _| check(text));
        assert!(failures > 50, "{failures}");
    }
}
