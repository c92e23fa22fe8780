//! What the claims on one analysis come to, taken together.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Answered, Cell};
use super::other_convention;
use super::own_values::{OwnValues, expected};
use crate::analyses::{Convention, Description, Instance};
use crate::cfg::BlockId;
use crate::dataflow::witness::Search;
use crate::dataflow::{Analysis, Side, Solution};
use crate::snapshot::Snapshot;
use crate::syntax::annotations::convention::Choice;

pub struct Review<'a> {
    pub instance: Instance<'a>,
    /// The claims, right or wrong, that do not fit their own equation.
    pub misfits: FxHashSet<usize>,
    /// The wrong ones among them, by block, the one nearest to where facts flow out last.
    mistakes: FxHashMap<BlockId, Vec<(usize, Cell)>>,
    /// A choice under which they would all be right.
    pub convention: Option<(&'static Convention, Choice)>,
}

/// Why a claim that fits its equation is wrong.
pub enum Cause {
    Mistake(usize, Cell),
    /// No mistake leads to it, so it holds itself up around a loop.
    Loop,
    TooFar,
}

impl<'a> Review<'a> {
    pub fn new(
        snapshot: &'a Snapshot,
        analysis: &'a Description,
        answers: &[Answered],
    ) -> Review<'a> {
        let instance = snapshot.instance(analysis);
        let mut claimed = FxHashMap::default();
        for answer in answers {
            let cell = (answer.cell.block, answer.cell.column);
            claimed.entry(cell).or_insert_with(|| answer.claimed.clone());
        }
        let own = Solution::of(OwnValues { instance, claimed });

        let mut misfits = FxHashSet::default();
        let mut mistakes: FxHashMap<BlockId, Vec<(usize, Cell)>> = FxHashMap::default();
        for &Answered { index, cell, claimed, is_right } in answers {
            if expected(&own, cell).as_ref() != Some(claimed) {
                misfits.insert(index);
                if !is_right {
                    mistakes.entry(cell.block).or_default().push((index, cell));
                }
            }
        }
        let outflow = instance.direction().inflow().other();
        for here in mistakes.values_mut() {
            here.sort_by_key(|(_, cell)| cell.side() == Some(outflow));
        }
        let convention = other_convention::find(snapshot, instance, answers);
        Review { instance, misfits, mistakes, convention }
    }

    pub fn cause(&self, cell: Cell, reach: usize) -> Cause {
        if self.mistakes.is_empty() {
            return Cause::Loop;
        }
        let side = cell.side().unwrap_or(Side::Entry);
        let is_mistaken = |block| self.mistakes.contains_key(&block).then_some(true);
        let mut search =
            Search::new(self.instance.flow(), cell.block, side, false, is_mistaken).within(reach);
        match search.find_map(|origin| self.mistakes.get(&origin.block?)?.last()) {
            Some(&(index, cell)) => Cause::Mistake(index, cell),
            None if search.is_complete() => Cause::Loop,
            None => Cause::TooFar,
        }
    }
}
