//! Takes the formatter's text through the gate.

use super::gate::{self, Change, Intent, Refusal};
use super::polish::polish;
use crate::snapshot::Snapshot;
use crate::syntax;

pub fn format(snapshot: &Snapshot, indent: &str) -> Result<Change, Refusal> {
    let old = &snapshot.syntax;
    let text = syntax::format::format(old, indent).ok_or(Refusal::HasErrors)?;
    gate::check_parsed(snapshot, polish(old, old.reparse(text)), Vec::new(), Intent::Layout)
}
