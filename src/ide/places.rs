//! What jumps lead to, named places and labels: to go there, to find the jumps, and to rename a place.

use crate::syntax::{Landing, Syntax};
use crate::text::Span;

/// What is written at `offset`: in a `goto`, or where one could lead.
pub fn at(syntax: &Syntax, offset: usize) -> Option<(Span, Landing)> {
    if let Some(goto) = syntax.jumps.at(offset) {
        return Some((goto.name.span, goto.landing?));
    }
    let (marks, cursor) = (&syntax.marks, Span::empty(offset));
    let place = marks.places.partition_point(|place| place.name.span.end() < offset);
    if let Some(name) =
        marks.places.get(place).map(|place| place.name.span).filter(|name| name.touches(cursor))
    {
        return Some((name, Landing::Place(place)));
    }
    let number = syntax.number_at(offset)?;
    Some((number.digits, Landing::Label(syntax.numbered(number)?)))
}

/// Where the name or the label is given.
pub fn definition(syntax: &Syntax, landing: Landing) -> Option<Span> {
    match landing {
        Landing::Label(phrase) => syntax.written_label(phrase).map(|(_, span)| span),
        Landing::Place(_) => landing.span(syntax),
        Landing::End => syntax.phrases.last().map(|last| Span::empty(last.span.end())),
    }
}

/// Where each `goto` that leads there names it.
fn jumps(syntax: &Syntax, landing: Landing) -> impl Iterator<Item = Span> {
    let gotos = syntax.jumps.gotos.iter().filter(move |goto| goto.landing == Some(landing));
    gotos.map(|goto| goto.name.span)
}

/// The jumps, and the definition if it is wanted, in text order.
pub fn mentions(syntax: &Syntax, landing: Landing, with_definition: bool) -> Vec<Span> {
    let definition = definition(syntax, landing).filter(|span| with_definition && !span.is_empty());
    let mut spans = Vec::from_iter(jumps(syntax, landing).chain(definition));
    spans.sort_unstable();
    spans
}
