//! A bit vector that is cheap to copy and leaves out its empty stretches.
//!
//! A plain bit vector at each of 100,000 blocks, with a bit for each of 100,000 definitions, is over
//! a gigabyte. Here the words are the leaves of a tree with up to 64 children to a node, and copies
//! share the subtrees in which they agree. Up to 64 facts, a set is just one word.

use std::marker::PhantomData;
use std::ops::Range;

use smallvec::{SmallVec, smallvec};
// Unlike the standard one, it tells with a plain read whether it is shared.
use triomphe::Arc;

use crate::ids::{Id, Ids, define_index_type};

define_index_type! {
    /// A fact of any kind, for code that treats all sets alike.
    pub struct Bit = u32;
}

/// A set of the ids `F`. Sets that meet in one operation must have been made with the same size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitSet<F> {
    root: Node,
    /// How many low bits of a fact are left for the levels below the root.
    shift: u32,
    facts: PhantomData<F>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Node {
    /// In a leaf the members, and above it the children that are not empty.
    bits: u64,
    /// One for each of those bits. `None` in a leaf and in an empty node.
    children: Option<Arc<SmallVec<[Node; 4]>>>,
}

const LEVEL: u32 = u64::BITS.ilog2();

impl<F: Id> BitSet<F> {
    /// With room for the facts below `size`.
    pub fn empty(size: usize) -> BitSet<F> {
        let shift = size.saturating_sub(1).max(1).ilog2() / LEVEL * LEVEL;
        BitSet { root: Node::default(), shift, facts: PhantomData }
    }

    pub fn full(size: usize) -> BitSet<F> {
        BitSet::of_ascending(size, &Vec::from_iter(Ids::below(size)))
    }

    /// Much quicker than inserting them one by one.
    pub fn of_ascending(size: usize, facts: &[F]) -> BitSet<F> {
        let empty = BitSet::empty(size);
        BitSet { root: Node::of_ascending(facts, empty.shift), ..empty }
    }

    /// The empty set of the same size.
    pub fn emptied(&self) -> BitSet<F> {
        BitSet { root: Node::default(), ..*self }
    }

    /// The same numbers, as ids of another kind.
    pub fn cast<G>(self) -> BitSet<G> {
        BitSet { root: self.root, shift: self.shift, facts: PhantomData }
    }

    pub fn with(mut self, facts: impl IntoIterator<Item = F>) -> Self {
        self.extend(facts);
        self
    }

    pub fn without(mut self, other: &Self) -> Self {
        self.subtract(other);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.root.bits == 0
    }

    pub fn contains(&self, fact: F) -> bool {
        let (mut node, mut shift) = (&self.root, self.shift);
        loop {
            let bit = bit(fact.index(), shift);
            match &node.children {
                Some(children) if node.bits & bit != 0 => {
                    (node, shift) = (&children[node.rank(bit)], shift - LEVEL)
                }
                _ => return node.bits & bit != 0,
            }
        }
    }

    /// Whether they have a fact in common.
    pub fn meets(&self, other: &Self) -> bool {
        self.root.meets(&other.root)
    }

    #[inline]
    pub fn insert(&mut self, fact: F) {
        match self.shift {
            0 => self.root.bits |= bit(fact.index(), 0),
            // Asking first keeps a subtree shared when nothing changes.
            _ if self.contains(fact) => {}
            _ => self.root.insert(fact.index(), self.shift),
        }
    }

    #[inline]
    pub fn remove(&mut self, fact: F) {
        match self.shift {
            0 => self.root.bits &= !bit(fact.index(), 0),
            _ if self.contains(fact) => self.root.remove(fact.index(), self.shift),
            _ => {}
        }
    }

    pub fn remove_range(&mut self, range: Range<F>) {
        if !range.is_empty() {
            self.root.remove_between(range.start.index(), range.end.index() - 1, self.shift);
        }
    }

    /// Says whether the set changed.
    pub fn union(&mut self, other: &Self) -> bool {
        self.root.union(&other.root)
    }

    /// Says whether the set changed.
    pub fn intersect(&mut self, other: &Self) -> bool {
        self.root.intersect(&other.root)
    }

    pub fn subtract(&mut self, other: &Self) {
        self.root.subtract(&other.root);
    }

