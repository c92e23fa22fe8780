use std::borrow::Cow;
use std::time::Duration;

use similar::algorithms::{Capture, Compact, Replace, myers};
use similar::{DiffOp, DiffTag, DiffableStr};
use web_time::Instant;

use super::Span;

/// Puts `text` in the place of `span`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Edit {
        Edit::replace(Span::empty(offset), text)
    }

    pub fn delete(span: Span) -> Edit {
        Edit::replace(span, "")
    }

    /// Adds the spaces that keep the new text from running into a word beside it in `source`.
    pub fn spaced(mut self, source: &str) -> Edit {
        let wordy = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
        let (before, after) = (&source[..self.span.start()], &source[self.span.end()..]);
        let first = if self.text.is_empty() { after } else { &self.text };
        if before.ends_with(wordy) && first.starts_with(wordy) {
            self.text.insert(0, ' ');
        }
        if self.text.ends_with(wordy) && after.starts_with(wordy) {
            self.text.push(' ');
        }
        self
    }
}

/// Sorts edits, and joins those that meet or overlap. Insertions at one place keep their order.
pub fn tidy(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_cached_key(|edit| edit.span);
    edits.dedup_by(|next, edit| {
        let meets = next.span.touches(edit.span);
        if meets {
            edit.span = edit.span.cover(next.span);
            edit.text += &next.text;
        }
        meets
    });
    edits
}

pub fn apply(text: &str, edits: &[Edit]) -> String {
    applied(text, edits).0
}

/// The new text, and each part of the old one that changes, with the part that takes its place.
pub fn applied(text: &str, edits: &[Edit]) -> (String, Vec<(Span, Span)>) {
    let is_tidy = edits.is_sorted_by(|a, b| a.span.end() < b.span.start());
    let edits = if is_tidy { Cow::Borrowed(edits) } else { Cow::Owned(tidy(edits.to_vec())) };
    let (mut result, mut changes) = (String::with_capacity(text.len()), Vec::new());
    let mut copied = 0;
    for edit in edits.iter() {
        result.push_str(&text[copied..edit.span.start()]);
        changes.push((edit.span, Span::new(0, edit.text.len()).after(result.len())));
        result.push_str(&edit.text);
        copied = edit.span.end();
    }
    (result + &text[copied..], changes)
}

/// The part of `old`, and the part of `new`, that lie between what both begin and end with.
pub fn changed_span(old: &str, new: &str) -> (Span, Span) {
    // Comparing chunks lets the processor take many bytes at a time.
    const CHUNK: usize = 256;
    fn same<T: PartialEq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).count()
    }
    // Editors have no position between a CR and its LF.
    let whole = |text: &str, at: usize| {
        text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };

    let (a, b) = (old.as_bytes(), new.as_bytes());
    let mut prefix = CHUNK * same(a.chunks_exact(CHUNK), b.chunks_exact(CHUNK));
    prefix += same(a[prefix..].iter(), b[prefix..].iter());
    while !whole(old, prefix) || !whole(new, prefix) {
        prefix -= 1;
    }

    let (a, b) = (&a[prefix..], &b[prefix..]);
    let mut suffix = CHUNK * same(a.rchunks_exact(CHUNK), b.rchunks_exact(CHUNK));
    suffix += same(a[..a.len() - suffix].iter().rev(), b[..b.len() - suffix].iter().rev());
    while !whole(old, old.len() - suffix) || !whole(new, new.len() - suffix) {
        suffix -= 1;
    }
    (Span::new(prefix, old.len() - suffix), Span::new(prefix, new.len() - suffix))
}

/// Small edits, in order and apart from each other, that turn `old` into `new`.
pub fn difference(old: &str, new: &str) -> Vec<Edit> {
    let starts = |text: &str| {
        let next = |&at: &usize| (at < text.len()).then(|| super::next_line(text, at));
        std::iter::successors(Some(0), next).collect::<Vec<_>>()
    };
    let (old_starts, new_starts) = (starts(old), starts(new));

    let mut edits = Vec::new();
    let (mut old_line, mut new_line) = (0, 0);
    let is_equal = |op: &DiffOp| op.tag() == DiffTag::Equal;
    for stretch in compare_lines(old, new).chunk_by(|a, b| is_equal(a) == is_equal(b)) {
        let (from, to) = (old_starts[old_line], new_starts[new_line]);
        old_line += stretch.iter().map(|op| op.old_range().len()).sum::<usize>();
        new_line += stretch.iter().map(|op| op.new_range().len()).sum::<usize>();
        if !is_equal(&stretch[0]) {
            let lines = &new[to..new_starts[new_line]];
            let (removed, added) = changed_span(&old[from..old_starts[old_line]], lines);
            edits.push(Edit::replace(removed.after(from), &lines[added]));
        }
    }
    edits
}

/// `similar::TextDiff` would do, but brings five more algorithms, and 80 KB, to the playground.
fn compare_lines(old: &str, new: &str) -> Vec<DiffOp> {
    let (old, new) = (old.tokenize_lines(), new.tokenize_lines());
    // Past the deadline the edits are still right, only coarser.
    let deadline = Some(Instant::now() + Duration::from_millis(500));
    let mut found = Compact::new(Replace::new(Capture::new()), &old, &new);
    let Ok(()) = myers::diff_deadline(&mut found, &old, 0..old.len(), &new, 0..new.len(), deadline);
    found.into_inner().into_inner().into_ops()
}
