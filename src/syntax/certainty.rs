//! Where errors make the flow graph a guess, rather than being confined to single blocks.

use super::jumps::JumpError;
use super::lex::token::Kind;
use super::nesting::NestingError;
use super::phrase::{Opener, Phrase, PhraseId, Role};
use super::{RoutineId, Syntax, word};
use crate::diagnostic::Code;

/// The routines whose flow is a guess, some more than once. `OUTSIDE` stands for the whole file.
pub fn in_doubt(syntax: &Syntax) -> Vec<RoutineId> {
    if syntax.errors.is_empty() {
        return Vec::new();
    }
    let Syntax { phrases, nesting, routines, .. } = syntax;
    let around = |phrase: PhraseId| routines.around(phrase);
    let between = nesting.errors.iter().filter_map(|&error| match error {
        NestingError::NoKeyword(head) if phrases[head].role == Role::Head => Some(around(head)),
        NestingError::NoSemicolon { .. }
        | NestingError::NoKeyword(_)
        | NestingError::WrongKeyword { .. } => None,
        NestingError::NoBody(header) if phrases[header].is_broken => None,
        _ if error.is_unsupported() => Some(RoutineId::OUTSIDE),
        _ => Some(around(error.phrase())),
    });
    let is_confined = |phrase: &Phrase| {
        !phrase.is_broken
            || phrase.has_block()
                && phrase.error().is_none_or(|error| error.code != Code::UnsupportedConstruct)
                && !may_jump(syntax, phrase)
    };
    let jumps = syntax.jumps.errors.iter().map(|&error| match error {
        JumpError::Undefined(phrase, _) => around(phrase),
        JumpError::Repeated(place, _) => syntax.routine_at(syntax.marks.places[place].span.start()),
    });
    // While its own `end` is not typed yet, a `program` takes that of a statement within.
    let ends_early = matches!(&syntax.program().statements[..], [wrapper, _, ..]
        if phrases[wrapper.first].role == Role::Open(Opener::Program));
    let is_preprocessed = syntax.errors.iter().any(|error| error.is_preprocessor());
    (between.chain(jumps))
        .chain(phrases.indices().filter(|&phrase| !is_confined(&phrases[phrase])).map(around))
        .chain(nesting.ambiguities.iter().map(|ambiguity| around(ambiguity.header)))
        .chain(syntax.arrays.clashes.iter().map(|clash| clash.owner.unwrap_or(RoutineId::OUTSIDE)))
        .chain((ends_early || is_preprocessed).then_some(RoutineId::OUTSIDE))
        .collect()
}

/// For a phrase that cannot be read.
pub fn may_jump(syntax: &Syntax, phrase: &Phrase) -> bool {
    let words = syntax.text()[phrase.span].split(|c: char| !c.is_alphabetic());
    words.filter_map(word).any(Kind::jumps)
}
