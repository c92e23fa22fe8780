//! A lattice with a new least element put under it.

use super::Lattice;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lift<L> {
    Bottom,
    Lifted(L),
}

impl<L: Lattice> Lift<L> {
    /// `None` for ⊥.
    pub fn lifted(&self) -> Option<&L> {
        match self {
            Lift::Bottom => None,
            Lift::Lifted(value) => Some(value),
        }
    }

    /// What is lifted, or for ⊥ what `stand_in` gives.
    pub fn or_else(self, stand_in: impl FnOnce() -> L) -> L {
        match self {
            Lift::Bottom => stand_in(),
            Lift::Lifted(value) => value,
        }
    }

    /// `self := self ⊔ lift(other)`. Says whether that changed `self`.
    pub fn absorb(&mut self, other: L) -> bool {
        match self {
            Lift::Bottom => {
                *self = Lift::Lifted(other);
                true
            }
            Lift::Lifted(value) => value.join(&other),
        }
    }
}

impl<L: Lattice> Lattice for Lift<L> {
    fn join(&mut self, other: &Lift<L>) -> bool {
        other.lifted().is_some_and(|other| self.absorb(other.clone()))
    }
}

impl<L> From<Option<L>> for Lift<L> {
    fn from(value: Option<L>) -> Lift<L> {
        value.map_or(Lift::Bottom, Lift::Lifted)
    }
}
