//! The optimisations. Each makes a `Plan` of changes to the graph, and one writer turns plans into
//! small edits in the file's own notation. These and all other changes of text must pass the `gate`.
//!
//! A rewrite keeps, for every run that ends normally, what is read, what is printed, and the final
//! value of each variable that is live at the end.

pub mod ambiguous_body;
pub mod ambiguous_notation;
mod body_ends;
mod claims;
mod closers;
#[cfg(test)]
mod comment_tests;
mod declarations;
mod erase;
mod format;
pub mod gate;
mod gotos;
mod label_places;
pub mod labels;
mod listing;
mod margins;
#[cfg(test)]
mod meaning_tests;
#[cfg(test)]
mod notation_tests;
mod optimizer;
pub mod passes;
mod plan;
mod planned;
mod polish;
#[cfg(test)]
mod procedure_tests;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod textbook_tests;
mod writer;

pub use erase::around_comments;
pub use format::format;
pub use optimizer::optimize;
pub use plan::Plan;
pub use writer::write;

use crate::cfg::BlockId;
use crate::ids::Ids;
use crate::snapshot::Snapshot;
use passes::{branch, copy, cse, dead, faint, fold, hoist, merge, unreachable};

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
    Unreachable,
}

impl Pass {
    pub const ALL: [Pass; 9] = [
        Pass::Dead,
        Pass::Cse,
        Pass::Fold,
        Pass::Branch,
        Pass::Hoist,
        Pass::Merge,
        Pass::Faint,
        Pass::Copy,
        Pass::Unreachable,
    ];
    pub const DEFAULT: [Pass; 4] = [Pass::Fold, Pass::Branch, Pass::Cse, Pass::Dead];

    pub fn name(self) -> &'static str {
        ["dead", "cse", "fold", "branch", "hoist", "merge", "faint", "copy", "unreachable"]
            [self as usize]
    }

    /// Its changes in these blocks. What has to see the whole program is done only for all of them.
    fn plan(self, snapshot: &Snapshot, blocks: Ids<BlockId>) -> Plan<'_> {
        let is_all = blocks.len() == snapshot.cfg().blocks.len();
        match self {
            Pass::Dead if is_all => dead::remove_all(snapshot),
            Pass::Faint if is_all => faint::remove_all(snapshot),
            Pass::Merge if is_all => merge::merge(snapshot, merge::find(snapshot)),
            Pass::Merge => Plan::new(snapshot),
            Pass::Dead | Pass::Faint => dead::remove_among(snapshot, blocks),
            Pass::Unreachable => unreachable::remove_among(snapshot, blocks),
            Pass::Cse => cse::reuse_among(snapshot, blocks),
            Pass::Copy => copy::propagate(snapshot, copy::find(snapshot, blocks)),
            Pass::Fold => fold::fold(snapshot, fold::find(snapshot, blocks)),
            Pass::Branch => branch::drop(snapshot, branch::find(snapshot, blocks)),
            Pass::Hoist => hoist::hoist(snapshot, hoist::find(snapshot, blocks)),
        }
    }
}
