//! A closing keyword decides where a body ends. But if the layout clearly says otherwise, one of the
//! two is a mistake, and the author has to be asked which.

use super::{Ambiguity, AmbiguityKind, Outline, starting_at};
use crate::syntax::marks::{Marks, Numbering};
use crate::syntax::phrase::{Closer, Phrase, PhraseId, Phrases, Role};
use crate::syntax::tree::{Body, Extent, Statement, StatementKind};
use crate::text::Span;

/// Where several bodies are in question at one statement, the innermost comes first.
pub fn contradictions(
    phrases: &Phrases,
    marks: &Marks,
    outlines: &[Outline],
    body: &Body,
    found: &mut Vec<Ambiguity>,
) {
    for (index, statement) in body.statements.iter().enumerate() {
        statement.bodies().for_each(|inner| contradictions(phrases, marks, outlines, inner, found));
        if let Some((header, last_body)) = closed_by_keyword(phrases, outlines, statement) {
            let after = body.statements.get(index + 1).filter(|next| {
                let indent = marks.line_under_places(phrases, next.first).indent;
                indent.narrow > phrases[header].line.margin.narrow
                    && !is_left_of_code(phrases, marks, header, next.first)
            });
            found.extend(outdented(phrases, header, last_body, statement.last));
            found.extend(after.and_then(|next| indented(phrases, header, last_body, next)));
            found.extend(outdented_else(phrases, statement));
        }
    }
}

/// Whether a head stands among the numbers of a listing. Then `next` is to its right just by
/// having a number.
fn is_left_of_code(phrases: &Phrases, marks: &Marks, head: PhraseId, next: PhraseId) -> bool {
    let gap = Span::new(phrases[next - 1].span.end(), phrases[next].span.start());
    let (head, number) = (&phrases[head], marks.numbers_in(gap).last());
    head.role == Role::Head
        && marks.numbering != Numbering::Inline
        && number.is_some_and(|number| head.line.margin.narrow < number.width.narrow)
}

/// The `if`, `else`, `while` or head of the body that a statement's closing keyword ends, and that body.
fn closed_by_keyword<'a>(
    phrases: &Phrases,
    outlines: &[Outline],
    statement: &'a Statement,
) -> Option<(PhraseId, &'a Body)> {
    let (header, body) = match &statement.kind {
        StatementKind::If(body, None) | StatementKind::While(body) | StatementKind::For(body) => {
            (statement.first, body)
        }
        StatementKind::If(_, Some(body)) => (body.keyword_else(phrases)?, body),
        StatementKind::Procedure(body)
            if starting_at(outlines, statement.first)?.opener.is_none() =>
        {
            (statement.first, body)
        }
        _ => return None,
    };
    (body.extent == Extent::Keyword).then_some((header, body))
}

/// A statement ahead of the closing keyword that is back at the margin of the header.
fn outdented(
    phrases: &Phrases,
    header: PhraseId,
    body: &Body,
    closer: PhraseId,
) -> Option<Ambiguity> {
    let (first, rest) = body.statements.split_first()?;
    let (first, closing) = (&phrases[first.first], &phrases[closer]);
    // A last `end` may be meant for the program, and then a body on its header's line is clear too.
    let may_end_program = closing.role == Role::Close(Closer::End)
        && closing.line.first
        && phrases[closer + 1..].iter().all(|phrase| phrase.role == Role::Semicolon);
    let is_clear = match first.line.first {
        true => is_indented(first, &phrases[header]) == Some(true),
        false => may_end_program,
    };
    let mut starts = rest.iter().map(|statement| statement.first);
    let next = starts.find(|&next| is_indented(&phrases[next], &phrases[header]) == Some(false))?;
    is_clear.then_some(Ambiguity { kind: AmbiguityKind::BeforeCloser, header, next })
}

/// A statement after the closing keyword that is indented as the body is.
fn indented(
    phrases: &Phrases,
    header: PhraseId,
    body: &Body,
    next: &Statement,
) -> Option<Ambiguity> {
    let is_inside = |statement: &Statement| {
        is_indented(&phrases[statement.first], &phrases[header]) == Some(true)
    };
    let is_clear = phrases[header].line.opening && body.statements.first().is_some_and(is_inside);
    let kind = AmbiguityKind::AfterCloser;
    (is_clear && is_inside(next)).then_some(Ambiguity { kind, header, next: next.first })
}

/// The `else` of an inner `if` that stands under the outer one, which has none.
fn outdented_else(phrases: &Phrases, outer: &Statement) -> Option<Ambiguity> {
    let StatementKind::If(then, None) = &outer.kind else { return None };
    let inner = then.statements.last()?;
    let StatementKind::If(_, Some(otherwise)) = &inner.kind else { return None };
    let (header, next) = (inner.first, otherwise.keyword_else(phrases)?);
    let is_indented = |phrase: PhraseId| is_indented(&phrases[phrase], &phrases[outer.first]);
    (is_indented(header) == Some(true) && is_indented(next) == Some(false)).then_some(Ambiguity {
        kind: AmbiguityKind::OuterElse,
        header,
        next,
    })
}

/// `None` if the phrase does not start a line, or if it depends on the width of a tab.
fn is_indented(phrase: &Phrase, header: &Phrase) -> Option<bool> {
    let (indent, margin) = (phrase.line.indent, header.line.margin);
    let (narrow, wide) = (indent.narrow > margin.narrow, indent.wide > margin.wide);
    (phrase.line.first && narrow == wide).then_some(narrow)
}
