//! Tables, equations, traces and graphs, ready for a terminal, a script or a slide.

pub mod edges;
pub mod equations;
mod formula;
pub mod graph;
mod json;
mod meter;
mod names;
mod page;
pub mod table;
#[cfg(test)]
mod tests;
pub mod trace;
pub mod widening;

pub use page::{Format, columns, markdown};

pub use formula::Formulas;
pub use meter::{Meter, Report, TooLarge};
pub use names::heading;
