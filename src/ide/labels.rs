//! Which blocks the labels in the text belong to.

use crate::cfg::{BlockId, BlockKind};
use crate::ids::Ids;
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

/// Those of `blocks` that the text gives no label.
pub fn unwritten(snapshot: &Snapshot, blocks: Ids<BlockId>) -> impl Iterator<Item = BlockId> {
    let (mut phrase, mut found) = (None, None);
    blocks.filter(move |&block| {
        let own = snapshot.cfg().blocks[block].phrase;
        if phrase.replace(own) != Some(own) {
            found = holder(snapshot, own);
        }
        !is_written(snapshot, block, found)
    })
}

/// `holder` is that of the block's phrase.
fn is_written(snapshot: &Snapshot, block: BlockId, holder: Option<BlockId>) -> bool {
    let (cfg, syntax) = (snapshot.cfg(), &snapshot.syntax);
    let phrase = cfg.blocks[block].phrase;
    let at_border = |side: usize| {
        let procedure = syntax.routines.procedure(cfg.routine_of(block));
        procedure.is_some_and(|own| own.labels[side].is_some())
    };
    match cfg.kind(block) {
        BlockKind::Entry => at_border(0),
        BlockKind::Exit => at_border(1),
        BlockKind::CallReturn(_) => {
            holder == Some(block - 1) && syntax.return_label(phrase).is_some()
        }
        _ => holder == Some(block) && syntax.written_label(phrase).is_some(),
    }
}
