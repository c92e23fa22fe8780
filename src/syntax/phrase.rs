//! Phrases: the pieces that statements are made of.
//!
//! `while x > 0 do x := x - 1; od` is five phrases: `while x > 0`, `do`, `x := x - 1`, `;` and
//! `od`. A phrase reads the same wherever it stands, so an edit only has to parse again the
//! phrases that it touches. To that end all spans *inside* a phrase count from its start.

use std::sync::Arc;

use smol_str::SmolStr;

use super::Expr;
use super::lex::token::Line;
use crate::diagnostic::Diagnostic;
use crate::ids::{IndexSlice, define_index_type};
use crate::text::Span;

define_index_type! {
    /// A phrase's place in the text, from 0.
    pub struct PhraseId = u32;
    DEFAULT = PhraseId::new(0);
}

/// All the phrases of a text.
pub type Phrases = IndexSlice<PhraseId, [Phrase]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    pub span: Span,
    pub line: Line,
    pub role: Role,
    pub content: Option<Arc<Content>>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Content {
    Clause(Clause),
    Error(Box<Diagnostic>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An assignment, `skip`, input, output, an assertion, a declaration, or nonsense.
    Simple,
    /// These three hold their test.
    If,
    While,
    Until,
    Then,
    Do,
    Else,
    Repeat,
    Open(Opener),
    Close(Closer),
    Semicolon,
    /// A label at the end of a line: `(3)`.
    Tag,
    /// A slide's `c =`.
    Title,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opener {
    Paren,
    Brace,
    Begin,
    Program,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closer {
    Paren,
    Brace,
    End,
    Fi,
    Od,
}

impl Opener {
    pub fn closer(self) -> Closer {
        match self {
            Opener::Paren => Closer::Paren,
            Opener::Brace => Closer::Brace,
            Opener::Begin | Opener::Program => Closer::End,
        }
    }
}

impl Role {
    pub fn starts_statement(self) -> bool {
        matches!(self, Role::Simple | Role::If | Role::While | Role::Repeat | Role::Open(_))
    }
}

/// A simple statement or a test.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub action: Action,
    /// Without its label, and for a test without its keyword and outer parentheses.
    pub span: Span,
    pub brackets: Option<Brackets>,
}

/// The brackets of `[S]^3`, and the label after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Brackets {
    pub span: Span,
    pub label: Option<Span>,
}

impl Brackets {
    pub fn with_label(self) -> Span {
        self.span.to(self.label.unwrap_or(self.span))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// For `x += a` the value is `x + a`, and spans the whole of `x += a`.
    Assign {
        target: Name,
        operator: Span,
        value: Expr,
    },
    Skip,
    Read(Vec<Name>),
    Print(Vec<Printed>),
    Assert(Expr),
    Test(Expr),
    Declare(Vec<Name>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub span: Span,
    pub text: SmolStr,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Printed {
    /// As it is written between the quotes.
    Text(String),
    Value(Expr),
}

impl Action {
    /// The expressions that it evaluates.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let (one, many) = match self {
            Action::Assign { value: e, .. } | Action::Assert(e) | Action::Test(e) => {
                (Some(e), &[][..])
            }
            Action::Print(items) => (None, &items[..]),
            Action::Skip | Action::Read(_) | Action::Declare(_) => (None, &[][..]),
        };
        one.into_iter().chain(many.iter().filter_map(|item| match item {
            Printed::Value(value) => Some(value),
            Printed::Text(_) => None,
        }))
    }

    /// The variables that it assigns or declares.
    pub fn targets(&self) -> &[Name] {
        match self {
            Action::Assign { target, .. } => std::slice::from_ref(target),
            Action::Read(names) | Action::Declare(names) => names,
            _ => &[],
        }
    }

    /// Whether it is written like `x += a`.
    pub fn is_update(&self) -> bool {
        matches!(self, Action::Assign { operator, value, .. } if value.span.contains(*operator))
    }
}

impl Phrase {
    pub fn clause(&self) -> Option<&Clause> {
        match self.content.as_deref()? {
            Content::Clause(clause) => Some(clause),
            Content::Error(_) => None,
        }
    }

    pub fn action(&self) -> Option<&Action> {
        self.clause().map(|clause| &clause.action)
    }

    pub fn error(&self) -> Option<&Diagnostic> {
        match self.content.as_deref()? {
            Content::Clause(_) => None,
            Content::Error(error) => Some(error),
        }
    }

    /// Where a span from inside this phrase lies in the text.
    pub fn place(&self, inner: Span) -> Span {
        inner.after(self.span.start())
    }

    pub fn is_declaration(&self) -> bool {
        matches!(self.action(), Some(Action::Declare(_)))
    }

    /// Whether it gives the flow graph one or more blocks.
    pub fn has_block(&self) -> bool {
        matches!(self.role, Role::Simple | Role::If | Role::While | Role::Until)
            && !self.is_declaration()
    }
}
