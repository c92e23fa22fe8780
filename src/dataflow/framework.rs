//! What an analysis has to say of itself.

use super::flow::{Direction, Flow};
use crate::cfg::{BlockId, Cfg, Edge};
use crate::lattice::Lattice;

/// An instance of the monotone framework.
pub trait Analysis {
    type Value: Lattice;

    fn cfg(&self) -> &Cfg;

    fn direction(&self) -> Direction;

    /// ⊥, from which the iteration starts.
    fn bottom(&self) -> Self::Value;

    /// ι: what holds at the start of the program, or for a backward analysis at its end.
    fn boundary(&self) -> Self::Value;

    /// `value := φ(value)`, which must be monotone.
    fn transfer(&self, block: BlockId, value: &mut Self::Value);

    /// Whether it matters which edge a test takes.
    fn edges_tell(&self) -> bool {
        false
    }

    /// `value := ψ(value)`: what it tells that a test takes this edge. It must be monotone too.
    fn edge(&self, _edge: Edge, _value: &mut Self::Value) {}

    /// ∇ and Δ, if the lattice has infinite height.
    fn widening(&self) -> Option<&dyn Widening<Self::Value>> {
        None
    }

    fn flow(&self) -> Flow<'_> {
        Flow { graph: &self.cfg().graph, direction: self.direction() }
    }
}

/// What a forward analysis adds if its lattice has infinite height.
pub trait Widening<V> {
    /// `old ∇ new`, for `old ⊑ new`: at least `new`. Repeating it makes no endless chain.
    fn widen(&self, old: &V, new: &V) -> V;

    /// `old Δ new`, for `new ⊑ old`: between the two. Repeating it makes no endless chain.
    fn narrow(&self, old: &V, new: &V) -> V;

    /// Whether there is a descending phase.
    fn narrows(&self) -> bool;

    /// ⊤, for a loop that takes too long to settle.
    fn top(&self) -> V;
}
