//! Marks a student's claims, and works out where the reasoning went wrong.

#[cfg(test)]
mod answer_tests;
#[cfg(test)]
mod call_tests;
mod cell;
pub mod change;
mod counterexample;
mod explain;
mod induction;
mod marking;
pub mod original;
#[cfg(test)]
mod original_tests;
mod other_convention;
mod own_values;
pub mod questions;
mod review;
pub mod sheet;
mod soundness;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod value_tests;

pub use marking::{Grade, Marking, Verdict};
