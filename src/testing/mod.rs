//! What the tests of several layers share.

mod random;

pub use random::Random;

use expect_test::Expect;

use crate::lints;
use crate::snapshot::{Options, Snapshot};

pub fn snapshot(text: &str) -> Snapshot {
    Snapshot::parse(text, Options::default())
}

/// Compares the diagnostics of a program with a picture of them, one to a line.
pub fn check_lints(text: &str, expected: Expect) {
    let mut picture = String::new();
    for diagnostic in lints::diagnostics(&snapshot(text), &[], usize::MAX) {
        picture += &format!(
            "{} at `{}`: {}\n",
            diagnostic.code.name(),
            &text[diagnostic.span],
            diagnostic.message
        );
        for (span, message) in &diagnostic.related {
            picture += &format!("  `{}`: {message}\n", &text[*span]);
        }
        if let Some(faded) = diagnostic.faded.filter(|&faded| faded != diagnostic.span) {
            picture += &format!("  faded: `{}`\n", &text[faded]);
        }
    }
    expected.assert_eq(&picture);
}
