//! Messages in from standard input, and out to standard output.

pub mod frames;
mod outbox;
pub mod uris;

pub use outbox::Outbox;
