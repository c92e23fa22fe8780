//! The routines of a program: its procedures, and the statements outside all of them.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::lex::token::{Kind, continues_name, plain};
use super::nesting::starting_at;
use super::phrase::{Opener, Phrases};
use super::{
    Body, Name, Notation, Parameter, Phrase, PhraseId, Role, Statement, StatementKind, Syntax,
};
use crate::ids::{Ids, IndexVec, define_index_type, index_vec};
use crate::text::Span;

define_index_type! {
    /// The procedures count from 1, in text order.
    pub struct RoutineId = u32;
}

impl RoutineId {
    /// The statements outside all procedures.
    pub const OUTSIDE: RoutineId = RoutineId::from_raw_unchecked(0);
}

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    /// `None` for a global one.
    pub owner: Option<RoutineId>,
    pub name: SmolStr,
}

impl Variable {
    pub fn global(name: &str) -> Variable {
        Variable { owner: None, name: name.into() }
    }
}

pub struct Routines {
    /// `None` for what is outside.
    procedures: IndexVec<RoutineId, Option<Procedure>>,
    by_name: FxHashMap<SmolStr, RoutineId>,
    /// The one that is the program.
    pub main: RoutineId,
}

pub struct Procedure {
    /// With its span in the text.
    pub name: Name,
    /// From its head to the phrase that closes it.
    pub phrases: Ids<PhraseId>,
    /// The `{` or `begin` whose partner closes it.
    pub opener: Option<PhraseId>,
    /// Its last phrase closes it.
    pub is_closed: bool,
    /// With their spans in the text.
    pub parameters: Vec<Parameter>,
    /// Its parameters, and the variables that it declares.
    pub locals: FxHashSet<SmolStr>,
    /// The labels that are written for its entry and its exit.
    pub labels: [Option<u32>; 2],
    /// Where those are written, unless they are just the numbers of lines.
    pub label_spans: [Option<Span>; 2],
    /// Whether it has blocks for its entry and its exit, which belong to its first and its last
    /// phrase. Only the program may lack them.
    pub has_entry_and_exit: bool,
    /// An error makes its flow a guess, so all its blocks count as broken.
    pub is_spoilt: bool,
    /// A broken statement names it, and so may call it with any arguments.
    pub is_named_in_error: bool,
}

impl Default for Routines {
    fn default() -> Routines {
        let by_name = FxHashMap::default();
        Routines { procedures: index_vec![None], by_name, main: RoutineId::OUTSIDE }
    }
}

impl Procedure {
    pub fn head(&self) -> PhraseId {
        self.phrases.start()
    }

    pub fn last(&self) -> PhraseId {
        self.phrases.range().end - 1
    }

    /// All that its own text shows.
    fn new(syntax: &Syntax, statement: &Statement) -> Procedure {
        let (head, outline) =
            (statement.first, starting_at(&syntax.nesting.outlines, statement.first));
        let (opener, closer) = outline.map_or((None, None), |own| (own.opener, own.closer));
        let entry = [Some(head), opener].into_iter().flatten().find_map(|p| syntax.border_label(p));
        let exit = closer.and_then(|p| syntax.border_label(p)).filter(|&exit| Some(exit) != entry);
        let label = |attached: Option<(u32, Span)>, phrase: Option<PhraseId>| {
            attached.map(|(label, _)| label).or_else(|| syntax.border_number(phrase?))
        };
        Procedure {
            name: name(syntax, head),
            phrases: statement.phrases(),
            opener,
            is_closed: closer.is_some(),
            parameters: Vec::new(),
            locals: FxHashSet::default(),
            labels: [label(entry, Some(head)).or(label(None, opener)), label(exit, closer)],
            label_spans: [entry, exit].map(|label| label.map(|(_, span)| span)),
            has_entry_and_exit: true,
            is_spoilt: false,
            is_named_in_error: false,
        }
    }
}

/// The name in a head. That of a broken one is a guess, and may be empty.
fn name(syntax: &Syntax, head: PhraseId) -> Name {
    let phrase = &syntax.phrases[head];
    if let Some(own) = phrase.head() {
        return Name { span: phrase.place(own.name.span), text: own.name.text.clone() };
    }
    let tokens = syntax.tokens(head);
    let ahead = tokens.iter().take_while(|token| token.kind != Kind::LeftParen);
    let mut names = ahead.filter(|token| token.kind == Kind::Name);
    let found = if tokens[0].kind == Kind::Proc { names.next() } else { names.last() };
    let span = found.map_or(Span::empty(phrase.span.start()), |token| token.span);
    Name { span, text: plain(&syntax.text()[span]) }
}

