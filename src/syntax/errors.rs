//! Chooses which of a text's errors to report, so that one mistake gives one error.

use rustc_hash::FxHashMap;

use super::ambiguous_notation::cut_off_by_comment;
use super::arrays::Clash;
use super::context::CommentError;
use super::jumps::JumpError;
use super::lex::token::Kind;
use super::nesting::{self, NestingError};
use super::phrase::{PhraseId, Role};
use super::{Notation, Syntax, calls, detect};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::limits;
use crate::text::{Edit, Span};

/// An error, not yet put into words: a file may have more than anyone will be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxError {
    FileTooLarge,
    InPhrase(PhraseId),
    Between(NestingError),
    /// A `(3)` with no block to label, or on a block that has a label.
    LooseTag(PhraseId),
    /// A bracket or an `end` with a label that no procedure takes.
    LooseLabel(PhraseId),
    /// A `[` in one phrase, and its `]` in a later one.
    WideBrackets(PhraseId, PhraseId),
    ArrayAsNumber(Clash),
    Jump(JumpError),
    /// The `;` that begins a line of prose.
    SemicolonComment(PhraseId),
    /// The number of its line is not the label that it has of its own.
    TwoLabels(PhraseId),
    InComment(CommentError),
}

/// The errors that the text has so far are in no phrase. `unreported` are broken phrases whose cause is in another, in text order.
pub fn select(syntax: &Syntax, unreported: &[PhraseId]) -> Vec<SyntaxError> {
    let phrases = &syntax.phrases;
    let between = &syntax.nesting.errors;
    if let [error @ NestingError::TooDeep(_)] = between[..] {
        return vec![SyntaxError::Between(error)];
    }
    let is_reported = |i: &PhraseId| phrases[*i].is_broken && unreported.binary_search(i).is_err();
    let broken: Vec<PhraseId> = phrases.indices().filter(is_reported).collect();

    // What follows from a construct of another dialect is noise. Each is named once.
    let mut constructs = FxHashMap::default();
    let mut comment = None;
    for &index in &broken {
        if let Some(semicolon) = semicolon_comment(syntax, index) {
            comment.get_or_insert(SyntaxError::SemicolonComment(semicolon));
        } else if let Some(error) =
            phrases[index].error().filter(|e| e.code == Code::UnsupportedConstruct)
        {
            constructs.entry(&error.message).or_insert(index);
        }
    }
    let mut named =
        Vec::from_iter(constructs.into_values().map(SyntaxError::InPhrase).chain(comment));
    named.extend(between.iter().find(|e| e.is_unsupported()).copied().map(SyntaxError::Between));
    named.extend(syntax.errors.iter().filter(|error| error.is_preprocessor()));
    if !named.is_empty() {
        named.sort_by_cached_key(|error| error.phrase());
        return named;
    }

    // A broken phrase may hide a bracket or a keyword, and one unpaired bracket unpairs others.
    let unclosed = between.iter().find(|error| error.is_unclosed());
    let unbalanced = unclosed.or_else(|| between.iter().find(|error| error.unbalances()));
    let between = between
        .iter()
        .filter(|error| !error.unbalances())
        .chain(unbalanced.filter(|_| broken.is_empty()));
    let loose = phrases.iter_enumerated().filter_map(|(i, phrase)| match phrase.role {
        Role::Tag => (is_loose(syntax, i) && !syntax.is_border_label(i, phrase.span))
            .then_some((i, SyntaxError::LooseTag(i))),
        Role::Open(_) | Role::Close(_) => {
            let (_, label) = syntax.keyword_label(i)?;
            (!syntax.is_border_label(i, label)).then_some((i, SyntaxError::LooseLabel(i)))
        }
        _ => None,
    });

    let mut errors: Vec<(PhraseId, SyntaxError)> = (in_phrases(syntax, &broken).into_iter())
        .chain(between.map(|&error| (error.phrase(), SyntaxError::Between(error))))
        .chain(loose)
        .chain(syntax.arrays.clashes.iter().map(|&c| (c.phrase, SyntaxError::ArrayAsNumber(c))))
        .chain(twice_labelled(syntax).map(|i| (i, SyntaxError::TwoLabels(i))))
        .collect();
    errors.sort_by_cached_key(|&(phrase, _)| phrase);

    // Up to the next `;` or line break, a second error is most likely the first one again.
    let mut previous = None;
    errors.retain(|&(phrase, _)| {
        let is_new = previous.is_none_or(|previous: PhraseId| {
            phrases[previous + 1..=phrase].iter().any(|p| p.line.first || p.role == Role::Semicolon)
        });
        previous = Some(phrase);
        is_new
    });
    let jumps = syntax.jumps.errors.iter().copied().map(SyntaxError::Jump);
    errors
        .into_iter()
        .map(|(_, error)| error)
        .chain(jumps)
        .chain(syntax.errors.iter().copied())
        .collect()
}

