//! Gives each block its label.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Block, BlockId, Label};
use crate::ids::{IndexVec, index_vec};
use crate::syntax::Syntax;

/// Blocks keep their written labels, and the rest take the smallest unused ones in text order.
pub(super) fn assign_labels(
    syntax: &Syntax,
    written: &[(BlockId, Label)],
    blocks: &mut IndexVec<BlockId, Block>,
) -> Vec<(BlockId, BlockId)> {
    let mut owners: FxHashMap<Label, BlockId> = FxHashMap::default();
    let mut is_labelled: IndexVec<BlockId, bool> = index_vec![false; blocks.len()];
    let mut duplicates = Vec::new();
    for &(block, label) in written {
        match *owners.entry(label).or_insert(block) {
            owner if owner == block => (blocks[block].label, is_labelled[block]) = (label, true),
            owner => duplicates.push((owner, block)),
        }
    }
    let unlabelled = is_labelled.indices().filter(|&block| !is_labelled[block]);
    // The number of a line without a block would look like a label that is on the wrong line.
    // So would one that a `goto` names for the end of the program.
    let numbers = syntax.marks.numbers.iter().map(|number| number.value);
    let targets = syntax.jumps.gotos.iter().filter_map(|goto| goto.name.text.parse().ok());
    let numbers = FxHashSet::from_iter(numbers.chain(targets));
    let unused = (1..).filter(|label| !owners.contains_key(label) && !numbers.contains(label));
    for (block, label) in unlabelled.zip(unused) {
        blocks[block].label = label;
    }
    duplicates
}
