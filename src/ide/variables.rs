//! Which variable each name stands for, in the code and in the directives.

use crate::snapshot::Snapshot;
use crate::syntax::annotations::claim::Claim;
use crate::syntax::lex::token::{continues_name, plain, starts_name};
use crate::syntax::mentions::{self, Access};
use crate::syntax::{Name, PhraseId, Role, RoutineId, Syntax, Variable};
use crate::text::Span;

#[derive(Clone, Debug)]
pub struct Mention {
    pub span: Span,
    pub variable: Variable,
    /// The one whose scope the name is read in.
    pub routine: RoutineId,
    pub access: Access,
}

impl Mention {
    fn new(syntax: &Syntax, routine: RoutineId, name: Name, access: Access) -> Mention {
        let variable = syntax.routines.variable(routine, &name.text);
        Mention { span: name.span, variable, routine, access }
    }
}

pub fn at(snapshot: &Snapshot, offset: usize) -> Option<Mention> {
    let (syntax, cursor) = (&snapshot.syntax, Span::empty(offset));
    let in_code = syntax.phrases_in(cursor).flat_map(|phrase| in_phrase(syntax, phrase));
    in_code.chain(in_directives(snapshot)).find(|mention| mention.span.touches(cursor))
}

/// The code first.
pub fn all(snapshot: &Snapshot) -> impl Iterator<Item = Mention> {
    in_code(&snapshot.syntax).chain(in_directives(snapshot))
}

pub fn in_code(syntax: &Syntax) -> impl Iterator<Item = Mention> {
    syntax.phrases.indices().flat_map(|phrase| in_phrase(syntax, phrase))
}

/// Where a parameter or a local variable is introduced: nothing can name it before that.
pub fn declaration(syntax: &Syntax, variable: &Variable) -> Option<Span> {
    let phrases = syntax.routines.procedure(variable.owner?)?.phrases.clone();
    let mut mentions = phrases.flat_map(|phrase| in_phrase(syntax, phrase));
    mentions.find(|mention| mention.variable == *variable).map(|mention| mention.span)
}

pub fn is_parameter(syntax: &Syntax, variable: &Variable) -> bool {
    let owner = variable.owner.and_then(|routine| syntax.routines.procedure(routine));
    owner.is_some_and(|own| own.parameters.iter().any(|own| own.name.text == variable.name))
}

/// The names in a claim mean what they mean at its label.
pub fn routine_of(snapshot: &Snapshot, claim: &Claim) -> RoutineId {
    let cfg = snapshot.cfg();
    let block = claim.subject.and_then(|subject| cfg.labelled(subject.label));
    block.map_or(snapshot.syntax.routines.main, |block| cfg.routine_of(block))
}

fn in_phrase(syntax: &Syntax, index: PhraseId) -> impl Iterator<Item = Mention> {
    let (phrase, routine) = (&syntax.phrases[index], syntax.routines.around(index));
    // The parameters of a C prototype are no variables.
    let is_prototype = phrase.role != Role::Head && !phrase.is_plain && phrase.head().is_some();
    let names = if is_prototype { Vec::new() } else { mentions::in_phrase(syntax, index) };
    names.into_iter().map(move |(name, access)| Mention::new(syntax, routine, name, access))
}

/// The names in a piece of a claim, such as `square(n)`, each with whether a `(` follows it.
pub fn words(syntax: &Syntax, span: Span) -> impl Iterator<Item = (Name, bool)> {
    let mut start = span.start();
    syntax.text()[span].split_inclusive(|c| !continues_name(c)).filter_map(move |piece| {
        let word = piece.trim_end_matches(|c| !continues_name(c));
        let span = Span::new(start, start + word.len());
        start += piece.len();
        word.starts_with(starts_name)
            .then(|| (Name { span, text: plain(word) }, piece.ends_with('(')))
    })
}

/// The other directives speak of the program itself. The name of a call's value has variables in it.
fn in_directives(snapshot: &Snapshot) -> impl Iterator<Item = Mention> {
    let (syntax, claims) = (&snapshot.syntax, &snapshot.directives.claims);
    let split = |name: Name| match name.text.contains('(') {
        true => Vec::from_iter(
            words(syntax, name.span).filter_map(|(x, is_called)| (!is_called).then_some(x)),
        ),
        false => vec![name],
    };
    snapshot.directives.mentions().flat_map(split).map(move |name| {
        let next = claims.partition_point(|claim| claim.span.end() < name.span.end());
        let claim = claims.get(next).filter(|claim| claim.span.contains(name.span));
        let routine = claim.map_or(syntax.routines.main, |claim| routine_of(snapshot, claim));
        Mention::new(syntax, routine, name, Access::Other)
    })
}
