//! What the `//@` comments say.

pub mod answer;
mod answer_words;
pub mod claim;
pub mod convention;
pub mod directive;
pub mod rules;
mod salvage;
pub mod vocabulary;
pub mod words;

pub use words::trim;
