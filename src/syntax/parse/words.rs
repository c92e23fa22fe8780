//! The words that are keywords only where a variable could not stand: at the start of a statement
//! that does not assign them, or after a complete expression. The lexer takes them for names.

use super::grammar::is_type;
use super::splitter::Splitter;
use crate::syntax::Operator::{self, Add, Less, Subtract};
use crate::syntax::lex::token::{Kind, LexError, Token, keyword, plain, starts_name};

/// In any letter case.
pub const WORDS: [(&str, Kind); 34] = [
    ("for", Kind::For),
    ("to", Kind::To),
    ("upto", Kind::To),
    ("downto", Kind::DownTo),
    ("step", Kind::By),
    ("by", Kind::By),
    ("elif", Kind::Elif),
    ("elsif", Kind::Elif),
    ("elseif", Kind::Elif),
    ("goto", Kind::Goto),
    ("ifTrue", Kind::JumpIf(true)),
    ("ifFalse", Kind::JumpIf(false)),
    ("break", Kind::Break),
    ("continue", Kind::Continue),
    ("halt", Kind::Halt),
    ("return", Kind::Return),
    ("havoc", Kind::Havoc),
    ("proc", Kind::Proc),
    ("procedure", Kind::Proc),
    ("fun", Kind::Proc),
    ("function", Kind::Proc),
    ("void", Kind::Proc),
    ("endp", Kind::Endp),
    ("call", Kind::Call),
    ("nop", Kind::Skip),
    ("pass", Kind::Skip),
    ("endw", Kind::Od),
    ("endwh", Kind::Od),
    ("endfor", Kind::Od),
    ("bool", Kind::Var),
    ("boolean", Kind::Var),
    ("const", Kind::Var),
    // Courses on information flow write `low int x`.
    ("low", Kind::Var),
    ("high", Kind::Var),
];

pub fn word(spelling: &str) -> Option<Kind> {
    let spelling = Some(spelling).filter(|spelling| spelling.len() > 1).map(plain)?;
    WORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(&spelling)).map(|entry| entry.1)
}

/// Whether a word with `(` after it means something of its own, so that no procedure can have it
/// as its name.
pub fn is_built_in(name: &str) -> bool {
    use Kind::*;
    let is_free = |kind| matches!(kind, Binary(_) | To | DownTo | By | Proc | Call | Endp);
    match (keyword(name), word(name)) {
        (Some(kind), _) => !is_free(kind),
        (_, Some(kind)) => !is_free(kind) && kind != Var,
        _ => name.eq_ignore_ascii_case("rand"),
    }
}

impl Splitter<'_> {
    /// What the next token is if it starts a statement. A word that is assigned to is a name.
    pub(super) fn leading_kind(&mut self) -> Kind {
        let (first, second) = (self.peek(0), self.peek(1));
        let keyword = match first.kind {
            Kind::Name => word(&self.text[first.span]),
            kind if kind.is_soft() => Some(kind),
            Kind::Binary(_) if self.is_applied_at(0) => return Kind::Name,
            kind => return kind,
        };
        let declares = is_word_on_line(second) || second.kind == Kind::LeftBracket;
        match keyword {
            _ if self.is_assigned() => Kind::Name,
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
            Binary(_) => keyword != Endp && !second.line.first && self.is_applied_at(1),
            Comma | Colon | LeftBracket | RightBracket | RightParen | RightBrace => false,
            _ => !self.is_applied_at(0),
        }
    }

    /// Whether a token is a word that touches a `(`.
    pub(super) fn is_applied_at(&mut self, n: usize) -> bool {
        let (word, next) = (self.peek(n), self.peek(n + 1));
        next.kind == Kind::LeftParen && word.span.touches(next.span) && self.is_word(word)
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
            && first.span.touches(second.span)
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
}

pub fn is_word_on_line(token: Token) -> bool {
    (token.kind == Kind::Name || token.kind.is_soft()) && !token.line.first
}
