//! Text → tokens → phrases → tree.
//!
//! Parsing never fails. A phrase that cannot be read stays in the tree with its error, so the rest
//! of the program can still be analysed.

mod ambiguous_notation;
pub mod annotations;
mod arrays;
mod calls;
mod certainty;
mod clause;
mod code_style;
mod context;
mod detect;
mod differences;
mod errors;
mod evidence;
mod expr;
pub mod format;
mod jumps;
mod labels;
pub mod lex;
mod marks;
pub mod mentions;
mod name;
mod nesting;
mod parse;
mod phrase;
mod reparse;
mod routines;
mod scopes;
#[cfg(test)]
mod tests;
mod tree;

use std::sync::{Arc, OnceLock};

pub use ambiguous_notation::{AmbiguousNotation, Sign};
pub use clause::{Action, Clause, Destination, Head, Jump, Parameter, Passing, Printed, Target};
pub use code_style::{CodeStyle, LabelStyle};
pub use errors::SyntaxError;
pub use expr::{Call, Expr, ExprKind, Level, Operator};
pub use jumps::Landing;
pub use lex::notation::Notation;
pub use lex::words::{WORDS, word};
pub use marks::{LineNumber, NamedPlace, Numbering};
pub use name::Name;
pub use nesting::{Ambiguity, AmbiguityKind};
pub use phrase::{Phrase, PhraseId, Role};
pub use routines::{Procedure, RoutineId, Routines, Variable};
pub use tree::{Body, Extent, Place, Statement, StatementKind};

use crate::ids::{Ids, IndexVec, ids};
use crate::limits;
use crate::text::{Edit, Lines, Span, applied, changed_span};
use arrays::Arrays;
use calls::WrongCalls;
use context::Settled;
use jumps::Jumps;
use lex::token::Token;
use lex::{Comment, Lexer, Script};
use marks::Marks;
use nesting::Nesting;
use reparse::Reading;
use scopes::{Resolved, Scopes};

/// A text, and all that its form says.
pub struct Syntax {
    text: String,
    pub notation: Notation,
    pub phrases: IndexVec<PhraseId, Phrase>,
    /// As they were read, unless that is how they are meant.
    read: Option<Vec<Phrase>>,
    pub comments: Vec<Comment>,
    pub marks: Marks,
    braced_signs: Vec<Span>,
    nesting: Nesting,
    pub jumps: Jumps,
    pub routines: Routines,
    pub scopes: Scopes,
    pub arrays: Arrays,
    pub errors: Vec<SyntaxError>,
    has_certain_flow: bool,
    ambiguous_notations: OnceLock<Vec<AmbiguousNotation>>,
    /// The bytes that had to be lexed and parsed.
    #[cfg_attr(not(test), expect(dead_code, reason = "tests see by it that an edit stays local"))]
    parsed: usize,
    lines: OnceLock<Lines>,
    code_style: OnceLock<Arc<CodeStyle>>,
}

impl Syntax {
    pub fn parse(text: impl Into<String>) -> Syntax {
        Syntax::new(text.into(), |text| {
            let notation = detect::notation(text, None);
            (notation, reparse::read(Script { text, notation }))
        })
    }

    /// The same as `parse`, but reuses the phrases that `text` has in common with this one.
    pub fn reparse(&self, text: String) -> Syntax {
        let change = changed_span(&self.text, &text);
        self.changed(text, &[change])
    }

    /// The text after a rewrite. It keeps the code style, even if what showed that is gone.
    pub fn rewritten(&self, edits: &[Edit]) -> Syntax {
        let (text, changes) = applied(&self.text, edits);
        Syntax { code_style: self.code_style.clone(), ..self.changed(text, &changes) }
    }

    fn changed(&self, text: String, changes: &[reparse::Change]) -> Syntax {
        Syntax::new(text, |text| {
            let script = Script { text, notation: self.notation };
            let reading = match self.phrases_as_read() {
                [] => reparse::read(script),
                _ => reparse::reread(self, script, changes),
            };
            match detect::notation(text, Some((self.notation, &reading))) {
                notation if notation == self.notation => (notation, reading),
                notation => (notation, reparse::read(Script { text, notation })),
            }
        })
    }

    fn new(text: String, read: impl FnOnce(&str) -> (Notation, Reading)) -> Syntax {
        let fits = text.len() <= limits::FILE_BYTES;
        let (notation, Reading { phrases, comments, parsed }) =
            if fits { read(&text) } else { Default::default() };
        let script = Script { text: &text, notation };
        let Settled { phrases: meant, marks, braced_signs, errors } =
            context::settle(script, &comments, &phrases);
        let (phrases, read) = match meant {
            Some(meant) => (IndexVec::from_vec(meant), Some(phrases)),
            None => (IndexVec::from_vec(phrases), None),
        };
        let nesting = nesting::nest(&phrases, &marks, notation);
        let mut syntax = Syntax {
            text,
            notation,
            phrases,
            read,
            comments,
            marks,
            braced_signs,
            nesting,
            jumps: Jumps::default(),
            routines: Routines::default(),
            scopes: Scopes::default(),
            arrays: Arrays::default(),
            errors: errors.into_iter().map(SyntaxError::InComment).collect(),
            has_certain_flow: true,
            ambiguous_notations: OnceLock::new(),
            parsed,
            lines: OnceLock::new(),
            code_style: OnceLock::new(),
        };
        if fits {
            syntax.resolve();
        } else {
            syntax.errors.push(SyntaxError::FileTooLarge);
        }
        syntax
    }

