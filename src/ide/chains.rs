//! Go to definition and find references, along jumps, calls and the chains of reaching definitions.

use super::variables::{self, Mention};
use super::{cursor, places, procedures};
use crate::analyses::chains::{definitions, reads};
use crate::cfg::{BlockId, BlockKind, Term, Var};
use crate::snapshot::Snapshot;
use crate::syntax::mentions::Access;
use crate::text::Span;

/// For a read, the assignments that reach it, or else where a procedure introduces the variable.
/// For a label in a claim, its block. For a jump or a call, its target.
pub fn go_to_definition(snapshot: &Snapshot, offset: usize) -> Vec<Span> {
    if let Some((_, landing)) = places::at(&snapshot.syntax, offset) {
        return Vec::from_iter(places::definition(&snapshot.syntax, landing));
    }
    if let Some((_, routine)) = procedures::at(&snapshot.syntax, offset) {
        return Vec::from_iter(snapshot.syntax.routines.procedure(routine).map(|p| p.name.span));
    }
    let cfg = snapshot.cfg();
    let mut labels = snapshot.directives.claims.iter().flat_map(|claim| claim.labels());
    if let Some((label, _)) = labels.find(|(_, span)| span.touches(Span::empty(offset))) {
        return Vec::from_iter(cfg.labelled(label).map(|block| snapshot.span(block)));
    }
    let Some(mention) = variables::at(snapshot, offset) else { return Vec::new() };
    let found = match in_graph(snapshot, &mention) {
        Some((block, _)) if mention.access == Access::Write && !snapshot.is_update(block) => {
            vec![mention.span]
        }
        Some((block, x)) => targets(snapshot, &definitions(cfg, block, x), x),
        None => Vec::new(),
    };
    match found.is_empty() {
        true => Vec::from_iter(variables::declaration(&snapshot.syntax, &mention.variable)),
        false => found,
    }
}

/// For an assignment, the reads that it reaches. For a read, all that its assignments reach. For a
/// parameter or a declaration in a procedure, all that names it. For a place, the jumps to it, and
/// for a procedure its calls.
pub fn find_references(snapshot: &Snapshot, offset: usize, with_definitions: bool) -> Vec<Span> {
    if let Some((_, landing)) = places::at(&snapshot.syntax, offset) {
        return places::mentions(&snapshot.syntax, landing, with_definitions);
    }
    let cfg = snapshot.cfg();
    if let Some((_, routine)) = procedures::at(&snapshot.syntax, offset) {
        let head = snapshot.syntax.routines.procedure(routine).map(|own| own.name.span);
        let all = procedures::mentions(&snapshot.syntax, routine);
        return all.filter(|&span| with_definitions || Some(span) != head).collect();
    }
    let Some(mention) = variables::at(snapshot, offset) else { return Vec::new() };
    if mention.access == Access::Other
        && variables::declaration(&snapshot.syntax, &mention.variable) == Some(mention.span)
    {
        let all = variables::in_code(&snapshot.syntax).filter(|m| m.variable == mention.variable);
        return all.map(|other| other.span).skip(usize::from(!with_definitions)).collect();
    }
    let Some((block, x)) = in_graph(snapshot, &mention) else { return Vec::new() };
    let sources = match mention.access {
        Access::Write => vec![Some(block)],
        _ => definitions(cfg, block, x),
    };
    let mut spans: Vec<Span> = reads(cfg, &sources, x)
        .into_iter()
        .flat_map(|block| cfg.occurrences(&snapshot.syntax, block, Term::Variable(x)))
        .map(|occurrence| occurrence.span)
        .collect();
    if with_definitions {
        spans.extend(targets(snapshot, &sources, x));
    }
    spans.sort_unstable();
    spans.dedup();
    spans
}

/// `None` during a quiz, as a chain would give reaching definitions away.
fn in_graph(snapshot: &Snapshot, mention: &Mention) -> Option<(BlockId, Var)> {
    let (cfg, start) = (snapshot.cfg(), mention.span.start());
    let block = cursor::block_at(snapshot, start).filter(|&b| *cfg.kind(b) != BlockKind::Entry)?;
    let x = cfg.terms.variable_in(mention.routine, &mention.variable.name)?;
    (!snapshot.directives.quiz).then_some((block, x))
}

/// Where these definitions name `x`. At the start, the program's parameters get their values.
fn targets(snapshot: &Snapshot, definitions: &[Option<BlockId>], x: Var) -> Vec<Span> {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let mut spans = Vec::new();
    for &definition in definitions {
        match definition {
            None if cfg.routines[cfg.main].parameters.contains(&x) => {
                spans.extend(variables::declaration(syntax, cfg.terms.meaning(x)))
            }
            None => {}
            Some(block) if cfg.defined(block).is_some() => {
                spans.push(cfg.target_span(syntax, block))
            }
            Some(block) => {
                let bound = cursor::bound(snapshot, block).into_iter();
                spans.extend(bound.filter_map(|(y, span)| (y == x).then_some(span)))
            }
        }
    }
    spans.sort_unstable();
    spans.dedup();
    spans
}
