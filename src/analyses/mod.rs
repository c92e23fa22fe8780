//! The classical analyses, each an instance of the framework in `dataflow`.

mod definitions;
mod instance;
mod program;
#[cfg(test)]
mod tests;
pub mod why;

mod sets {
    pub mod available_expressions;
    pub mod dead_variables;
    pub mod held_values;
    pub mod live_variables;
    pub mod reaching_definitions;
    pub mod uninitialized;
    pub mod very_busy_expressions;
}

mod values;

pub use definitions::{Definition, Definitions};
pub use instance::{Instance, Value};
pub use program::{FactKind, Program};
pub use sets::available_expressions::AvailableExpressions;
pub use sets::dead_variables::DeadVariables;
pub use sets::held_values::HeldValues;
pub use sets::live_variables::LiveVariables;
pub use sets::reaching_definitions::ReachingDefinitions;
pub use sets::uninitialized::Uninitialized;
pub use sets::very_busy_expressions::VeryBusyExpressions;
pub use values::constant_propagation::{Constant, ConstantPropagation};
pub use values::{State, Store};
