mod ambiguous_notation;
mod bodies;
mod errors;
mod formatting;
mod jumps;
mod locality;
mod loops;
mod notations;
mod procedure_errors;
mod procedures;
mod spellings;

use crate::invariants::graph;
use crate::lints;
use crate::testing::snapshot;

/// `text` has no error or ambiguity, and is the same program as `plain`.
#[track_caller]
fn reads_as(text: &str, plain: &str) {
    for text in [text, plain] {
        assert_eq!(lints::about_reading(&snapshot(text), 1), [], "in {text:?}");
    }
    assert_eq!(graph(&snapshot(text)), graph(&snapshot(plain)), "for {text:?}");
}
