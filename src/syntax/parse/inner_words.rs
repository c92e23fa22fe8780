//! What a word or sign is inside a simple statement or a test. `to`, for one, is a keyword only in
//! the head of a `for`.

use super::progress::Progress;
use super::splitter::Splitter;
use crate::syntax::Operator;
use crate::syntax::lex::token::Kind;

impl Splitter<'_> {
    /// What the next token is, if it has a meaning that only this place in this clause can give it.
    pub(super) fn expected_kind(&mut self, progress: &Progress) -> Option<Kind> {
        use Kind::*;
        let (next, last) = (self.peek(0), progress.lead.and(progress.last)?);
        match (last, next.kind) {
            (Goto, _) => (self.is_word(next) && !self.is_after_break(next)).then_some(Place),
            (Else, _) => Some(Goto),
            (Var, kind) => self.is_at_declared_keyword().then_some(kind),
            (Comma, kind) if progress.awaits_target() => {
                self.is_at_declared_keyword().then_some(kind)
            }
            (_, Else) => self.is_at_else_goto(progress).then_some(Else),
            (_, Semicolon) => self.is_at_unshifted_sign().then_some(Semicolon),
            _ if self.is_at_goto(progress) => Some(Goto),
            _ => self.counting_word(progress).or_else(|| self.own_operator(progress)),
        }
    }

    /// What any other token is in this place, and how many tokens the lexer has made of it.
    pub(super) fn plain_kind(&mut self, progress: &Progress) -> (Kind, usize) {
        let next = self.peek(0);
        let step = self.step_at(0).filter(|&(operator, length)| match progress.lead {
            // `-- x` is more likely a comment.
            None if operator == Operator::Subtract => {
                let (sign, name) = (self.peek(length - 1), self.peek(length));
                self.are_attached(sign, name)
            }
            None => true,
            Some(_) => progress.is_after_target(),
        });
        let after = self.peek(1);
        let is_type = progress.last == Some(Kind::Var) && self.is_word_on_line(after);
        match step {
            Some((operator, length)) => (Kind::Step(operator), length),
            _ if progress.last.is_none() => (next.kind, 1),
            _ if progress.lead.is_none() => (self.leading_kind(), 1),
            _ if progress.is_after_target() && self.is_arrow_at(0) => (Kind::Assign, 2),
            _ if progress.last == Some(Kind::Call) && self.is_word(next) => (Kind::Name, 1),
            _ if !progress.complete && self.is_operator_called() => (Kind::Name, 1),
            _ if self.is_any_test(progress) => (Kind::Unknown, 1),
            _ if is_type && self.leading_kind() == Kind::Var => (Kind::Var, 1),
            _ if next.kind.is_soft() => (Kind::Name, 1),
            _ => (next.kind, 1),
        }
    }

    /// As in `x := mod(a, b)`.
    fn is_operator_called(&mut self) -> bool {
        matches!(self.peek(0).kind, Kind::Binary(_)) && self.is_applied_at(0)
    }

    /// Pascal's `div` or `odd`, if it is next and can be no variable.
    fn own_operator(&mut self, progress: &Progress) -> Option<Kind> {
        let (next, after, operators) =
            (self.peek(0), self.peek(1), self.notation.rules().operators);
        match self.among(next, operators)? {
            infix @ Kind::Binary(_) => progress.complete.then_some(infix),
            prefix => {
                let is_infix = self.among(after, operators).is_some_and(|kind| kind != prefix)
                    || self.is_word_at(1, Kind::To)
                    || self.is_word_at(1, Kind::DownTo);
                let is_operand = matches!(after.kind, Kind::Name | Kind::Number | Kind::LeftParen);
                (!progress.complete && is_operand && !is_infix).then_some(prefix)
            }
        }
    }

    /// The `to`, `downto` or `step` that is next in the head of a `for`.
    fn counting_word(&mut self, progress: &Progress) -> Option<Kind> {
        let next = self.peek(0);
        let is_due =
            progress.lead == Some(Kind::For) && progress.complete && !self.is_after_break(next);
        [Kind::To, Kind::DownTo, Kind::By]
            .into_iter()
            .find(|&word| is_due && self.is_word_at(0, word))
    }

    /// Whether the next token is a `goto` of the test so far.
    fn is_at_goto(&mut self, progress: &Progress) -> bool {
        let next = self.peek(0);
        let is_after_test = matches!(progress.lead, Some(Kind::If | Kind::JumpIf(_)))
            && progress.complete
            && progress.jumps == 0
            && !self.is_after_break(next);
        // In C's `if (b) goto L; else S` the `goto` is a body.
        let is_body = |this: &mut Self| {
            progress.last == Some(Kind::RightParen)
                && [2, 3].map(|n| this.peek(n).kind) == [Kind::Semicolon, Kind::Else]
        };
        is_after_test && self.leading_kind() == Kind::Goto && !is_body(self)
    }

    /// Whether the next token is the `else` of `if b goto L else goto M`.
    fn is_at_else_goto(&mut self, progress: &Progress) -> bool {
        let (own, next) = (self.tokens[0].line, self.peek(0).line);
        progress.compares
            && progress.jumps == 1
            && progress.complete
            && (!next.first || next.indent.narrow >= own.indent.narrow)
            && self.is_word_at(1, Kind::Goto)
    }

    /// The `*` of `while * do`.
    fn is_any_test(&mut self, progress: &Progress) -> bool {
        use Kind::*;
        let (next, after) = (self.peek(0), self.peek(1));
        let is_first = progress.last == progress.lead
            || matches!(progress.last, Some(LeftParen | LeftBracket));
        let is_pointer = after.kind == Name && next.span.touches(after.span);
        next.kind == Binary(Operator::Multiply) && progress.compares && is_first && !is_pointer
    }

    /// As the `skip` of `int skip = 1`, which gets an error that says it is a keyword.
    fn is_at_declared_keyword(&mut self) -> bool {
        let (next, after) = (self.peek(0), self.peek(1));
        self.is_word(next)
            && !next.kind.is_soft()
            && !next.line.first
            && matches!(after.kind, Kind::Equals | Kind::Semicolon)
    }

    /// `x ;= 1` is `x := 1` without the shift key.
    fn is_at_unshifted_sign(&mut self) -> bool {
        let (next, after) = (self.peek(0), self.peek(1));
        self.tokens.len() == 1 && after.kind == Kind::Equals && next.span.touches(after.span)
    }
}
