//! Words that the findings which rest on constant propagation share.

use crate::analyses::values::constant_propagation::ConstantPropagation;
use crate::analyses::values::domain::Store;
use crate::cfg::{BlockId, Term};
use crate::dataflow::Side;
use crate::snapshot::Snapshot;
use crate::text::{list, shorten};

/// ``: `x` is 1 here``, for the constants that `terms` read in `block`. Empty if there are none.
pub fn because_of_constants(snapshot: &Snapshot, block: BlockId, terms: &[Term]) -> String {
    let cfg = snapshot.cfg();
    let constants =
        snapshot.solution::<ConstantPropagation>().at(block, Side::Entry).or_else(Store::top);
    let read = terms.iter().flat_map(|&term| cfg.terms.variables_in(term));
    let read = cfg.variables.emptied().with(read);
    let known = read.iter().filter_map(|x| {
        let value = constants.get(x).known()?.to_string();
        Some(format!("`{}` is {}", cfg.terms.name(x), shorten(&value, 40)))
    });
    let known = list(known, "and");
    if known.is_empty() { known } else { format!(": {known} here") }
}
