//! The sheets of a class: all different, and about equally hard.

use rustc_hash::FxHashSet;

use super::judge::Effort;
use super::{Sheet, sheet};
use crate::analyses::Description;

/// Shorter programs have few different answers.
const SIZE: usize = 8;
/// The sheets that show how hard a usual one is.
const SAMPLE: usize = 11;
/// After this many seeds in a row without new answers, a new program is enough.
const PATIENCE: usize = 50;
/// After this many without a sheet, the search ends.
const SEARCH: usize = 500;

/// The sheets of `seed` and of the seeds after it, without those that are unusually easy or hard.
/// It ends only if there seem to be no more programs of this size.
pub fn class(
    analysis: &'static Description,
    seed: u64,
    size: Option<usize>,
) -> impl Iterator<Item = Sheet> {
    let mut sheets = (0..).map(move |n| sheet(analysis, seed.wrapping_add(n), size.or(Some(SIZE))));
    let sample = Vec::from_iter(sheets.by_ref().take(SAMPLE));
    let mut efforts = Vec::from_iter(sample.iter().map(|sheet| sheet.effort));
    efforts.sort_by_cached_key(|effort| effort.facts);
    let (median, mut sheets) = (efforts[SAMPLE / 2], sample.into_iter().chain(sheets));

    let (mut programs, mut solutions) = (FxHashSet::default(), FxHashSet::default());
    let mut since_new_answers = 0;
    std::iter::from_fn(move || {
        for sheet in sheets.by_ref().take(SEARCH) {
            since_new_answers += 1;
            if !is_about(sheet.effort, median) || programs.contains(&sheet.program) {
                continue;
            }
            // Where it can be helped, a neighbour's answers do not fit.
            if solutions.insert(sheet.solution()) {
                since_new_answers = 0;
            } else if since_new_answers < PATIENCE {
                continue;
            }
            programs.insert(sheet.program.clone());
            return Some(sheet);
        }
        None
    })
}

/// Its facts are within a sixth of the model's, and it has at most one round more or less.
fn is_about(effort: Effort, model: Effort) -> bool {
    6 * effort.facts.abs_diff(model.facts) <= model.facts
        && effort.rounds.abs_diff(model.rounds) <= 1
}
