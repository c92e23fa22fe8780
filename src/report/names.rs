//! What the reports call an analysis and its unknowns.

use crate::analyses::Instance;
use crate::text::{capitalized, subscript};

/// `Live variables, live-at-exit: none`.
pub fn heading(instance: Instance) -> String {
    [vec![capitalized(instance.description.title)], instance.conventions()].concat().join(", ")
}

/// `AE₃`.
pub fn subscripted(symbol: &str, label: u32) -> String {
    format!("{symbol}{}", subscript(label))
}
