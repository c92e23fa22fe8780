//! Go to definition and find references, along jumps and the chains of reaching definitions.

use super::{cursor, places};
use crate::analyses::chains::{definitions, reads};
use crate::cfg::{BlockId, Term, Var};
use crate::snapshot::Snapshot;
use crate::syntax::mentions::Access;
use crate::text::Span;

/// For a read, the assignments that reach it. For a label in a claim, its block. For a jump, its target.
pub fn go_to_definition(snapshot: &Snapshot, offset: usize) -> Vec<Span> {
    if let Some((_, landing)) = places::at(&snapshot.syntax, offset) {
        return Vec::from_iter(places::definition(&snapshot.syntax, landing));
    }
    let cfg = snapshot.cfg();
    let mut labels = snapshot.directives.claims.iter().flat_map(|claim| claim.labels());
    if let Some((label, _)) = labels.find(|(_, span)| span.touches(Span::empty(offset))) {
        return Vec::from_iter(cfg.labelled(label).map(|block| snapshot.span(block)));
    }
    match variable_at(snapshot, offset) {
        Some((block, _, Access::Write)) if !snapshot.is_update(block) => {
            targets(snapshot, &[Some(block)])
        }
        Some((block, x, _)) => targets(snapshot, &definitions(cfg, block, x)),
        None => Vec::new(),
    }
}

/// For an assignment, the reads that it reaches. For a read, all that its assignments reach. For a
/// place, the jumps to it.
pub fn find_references(snapshot: &Snapshot, offset: usize, with_definitions: bool) -> Vec<Span> {
    if let Some((_, landing)) = places::at(&snapshot.syntax, offset) {
        return places::mentions(&snapshot.syntax, landing, with_definitions);
    }
    let cfg = snapshot.cfg();
    let Some((block, x, access)) = variable_at(snapshot, offset) else { return Vec::new() };
    let sources = match access {
        Access::Write => vec![Some(block)],
        _ => definitions(cfg, block, x),
    };
    let mut spans: Vec<Span> = reads(cfg, &sources, x)
        .into_iter()
        .flat_map(|block| cfg.occurrences(&snapshot.syntax, block, Term::Variable(x)))
        .map(|occurrence| occurrence.span)
        .collect();
    if with_definitions {
        spans.extend(targets(snapshot, &sources));
    }
    spans.sort_unstable();
    spans.dedup();
    spans
}

/// `None` during a quiz, as a chain would give reaching definitions away.
fn variable_at(snapshot: &Snapshot, offset: usize) -> Option<(BlockId, Var, Access)> {
    let (name, access) = cursor::name_at(snapshot, offset)?;
    let block = cursor::block_at(snapshot, name.span.start())?;
    let x = snapshot.cfg().terms.variable(&name.text)?;
    (!snapshot.directives.quiz).then_some((block, x, access))
}

fn targets(snapshot: &Snapshot, definitions: &[Option<BlockId>]) -> Vec<Span> {
    let target = |&block: &BlockId| snapshot.cfg().target_span(&snapshot.syntax, block);
    let mut spans: Vec<Span> = definitions.iter().flatten().map(target).collect();
    spans.sort_unstable();
    spans
}
