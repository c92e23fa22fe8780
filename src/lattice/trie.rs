//! Values by number, in a tree that is cheap to copy and to compare.
//!
//! The state at a block may know thousands of variables, and differs from its neighbour's in a few.
//! So copies share their subtrees. The digits of a number are the path to its value, so two trees
//! line up, and comparing them passes over a shared subtree at once. A B-tree, such as `imbl`'s, has
//! to look inside, which grew too slow on large programs.

use std::mem::take;

use triomphe::Arc;

use crate::ids::Id;

const WIDTH: u32 = 8;

/// A tree is no higher than its largest number needs, so equal contents have equal shapes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Trie<V> {
    #[default]
    Empty,
    /// The value of 0.
    Leaf(Arc<V>),
    /// Part `i` has the `span` numbers from `i * span` on, and counts them from 0.
    Branch { span: u32, parts: Arc<[Trie<V>; WIDTH as usize]> },
}

impl<V: Clone + PartialEq> Trie<V> {
    pub fn get(&self, number: u32) -> Option<&V> {
        match self {
            Trie::Leaf(value) if number == 0 => Some(value),
            Trie::Branch { span, parts } => parts.get((number / span) as usize)?.get(number % span),
            _ => None,
        }
    }

    /// `None` removes the value.
    pub fn set(&mut self, number: u32, value: Option<V>) {
        let needed = number.checked_ilog(WIDTH).map_or(0, |n| WIDTH.pow(n));
        if self.span() < needed {
            // What there is becomes the first part of a higher tree.
            let parts = Arc::new(std::array::from_fn(|_| take(self)));
            *self = Trie::Branch { span: needed, parts };
        }
        let Trie::Branch { span, parts } = self else {
            *self = value.map_or(Trie::Empty, |value| Trie::Leaf(Arc::new(value)));
            return;
        };
        let parts = Arc::make_mut(parts);
        parts[(number / *span) as usize].set(number % *span, value);
        if parts[1..].iter().all(|part| matches!(part, Trie::Empty)) {
            *self = take(&mut parts[0]);
        }
    }

    /// This tree's values for `keys`, which are in ascending order, and the other's for the rest.
    /// Both count from `first`. A subtree that has only one kind of number is taken whole.
    pub fn mixed(&self, other: &Trie<V>, keys: &[impl Id], first: usize) -> Trie<V> {
        let span = self.span().max(other.span());
        let size = (span as usize).saturating_mul(WIDTH as usize).max(1);
        let before = |number| keys.partition_point(|key| key.index() < number);
        let keys = &keys[before(first)..before(first.saturating_add(size))];
        if keys.is_empty() || self.is_shared_with(other) {
            return other.clone();
        }
        if keys.len() == size {
            return self.clone();
        }
        let mut parts: [Trie<V>; WIDTH as usize] = std::array::from_fn(|i| {
            let (mine, theirs) = (self.part(span, i as u32), other.part(span, i as u32));
            mine.mixed(theirs, keys, first.saturating_add(i.saturating_mul(span as usize)))
        });
        if parts[1..].iter().all(|part| matches!(part, Trie::Empty)) {
            return take(&mut parts[0]);
        }
        Trie::Branch { span, parts: Arc::new(parts) }
    }

    /// The numbers that do not have the same value in both, in ascending order.
    pub fn differences(&self, other: &Trie<V>) -> Vec<u32> {
        let mut found = Vec::new();
        self.compare(other, 0, &mut found);
        found
    }

    fn compare(&self, other: &Trie<V>, first: u32, found: &mut Vec<u32>) {
        let span = self.span().max(other.span());
        if span == 0 {
            found.extend((self != other).then_some(first));
            return;
        }
        for i in 0..WIDTH {
            let (mine, theirs) = (self.part(span, i), other.part(span, i));
            if !mine.is_shared_with(theirs) {
                mine.compare(theirs, first + i * span, found);
            }
        }
    }

    fn is_shared_with(&self, other: &Trie<V>) -> bool {
        match (self, other) {
            (Trie::Empty, Trie::Empty) => true,
            (Trie::Leaf(a), Trie::Leaf(b)) => Arc::ptr_eq(a, b),
            (Trie::Branch { parts: a, .. }, Trie::Branch { parts: b, .. }) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

    fn span(&self) -> u32 {
        if let Trie::Branch { span, .. } = self { *span } else { 0 }
    }

    /// Part `i`, if the tree were high enough to have parts of this span.
    fn part(&self, wanted: u32, i: u32) -> &Trie<V> {
        match self {
            Trie::Branch { span, parts } if *span == wanted => &parts[i as usize],
            _ if i == 0 => self,
            _ => &Trie::Empty,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::Trie;

    /// On both sides of each step in height.
    const NUMBERS: [u32; 14] = [0, 1, 7, 8, 9, 63, 64, 65, 72, 511, 512, 4_608, 1 << 30, u32::MAX];

    #[test]
    fn a_trie_and_its_copies_behave_like_plain_maps() {
        for seed in 0..100 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut versions = vec![(Trie::Empty, BTreeMap::new())];
            for _ in 0..30 {
                let (mut trie, mut plain) = versions[random.usize(..versions.len())].clone();
                for _ in 0..random.usize(1..6) {
                    let number = NUMBERS[random.usize(..NUMBERS.len())];
                    let value = random.bool().then(|| random.bool());
                    trie.set(number, value);
                    plain.remove(&number);
                    plain.extend(value.map(|value| (number, value)));
                }
                versions.push((trie, plain));
            }
            for (trie, plain) in &versions {
                assert_eq!(NUMBERS.map(|n| trie.get(n)), NUMBERS.map(|n| plain.get(&n)));
                for (other, other_plain) in &versions {
                    let differs = |n: &u32| plain.get(n) != other_plain.get(n);
                    let expected = Vec::from_iter(NUMBERS.into_iter().filter(differs));
                    assert_eq!(trie.differences(other), expected, "seed {seed}");
                    assert_eq!(trie == other, expected.is_empty(), "seed {seed}");

                    let keys = [0, 7, 8, 9, 64, 4_608];
                    let mut mixed = other.clone();
                    keys.iter().for_each(|&key| mixed.set(key, plain.get(&key).copied()));
                    let keys = keys.map(|key| crate::lattice::Bit::new(key as usize));
                    assert_eq!(trie.mixed(other, &keys, 0), mixed, "seed {seed}");
                }
            }
        }
    }
}
