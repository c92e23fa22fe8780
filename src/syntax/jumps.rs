//! Where each `goto` leads. It never leaves its routine.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::lex::label_at;
use super::{Destination, Name, PhraseId, RoutineId, Syntax};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::ids;
use crate::text::{Edit, Span, nearest, shorten};

#[derive(Default)]
pub struct Jumps {
    /// In text order.
    pub gotos: Vec<Goto>,
    pub errors: Vec<JumpError>,
    /// Where in the text each lands, and where it is written. In ascending order.
    landings: Vec<(usize, usize)>,
    /// If there are errors: the labels and the places of all routines.
    labels: FxHashSet<u32>,
    places: FxHashSet<SmolStr>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goto {
    pub phrase: PhraseId,
    /// A place or a label, with its span in the text.
    pub name: Name,
    /// `None` if there is no such place or label.
    pub landing: Option<Landing>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Landing {
    /// By its position among the named places.
    Place(usize),
    /// The first block of a phrase, which has the label.
    Label(PhraseId),
    /// Of its routine.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JumpError {
    /// The phrase, and the position among the `goto`s.
    Undefined(PhraseId, usize),
    /// The first place of a name, and a later one.
    Repeated(usize, usize),
}

impl Jumps {
    pub(super) fn of(syntax: &Syntax) -> Jumps {
        let mut jumps = Jumps::default();
        let mut places = FxHashMap::default();
        for (index, place) in syntax.marks.places.iter().enumerate() {
            let routine = syntax.routine_at(place.span.start());
            let first = *places.entry((routine, &place.name.text)).or_insert(index);
            jumps.errors.extend((first != index).then_some(JumpError::Repeated(first, index)));
        }
        let labels = LazyCell::new(|| labels(syntax));
        let land = |routine, to: &Destination| match to.name.is_number() {
            true => {
                let label = label_at(&to.name.text, Span::new(0, to.name.text.len()))?;
                labels.get(&(routine, label)).copied()
            }
            false => places.get(&(routine, &to.name.text)).copied().map(Landing::Place),
        };
        for (phrase, own) in syntax.phrases.iter_enumerated().filter(|(_, own)| own.has_jump) {
            for destination in own.actions().flat_map(|action| action.destinations()) {
                let name =
                    Name { span: own.place(destination.name.span), ..destination.name.clone() };
                let landing = land(syntax.routines.around(phrase), destination);
                jumps.gotos.push(Goto { phrase, name, landing });
            }
        }
        jumps.gotos.sort_by_cached_key(|goto| goto.name.span);
        for (index, goto) in jumps.gotos.iter().enumerate() {
            jumps
                .errors
                .extend(goto.landing.is_none().then_some(JumpError::Undefined(goto.phrase, index)));
            let landing = goto.landing.and_then(|landing| landing.span(syntax));
            jumps.landings.extend(landing.map(|span| (span.start(), goto.name.span.start())));
        }
        jumps.landings.sort_unstable();
        if !jumps.errors.is_empty() && syntax.routines.has_procedures() {
            jumps.labels.extend(labels.keys().map(|&(_, label)| label));
            jumps.places.extend(places.keys().map(|&(_, name)| name.clone()));
        }
        jumps
    }

    /// The `goto` whose place or label is written at `offset`.
    pub fn at(&self, offset: usize) -> Option<&Goto> {
        let goto =
            self.gotos.get(self.gotos.partition_point(|goto| goto.name.span.end() < offset))?;
        (goto.name.span.start() <= offset).then_some(goto)
    }

    /// For each jump that lands in `span`: where it does, and where it is written.
    pub fn landing_in(&self, span: Span) -> &[(usize, usize)] {
        let before = |offset| self.landings.partition_point(|&(landing, _)| landing < offset);
        &self.landings[before(span.start())..before(span.end())]
    }

    pub fn has_labels(&self) -> bool {
        self.gotos.iter().any(|goto| goto.name.is_number())
    }
}

impl Landing {
    /// The name of the place, or the phrase with the label.
    pub fn span(self, syntax: &Syntax) -> Option<Span> {
        match self {
            Landing::Place(index) => Some(syntax.marks.places[index].name.span),
            Landing::Label(phrase) => Some(syntax.phrases[phrase].span),
            Landing::End => None,
        }
    }
}

/// The number after the highest label stands for the end, unless a line without a label follows.
fn label_of_end(syntax: &Syntax) -> Option<u32> {
    let (phrases, routines) = (&syntax.phrases, &syntax.routines);
    let own = |&phrase: &PhraseId| {
        phrases[phrase].has_block() && routines.around(phrase) == routines.main
    };
    let last = phrases.indices().rfind(own).unwrap_or_default();
    let first_on_line =
        phrases.indices().take(last.index() + 1).rfind(|&p| phrases[p].line.first)?;
    let is_labelled =
        ids(first_on_line..last + 1).filter(own).any(|p| syntax.written_label(p).is_some());
    syntax.end_label().filter(|_| is_labelled)
}

/// Only a label that is written counts, as the others shift with each edit.
fn labels(syntax: &Syntax) -> FxHashMap<(RoutineId, u32), Landing> {
    let routines = &syntax.routines;
    let last_code = syntax.phrases.last().map_or(0, |last| last.span.start());
    let after_code = syntax.marks.numbers_in(Span::new(last_code, syntax.text().len()));
    let ends = after_code.iter().map(|number| number.value).chain(label_of_end(syntax));
    let with_blocks =
        syntax.phrases.indices().rev().filter(|&phrase| syntax.phrases[phrase].has_block());
    let written = with_blocks.filter_map(|phrase| {
        Some(((routines.around(phrase), syntax.written_label(phrase)?.0), Landing::Label(phrase)))
    });
    let exits =
        routines.procedures().filter(|(_, own)| own.is_closed).flat_map(|(routine, own)| {
            let ahead = syntax.marks.numbers_in(syntax.gap_before(own.last())).iter();
            let lone = ahead.filter(|number| !number.has_code).map(|number| number.value);
            lone.chain(own.labels[1]).map(move |label| (routine, label))
        });
    let ends = ends.map(|label| (routines.main, label)).chain(exits);
    ends.map(|key| (key, Landing::End)).chain(written).collect()
}

impl JumpError {
    pub fn explain(self, syntax: &Syntax) -> Diagnostic {
        match self {
            JumpError::Undefined(_, goto) => undefined(syntax, &syntax.jumps.gotos[goto]),
            JumpError::Repeated(first, second) => {
                let [first, second] = [first, second].map(|index| &syntax.marks.places[index].name);
                let message = format!("two places are named `{}`", shorten(&second.text, 40));
                Diagnostic::new(Code::DuplicateLabel, second.span, message)
                    .help("give this one a name of its own")
                    .related(first.span, "the first is here")
            }
        }
    }
}

fn undefined(syntax: &Syntax, goto: &Goto) -> Diagnostic {
    let (Name { span, text }, shown) = (&goto.name, shorten(&goto.name.text, 40));
    let error = |message| Diagnostic::new(Code::UndefinedName, *span, message);
    let (routine, label) = (syntax.routines.around(goto.phrase), label_at(syntax.text(), *span));
    let is_elsewhere = syntax.routines.has_procedures()
        && match goto.name.is_number() {
            true => syntax.jumps.labels.contains(&label.unwrap_or_default()),
            false => syntax.jumps.places.contains(text),
        };
    if is_elsewhere {
        return error(format!("`{shown}` is out of the reach of this jump"))
            .help("a jump cannot enter or leave a procedure: write `call` or `return`");
    }
    if goto.name.is_number() {
        let help = match label_of_end(syntax).filter(|_| routine == syntax.routines.main) {
            _ if syntax.marks.numbers.iter().any(|number| Some(number.value) == label) => {
                "that line has no statement or test, so jump to one that has".into()
            }
            Some(end) => format!("jump to a label that is written, or to {end} to end the program"),
            None => format!("start the line to jump to with `{shown}:`"),
        };
        return error(format!("no block is written with the label {shown}")).help(help);
    }
    let error = error(format!("no place is named `{shown}`"));
    let own = syntax.routines.procedure(routine);
    let start = own.map_or(0, |own| syntax.phrases[own.head()].span.start());
    let places = syntax.marks.places_in(Span::new(start, syntax.text().len())).iter().take(1_000);
    let places = places.filter(|place| syntax.routine_at(place.span.start()) == routine);
    let names = places.map(|place| place.name.text.as_str());
    match nearest(text, names) {
        Some(meant) => error
            .help(format!("did you mean `{}`?", shorten(meant, 40)))
            .fix(Edit::replace(*span, meant)),
        None => error.help(format!("write `{shown}:` ahead of the statement to jump to")),
    }
}
