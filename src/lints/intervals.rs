//! What the findings that rest on intervals share.

use num_bigint::BigInt;

use super::Finding;
use crate::analyses::values::domain::{Domain, State};
use crate::analyses::values::intervals::{Interval, Intervals};
use crate::analyses::values::origins::values_in;
use crate::cfg::{BlockId, Operation, Term, Terms, Var};
use crate::dataflow::Side;
use crate::diagnostic::Code;
use crate::ids::Ids;
use crate::lattice::Top;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::Operator::{And, AtLeast, Less, Or};

/// Shows `visit` the `wanted` ones of these blocks that a run may get to, each with the state at its
/// entry. If none is wanted, intervals are not computed.
pub fn for_reached(
    snapshot: &Snapshot,
    blocks: Ids<BlockId>,
    wanted: impl Fn(BlockId) -> bool,
    mut visit: impl FnMut(BlockId, &State<Interval>),
) {
    if blocks.clone().any(&wanted) {
        snapshot.solution::<Intervals>().replay(blocks, |block, state| {
            if state.lifted().is_some() && wanted(block) {
                visit(block, state);
            }
        });
    }
}

/// The note that a check on the `wanted` blocks may have missed something, if intervals have reached
/// their limit in a loop.
pub(super) fn cut_short<'a>(
    snapshot: &Snapshot,
    code: Code,
    blocks: Ids<BlockId>,
    wanted: impl Fn(BlockId) -> bool,
) -> Option<Finding<'a>> {
    blocks.clone().find(|&block| wanted(block))?;
    let head = snapshot.points().block(snapshot.solution::<Intervals>().unsettled?);
    let cause = format!(
        "the intervals of this loop have not settled at the limit of {} rounds",
        limits::WIDENING_ROUNDS
    );
    blocks.contains(head).then(|| Finding::cut_short(code, snapshot.span(head), &cause))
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
