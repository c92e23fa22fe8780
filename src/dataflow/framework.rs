//! What an analysis has to say of itself.

use super::flow::Direction;
use crate::cfg::{BlockId, Call, Cfg, Edge, Point};
use crate::lattice::Lattice;
use crate::syntax::RoutineId;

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

    /// The same in one context. Only a student's claims can tell one from another.
    #[inline]
    fn transfer_at(&self, _point: Point, block: BlockId, value: &mut Self::Value) {
        self.transfer(block, value);
    }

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

    fn calls(&self) -> &dyn Calls<Self::Value>;
}

/// What calls and returns do to an analysis's values. All four must be monotone.
pub trait Calls<V> {
    /// `value :=` what goes into the procedure: at its entry, or for a backward analysis its exit.
    fn enter(&self, call: &Call, value: &mut V);

    /// What there is at the other end of a call. The caller's variables come `round` the procedure,
    /// and the global ones come `through` it.
    fn leave(&self, call: &Call, round: V, through: V) -> V;

    /// What goes into a procedure that is called from outside the program.
    fn outside(&self, routine: RoutineId) -> V;

    /// For a backward analysis: the part of ι that goes round a call that may end the program.
    fn halted(&self, call: &Call) -> V;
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
