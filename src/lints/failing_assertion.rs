//! `failing-assertion`: an assertion that fails whenever it is reached. What intervals make of the
//! others is for hints and hovers.

use num_bigint::BigInt;

use super::Finding;
use super::intervals::{
    because_of_intervals, cut_short, entry, for_reached, operations, size, value, within_bounds,
};
use crate::analyses::values::domain::{Domain, State};
use crate::analyses::values::intervals::Interval;
use crate::analyses::values::origins::values_in;
use crate::cfg::{BlockId, BlockKind, Operation, Term};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::lattice::Lift;
use crate::snapshot::Snapshot;
use crate::syntax::Operator;

/// What intervals show of an assertion.
pub struct Proof {
    test: Term,
    /// There is nothing to prove of an `assume`.
    is_assumption: bool,
    entry: State<Interval>,
    /// The parts of that state in which it is false, and true.
    parts: [State<Interval>; 2],
    /// How evaluating it may end the run.
    error: Option<&'static str>,
}

impl Proof {
    /// `None` for any other block.
    pub fn of(snapshot: &Snapshot, block: BlockId) -> Option<Proof> {
        let BlockKind::Assert(test) = *snapshot.cfg().kind(block) else { return None };
        let entry = entry(snapshot, block);
        let (terms, mut error) = (&snapshot.cfg().terms, None);
        operations(terms, test, &entry, &mut |operation, state| {
            error = error.or(possible_error(snapshot, operation, state));
        });
        let is_assumption = snapshot.cfg().is_assumption(block);
        Some(Proof { test, is_assumption, parts: entry.split(terms, test), entry, error })
    }

    fn always_fails(&self) -> bool {
        self.entry != Lift::Bottom && self.parts[1] == Lift::Bottom
    }

    /// `None` unless it is proved.
    pub fn hint(&self) -> Option<&'static str> {
        let is_proved =
            self.parts[0] == Lift::Bottom && self.error.is_none() && !self.always_fails();
        (is_proved && !self.is_assumption).then_some(if self.entry == Lift::Bottom {
            "proved: never reached"
        } else {
            "proved"
        })
    }

    pub fn sentence(&self, snapshot: &Snapshot) -> String {
        let because = because_of_intervals(snapshot, &self.entry, self.test);
        if self.is_assumption && self.always_fails() {
            format!("this assumption never holds, so no run gets past it{because}")
        } else if self.entry == Lift::Bottom {
            "this assertion is proved, as no run gets here".into()
        } else if self.always_fails() {
            format!("this assertion fails whenever it is reached{because}")
        } else if self.parts[0] == Lift::Bottom {
            match self.error {
                None => format!("this assertion is proved{because}"),
                Some(error) => format!("this assertion is never false, but {error}{because}"),
            }
        } else {
            let values = |state| values_in(snapshot.cfg(), state, self.test, |_, _| true);
            match (values(&self.entry), values(&self.parts[0])) {
                (all, _) if all.is_empty() => "this assertion is not proved".into(),
                (all, failing) if all == failing => {
                    format!("this assertion is not proved: it is only known that {all}")
                }
                (all, failing) => format!(
                    "this assertion is not proved: {all} here, and it may fail where {failing}"
                ),
            }
        }
    }
}

fn possible_error(
    snapshot: &Snapshot,
    operation: Operation,
    state: &State<Interval>,
) -> Option<&'static str> {
    let value = |term| value(&snapshot.cfg().terms, state, term);
    match operation {
        Operation::Binary(operator, _, divisor) if operator.divides() => {
            value(divisor)?.contains(&BigInt::ZERO).then_some("it may divide by zero")
        }
        Operation::Cell(Term::Variable(array), index) => {
            let index = value(index)?;
            let is_inside = within_bounds(&index, size(snapshot, array)?) == Some(index);
            (!is_inside).then_some("an index in it may be out of bounds")
        }
        Operation::Random(low, high) => {
            let reversed = value(low)?.refine(Operator::Greater, &value(high)?);
            reversed.map(|_| "a `rand` in it may have no number to choose")
        }
        _ => None,
    }
}

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let is_assertion = |block| matches!(snapshot.cfg().kind(block), BlockKind::Assert(_));
    let code = Code::FailingAssertion;
    let mut findings = Vec::from_iter(cut_short(snapshot, code, blocks.clone(), is_assertion));
    for_reached(snapshot, blocks, is_assertion, |block, _| {
        let (failing, span) =
            (Proof::of(snapshot, block).filter(Proof::always_fails), snapshot.span(block));
        findings.extend(failing.map(|proof| {
            Finding::new(code, span, move |_| Diagnostic::new(code, span, proof.sentence(snapshot)))
        }));
    });
    findings
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::check_lints as check;

    #[test]
    fn nothing_is_reached_after_the_first() {
        check(
            "i := 0; while i < 10 do (i := i + 1); assert i < 10; assert false",
            expect![[r#"
            failing-assertion at `assert i < 10`: this assertion fails whenever it is reached: `i` is [10,10] here
        "#]],
        );
    }

    #[test]
    fn an_assumption_is_called_one() {
        check(
            "i := 0; assume i > 0",
            expect![[r#"
            failing-assertion at `assume i > 0`: this assumption never holds, so no run gets past it: `i` is [0,0] here
        "#]],
        );
    }

    #[test]
    fn one_that_may_hold_is_no_finding() {
        check(
            "i := 0; while i < 10 do (assert i < 5; i := i + 1); assert n > 0",
            expect![[r#"
            impossible-branch at `i < 10`: this test is always true, so only a failing assertion ends the loop: `i` is [0,5] here
        "#]],
        );
        check("x := rand(0, 9); assert x < 5; assert x < 7", expect![""]);
    }
}