/// Assemblers start a comment with `;`. A whole program in C or Pascal may start a line with one.
fn semicolon_comment(syntax: &Syntax, broken: PhraseId) -> Option<PhraseId> {
    if syntax.notation == Notation::Pascal
        || syntax.notation == Notation::C && syntax.routines.has_procedures()
    {
        return None;
    }
    let mut line = Ids::<PhraseId>::below(broken.index() + 1).rev().take(40);
    let first = line.find(|&phrase| syntax.phrases[phrase].line.first)?;
    let is_semicolon = syntax.phrases[first].role == Role::Semicolon;
    (is_semicolon && syntax.phrases[first + 1].error().is_some()).then_some(first)
}

/// The first `%` of a phrase, in a file that has `%` comments.
fn percent_among_comments(syntax: &Syntax, phrase: PhraseId) -> Option<Span> {
    let is_percent = |span: &Span| syntax.text()[*span].starts_with('%');
    let sign = syntax.tokens(phrase).into_iter().map(|token| token.span).find(is_percent)?;
    let has_comments = syntax.comments.iter().take(1_000).any(|comment| is_percent(&comment.span));
    (has_comments && sign.len() == 1).then_some(sign)
}

fn twice_labelled(syntax: &Syntax) -> impl Iterator<Item = PhraseId> {
    syntax.marks.numbers.iter().filter_map(|number| {
        let phrase = syntax.numbered(number)?;
        (syntax.attached_label(phrase)?.0 != number.value).then_some(phrase)
    })
}

/// One error for each broken phrase, but just one for all of `[x := 1; y := 2]`.
fn in_phrases(syntax: &Syntax, broken: &[PhraseId]) -> Vec<(PhraseId, SyntaxError)> {
    let left_open = |phrase: PhraseId| -> isize {
        if !syntax.text()[syntax.phrases[phrase].span].contains(['[', ']']) {
            return 0;
        }
        let opens = |kind| isize::from(kind == Kind::LeftBracket);
        let closes = |kind| isize::from(kind == Kind::RightBracket);
        syntax.tokens(phrase).iter().map(|token| opens(token.kind) - closes(token.kind)).sum()
    };
    // With other brackets in between, these are two mistakes.
    let is_pair = |open: PhraseId, close: PhraseId| {
        left_open(open) > 0
            && left_open(close) < 0
            && syntax.phrases[open..close].iter().all(|p| p.brackets().is_none())
    };
    let (mut errors, mut broken) = (Vec::new(), broken.iter().copied().peekable());
    while let Some(phrase) = broken.next() {
        errors.push(match broken.next_if(|&next| is_pair(phrase, next)) {
            Some(close) => (phrase, SyntaxError::WideBrackets(phrase, close)),
            None => (phrase, SyntaxError::InPhrase(phrase)),
        });
    }
    errors
}

fn is_loose(syntax: &Syntax, tag: PhraseId) -> bool {
    let owner = Ids::<PhraseId>::below(tag.index())
        .rev()
        .find(|&i| syntax.phrases[i].has_block() || syntax.phrases[i].line.first);
    owner.is_none_or(|owner| {
        let phrase = &syntax.phrases[owner];
        let is_labelled = phrase.brackets().is_some_and(|brackets| brackets.label.is_some());
        !phrase.has_block() || is_labelled || syntax.tag_of(owner) != Some(tag)
    })
}

impl SyntaxError {
    /// Whether it is a directive to a compiler, which may change any part of the text.
    pub(super) fn is_preprocessor(self) -> bool {
        matches!(self, SyntaxError::InComment(CommentError::Preprocessor(_)))
    }

