//! The statements of a program, nested. They point at phrases by id and hold no text.

use super::phrase::{PhraseId, Phrases, Role};
use crate::ids::{Ids, ids};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub first: PhraseId,
    /// Its last phrase, not counting a `;` or a tag after it.
    pub last: PhraseId,
    pub kind: StatementKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StatementKind {
    Simple,
    If(Box<Body>, Option<Box<Body>>),
    While(Box<Body>),
    For(Box<Body>),
    /// Also `do S while b`. Its test is the statement's last phrase.
    Repeat(Box<Body>),
    Group(Box<Body>),
    /// A definition. Its first phrase is its head.
    Procedure(Box<Body>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Body {
    pub statements: Vec<Statement>,
    pub extent: Extent,
}

/// What shows where a body ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    /// A closing keyword, `until`, or the end of the file.
    #[default]
    Keyword,
    /// The two phrases around it.
    Brackets(PhraseId, PhraseId),
    /// Its indentation, or for a `then` the `else`.
    Layout,
    /// In C, a body without braces is one statement.
    OneStatement,
}

impl Extent {
    /// Whether nothing is written to close it.
    pub fn is_open(self) -> bool {
        matches!(self, Extent::Layout | Extent::OneStatement)
    }
}

impl Statement {
    pub fn phrases(&self) -> Ids<PhraseId> {
        ids(self.first..self.last + 1)
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        let (first, second) = match &self.kind {
            StatementKind::Simple => (None, None),
            StatementKind::If(then, otherwise) => (Some(&**then), otherwise.as_deref()),
            StatementKind::While(body)
            | StatementKind::For(body)
            | StatementKind::Repeat(body)
            | StatementKind::Group(body)
            | StatementKind::Procedure(body) => (Some(&**body), None),
        };
        first.into_iter().chain(second)
    }

    /// The phrase of its own block. A group or a procedure has none.
    pub fn head(&self) -> Option<PhraseId> {
        match self.kind {
            StatementKind::Group(_) | StatementKind::Procedure(_) => None,
            StatementKind::Repeat(_) => Some(self.last),
            StatementKind::Simple
            | StatementKind::If(..)
            | StatementKind::While(_)
            | StatementKind::For(_) => Some(self.first),
        }
    }

    /// The body that runs if its test comes out as `truth`, unless nothing does.
    pub fn body_when(&self, truth: bool) -> Option<&Body> {
        let runs_first = truth || matches!(self.kind, StatementKind::Repeat(_));
        self.bodies().nth(usize::from(!runs_first)).filter(|body| !body.statements.is_empty())
    }

    /// Visits this statement and then all those in it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        visit(self);
        self.bodies().for_each(|body| body.walk(visit));
    }
}

/// A statement, with the body that it stands in.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub body: &'a Body,
    pub index: usize,
}

impl<'a> Place<'a> {
    pub fn statement(self) -> &'a Statement {
        &self.body.statements[self.index]
    }
}

impl Body {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        self.statements.iter().for_each(|statement| statement.walk(visit));
    }

    /// Its opening bracket, or else where its first statement starts.
    pub fn start(&self) -> Option<PhraseId> {
        match self.extent {
            Extent::Brackets(open, _) => Some(open),
            _ => self.statements.first().map(|statement| statement.first),
        }
    }

    /// The `else` that it is the body of.
    pub fn keyword_else(&self, phrases: &Phrases) -> Option<PhraseId> {
        let is_separator = |p: PhraseId| phrases[p].role.is_separator();
        let before = Ids::below(self.start()?.index()).rfind(|&p| !is_separator(p))?;
        (phrases[before].role == Role::Else).then_some(before)
    }

    /// The statements that hold `phrase`, from the outermost in.
    pub fn path_to(&self, phrase: PhraseId) -> impl Iterator<Item = Place<'_>> {
        std::iter::successors(self.place_of(phrase), move |outer| {
            outer.statement().bodies().find_map(|body| body.place_of(phrase))
        })
    }

    fn place_of(&self, phrase: PhraseId) -> Option<Place<'_>> {
        let index = self.statements.partition_point(|statement| statement.last < phrase);
        (self.statements.get(index)?.first <= phrase).then_some(Place { body: self, index })
    }
}
