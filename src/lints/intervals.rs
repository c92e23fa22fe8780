//! What the findings that rest on intervals share.

use crate::analyses::values::domain::State;
use crate::analyses::values::intervals::{Interval, Intervals};
use crate::analyses::values::origins::values_in;
use crate::cfg::{BlockId, Term};
use crate::dataflow::Side;
use crate::ids::Ids;
use crate::lattice::Top;
use crate::limits;
use crate::snapshot::Snapshot;

/// The `wanted` ones of these blocks that a run may get to, each with the state at its entry.
pub fn reached(
    snapshot: &Snapshot,
    blocks: Ids<BlockId>,
    wanted: impl Fn(BlockId) -> bool,
) -> Vec<(BlockId, State<Interval>)> {
    if snapshot.cfg().blocks.len() > limits::INTERVAL_BLOCKS {
        return Vec::new();
    }
    let states = blocks.filter(|&block| wanted(block)).map(|block| (block, entry(snapshot, block)));
    states.filter(|(_, state)| state.lifted().is_some()).collect()
}

pub fn entry(snapshot: &Snapshot, block: BlockId) -> State<Interval> {
    snapshot.solution::<Intervals>().at(block, Side::Entry)
}

/// ``: `x` is [0,9] here``, for the variables of `term` that are not ⊤. Empty if there are none.
pub fn because_of_intervals(snapshot: &Snapshot, state: &State<Interval>, term: Term) -> String {
    let values = values_in(snapshot.cfg(), state, term, |_, value| *value != Interval::TOP);
    if values.is_empty() { values } else { format!(": {values} here") }
}
