//! Settles an `ambiguous-body`, one way for each of its readings.

use super::body_ends::{self, with_blocks};
use super::closers;
use super::gate::{self, Change, Intent, Refusal};
use super::listing::{Listing, Wish};
use super::margins::Margins;
use super::polish::polish;
use crate::snapshot::Snapshot;
use crate::syntax::lex::token::Column;
use crate::syntax::{
    Ambiguity, AmbiguityKind, Body, Extent, PhraseId, Role, Statement, StatementKind, Syntax,
};
use crate::text::{Edit, Span, indentation, line_start, shorten, tidy};

/// A body may have been meant to end at any later statement, and a menu can offer only so many.
const MOST_ENDS: usize = 30;

#[derive(Clone, Copy)]
pub enum Reading {
    TabWidth(u16),
    /// The body goes on for this many statements, from the one in question.
    Takes(usize),
    /// The `else` belongs to the inner `if`, or to the outer one.
    Else {
        is_inner: bool,
    },
}

/// Each reading with its title. Ours comes first.
pub fn readings(syntax: &Syntax, ambiguity: Ambiguity) -> Vec<(String, Reading)> {
    let word = syntax.word(ambiguity.header);
    let ended = (format!("End the body of `{word}` before this statement"), Reading::Takes(0));
    let following = following(syntax, ambiguity);
    match ambiguity.kind {
        AmbiguityKind::TabWidth => Vec::from([4, 8].map(|width| {
            let title = format!("Indent with spaces, taking a tab to be {width} wide");
            (title, Reading::TabWidth(width))
        })),
        AmbiguityKind::OuterElse => vec![
            ("Indent this `else` under the inner `if`".into(), Reading::Else { is_inner: true }),
            ("Give this `else` to the outer `if`".into(), Reading::Else { is_inner: false }),
        ],
        AmbiguityKind::BeforeCloser => {
            let title = format!("Indent the rest of the body of `{word}`");
            vec![(title, Reading::Takes(following.len())), ended]
        }
        _ => {
            let take = |count: usize| {
                let last =
                    shorten(&syntax.text()[syntax.phrases[following[count - 1].first].span], 30);
                let title = match count {
                    1 => format!("Take this statement into the body of `{word}`"),
                    _ => {
                        format!("Take {count} statements into the body of `{word}`, up to `{last}`")
                    }
                };
                (title.replace(['\r', '\n'], " "), Reading::Takes(count))
            };
            // No body can take in a procedure.
            let fits = |next: &&Statement| syntax.phrases[next.first].role != Role::Head;
            let most = following.iter().take_while(fits).count();
            let counts = (1..=most).filter(|&n| n < MOST_ENDS || n == most);
            [ended].into_iter().chain(counts.map(take)).collect()
        }
    }
}

/// Makes a reading the only one.
pub fn settle(
    snapshot: &Snapshot,
    ambiguity: Ambiguity,
    reading: Reading,
) -> Result<Change, Refusal> {
    let syntax = &snapshot.syntax;
    let (settled, edits, ends) = write(syntax, ambiguity, reading).ok_or(Refusal::Unwritable)?;
    gate::check_parsed(
        snapshot,
        polish(syntax, settled),
        edits,
        Intent::SettleBody(ends.as_deref()),
    )
}

/// The new text, the edits that give it, and where its bodies are to end if that is known.
type Settled = (Syntax, Vec<Edit>, Option<Vec<usize>>);

