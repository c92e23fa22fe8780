//! Refuses what C or Pascal would read in another way than we do, where it takes other phrases to
//! show that. What one phrase shows alone is found when it is parsed.

mod booleans;
mod counting_loops;
mod typed_constants;

use super::{Notation, Phrase, PhraseId, Syntax};

/// The phrases in question, as broken ones.
pub fn find(syntax: &Syntax) -> Vec<(PhraseId, Phrase)> {
    let errors = match syntax.notation {
        Notation::C => booleans::numbers_in_bools(syntax),
        Notation::Pascal => {
            [booleans::bits(syntax), counting_loops::check(syntax), typed_constants::check(syntax)]
                .concat()
        }
        Notation::Python | Notation::Textbook => Vec::new(),
    };
    errors
        .into_iter()
        .map(|(phrase, error)| (phrase, syntax.phrases[phrase].broken(error)))
        .collect()
}
