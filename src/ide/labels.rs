//! Which blocks the labels in the text belong to.

use crate::cfg::BlockId;
use crate::snapshot::Snapshot;
use crate::syntax::PhraseId;

/// The block that a phrase's label is for. The calls in its expressions come ahead of that, unless
/// the label is a call's, like `⁴₅`.
pub fn holder(snapshot: &Snapshot, phrase: PhraseId) -> Option<BlockId> {
    let cfg = snapshot.cfg();
    let mut blocks = cfg.blocks_of(phrase);
    let is_inner = |block| cfg.call_at(block).is_some_and(|call| call.value.is_some());
    let own = blocks.find(|&block| !is_inner(block))?;
    let is_for_last_call = snapshot.syntax.return_label(phrase).is_some()
        && cfg.has_call(own)
        && cfg.call_at(own).is_none();
    Some(if is_for_last_call { own - 2 } else { own })
}