fn write(syntax: &Syntax, ambiguity: Ambiguity, reading: Reading) -> Option<Settled> {
    let (listing, statement) = (Listing::of(syntax)?, syntax.place(ambiguity.header)?.statement());
    let as_read = |is_ours: bool| is_ours.then(|| body_ends::of(syntax, None));
    let (edits, ends) = match reading {
        Reading::TabWidth(width) => {
            let edits = expand_tabs(syntax, width);
            return Some((syntax.rewritten(&edits), edits, as_read(width == 4)));
        }
        Reading::Else { is_inner } => {
            (give_else(listing.bare(), statement, ambiguity.next, is_inner)?, as_read(is_inner))
        }
        Reading::Takes(count) => {
            let (edits, ends) = take(listing.bare(), ambiguity, count)?;
            (edits, Some(ends))
        }
    };
    let new = listing.bare().rewritten(&edits);
    let (before, after) = (with_blocks(syntax), with_blocks(&new));
    let wish = |phrase| Some(Wish::AsBefore(*before.get(after.binary_search(&phrase).ok()?)?));
    Some((listing.numbered(new, wish), listing.as_original(&edits), ends))
}

/// The edits that make a body go on for so many statements, and the `ends` that they should give.
fn take(syntax: &Syntax, ambiguity: Ambiguity, count: usize) -> Option<(Vec<Edit>, Vec<usize>)> {
    let Ambiguity { kind, header, next } = ambiguity;
    let statement = syntax.place(header)?.statement();
    let (body, following) = (statement.bodies().last()?, following(syntax, ambiguity));
    let (taken, left) = following.split_at_checked(count)?;
    let own = body.statements.iter().take_while(|inner| inner.first < next);
    let inside = Vec::from_iter(own.chain(taken));
    let last = inside.last().map_or(next, |statement| statement.last);
    let (outer, inner) = margins_of(syntax, header, body);

    let mut margins = Margins::new(syntax);
    let edits = match (kind, body.extent) {
        (AmbiguityKind::SameLine, _) => bracket(syntax, inside.first()?.first, last),
        (AmbiguityKind::NotIndented, _) => {
            inside.iter().for_each(|statement| indent(&mut margins, syntax, statement, &inner));
            set_apart(&mut margins, syntax, header, left, &outer);
            Vec::new()
        }
        (AmbiguityKind::BeforeCloser, _) if left.is_empty() => {
            taken.iter().for_each(|statement| indent(&mut margins, syntax, statement, &inner));
            Vec::new()
        }
        (AmbiguityKind::BeforeCloser, _) => closers::move_after(syntax, statement.last, last),
        _ if taken.is_empty() => {
            set_apart(&mut margins, syntax, header, left, &outer);
            Vec::new()
        }
        (AmbiguityKind::AfterPlace, _) => {
            taken
                .iter()
                .for_each(|statement| margins.level(syntax.gap_before(statement.first), &inner));
            set_apart(&mut margins, syntax, header, left, &outer);
            Vec::new()
        }
        (AmbiguityKind::AfterOneStatement, _) => brace(syntax, inside.first()?.first, last, &outer),
        (_, Extent::Brackets(_, closer)) => closers::move_after(syntax, closer, last),
        _ => {
            set_apart(&mut margins, syntax, header, left, &outer);
            closers::move_after(syntax, statement.last, last)
        }
    };
    let end = if inside.is_empty() { header } else { last };
    Some((margins.with(edits), body_ends::of(syntax, Some((body, end)))))
}

/// The statement in question, and those after it that the body may take in as well.
fn following(syntax: &Syntax, Ambiguity { kind, header, next }: Ambiguity) -> &[Statement] {
    let mut places = syntax.program().path_to(next);
    let Some(place) = places.find(|place| place.statement().first == next) else { return &[] };
    let rest = &place.body.statements[place.index..];
    if matches!(kind, AmbiguityKind::NotIndented | AmbiguityKind::BeforeCloser) {
        return rest;
    }
    let goes_on = |later: &&Statement| is_under(syntax, later, header);
    &rest[..1 + rest[1..].iter().take_while(goes_on).count()]
}

/// Whether a statement shares a line with the one before it, or is indented deeper than `header`.
fn is_under(syntax: &Syntax, statement: &Statement, header: PhraseId) -> bool {
    let line = syntax.phrases[statement.first].line;
    !line.first || line.indent.narrow > syntax.phrases[header].line.margin.narrow
}