    /// Settles what each name stands for, and then which errors there are.
    fn resolve(&mut self) {
        self.routines = Routines::of(self);
        let Resolved { scopes, renamed, locals } = Scopes::of(self);
        self.scopes = scopes;
        self.replace(renamed);
        for (routine, locals) in locals {
            self.routines.set_locals(routine, locals, &self.phrases);
        }
        self.arrays = Arrays::of(self);
        self.replace(differences::find(self));
        self.replace(calls::wrong_heads(self));
        self.replace(calls::result_assignments(self));
        let WrongCalls { phrases, unreported } = calls::wrong_calls(self);
        self.replace(phrases);
        if self.routines.has_procedures() {
            self.routines.note_callers(&self.text, &self.phrases);
        }
        self.jumps = Jumps::of(self);
        self.errors = errors::select(self, &unreported);
        for routine in certainty::in_doubt(self) {
            self.routines.spoil(routine);
            self.has_certain_flow &= routine != RoutineId::OUTSIDE;
        }
    }

    fn replace(&mut self, phrases: Vec<(PhraseId, Phrase)>) {
        for (index, phrase) in phrases {
            self.read.get_or_insert_with(|| self.phrases.raw.clone());
            self.phrases[index] = phrase;
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    fn script(&self) -> Script<'_> {
        Script { text: &self.text, notation: self.notation }
    }

    fn phrases_as_read(&self) -> &[Phrase] {
        self.read.as_deref().unwrap_or(&self.phrases.raw)
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(&self.text))
    }

    pub fn code_style(&self) -> &CodeStyle {
        self.code_style.get_or_init(|| Arc::new(CodeStyle::of(self)))
    }

    pub fn program(&self) -> &Body {
        &self.nesting.program
    }

    /// None are reported while there are errors, which would often be their cause.
    pub fn ambiguities(&self) -> &[Ambiguity] {
        if self.errors.is_empty() { &self.nesting.ambiguities } else { &[] }
    }

    pub fn ambiguous_notations(&self) -> &[AmbiguousNotation] {
        self.ambiguous_notations.get_or_init(|| ambiguous_notation::find(self))
    }

    /// Whether the errors, if any, are confined to single blocks and spoilt procedures. Otherwise the
    /// flow graph itself is a guess, and nothing may be called dead or redundant on its word.
    pub fn has_certain_flow(&self) -> bool {
        self.has_certain_flow
    }

    /// The routine that has this place of the text.
    pub fn routine_at(&self, offset: usize) -> RoutineId {
        let Some(before) = self.phrase_after(offset + 1).index().checked_sub(1) else {
            return RoutineId::OUTSIDE;
        };
        let routine = self.routines.around(PhraseId::new(before));
        let own = self.routines.procedure(routine);
        let is_inside = own.is_some_and(|own| offset < self.phrases[own.last()].span.end());
        if is_inside { routine } else { RoutineId::OUTSIDE }
    }

    /// The innermost statement that holds a phrase.
    pub fn place(&self, phrase: PhraseId) -> Option<Place<'_>> {
        self.program().path_to(phrase).last()
    }

    pub fn span(&self, statement: &Statement) -> Span {
        self.phrases[statement.first].span.to(self.phrases[statement.last].span)
    }

    /// The statements of a body, from the first to the last.
    pub fn body_span(&self, body: &Body) -> Option<Span> {
        Some(self.span(body.statements.first()?).to(self.span(body.statements.last()?)))
    }

    /// For a loop, the outcome of its test that makes it go round again.
    pub fn goes_round_if(&self, statement: &Statement) -> Option<bool> {
        let role = self.phrases[statement.first].role;
        (role.starts_loop() && statement.head().is_some()).then_some(role != Role::Repeat)
    }

    /// Whether a phrase is the test of an `elif`.
    pub fn is_elif(&self, phrase: PhraseId) -> bool {
        self.phrases[..phrase].last().is_some_and(Phrase::is_elif)
    }

    /// The `;` and tags that follow a phrase.
    pub fn separators_after(&self, last: PhraseId) -> Ids<PhraseId> {
        let is_separator = |next: &&Phrase| next.role.is_separator();
        ids(last + 1..last + 1 + self.phrases[last + 1..].iter().take_while(is_separator).count())
    }

    pub fn semicolons_after(&self, last: PhraseId) -> Vec<PhraseId> {
        let is_semicolon = |&next: &PhraseId| self.phrases[next].role == Role::Semicolon;
        self.separators_after(last).filter(is_semicolon).collect()
    }

    /// The phrases that `span` touches.
    pub fn phrases_in(&self, span: Span) -> Ids<PhraseId> {
        let first = self.phrases.raw.partition_point(|phrase| phrase.span.end() < span.start());
        let end = self.phrases.raw.partition_point(|phrase| phrase.span.start() <= span.end());
        ids(PhraseId::new(first)..PhraseId::new(end.max(first)))
    }

    /// The comments that start inside `span`.
    pub fn comments_in(&self, span: Span) -> &[Comment] {
        let before = |offset: usize| self.comments.partition_point(|c| c.span.start() < offset);
        &self.comments[before(span.start())..before(span.end())]
    }

    pub fn tokens(&self, phrase: PhraseId) -> Vec<Token> {
        parse::tokens(self.script(), self.phrases_as_read(), self.phrases[phrase].span)
    }

    /// The first token of a phrase.
    pub fn first_word(&self, phrase: PhraseId) -> Span {
        let phrase = &self.phrases[phrase];
        Lexer::resume(self.script(), phrase.span.start(), phrase.line).token().span
    }

    pub fn word(&self, phrase: PhraseId) -> &str {
        &self.text()[self.first_word(phrase)]
    }
}
