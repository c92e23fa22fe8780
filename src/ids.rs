//! Phrases, blocks, variables and facts are numbered, and each kind of number is a type of its own.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::Range;

pub use index_vec::{Idx as Id, IndexSlice, IndexVec, define_index_type, index_vec};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Consecutive ids. A `Range` can count only with the built-in integers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ids<I>(Range<usize>, PhantomData<I>);

pub fn ids<I: Id>(range: Range<I>) -> Ids<I> {
    Ids(range.start.index()..range.end.index(), PhantomData)
}

impl<I: Id> Ids<I> {
    pub fn below(count: usize) -> Ids<I> {
        Ids(0..count, PhantomData)
    }

    pub fn just(id: I) -> Ids<I> {
        Ids(id.index()..id.index() + 1, PhantomData)
    }

    pub fn start(&self) -> I {
        I::from_usize(self.0.start)
    }

    pub fn range(&self) -> Range<I> {
        self.start()..I::from_usize(self.0.end)
    }

    pub fn contains(&self, id: I) -> bool {
        self.0.contains(&id.index())
    }

    /// The first `most` of them.
    pub fn truncated(&self, most: usize) -> Ids<I> {
        Ids(self.0.start..self.0.end.min(self.0.start + most), PhantomData)
    }
}

impl<I: Id> Iterator for Ids<I> {
    type Item = I;

    fn next(&mut self) -> Option<I> {
        self.0.next().map(I::from_usize)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<I: Id> DoubleEndedIterator for Ids<I> {
    fn next_back(&mut self) -> Option<I> {
        self.0.next_back().map(I::from_usize)
    }
}

impl<I: Id> ExactSizeIterator for Ids<I> {}

/// A list for each id. They lie end to end, so that none needs memory of its own.
pub struct Lists<I, T> {
    /// Where each list starts, and last of all where the open one does.
    starts: Vec<u32>,
    items: Vec<T>,
    owner: PhantomData<I>,
}

impl<I: Id, T: Copy> Lists<I, T> {
    pub fn with_capacity(lists: usize, items: usize) -> Lists<I, T> {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Lists { starts, items: Vec::with_capacity(items), owner: PhantomData }
    }

    /// Deals the items out to `count` lists, each of which keeps their order.
    pub fn grouped(count: usize, items: &[T], owner: impl Fn(&T) -> I) -> Lists<I, T> {
        // A counting sort: find where each list ends, then fill in from the back.
        let mut starts = vec![0_u32; count + 1];
        for item in items {
            starts[owner(item).index()] += 1;
        }
        for list in 1..=count {
            starts[list] += starts[list - 1];
        }
        let mut sorted = items.to_vec();
        for item in items.iter().rev() {
            let start = &mut starts[owner(item).index()];
            *start -= 1;
            sorted[*start as usize] = *item;
        }
        Lists { starts, items: sorted, owner: PhantomData }
    }

    /// Adds an item to the list that is open.
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    /// Ends the open list, and opens the next.
    pub fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    pub fn ids(&self) -> Ids<I> {
        Ids::below(self.starts.len() - 1)
    }

    /// The items of all lists.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn of(&self, id: I) -> &[T] {
        &self.items[self.starts[id.index()] as usize..self.starts[id.index() + 1] as usize]
    }
}

/// Gives equal things the same id, in the order in which they first come.
pub struct Numbering<I, T>(IndexSet<T, FxBuildHasher>, PhantomData<I>);

impl<I: Id, T: Clone + Eq + Hash> Numbering<I, T> {
    pub fn with_capacity(count: usize) -> Numbering<I, T> {
        Numbering(IndexSet::with_capacity_and_hasher(count, FxBuildHasher), PhantomData)
    }

    /// For what is seldom new. It is copied only if it is.
    pub fn find_or_add(&mut self, thing: &T) -> I {
        self.find(thing).unwrap_or_else(|| self.add(thing.clone()))
    }

    pub fn add(&mut self, thing: T) -> I {
        I::from_usize(self.0.insert_full(thing).0)
    }

    pub fn find(&self, thing: &T) -> Option<I> {
        self.0.get_index_of(thing).map(I::from_usize)
    }

    pub fn get(&self, id: I) -> &T {
        &self.0[id.index()]
    }

    pub fn ids(&self) -> Ids<I> {
        Ids::below(self.0.len())
    }
}