    /// In ascending order.
    pub fn iter(&self) -> impl Iterator<Item = F> + use<'_, F> {
        let mut path: SmallVec<[_; 4]> = smallvec![(&self.root, self.root.bits, 0)];
        std::iter::from_fn(move || {
            loop {
                let (node, rest, prefix) = path.last_mut()?;
                let Some(bit) = each(*rest).next() else {
                    path.pop();
                    continue;
                };
                *rest &= !bit;
                let (node, fact): (&Node, usize) =
                    (node, *prefix << LEVEL | bit.trailing_zeros() as usize);
                match node.child(bit) {
                    Some(child) => path.push((child, child.bits, fact)),
                    None => return Some(F::from_usize(fact)),
                }
            }
        })
    }
}

impl<F: Id> Extend<F> for BitSet<F> {
    fn extend<I: IntoIterator<Item = F>>(&mut self, facts: I) {
        for fact in facts {
            self.insert(fact);
        }
    }
}

/// The bit that stands for `fact` in a node with `shift` bits below it.
fn bit(fact: usize, shift: u32) -> u64 {
    1 << (fact >> shift & 63)
}

/// The bits of a word, one at a time.
fn each(mut bits: u64) -> impl Iterator<Item = u64> {
    std::iter::from_fn(move || {
        let lowest = bits & bits.wrapping_neg();
        bits ^= lowest;
        (lowest != 0).then_some(lowest)
    })
}

impl Node {
    fn of_ascending(facts: &[impl Id], shift: u32) -> Node {
        let bits = facts.iter().fold(0, |bits, &fact| bits | bit(fact.index(), shift));
        let children = (shift > 0 && bits != 0).then(|| {
            let mut children = SmallVec::with_capacity(bits.count_ones() as usize);
            let groups = facts.chunk_by(|a, b| a.index() >> shift == b.index() >> shift);
            children.extend(groups.map(|group| Node::of_ascending(group, shift - LEVEL)));
            Arc::new(children)
        });
        Node { bits, children }
    }

    fn rank(&self, bit: u64) -> usize {
        (self.bits & (bit - 1)).count_ones() as usize
    }

    fn child(&self, bit: u64) -> Option<&Node> {
        self.children
            .as_ref()
            .filter(|_| self.bits & bit != 0)
            .map(|children| &children[self.rank(bit)])
    }

    // Most calls are on leaves, for which the call would cost more than the answer.
    #[inline(always)]
    fn is_subset(&self, other: &Node) -> bool {
        self.bits & !other.bits == 0 && (self.children.is_none() || self.has_subset_children(other))
    }

    fn has_subset_children(&self, other: &Node) -> bool {
        let (Some(mine), Some(theirs)) = (&self.children, &other.children) else { return true };
        let counterparts =
            each(other.bits).zip(theirs.iter()).filter(|(bit, _)| self.bits & bit != 0);
        Arc::ptr_eq(mine, theirs) || mine.iter().zip(counterparts).all(|(a, (_, b))| a.is_subset(b))
    }

    #[inline(always)]
    fn meets(&self, other: &Node) -> bool {
        self.bits & other.bits != 0 && (self.children.is_none() || self.has_meeting_children(other))
    }

    fn has_meeting_children(&self, other: &Node) -> bool {
        let pairs = |bit| self.child(bit).zip(other.child(bit));
        each(self.bits & other.bits).map_while(pairs).any(|(a, b)| a.meets(b))
    }

    /// Changes one child, which is made if it is missing and dropped if it ends up empty.
    fn edit(&mut self, bit: u64, change: impl FnOnce(&mut Node)) {
        let rank = self.rank(bit);
        let children = Arc::make_mut(self.children.get_or_insert_default());
        if self.bits & bit == 0 {
            children.insert(rank, Node::default());
            self.bits |= bit;
        }
        change(&mut children[rank]);
        if children[rank].bits == 0 {
            children.remove(rank);
            self.bits &= !bit;
        }
        if self.bits == 0 {
            self.children = None;
        }
    }

    fn insert(&mut self, fact: usize, shift: u32) {
        match shift {
            0 => self.bits |= bit(fact, 0),
            _ => self.edit(bit(fact, shift), |child| child.insert(fact, shift - LEVEL)),
        }
    }

