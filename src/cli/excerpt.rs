//! A diagnostic with its lines of source and carets under them, as rustc prints it.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Snippet};

use super::Outcome;
use super::terminal::{self, Stream};
use crate::diagnostic::{Diagnostic, Severity};
use crate::interpret::Failure;
use crate::syntax::Syntax;
use crate::text::{Span, is_line_break, printable};

/// Related places further away than this many lines are named, not shown.
const NEAR: usize = 30;
/// The bytes of a line that are shown on each side of a place.
const WIDTH: usize = 200;

pub fn diagnostic(stream: Stream, file: &str, syntax: &Syntax, diagnostic: &Diagnostic) -> Outcome {
    let level = match diagnostic.code.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
    };
    let title = level.primary_title(printable(&diagnostic.message)).id(diagnostic.code.name());
    show(
        stream,
        Group::with_title(title),
        file,
        syntax,
        diagnostic.span,
        &diagnostic.related,
        &diagnostic.help,
    )
}

pub fn failure(file: &str, syntax: &Syntax, failure: &Failure) -> Outcome {
    let title = Level::ERROR.primary_title(printable(&failure.message));
    show(Stream::Err, Group::with_title(title), file, syntax, failure.span, &[], &failure.help)
}

fn show<'a>(
    stream: Stream,
    mut group: Group<'a>,
    file: &'a str,
    syntax: &Syntax,
    span: Span,
    related: &'a [(Span, String)],
    help: &'a Option<String>,
) -> Outcome {
    let (text, lines, file) = (syntax.text(), syntax.lines(), printable(file));
    let line = lines.line(span.start());
    let is_cut = |span: Span| span.start() - lines.start(span.start()) > WIDTH;
    let is_near = |other: Span| {
        lines.line(other.start()).abs_diff(line) <= NEAR && !is_cut(other) && !is_cut(span)
    };
    let (near, far): (Vec<_>, Vec<_>) = related.iter().partition(|(other, _)| is_near(*other));
    let marks: Vec<(Span, Option<&str>)> = [(span, None)]
        .into_iter()
        .chain(near.iter().map(|(span, label)| (*span, Some(label.as_str()))))
        .collect();

    // The library is given only the lines that it shows, each cut to a readable length.
    let numbers = || marks.iter().map(|(span, _)| lines.line(span.start()));
    let (first, last) = (numbers().min().unwrap_or(line), numbers().max().unwrap_or(line));
    let (mut source, mut annotations) = (String::new(), Vec::new());
    for number in first..=last {
        let start = if is_cut(span) {
            text.floor_char_boundary(span.start() - WIDTH / 4)
        } else {
            lines.offset(number)
        };
        let rest = &text[start..text.floor_char_boundary(start + 2 * WIDTH)];
        let shown = &rest[..rest.find(is_line_break).unwrap_or(rest.len())];
        let place = |offset: usize| {
            source.len() + printable(&shown[..shown.len().min(offset - start)]).len()
        };
        for (span, label) in marks.iter().filter(|(span, _)| lines.line(span.start()) == number) {
            let kind =
                if label.is_none() { AnnotationKind::Primary } else { AnnotationKind::Context };
            annotations.push(kind.span(place(span.start())..place(span.end())).label(*label));
        }
        source += &(printable(shown) + "\n");
    }

    let snippet = Snippet::source(source).line_start(first).annotations(annotations);
    group = match (span == Span::empty(0), is_cut(span)) {
        (true, _) => group.element(Origin::path(file)),
        (_, true) => group
            .element(Origin::path(file).line(line).char_column(lines.column(span.start())))
            .element(snippet),
        (_, false) => group.element(snippet.path(file)),
    };
    let notes = far.iter().map(|(span, label)| {
        Level::NOTE.message(format!("{label}, on line {}", lines.line(span.start())))
    });
    terminal::show(
        stream,
        group.elements(notes.chain(help.iter().map(|help| Level::HELP.message(printable(help))))),
        "\n\n",
    )
}
