//! What the reports call an analysis and its unknowns.

use crate::analyses::Instance;
use crate::cfg::Point;
use crate::text::{capitalized, subscript};

/// `Live variables, live-at-exit: none`.
pub fn heading(instance: Instance) -> String {
    [vec![capitalized(&instance.description.title)], instance.conventions()].concat().join(", ")
}

/// `AE₃`, or in a context `AE₃[9,4]`.
pub fn subscripted(symbol: &str, instance: Instance, point: Point) -> String {
    let (cfg, points) = (&instance.program.cfg, instance.points());
    format!("{symbol}{}{}", subscript(cfg.label(points.block(point))), points.suffix(cfg, point))
}