    fn remove(&mut self, fact: usize, shift: u32) {
        match shift {
            0 => self.bits &= !bit(fact, 0),
            _ => self.edit(bit(fact, shift), |child| child.remove(fact, shift - LEVEL)),
        }
    }

    /// `first` and `last` count from the start of this node, and are removed too.
    fn remove_between(&mut self, first: usize, last: usize, shift: u32) {
        let (low, high) = (bit(first, shift), bit(last, shift));
        let touched = self.bits & (high | (high - low));
        if shift == 0 {
            return self.bits ^= touched;
        }
        let largest = (1 << shift) - 1;
        for bit in each(touched) {
            let first = if bit == low { first & largest } else { 0 };
            let last = if bit == high { last & largest } else { largest };
            self.edit(bit, |child| match last - first == largest {
                true => *child = Node::default(),
                false => child.remove_between(first, last, shift - LEVEL),
            });
        }
    }

    fn union(&mut self, other: &Node) -> bool {
        if other.is_subset(self) {
            return false;
        }
        match &other.children {
            None => self.bits |= other.bits,
            Some(_) if self.is_subset(other) => *self = other.clone(),
            Some(theirs) => {
                let mine = Arc::make_mut(self.children.get_or_insert_default());
                let mut theirs = theirs.iter();
                for (rank, bit) in each(self.bits | other.bits).enumerate() {
                    match (other.bits & bit != 0).then(|| theirs.next()).flatten() {
                        Some(child) if self.bits & bit == 0 => mine.insert(rank, child.clone()),
                        Some(child) => _ = mine[rank].union(child),
                        None => {}
                    }
                }
                self.bits |= other.bits;
            }
        }
        true
    }

    fn intersect(&mut self, other: &Node) -> bool {
        if self.is_subset(other) {
            return false;
        }
        match self.children {
            None => self.bits &= other.bits,
            Some(_) if other.is_subset(self) => *self = other.clone(),
            Some(_) => {
                for bit in each(self.bits) {
                    self.edit(bit, |mine| {
                        _ = mine.intersect(other.child(bit).unwrap_or(&Node::default()))
                    });
                }
            }
        }
        true
    }

    fn subtract(&mut self, other: &Node) {
        match self.children {
            None => self.bits &= !other.bits,
            Some(_) => {
                for bit in each(self.bits & other.bits) {
                    if let (Some(mine), Some(theirs)) = (self.child(bit), other.child(bit))
                        && mine.meets(theirs)
                    {
                        self.edit(bit, |mine| mine.subtract(theirs));
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::testing::Random;

    #[test]
    fn agrees_with_a_plain_set() {
        let mut random = Random::new(1);
        for size in [1, 2, 64, 65, 4096, 4097, 300_000] {
            let mut sets = vec![(BitSet::empty(size), BTreeSet::new()); 3];
            for _ in 0..2_000 {
                let (other, plain_other) = sets[random.below(3)].clone();
                let (set, plain) = &mut sets[random.below(3)];
                // Few distinct facts, so that the sets overlap.
                let fact = (random.below(8) * (size / 8) + random.below(3) * 37 + size - 1) % size;
                let (fact, before) = (Bit::new(fact), plain.clone());
                let changed = match random.below(16) {
                    0 => (Some(set.union(&other)), *plain = &*plain | &plain_other).0,
                    1 => (Some(set.intersect(&other)), *plain = &*plain & &plain_other).0,
                    2 => (None, set.subtract(&other), *plain = &*plain - &plain_other).0,
                    3 => {
                        let range =
                            Bit::new(random.below(fact.index() + 1))..fact + random.below(2);
                        plain.retain(|fact| !range.contains(fact));
                        (None, set.remove_range(range)).0
                    }
                    4 | 5 => (None, set.remove(fact), plain.remove(&fact)).0,
                    _ => (None, set.insert(fact), plain.insert(fact)).0,
                };
                assert!(changed.is_none_or(|changed| changed == (*plain != before)));
                assert!(set.iter().eq(plain.iter().copied()));
                assert_eq!(*set, BitSet::of_ascending(size, &Vec::from_iter(set.iter())));
                assert_eq!(set.contains(fact), plain.contains(&fact));
                assert_eq!(*set == other, *plain == plain_other);
            }
        }
    }
}
