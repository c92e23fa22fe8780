//! `division-by-zero`: a divisor that is the constant 0.

use num_bigint::BigInt;

use super::Finding;
use super::constants::because_of_constants;
use crate::analyses::values::constant_propagation::ConstantPropagation;
use crate::cfg::{BlockId, Operation, Term};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::lattice::Flat;
use crate::snapshot::Snapshot;
use crate::syntax::Operator::{And, Or};

pub(super) fn check(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Finding<'_>> {
    let (cfg, mut findings) = (snapshot.cfg(), Vec::new());
    let divisor = |term| match cfg.terms.operation(term) {
        Some(Operation::Binary(operator, _, divisor)) if operator.divides() => Some(divisor),
        _ => None,
    };
    let may_be_zero =
        |term| !matches!(term, Term::Number(n) if *cfg.terms.number(n) != BigInt::ZERO);
    if !cfg.terms.expressions().any(|e| divisor(Term::Expression(e)).is_some_and(may_be_zero)) {
        return findings;
    }
    snapshot.solution::<ConstantPropagation>().replay(blocks, |block, state| {
        let Some(constants) = state.lifted() else { return };
        let zero = |term| {
            divisor(term).filter(|&divisor| {
                constants.value(&cfg.terms, divisor) == Some(Flat::Just(BigInt::ZERO))
            })
        };
        if !cfg.computes(block).iter().any(|&e| zero(Term::Expression(e)).is_some()) {
            return;
        }
        cfg.walk(&snapshot.syntax, block, &mut |occurrence| {
            // In `n != 0 and a / n > 1` the left side sees to it.
            if let Some(Operation::Binary(operator @ (And | Or), left, right)) = occurrence.parent
                && occurrence.term == right
                && occurrence.is_guarded
                && constants.truth(&cfg.terms, left) == Some(operator == Or)
            {
                return false;
            }
            findings.extend(zero(occurrence.term).map(|divisor| {
                Finding::new(Code::DivisionByZero, occurrence.span, move |_| {
                    let message = format!(
                        "this divides by zero{}",
                        because_of_constants(snapshot, block, &[divisor])
                    );
                    Diagnostic::new(Code::DivisionByZero, occurrence.span, message)
                })
            }));
            true
        });
    });
    findings
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::check_lints as check;

    #[test]
    fn a_literal_or_a_constant() {
        check(
            "n := 2; x := 1 / 0; y := a % (n - 2); z := 0 / n",
            expect![[r#"
            division-by-zero at `1 / 0`: this divides by zero
            division-by-zero at `a % (n - 2)`: this divides by zero: `n` is 2 here
        "#]],
        );
    }

    #[test]
    fn what_a_run_passes_over_divides_nothing() {
        check("n := 0; b := n != 0 and a / n > 1; c := n = 0 or a % n", expect![""]);
        check(
            "n := 0; b := n = 0 and a / n > 1",
            expect![[r#"
            division-by-zero at `a / n`: this divides by zero: `n` is 0 here
        "#]],
        );
    }

    #[test]
    fn zero_on_one_path_only() {
        check("n := 0; if c > 0 then (n := 1); x := a / n", expect![""]);
    }
}
