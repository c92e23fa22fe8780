//! The functions from keys to a lattice, ordered pointwise.

use std::marker::PhantomData;

use super::trie::Trie;
use super::{Lattice, Top};
use crate::ids::Id;

/// Only the keys that are not ⊤ are kept, and copies share what they have in common.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map<K, V>(Trie<V>, PhantomData<K>);

impl<K: Id, V: Top> Map<K, V> {
    /// Every key is ⊤.
    pub fn top() -> Map<K, V> {
        Map(Trie::Empty, PhantomData)
    }

    pub fn get(&self, key: K) -> V {
        self.0.get(number(key)).cloned().unwrap_or(V::TOP)
    }

    pub fn is_top(&self, key: K) -> bool {
        self.0.get(number(key)).is_none()
    }

    pub fn set(&mut self, key: K, value: V) {
        let value = (value != V::TOP).then_some(value);
        // Asking first keeps the map shared when nothing changes.
        if self.0.get(number(key)) != value.as_ref() {
            self.0.set(number(key), value);
        }
    }

    /// The keys that the two give different values, in ascending order.
    pub fn differences(&self, other: &Map<K, V>) -> impl Iterator<Item = K> + use<K, V> {
        self.0.differences(&other.0).into_iter().map(|number| K::from_usize(number as usize))
    }

    /// Applies `operator` key by key. It must leave two equal values as they are.
    pub fn pointwise(&self, other: &Map<K, V>, operator: impl Fn(&V, &V) -> V) -> Map<K, V> {
        let mut result = self.clone();
        for key in self.differences(other) {
            result.set(key, operator(&self.get(key), &other.get(key)));
        }
        result
    }

    /// This map's values for `keys`, which are in ascending order, and the other's for the rest.
    pub fn mixed(&self, other: &Map<K, V>, keys: &[K]) -> Map<K, V> {
        Map(self.0.mixed(&other.0, keys, 0), PhantomData)
    }

    /// The keys that are not ⊤, in ascending order.
    pub fn below_top(&self) -> impl Iterator<Item = K> {
        self.differences(&Map::top())
    }
}

impl<K: Id, V: Top> Lattice for Map<K, V> {
    fn join(&mut self, other: &Map<K, V>) -> bool {
        let mut has_changed = false;
        for key in self.differences(other) {
            let mut value = self.get(key);
            if value.join(&other.get(key)) {
                self.set(key, value);
                has_changed = true;
            }
        }
        has_changed
    }
}

/// Every kind of id has 32 bits.
fn number(key: impl Id) -> u32 {
    key.index() as u32
}
