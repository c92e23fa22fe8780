//! The extent of one procedure, as `outlines.rs` finds it.

use crate::syntax::PhraseId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outline {
    pub head: PhraseId,
    /// The `{` or `begin` whose partner closes the procedure.
    pub opener: Option<PhraseId>,
    pub closer: Option<PhraseId>,
    /// The first phrase after it.
    pub end: PhraseId,
    /// The next head stands inside it.
    pub has_inner: bool,
}

/// The one that starts at `head`.
pub fn starting_at(outlines: &[Outline], head: PhraseId) -> Option<Outline> {
    outlines.binary_search_by_key(&head, |own| own.head).ok().map(|index| outlines[index])
}
