//! Text → tokens. The lexer can take up its work again at any token, which reparsing relies on.

mod comments;
pub mod notation;
pub mod token;
pub mod words;

pub use comments::comment_closer;

use crate::text::{Span, indentation, is_line_break, line_start, next_line};
use comments::Found;
use notation::Notation;
use token::{Column, Kind, LexError, Line, SUPERSCRIPTS, Token, is_space};

/// How many bytes past the end of a token the lexer may look to tell what the token is.
pub const LOOKAHEAD: usize = 8;
/// How many tokens past a sign such as `%` it may look to tell that the sign starts no comment.
pub const LOOKAHEAD_TOKENS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comment {
    pub span: Span,
    /// No token stands before it on its line.
    pub alone: bool,
    /// It runs to the end of its line.
    pub to_line_end: bool,
}

/// A text, with the one thing that the lexer has to know of all of it.
#[derive(Clone, Copy)]
pub struct Script<'a> {
    pub text: &'a str,
    pub notation: Notation,
}

pub struct Lexer<'a> {
    text: &'a str,
    notation: Notation,
    offset: usize,
    previous: Option<Token>,
    /// The line of the next token, when resuming there.
    resumed: Option<Line>,
    pub comments: Vec<Comment>,
}

/// All the tokens of a short text.
pub fn tokens(text: &str) -> Vec<Token> {
    tokens_in(Script { text, notation: Notation::Textbook })
}

pub fn tokens_in(script: Script) -> Vec<Token> {
    let mut lexer = Lexer::of(script);
    std::iter::repeat_with(|| lexer.token()).take_while(|token| token.kind != Kind::Eof).collect()
}

/// Where the number of a label is written. The brackets of `(3)` or `[3]` may hold comments too.
pub fn number_in(text: &str, label: Span) -> Span {
    match text[label].strip_prefix(['(', '[']) {
        Some(inside) => Lexer::new(inside).token().span.after(label.start() + 1),
        None => label,
    }
}

/// The `^4` and the `_5` of `^4_5`.
pub fn split_label(text: &str, label: Span) -> (Span, Option<Span>) {
    let lowered = text[label].find(|c| c == '_' || token::is_subscript(c));
    match lowered.filter(|_| !text[label].starts_with(['(', '['])).map(|at| label.start() + at) {
        Some(at) => (Span::new(label.start(), at), Some(Span::new(at, label.end()))),
        None => (label, None),
    }
}

/// The label that is written at `span`. `None` if it is too large.
pub fn label_at(text: &str, span: Span) -> Option<u32> {
    token::label_number(&text[number_in(text, span)])
}

