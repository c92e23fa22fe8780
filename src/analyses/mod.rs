//! The classical analyses, each an instance of the framework in `dataflow`.

mod available_expressions;
mod constant_propagation;
mod dead_variables;
mod definitions;
mod held_values;
mod instance;
mod live_variables;
mod reaching_definitions;
#[cfg(test)]
mod tests;
mod uninitialized;
mod universe;
mod very_busy_expressions;
pub mod why;

pub use available_expressions::AvailableExpressions;
pub use constant_propagation::{ConstantPropagation, Constants, State};
pub use dead_variables::DeadVariables;
pub use definitions::{Definition, Definitions};
pub use held_values::HeldValues;
pub use instance::{Instance, Value};
pub use live_variables::LiveVariables;
pub use reaching_definitions::ReachingDefinitions;
pub use uninitialized::Uninitialized;
pub use universe::{FactKind, Universe};
pub use very_busy_expressions::VeryBusyExpressions;
