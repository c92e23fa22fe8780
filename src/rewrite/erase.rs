//! Takes code out of the text. Comments stay, and no gap or empty line is left.

use crate::syntax::annotations::trim;
use crate::syntax::lex::Comment;
use crate::syntax::{PhraseId, Syntax};
use crate::text::{Edit, Span, is_line_break, line_end, line_start, next_line, tidy};

/// What lies between the comments in `span`, without the white space around it.
fn pieces(syntax: &Syntax, span: Span) -> Vec<Span> {
    let text = syntax.text();
    let kept = syntax.comments_in(span).iter();
    let mut start = span.start();
    let gaps = kept.map(|comment| comment.span).chain([Span::empty(span.end())]).map(|stop| {
        let gap = Span::new(std::mem::replace(&mut start, stop.end()), stop.start());
        trim(text, gap)
    });
    gaps.filter(|gap| !gap.is_empty()).collect()
}

/// The code in `span`, to be written elsewhere. Its comments are left out.
pub fn copy(syntax: &Syntax, span: Span) -> String {
    Vec::from_iter(pieces(syntax, span).into_iter().map(|piece| &syntax.text()[piece])).join(" ")
}

/// Puts `replacement` in the place of the code in `span`.
pub fn replace(syntax: &Syntax, span: Span, replacement: &str) -> Vec<Edit> {
    let mut pieces = pieces(syntax, span).into_iter();
    let first = pieces.next().map(|piece| Edit::replace(piece, replacement));
    first.into_iter().chain(pieces.map(|piece| delete(syntax, piece))).collect()
}

/// Carries out an edit on the code only, if it would take whole comments along with that.
pub fn around_comments(syntax: &Syntax, edit: &Edit) -> Vec<Edit> {
    let is_taken = |comment: &Comment| {
        edit.span.contains(comment.span) && !edit.text.contains(&syntax.text()[comment.span])
    };
    match syntax.comments_in(edit.span).iter().any(is_taken)
        && !pieces(syntax, edit.span).is_empty()
    {
        true if edit.text.is_empty() => tidy(code(syntax, edit.span)),
        true => tidy(replace(syntax, edit.span, &edit.text)),
        false => vec![edit.clone()],
    }
}

/// Deletes the code in `span`.
pub fn code(syntax: &Syntax, span: Span) -> Vec<Edit> {
    pieces(syntax, span).into_iter().map(|piece| delete(syntax, piece)).collect()
}

/// Deletes just `span`, or if it has comments, the code between them.
pub fn exactly(syntax: &Syntax, span: Span) -> Vec<Edit> {
    if syntax.comments_in(span).is_empty() { vec![Edit::delete(span)] } else { code(syntax, span) }
}

/// Deletes a part of a phrase, with the spaces that it would leave over.
pub fn snugly(syntax: &Syntax, span: Span) -> Vec<Edit> {
    let text = syntax.text();
    let has_own_spaces = text[span].ends_with([' ', '\t', '[']);
    let start = text[..span.start()].trim_end_matches([' ', '\t']).len();
    exactly(syntax, if has_own_spaces { span } else { Span::new(start, span.end()) })
}

/// Where whole lines go from between two empty ones, one of those goes too. `edits` are in order,
/// and apart.
pub fn close_gaps(syntax: &Syntax, mut edits: Vec<Edit>) -> Vec<Edit> {
    let text = syntax.text();
    let is_empty =
        |line: usize| line < text.len() && text[line..line_end(text, line)].trim().is_empty();
    let mut previous_end = 0;
    for Edit { span, text: new } in &mut edits {
        let (start, end) = (span.start(), span.end());
        let before =
            text[..start].strip_suffix("\r\n").or(text[..start].strip_suffix(is_line_break));
        let is_whole =
            new.is_empty() && (end == text.len() || text[..end].ends_with(is_line_break));
        if is_whole && (before.is_some() || start == 0) {
            let above = before.map(|before| line_start(text, before.len()));
            if is_empty(end) && above.is_none_or(is_empty) {
                *span = Span::new(start, next_line(text, end));
            } else if let Some(above) =
                above.filter(|&above| above >= previous_end && is_empty(above))
                && end == text.len()
            {
                *span = Span::new(above, end);
            }
        }
        previous_end = end;
    }
    tidy(edits)
}

/// Deletes these phrases, which are in text order. A place between them stays if a jump to it does.
pub fn phrases(syntax: &Syntax, deleted: &[PhraseId]) -> Vec<Edit> {
    let phrases = &syntax.phrases;
    let mut edits = Vec::new();
    let stays = |&(_, goto): &(usize, usize)| {
        deleted.binary_search(&(syntax.phrase_after(goto) - 1)).is_err()
    };
    let has_place = |next| syntax.jumps.landing_in(syntax.gap_before(next)).iter().any(stays);
    for stretch in deleted.chunk_by(|&a, &b| a + 1 == b && !has_place(b)) {
        // A stretch that starts inside a line must leave that line its end.
        let (head, rest) = stretch
            .split_at(stretch.iter().position(|&phrase| phrases[phrase].line.first).unwrap_or(0));
        for part in [head, rest] {
            if let (Some(&first), Some(&last)) = (part.first(), part.last()) {
                let span = phrases[first].span.to(phrases[last].span);
                edits.extend(code(syntax, span));
            }
        }
    }
    edits
}

fn delete(syntax: &Syntax, piece: Span) -> Edit {
    let text = syntax.text();
    let is_blank = |c: char| c.is_whitespace() && !is_line_break(c);
    let (before, after) = (
        text[..piece.start()].trim_end_matches(is_blank),
        text[piece.end()..].trim_start_matches(is_blank),
    );
    let (left, right) = (before.len(), text.len() - after.len());
    let starts_line = before.ends_with(is_line_break) || matches!(before, "" | "\u{feff}");
    let ends_line = after.is_empty() || after.starts_with(is_line_break);
    let (start, end) = match (starts_line, ends_line) {
        (true, _) if ends_line => (left, next_line(text, right)),
        (true, _) => (piece.start(), right),
        (false, true) => (left, right),
        // The comment `-- …` needs a space ahead of it.
        _ if before.ends_with(['(', '{']) && !after.starts_with('-') => (piece.start(), right),
        _ => (left, piece.end()),
    };
    Edit::delete(Span::new(start, end))
}