impl<'a> Lexer<'a> {
    /// For a short text, in the textbook's notation.
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer::of(Script { text, notation: Notation::Textbook })
    }

    pub fn of(Script { text, notation }: Script<'a>) -> Lexer<'a> {
        Lexer { text, notation, offset: 0, previous: None, resumed: None, comments: Vec::new() }
    }

    /// Starts at a token that an earlier lexer found at `offset`, on `line`.
    pub fn resume(script: Script<'a>, offset: usize, line: Line) -> Lexer<'a> {
        Lexer { offset, resumed: Some(line), ..Lexer::of(script) }
    }

    pub fn token(&mut self) -> Token {
        // Whether a sign starts a comment can depend on the token before it, which a resumed lexer
        // does not have. But it knows that a token is next.
        let starts_line = self.resumed.is_none() && self.skip_spaces_and_comments();
        let start = self.offset;
        let line = self.resumed.take().unwrap_or_else(|| self.line(starts_line));
        let kind = self.kind();
        let token = Token { kind, span: Span::new(start, self.offset), line };
        self.previous = Some(token);
        token
    }

    fn line(&self, starts_line: bool) -> Line {
        match self.previous {
            Some(Token { kind, span, line }) if !starts_line => {
                let opening = line.opening && matches!(kind, Kind::LeftParen | Kind::LeftBrace);
                let passed = if opening { &self.text[span.start()..self.offset] } else { "" };
                Line { first: false, opening, margin: line.margin.advance(passed), ..line }
            }
            _ => {
                let before = &self.text[line_start(self.text, self.offset)..self.offset];
                let margin =
                    if before.chars().all(is_space) { before } else { indentation(before, 0) };
                let indent = Column::default().advance(margin);
                Line { first: true, opening: true, indent, margin: indent }
            }
        }
    }

    /// Says whether a line ended on the way.
    fn skip_spaces_and_comments(&mut self) -> bool {
        let mut starts_line = self.previous.is_none();
        loop {
            starts_line |= self.take_while(is_space).contains(is_line_break);
            let (end, to_line_end) = match self.comment(starts_line) {
                Some(Found::Line(end)) => (end, true),
                Some(Found::Block(end)) => (end, false),
                _ if self.is_at_joined_line() => {
                    self.offset = next_line(self.text, self.offset);
                    continue;
                }
                Some(Found::Unclosed) | None => return starts_line,
            };
            let span = Span::new(self.offset, end);
            self.comments.push(Comment { span, alone: starts_line, to_line_end });
            starts_line |= !to_line_end && self.text[span].contains(is_line_break);
            self.offset = end;
        }
    }

    /// In C and Python, a backslash at the end of a line joins it to the next.
    fn is_at_joined_line(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'\\', b'\n' | b'\r', ..])
            && matches!(self.notation, Notation::C | Notation::Python)
    }

    fn at_spaced_dashes(&self) -> bool {
        self.rest().starts_with("--")
            && self.text[..self.offset].chars().next_back().is_none_or(is_space)
    }

    fn kind(&mut self) -> Kind {
        let mut characters = self.rest().chars();
        let Some(first) = characters.next() else { return Kind::Eof };
        let rules = self.notation.rules();
        if let Some(&(sign, kind)) = rules.signs.iter().find(|own| self.rest().starts_with(own.0)) {
            self.offset += sign.len();
            return kind;
        }
        match first {
            '0'..='9' => {
                self.take_while(|c| c.is_ascii_digit());
                Kind::Number
            }
            '"' | '“' | '”' | '„' => self.quoted(first),
            '\'' if rules.has_single_quotes => self.quoted(first),
            '^' => self.caret(),
            _ if token::starts_name(first) => {
                let word = self.take_while(token::continues_name);
                let keyword = match word.is_ascii() {
                    true => token::keyword(word),
                    false => token::keyword(&token::plain(word)),
                };
                keyword.unwrap_or(Kind::Name)
            }
            _ if SUPERSCRIPTS.contains(&first) => {
                self.take_while(|c| SUPERSCRIPTS.contains(&c));
                self.subscript()
            }
            '/' | '(' | '{' if matches!(self.comment(false), Some(Found::Unclosed)) => {
                self.offset = self.text.len();
                Kind::Bad(LexError::OpenComment)
            }
            _ if self.at_spaced_dashes() => {
                self.offset += "--".len();
                Kind::Bad(LexError::DoubleMinus)
            }
            _ => {
                let second = characters.next();
                let (kind, both) = token::symbol(first, second);
                self.offset += first.len_utf8() + second.filter(|_| both).map_or(0, char::len_utf8);
                kind
            }
        }
    }

    fn quoted(&mut self, opener: char) -> Kind {
        let closes = |c: char| match opener {
            '"' | '\'' => c == opener,
            _ => matches!(c, '"' | '“' | '”'),
        };
        let has_escapes = self.notation.rules().has_backslash_escapes;
        self.offset += opener.len_utf8();
        let mut escaped = false;
        for c in self.rest().chars().take_while(|&c| !is_line_break(c)) {
            self.offset += c.len_utf8();
            // Where a backslash is no escape, a quote is written twice.
            let escapes =
                if has_escapes { c == '\\' } else { closes(c) && self.rest().starts_with(c) };
            if closes(c) && !escaped && !escapes {
                return Kind::Text;
            }
            escaped = escapes && !escaped;
        }
        Kind::Bad(LexError::OpenText)
    }

    fn caret(&mut self) -> Kind {
        self.take('^');
        self.take(' ');
        if self.digits() { self.subscript() } else { Kind::Bad(LexError::Character) }
    }

    /// Takes the `_5`, `_{5}` or `₅` that may end a label.
    fn subscript(&mut self) -> Kind {
        if matches!(self.rest().as_bytes(), [b'_', b'{' | b'0'..=b'9', ..]) {
            self.take('_');
            return if self.digits() { Kind::Superscript } else { Kind::Bad(LexError::Character) };
        }
        self.take_while(token::is_subscript);
        Kind::Superscript
    }

    /// Takes `3` or `{3}`, and says whether all of it was there.
    fn digits(&mut self) -> bool {
        let braced = self.take('{');
        let has_digits = !self.take_while(|c| c.is_ascii_digit()).is_empty();
        let closed = !braced || self.take('}');
        has_digits && closed
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn take(&mut self, c: char) -> bool {
        let found = self.rest().starts_with(c);
        self.offset += if found { c.len_utf8() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }
}
