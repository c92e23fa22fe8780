//! What one phrase shows of the notation of its file.

use super::grammar::is_type;
use crate::syntax::Operator;
use crate::syntax::evidence::Evidence;
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::phrase::{Closer, Opener, Role};

impl Evidence {
    /// The spans of `tokens` count from the start of `text`.
    pub fn of(role: Role, text: &str, tokens: &[Token]) -> Evidence {
        use Evidence as E;
        let neither = E::NOT_C.and(E::NOT_PYTHON);
        match role {
            Role::Semicolon => E::SEMICOLON,
            Role::Colon => E::LIKE_PYTHON.and(E::NOT_C).and(E::NOT_PASCAL),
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
                let is_name = |token: &Token, name: &str| {
                    token.kind == Kind::Name && text[token.span] == *name
                };
                let conversion = |three: &[Token]| match three[1].kind {
                    Kind::LeftParen if is_name(&three[0], "int") => {
                        match is_name(&three[2], "input") {
                            true => E::LIKE_PYTHON.and(E::NOT_C),
                            false => E::LIKE_PYTHON,
                        }
                    }
                    _ => E::NONE,
                };
                let all = tokens.iter().map(sign).chain(tokens.windows(3).map(conversion));
                all.fold(Evidence::of_start(text, tokens), Evidence::and)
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
            (Name, Name | LeftParen) if text[first.span].eq_ignore_ascii_case("case") => {
                Evidence::TAKES_END
            }
            _ => Evidence::NONE,
        }
    }
}

fn is_c_type(word: &str) -> bool {
    is_type(word) || word == "void"
}
