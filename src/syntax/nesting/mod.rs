//! Phrases → tree. This is the one place that knows where a body ends.

mod bodies;
mod closers;
mod errors;
mod one_statement;
mod outline;
mod outlines;
mod procedures;
mod survey;

pub use errors::{NestingError, explain};
pub use outline::{Outline, starting_at};
pub use outlines::closing;
pub use survey::{Closing, Style, own_begin};

use super::clause::{Action, Jump};
use super::lex::notation::{Bodies, Notation};
use super::marks::Marks;
use super::phrase::{Closer, Opener, Phrase, PhraseId, Phrases, Role};
use super::tree::{Body, Extent, Statement, StatementKind};
use crate::ids::IndexVec;
use crate::limits;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Nesting {
    pub program: Body,
    pub closing: Closing,
    pub outlines: Vec<Outline>,
    pub errors: Vec<NestingError>,
    pub ambiguities: Vec<Ambiguity>,
}

/// A place where the text does not show whether `next` is in the body of `header`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ambiguity {
    pub kind: AmbiguityKind,
    /// The `while`, `if` or `else`.
    pub header: PhraseId,
    pub next: PhraseId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AmbiguityKind {
    SameLine,
    NotIndented,
    /// It is indented, but comes after the body's closing bracket or keyword.
    AfterCloser,
    /// It is not indented, but comes before the body's closing keyword.
    BeforeCloser,
    /// It is indented, but in C a body without braces is one statement.
    AfterOneStatement,
    /// It is indented, but comes after the name of a place that is not.
    AfterPlace,
    /// An `else` that stands under another `if` than the one that is still open.
    OuterElse,
    TabWidth,
}

pub fn nest(phrases: &Phrases, marks: &Marks, notation: Notation) -> Nesting {
    let bodies = notation.rules().bodies;
    let outlines = outlines::outlines(phrases, bodies);
    let closing = Closing::around(phrases, &outlines);
    let mut nester =
        Nester::new(phrases, marks, bodies, Nesting { closing, outlines, ..Nesting::default() });
    if !closing.closes_ifs() && bodies == Bodies::Indentation {
        let elses = survey::pair_elses(phrases, &nester.nesting.outlines, closing);
        nester.nesting.errors.extend(elses.of_loop.map(NestingError::LoopElse));
        nester.paired = elses.paired;
        if let Some((header, next)) = elses.tab_dependent {
            nester.ambiguity(AmbiguityKind::TabWidth, header, next);
        }
        for (header, next) in elses.dangling {
            nester.ambiguity(AmbiguityKind::OuterElse, header, next);
        }
    }
    if nester.role() == Some(Role::Title) {
        nester.bump();
    }
    let statements = nester.sequence(Awaited::EndOfFile);
    if let Some(phrase) = nester.too_deep {
        return Nesting { errors: vec![NestingError::TooDeep(phrase)], ..Nesting::default() };
    }
    let mut nesting = nester.nesting;
    nesting.program = Body { statements, extent: Extent::Keyword };
    let (program, outlines) = (&nesting.program, &nesting.outlines);
    let has_closers = closing.closes_ifs() || closing.closes_loops() || !outlines.is_empty();
    if nesting.errors.is_empty() && has_closers {
        closers::contradictions(phrases, marks, outlines, program, &mut nesting.ambiguities);
        nesting.ambiguities.sort_by_cached_key(|ambiguity| ambiguity.next);
        nesting.ambiguities.dedup_by_key(|ambiguity| ambiguity.next);
    }
    nesting
}

/// Mostly the first is empty, and then the second need not be copied.
fn joined(mut first: Vec<Statement>, second: Vec<Statement>) -> Vec<Statement> {
    if first.is_empty() {
        return second;
    }
    first.extend(second);
    first
}

/// What would end a sequence of statements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Awaited {
    EndOfFile,
    Bracket(Closer),
    Until,
    Else,
    ElseOrFi,
    Fi,
    Od,
}

struct Nester<'a> {
    phrases: &'a Phrases,
    marks: &'a Marks,
    bodies: Bodies,
    paired: IndexVec<PhraseId, bool>,
    /// The `if`s whose `then` body is open and has no brackets, so that an `else` could be theirs.
    open_ifs: Vec<PhraseId>,
    next: PhraseId,
    /// Where the present procedure ends, or else the file.
    end: PhraseId,
    /// The start of the outermost `if` or loop that is open.
    outermost: Option<PhraseId>,
    /// The latest phrase that was not a `;` or a tag.
    last: PhraseId,
    /// The latest phrase that started a line.
    line_start: PhraseId,
    /// A statement may start here without a `;` or a line break.
    separated: bool,
    awaited: Vec<Awaited>,
    /// Those of the bodies that are open. Each body takes its own off when it knows how many they are.
    statements: Vec<Statement>,
    depth: usize,
    /// How many of the statements around the next are loops.
    loops: usize,
    too_deep: Option<PhraseId>,
    nesting: Nesting,
}

