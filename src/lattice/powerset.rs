//! The subsets of a finite set, ordered by ⊆ or by ⊇.

use super::Lattice;
use super::bit_set::BitSet;
use crate::ids::Id;

/// A must-analysis uses the subsets upside down, so that it too looks for a least solution.
///
/// ```text
///    Union (may)      Intersection (must)
///      {a, b}                 ∅                ⊤
///      ╱    ╲               ╱   ╲
///    {a}    {b}           {a}   {b}
///      ╲    ╱               ╲   ╱
///        ∅                 {a, b}              ⊥
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    Union,
    Intersection,
}

impl Combine {
    pub fn symbol(self) -> &'static str {
        match self {
            Combine::Union => "∪",
            Combine::Intersection => "∩",
        }
    }
}

/// An element of one of those two lattices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subset<F> {
    pub facts: BitSet<F>,
    pub combine: Combine,
}

impl<F: Id> Subset<F> {
    pub fn contains(&self, fact: F) -> bool {
        self.facts.contains(fact)
    }
}

impl<F: Id> Lattice for Subset<F> {
    fn join(&mut self, other: &Subset<F>) -> bool {
        match self.combine {
            Combine::Union => self.facts.union(&other.facts),
            Combine::Intersection => self.facts.intersect(&other.facts),
        }
    }
}
