//! What the `//@` comments say.

pub mod answer;
pub mod claim;
pub mod convention;
pub mod directive;
pub mod rules;
mod salvage;
pub mod vocabulary;
pub mod words;

pub use words::trim;