impl<'a> Nester<'a> {
    fn new(phrases: &'a Phrases, marks: &'a Marks, bodies: Bodies, nesting: Nesting) -> Nester<'a> {
        let first = PhraseId::default();
        Nester {
            phrases,
            marks,
            bodies,
            paired: IndexVec::new(),
            open_ifs: Vec::new(),
            next: first,
            end: phrases.len_idx(),
            outermost: None,
            last: first,
            line_start: first,
            separated: true,
            awaited: Vec::new(),
            statements: Vec::new(),
            depth: 0,
            loops: 0,
            too_deep: None,
            nesting,
        }
    }

    /// Statements, up to whatever this sequence or one around it is waiting for.
    fn sequence(&mut self, awaited: Awaited) -> Vec<Statement> {
        self.awaited.push(awaited);
        let (height, open_ifs) = (self.statements.len(), std::mem::take(&mut self.open_ifs));
        while let Some(role) = self.skip_separators() {
            if role.starts_statement() {
                self.push_statement();
            } else if self.awaited.iter().rev().any(|&awaited| self.is_at(awaited)) {
                break;
            } else {
                self.error(NestingError::Stray(self.next));
                self.bump();
                self.separated = true;
            }
        }
        self.awaited.pop();
        self.open_ifs = open_ifs;
        self.statements.split_off(height)
    }

    fn push_statement(&mut self) {
        let statement = self.statement();
        self.statements.push(statement);
    }

    fn statement(&mut self) -> Statement {
        let first = self.next;
        let phrase = &self.phrases[first];
        if !self.separated && !phrase.line.first && !self.may_follow_directly(phrase) {
            self.error(NestingError::NoSemicolon { after: self.last, next: first });
        }
        let kind = if phrase.role == Role::Simple {
            let leaves =
                |action: &Action| matches!(action, Action::Jump(Jump::Break | Jump::Continue));
            if self.loops == 0 && phrase.has_jump && phrase.actions().any(leaves) {
                self.error(NestingError::NoLoop(first));
            }
            self.bump();
            StatementKind::Simple
        } else if self.depth == limits::NESTING {
            self.too_deep.get_or_insert(first);
            self.next = self.phrases.len_idx();
            StatementKind::Simple
        } else {
            let loops = usize::from(phrase.role.starts_loop());
            (self.depth, self.loops) = (self.depth + 1, self.loops + loops);
            let outermost = self.outermost;
            if !matches!(phrase.role, Role::Head | Role::Open(_)) {
                self.outermost.get_or_insert(first);
            }
            let kind = match phrase.role {
                Role::Head => self.procedure(),
                Role::If => self.conditional(),
                Role::While => StatementKind::While(self.loop_body()),
                Role::For => self.for_loop(),
                Role::Repeat | Role::DoFirst => self.repeat_loop(),
                _ => StatementKind::Group(self.group()),
            };
            (self.depth, self.loops) = (self.depth - 1, self.loops - loops);
            self.outermost = outermost;
            kind
        };
        Statement { first, last: self.last, kind }
    }

    /// The `]` of a label closes a statement as any bracket does, and `begin` ends declarations.
    fn may_follow_directly(&self, next: &Phrase) -> bool {
        let last = &self.phrases[self.last];
        last.brackets().is_some()
            || last.is_braced_assertion()
            || next.is_braced_assertion()
            || (last.is_declaration() && next.role == Role::Open(Opener::Begin))
    }

    fn conditional(&mut self) -> StatementKind {
        let (header, style) = self.header(Role::Then);
        if self.nesting.closing.closes_ifs() {
            return self.closed_conditional(header);
        }
        if self.bodies == Bodies::OneStatement {
            return self.one_statement_conditional(header);
        }
        if !self.paired[header] {
            return StatementKind::If(self.open_body(header, style), None);
        }
        let then = match style {
            Style::Python => self.open_body(header, style),
            _ => self.body_up_to_else(style),
        };
        self.skip_separators();
        let otherwise = self.is_at(Awaited::Else).then(|| {
            let word = self.bump();
            if self.phrases[word].is_elif() {
                self.later_arms()
            } else {
                self.open_body(word, style)
            }
        });
        StatementKind::If(then, otherwise)
    }

    fn closed_conditional(&mut self, header: PhraseId) -> StatementKind {
        let then = self.keyword_body(Awaited::ElseOrFi);
        let word = (self.role() == Some(Role::Else)).then(|| self.bump());
        // All the arms of an `elif` share one `fi`, which the last of them takes.
        if word.is_some_and(|word| self.phrases[word].is_elif()) {
            return StatementKind::If(then, Some(self.later_arms()));
        }
        let otherwise = word.map(|_| self.keyword_body(Awaited::Fi));
        self.close(header, Awaited::Fi);
        StatementKind::If(then, otherwise)
    }

    /// The `if` of an `elif`, as the body of its `else`.
    fn later_arms(&mut self) -> Box<Body> {
        Box::new(Body { statements: vec![self.statement()], extent: Extent::Layout })
    }

    /// Of a `while` or a `for`.
    fn loop_body(&mut self) -> Box<Body> {
        let (header, style) = self.header(Role::Do);
        if !self.nesting.closing.closes_loops() {
            return match self.bodies {
                Bodies::OneStatement => self.one_statement(header, header),
                Bodies::Indentation => self.open_body(header, style),
            };
        }
        let body = self.keyword_body(Awaited::Od);
        self.close(header, Awaited::Od);
        body
    }

    fn for_loop(&mut self) -> StatementKind {
        let (header, body) = (self.next, self.loop_body());
        // `for (;;) {}` would go round for ever, through no block at all.
        let mut round = self.phrases[header].actions().skip_while(|action| !action.is_loop_test());
        let has_block = self.phrases[header + 1..=self.last].iter().any(Phrase::has_block);
        if !has_block && self.phrases[header].error().is_none() && !round.any(Action::is_block) {
            self.error(NestingError::NoBody(body.start().unwrap_or(header)));
        }
        StatementKind::For(body)
    }

    fn repeat_loop(&mut self) -> StatementKind {
        let header = self.bump();
        let mut body = self.keyword_body(Awaited::Until);
        if let [Statement { kind: StatementKind::Group(group), .. }] = &mut body.statements[..]
            && self.phrases[header].role == Role::DoFirst
            && matches!(group.extent, Extent::Brackets(..))
        {
            body = std::mem::take(group);
        }
        if self.close(header, Awaited::Until) {
            StatementKind::Repeat(body)
        } else {
            StatementKind::Group(body)
        }
    }

    fn group(&mut self) -> Box<Body> {
        let open = self.bump();
        let Role::Open(opener) = self.phrases[open].role else { return Box::default() };
        let mut statements = Vec::new();
        if opener == Opener::Program
            && let Some(begin) = survey::own_begin(self.phrases, &self.nesting.outlines, open)
        {
            while self.skip_separators().is_some() && self.next < begin {
                statements.push(self.statement());
            }
            self.bump();
        }
        let awaited = Awaited::Bracket(opener.closer());
        let statements = joined(statements, self.sequence(awaited));
        self.close(open, awaited);
        Box::new(Body { statements, extent: Extent::Brackets(open, self.last) })
    }

    /// Takes a test and its `then`, `do` or colon.
    fn header(&mut self, keyword: Role) -> (PhraseId, Style) {
        let header = self.bump();
        let style = Style::of(self.phrases, header);
        let counts = self.phrases[header].role == Role::For;
        match self.role() {
            Some(role) if role == keyword || role == Role::Colon => drop(self.bump()),
            Some(Role::Open(Opener::Brace)) => {}
            Some(Role::Then | Role::Do) => {
                let found = self.bump();
                self.error(NestingError::WrongKeyword { header, found });
            }
            Some(_) if style == Style::C || (counts && self.phrases[self.next].line.first) => {}
            _ => self.error(NestingError::NoKeyword(header)),
        }
        self.separated = true;
        (header, style)
    }

    /// Takes what closes the statement that starts at `opener`, and says whether it was there.
    fn close(&mut self, opener: PhraseId, awaited: Awaited) -> bool {
        let is_there = self.is_at(awaited);
        if is_there {
            self.bump();
        } else {
            self.error(NestingError::Unclosed { opener, awaited });
        }
        is_there
    }

    fn is_at(&self, awaited: Awaited) -> bool {
        let Some(role) = self.role() else { return false };
        let closing = self.nesting.closing;
        match (awaited, role) {
            (Awaited::Bracket(wanted), Role::Close(closer)) => wanted == closer,
            (Awaited::Until, Role::Until) | (Awaited::ElseOrFi, Role::Else) => true,
            (Awaited::Else, Role::Else) => self.paired[self.next],
            (Awaited::Fi | Awaited::ElseOrFi, Role::Close(Closer::Fi)) => true,
            (Awaited::Od, Role::Close(Closer::Od)) => true,
            (Awaited::Fi | Awaited::ElseOrFi | Awaited::Od, Role::Close(Closer::End)) => {
                closing.has_end
            }
            _ => false,
        }
    }

    fn role(&self) -> Option<Role> {
        (self.next < self.end && !self.is_at_outer_head()).then(|| self.phrases[self.next].role)
    }

    fn skip_separators(&mut self) -> Option<Role> {
        while matches!(self.role(), Some(Role::Semicolon | Role::Tag)) {
            self.bump();
        }
        self.role()
    }

    /// Takes the next phrase, and any tag after it.
    fn bump(&mut self) -> PhraseId {
        let index = self.next;
        let Some(phrase) = self.phrases.get(index) else { return self.last };
        if phrase.line.first {
            self.line_start = index;
        }
        if !phrase.role.is_separator() {
            self.last = index;
        }
        self.separated = !matches!(phrase.role, Role::Simple | Role::Until);
        self.next += 1;
        while self.role() == Some(Role::Tag) {
            self.next += 1;
        }
        index
    }

    fn error(&mut self, error: NestingError) {
        self.nesting.errors.push(error);
    }

    /// Where several bodies end at one statement, only the innermost is asked about.
    fn ambiguity(&mut self, kind: AmbiguityKind, header: PhraseId, next: PhraseId) {
        if self.nesting.ambiguities.last().is_none_or(|last| last.next != next) {
            self.nesting.ambiguities.push(Ambiguity { kind, header, next });
        }
    }
}
