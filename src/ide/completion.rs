//! Keywords and variables in code, and in a `//@` comment what may come next there.

use indexmap::IndexSet;

use crate::analyses::{REGISTRY, VOCABULARY};
use crate::diagnostic::Code;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::lex::token::{KEYWORDS, Kind, continues_name};
use crate::syntax::mentions;
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Keyword,
    Variable,
    Directive,
    Value,
}

pub struct Completions {
    /// The part of a word that has been typed.
    pub typed: Span,
    pub items: Vec<(String, Category)>,
}

pub fn complete(snapshot: &Snapshot, offset: usize) -> Completions {
    let (syntax, text) = (&snapshot.syntax, snapshot.text());
    let typed = |is_part: fn(char) -> bool| {
        Span::new(text[..offset].trim_end_matches(is_part).len(), offset)
    };
    let comment = syntax.comments_in(Span::new(0, offset)).last().filter(|comment| {
        offset < comment.span.end() || (comment.to_line_end && offset == comment.span.end())
    });
    let (word, hyphenated) = (typed(continues_name), typed(|c| continues_name(c) || c == '-'));
    let (typed, items) = match comment.map(|comment| &text[comment.span.start()..offset]) {
        None if is_in_text(snapshot, offset) => (word, Vec::new()),
        None => (word, variables(snapshot, offset).chain(keywords(snapshot)).collect()),
        Some(comment) => match comment.strip_prefix("//@").map(str::trim_start) {
            None => (word, Vec::new()),
            Some(head) if head.len() == hyphenated.len() => (hyphenated, directives()),
            Some(head) if head.starts_with("allow") => (hyphenated, values(head)),
            Some(head) => {
                let mut forms = VOCABULARY.conventions.iter();
                let takes_words_only =
                    forms.any(|form| !form.takes_variables && head.starts_with(form.name));
                let takes_variables = !takes_words_only && !head.starts_with("quiz");
                let variables = variables(snapshot, offset).filter(|_| takes_variables);
                (word, values(head).into_iter().chain(variables).collect())
            }
        },
    };
    Completions { typed, items }
}

fn is_in_text(snapshot: &Snapshot, offset: usize) -> bool {
    let phrases = snapshot.syntax.phrases_in(Span::empty(offset));
    phrases.flat_map(|phrase| snapshot.syntax.tokens(phrase)).any(|token| {
        token.kind == Kind::Text && token.span.start() < offset && offset < token.span.end()
    })
}

/// The word that is being typed is not among them.
fn variables(snapshot: &Snapshot, offset: usize) -> impl Iterator<Item = (String, Category)> {
    let names = mentions::all(&snapshot.syntax).map(|(name, _)| name);
    let distinct: IndexSet<_> =
        names.filter(|name| !name.span.touches(Span::empty(offset))).map(|x| x.text).collect();
    distinct.into_iter().take(limits::LISTED).map(|name| (name.into(), Category::Variable))
}

fn keywords(snapshot: &Snapshot) -> impl Iterator<Item = (String, Category)> {
    let notation = snapshot.syntax.notation();
    KEYWORDS.into_iter().map(move |(word, _)| (notation.in_own_case(word), Category::Keyword))
}

fn directives() -> Vec<(String, Category)> {
    let claims = REGISTRY.iter().flat_map(|analysis| {
        analysis.columns().iter().map(|column| format!("{}_{}", analysis.symbol, column.name()))
    });
    let names = VOCABULARY.directives().map(String::from);
    names.chain(claims).map(|name| (name, Category::Directive)).collect()
}

fn values(directive: &str) -> Vec<(String, Category)> {
    let words: Vec<&str> = match directive.split([':', ' ']).next().unwrap_or_default() {
        "allow" => Code::ALL.into_iter().filter(|c| !c.is_fatal()).map(Code::name).collect(),
        name => VOCABULARY.convention(name).map_or(Vec::new(), |form| form.words.into()),
    };
    words.into_iter().map(|word| (word.into(), Category::Value)).collect()
}
