//! The optimisations. Each makes a `Plan` of changes to the graph, and one writer turns plans into
//! small edits in the file's own notation.
//!
//! A rewrite keeps, for every run that ends normally, what is read, what is printed, and the final
//! value of each variable that is live at the end.

pub mod ambiguous_body;
pub mod ambiguous_notation;
mod claims;
mod closers;
mod declarations;
mod erase;
pub mod labels;
mod margins;
pub mod passes;
mod plan;
#[cfg(test)]
mod tests;
mod writer;

pub use plan::Plan;
pub use writer::{Rewritten, write};

use crate::limits;
use crate::snapshot::Snapshot;
use passes::{branch, copy, cse, dead, faint, fold, hoist, merge};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Dead,
    Cse,
    Fold,
    Branch,
    Hoist,
    Merge,
    Faint,
    Copy,
}

impl Pass {
    pub const ALL: [Pass; 8] = [
        Pass::Dead,
        Pass::Cse,
        Pass::Fold,
        Pass::Branch,
        Pass::Hoist,
        Pass::Merge,
        Pass::Faint,
        Pass::Copy,
    ];
    pub const DEFAULT: [Pass; 4] = [Pass::Fold, Pass::Branch, Pass::Cse, Pass::Dead];

    pub fn name(self) -> &'static str {
        ["dead", "cse", "fold", "branch", "hoist", "merge", "faint", "copy"][self as usize]
    }

    fn plan(self, snapshot: &Snapshot) -> Plan<'_> {
        let blocks = snapshot.cfg().ids();
        match self {
            Pass::Dead => dead::remove_all(snapshot),
            Pass::Faint => faint::remove_all(snapshot),
            Pass::Cse => cse::reuse_all(snapshot),
            Pass::Copy => copy::propagate(snapshot, copy::find(snapshot, blocks)),
            Pass::Fold => fold::fold(snapshot, fold::find(snapshot, blocks)),
            Pass::Branch => branch::drop(snapshot, branch::find(snapshot, blocks)),
            Pass::Hoist => hoist::hoist(snapshot, hoist::find(snapshot, blocks)),
            Pass::Merge => merge::merge(snapshot, merge::find(snapshot)),
        }
    }
}

pub struct Optimized {
    pub text: String,
    /// What each pass did and why, in order. Labels are those of the program at that moment.
    pub changes: Vec<(Pass, String)>,
}

/// Repeats the passes until nothing changes. The error names the limit that stopped it.
pub fn optimize(original: &Snapshot, passes: &[Pass]) -> Result<Optimized, String> {
    let options = original.with_fixed_results();
    let mut snapshot = original.edited(original.text().into(), options.clone());
    let mut changes = Vec::new();
    let (mut idle, mut work) = (0, 0);
    for &pass in passes.iter().cycle() {
        if idle == passes.len() {
            break;
        }
        work += snapshot.text().len();
        if work > limits::OPTIMIZER_BYTES {
            let message = format!(
                "the optimiser has not settled at its limit of {} MiB of text, over all its rounds",
                limits::OPTIMIZER_BYTES >> 20
            );
            return Err(message);
        }
        idle += 1;
        let plan = pass.plan(snapshot.cautious());
        if let Some(rewritten) = write(&plan) {
            changes.extend(plan.reasons.into_iter().map(|reason| (pass, reason)));
            snapshot = Snapshot::new(rewritten.syntax, options.clone());
            idle = 0;
        }
    }
    Ok(Optimized { text: snapshot.text().into(), changes })
}
