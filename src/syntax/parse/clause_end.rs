//! Finds where a simple statement or a test ends.

use super::leading_words::is_word_on_line;
use super::splitter::Splitter;
use super::words::word;
use crate::syntax::Operator;
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::phrase::Role;

/// What has been seen of a simple statement or a test.
#[derive(Default)]
struct Progress {
    /// Its first token, other than the `[` of a label.
    lead: Option<Kind>,
    last: Option<Kind>,
    open_parens: usize,
    /// The square brackets after its lead.
    open_indices: usize,
    assigned: bool,
    compares: bool,
    /// How many `goto`s it has.
    jumps: usize,
    /// It is followed by a body.
    is_header: bool,
    /// All after its lead stands in one pair of parentheses, so far.
    is_wrapped: bool,
    /// It is one of the parts in the parentheses of a `for`.
    is_part: bool,
    /// It could end here.
    complete: bool,
}

impl Progress {
    fn pass(&mut self, kind: Kind) {
        if self.open_parens == 0 {
            self.is_wrapped = kind == Kind::LeftParen && self.last == self.lead;
        }
        match kind {
            Kind::LeftParen => self.open_parens += 1,
            Kind::RightParen => self.open_parens -= 1,
            Kind::LeftBracket if self.lead.is_some() => self.open_indices += 1,
            Kind::RightBracket => self.open_indices = self.open_indices.saturating_sub(1),
            Kind::Assert | Kind::JumpIf(_) | Kind::Return => self.compares = true,
            Kind::Goto => self.jumps += 1,
            Kind::Comma if self.open_parens == 0 && self.declares() => self.assigned = false,
            Kind::Step(_) => self.assigned = true,
            _ => self.assigned |= kind.assigns() && !self.compares,
        }
        self.complete = kind.ends_operand() || (self.complete && matches!(kind, Kind::Step(_)));
        self.lead = self.lead.or(Some(kind).filter(|&kind| kind != Kind::LeftBracket));
        self.last = Some(kind);
    }

    fn lists(&self) -> bool {
        matches!(self.lead, Some(Kind::Var | Kind::Read | Kind::Print | Kind::Havoc))
    }

    fn declares(&self) -> bool {
        self.lead == Some(Kind::Var)
    }

