//! What an analysis of values has to say of its domain.

use num_bigint::BigInt;

use crate::lattice::Top;
use crate::syntax::Operator;

/// An abstract value, which stands for a set of integers.
pub trait Domain: Top {
    /// Whether arithmetic on ⊤ always gives ⊤.
    const TOP_ABSORBS: bool;

    fn of(n: &BigInt) -> Self;

    fn negated(self) -> Self;

    /// For an arithmetic operator.
    fn apply(operator: Operator, left: Self, right: Self) -> Self;

    /// `None` if the comparison may come out either way.
    fn compare(operator: Operator, left: Self, right: Self) -> Option<bool>;
}
