//! What the claims on one analysis come to, taken together.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Answered, Cell};
use super::other_convention;
use super::own_values::{OwnValues, expected};
use crate::analyses::{Convention, Description, Instance};
use crate::cfg::Point;
use crate::dataflow::{Analysis, Side, Solution};
use crate::snapshot::Snapshot;
use crate::syntax::annotations::convention::Choice;

pub struct Review<'a> {
    pub instance: Instance<'a>,
    /// The claims, right or wrong, that do not fit their own equation.
    pub misfits: FxHashSet<usize>,
    /// The wrong ones among them, by point, the one nearest to where facts flow out last.
    mistakes: FxHashMap<Point, Vec<(usize, Cell<'a>)>>,
    /// A choice under which they would all be right.
    pub convention: Option<(&'static Convention, Choice)>,
}

/// Why a claim that fits its equation is wrong.
pub enum Cause<'a> {
    Mistake(usize, Cell<'a>),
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
        // A claim on several contexts together does not say what each of them has.
        for answer in answers {
            if let Some(point) = instance.points().only(answer.cell.row) {
                claimed
                    .entry((point, answer.cell.column))
                    .or_insert_with(|| answer.claimed.clone());
            }
        }
        // A wrong claim may keep a written analysis busy for longer than its solution did.
        let mut budget = analysis.written().map(|own| own.budget(instance.program));
        let (points, mut is_solved) = (instance.points(), true);
        let own = Solution::watched(OwnValues { instance, claimed }, points, &mut |_, chain, _| {
            let blocks = chain.iter().map(|&point| points.block(point));
            is_solved =
                budget.as_mut().is_none_or(|budget| budget.spend_on(snapshot.cfg(), blocks));
            is_solved
        });

        let mut misfits = FxHashSet::default();
        let mut mistakes: FxHashMap<Point, Vec<(usize, Cell)>> = FxHashMap::default();
        for &Answered { index, cell, claimed, is_right } in answers {
            let fits =
                if is_solved { expected(&own, cell).as_ref() == Some(claimed) } else { is_right };
            if !fits {
                misfits.insert(index);
                if let Some(point) = instance.points().only(cell.row).filter(|_| !is_right) {
                    mistakes.entry(point).or_default().push((index, Cell { analysis, ..cell }));
                }
            }
        }
        let outflow = instance.direction().inflow().other();
        for here in mistakes.values_mut() {
            here.sort_by_cached_key(|(_, cell)| cell.side() == Some(outflow));
        }
        let convention = other_convention::find(snapshot, instance, answers);
        Review { instance, misfits, mistakes, convention }
    }

    pub fn cause(&self, cell: Cell, reach: usize) -> Cause<'a> {
        if self.mistakes.is_empty() {
            return Cause::Loop;
        }
        // The nearest mistake against the flow of facts.
        let (system, own) = (self.instance.system(), self.instance.points().of(cell.row));
        let mut waiting = match cell.side().unwrap_or(Side::Entry) == system.flow.direction.inflow()
        {
            true => VecDeque::from_iter(own.flat_map(|point| system.flow.sources(point))),
            false => VecDeque::from_iter(own),
        };
        let mut seen = FxHashSet::default();
        while let Some(point) = waiting.pop_front() {
            if let Some(&(index, cell)) = self.mistakes.get(&point).and_then(|here| here.last()) {
                return Cause::Mistake(index, cell);
            } else if seen.len() >= reach {
                return Cause::TooFar;
            } else if seen.insert(point) {
                waiting.extend(system.flow.sources(point));
            }
        }
        Cause::Loop
    }
}
