//! What the tests of several layers share.

mod random;

pub use random::Random;

use crate::snapshot::{Options, Snapshot};

pub fn snapshot(text: &str) -> Snapshot {
    Snapshot::parse(text, Options::default())
}
