//! What each word of the text is. Only the parser knows that `output` is a variable in
//! `output := z`, or that `a--b` has no comment in it.

mod rules;

use rustc_hash::FxHashSet;

use super::procedures;
use crate::ids::Ids;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::annotations::words;
use crate::syntax::lex::token::{Kind, Token, starts_name};
use crate::syntax::mentions::{self, Access};
use crate::syntax::{PhraseId, Role, RoutineId, Syntax};
use crate::text::{Span, line_end, next_line};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Variable,
    Number,
    Text,
    Operator,
    Label,
    Comment,
    Directive,
    Procedure,
    Parameter,
    /// These three are in a written analysis: `Var`, the `x` of `read x`, and a value of a domain.
    Kind,
    Letter,
    Value,
    /// These two are a variable and a parameter where it is assigned.
    Target,
    TargetParameter,
}

type Parameters<'a> = FxHashSet<(RoutineId, &'a str)>;

/// In text order. None reaches over the end of a line.
pub fn classify(snapshot: &Snapshot, within: Span) -> Vec<(Span, Class)> {
    let (syntax, text) = (&*snapshot.syntax, snapshot.text());
    let parameters = parameters(syntax, syntax.phrases_in(within));
    let mut classes: Vec<(Span, Class)> = syntax
        .phrases_in(within)
        .flat_map(|phrase| in_phrase(syntax, phrase, &parameters))
        .take(limits::SEMANTIC_TOKENS)
        .collect();
    let from_line = Span::new(syntax.lines().start(within.start()), within.end());
    let numbers = syntax.marks.numbers_in(from_line).iter().map(|number| number.digits);
    let places = syntax.marks.places_in(from_line).iter().map(|place| place.name.span);
    classes.extend(numbers.chain(places).map(|span| (span, Class::Label)));
    let comments = syntax.comments.iter().filter(|comment| comment.span.touches(within));
    let comments = comments.flat_map(|comment| {
        let content = words::content(text, comment);
        let class = if content.is_some() { Class::Directive } else { Class::Comment };
        let words = content.and_then(|line| {
            let section = snapshot.directives.written.section_at(line.start())?;
            Some(rules::classify(text, section, comment.span, line))
        });
        let whole = words.is_none().then(|| lines(text, comment.span));
        words.into_iter().flatten().chain(whole.into_iter().flatten().map(move |own| (own, class)))
    });
    classes.extend(comments.take(limits::SEMANTIC_TOKENS));
    classes.sort_by_cached_key(|&(span, _)| span);
    classes.truncate(limits::SEMANTIC_TOKENS);
    classes
}

/// Those of the procedures that these phrases stand in.
fn parameters(syntax: &Syntax, phrases: Ids<PhraseId>) -> Parameters<'_> {
    let wanted = phrases.range();
    (syntax.routines.procedures())
        .filter(|(_, own)| own.head() < wanted.end && wanted.start <= own.last())
        .flat_map(|(routine, own)| own.parameters.iter().map(move |p| (routine, &*p.name.text)))
        .collect()
}

fn in_phrase(syntax: &Syntax, index: PhraseId, parameters: &Parameters) -> Vec<(Span, Class)> {
    let phrase = &syntax.phrases[index];
    if phrase.is_elif() {
        return Vec::new();
    }
    let label = match phrase.role {
        Role::Tag => Some(phrase.span),
        _ => phrase.brackets().and_then(|brackets| brackets.label).map(|l| phrase.place(l)),
    };
    let mentions = mentions::in_phrase(syntax, index);
    let (procedures, routine) =
        (procedures::in_phrase(syntax, index), syntax.routines.around(index));
    let variable = |span| {
        let (name, access) =
            &mentions[mentions.binary_search_by_key(&span, |(x, _)| x.span).ok()?];
        Some(match (parameters.contains(&(routine, &name.text)), *access == Access::Write) {
            (false, false) => Class::Variable,
            (false, true) => Class::Target,
            (true, false) => Class::Parameter,
            (true, true) => Class::TargetParameter,
        })
    };
    let class = |Token { kind, span, .. }: Token| {
        Some(match kind {
            _ if label.is_some_and(|label| label.contains(span)) => Class::Label,
            _ if syntax.jumps.at(span.start()).is_some_and(|goto| goto.name.span == span) => {
                Class::Label
            }
            Kind::Superscript if !phrase.is_broken => Class::Label,
            _ if procedures.binary_search_by_key(&span, |name| name.0).is_ok() => Class::Procedure,
            // Else it is a type, `rand` or `input`.
            Kind::Name => variable(span).unwrap_or(Class::Keyword),
            Kind::Number => Class::Number,
            Kind::Text => Class::Text,
            Kind::Bad(_) => return None,
            _ if syntax.text()[span].starts_with(starts_name) => Class::Keyword,
            Kind::Assign
            | Kind::Update(_)
            | Kind::Step(_)
            | Kind::Equals
            | Kind::Binary(_)
            | Kind::Not
            | Kind::Unknown => Class::Operator,
            _ => return None,
        })
    };
    syntax.tokens(index).into_iter().filter_map(|token| Some((token.span, class(token)?))).collect()
}

fn lines(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let text = &text[..span.end()];
    let next = move |&start: &usize| Some(next_line(text, start)).filter(|&at| at < span.end());
    let starts = std::iter::successors(Some(span.start()), next);
    starts.map(move |start| Span::new(start, line_end(text, start))).filter(|line| !line.is_empty())
}
