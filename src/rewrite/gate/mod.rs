//! Reads a rewritten text back.

pub mod plan;
