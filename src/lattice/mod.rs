//! The parts that the lattices of the analyses are built from.
//!
//! | lattice | type |
//! |---|---|
//! | (℘(D), ⊆) and (℘(D), ⊇) | `Subset` |
//! | the flat lattice of the integers | `Lift<Flat<BigInt>>` |
//! | (Var → ℤ^⊤)⊥, the states of constant propagation | `Lift<Map<Var, Flat<BigInt>>>` |

mod bit_set;
mod flat;
mod lift;
mod map;
mod members;
mod powerset;
#[cfg(test)]
mod tests;
mod trie;

pub use bit_set::{Bit, BitSet};
pub use flat::Flat;
pub use lift::Lift;
pub use map::Map;
pub use members::Members;
pub use powerset::{Combine, Subset};

/// An element of a lattice.
pub trait Lattice: Clone + PartialEq {
    /// `self := self ⊔ other`. Says whether that changed `self`.
    fn join(&mut self, other: &Self) -> bool;

    /// `self ⊑ other`.
    fn is_below(&self, other: &Self) -> bool {
        !other.clone().join(self)
    }

    /// `self ⊔ other`.
    fn joined(mut self, other: &Self) -> Self {
        self.join(other);
        self
    }
}

/// A lattice whose greatest element is the same for every program.
pub trait Top: Lattice {
    const TOP: Self;
}

/// ⊔ of some values. `None` if there are none.
pub fn join_all<L: Lattice>(values: impl IntoIterator<Item = L>) -> Option<L> {
    values.into_iter().reduce(|all, value| all.joined(&value))
}
