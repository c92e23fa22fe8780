//! A set that is named rather than built.

use super::bit_set::BitSet;
use crate::ids::{Id, Ids, ids};

/// Some facts, in whichever form is at hand.
#[derive(Clone, Copy)]
pub enum Members<'a, F> {
    One(F),
    /// In any order, and perhaps with some twice.
    List(&'a [F]),
    Set(&'a BitSet<F>),
    /// From the first, up to but without the second.
    Between(F, F),
}

// A rule names the form, so inlining leaves just one arm of each match.
impl<'a, F: Id> Members<'a, F> {
    #[inline(always)]
    pub fn contains(self, fact: F) -> bool {
        match self {
            Members::One(member) => member == fact,
            Members::List(members) => members.contains(&fact),
            Members::Set(members) => members.contains(fact),
            Members::Between(first, end) => (first..end).contains(&fact),
        }
    }

    /// Whether one of them is in `set`.
    #[inline(always)]
    pub fn meets(self, set: &BitSet<F>) -> bool {
        match self {
            Members::One(member) => set.contains(member),
            Members::List(members) => members.iter().any(|&member| set.contains(member)),
            Members::Set(members) => set.meets(members),
            Members::Between(first, end) => ids(first..end).any(|member| set.contains(member)),
        }
    }

    pub fn to_vec(self) -> Vec<F> {
        self.iter().collect()
    }

    pub fn iter(self) -> impl Iterator<Item = F> + use<'a, F> {
        let (list, set, stretch) = match self {
            Members::One(member) => (&[][..], None, Ids::just(member)),
            Members::List(members) => (members, None, Ids::below(0)),
            Members::Set(members) => (&[][..], Some(members), Ids::below(0)),
            Members::Between(first, end) => (&[][..], None, ids(first..end)),
        };
        list.iter().copied().chain(set.into_iter().flat_map(BitSet::iter)).chain(stretch)
    }

    #[inline(always)]
    pub fn add_to(self, set: &mut BitSet<F>) {
        match self {
            Members::One(member) => set.insert(member),
            Members::List(members) => members.iter().for_each(|&member| set.insert(member)),
            Members::Set(members) => _ = set.union(members),
            Members::Between(first, end) => set.extend(ids(first..end)),
        }
    }

    #[inline(always)]
    pub fn remove_from(self, set: &mut BitSet<F>) {
        match self {
            Members::One(member) => set.remove(member),
            Members::List(members) => members.iter().for_each(|&member| set.remove(member)),
            Members::Set(members) => set.subtract(members),
            Members::Between(first, end) => set.remove_range(first..end),
        }
    }
}
