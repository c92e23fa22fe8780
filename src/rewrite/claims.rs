//! Keeps each claim with its block when the labels change.

use rustc_hash::FxHashMap;

use crate::cfg::{BlockId, Cfg, Label};
use crate::snapshot::Snapshot;
use crate::text::{Edit, Span, subscript};

/// `new` gives what each label becomes. A claim on a label that it refuses becomes a plain comment.
pub fn relabel(snapshot: &Snapshot, new: impl Fn(Label) -> Option<Label>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for claim in &snapshot.directives.claims {
        if claim.labels().any(|(old, _)| new(old).is_none()) {
            let start = claim.span.start();
            edits.push(Edit::replace(Span::new(start, start + "//@".len()), "//"));
            continue;
        }
        edits.extend(claim.labels().filter_map(|(old, span)| {
            let label = new(old).filter(|&label| label != old)?;
            let is_lowered = snapshot.text()[span].starts_with(|c| ('₀'..='₉').contains(&c));
            Some(Edit::replace(span, if is_lowered { subscript(label) } else { label.to_string() }))
        }));
    }
    edits
}

/// Labels that are not written shift when statements come or go. `kept` pairs the blocks that are
/// still there with their places in `new`.
pub fn follow(
    snapshot: &Snapshot,
    new: &Cfg,
    kept: impl Iterator<Item = (BlockId, BlockId)>,
) -> Vec<Edit> {
    if snapshot.directives.claims.is_empty() {
        return Vec::new();
    }
    let labels: FxHashMap<Label, Label> =
        kept.map(|(from, to)| (snapshot.cfg().label(from), new.label(to))).collect();
    // A claim whose block is gone must not pass for one on the block that has its label now.
    relabel(snapshot, |label| {
        labels.get(&label).copied().or(new.labelled(label).is_none().then_some(label))
    })
}
