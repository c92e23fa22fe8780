//! Recognises what other dialects have and this one lacks, so that the error can name it.

use super::grammar::Source;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::lex::token::{Kind, keyword};
use crate::text::Span;

#[derive(Clone, Copy)]
pub enum Construct {
    Procedures,
    Matrices,
    Exceptions,
    GuardedInput,
}

impl Construct {
    /// The construct that a statement starting with `word` belongs to.
    pub fn named(word: &str) -> Option<Construct> {
        Some(match word.to_ascii_lowercase().as_str() {
            "proc" | "procedure" | "fun" | "func" | "function" | "def" | "void" => Self::Procedures,
            "call" => Self::Procedures,
            "try" | "catch" | "throw" | "raise" | "finally" | "except" => Self::Exceptions,
            _ => return None,
        })
    }

    pub fn at(self, span: Span) -> Diagnostic {
        let (name, help) = match self {
            Self::Procedures => (
                "procedures and calls are",
                "write the body in place of each call, and `print` for a result",
            ),
            Self::Matrices => ("arrays of arrays are", "use one index, as in `a[i * n + j]`"),
            Self::GuardedInput => {
                ("input on the right of `and` or `or` is", "read it into a variable first")
            }
            Self::Exceptions => (
                "exceptions (`try`, `catch`, `throw`) are",
                "record the failure in a variable, and test it with `if`",
            ),
        };
        Diagnostic::new(Code::UnsupportedConstruct, span, format!("{name} not supported"))
            .help(help)
    }
}

/// Looks for such a construct in a phrase that does not parse.
pub fn recognize(Source { text, tokens }: Source) -> Option<Diagnostic> {
    let kind = |index: usize| tokens.get(index).map_or(Kind::Eof, |token| token.kind);
    tokens.iter().enumerate().find_map(|(index, token)| {
        let before = index.checked_sub(1).map(kind);
        let leads = matches!(before, None | Some(Kind::LeftBracket | Kind::Colon));
        let touches = tokens.get(index + 1).is_some_and(|next| next.span.touches(token.span));
        let named = Construct::named(&text[token.span]);
        let construct = match (token.kind, kind(index + 1)) {
            (Kind::Name, next) if next.assigns() => return None,
            (Kind::Name, next) if named.is_some() && !matches!(next, Kind::Binary(_)) => named
                .filter(|_| {
                    leads || before.is_some_and(Kind::ends_operand) || next == Kind::Name
                })?,
            (Kind::RightBracket, Kind::LeftBracket) if touches => Construct::Matrices,
            (Kind::Name, Kind::LeftParen) if keyword(&text[token.span]).is_some() => return None,
            (Kind::Name, Kind::LeftParen) if text[token.span].eq_ignore_ascii_case("rand") => {
                return None;
            }
            (Kind::Name, Kind::LeftParen) if touches || leads => Construct::Procedures,
            _ => return None,
        };
        Some(construct.at(token.span))
    })
}
