//! Writes and moves the bracket or keyword that closes a body, with each `;` where the file has it.

use super::erase;
use crate::syntax::{PhraseId, Role, Syntax};
use crate::text::{Edit, Span, indentation, line_end};

/// Closes a body whose last phrase is `last`, and whose text will end at `end`. With a `margin`, the
/// closer gets a line of its own.
pub fn close(
    syntax: &Syntax,
    (last, end): (PhraseId, usize),
    closer: &str,
    margin: Option<&str>,
) -> Vec<Edit> {
    let (code_style, semicolons) = (syntax.code_style(), syntax.semicolons_after(last));
    let stays_inside = code_style.terminators && closer != ")";
    let Some(margin) = margin else {
        let terminator = semicolons.last().filter(|_| stays_inside);
        let end = terminator.map_or(end, |&semicolon| syntax.phrases[semicolon].span.end());
        return vec![Edit::insert(
            end,
            format!("{}{closer}", if closer == ")" { "" } else { " " }),
        )];
    };
    let moved = if stays_inside { &[][..] } else { &semicolons };
    let mut edits = erase::phrases(syntax, moved);
    let semicolon = if moved.is_empty() { "" } else { ";" };
    let line = format!("{}{margin}{closer}{semicolon}", code_style.line_ending);
    edits.push(Edit::insert(end_of_statement(syntax, last), line));
    edits
}

/// The end of a statement's separators, and of the comments that follow on their line.
pub fn end_of_statement(syntax: &Syntax, last: PhraseId) -> usize {
    let ending = syntax.separators_after(last).next_back().unwrap_or(last);
    let mut end = syntax.phrases[ending].span.end();
    if syntax.phrases.get(ending + 1).is_none_or(|next| next.line.first) {
        let rest_of_line = |end| Span::new(end, line_end(syntax.text(), end));
        while let Some(comment) = syntax.comments_in(rest_of_line(end)).last() {
            end = comment.span.end();
        }
    }
    end
}

/// Moves a closer to after the statement whose last phrase is `last`. If it has a line of its own,
/// so it has there.
pub fn move_after(syntax: &Syntax, closer: PhraseId, last: PhraseId) -> Vec<Edit> {
    let (text, phrases) = (syntax.text(), &syntax.phrases);
    let (span, has_own_line) = (phrases[closer].span, phrases[closer].line.first);
    let margin = has_own_line.then(|| indentation(text, span.start()));
    let end = (last, phrases[last].span.end());
    let spelling = text[span].trim_end_matches('.');
    let mut edits = close(syntax, end, spelling, margin);

    // The statements on both sides of its old place still need one separator.
    let semicolons = syntax.semicolons_after(closer);
    let next = phrases.get(closer + 1 + syntax.separators_after(closer).len());
    let is_needed = next.is_some_and(|next| {
        next.role.starts_statement() && (!next.line.first || !semicolons.is_empty())
    });
    let before = phrases[..closer].iter().rfind(|phrase| phrase.role != Role::Tag);
    if let Some(before) = before.filter(|before| is_needed && before.role != Role::Semicolon) {
        edits.push(Edit::insert(before.span.end(), ";"));
    }
    edits.extend(erase::phrases(syntax, &[vec![closer], semicolons].concat()));
    edits
}
