//! Settles an `ambiguous-body`, one way for each of its readings.

use super::erase;
use crate::syntax::lex::token::Column;
use crate::syntax::{Ambiguity, AmbiguityKind, Body, Extent, Notation, Role, Statement, Syntax};
use crate::text::{Edit, Span, indentation, line_start, tidy};

/// The title of each reading, and the edits that make it the only one. Ours comes first.
pub fn readings(syntax: &Syntax, ambiguity: Ambiguity) -> Vec<(String, Vec<Edit>)> {
    if ambiguity.kind == AmbiguityKind::TabWidth {
        let reading = |width: u16| {
            (
                format!("Indent with spaces, taking a tab to be {width} wide"),
                expand_tabs(syntax, width),
            )
        };
        return vec![reading(4), reading(8)];
    }
    bracketings(syntax, ambiguity)
        .into_iter()
        .flatten()
        .map(|(title, edits)| (title, tidy(edits)))
        .collect()
}

fn bracketings(
    syntax: &Syntax,
    Ambiguity { kind, header, next }: Ambiguity,
) -> Option<[(String, Vec<Edit>); 2]> {
    let (text, phrases) = (syntax.text(), &syntax.phrases);
    let body: &Body = syntax.place(header)?.statement().bodies().last()?;
    let place = syntax.program().path_to(next).find(|place| place.statement().first == next)?;
    let following: &[Statement] = &place.body.statements[place.index..];

    // The other reading takes in what stands on the header's line, is indented, or is not set off.
    let header_line = phrases[header].line;
    let belongs = |pair: &[Statement]| {
        let phrase = &phrases[pair[1].first];
        let gap = &text[phrases[pair[0].last].span.end()..phrase.span.start()];
        match kind {
            AmbiguityKind::NotIndented => {
                gap.lines().skip(1).filter(|line| line.trim().is_empty()).count()
                    <= usize::from(phrase.line.indent.narrow > 0)
            }
            _ => !phrase.line.first || phrase.line.indent.narrow > header_line.margin.narrow,
        }
    };
    let taken = &following[..1 + following.windows(2).take_while(|pair| belongs(pair)).count()];
    let end = syntax.span(taken.last()?).end();

    let (outside, inside) = if let Extent::Brackets(_, close) = body.extent {
        let (inner, outer) = (
            indentation(text, phrases[next].span.start()),
            indentation(text, phrases[header].span.start()),
        );
        let lines = phrases[next..=taken.last()?.last].iter().filter(|phrase| phrase.line.first);
        let margins = lines
            .map(|phrase| line_start(text, phrase.span.start()))
            .filter(|&start| text[start..].starts_with(inner));
        let mut outside: Vec<Edit> = margins
            .map(|start| Edit::replace(Span::new(start, start + inner.len()), outer))
            .collect();
        if !phrases[next].line.first {
            outside.push(Edit::insert(
                phrases[next].span.start(),
                format!("{}{outer}", Notation::of(syntax).line_ending),
            ));
        }
        let closer = &text[phrases[close].span];
        let mut inside = erase::phrases(syntax, &[close]);
        let is_separated = phrases[next].line.first || phrases[next - 1].role == Role::Semicolon;
        inside.extend((!is_separated).then(|| Edit::insert(phrases[close].span.start(), ";")));
        inside.push(Edit::insert(
            end,
            if closer == ")" { closer.into() } else { format!(" {closer}") },
        ));
        (outside, inside)
    } else {
        let ((open, close), span) = (Notation::of(syntax).brackets, syntax.body_span(body)?);
        let around = |end: usize| {
            vec![Edit::insert(span.start(), open).spaced(text), Edit::insert(end, close)]
        };
        (around(span.end()), around(end))
    };
    let word = syntax.word(header);
    Some([
        (format!("End the body of `{word}` before this statement"), outside),
        (format!("Take this statement into the body of `{word}`"), inside),
    ])
}

fn expand_tabs(syntax: &Syntax, width: u16) -> Vec<Edit> {
    let text = syntax.text();
    let code = syntax.phrases.iter().filter(|phrase| phrase.line.opening).map(|phrase| phrase.span);
    let comments =
        syntax.comments.iter().filter(|comment| comment.alone).map(|comment| comment.span);
    // The margin of a line runs on after the brackets that begin it.
    let margins = code.chain(comments).filter_map(|span| {
        let start = text[..span.start()].trim_end_matches([' ', '\t']).len();
        let column = |end: usize| Column::default().advance(&text[line_start(text, start)..end]);
        let (from, to) = text[start..span.start()]
            .contains('\t')
            .then(|| (column(start), column(span.start())))?;
        let spaces = if width == 4 { to.narrow - from.narrow } else { to.wide - from.wide };
        Some(Edit::replace(Span::new(start, span.start()), " ".repeat(spaces.into())))
    });
    tidy(margins.collect())
}
