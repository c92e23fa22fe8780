//! Inlay hints: labels that are not written, the sets after each line, "proved" on assertions,
//! and ticks on right claims.

use super::{Settings, labels};
use crate::analyses::{Instance, Reader, Value};
use crate::cfg::{BlockId, BlockKind};
use crate::claims::{Marking, Verdict};
use crate::dataflow::Analysis;
use crate::ids::Ids;
use crate::limits;
use crate::lints::failing_assertion::Proof;
use crate::snapshot::Snapshot;
use crate::syntax::Role;
use crate::text::{Span, braces, line_end, shorten};

pub struct Hint {
    pub offset: usize,
    pub text: String,
    /// The block that hovering the hint describes.
    pub block: Option<BlockId>,
}

/// The hints for the lines that `visible` touches, in text order.
pub fn hints(snapshot: &Snapshot, visible: Span, settings: &Settings) -> Vec<Hint> {
    let lines = snapshot.syntax.lines();
    let visible = Span::new(lines.start(visible.start()), visible.end());
    let blocks = snapshot.cfg().blocks_in(snapshot.syntax.phrases_in(visible));
    let blocks = blocks.truncated(limits::HINTED_BLOCKS);

    let mut hints = if settings.is_stepping { Vec::new() } else { ticks(snapshot, visible) };
    if settings.hint_labels {
        hints.extend(labels::unwritten(snapshot, blocks.clone()).map(|b| label(snapshot, b)));
    }
    if snapshot.may_advise() && !settings.is_stepping {
        hints.extend(blocks.clone().filter_map(|block| proved(snapshot.cautious(), block)));
    }
    if !snapshot.directives.quiz && !settings.is_stepping {
        hints.extend(sets(snapshot, blocks, settings));
    }
    hints.sort_by_cached_key(|hint| hint.offset);
    hints
}

/// It stands after its block: in front, it would seem to change the indentation.
fn label(snapshot: &Snapshot, block: BlockId) -> Hint {
    let cfg = snapshot.cfg();
    let sign = if matches!(cfg.kind(block), BlockKind::CallReturn(_)) { "↵" } else { "" };
    let text = format!("({sign}{})", cfg.label(block));
    Hint { offset: snapshot.span(block).end(), text, block: Some(block) }
}

fn proved(snapshot: &Snapshot, block: BlockId) -> Option<Hint> {
    let text = Proof::of(snapshot, block)?.hint()?.into();
    let end = snapshot.span(block).end();
    let offset = if ends_line(snapshot, block) { line_end(snapshot.text(), end) } else { end };
    Some(Hint { offset, text, block: Some(block) })
}

fn ends_line(snapshot: &Snapshot, block: BlockId) -> bool {
    let line = |block| snapshot.syntax.lines().line(snapshot.span(block).end());
    block + 1 == snapshot.cfg().blocks.len() || line(block) < line(block + 1)
}

/// The calls that a statement makes are part of it.
fn starts_line(snapshot: &Snapshot, mut block: BlockId) -> bool {
    let cfg = snapshot.cfg();
    let phrase = cfg.blocks[block].phrase;
    while block > 0 && cfg.blocks[block - 1].phrase == phrase && cfg.call_at(block - 1).is_some() {
        block -= 1;
    }
    block == 0 || ends_line(snapshot, block - 1)
}

fn sets(snapshot: &Snapshot, blocks: Ids<BlockId>, settings: &Settings) -> Vec<Hint> {
    let cfg = snapshot.cfg();
    let end = |block: BlockId| snapshot.span(block).end();
    // What comes after the head of a `for` is its test's exit, as after that of a `while`.
    let shown = |last: BlockId| {
        let is_test = |&block: &BlockId| matches!(cfg.kind(block), BlockKind::Test(_));
        let is_for = snapshot.syntax.phrases[cfg.blocks[last].phrase].role == Role::For;
        if is_for { cfg.siblings(last).find(is_test).unwrap_or(last) } else { last }
    };
    let places: Vec<(BlockId, usize)> =
        (blocks.clone().filter(|&block| ends_line(snapshot, block)))
            .filter(|&block| !cfg.is_broken(block))
            .map(|last| (shown(last), line_end(snapshot.text(), end(last))))
            .filter(|&(block, _)| blocks.contains(block))
            .collect();

    let mut hints = Vec::new();
    for analysis in settings.hinted(snapshot) {
        let instance = snapshot.instance(analysis);
        let rows = instance.entries_and_exits(blocks.clone());
        hints.extend(places.iter().filter_map(|&(block, offset)| {
            let [_, exit] = &rows[(block - blocks.start()).index()];
            // After `if b then S else T` on one line, ⊥ would seem to be said of all of it.
            let instance = instance.seen_at(block);
            let is_alone = starts_line(snapshot, block);
            let text = match instance.elements(exit, Reader::Hint) {
                Some(_) => summary(instance, exit, settings.hint_length)?,
                None if is_alone && instance.edges_tell() => format!("{} ⊥", analysis.adjective),
                None => return None,
            };
            Some(Hint { offset, text, block: Some(block) })
        }));
    }
    hints
}

/// `live {x, y}`.
fn summary(instance: Instance, value: &Value, length: usize) -> Option<String> {
    let word = &instance.description.adjective;
    let show = |room: usize| Some(braces(instance.elements(value, Reader::Hint)?, room));
    let room = length.saturating_sub(word.len() + 1);
    let mut set = show(room)?;
    if set.chars().count() > room {
        // The number of members that are left out needs room too.
        set = show(room.saturating_sub("{… +1,000}".chars().count()))?;
    }
    let is_quiet = set == "∅" && !instance.description.hints_when_empty;
    (!is_quiet).then(|| shorten(&format!("{word} {set}"), length).into_owned())
}

fn ticks(snapshot: &Snapshot, visible: Span) -> Vec<Hint> {
    let Some(marking) = Marking::of(snapshot) else { return Vec::new() };
    let claims = snapshot.directives.claims.iter().enumerate();
    claims
        .filter(|&(index, claim)| {
            claim.span.touches(visible) && marking.verdict(index) == Verdict::Right
        })
        .map(|(index, claim)| {
            let text = match marking.is_sharper(index) {
                true if snapshot.directives.quiz => "✓ sound and sharper than the analysis",
                true => "✓ sound and sharper than the table",
                false => "✓",
            };
            Hint { offset: claim.span.end(), text: text.into(), block: None }
        })
        .take(limits::HINTED_BLOCKS)
        .collect()
}
