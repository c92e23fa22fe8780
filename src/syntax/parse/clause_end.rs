//! Finds where a simple statement or a test ends.

use super::splitter::Splitter;
use crate::syntax::lex::notation::LineBreak;
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::lex::words::word;
use crate::syntax::phrase::Role;
use crate::syntax::{Notation, Operator};

/// What has been seen of a simple statement or a test.
#[derive(Default)]
struct Progress {
    /// Its first token, other than the `[` of a label.
    lead: Option<Kind>,
    last: Option<Kind>,
    open_parens: usize,
    /// The square brackets after its lead, and the braces around the values of an array.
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
            Kind::LeftBrace if self.lead.is_some() => self.open_indices += 1,
            Kind::RightBracket | Kind::RightBrace => {
                self.open_indices = self.open_indices.saturating_sub(1)
            }
            Kind::Assert | Kind::JumpIf(_) | Kind::Return => self.compares = true,
            Kind::Goto => self.jumps += 1,
            Kind::Comma if !self.is_nested() && self.declares() => self.assigned = false,
            Kind::Step(_) => self.assigned = true,
            _ => self.assigned |= kind.assigns() && !self.compares,
        }
        self.complete = kind.ends_operand()
            || kind == Kind::RightBrace
            || (self.complete && matches!(kind, Kind::Step(_)));
        self.lead = self.lead.or(Some(kind).filter(|&kind| kind != Kind::LeftBracket));
        self.last = Some(kind);
    }

    fn is_nested(&self) -> bool {
        self.open_parens + self.open_indices > 0
    }

    fn lists(&self) -> bool {
        matches!(self.lead, Some(Kind::Var | Kind::Read | Kind::Print | Kind::Havoc))
    }

    fn declares(&self) -> bool {
        self.lead == Some(Kind::Var)
    }

    /// Whether it has just named what it may go on to assign.
    fn is_after_target(&self) -> bool {
        let is_whole = self.complete && !self.is_nested();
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
                let (sign, name) = (self.peek(length - 1), self.peek(length));
                self.are_attached(sign, name)
            }
            None => true,
            Some(_) => progress.is_after_target(),
        });
        let after = self.peek(1);
        let is_type = progress.last == Some(Kind::Var) && self.is_word_on_line(after);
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
            _ if let Some(operator) = self.own_operator(progress) => (operator, 1),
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
        if progress.last == Some(Kind::Else) {
            return true;
        }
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

    /// Whether the next token belongs to the clause that has got as far as `last`.
    fn continues(&mut self, last: Token, progress: &Progress) -> bool {
        use Kind::*;
        let next = self.peek(0);
        match next.kind {
            // The name of a place may be any word.
            _ if last.kind == Goto && self.is_word(next) => !self.is_after_break(next),
            _ if last.kind == Var && self.is_at_declared_word() => true,
            Else => self.is_at_else_goto(progress),
            LeftBrace => progress.declares() && last.kind == Equals,
            RightBrace => progress.declares() && progress.open_indices > 0,
            RightParen => progress.open_parens > 0,
            Comma => !progress.is_part || progress.is_nested() || progress.lists(),
            Colon => !progress.is_header || progress.open_parens > 0,
            Semicolon => self.is_at_unshifted_sign(),
            kind if kind.ends_clause() => false,
            _ if progress.complete => self.extends(last, progress),
            _ => self.completes(last, progress),
        }
    }

    /// As the `skip` of `int skip = 1`, which gets an error that says it is a keyword.
    fn is_at_declared_word(&mut self) -> bool {
        let (next, after) = (self.peek(0), self.peek(1));
        self.is_word(next)
            && !next.line.first
            && matches!(after.kind, Kind::Equals | Kind::Semicolon)
    }

    /// `x ;= 1` is `x := 1` without the shift key.
    fn is_at_unshifted_sign(&mut self) -> bool {
        let (next, after) = (self.peek(0), self.peek(1));
        self.tokens.len() == 1 && after.kind == Kind::Equals && next.span.touches(after.span)
    }

    /// Whether the next token goes on with a clause that could end here. A token that can neither do
    /// that nor start a statement is taken along, so that it spoils one phrase.
    fn extends(&mut self, last: Token, progress: &Progress) -> bool {
        use Kind::*;
        let (next, line_break) = (self.peek(0), self.notation.rules().line_break);
        if next.line.first && line_break == LineBreak::EndsStatement && !progress.is_nested() {
            return false;
        }
        // After the `)` of its test, C has the body.
        let is_before_body = progress.is_header && progress.is_wrapped && progress.open_parens == 0;
        let is_at_word = self.is_at_goto(progress)
            || self.counting_word(progress).is_some()
            || self.own_operator(progress).is_some();
        match next.kind {
            _ if is_at_word => true,
            _ if self.is_at_step_statement() => !next.line.first && !is_before_body,
            Binary(_) | Assign | Update(_) | Equals | RightBracket => true,
            _ if is_before_body => false,
            Unknown if line_break == LineBreak::Space => true,
            _ if line_break == LineBreak::Space && self.is_at_suffix(last) => true,
            _ if next.line.first => false,
            _ => !self.is_at_statement(last, progress),
        }
    }

    /// Whether the arguments, the index or the `--` of the name before are next.
    fn is_at_suffix(&mut self, last: Token) -> bool {
        let is_bracket = matches!(self.peek(0).kind, Kind::LeftParen | Kind::LeftBracket);
        is_bracket && last.kind == Kind::Name || self.step_at(0).is_some()
    }

    /// Whether `++x` or `--x` is next. There is no sign `+` in front of a number.
    fn is_at_step_statement(&mut self) -> bool {
        let is_free_form = self.notation.is_free_form();
        self.step_at(0).is_some_and(|(operator, length)| {
            let name = self.peek(length).kind;
            (name == Kind::Name || name.is_soft()) && (operator == Operator::Add || is_free_form)
        })
    }

    /// Whether a statement starts at the next token, although no `;` or line break comes before it.
    fn is_at_statement(&mut self, last: Token, progress: &Progress) -> bool {
        use Kind::*;
        let (next, after) = (self.peek(0), self.peek(1));
        match next.kind {
            Name if last.kind == RightParen && !progress.assigned && self.is_at_is() => true,
            Name => after.kind.assigns() || self.is_at_keyword(last),
            LeftParen if matches!(last.kind, Name | Number) && last.span.touches(next.span) => {
                false
            }
            LeftParen => self.at_tag() || self.opens_statement(),
            LeftBracket => self.opens_statement(),
            kind => kind == Skip || kind.is_soft(),
        }
    }

    /// Whether the next token is what an unfinished clause is waiting for. If it rather starts a
    /// statement, the clause is left half-typed, and that statement is still read.
    fn completes(&mut self, last: Token, progress: &Progress) -> bool {
        use Kind::*;
        let (next, after) = (self.peek(0), self.peek(1));
        let (is_free_form, after_break) = (self.notation.is_free_form(), self.is_after_break(next));
        let is_closer = next.kind == End || next.kind == Name && self.leading_kind() == Od;
        let is_word = next.kind == Name || next.kind.is_soft();
        match (last.kind, next.kind) {
            (_, End) if self.notation == Notation::Pascal => false,
            (Goto, kind) => !after_break && matches!(kind, Number | LeftParen),
            (Call | Return, _) if after_break => false,
            (Return, _) if is_closer && !is_free_form => false,
            (LeftBracket, _) if self.tokens.len() == 1 => true,
            (_, Skip) => false,
            (_, Number) => !(next.line.first && after.kind == Colon && !progress.compares),
            (_, LeftBracket) => progress.compares || !self.opens_statement(),
            (_, Name) if after_break && self.is_before_callee() => false,
            (Comma, Name) if progress.declares() => true,
            // `=` may compare, as in `if x = 1` and `b := x = 1`.
            _ if is_word && after.kind == Equals => progress.compares || !after_break,
            _ if is_word && after.kind.assigns() => !after_break && !progress.assigned,
            (_, End | Done) if after_break => matches!(after.kind, Binary(_)),
            (_, Read | Print | Assert | Var) if after_break => {
                after.line.first || !matches!(after.kind, Name | Number | Text | LeftParen | Not)
            }
            _ => true,
        }
    }

    /// Whether the next word starts a statement. `call` and `function` are as often variables.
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
