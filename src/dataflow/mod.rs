//! The monotone framework. An analysis is a lattice, a direction, a boundary value ι and a
//! transfer function φ for each block. Its solution is the least one of
//!
//! ```text
//! in(l)  = ⊔ { out(l′) | facts flow from l′ to l }  ⊔  ι, if l is extremal
//! out(l) = φₗ(in(l))
//! ```
//!
//! `in` is a block's entry for a forward analysis, and its exit for a backward one. Nothing in this
//! module knows what a block says: it sees a graph and a lattice.

mod flow;
mod kill_gen;
mod solver;
pub mod trace;
pub mod witness;

pub use crate::lattice::{BitSet, Fact};
pub use flow::{Direction, Flow, Side};
pub use kill_gen::{Combine, Effect, KillGen, Subset};
pub use solver::Solution;

use crate::cfg::{BlockId, Graph};

/// A lattice of finite height, so that every ascending chain ends.
pub trait Lattice: Clone + PartialEq {
    /// `self := self ⊔ other`. Says whether that changed `self`.
    fn join(&mut self, other: &Self) -> bool;
}

pub trait Analysis {
    type Value: Lattice;

    fn graph(&self) -> &Graph;

    fn direction(&self) -> Direction;

    /// ⊥, from which the iteration starts.
    fn bottom(&self) -> Self::Value;

    /// ι: what holds at the start of the program, or for a backward analysis at its end.
    fn boundary(&self) -> Self::Value;

    /// `value := φ(value)`, which must be monotone.
    fn transfer(&self, block: BlockId, value: &mut Self::Value);

    fn flow(&self) -> Flow<'_> {
        Flow { graph: self.graph(), direction: self.direction() }
    }
}
