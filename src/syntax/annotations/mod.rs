//! What the `//@` comments say.

pub mod claim;
pub mod convention;
pub mod directive;
mod words;

pub use words::trim;
