//! What the findings that rest on intervals share.

use num_bigint::BigInt;

use crate::analyses::values::domain::{Domain, State};
use crate::analyses::values::intervals::{Interval, Intervals};
use crate::analyses::values::origins::values_in;
use crate::cfg::{BlockId, Operation, Term, Terms, Var};
use crate::dataflow::Side;
use crate::ids::Ids;
use crate::lattice::Top;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::Operator::{And, AtLeast, Less, Or};

/// The `wanted` ones of these blocks that a run may get to, each with the state at its entry.
pub fn reached(
    snapshot: &Snapshot,
    blocks: Ids<BlockId>,
    wanted: impl Fn(BlockId) -> bool,
) -> Vec<(BlockId, State<Interval>)> {
    if snapshot.points().ids().len() > limits::INTERVAL_BLOCKS {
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

/// Shows `visit` each operation in `term`, from left to right, with the state that it is evaluated
/// in. In `i < 10 and a[i] > 0` the left side tells of the index.
pub fn operations(
    terms: &Terms,
    term: Term,
    state: &State<Interval>,
    visit: &mut impl FnMut(Operation, &State<Interval>),
) {
    let Some(operation) = terms.operation(term) else { return };
    visit(operation, state);
    if let Operation::Binary(operator @ (And | Or), left, right) = operation {
        operations(terms, left, state, visit);
        return operations(terms, right, &state.assuming(terms, left, operator == And), visit);
    }
    operation.operands().for_each(|operand| operations(terms, operand, state, visit));
}

/// `None` if no run gets that far.
pub fn value(terms: &Terms, state: &State<Interval>, term: Term) -> Option<Interval> {
    state.lifted()?.value(terms, term)
}

/// `None` for an array without bounds.
pub fn size(snapshot: &Snapshot, array: Var) -> Option<&BigInt> {
    snapshot.syntax.arrays.get(snapshot.cfg().terms.meaning(array))?.size.as_ref()
}

/// The part of an index that is within the bounds of an array.
pub fn within_bounds(index: &Interval, size: &BigInt) -> Option<Interval> {
    index.refine(AtLeast, &Interval::of(&BigInt::ZERO))?.refine(Less, &Interval::of(size))
}
