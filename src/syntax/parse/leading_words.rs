//! Tells by its neighbours whether one of the words in `words.rs` is a keyword in its place.

use super::grammar::is_type;
use super::splitter::Splitter;
use crate::syntax::Operator::{self, Add, Less, Subtract};
use crate::syntax::lex::token::{Kind, LexError, Token, starts_name};
use crate::syntax::lex::words::word;

impl Splitter<'_> {
    /// What the next token is if it starts a statement. A word that is assigned to is a name.
    pub(super) fn leading_kind(&mut self) -> Kind {
        let (first, second) = (self.peek(0), self.peek(1));
        let keyword = match first.kind {
            _ if let Some(own) = self.among(first, self.notation.rules().statements) => Some(own),
            Kind::Name => word(&self.text[first.span]),
            kind if kind.is_soft() => Some(kind),
            Kind::Binary(_) if self.is_applied_at(0) => return Kind::Name,
            kind => return kind,
        };
        let declares = self.is_word_on_line(second) || second.kind == Kind::LeftBracket;
        match keyword {
            _ if self.is_assigned() => Kind::Name,
            // As in the declaration `done, found : boolean`.
            _ if matches!(second.kind, Kind::Comma | Kind::Colon) && self.is_word(first) => {
                Kind::Name
            }
            Some(Kind::Var) if first.kind == Kind::Name && !declares => Kind::Name,
            Some(Kind::To | Kind::DownTo | Kind::By) if second.kind == Kind::LeftParen => {
                Kind::Name
            }
            Some(kind @ (Kind::Proc | Kind::Call | Kind::Endp)) if !self.stands_out(kind) => {
                Kind::Name
            }
            keyword => keyword.unwrap_or(Kind::Name),
        }
    }

    /// Whether the next word, which is spelt like this keyword, can be no variable or callee.
    fn stands_out(&mut self, keyword: Kind) -> bool {
        use Kind::*;
        let second = self.peek(1);
        match second.kind {
            Binary(_) => keyword != Endp && !self.is_after_break(second) && self.is_applied_at(1),
            Comma | Colon | LeftBracket | RightBracket | RightParen | RightBrace => false,
            _ => !self.is_applied_at(0),
        }
    }

    /// What a token is in one of the notation's lists.
    pub(super) fn among(&self, token: Token, list: &[(&str, Kind)]) -> Option<Kind> {
        let found = list.iter().find(|own| own.0.eq_ignore_ascii_case(&self.text[token.span]));
        found.map(|own| own.1)
    }

    /// Whether a token is a word that has its `(` attached.
    pub(super) fn is_applied_at(&mut self, n: usize) -> bool {
        let (word, next) = (self.peek(n), self.peek(n + 1));
        next.kind == Kind::LeftParen && self.are_attached(word, next) && self.is_word(word)
    }

    /// Whether it is a name or a keyword.
    pub(super) fn is_word(&self, token: Token) -> bool {
        self.text[token.span].starts_with(starts_name)
    }

    /// Whether what follows the next word gives it a value.
    pub(super) fn is_assigned(&mut self) -> bool {
        let after_step = |(_, length): (Operator, usize)| 1 + length;
        let is_stepped = self.step_at(1).map(after_step).is_some_and(|after| {
            // `print--5` prints 5.
            let next = self.peek(after);
            next.line.first || !matches!(next.kind, Kind::Name | Kind::Number | Kind::LeftParen)
        });
        let (first, second) = (self.peek(0), self.peek(1));
        // `int[9] a` and `assert[b]^1` have a keyword.
        let is_indexed = second.kind == Kind::LeftBracket
            && self.are_attached(first, second)
            && !matches!(first.kind, Kind::Var | Kind::Assert)
            && !is_type(&self.text[first.span]);
        second.kind.assigns() || is_indexed || self.is_arrow_at(1) || is_stepped
    }

    /// `<-`, which the lexer takes for two signs, as it is in `x <-1`.
    pub(super) fn is_arrow_at(&mut self, n: usize) -> bool {
        self.peek(n).kind == Kind::Binary(Less) && self.is_joined_by(n, Subtract)
    }

    /// The operator of a `++` or `--`, and how many tokens the lexer has made of it.
    pub(super) fn step_at(&mut self, n: usize) -> Option<(Operator, usize)> {
        match self.peek(n).kind {
            Kind::Bad(LexError::DoubleMinus) => Some((Subtract, 1)),
            Kind::Binary(sign @ (Add | Subtract)) if self.is_joined_by(n, sign) => Some((sign, 2)),
            _ => None,
        }
    }

    /// Whether a token is this keyword, if it is one at all.
    pub(super) fn is_word_at(&mut self, n: usize, kind: Kind) -> bool {
        let token = self.peek(n);
        token.kind == Kind::Name && word(&self.text[token.span]) == Some(kind)
    }

    fn is_joined_by(&mut self, n: usize, sign: Operator) -> bool {
        let (first, second) = (self.peek(n), self.peek(n + 1));
        second.kind == Kind::Binary(sign) && first.span.touches(second.span)
    }

    pub(super) fn is_word_on_line(&self, token: Token) -> bool {
        (token.kind == Kind::Name || token.kind.is_soft()) && !self.is_after_break(token)
    }
}