/// The margin of a header, and the one that its body has or should have.
fn margins_of(syntax: &Syntax, header: PhraseId, body: &Body) -> (String, String) {
    let (text, line) = (syntax.text(), syntax.phrases[header].line);
    let brackets = " ".repeat((line.margin.narrow - line.indent.narrow).into());
    let outer = format!("{}{brackets}", indentation(text, syntax.phrases[header].span.start()));
    let first = body.statements.first().filter(|first| is_under(syntax, first, header));
    let inner = match first.map(|first| &syntax.phrases[first.first]) {
        Some(phrase) if phrase.line.first => indentation(text, phrase.span.start()).into(),
        _ => format!("{outer}{}", syntax.code_style().indent),
    };
    (outer, inner)
}

/// Moves a statement that starts a line, with the comments above it and all that is in it.
fn indent(margins: &mut Margins, syntax: &Syntax, statement: &Statement, margin: &str) {
    let (span, before) = (syntax.span(statement), syntax.phrases[statement.first - 1].span.end());
    let old = indentation(syntax.text(), span.start());
    margins.shift(span, old, margin);
    margins.level(Span::new(before, span.start()), margin);
    if syntax.phrases[statement.first].line.first {
        margins.set(span.start(), margin);
    }
}

/// Makes sure that the layout shows these statements to come after the body of `header`.
fn set_apart(
    margins: &mut Margins,
    syntax: &Syntax,
    header: PhraseId,
    left: &[Statement],
    margin: &str,
) {
    let under = left.iter().take_while(|statement| is_under(syntax, statement, header));
    for (index, statement) in under.enumerate() {
        indent(margins, syntax, statement, margin);
        if index == 0 {
            margins.set(syntax.span(statement).start(), margin);
        }
    }
}

fn bracket(syntax: &Syntax, first: PhraseId, last: PhraseId) -> Vec<Edit> {
    let (open, close) = syntax.code_style().brackets;
    let end = (last, syntax.phrases[last].span.end());
    let mut edits = closers::close(syntax, end, close, None);
    edits.push(Edit::insert(syntax.phrases[first].span.start(), open).spaced(syntax.text()));
    edits
}

/// Puts brackets around statements as C is laid out, with the closing one at this margin.
fn brace(syntax: &Syntax, first: PhraseId, last: PhraseId, margin: &str) -> Vec<Edit> {
    let end = (last, syntax.phrases[last].span.end());
    let (open, close) = syntax.code_style().body_brackets;
    let mut edits = closers::close(syntax, end, close, Some(margin));
    let before = syntax.phrases[..first].iter().rfind(|phrase| phrase.role != Role::Tag);
    edits.extend(
        before.map(|header| Edit::insert(header.span.end(), format!(" {}", open.trim_end()))),
    );
    edits
}

fn give_else(
    syntax: &Syntax,
    inner: &Statement,
    word: PhraseId,
    is_inner: bool,
) -> Option<Vec<Edit>> {
    let StatementKind::If(then, Some(otherwise)) = &inner.kind else { return None };
    if !is_inner && otherwise.extent != Extent::Keyword {
        let last =
            syntax.phrases[..word].indices().rfind(|&p| !syntax.phrases[p].role.is_separator())?;
        let margin = indentation(syntax.text(), syntax.phrases[word].span.start());
        return Some(tidy(brace(syntax, inner.first, last, margin)));
    }
    if !is_inner {
        return Some(tidy(closers::move_after(syntax, inner.last, then.statements.last()?.last)));
    }
    let (mut margins, start) = (Margins::new(syntax), syntax.phrases[word].span.start());
    let (from, to) = (margins.at(start), margins.at(syntax.span(inner).start()));
    margins.shift(Span::new(start, syntax.body_span(otherwise)?.end()), &from, &to);
    margins.set(start, &to);
    Some(margins.with(Vec::new()))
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
