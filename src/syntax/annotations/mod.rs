//! What the `//@` comments say.

pub mod claim;
pub mod directive;
