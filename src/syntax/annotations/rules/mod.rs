//! The analyses that a file writes itself, after `//@ analysis` or `//@ domain`.

mod grammar;
pub mod tokens;
pub mod tree;