    /// The phrase in which it was met.
    pub fn phrase(self) -> Option<PhraseId> {
        match self {
            SyntaxError::FileTooLarge | SyntaxError::Jump(JumpError::Repeated(..)) => None,
            SyntaxError::InComment(_) => None,
            SyntaxError::Between(error) => Some(error.phrase()),
            SyntaxError::ArrayAsNumber(clash) => Some(clash.phrase),
            SyntaxError::InPhrase(phrase)
            | SyntaxError::LooseTag(phrase)
            | SyntaxError::LooseLabel(phrase)
            | SyntaxError::TwoLabels(phrase)
            | SyntaxError::SemicolonComment(phrase)
            | SyntaxError::Jump(JumpError::Undefined(phrase, _))
            | SyntaxError::WideBrackets(phrase, _) => Some(phrase),
        }
    }

    pub fn explain(self, syntax: &Syntax) -> Diagnostic {
        if let SyntaxError::InPhrase(phrase) | SyntaxError::Between(NestingError::NoKeyword(phrase)) =
            self
            && let Some(sign) = cut_off_by_comment(syntax, phrase)
        {
            if syntax.text()[sign] == *"#" {
                return Diagnostic::syntax(sign, "`#` starts a comment, and does not compare")
                    .help("write `!=`")
                    .fix(Edit::replace(sign, "!="));
            }
            return Diagnostic::syntax(sign, "`//` starts a comment, and does not divide")
                .help("write `/`, which rounds toward zero; for Python's rules, add `//@ notation: python`")
                .fix(Edit::replace(sign, "/"));
        }
        if let SyntaxError::InPhrase(phrase) = self
            && let Some(sign) = percent_among_comments(syntax, phrase)
        {
            return Diagnostic::syntax(
                sign,
                "this `%` follows an operand, so it starts no comment",
            )
            .help("for a comment, write `//`")
            .fix(Edit::replace(sign, "//"));
        }
        match self {
            SyntaxError::WideBrackets(open, close) => Diagnostic::syntax(
                syntax.phrases[open].span.to(syntax.phrases[close].span),
                "square brackets hold just one simple statement or test",
            )
            .help("give each its own, as in `[x := 1]^1; [y := 2]^2`"),
            SyntaxError::FileTooLarge => file_too_large(),
            SyntaxError::InComment(error) => error.explain(syntax.script()),
            SyntaxError::Jump(error) => error.explain(syntax),
            SyntaxError::SemicolonComment(phrase) => {
                let (span, message) =
                    (syntax.phrases[phrase].span, "comments that start with `;` are not supported");
                Diagnostic::new(Code::UnsupportedConstruct, span, message)
                    .help("write `//`")
                    .fix(Edit::replace(span, "//"))
            }
            SyntaxError::TwoLabels(phrase) => {
                Diagnostic::syntax(syntax.phrases[phrase].span, "this block has two labels")
                    .help("the number of its line is one, so remove one of them or make them equal")
            }
            SyntaxError::ArrayAsNumber(clash) => clash.explain(syntax.text()),
            SyntaxError::Between(error) => nesting::explain(syntax, error),
            SyntaxError::InPhrase(index) => {
                let phrase = &syntax.phrases[index];
                match phrase.error() {
                    Some(error) => {
                        let error = error.clone().map_spans(|s| phrase.place(s));
                        detect::elaborate(syntax, calls::elaborate(syntax, index, error))
                    }
                    None => Diagnostic::syntax(phrase.span, "this cannot be read"),
                }
            }
            SyntaxError::LooseLabel(phrase) => {
                let span =
                    syntax.keyword_label(phrase).map_or(syntax.phrases[phrase].span, |l| l.1);
                Diagnostic::syntax(span, "this label has no block of its own")
                    .help("remove it")
                    .fix(Edit::delete(span))
            }
            SyntaxError::LooseTag(tag) => {
                Diagnostic::syntax(syntax.phrases[tag].span, "this label has no block of its own")
                    .help("it labels the last block on its line, which must have no other label")
            }
        }
    }
}

fn file_too_large() -> Diagnostic {
    let message = format!("a file can have at most {} MiB", limits::FILE_BYTES >> 20);
    Diagnostic::new(Code::LimitExceeded, Span::empty(0), message)
}
