//! What stands at a place in the text.

use super::labels;
use crate::cfg::{BlockId, BlockKind, Var};
use crate::ids::Ids;
use crate::snapshot::Snapshot;
use crate::syntax::{ExprKind, Passing, PhraseId, Role};
use crate::text::Span;

/// The block whose text, keyword or label is at `offset`.
pub fn block_at(snapshot: &Snapshot, offset: usize) -> Option<BlockId> {
    let (phrases, cfg) = (&snapshot.syntax.phrases, snapshot.cfg());
    let comments = snapshot.syntax.comments_in(Span::new(0, offset + 1));
    if comments.last().is_some_and(|comment| offset < comment.span.end()) {
        return None;
    }
    if let Some(number) =
        snapshot.syntax.number_at(offset).filter(|number| offset < number.span.end())
    {
        return match snapshot.syntax.numbered(number) {
            Some(phrase) => labels::holder(snapshot, phrase),
            None => cfg.labelled(number.value).filter(|&block| is_border(snapshot, block)),
        };
    }
    // Between two phrases, the cursor is on the one that it stands in front of.
    snapshot.syntax.phrases_in(Span::empty(offset)).rev().find_map(|phrase| {
        if phrases[phrase].role == Role::Tag {
            let last = cfg.blocks_in(Ids::below(phrase.index())).next_back()?;
            return labels::holder(snapshot, cfg.blocks[last].phrase);
        }
        in_phrase(snapshot, phrase, offset)
    })
}

fn is_border(snapshot: &Snapshot, block: BlockId) -> bool {
    matches!(snapshot.cfg().kind(block), BlockKind::Entry | BlockKind::Exit)
}

fn in_phrase(snapshot: &Snapshot, phrase: PhraseId, offset: usize) -> Option<BlockId> {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let blocks = cfg.blocks_of(phrase);
    let is_under = |span: Span| (span.start()..span.end()).contains(&offset);
    if syntax.phrases[phrase].has_call && !blocks.clone().any(|block| cfg.is_broken(block)) {
        if syntax.return_label(phrase).is_some_and(|(_, label)| is_under(label)) {
            return labels::holder(snapshot, phrase).map(|call| call + 1);
        }
        // A call comes after those in its arguments, so the first is the innermost.
        let calls = blocks.clone().filter(|&block| matches!(cfg.kind(block), BlockKind::Call(_)));
        let mut written = calls.zip(syntax.phrases[phrase].calls());
        let place = |span| syntax.phrases[phrase].place(span);
        if let Some((call, _)) = written.find(|(_, call)| is_under(place(call.span))) {
            let is_on_result = bound(snapshot, call + 1).into_iter().any(|(_, at)| is_under(at));
            return Some(if is_on_result { call + 1 } else { call });
        }
    }
    let is_inner = |block| cfg.call_at(block).is_some_and(|call| call.value.is_some());
    let reaches = |&block: &BlockId| !is_inner(block) && offset <= snapshot.span(block).end();
    blocks.clone().find(reaches).or_else(|| labels::holder(snapshot, phrase))
}

/// The variables that get values on the way into a block, and where they are named: an entry's
/// parameters, and the `res` arguments of a return.
pub fn bound(snapshot: &Snapshot, block: BlockId) -> Vec<(Var, Span)> {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let routine = cfg.routine_of(block);
    let parameters =
        |routine| syntax.routines.procedure(routine).map_or(&[][..], |p| &p.parameters);
    let named = |name: &str, span| Some((cfg.terms.variable_in(routine, name)?, span));
    match *cfg.kind(block) {
        BlockKind::Entry => (parameters(routine).iter())
            .filter(|own| own.passing == Passing::Value)
            .filter_map(|own| named(&own.name.text, own.name.span))
            .collect(),
        BlockKind::CallReturn(call) => {
            let phrase = &syntax.phrases[cfg.blocks[block].phrase];
            let arguments = cfg.written_call(syntax, block).map_or(&[][..], |call| &call.arguments);
            (arguments.iter().zip(parameters(cfg.calls[call].callee)))
                .filter(|(_, own)| own.passing != Passing::Value)
                .filter_map(|(argument, _)| match &argument.kind {
                    ExprKind::Variable(name) => named(name, phrase.place(argument.span)),
                    _ => None,
                })
                .collect()
        }
        _ => Vec::new(),
    }
}
