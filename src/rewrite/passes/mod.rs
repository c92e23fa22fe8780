//! One file for each optimisation.

pub mod branch;
mod calls;
pub mod copy;
pub mod cse;
pub mod dead;
mod failures;
pub mod faint;
pub mod fold;
pub mod hoist;
pub mod merge;
mod names;
mod sources;
pub mod unreachable;
