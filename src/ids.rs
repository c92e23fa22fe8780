//! Phrases, blocks, variables and facts are numbered, and each kind of number is a type of its own.

use std::marker::PhantomData;
use std::ops::Range;

pub use index_vec::{Idx as Id, IndexSlice, IndexVec, define_index_type};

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
