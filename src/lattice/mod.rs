//! What the values of an analysis are made of.

mod bit_set;
mod lift;

pub use bit_set::{BitSet, Fact};
pub use lift::Lift;

/// A lattice of finite height, so that every ascending chain ends.
pub trait Lattice: Clone + PartialEq {
    /// `self := self ⊔ other`. Says whether that changed `self`.
    fn join(&mut self, other: &Self) -> bool;
}