impl Routines {
    /// Their variables are added once the scopes are known, and the rest once the errors are.
    pub(super) fn of(syntax: &Syntax) -> Routines {
        let mut routines = Routines::default();
        if syntax.nesting.outlines.is_empty() {
            return routines;
        }
        routines.add_those_in(syntax, syntax.program());
        let main = routines.named("main");
        // A half-typed line does not take the place of `main`.
        let is_statement = |phrase: &Phrase| {
            let declares = phrase.role == Role::Simple && phrase.declares;
            phrase.has_block() && !declares && !(phrase.is_broken && main.is_some())
        };
        // Pascal's last `begin … end.` is its program, even while that is empty.
        let begins_program = |phrase: &Phrase| {
            syntax.notation == Notation::Pascal && phrase.role == Role::Open(Opener::Begin)
        };
        if !routines.outside(syntax).any(|phrase| is_statement(phrase) || begins_program(phrase)) {
            routines.main = main.unwrap_or(routines.procedures.last_idx());
        }
        routines
    }

    fn add_those_in(&mut self, syntax: &Syntax, body: &Body) {
        for statement in &body.statements {
            match &statement.kind {
                StatementKind::Group(inner) => self.add_those_in(syntax, inner),
                StatementKind::Procedure(_) => {
                    let procedure = Procedure::new(syntax, statement);
                    let name = Some(procedure.name.text.clone()).filter(|name| !name.is_empty());
                    let routine = self.procedures.push(Some(procedure));
                    if let Some(name) = name {
                        self.by_name.entry(name).or_insert(routine);
                    }
                }
                _ => {}
            }
        }
    }

    /// The phrases outside all procedures.
    pub fn outside<'a>(&'a self, syntax: &'a Syntax) -> impl Iterator<Item = &'a Phrase> {
        let inside = || self.procedures().map(|(_, own)| own.phrases.range());
        let starts = [PhraseId::default()].into_iter().chain(inside().map(|own| own.end));
        let ends = inside().map(|own| own.start).chain([syntax.phrases.len_idx()]);
        starts.zip(ends).flat_map(|(start, end)| &syntax.phrases[start..end])
    }

    /// `phrases` have their names as they are meant.
    pub(super) fn set_locals(
        &mut self,
        routine: RoutineId,
        locals: FxHashSet<SmolStr>,
        phrases: &Phrases,
    ) {
        let Some(own) = &mut self.procedures[routine] else { return };
        let head = &phrases[own.head()];
        own.locals = locals;
        own.parameters = head.head().map_or(Vec::new(), |head| head.parameters.clone());
        own.parameters.iter_mut().for_each(|own| own.name.span = head.place(own.name.span));
    }

    pub(super) fn spoil(&mut self, routine: RoutineId) {
        self.procedures[routine].iter_mut().for_each(|own| own.is_spoilt = true);
    }

    /// Finds which of them broken statements name, and whether anything calls the program.
    pub(super) fn note_callers(&mut self, text: &str, phrases: &Phrases) {
        let mut is_main_called = false;
        let main = self.procedure(self.main).map(|main| main.name.text.clone());
        for phrase in phrases {
            if phrase.is_broken && phrase.has_block() {
                for word in text[phrase.span].split(|c| !continues_name(c)) {
                    let own = self.named(&plain(word)).and_then(|r| self.procedures[r].as_mut());
                    own.into_iter().for_each(|own| own.is_named_in_error = true);
                }
            } else if phrase.has_call
                && let Some(main) = &main
            {
                is_main_called |= phrase.calls().any(|call| call.name.text == *main);
            }
        }
        if let Some(main) = &mut self.procedures[self.main] {
            main.has_entry_and_exit =
                is_main_called || main.is_named_in_error || main.label_spans != [None; 2];
        }
    }

    pub fn ids(&self) -> Ids<RoutineId> {
        Ids::below(self.procedures.len())
    }

    pub fn has_procedures(&self) -> bool {
        self.procedures.len() > 1
    }

    pub fn procedure(&self, routine: RoutineId) -> Option<&Procedure> {
        self.procedures[routine].as_ref()
    }

    pub fn procedures(&self) -> impl Iterator<Item = (RoutineId, &Procedure)> {
        self.ids().filter_map(|routine| Some((routine, self.procedure(routine)?)))
    }

    pub fn named(&self, name: &str) -> Option<RoutineId> {
        self.by_name.get(name).copied()
    }

    /// The one that a phrase stands in.
    pub fn around(&self, phrase: PhraseId) -> RoutineId {
        let has_begun =
            |own: &Option<Procedure>| own.as_ref().is_none_or(|own| own.phrases.start() <= phrase);
        let last = RoutineId::new(self.procedures.raw.partition_point(has_begun) - 1);
        let is_inside = self.procedure(last).is_some_and(|own| own.phrases.contains(phrase));
        if is_inside { last } else { RoutineId::OUTSIDE }
    }

    /// What a name stands for in a routine.
    pub fn variable(&self, routine: RoutineId, name: &SmolStr) -> Variable {
        let is_local = self.procedure(routine).is_some_and(|own| own.locals.contains(name));
        Variable { owner: is_local.then_some(routine), name: name.clone() }
    }
}
