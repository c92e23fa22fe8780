//! The analyses are held against two judges: a naive solver, and real runs.

mod call_runs;
mod calls;
mod domains;
mod naive;
mod registry;
mod shortcuts;
mod soundness;
mod values;
mod widening;
