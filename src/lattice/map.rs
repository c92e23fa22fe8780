//! The functions from keys to a lattice, ordered pointwise.

use imbl::OrdMap;
use imbl::ordmap::DiffItem;

use super::{Lattice, Top};

/// Only the keys that are not ⊤ are kept, and copies share what they have in common.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map<K: Ord, V>(OrdMap<K, V>);

impl<K: Ord + Copy, V: Top> Map<K, V> {
    /// Every key is ⊤.
    pub fn top() -> Map<K, V> {
        Map(OrdMap::new())
    }

    pub fn get(&self, key: K) -> V {
        self.0.get(&key).cloned().unwrap_or(V::TOP)
    }

    pub fn is_top(&self, key: K) -> bool {
        !self.0.contains_key(&key)
    }

    pub fn set(&mut self, key: K, value: V) {
        // Asking first keeps the map shared when nothing changes.
        if self.0.get(&key).unwrap_or(&V::TOP) == &value {
            return;
        }
        if value == V::TOP {
            self.0.remove(&key);
        } else {
            self.0.insert(key, value);
        }
    }

    /// The keys that the two give different values, in ascending order.
    pub fn differences<'a>(&'a self, other: &'a Map<K, V>) -> impl Iterator<Item = K> {
        self.0.diff(&other.0).map(|difference| match difference {
            DiffItem::Add(&key, _) | DiffItem::Remove(&key, _) => key,
            DiffItem::Update { old: (&key, _), .. } => key,
        })
    }

    /// Applies `operator` key by key. It must leave two equal values as they are.
    pub fn pointwise(&self, other: &Map<K, V>, operator: impl Fn(&V, &V) -> V) -> Map<K, V> {
        let mut result = self.clone();
        for key in self.differences(other) {
            result.set(key, operator(&self.get(key), &other.get(key)));
        }
        result
    }

    /// The keys that are not ⊤, in ascending order.
    pub fn below_top(&self) -> impl Iterator<Item = K> {
        self.0.keys().copied()
    }
}

impl<K: Ord + Copy, V: Top> Lattice for Map<K, V> {
    fn join(&mut self, other: &Map<K, V>) -> bool {
        let risen = |difference| match difference {
            DiffItem::Add(..) => None,
            DiffItem::Remove(&key, _) => Some((key, V::TOP)),
            DiffItem::Update { old: (&key, mine), new: (_, theirs) } => {
                let mut joined = V::clone(mine);
                joined.join(theirs).then_some((key, joined))
            }
        };
        let changes: Vec<(K, V)> = self.0.diff(&other.0).filter_map(risen).collect();
        let has_changed = !changes.is_empty();
        for (key, value) in changes {
            self.set(key, value);
        }
        has_changed
    }
}
