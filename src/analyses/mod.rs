//! The classical analyses, each an instance of the framework in `dataflow`.

mod conventions;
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
    pub mod live_at_exit;
    pub mod live_variables;
    pub mod reaching_definitions;
    pub mod uninitialized;
    pub mod very_busy_expressions;
}

mod values {
    pub mod constant_propagation;
    pub mod domain;
}

pub use conventions::{Choices, Convention};
pub use definitions::{Definition, Definitions};
pub use instance::{Instance, Value};
pub use program::{FactKind, Program};
pub use sets::available_expressions::AvailableExpressions;
pub use sets::dead_variables::DeadVariables;
pub use sets::held_values::HeldValues;
pub use sets::live_at_exit::{LIVE_AT_EXIT, live_at_end};
pub use sets::live_variables::LiveVariables;
pub use sets::reaching_definitions::{RD_ENTRY, ReachingDefinitions};
pub use sets::uninitialized::Uninitialized;
pub use sets::very_busy_expressions::VeryBusyExpressions;
pub use values::constant_propagation::{Constant, ConstantPropagation};
pub use values::domain::{State, Store};

use crate::syntax::annotations::directive::Vocabulary;

pub fn conventions() -> Vec<&'static Convention> {
    vec![&LIVE_AT_EXIT, &RD_ENTRY]
}

pub fn vocabulary() -> Vocabulary {
    Vocabulary {
        conventions: conventions().into_iter().map(|convention| &convention.form).collect(),
    }
}
