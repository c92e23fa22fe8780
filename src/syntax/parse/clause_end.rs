//! Finds where a simple statement or a test ends.

use super::splitter::Splitter;
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::phrase::Role;

/// What has been seen of a simple statement or a test.
#[derive(Default)]
struct Progress {
    open_parens: usize,
    assigned: bool,
    compares: bool,
}

impl Splitter<'_> {
    pub(super) fn clause(&mut self, role: Role) -> Role {
        let mut progress = Progress { compares: role != Role::Simple, ..Progress::default() };
        loop {
            let mut token = self.peek(0);
            // Only `[read x]` has a soft keyword that is not the first token.
            let leads = match self.tokens[..] {
                [] => true,
                [Token { kind: Kind::LeftBracket, .. }] => !self.peek(1).kind.assigns(),
                _ => false,
            };
            if token.kind.is_soft() && !leads {
                token.kind = Kind::Name;
            }
            match token.kind {
                Kind::LeftParen => progress.open_parens += 1,
                Kind::RightParen => progress.open_parens -= 1,
                Kind::Assert => progress.compares = true,
                kind => progress.assigned |= kind.assigns() && !progress.compares,
            }
            self.ahead.pop_front();
            self.tokens.push(token);
            if !self.continues(token, &progress) {
                return role;
            }
        }
    }

    /// Whether the next token belongs to the clause that has got as far as `last`.
    fn continues(&mut self, last: Token, progress: &Progress) -> bool {
        use Kind::*;
        let (next, after) = (self.peek(0), self.peek(1));
        let complete = last.kind.ends_operand();
        let new_line = next.line.first;
        match next.kind {
            // `x ;= 1` is `x := 1` without the shift key.
            Semicolon => {
                self.tokens.len() == 1 && after.kind == Equals && next.span.touches(after.span)
            }
            Eof | LeftBrace | RightBrace => false,
            If | Then | Else | While | Do | Repeat | Until | Begin | Program | Fi | Od => false,
            RightParen => progress.open_parens > 0,
            Binary(_) | Assign | Update(_) | Equals | Comma | RightBracket => true,
            _ if last.kind == LeftBracket && self.tokens.len() == 1 => true,
            Skip => false,
            _ if complete && new_line => false,
            LeftParen if complete => {
                let touches = matches!(last.kind, Name | Number) && last.span.touches(next.span);
                touches || !(self.at_tag() || self.opens_statement())
            }
            LeftBracket => !self.opens_statement() || (progress.compares && !complete),
            kind if kind.is_soft() && complete => false,
            kind if (kind == Name || kind.is_soft()) && after.kind.assigns() => {
                if after.kind == Equals && progress.compares {
                    !complete
                } else {
                    !(complete || new_line || progress.assigned && after.kind != Equals)
                }
            }
            // An operand is missing, and the next line starts with a word that could be one.
            End | Done if new_line => matches!(after.kind, Binary(_)),
            Read | Print | Assert | Var if new_line => {
                after.line.first || !matches!(after.kind, Name | Number | Text | LeftParen | Not)
            }
            _ => true,
        }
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
