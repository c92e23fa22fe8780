//! Where a search back through the points has come to. It leaves a procedure only by the call that
//! it has come in by.

use std::rc::Rc;

use crate::cfg::Point;
use crate::dataflow::Side;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Step {
    pub point: Point,
    pub side: Side,
    /// Those that it has gone into and not left, the newest last.
    calls: Rc<[Point]>,
}

impl Step {
    pub fn new(point: Point, side: Side) -> Step {
        Step { point, side, calls: Rc::new([]) }
    }

    pub fn to(&self, point: Point, side: Side) -> Step {
        Step { point, side, calls: self.calls.clone() }
    }

    pub fn call(&self) -> Option<Point> {
        self.calls.last().copied()
    }

    /// `None` if it is inside that call already, as a recursion has nothing new, or is very deep.
    pub fn in_by(&self, call: Point, exit: Point) -> Option<Step> {
        const DEEPEST: usize = 64;
        let calls = || self.calls.iter().copied().chain([call]).collect();
        (self.calls.len() < DEEPEST && !self.calls.contains(&call)).then(|| Step {
            point: exit,
            side: Side::Exit,
            calls: calls(),
        })
    }

    /// `None` if it has come in by another.
    pub fn out_by(&self, call: Point) -> Option<Step> {
        let calls = self.calls[..self.calls.len().saturating_sub(1)].into();
        let matches = self.call().is_none_or(|own| own == call);
        matches.then_some(Step { point: call, side: Side::Exit, calls })
    }
}
