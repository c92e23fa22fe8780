//! What an analysis of values has to say of its domain. Each domain is one file beside this one.

use num_bigint::BigInt;

use super::conventions::TESTS;
use super::thresholds::Thresholds;
use crate::analyses::Convention;
use crate::cfg::Var;
use crate::lattice::{Lift, Map, Top};
use crate::syntax::Operator;

/// An abstract value, which stands for a set of integers. The empty set is no such value: where it
/// comes out, a method gives `None`, and the whole state is ⊥. Every method is monotone.
pub trait Domain: Top {
    /// Whether arithmetic on ⊤ always gives ⊤.
    const TOP_ABSORBS: bool = false;

    /// Whether it needs `widen` and `narrow`.
    const HAS_INFINITE_HEIGHT: bool = false;

    /// The convention that says whether its tests tell anything.
    const TESTS: &'static Convention = &TESTS;

    /// α: the least value that contains `n`.
    fn of(n: &BigInt) -> Self;

    /// γ, one integer at a time.
    fn contains(&self, n: &BigInt) -> bool;

    /// For an arithmetic operator. A division by zero has no result.
    fn apply(operator: Operator, left: &Self, right: &Self) -> Option<Self>;

    /// What is left of this value, given that `self comparison other` holds.
    fn refine(&self, comparison: Operator, other: &Self) -> Option<Self>;

    /// `rand(low, high)`.
    fn between(low: &Self, high: &Self) -> Option<Self> {
        Self::TOP.refine(Operator::AtLeast, low)?.refine(Operator::AtMost, high)
    }

    /// `self ∇ new`, where `new` is the greater one. This and Δ need not be monotone.
    fn widen(&self, new: &Self, _: &Thresholds) -> Self {
        new.clone()
    }

    /// `self Δ new`, where `new` is the smaller one.
    fn narrow(&self, new: &Self, _: &Thresholds) -> Self {
        new.clone()
    }
}

/// σ: an abstract value for each variable.
pub type Store<D> = Map<Var, D>;

/// ⊥ says that no run gets here.
pub type State<D> = Lift<Store<D>>;
