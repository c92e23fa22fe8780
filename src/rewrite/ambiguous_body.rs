//! Settles an `ambiguous-body`, one way for each of its readings.

use super::closers;
use super::listing::{Listing, Wish};
use super::margins::Margins;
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

/// The edits that make a reading the only one. `None` if they would do more than that.
pub fn settle(syntax: &Syntax, ambiguity: Ambiguity, reading: Reading) -> Option<Vec<Edit>> {
    let (listing, statement) = (Listing::of(syntax)?, syntax.place(ambiguity.header)?.statement());
    let (edits, planned) = match reading {
        Reading::TabWidth(width) => return Some(expand_tabs(syntax, width)),
        Reading::Else { is_inner } => {
            (give_else(listing.bare(), statement, ambiguity.next, is_inner)?, None)
        }
        Reading::Takes(count) => {
            let (edits, ends) = take(listing.bare(), ambiguity, count)?;
            (edits, Some(ends))
        }
    };
    let new = listing.bare().rewritten(&edits);
    let (before, after) = (with_blocks(syntax), with_blocks(&new));
    let wish = |phrase| Some(Wish::AsBefore(*before.get(after.binary_search(&phrase).ok()?)?));
    let settled = listing.numbered(new, wish);
    let is_right =
        settled.errors.is_empty() && planned.is_none_or(|planned| ends(&settled, None) == planned);
    is_right.then(|| listing.edits_for(&settled, edits))
}

fn with_blocks(syntax: &Syntax) -> Vec<PhraseId> {
    syntax.phrases.indices().filter(|&phrase| syntax.phrases[phrase].has_block()).collect()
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
    Some((margins.with(edits), ends(syntax, Some((body, end)))))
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

/// The same as C is laid out, with the closing brace at this margin.
fn brace(syntax: &Syntax, first: PhraseId, last: PhraseId, margin: &str) -> Vec<Edit> {
    let end = (last, syntax.phrases[last].span.end());
    let mut edits = closers::close(syntax, end, "}", Some(margin));
    let before = syntax.phrases[..first].iter().rfind(|phrase| phrase.role != Role::Tag);
    edits.extend(before.map(|header| Edit::insert(header.span.end(), " {")));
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

/// For each body of an `if` or a loop, how many simple statements and tests the program has up to
/// its end. `moved` gives one body another last phrase, and takes the bodies around it along.
fn ends(syntax: &Syntax, moved: Option<(&Body, PhraseId)>) -> Vec<usize> {
    let blocks = with_blocks(syntax);
    let range = |body: &Body| Some(body.statements.first()?.first..=body.statements.last()?.last);
    let mut ends = Vec::new();
    syntax.program().walk(&mut |statement| {
        for body in statement.bodies().filter(|_| statement.head().is_some()) {
            let own = range(body).unwrap_or(statement.first..=statement.first);
            let last = match moved {
                Some((changed, last)) if std::ptr::eq(body, changed) => last,
                Some((changed, last)) if is_around(body, changed) => last.max(*own.end()),
                _ => *own.end(),
            };
            ends.push(blocks.partition_point(|&block| block <= last));
        }
    });
    ends
}

fn is_around(outer: &Body, inner: &Body) -> bool {
    let first = inner.statements.first().map(|statement| statement.first);
    let mut path = first.into_iter().flat_map(|first| outer.path_to(first));
    path.any(|place| std::ptr::eq(place.body, inner))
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
