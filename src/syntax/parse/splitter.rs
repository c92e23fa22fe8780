//! Finds where each phrase ends, even a half-typed one, so that one mistake spoils one phrase.

use std::collections::VecDeque;

use crate::syntax::evidence::Evidence;
use crate::syntax::lex::notation::Notation;
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::lex::{Lexer, Script};
use crate::syntax::phrase::{Closer, Opener, Phrase, Role};

/// How many tokens past the end of a phrase the splitter may look.
pub const LOOKAHEAD: usize = 6;

pub struct Splitter<'a> {
    pub(super) text: &'a str,
    pub(super) notation: Notation,
    pub lexer: Lexer<'a>,
    pub(super) ahead: VecDeque<Token>,
    /// The tokens of the latest phrase. Each word has the kind that it has in its place.
    pub tokens: Vec<Token>,
    /// The keyword that the latest phrase seems to start with, if it is misspelt.
    pub meant: Option<&'static str>,
}

impl<'a> Splitter<'a> {
    /// Starts at the beginning of the text, or at a phrase that was found in it before.
    pub fn new(script: Script<'a>, from: Option<&Phrase>) -> Splitter<'a> {
        let lexer = match from {
            Some(phrase) => Lexer::resume(script, phrase.span.start(), phrase.line),
            None => Lexer::of(script),
        };
        let Script { text, notation } = script;
        Splitter { text, notation, lexer, ahead: VecDeque::new(), tokens: Vec::new(), meant: None }
    }

    /// That of the latest phrase. A misspelt keyword is only a guess, and shows nothing.
    pub fn evidence(&self, role: Role) -> Evidence {
        match self.meant {
            Some(_) => Evidence::NONE,
            None => Evidence::of(role, self.text, &self.tokens),
        }
    }

    /// Moves on to the next phrase.
    pub fn advance(&mut self) -> Option<Role> {
        self.tokens.clear();
        self.meant = None;
        if let Some(length) = self.line_number() {
            return Some(self.take(length, Role::LineNumber));
        }
        if self.is_at_place() {
            return Some(self.take(2, Role::Place));
        }
        if self.is_at_typed_head() {
            return Some(self.head());
        }
        let role = match self.first_kind() {
            Kind::Eof => return None,
            Kind::Semicolon => self.take(1, Role::Semicolon),
            Kind::LeftParen if self.at_tag() => self.take(3, Role::Tag),
            Kind::LeftParen => self.take(1, Role::Open(Opener::Paren)),
            Kind::LeftBrace => self.labelled(Role::Open(Opener::Brace)),
            Kind::RightParen => self.take(1, Role::Close(Closer::Paren)),
            Kind::RightBrace => self.labelled(Role::Close(Closer::Brace)),
            _ if self.peek(1).kind == Kind::Assign => self.clause(Role::Simple),
            Kind::Then => self.take(1, Role::Then),
            Kind::Do => self.take(1, Role::Do),
            Kind::Else => self.take(1, Role::Else),
            Kind::Repeat => self.take(1, Role::Repeat),
            Kind::Begin => self.labelled(Role::Open(Opener::Begin)),
            Kind::Proc => self.head(),
            Kind::Endp => self.labelled(Role::Close(Closer::Endp)),
            Kind::Fi => self.take(1, Role::Close(Closer::Fi)),
            Kind::Od | Kind::Done => self.take(1, Role::Close(Closer::Od)),
            Kind::End => self.end(),
            Kind::Program => self.program(),
            Kind::If => self.clause(Role::If),
            Kind::Elif => self.clause(Role::Elif),
            Kind::While => self.clause(Role::While),
            Kind::For if self.peek(1).kind == Kind::LeftParen => self.parenthesized_for(),
            Kind::For => self.clause(Role::For),
            Kind::Colon if self.peek(1).kind != Kind::Equals => self.take(1, Role::Colon),
            Kind::Until => self.clause(Role::Until),
            Kind::Name if self.at_title() => self.take(2, Role::Title),
            _ => self.clause(Role::Simple),
        };
        Some(role)
    }

    /// Settles whether the first word of a phrase is a name or a keyword.
    fn first_kind(&mut self) -> Kind {
        let (first, second) = (self.peek(0), self.peek(1));
        self.ahead[0].kind = self.leading_kind();
        if self.ahead[0].kind == first.kind
            && let Some((spelling, kind)) = self.misspelt_keyword(first, second)
        {
            self.meant = Some(spelling);
            self.ahead[0].kind = kind;
        }
        self.ahead[0].kind
    }

    /// `end`, `end.`, `end if`, `end while` or `end for`.
    fn end(&mut self) -> Role {
        let (second, third) = (self.peek(1), self.peek(2));
        let is_last = !second.line.first && (ends_line(third) || third.kind == Kind::Semicolon);
        match second.kind {
            Kind::If if is_last => self.take(2, Role::Close(Closer::Fi)),
            Kind::While if is_last => self.take(2, Role::Close(Closer::Od)),
            Kind::Name if is_last && self.is_word_at(1, Kind::For) => {
                self.ahead[1].kind = Kind::For;
                self.take(2, Role::Close(Closer::Od))
            }
            Kind::Dot if is_last || self.notation.is_free_form() => {
                self.take(2, Role::Close(Closer::End))
            }
            _ => self.labelled(Role::Close(Closer::End)),
        }
    }

    /// What may open or close the body of a procedure, and so may have a label.
    fn labelled(&mut self, role: Role) -> Role {
        self.take(1, role);
        self.take_label();
        role
    }

    fn program(&mut self) -> Role {
        let (name, after) = (self.peek(1), self.peek(2));
        let is_word = name.kind == Kind::Name
            || (name.kind.is_soft() && name.kind != Kind::End)
                && (ends_line(after) || after.kind == Kind::Semicolon);
        let is_on_line = !name.line.first || self.notation.is_free_form() && ends_heading(after);
        let named = is_word && is_on_line && !after.kind.assigns();
        self.take(1 + usize::from(named), Role::Open(Opener::Program));
        // The files in `program p(input, output)` mean nothing here.
        if named && self.notation == Notation::Pascal && self.peek(0).kind == Kind::LeftParen {
            self.parameter_list();
        }
        Role::Open(Opener::Program)
    }

    pub(super) fn at_tag(&mut self) -> bool {
        self.kinds() == [Kind::LeftParen, Kind::Number, Kind::RightParen] && ends_line(self.peek(3))
    }

    fn at_title(&mut self) -> bool {
        self.peek(1).kind == Kind::Equals
            && match (self.peek(2).kind, self.peek(3).kind) {
                // `c = [a, b]` gives `c` one of these values.
                (Kind::LeftBracket, Kind::Name) => self.peek(4).kind.assigns(),
                (Kind::LeftBracket, inside) => inside == Kind::Skip || inside.is_soft(),
                (Kind::If | Kind::While | Kind::LeftParen, Kind::LeftBracket) => true,
                _ => false,
            }
    }

    /// Whether a line break ahead of a token shows anything. In C and Pascal it does not.
    pub(super) fn is_after_break(&self, token: Token) -> bool {
        token.line.first && !self.notation.is_free_form()
    }

    /// Whether a bracket belongs to the word before it. A space parts them, but not in C and Pascal.
    pub(super) fn are_attached(&self, word: Token, bracket: Token) -> bool {
        word.span.touches(bracket.span) || self.notation.is_free_form()
    }

    fn take(&mut self, count: usize, role: Role) -> Role {
        self.tokens.extend(self.ahead.drain(..count));
        role
    }

    /// Takes so many tokens as one.
    pub(super) fn join(&mut self, count: usize, kind: Kind) -> Token {
        let first = self.peek(0);
        let token = Token { kind, span: first.span.to(self.peek(count - 1).span), ..first };
        self.ahead.drain(..count);
        self.tokens.push(token);
        token
    }

    pub(super) fn kinds(&mut self) -> [Kind; 3] {
        [0, 1, 2].map(|n| self.peek(n).kind)
    }

    pub(super) fn peek(&mut self, n: usize) -> Token {
        debug_assert!(n < LOOKAHEAD);
        while self.ahead.len() <= n {
            self.ahead.push_back(self.lexer.token());
        }
        self.ahead[n]
    }
}

fn ends_heading(next: Token) -> bool {
    matches!(next.kind, Kind::Semicolon | Kind::LeftParen)
}

/// Whether the line ends before `next`.
fn ends_line(next: Token) -> bool {
    next.line.first || next.kind == Kind::Eof
}
