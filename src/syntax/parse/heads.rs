//! Finds where the head of a procedure starts and ends, even a half-typed one.

use super::grammar::is_type;
use super::splitter::Splitter;
use super::unsupported::Construct;
use crate::syntax::Level;
use crate::syntax::lex::token::{Kind, Token, keyword};
use crate::syntax::lex::words::word;
use crate::syntax::phrase::Role;
use Kind::*;

impl Splitter<'_> {
    /// `int f(`, but not the declaration with a label `int x (3)`.
    pub(super) fn is_at_typed_head(&mut self) -> bool {
        let (first, name) = (self.peek(0), self.peek(1));
        matches!(first.kind, Var | Name)
            && !self.is_after_break(name)
            && self.is_word(name)
            && is_type(&self.text[first.span])
            && self.is_at_list(2)
    }

    /// One that starts with a keyword or a type.
    pub(super) fn head(&mut self) -> Role {
        let first = &self.text[self.join(1, Proc).span];
        let name = self.peek(0);
        let is_name =
            self.is_word_on_line(name) || !self.is_after_break(name) && self.is_applied_at(0);
        if is_name && (!self.is_at_is() || self.is_at_list(1)) {
            self.join(1, Name);
        }
        let has_list = self.parameter_list();
        let is_c = is_type(first) || first.eq_ignore_ascii_case("void");
        if is_c && has_list && self.peek(0).kind == Semicolon {
            // A prototype.
            self.name_words();
            return Role::Simple;
        }
        if self.is_spelt(0, "returns") && self.is_at_list(1) {
            self.join(1, Returns);
            self.parameter_list();
        }
        if let (Colon, word) = (self.peek(0).kind, self.peek(1))
            && self.is_word_on_line(word)
        {
            self.join(1, Colon);
            self.join(1, Name);
        }
        if self.is_at_forward() {
            self.take_next();
            self.take_next();
            return Role::Simple;
        }
        while self.is_at_litter() {
            self.take_next();
        }
        self.end_head()
    }

    /// Whether the clause so far is like `f(x)`, and a body follows.
    pub(super) fn has_taken_head(&mut self) -> bool {
        let [first, .., last] = self.tokens[..] else { return false };
        // As in `unless (x > 0) {`, or a call that a group follows.
        let is_value = |token: &Token| match token.kind {
            Binary(operator) => operator.level() == Level::Comparison,
            kind => matches!(kind, Number | Equals | Not),
        };
        matches!(first.kind, Name | Var)
            && last.kind == RightParen
            && (self.is_at_is()
                || self.peek(0).kind == LeftBrace
                    && !self.is_at_assertion()
                    && !self.tokens.iter().any(is_value))
            && Construct::named(&self.text[first.span]).is_none()
    }

    /// Takes any `is` and label.
    pub(super) fn end_head(&mut self) -> Role {
        self.name_words();
        if self.is_at_is() {
            self.join(1, Is);
        }
        self.take_label();
        Role::Head
    }

    pub(super) fn is_at_is(&mut self) -> bool {
        self.is_spelt(0, "is")
            && !self.peek(1).kind.assigns()
            && !(self.peek(0).line.first && self.is_assigned())
    }

    /// Takes the label of an `is`, an `end` or a brace.
    pub(super) fn take_label(&mut self) {
        if self.peek(0).kind == Superscript && !self.peek(0).line.first {
            self.take_next();
        }
    }

    /// Pascal's `; forward;`, which stands for a body that comes later.
    fn is_at_forward(&mut self) -> bool {
        self.peek(0).kind == Semicolon
            && self.is_spelt(1, "forward")
            && self.peek(2).kind == Semicolon
    }

    /// Whether the `{` that is next starts a test, as in `{x > 0}`.
    fn is_at_assertion(&mut self) -> bool {
        match (self.peek(1).kind, self.peek(2).kind) {
            _ if self.notation.is_free_form() => false,
            (True | False | Not, _) => true,
            (Number, _) => !self.peek(1).line.first,
            (Name, Binary(_)) => self.step_at(2).is_none() && !self.is_arrow_at(2),
            _ => false,
        }
    }

    fn is_at_list(&mut self, n: usize) -> bool {
        let open = self.peek(n);
        open.kind == LeftParen && !self.is_after_break(open) && self.peek(n + 1).kind != Number
    }

    /// Takes one if it is there, as far as it has been typed, and says whether it is closed.
    pub(super) fn parameter_list(&mut self) -> bool {
        if !self.is_at_list(0) {
            return false;
        }
        let mut last = self.take_next();
        while last != RightParen {
            let (next, after) = (self.peek(0), self.peek(1));
            let may_wrap = matches!(last, LeftParen | Comma | Semicolon)
                || matches!(next.kind, RightParen | Comma);
            let starts_statement = next.kind != RightParen
                && (after.kind.assigns() || after.kind == LeftParen)
                || !matches!(
                    self.leading_kind(),
                    Name | Var | RightParen | Comma | Colon | Semicolon
                );
            let is_listed = matches!(after.kind, Comma | RightParen | Colon);
            if next.kind.ends_clause()
                || next.line.first
                    && (!may_wrap && !self.notation.is_free_form()
                        || starts_statement && !is_listed)
                || self.is_at_is() && !is_listed
            {
                return false;
            }
            last = self.take_next();
        }
        true
    }

    /// Whether the next token is on the head's line, and can start no body.
    fn is_at_litter(&mut self) -> bool {
        let (next, after) = (self.peek(0), self.peek(1));
        let is_litter = match next.kind {
            Name => {
                let is_listed = matches!(after.kind, Name | Comma | RightParen | Binary(_));
                (is_listed || after.line.first)
                    && self.step_at(1).is_none()
                    && !self.is_arrow_at(1)
                    && self.leading_kind() == Name
                    && !self.is_at_is()
            }
            Binary(_) => self.step_at(0).is_none(),
            kind => matches!(kind, RightParen | Comma | Colon | Equals | Assign | Number | Bad(_)),
        };
        is_litter && !next.line.first
    }

    /// Settles which words in the parentheses are the names of parameters.
    fn name_words(&mut self) {
        for index in 1..self.tokens.len() {
            let (before, token) = (self.tokens[index - 1].kind, self.tokens[index]);
            if token.kind != Name && !token.kind.is_soft() {
                continue;
            }
            let after = self.tokens.get(index + 1).map_or(Eof, |next| next.kind);
            let spelling = &self.text[token.span];
            let is = |word: &str| spelling.eq_ignore_ascii_case(word);
            self.tokens[index].kind = match (before, after) {
                (LeftParen, RightParen) if is("void") => Var,
                (Colon | Proc, _) | (_, Comma | Semicolon | Colon | LeftParen | RightParen) => Name,
                _ if is("val") => Val,
                _ if is("res") => Res,
                _ if is_type(spelling) || keyword(spelling).or(word(spelling)) == Some(Var) => Var,
                _ => Name,
            };
        }
    }

    fn is_spelt(&mut self, n: usize, word: &str) -> bool {
        let token = self.peek(n);
        token.kind == Name && self.text[token.span].eq_ignore_ascii_case(word)
    }

    fn take_next(&mut self) -> Kind {
        let kind = self.peek(0).kind;
        self.join(1, kind).kind
    }
}
