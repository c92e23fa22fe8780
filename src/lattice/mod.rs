//! What the values of an analysis are made of.

mod bit_set;

pub use bit_set::{BitSet, Fact};
