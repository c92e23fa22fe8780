//! The monotone framework. An analysis is a lattice, a direction, a boundary value ι and a
//! transfer function φ for each block. They give a system of equations, whose least solution is
//! the result.
//!
//! Nothing in this module looks at what a block says: it sees a graph and a lattice.

mod across_calls;
mod effect;
mod flow;
mod framework;
mod kill_gen;
mod scopes;
mod shortcut;
mod solver;
mod system;
#[cfg(test)]
mod tests;
pub mod trace;
pub mod tracer;
mod verdict;
mod widening;
pub mod witness;
mod worklist;

pub use across_calls::{Way, call_rule};
pub use effect::{Effect, Rule};
pub use flow::{Direction, Side};
pub use framework::{Analysis, Calls, Widening};
pub use kill_gen::{KillGen, Link, of_new_call};
pub use scopes::Scopes;
pub use solver::{Solution, Watch};
pub use system::{Operand, System};
pub use verdict::verdict;
pub use widening::{Jump, Phase};
