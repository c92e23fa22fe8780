//! What stands at a place in the text.

use crate::cfg::BlockId;
use crate::ids::Ids;
use crate::snapshot::Snapshot;
use crate::syntax::mentions::{self, Access};
use crate::syntax::{Name, Role};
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
        return cfg.blocks_of(snapshot.syntax.numbered(number)?).next();
    }
    // Between two phrases, the cursor is on the one that it stands in front of.
    snapshot.syntax.phrases_in(Span::empty(offset)).rev().find_map(|phrase| {
        if phrases[phrase].role == Role::Tag {
            let last = cfg.blocks_in(Ids::below(phrase.index())).next_back()?;
            return Some(cfg.siblings(last).start());
        }
        let mut blocks = cfg.blocks_of(phrase);
        let reaches = |&block: &BlockId| offset <= snapshot.span(block).end();
        blocks.clone().find(reaches).or(blocks.next())
    })
}

/// The variable at `offset`, in the code or in a directive.
pub fn name_at(snapshot: &Snapshot, offset: usize) -> Option<(Name, Access)> {
    let cursor = Span::empty(offset);
    let phrases = snapshot.syntax.phrases_in(cursor);
    let in_code = phrases.flat_map(|phrase| mentions::in_phrase(&snapshot.syntax, phrase));
    in_code.chain(in_directives(snapshot)).find(|(name, _)| name.span.touches(cursor))
}

/// Every place that names a variable, the code first.
pub fn names(snapshot: &Snapshot) -> impl Iterator<Item = (Name, Access)> {
    mentions::all(&snapshot.syntax).chain(in_directives(snapshot))
}

fn in_directives(snapshot: &Snapshot) -> impl Iterator<Item = (Name, Access)> {
    snapshot.directives.mentions().map(|name| (name, Access::Other))
}
