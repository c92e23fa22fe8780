//! The analyses, each an instance of the framework in `dataflow`. Every command, claim, hover, hint
//! and picker takes its list from a `Registry`, which has those of `REGISTRY` and those that a file
//! writes itself. `docs/architecture.md` shows how to add one.

mod budget;
mod cache;
pub mod chains;
mod containing;
pub mod context;
mod conventions;
mod definitions;
mod description;
mod facts;
mod instance;
mod program;
mod registry;
mod solutions;
mod solved;
#[cfg(test)]
mod tests;
mod value;
pub mod why;

/// The analyses whose values are sets.
pub mod sets {
    pub(super) mod analysis;
    pub mod available_copies;
    pub mod available_expressions;
    pub mod dead_variables;
    pub mod dominators;
    mod equalities;
    pub mod held_values;
    pub mod live_at_exit;
    pub mod live_variables;
    pub(super) mod liveness;
    pub mod reaching_definitions;
    pub mod reasons;
    pub mod repeated_expressions;
    pub(super) mod shortcuts;
    mod solved;
    pub mod strongly_live_variables;
    pub mod tainted_variables;
    pub mod uninitialized;
    pub mod very_busy_expressions;
}

/// The analyses whose values are states.
pub mod values {
    pub mod analysis;
    pub mod bound;
    mod calls;
    pub mod constant_propagation;
    mod conventions;
    pub mod domain;
    mod edges;
    mod evaluate;
    pub mod intervals;
    pub mod origins;
    pub mod parity;
    pub mod signs;
    mod solved;
    pub mod sparse;
    mod spoiling;
    mod step;
    mod thresholds;
    pub(super) mod words;
}

/// The analyses that a file writes itself.
mod written {
    mod changes;
    pub(super) mod describe;
    mod domain;
    mod evaluate;
    mod general;
    mod kill_and_gen;
    mod monotone;
    mod place;
    mod rules;
    mod table;
    mod table_checks;
    #[cfg(test)]
    mod tests;
    mod universe;
}

use std::sync::LazyLock;

use indexmap::IndexMap;

pub use conventions::{Choices, Convention};
pub use description::{Description, Solve, Transfer};
pub use facts::{Fact, Resolved};
pub use instance::Instance;
pub use program::Program;
pub use registry::Registry;
pub use solutions::{Posed, Solutions};
pub use solved::{Family, Function, Reader, Sets, States};
pub use value::Value;

use crate::syntax::annotations::vocabulary::Vocabulary;

/// The built-in ones, in the order in which users see them. New ones go last.
pub static REGISTRY: &[&Description] = &[
    &sets::live_variables::DESCRIPTION,
    &sets::available_expressions::DESCRIPTION,
    &sets::reaching_definitions::DESCRIPTION,
    &sets::very_busy_expressions::DESCRIPTION,
    &sets::dead_variables::DESCRIPTION,
    &values::constant_propagation::DESCRIPTION,
    &sets::strongly_live_variables::DESCRIPTION,
    &sets::available_copies::DESCRIPTION,
    &sets::tainted_variables::DESCRIPTION,
    &sets::dominators::DESCRIPTION,
    &values::signs::DESCRIPTION,
    &values::parity::DESCRIPTION,
    &values::intervals::DESCRIPTION,
];

/// The six that are shown when none is asked for.
pub fn classical() -> &'static [&'static Description] {
    &REGISTRY[..6]
}

/// Those of all analyses, each name once: with its flag, if it has one.
pub fn conventions() -> Vec<&'static Convention> {
    let mut by_name = IndexMap::new();
    for &convention in REGISTRY.iter().flat_map(|analysis| analysis.conventions) {
        if convention.flag.is_some() || !by_name.contains_key(convention.form.name) {
            by_name.insert(convention.form.name, convention);
        }
    }
    by_name.into_values().chain([&context::CONTEXT]).collect()
}

/// What the `//@` comments of any file may name.
pub static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary {
    conventions: conventions().into_iter().map(|convention| &convention.form).collect(),
    analyses: REGISTRY.iter().map(|analysis| analysis.claimable()).collect(),
});
