//! Values of which none is above another, under one ⊤. `Lift` adds the ⊥.
//!
//! ```text
//!            ⊤
//!        ╱   │   ╲
//!   …  -1    0    1  …
//! ```

use super::{Lattice, Top};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flat<T> {
    Just(T),
    Top,
}

impl<T> Flat<T> {
    /// `None` for ⊤.
    pub fn known(self) -> Option<T> {
        match self {
            Flat::Just(value) => Some(value),
            Flat::Top => None,
        }
    }
}

impl<T: Clone + PartialEq> Lattice for Flat<T> {
    fn join(&mut self, other: &Flat<T>) -> bool {
        let rises = self != other && *self != Flat::Top;
        if rises {
            *self = Flat::Top;
        }
        rises
    }
}

impl<T: Clone + PartialEq> Top for Flat<T> {
    const TOP: Flat<T> = Flat::Top;
}
