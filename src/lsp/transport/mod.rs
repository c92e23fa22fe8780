//! Messages in from the client, and out to it.

#[cfg(feature = "native")]
pub mod frames;
pub mod json;
mod outbox;
pub mod uris;

pub use outbox::Outbox;
