//! Finds where a simple statement or a test ends.
//!
//! A `;` or an operand may be missing, so the splitter also watches for the start of the next
//! statement. The more a clause looks finished, the less it takes to see such a start. A token that
//! neither fits nor starts a statement is taken along, so that it spoils one phrase only.

use super::progress::Progress;
use super::splitter::Splitter;
use crate::syntax::lex::notation::LineBreak;
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::lex::words::word;
use crate::syntax::phrase::Role;
use crate::syntax::{Notation, Operator};

/// How likely it is that a statement starts at a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Start {
    Unlikely,
    Possible,
    Likely,
    Certain,
}

impl Splitter<'_> {
    pub(super) fn clause(&mut self, role: Role) -> Role {
        let compares = !matches!(role, Role::Simple | Role::For);
        let is_header = !matches!(role, Role::Simple | Role::Until);
        let progress = self.take_clause(Progress { compares, is_header, ..Progress::default() });
        if role == Role::Simple && !progress.assigned && self.has_taken_head() {
            return self.end_head();
        }
        // `if b goto L` has no body.
        if progress.jumps > 0 { Role::Simple } else { role }
    }

    /// C's `for (S; b; S)`, or as much of it as has been typed.
    pub(super) fn parenthesized_for(&mut self) -> Role {
        use Kind::*;
        self.join(1, For);
        self.join(1, LeftParen);
        for is_test in [false, true, false] {
            while !self.peek(0).kind.ends_clause()
                && !matches!(self.peek(0).kind, Semicolon | RightParen)
            {
                let lead = is_test.then_some(While);
                if !is_test {
                    self.ahead[0].kind = self.leading_kind();
                }
                self.take_clause(Progress {
                    lead,
                    last: lead,
                    compares: is_test,
                    is_part: true,
                    ..Progress::default()
                });
                if self.peek(0).kind != Comma {
                    break;
                }
                self.join(1, Comma);
            }
            match self.peek(0).kind {
                Semicolon => self.join(1, Semicolon),
                _ => break,
            };
        }
        if self.peek(0).kind == RightParen {
            self.join(1, RightParen);
        }
        Role::For
    }

    fn take_clause(&mut self, mut progress: Progress) -> Progress {
        let (mut kind, mut length) = self.plain_kind(&progress);
        loop {
            let last = self.join(length, kind);
            progress.pass(kind);
            (kind, length) = match self.expected_kind(&progress) {
                Some(kind) => (kind, 1),
                None if self.continues(last, &progress) => self.plain_kind(&progress),
                None => return progress,
            };
        }
    }

    /// Whether the next token belongs to the clause that has got as far as `last`.
    fn continues(&mut self, last: Token, progress: &Progress) -> bool {
        let next = self.peek(0);
        let needed = match (progress.complete, self.is_after_break(next)) {
            _ if !progress.admits(next.kind) => return false,
            (true, _) if self.is_at_operator(last, progress) => return true,
            (true, _) if next.line.first || progress.is_before_body() => return false,
            (true, _) => Start::Possible,
            (false, true) if matches!(last.kind, Kind::Goto | Kind::Call | Kind::Return) => {
                return false;
            }
            (false, true) => Start::Likely,
            (false, false) => Start::Certain,
        };
        self.start(last, progress) < needed
    }

    /// Whether the next token goes on with the operand before it, even from the next line.
    fn is_at_operator(&mut self, last: Token, progress: &Progress) -> bool {
        use Kind::*;
        let (next, line_break) = (self.peek(0), self.notation.rules().line_break);
        let is_cut_off =
            next.line.first && line_break == LineBreak::EndsStatement && !progress.is_nested();
        let is_operator = match next.kind {
            Binary(_) | Assign | Update(_) | Equals | RightBracket | Comma | Colon => true,
            RightParen | RightBrace => true,
            _ if line_break != LineBreak::Space => false,
            LeftParen | LeftBracket => last.kind == Name,
            kind => kind == Unknown || self.step_at(0).is_some(),
        };
        is_operator && !is_cut_off && !self.is_at_step_statement()
    }

    /// Whether `++x` or `--x` is next. There is no sign `+` in front of a number.
    fn is_at_step_statement(&mut self) -> bool {
        let is_free_form = self.notation.is_free_form();
        self.step_at(0).is_some_and(|(operator, length)| {
            let name = self.peek(length).kind;
            (name == Kind::Name || name.is_soft()) && (operator == Operator::Add || is_free_form)
        })
    }

    /// How much the next tokens look like the start of a statement.
    fn start(&mut self, last: Token, progress: &Progress) -> Start {
        use Kind::*;
        let (next, after) = (self.peek(0), self.peek(1));
        let is_attached = matches!(last.kind, Name | Number) && last.span.touches(next.span);
        // In a test, `x = 1` and `[x = 1]` compare.
        let unless_compared = |start| if progress.compares { Start::Possible } else { start };
        match next.kind {
            End if self.notation == Notation::Pascal => Start::Certain,
            _ if progress.awaits_target() => Start::Unlikely,
            Skip => Start::Certain,
            Number if next.line.first && after.kind == Colon && !progress.compares => {
                Start::Certain
            }
            LeftBracket if self.opens_statement() => unless_compared(Start::Certain),
            LeftParen if !is_attached && (self.at_tag() || self.opens_statement()) => {
                Start::Possible
            }
            kind if kind != Name && !kind.is_soft() => Start::Unlikely,
            _ if after.kind == Equals => unless_compared(Start::Likely),
            _ if after.kind.assigns() && progress.assigned => Start::Certain,
            _ if after.kind.assigns() => Start::Likely,
            _ => self.start_at_word(last, progress),
        }
    }

    /// How much a word that is not assigned to looks like a keyword, although it may be a variable.
    fn start_at_word(&mut self, last: Token, progress: &Progress) -> Start {
        use Kind::*;
        let (next, after) = (self.peek(0), self.peek(1));
        let has_operand =
            !after.line.first && matches!(after.kind, Name | Number | Text | LeftParen | Not);
        match if next.kind == Name { self.leading_kind() } else { next.kind } {
            End | Od if last.kind == Return && !self.notation.is_free_form() => Start::Certain,
            End | Done if !matches!(after.kind, Binary(_)) => Start::Likely,
            Read | Print | Assert | Var if next.kind != Name && has_operand => Start::Likely,
            Proc | Call if self.is_after_break(next) && self.is_before_callee() => Start::Likely,
            // These are common in prose, which must not parse: that is how a `%` is known to start a comment.
            Proc | Call if !matches!(last.kind, RightBracket | Superscript) => Start::Unlikely,
            Name if last.kind != RightParen || progress.assigned || !self.is_at_is() => {
                Start::Unlikely
            }
            _ => Start::Possible,
        }
    }

    /// Whether the word after the next one can be the `p` of `proc p` or `call p`.
    fn is_before_callee(&mut self) -> bool {
        let name = self.peek(1);
        // An operand named `fun` may have a `to` after it.
        name.kind == Kind::Name && !name.line.first && word(&self.text[name.span]).is_none()
    }

    /// Whether a statement follows the bracket that is next.
    fn opens_statement(&mut self) -> bool {
        use Kind::*;
        match self.kinds() {
            [_, Skip | If | While | Repeat, _] | [LeftParen, LeftBracket, _] => true,
            [_, first, second] => second.assigns() || (first.is_soft() && second == Name),
        }
    }
}
