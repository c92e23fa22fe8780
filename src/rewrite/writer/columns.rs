//! Labels and comments that the author has lined up at the ends of lines stay lined up.

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use crate::syntax::{Role, Syntax};
use crate::text::{Edit, Span, line_end, line_start};

/// What follows the code of a line.
struct Note<'a> {
    text: &'a str,
    column: usize,
    /// The spaces before it.
    gap: Span,
}

/// The edits of `new` that put each note back in the column that it had in `old`.
pub fn restore(old: &Syntax, new: &Syntax) -> Vec<Edit> {
    let mut gaps: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    let mut columns = FxHashMap::default();
    for Note { text, column, gap } in notes(old) {
        gaps.entry(column).or_default().push(gap.len());
        // The same words in two columns cannot be told apart.
        let known = columns.entry(text).or_insert(Some(column));
        known.take_if(|known| *known != column);
    }
    // Single spaces line up by accident.
    let least_gap = |(column, gaps): (usize, Vec<usize>)| {
        let (&least, &most) = (gaps.iter().min()?, gaps.iter().max()?);
        (gaps.len() > 1 && most > 1).then_some((column, least.min(2)))
    };
    let least_gaps = FxHashMap::from_iter(gaps.into_iter().filter_map(least_gap));
    if least_gaps.is_empty() {
        return Vec::new();
    }

    let line_up = |note: Note| {
        let column = (*columns.get(note.text)?)?;
        let code = note.column - note.gap.len();
        let spaces = column.saturating_sub(code).max(*least_gaps.get(&column)?);
        (spaces != note.gap.len()).then(|| Edit::replace(note.gap, " ".repeat(spaces)))
    };
    notes(new).into_iter().filter_map(line_up).collect()
}

fn notes(syntax: &Syntax) -> Vec<Note<'_>> {
    let text = syntax.text();
    let lines = syntax.phrases.raw.chunk_by(|_, next| !next.line.first);
    let tags = lines.filter_map(|line| line.last()).filter(|last| last.role == Role::Tag);
    let comments = syntax.comments.iter().filter(|comment| comment.to_line_end && !comment.alone);
    let spans = tags.map(|tag| tag.span).chain(comments.map(|comment| comment.span));
    let mut spans = Vec::from_iter(spans.map(|span| (line_end(text, span.start()), span.start())));
    spans.sort_unstable();
    spans.dedup_by_key(|&mut (end, _)| end);

    let note = |(end, start): (usize, usize)| {
        let before = &text[line_start(text, start)..start];
        let spaces = before.len() - before.trim_end_matches(' ').len();
        let (column, gap) = (before.width(), Span::new(start - spaces, start));
        (spaces > 0 && !before.trim().is_empty()).then(|| Note {
            text: &text[start..end],
            column,
            gap,
        })
    };
    spans.into_iter().filter_map(note).collect()
}
