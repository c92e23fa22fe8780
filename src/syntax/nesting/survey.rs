//! What has to be known about the whole file before its first body can be ended.

use super::outline::{Outline, starting_at};
use crate::ids::{IndexVec, ids};
use crate::syntax::phrase::{Closer, Opener, Phrase, PhraseId, Phrases, Role};

/// Which statements end at a closing keyword in this file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Closing {
    pub has_fi: bool,
    pub has_od: bool,
    /// There is an `end` that pairs with no `begin`, `program` or procedure.
    pub has_end: bool,
}

impl Closing {
    pub(super) fn around(phrases: &Phrases, outlines: &[Outline]) -> Closing {
        let has = |closer| phrases.iter().any(|phrase| surely_closes(phrase, closer));
        let taken = |outline: &Outline| {
            let ends = outline.closer.is_some_and(|p| surely_closes(&phrases[p], Closer::End));
            let begins =
                outline.opener.is_some_and(|p| phrases[p].role == Role::Open(Opener::Begin));
            isize::from(ends) - isize::from(begins)
        };
        let has_end = unpaired_ends(phrases, outlines) > outlines.iter().map(taken).sum();
        Closing { has_fi: has(Closer::Fi), has_od: has(Closer::Od), has_end }
    }

    pub fn closes_ifs(self) -> bool {
        self.has_fi || self.has_end
    }

    pub fn closes_loops(self) -> bool {
        self.has_od || self.has_end
    }
}

/// A misspelt keyword is only a guess, and must not change how the rest is read.
fn surely_closes(phrase: &Phrase, closer: Closer) -> bool {
    phrase.role == Role::Close(closer) && !phrase.is_broken
}

/// How many more `end`s there are than `begin` and `program` need.
pub(super) fn unpaired_ends(phrases: &Phrases, outlines: &[Outline]) -> isize {
    let count = |(index, phrase): (PhraseId, &Phrase)| match phrase.role {
        Role::Open(Opener::Begin) => -1,
        Role::Open(Opener::Program) => -isize::from(own_begin(phrases, outlines, index).is_none()),
        _ => isize::from(surely_closes(phrase, Closer::End)),
    };
    phrases.iter_enumerated().map(count).sum()
}

/// The `begin` that follows the declarations and procedures of a `program`, and shares its `end`.
pub fn own_begin(phrases: &Phrases, outlines: &[Outline], program: PhraseId) -> Option<PhraseId> {
    let declares = |p: &Phrase| {
        p.role == Role::Semicolon
            || p.role == Role::Simple && (p.declares || p.is_declaration() || p.error().is_some())
    };
    let after = |start| ids(start..phrases.len_idx()).find(|&index| !declares(&phrases[index]));
    let mut next = after(program + 1)?;
    while let Some(procedure) = starting_at(outlines, next) {
        next = after(procedure.end)?;
    }
    (phrases[next].role == Role::Open(Opener::Begin)).then_some(next)
}

/// Whose rule ends a body that has neither brackets nor a closing keyword.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Textbook,
    /// Nothing stands between the `)` of the test and the body.
    C,
    /// A colon does.
    Python,
}

impl Style {
    pub fn of(phrases: &Phrases, header: PhraseId) -> Style {
        match phrases[header + 1..].iter().map(|next| next.role).find(|&role| role != Role::Tag) {
            Some(Role::Colon) => Style::Python,
            Some(Role::Then | Role::Do | Role::Open(Opener::Brace)) => Style::Textbook,
            _ if phrases[header].has_parentheses() => Style::C,
            _ => Style::Textbook,
        }
    }
}

/// Whether the statement with this last phrase ends as one does in C: with `;` or `}`.
pub fn is_terminated(phrases: &Phrases, last: PhraseId) -> bool {
    let mut after = phrases[last + 1..].iter().map(|next| next.role);
    phrases[last].role == Role::Close(Closer::Brace)
        || after.find(|&role| role != Role::Tag) == Some(Role::Semicolon)
}

/// For a file without `fi`: which `if`s have an `else`.
pub struct Elses {
    /// By phrase: it is an `if` with an `else`, or an `else` with an `if`.
    pub paired: IndexVec<PhraseId, bool>,
    /// The first `else` that tab stops of 8 would give to another `if`, with the `if` that it has.
    pub tab_dependent: Option<(PhraseId, PhraseId)>,
    /// Likewise each that C gives to an inner `if`, although it stands under an outer one.
    pub dangling: Vec<(PhraseId, PhraseId)>,
    /// The first `else` that stands under a loop with a colon.
    pub of_loop: Option<PhraseId>,
}

