//! What a test tells on each of its two edges. `σ[b]` is what is left of σ where `b` holds.
//!
//! ```text
//! σ[x < a]    = σ[x ↦ the part of σ(x) that is less than some value of a], or ⊥ if no part is
//! σ[not b]    = the other edge of b
//! σ[b and c]  = σ[b][c]
//! σ[b or c]   = σ[b] ⊔ σ[not b][c]
//! ```

use super::domain::{Domain, State, Store};
use super::evaluate::zero;
use crate::cfg::{Operation, Term, Terms};
use crate::lattice::{Lattice, Lift};
use crate::syntax::Operator;

impl<D: Domain> State<D> {
    /// The states on the false and the true edge of the test `b`. Finding both at once goes through
    /// each part of `b` just once.
    pub fn split(&self, terms: &Terms, b: Term) -> [State<D>; 2] {
        match terms.operation(b) {
            Some(Operation::Not(operand)) => {
                let [if_false, if_true] = self.split(terms, operand);
                [if_true, if_false]
            }
            Some(Operation::Binary(Operator::And, left, right)) => {
                let [left_false, left_true] = self.split(terms, left);
                let [right_false, right_true] = left_true.split(terms, right);
                [left_false.joined(&right_false), right_true]
            }
            Some(Operation::Binary(Operator::Or, left, right)) => {
                let [left_false, left_true] = self.split(terms, left);
                let [right_false, right_true] = left_false.split(terms, right);
                [right_false, left_true.joined(&right_true)]
            }
            _ => [false, true].map(|truth| self.assuming(terms, b, truth)),
        }
    }

    /// `σ[b]`, or for `false` the state on the other edge.
    pub fn assuming(&self, terms: &Terms, b: Term, truth: bool) -> State<D> {
        let Lift::Lifted(store) = self else { return Lift::Bottom };
        let given = |left, comparison: Operator, right| {
            let comparison = if truth { comparison } else { comparison.negated() };
            store.given(terms, left, comparison, right).into()
        };
        match (b, terms.operation(b)) {
            (Term::Truth(written), _) if written == truth => self.clone(),
            (Term::Truth(_), _) => Lift::Bottom,
            (_, Some(Operation::Not(_) | Operation::Binary(Operator::And | Operator::Or, ..))) => {
                let [if_false, if_true] = self.split(terms, b);
                if truth { if_true } else { if_false }
            }
            (_, Some(Operation::Binary(operator, left, right))) if !operator.is_arithmetic() => {
                given(left, operator, Some(right))
            }
            _ => given(b, Operator::Unequal, None),
        }
    }
}

impl<D: Domain> Store<D> {
    /// ⊓: what is left of each value, given that it is equal to the other's. `None` for ⊥.
    pub fn meet(&self, other: &Store<D>) -> Option<Store<D>> {
        let mut store = self.clone();
        for x in other.below_top() {
            store.set(x, self.get(x).refine(Operator::Equal, &other.get(x))?);
        }
        Some(store)
    }

    /// `None` if the comparison cannot hold. Without a `right` it is with 0.
    fn given(
        &self,
        terms: &Terms,
        left: Term,
        comparison: Operator,
        right: Option<Term>,
    ) -> Option<Store<D>> {
        let mut store = self.clone();
        let other = right.map_or(Some(zero()), |right| self.value(terms, right))?;
        let own = self.value(terms, left)?.refine(comparison, &other)?;
        if let Some(Term::Variable(y)) = right {
            store.set(y, other.refine(comparison.mirrored(), &own)?);
        }
        if let Term::Variable(x) = left {
            store.set(x, own);
        }
        Some(store)
    }
}

/// `b` as it holds on one of its edges: `x >= 5` for the false edge of `x < 5`.
pub fn condition(terms: &Terms, b: Term, truth: bool) -> String {
    match terms.operation(b) {
        _ if truth => terms.show(b),
        Some(Operation::Not(operand)) => terms.show(operand),
        Some(Operation::Binary(operator, left, right)) if operator.negated() != operator => {
            format!("{} {} {}", terms.show(left), operator.negated().spelling(), terms.show(right))
        }
        Some(_) => format!("not ({})", terms.show(b)),
        None => format!("not {}", terms.show(b)),
    }
}
