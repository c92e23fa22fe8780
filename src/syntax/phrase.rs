//! Phrases: the pieces that statements are made of.
//!
//! `while x > 0 do x := x - 1; od` is five phrases: `while x > 0`, `do`, `x := x - 1`, `;` and
//! `od`. A phrase reads the same wherever it stands, so an edit only has to parse again the
//! phrases that it touches. To that end all spans *inside* a phrase count from its start.

use std::sync::Arc;

use super::clause::{Action, Brackets, Clause, Clauses, Head};
use super::evidence::Evidence;
use super::expr::Call;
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
    /// These five are asked of all phrases after each edit, and going to their content is slow.
    pub has_jump: bool,
    pub has_call: bool,
    pub declares: bool,
    pub is_broken: bool,
    /// It is just one block, with no jump, no call and no square brackets around it.
    pub is_plain: bool,
    pub(super) evidence: Evidence,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Content {
    Clauses(Clauses),
    Error(Box<Diagnostic>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An assignment, `skip`, input, output, an assertion, a declaration, or nonsense.
    Simple,
    /// These three hold their test.
    If,
    While,
    /// Also the `while b` that ends a `do`.
    Until,
    /// The context makes an `Else` without text and an `If` of it.
    Elif,
    /// All of `for i := a to b` or `for (S; b; S)`.
    For,
    /// What a procedure starts with, up to its `is` and the label of that.
    Head,
    /// Python's, after a test.
    Colon,
    Then,
    Do,
    Else,
    Repeat,
    /// The `do` of `do S while b`. Only the context can tell it from that of `while b do S`.
    DoFirst,
    Open(Opener),
    Close(Closer),
    Semicolon,
    /// A label at the end of a line: `(3)`.
    Tag,
    /// A slide's `c =`.
    Title,
    /// These two begin a line or a statement: `3:` and `L1:`. The context takes them out of the
    /// phrases, and keeps them as marks.
    LineNumber,
    Place,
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
    Endp,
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
        matches!(self, Role::Simple | Role::If | Role::Head | Role::Open(_)) || self.starts_loop()
    }

    pub fn starts_loop(self) -> bool {
        matches!(self, Role::While | Role::For | Role::Repeat | Role::DoFirst)
    }

    /// Whether it holds clauses that may be blocks.
    pub fn has_clauses(self) -> bool {
        matches!(self, Role::Simple | Role::If | Role::Elif | Role::While | Role::Until | Role::For)
    }

    /// A `;` or a tag.
    pub fn is_separator(self) -> bool {
        matches!(self, Role::Semicolon | Role::Tag)
    }
}

impl Phrase {
    pub fn new(span: Span, line: Line, role: Role, content: Option<Arc<Content>>) -> Phrase {
        let (clauses, is_broken) = match content.as_deref() {
            Some(Content::Clauses(clauses)) => (&clauses[..], false),
            other => (&[][..], other.is_some()),
        };
        let jumps = |clause: &Clause| matches!(clause.action, Action::Jump(_) | Action::Branch(..));
        let has_jump = clauses.iter().any(jumps);
        let has_call = clauses.iter().any(|clause| clause.action.has_call());
        let declares = clauses.iter().any(|clause| clause.declares);
        let is_plain = matches!(clauses, [Clause { action, brackets: None, .. }]
            if action.is_block() && !has_jump && !has_call && !matches!(action, Action::Return(_)));
        let evidence = Evidence::NONE;
        Phrase {
            span,
            line,
            role,
            content,
            has_jump,
            has_call,
            declares,
            is_broken,
            is_plain,
            evidence,
        }
    }

    /// Whether the two were parsed as one, and so say the same.
    pub fn shares_content(&self, other: &Phrase) -> bool {
        matches!((&self.content, &other.content), (Some(a), Some(b)) if Arc::ptr_eq(a, b))
    }

    /// None if it has an error, or is just a keyword or a bracket.
    pub fn clauses(&self) -> &[Clause] {
        match self.content.as_deref() {
            Some(Content::Clauses(clauses)) => clauses,
            Some(Content::Error(_)) | None => &[],
        }
    }

    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.clauses().iter().map(|clause| &clause.action)
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.actions().flat_map(Action::calls)
    }

    pub fn brackets(&self) -> Option<Brackets> {
        if self.is_plain { None } else { self.clauses().first()?.brackets }
    }

    pub fn error(&self) -> Option<&Diagnostic> {
        match self.content.as_deref()? {
            Content::Clauses(_) => None,
            Content::Error(error) => Some(error),
        }
    }

    /// Where a span from inside this phrase lies in the text.
    pub fn place(&self, inner: Span) -> Span {
        inner.after(self.span.start())
    }

    /// What it says, if it is a head or a C prototype without errors.
    pub fn head(&self) -> Option<&Head> {
        match self.actions().next()? {
            Action::Head(head) => Some(head),
            _ => None,
        }
    }

    /// The same phrase as one that cannot be read. The spans of `error` count from its start.
    pub(super) fn broken(&self, error: Diagnostic) -> Phrase {
        Phrase::new(self.span, self.line, self.role, Some(Arc::new(Content::Error(error.into()))))
    }

    /// Whether it declares variables and gives none of them a value, or is a C prototype.
    pub fn is_declaration(&self) -> bool {
        let is_declaration = |action: &Action| match action {
            Action::Head(_) => self.role == Role::Simple,
            _ => matches!(action, Action::Declare(..)),
        };
        !self.clauses().is_empty() && self.actions().all(is_declaration)
    }

    /// Whether it ends with the `)` around its test, as in C. Then it needs no `then` or `do`.
    pub fn has_parentheses(&self) -> bool {
        let last = self
            .clauses()
            .iter()
            .map(|clause| clause.brackets.map_or(clause.span, Brackets::with_label).end())
            .max();
        last.is_some_and(|end| end < self.span.len())
    }

    pub fn is_braced_assertion(&self) -> bool {
        self.clauses().iter().any(|clause| clause.is_braced)
    }

    /// Whether it is the `Else` that an `elif` stands for.
    pub fn is_elif(&self) -> bool {
        self.span.is_empty()
    }

    /// Whether it gives the flow graph one or more blocks.
    pub fn has_block(&self) -> bool {
        self.role.has_clauses() && (self.error().is_some() || self.actions().any(Action::is_block))
    }
}
