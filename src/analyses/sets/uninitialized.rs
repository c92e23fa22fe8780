//! The variables `x` for which `(x,?)` reaches a point. It is the part of reaching definitions
//! that `uninitialized-variable` needs, with a bit for each variable instead of each assignment.

use std::sync::Arc;

use crate::analyses::Program;
use crate::cfg::{BlockId, Cfg, CopyBack, Var};
use crate::dataflow::{Direction, Effect, KillGen, Link, Scopes};
use crate::lattice::{BitSet, Combine};
use crate::syntax::RoutineId;

pub struct Uninitialized {
    pub program: Arc<Program>,
    at_start: BitSet<Var>,
    /// All but the arrays, whose cells start at 0.
    numbers: BitSet<Var>,
}

impl Uninitialized {
    /// The `inputs` have a value at the start, and so do the program's parameters and C's globals.
    pub fn new(program: Arc<Program>, inputs: &BitSet<Var>) -> Uninitialized {
        let cfg = &program.cfg;
        let numbers = cfg.variables.clone().without(&cfg.arrays);
        let given = inputs.clone().with(cfg.routines[cfg.main].parameters.iter().copied());
        Uninitialized {
            at_start: numbers.clone().without(&given).without(&cfg.zeroed),
            numbers,
            program,
        }
    }

    /// The same, with more variables that have a value at the start.
    pub fn given(mut self, inputs: impl Iterator<Item = Var>) -> Uninitialized {
        inputs.for_each(|x| self.at_start.remove(x));
        self
    }

    /// The same, but it follows only some variables.
    pub fn only(mut self, variables: &BitSet<Var>) -> Uninitialized {
        self.at_start.intersect(variables);
        self.numbers.intersect(variables);
        self
    }
}

impl KillGen for Uninitialized {
    type Fact = Var;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn combine(&self) -> Combine {
        Combine::Union
    }

    fn universe(&self) -> &BitSet<Var> {
        self.program.variables()
    }

    fn boundary(&self) -> BitSet<Var> {
        self.at_start.clone()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<Var>) {
        // A warning is only for what is sure to be missing on some path.
        effect.kill(self.cfg().may_define(block));
    }

    fn scopes(&self) -> &Scopes<Var> {
        self.program.variable_scopes()
    }

    fn result(&self, CopyBack { result, target }: CopyBack) -> Option<Link<Var>> {
        Some(Link::new(result, target))
    }

    fn of_new_variables(&self) -> Option<&BitSet<Var>> {
        Some(&self.numbers)
    }

    /// An unknown caller may have given every global variable a value.
    fn outside(&self, routine: RoutineId) -> BitSet<Var> {
        let own = &self.cfg().routines[routine];
        let is_new = |x: &Var| self.numbers.contains(*x) && !own.parameters.contains(x);
        self.numbers.emptied().with(own.locals.iter().copied().filter(is_new))
    }
}
