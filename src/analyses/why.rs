//! What the reasons of all analyses are made of. A reason is a sentence with a shortest witness.

use crate::cfg::{BlockId, Cfg, ExprId, Points, Var};
use crate::dataflow::Side;
use crate::limits;
use crate::text::list;

/// The part of a block that the cursor is on.
#[derive(Clone, Copy, Default)]
pub struct Focus {
    pub assigned: Option<Var>,
    pub read: Option<Var>,
    /// The smallest one around the cursor.
    pub expression: Option<ExprId>,
}

/// What a hover should explain of a block.
pub enum Question<F> {
    /// Why a fact holds, or does not, on the side that the cursor stands for.
    Here(Side, F),
    /// The same at the exit, when that is not where the cursor is.
    After(F),
    /// It needs no search, and this is its answer.
    Told(String),
}

/// The first few answers, and how many more there are. `why` takes the words for the place.
pub fn answer<F>(
    questions: Vec<Question<F>>,
    after: &str,
    why: impl Fn(Side, F, &str) -> String,
) -> Vec<String> {
    const MOST: usize = 3;
    let more = (questions.len() > MOST).then(|| format!("and {} more", questions.len() - MOST));
    let answers = questions.into_iter().take(MOST).map(|question| match question {
        Question::Here(side, fact) => why(side, fact, "here"),
        Question::After(fact) => why(Side::Exit, fact, after),
        Question::Told(sentence) => sentence,
    });
    answers.chain(more).collect()
}

/// There is no reason if the search for it gave up.
pub fn sentence(claim: String, reason: Option<String>) -> String {
    match reason {
        Some(reason) => format!("{claim}: {reason}"),
        None => claim,
    }
}

pub const UNREACHABLE: &str = "no path from the start leads there";

/// Why a set is coarser than any path can show.
pub fn unmatched(points: &Points) -> String {
    let length = if points.is_refused { 0 } else { points.length };
    let advice =
        if length < limits::CONTEXT { ", and a longer one may tell them apart" } else { "" };
    format!(
        "no real path shows that, only one that returns to another call than it came from. \
         Under `context: {length}` those calls share a context{advice}"
    )
}

/// What happens where a path forward meets its boundary.
pub fn ending(is_in_procedure: bool) -> &'static str {
    if is_in_procedure { "the procedure returns" } else { "the program ends" }
}

pub fn broken(cfg: &Cfg, block: BlockId) -> String {
    format!("{} has an error, and could do anything", cfg.label(block))
}

/// `3, 5 and 8`.
pub fn labels(cfg: &Cfg, blocks: impl IntoIterator<Item = BlockId>, conjunction: &str) -> String {
    let mut labels: Vec<_> = blocks.into_iter().map(|block| cfg.label(block)).collect();
    labels.sort_unstable();
    labels.dedup();
    list(labels, conjunction)
}

/// `3 → 4 → 5`, without the middle of a long path.
pub fn arrows(cfg: &Cfg, path: &[BlockId]) -> String {
    const END: usize = 5;
    let join = |blocks: &[BlockId]| {
        blocks.iter().map(|&b| cfg.label(b).to_string()).collect::<Vec<_>>().join(" → ")
    };
    if path.len() > 2 * END + 1 {
        format!("{} → … → {}", join(&path[..END]), join(&path[path.len() - END..]))
    } else {
        join(path)
    }
}