pub fn pair_elses(phrases: &Phrases, outlines: &[Outline], closing: Closing) -> Elses {
    let mut borders = outlines.iter().flat_map(|own| [own.head, own.end]).peekable();
    let paired = vec![false; phrases.len()].into();
    let mut elses = Elses { paired, tab_dependent: None, dangling: Vec::new(), of_loop: None };
    // The `if`s without an `else` so far, and each open bracket with how many of them it hides.
    let mut ifs: Vec<PhraseId> = Vec::new();
    let mut hidden: Vec<(usize, PhraseId)> = Vec::new();
    // The latest phrase that starts a line, and before it those that it is indented under.
    let mut above: Vec<PhraseId> = Vec::new();
    for (index, phrase) in phrases.iter_enumerated() {
        if phrase.line.first {
            let is_ended =
                |own: &mut PhraseId| phrases[*own].line.indent.narrow >= phrase.line.indent.narrow;
            let level = std::iter::from_fn(|| above.pop_if(is_ended)).last();
            let is_its_loop = |own: PhraseId| {
                matches!(phrases[own].role, Role::While | Role::For)
                    && phrases[own].line.indent == phrase.line.indent
                    && Style::of(phrases, own) == Style::Python
            };
            if phrase.role == Role::Else && level.is_some_and(is_its_loop) {
                elses.of_loop.get_or_insert(index);
            }
            above.push(index);
        }
        // No pair leads into a procedure, or out of one.
        while borders.next_if_eq(&index).is_some() {
            ifs.clear();
            hidden.clear();
        }
        match phrase.role {
            Role::If => ifs.push(index),
            Role::Open(_) | Role::Repeat | Role::DoFirst => hidden.push((ifs.len(), index)),
            Role::While | Role::For if closing.closes_loops() => hidden.push((ifs.len(), index)),
            Role::Close(_) | Role::Until => {
                let (height, opener) = hidden.pop().unwrap_or_default();
                ifs.truncate(height);
                // `if b { … }` is complete once a statement follows it.
                let next = phrases[index + 1..].iter().find(|next| !next.role.is_separator());
                let is_braced = |own: &mut PhraseId| {
                    *own + 1 == opener && phrase.role == Role::Close(Closer::Brace)
                };
                ifs.pop_if(|own| {
                    is_braced(own) && next.is_some_and(|next| next.role.starts_statement())
                });
            }
            Role::Else => {
                let outside = hidden.last().map_or(0, |&(height, _)| height);
                let visible = &ifs[outside..];
                let owner = |column: fn(&Phrase) -> u16| {
                    let fits =
                        |&i: &PhraseId| !phrase.line.first || column(&phrases[i]) <= column(phrase);
                    // A lone `if` is the only choice, however it is indented.
                    visible.iter().rposition(fits).or((visible.len() == 1).then_some(0))
                };
                // In Python an `else` that is indented deeper than the `if` is a loop's.
                let may_own = |&position: &usize| {
                    Style::of(phrases, visible[position]) != Style::Python
                        || phrase.line.indent.narrow
                            <= phrases[visible[position]].line.margin.narrow
                };
                // Without an owner the search would be repeated for each later `else`.
                let Some(mut position) = owner(|p| p.line.indent.narrow).filter(may_own) else {
                    ifs.truncate(outside);
                    continue;
                };
                if elses.tab_dependent.is_none() && owner(|p| p.line.indent.wide) != Some(position)
                {
                    elses.tab_dependent = Some((visible[position], index));
                }
                let nearest = visible.len() - 1;
                if position < nearest
                    && is_dangling(phrases, visible[position], visible[nearest], index)
                {
                    elses.dangling.push((visible[nearest], index));
                    position = nearest;
                }
                elses.paired[visible[position]] = true;
                elses.paired[index] = true;
                ifs.truncate(outside + position);
            }
            _ => {}
        }
    }
    elses
}

/// Whether all from the `outer` test to an `else` is C, with the `inner` `if` still open there.
fn is_dangling(phrases: &Phrases, outer: PhraseId, inner: PhraseId, word: PhraseId) -> bool {
    let last = ids(inner..word).rfind(|&phrase| !phrases[phrase].role.is_separator());
    Style::of(phrases, outer) == Style::C
        && phrases[inner].has_parentheses()
        && last.is_some_and(|last| is_terminated(phrases, last))
}
