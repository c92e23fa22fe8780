//! What one phrase shows of the notation of its file.

use crate::syntax::Operator;
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::parse::grammar::is_type;
use crate::syntax::phrase::{Closer, Opener, Role};

/// A set of the clues below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Evidence(u16);

impl Evidence {
    pub const NONE: Evidence = Evidence(0);
    pub const SEMICOLON: Evidence = Evidence(1);
    /// `x = 1`, `int x`, `f(x) {` or a test in parentheses.
    pub const LIKE_C: Evidence = Evidence(1 << 1);
    /// `int f(`, `printf` or `#include`, which no course's WHILE has.
    pub const ONLY_C: Evidence = Evidence(1 << 2);
    pub const NOT_C: Evidence = Evidence(1 << 3);
    pub const NOT_PYTHON: Evidence = Evidence(1 << 4);
    pub const NOT_PASCAL: Evidence = Evidence(1 << 5);
    /// The `:` after a test.
    pub const COLON: Evidence = Evidence(1 << 6);
    pub const SINGLE_EQUALS_IN_TEST: Evidence = Evidence(1 << 7);
    pub const DOUBLE_EQUALS: Evidence = Evidence(1 << 8);
    pub const END_WITH_DOT: Evidence = Evidence(1 << 9);

    /// The spans of `tokens` count from the start of `text`.
    pub fn of(role: Role, text: &str, tokens: &[Token]) -> Evidence {
        use Evidence as E;
        let neither = E::NOT_C.and(E::NOT_PYTHON);
        match role {
            Role::Semicolon => E::SEMICOLON,
            Role::Colon => E::COLON.and(E::NOT_C).and(E::NOT_PASCAL),
            Role::Close(Closer::Fi | Closer::Od | Closer::Endp) => neither.and(E::NOT_PASCAL),
            Role::Close(Closer::End) if tokens.last().is_some_and(|t| t.kind == Kind::Dot) => {
                neither.and(E::END_WITH_DOT)
            }
            Role::Close(Closer::End) | Role::Open(Opener::Begin | Opener::Program) => neither,
            Role::Then | Role::Repeat | Role::Title => neither,
            Role::Do | Role::Open(Opener::Brace) => E::NOT_PYTHON,
            Role::Head if is_c_type(&text[tokens[0].span]) => E::NOT_PYTHON.and(E::ONLY_C),
            Role::Head if tokens[0].kind == Kind::Name => E::NOT_PYTHON.and(E::LIKE_C),
            Role::Head => E::NOT_PYTHON,
            _ if role.has_clauses() => {
                let lead =
                    tokens.iter().map(|token| token.kind).find(|&kind| kind != Kind::LeftBracket);
                let is_test = matches!(lead, Some(Kind::If | Kind::While | Kind::Assert))
                    && tokens
                        .get(1)
                        .is_some_and(|next| next.kind == Kind::LeftParen || !next.line.first);
                let assigns = matches!(lead, Some(Kind::Name | Kind::Step(_)));
                let sign = |token: &Token| match token.kind {
                    Kind::Assign => neither,
                    Kind::Equals if is_test => E::SINGLE_EQUALS_IN_TEST,
                    Kind::Equals | Kind::Update(_) | Kind::Step(_) if assigns => E::LIKE_C,
                    Kind::Binary(Operator::Equal) => E::DOUBLE_EQUALS,
                    _ => E::NONE,
                };
                tokens.iter().map(sign).fold(Evidence::of_start(text, tokens), Evidence::and)
            }
            _ => E::NONE,
        }
    }

    /// What the first two tokens of a statement or a test show.
    fn of_start(text: &str, tokens: &[Token]) -> Evidence {
        use Kind::*;
        let [first, second, ..] = tokens else { return Evidence::NONE };
        match (first.kind, second.kind) {
            (If | While | For, LeftParen) => Evidence::LIKE_C,
            // A label shows nothing, and neither does a keyword whose test is still to be typed.
            (If | While | For | JumpIf(_), kind) if kind != LeftBracket && !second.line.first => {
                Evidence::NOT_C
            }
            (Var, _) if is_c_type(&text[first.span]) => Evidence::LIKE_C,
            (Print | Read, _) if matches!(&text[first.span], "printf" | "scanf") => {
                Evidence::ONLY_C
            }
            _ => Evidence::NONE,
        }
    }

    pub fn and(self, other: Evidence) -> Evidence {
        Evidence(self.0 | other.0)
    }

    pub fn has(self, clue: Evidence) -> bool {
        self.0 & clue.0 != 0
    }
}

fn is_c_type(word: &str) -> bool {
    is_type(word) || word == "void"
}
