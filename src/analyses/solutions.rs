//! The analyses of one program under one choice of conventions, each solved when first asked for.

use std::sync::{Arc, OnceLock};

use elsa::sync::FrozenMap;

use super::cache::Cache;
use super::context;
use super::conventions::Choices;
use super::program::Program;
use super::solved::Solved;
use crate::cfg::Points;
use crate::dataflow::{Analysis, Solution};
use crate::diagnostic::Diagnostic;

/// An analysis that a program and the conventions are enough to set up.
pub trait Posed: Analysis<Value: Send + Sync> + Send + Sync + Sized + 'static {
    fn new(program: Arc<Program>, choices: &Choices) -> Self;

    /// An analysis may know a quicker way to the same solution.
    fn solve(self, points: &Arc<Points>) -> Solution<Self> {
        Solution::of(self, points)
    }
}

/// What has come of solving an analysis that a file writes.
pub struct Outcome {
    pub solved: Box<dyn Solved + Send + Sync>,
    /// Why the solver has stopped early. What it has found is then no solution.
    pub refusal: Option<Diagnostic>,
}

pub struct Solutions {
    pub program: Arc<Program>,
    pub choices: Choices,
    /// Of the call strings.
    length: usize,
    solved: Cache,
    written: FrozenMap<String, Box<OnceLock<Outcome>>>,
}

impl Solutions {
    pub fn new(program: Arc<Program>, choices: Choices) -> Solutions {
        let (solved, written) = Default::default();
        Solutions { length: context::length(&choices), program, choices, solved, written }
    }

    pub fn points(&self) -> &Arc<Points> {
        self.program.cfg.points(self.length)
    }

    /// What `solve` gave when this key was first asked for.
    pub fn written(&self, key: &str, solve: impl FnOnce() -> Outcome) -> &Outcome {
        let slot = self.written.get(key);
        slot.unwrap_or_else(|| self.written.insert(key.into(), Box::default())).get_or_init(solve)
    }

    pub fn of<A: Posed>(&self) -> &Solution<A> {
        self.solved.get_or_make(|| A::new(self.program.clone(), &self.choices).solve(self.points()))
    }
}
