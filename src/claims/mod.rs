//! Marks a student's claims, and works out where the reasoning went wrong.

mod cell;
mod explain;
mod marking;
mod other_convention;
mod own_values;
mod review;
pub mod sheet;
#[cfg(test)]
mod tests;

pub use marking::{Grade, Marking, Verdict};
