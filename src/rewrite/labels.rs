//! Writes the labels into the text, renumbers them, and removes them. Claims are carried along.

use super::{claims, erase};
use crate::cfg::{BlockId, Label};
use crate::snapshot::Snapshot;
use crate::syntax::lex::number_in;
use crate::syntax::{LabelStyle, PhraseId, Role, Syntax};
use crate::text::{Edit, Span, tidy};

/// The first block of each phrase: the others of `read x, y` have no place for a label.
fn labellable(snapshot: &Snapshot) -> impl Iterator<Item = (BlockId, PhraseId)> {
    let blocks = &snapshot.cfg().blocks;
    snapshot
        .cfg()
        .ids()
        .filter(|&b| b == 0 || blocks[b - 1].phrase != blocks[b].phrase)
        .map(|b| (b, blocks[b].phrase))
}

/// Whether some blocks have a written label, and whether some lack one.
pub fn which_are_written(snapshot: &Snapshot) -> (bool, bool) {
    let is_written =
        |(_, phrase): (BlockId, PhraseId)| snapshot.syntax.written_label(phrase).is_some();
    (labellable(snapshot).any(is_written), !labellable(snapshot).all(is_written))
}

pub fn is_in_text_order(snapshot: &Snapshot) -> bool {
    snapshot.cfg().duplicates.is_empty()
        && snapshot.cfg().ids().all(|block| snapshot.cfg().label(block) == in_text_order(block))
}

fn in_text_order(block: BlockId) -> Label {
    block.raw() + 1
}

/// Gives each block without a written label the one that it has anyway.
pub fn write(snapshot: &Snapshot) -> Vec<Edit> {
    let syntax = &snapshot.syntax;
    let style = syntax.notation().labels.unwrap_or(LabelStyle::Caret);
    let unlabelled =
        labellable(snapshot).filter(|&(_, phrase)| syntax.written_label(phrase).is_none());
    let edits = unlabelled
        .flat_map(|(block, phrase)| bracket(syntax, phrase, style, snapshot.cfg().label(block)));
    tidy(edits.collect()).into_iter().map(|edit| edit.spaced(syntax.text())).collect()
}

/// Puts a label on the block in `phrase`, with brackets if it has none.
pub(super) fn bracket(
    syntax: &Syntax,
    phrase: PhraseId,
    style: LabelStyle,
    label: Label,
) -> Vec<Edit> {
    let phrase = &syntax.phrases[phrase];
    if let Some(brackets) = phrase.brackets() {
        return vec![Edit::insert(phrase.place(brackets.span).end(), &style.close(label)[1..])];
    }
    let span = match phrase.clauses() {
        [] => return Vec::new(),
        [only] => phrase.place(only.span),
        _ => phrase.span,
    };
    vec![Edit::insert(span.start(), "["), Edit::insert(span.end(), style.close(label))]
}

/// Numbers the blocks from 1 in text order.
pub fn renumber(snapshot: &Snapshot) -> Vec<Edit> {
    let written = labellable(snapshot).filter_map(|(block, phrase)| {
        let (old, span) = snapshot.syntax.written_label(phrase)?;
        let (span, new) = (number_in(snapshot.text(), span), in_text_order(block));
        (old != new).then(|| Edit::replace(span, LabelStyle::of(&snapshot.text()[span]).spell(new)))
    });
    tidy(written.chain(claims_in_text_order(snapshot)).collect())
}

/// Without written labels, the blocks are numbered in text order.
pub fn remove(snapshot: &Snapshot) -> Vec<Edit> {
    let (syntax, text) = (&snapshot.syntax, snapshot.text());
    // A slide's `c =` is only understood ahead of a labelled block.
    let deleted: Vec<PhraseId> = syntax
        .phrases
        .indices()
        .filter(|&p| matches!(syntax.phrases[p].role, Role::Tag | Role::Title))
        .collect();
    let mut edits = erase::phrases(syntax, &deleted);
    for (index, phrase) in syntax.phrases.iter_enumerated() {
        let Some(brackets) = phrase.brackets() else { continue };
        let (inner, whole) = (phrase.place(brackets.span), phrase.place(brackets.with_label()));
        // The closing bracket may be all that separates this statement from the next.
        let is_followed = syntax
            .phrases
            .get(index + 1)
            .is_some_and(|next| next.role.starts_statement() && !next.line.first);
        let separator =
            if is_followed && matches!(phrase.role, Role::Simple | Role::Until) { ";" } else { "" };
        edits.push(Edit::delete(Span::new(inner.start(), inner.start() + 1)));
        edits.extend(erase::replace(syntax, Span::new(inner.end() - 1, whole.end()), separator));
    }
    let spaced = tidy(edits).into_iter().map(|edit| edit.spaced(text));
    tidy(spaced.chain(claims_in_text_order(snapshot)).collect())
}

fn claims_in_text_order(snapshot: &Snapshot) -> Vec<Edit> {
    claims::relabel(snapshot, |old| Some(snapshot.cfg().labelled(old).map_or(old, in_text_order)))
}
