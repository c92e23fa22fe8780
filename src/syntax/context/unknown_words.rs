//! A bare `input`, `read` or `brandom` stands for an unknown value, unless the file has it as a
//! variable: it assigns, indexes or declares it, or lists it under `inputs`.

use super::Context;
use crate::syntax::lex::Comment;
use crate::syntax::lex::token::{Kind, continues_name};
use crate::syntax::{Action, Expr, ExprKind, Operator, Phrase, parse};
use crate::text::Span;

impl Context<'_> {
    pub(super) fn unknown_words(&mut self) {
        for word in ["input", "read"] {
            if is_free(word, self.text, self.comments, &self.phrases) {
                self.respell(word, Kind::Input, |action| reads(action, word));
            }
        }
        if is_free("brandom", self.text, self.comments, &self.phrases) {
            self.respell("brandom", Kind::Unknown, |action| {
                let (mut found, is_test) = (Vec::new(), action.test().is_some());
                action.expressions().for_each(|expr| tested(expr, is_test, &mut found));
                found
            });
        }
    }

    /// Parses again each phrase in which `find` finds this word, with it as a token of this kind.
    fn respell(&mut self, word: &str, kind: Kind, find: impl Fn(&Action) -> Vec<Span>) {
        for index in may_have(word, self.text, &self.phrases) {
            let phrase = &self.phrases[index];
            let mut names =
                Vec::from_iter(phrase.actions().flat_map(&find).map(|name| phrase.place(name)));
            if !names.is_empty() {
                names.sort_unstable();
                let mut tokens = self.tokens(phrase);
                for token in
                    tokens.iter_mut().filter(|token| names.binary_search(&token.span).is_ok())
                {
                    token.kind = kind;
                }
                let respelt = parse::again(self.script, phrase, tokens);
                self.phrases.to_mut()[index] = respelt;
            }
        }
    }
}

/// The phrases that may have a word. Searching the text is much quicker than looking into each.
fn may_have(word: &str, text: &str, phrases: &[Phrase]) -> Vec<usize> {
    // A letter from a PDF may stand for a plain one.
    if !text.is_ascii() {
        return Vec::from_iter(0..phrases.len());
    }
    let around = |(offset, _)| phrases.partition_point(|phrase| phrase.span.end() <= offset);
    let mut found = Vec::from_iter(text.to_ascii_lowercase().match_indices(word).map(around));
    found.dedup();
    found.retain(|&index| index < phrases.len());
    found
}

/// Whether a file has this word, but does not assign, index or declare it, or list it as an input.
fn is_free(word: &str, text: &str, comments: &[Comment], phrases: &[Phrase]) -> bool {
    let is_word = |name: &str| name.eq_ignore_ascii_case(word);
    let lists_it = |comment: &Comment| {
        let mut words = text[comment.span].split(|c| !continues_name(c)).filter(|w| !w.is_empty());
        text[comment.span].starts_with("//@")
            && words.next().is_some_and(|first| first.eq_ignore_ascii_case("inputs"))
            && words.any(is_word)
    };
    let is_variable = |action: &Action| {
        let mut is_array = false;
        for expr in action.expressions() {
            expr.walk(&mut |inner| {
                is_array |=
                    matches!(&inner.kind, ExprKind::Cell(parts) if is_named(&parts[0], word))
            });
        }
        let is_parameter = matches!(action, Action::Head(head)
            if head.parameters.iter().any(|parameter| is_word(&parameter.name.text)));
        is_array || is_parameter || action.target().is_some_and(|name| is_word(&name.text))
    };
    let tail = &word[1..];
    (text.contains(tail) || text.contains(&tail.to_uppercase()))
        && !may_have(word, text, phrases)
            .into_iter()
            .any(|own| phrases[own].actions().any(is_variable))
        && !comments.iter().any(lists_it)
}

/// Where an action reads the variable that has this name.
fn reads(action: &Action, word: &str) -> Vec<Span> {
    let mut found = Vec::new();
    for expr in action.expressions() {
        expr.walk(&mut |inner| found.extend(is_named(inner, word).then_some(inner.span)));
    }
    found.dedup();
    found
}

/// Finds each `brandom` that is taken as a test.
fn tested(expr: &Expr, is_test: bool, found: &mut Vec<Span>) {
    let expr = expr.unparenthesized();
    found.extend((is_test && is_named(expr, "brandom")).then_some(expr.span));
    let is_logical =
        matches!(expr.kind, ExprKind::Not(_) | ExprKind::Binary(Operator::And | Operator::Or, _));
    expr.operands().iter().for_each(|operand| tested(operand, is_logical, found));
}

fn is_named(expr: &Expr, word: &str) -> bool {
    matches!(&expr.kind, ExprKind::Variable(name) if name.eq_ignore_ascii_case(word))
}
