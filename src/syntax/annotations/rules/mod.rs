//! The analyses that a file writes itself, after `//@ analysis` or `//@ domain`.

mod errors;
mod grammar;
pub mod rule;
mod sets;
pub mod tokens;
pub mod tree;