    /// Whether it has just named what it may go on to assign.
    fn is_after_target(&self) -> bool {
        let is_whole = self.complete && self.open_indices + self.open_parens == 0;
        matches!(self.lead, Some(Kind::Name | Kind::Var | Kind::For)) && is_whole && !self.assigned
    }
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
        loop {
            let token = self.take_token(&progress);
            progress.pass(token.kind);
            if !self.continues(token, &progress) {
                return progress;
            }
        }
    }

    /// Takes the next token, as what it is in this place.
    fn take_token(&mut self, progress: &Progress) -> Token {
        let next = self.peek(0);
        let step = self.step_at(0).filter(|&(operator, length)| match progress.lead {
            // `-- x` is more likely a comment.
            None if operator == Operator::Subtract => {
                self.peek(length - 1).span.touches(self.peek(length).span)
            }
            None => true,
            Some(_) => progress.is_after_target(),
        });
        let is_type = progress.last == Some(Kind::Var) && is_word_on_line(self.peek(1));
        let (kind, length) = match step {
            Some((operator, length)) => (Kind::Step(operator), length),
            _ if progress.last.is_none() => (next.kind, 1),
            _ if progress.lead.is_none() => (self.leading_kind(), 1),
            _ if progress.is_after_target() && self.is_arrow_at(0) => (Kind::Assign, 2),
            _ if progress.last == Some(Kind::Goto) && self.is_word(next) => (Kind::Place, 1),
            _ if progress.last == Some(Kind::Call) && self.is_word(next) => (Kind::Name, 1),
            _ if !progress.complete && self.is_operator_called() => (Kind::Name, 1),
            _ if self.is_at_goto(progress) => (Kind::Goto, 1),
            _ if let Some(word) = self.counting_word(progress) => (word, 1),
            _ if self.is_any_test(progress) => (Kind::Unknown, 1),
            _ if is_type && self.leading_kind() == Kind::Var => (Kind::Var, 1),
            _ if next.kind.is_soft() => (Kind::Name, 1),
            _ => (next.kind, 1),
        };
        self.join(length, kind)
    }

    /// As in `x := mod(a, b)`.
    fn is_operator_called(&mut self) -> bool {
        matches!(self.peek(0).kind, Kind::Binary(_)) && self.is_applied_at(0)
    }

    /// The `to`, `downto` or `step` that is next in the head of a `for`.
    fn counting_word(&mut self, progress: &Progress) -> Option<Kind> {
        let is_due =
            progress.lead == Some(Kind::For) && progress.complete && !self.peek(0).line.first;
        [Kind::To, Kind::DownTo, Kind::By]
            .into_iter()
            .find(|&word| is_due && self.is_word_at(0, word))
    }

    /// Whether the next token is a `goto` of the test so far.
    fn is_at_goto(&mut self, progress: &Progress) -> bool {
        if progress.last == Some(Kind::Else) {
            return true;
        }
        let is_after_test = matches!(progress.lead, Some(Kind::If | Kind::JumpIf(_)))
            && progress.complete
            && progress.jumps == 0
            && !self.peek(0).line.first;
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

    /// Whether the next token belongs to the clause that has got as far as `last`.
    fn continues(&mut self, last: Token, progress: &Progress) -> bool {
        use Kind::*;
        let (next, after) = (self.peek(0), self.peek(1));
        let (complete, new_line) = (progress.complete, next.line.first);
        // In C its body may follow at once.
        let is_c_header = progress.is_header && progress.is_wrapped && progress.open_parens == 0;
        match next.kind {
            _ if last.kind == Goto && self.is_word(next) => !new_line,
            _ if last.kind == Goto => !new_line && matches!(next.kind, Number | LeftParen),
            _ if last.kind == Call && new_line => false,
            Name if new_line && self.is_before_callee() => false,
            Name if last.kind == RightParen && !progress.assigned && self.is_at_is() => false,
            // `y b= …` is how some courses assign a truth value, and it gets one error.
            Name if self.tokens.len() == 1
                && last.kind == Name
                && !new_line
                && after.kind == Equals
                && &self.text[next.span.to(after.span)] == "b=" =>
            {
                true
            }
            Else => self.is_at_else_goto(progress),
            _ if self.is_at_goto(progress) => true,
            // Its value starts on its own line.
            _ if last.kind == Return && (new_line || next.kind == End) => false,
            Name if last.kind == Return && self.leading_kind() == Od => false,
            Number if new_line && after.kind == Colon && !progress.compares => false,
            // `x ;= 1` is `x := 1` without the shift key.
            Semicolon => {
                self.tokens.len() == 1 && after.kind == Equals && next.span.touches(after.span)
            }
            kind if kind.ends_clause() => false,
            Colon if progress.is_header => false,
            Comma if progress.is_part => {
                progress.open_parens + progress.open_indices > 0 || progress.lists()
            }
            _ if self.counting_word(progress).is_some() => true,
            RightParen => progress.open_parens > 0,
            // There is no sign `+` in front of a number, so this starts a statement.
            Binary(Operator::Add)
                if complete && (new_line || is_c_header) && self.step_at(0).is_some() =>
            {
                false
            }
            Binary(_) | Assign | Update(_) | Equals | Comma | RightBracket => true,
            _ if is_c_header => false,
            _ if last.kind == LeftBracket && self.tokens.len() == 1 => true,
            Skip => false,
            _ if complete && new_line => false,
            Name if complete && self.is_at_keyword(last) => false,
            Name if last.kind == Comma && progress.declares() => true,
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

    /// Whether the next word starts a statement. `call` and `function` are common in prose, which
    /// must not parse: that is how a `%` is known to start a comment.
    fn is_at_keyword(&mut self, last: Token) -> bool {
        match self.leading_kind() {
            Kind::Proc | Kind::Call => matches!(last.kind, Kind::RightBracket | Kind::Superscript),
            kind => kind != Kind::Name,
        }
    }

    /// Whether the next two words are like `proc p` or `call p`.
    fn is_before_callee(&mut self) -> bool {
        let name = self.peek(1);
        name.kind == Kind::Name
            && !name.line.first
            // An operand named `fun` may have a `to` after it.
            && word(&self.text[name.span]).is_none()
            && matches!(self.leading_kind(), Kind::Proc | Kind::Call)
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
