//! The sheets of a class: all different, and about equally hard.

use rustc_hash::FxHashSet;

use super::judge::Effort;
use super::{Sheet, sheet};
use crate::analyses::Description;

/// After this many seeds in a row without a sheet, less is asked of the next one.
const PATIENCE: usize = 25;

/// The sheet of `seed`, and then those of later seeds that are about as hard as that. It ends only
/// if there seem to be no more programs of its size.
pub fn class(
    analysis: &'static Description,
    seed: u64,
    size: Option<usize>,
) -> impl Iterator<Item = Sheet> {
    let Sheet { size, effort, .. } = sheet(analysis, seed, size);
    let mut later = (0..).map(move |n| sheet(analysis, seed.wrapping_add(n), Some(size)));
    let (mut programs, mut solutions) = (FxHashSet::default(), FxHashSet::default());
    std::iter::from_fn(move || {
        for (misses, sheet) in later.by_ref().take(40 * PATIENCE).enumerate() {
            if !is_about(sheet.effort, effort) || programs.contains(&sheet.program) {
                continue;
            }
            // Where it can be helped, a neighbour's answers do not fit.
            if solutions.insert(solution(&sheet)) || misses >= PATIENCE {
                programs.insert(sheet.program.clone());
                return Some(sheet);
            }
        }
        None
    })
}

/// Its facts are within a sixth of the model's, and it has at most one round more or less.
fn is_about(effort: Effort, model: Effort) -> bool {
    6 * effort.facts.abs_diff(model.facts) <= model.facts
        && effort.rounds.abs_diff(model.rounds) <= 1
}

/// The claims, which are the last paragraph.
fn solution(sheet: &Sheet) -> String {
    sheet.answered().rsplit("\n\n").next().unwrap_or_default().into()
}
