//! Messages in from standard input, and out to standard output.

pub mod frames;
mod outbox;

pub use outbox::Outbox;
