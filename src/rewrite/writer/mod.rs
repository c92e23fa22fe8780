//! Plan → edits.

mod additions;
pub mod shape;
mod statements;

pub use statements::{Brackets, Writer};
