//! The analyses of one program under one choice of conventions, each solved when first asked for.

use std::sync::Arc;

use super::cache::Cache;
use super::context;
use super::conventions::Choices;
use super::program::Program;
use crate::cfg::Points;
use crate::dataflow::{Analysis, Solution};

/// An analysis that a program and the conventions are enough to set up.
pub trait Posed: Analysis<Value: Send + Sync> + Send + Sync + Sized + 'static {
    fn new(program: Arc<Program>, choices: &Choices) -> Self;

    /// An analysis may know a quicker way to the same solution.
    fn solve(self, points: &Arc<Points>) -> Solution<Self> {
        Solution::of(self, points)
    }
}

pub struct Solutions {
    pub program: Arc<Program>,
    pub choices: Choices,
    /// Of the call strings.
    length: usize,
    solved: Cache,
}

impl Solutions {
    pub fn new(program: Arc<Program>, choices: Choices) -> Solutions {
        Solutions { length: context::length(&choices), program, choices, solved: Cache::default() }
    }

    pub fn points(&self) -> &Arc<Points> {
        self.program.cfg.points(self.length)
    }

    pub fn of<A: Posed>(&self) -> &Solution<A> {
        self.solved.get_or_make(|| A::new(self.program.clone(), &self.choices).solve(self.points()))
    }
}
