//! Messages in from the client, and out to it.

pub mod frames;
pub mod json;
mod outbox;
pub mod uris;

pub use outbox::Outbox;
