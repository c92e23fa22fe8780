//! Writes the labels into the text, renumbers them, and removes them. Claims and jumps are carried along.

use super::gate::{self, Change, Intent, Refusal};
use super::label_places::{self, LabelPlace};
use super::listing::Listing;
use super::polish::polish;
use super::{claims, erase, gotos};
use crate::cfg::{BlockId, Cfg, Label};
use crate::snapshot::Snapshot;
use crate::syntax::{LabelStyle, PhraseId, Role, Syntax};
use crate::text::{Edit, Span, line_end, line_start, next_line, tidy};

/// Gives the text with other labels, but the same blocks.
pub type Relabel = fn(&Snapshot) -> Option<Syntax>;

/// Those that would change something, with their titles.
pub fn offered(snapshot: &Snapshot) -> Vec<(&'static str, Relabel)> {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let is_written = |(_, place): (BlockId, LabelPlace)| place.written(syntax).is_some();
    let numbers = &syntax.marks.numbers;
    let is_in_order = match numbers.is_empty() {
        true => cfg.ids().all(|block| cfg.label(block) == in_text_order(block)),
        false => numbers.iter().zip(1..).all(|(number, n)| number.value == n),
    };
    let has_labels = label_places::all(snapshot).any(is_written) || !numbers.is_empty();
    let all: [(bool, _, Relabel); 3] = [
        (!label_places::all(snapshot).all(is_written), "Write labels into the text", write),
        (!is_in_order || !cfg.duplicates.is_empty(), "Renumber labels", renumber),
        (has_labels && !syntax.jumps.has_labels(), "Remove labels", remove),
    ];
    all.into_iter().filter_map(|(applies, title, how)| applies.then_some((title, how))).collect()
}

pub fn relabelled(snapshot: &Snapshot, relabel: Relabel) -> Result<Change, Refusal> {
    let (old, cfg) = (&snapshot.syntax, snapshot.cfg());
    let mut jumps = cfg.graph.edges().to_vec();
    jumps.retain(|&edge| gotos::names_label(old, cfg, edge));
    let new = relabel(snapshot).and_then(|new| gotos::retarget(new, &jumps));
    // The claims are the same in both texts, but may have moved.
    let new = Snapshot::new(new.ok_or(Refusal::Unwritable)?, snapshot.options());
    let now = |label| match cfg.labelled(label) {
        Some(block) => new.cfg().blocks.get(block).map(|block| block.label),
        None => Some(label),
    };
    let text = polish(old, new.syntax.rewritten(&claims::relabel(&new, now)));
    let claims = tidy(claims::relabel(snapshot, now));
    gate::check_parsed(snapshot, text, Vec::new(), Intent::Relabel(&claims))
}

fn in_text_order(block: BlockId) -> Label {
    block.raw() + 1
}

/// Gives each block without a written label the one that it has anyway.
fn write(snapshot: &Snapshot) -> Option<Syntax> {
    let syntax = &snapshot.syntax;
    let style = syntax.code_style().labels.unwrap_or(LabelStyle::Caret);
    let unlabelled = label_places::all(snapshot).filter(|(_, own)| own.written(syntax).is_none());
    let edits =
        unlabelled.flat_map(|(block, own)| own.write(syntax, style, snapshot.cfg().label(block)));
    Some(edited(syntax, edits.collect()))
}

fn edited(syntax: &Syntax, edits: Vec<Edit>) -> Syntax {
    syntax
        .rewritten(&Vec::from_iter(tidy(edits).into_iter().map(|edit| edit.spaced(syntax.text()))))
}

/// Numbers the blocks from 1 in text order, or in a listing the lines.
fn renumber(snapshot: &Snapshot) -> Option<Syntax> {
    if !snapshot.syntax.marks.numbers.is_empty() {
        let new = Listing::of(&snapshot.syntax)?.renumbered();
        return Cfg::of_draft(&new).duplicates.is_empty().then_some(new);
    }
    let written = label_places::all(snapshot)
        .filter_map(|(block, place)| place.renumber(&snapshot.syntax, in_text_order(block)));
    Some(snapshot.syntax.rewritten(&tidy(written.collect())))
}

/// Without written labels, the blocks are numbered in text order.
fn remove(snapshot: &Snapshot) -> Option<Syntax> {
    let listing = Listing::of(&snapshot.syntax)?;
    let syntax = listing.bare();
    // A slide's `c =` is only understood ahead of a labelled block.
    let deleted: Vec<PhraseId> = syntax
        .phrases
        .indices()
        .filter(|&p| matches!(syntax.phrases[p].role, Role::Tag | Role::Title))
        .collect();
    let mut edits = erase::phrases(syntax, &deleted);
    for (index, phrase) in syntax.phrases.iter_enumerated() {
        edits.extend(syntax.keyword_label(index).map(|(_, span)| Edit::delete(span)));
        let Some(brackets) = phrase.brackets() else { continue };
        let (inner, whole) = (phrase.place(brackets.span), phrase.place(brackets.with_label()));
        // The closing bracket may be all that separates this statement from the next.
        let is_followed = syntax
            .phrases
            .get(index + 1)
            .is_some_and(|next| next.role.starts_statement() && !next.line.first);
        let separator =
            if is_followed && matches!(phrase.role, Role::Simple | Role::Until) { ";" } else { "" };
        // A space after the bracket would indent the statement.
        let code = syntax.text()[inner][1..].trim_start_matches([' ', '\t']);
        edits.push(Edit::delete(Span::new(inner.start(), inner.end() - code.len())));
        edits.extend(erase::replace(syntax, Span::new(inner.end() - 1, whole.end()), separator));
    }
    let new = edited(syntax, edits);
    Some(if snapshot.syntax.marks.numbers.is_empty() { new } else { outdented(&new) })
}

/// Without the spaces that all its lines start with.
fn outdented(syntax: &Syntax) -> Syntax {
    let text = syntax.text();
    let next = |&at: &usize| Some(next_line(text, at)).filter(|&next| next < text.len());
    let margin = |start: usize| {
        let start = line_start(text, line_end(text, start));
        Span::new(start, text.len() - text[start..].trim_start_matches(' ').len())
    };
    let mut margins = Vec::from_iter(std::iter::successors(Some(0), next).map(margin));
    // The later lines of a comment stay as they are.
    margins.retain(|margin| {
        let comment = syntax.comments_in(Span::new(0, margin.start())).last();
        comment.is_none_or(|comment| comment.span.end() <= margin.start())
    });
    let is_code = |margin: &&Span| {
        syntax.phrases_in(Span::empty(margin.end())).len() > 0
            || !syntax.marks.places_in(Span::new(margin.end(), margin.end() + 1)).is_empty()
    };
    let least = margins.iter().filter(is_code).map(|margin| margin.len()).min().unwrap_or(0);
    let cut = |m: &Span| Edit::delete(Span::new(m.start(), m.start() + least.min(m.len())));
    syntax.rewritten(&tidy(margins.iter().map(cut).collect()))
}
