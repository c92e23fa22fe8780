//! An analysis as the student has it. Where there is a claim, that is the value, and the cells in
//! between follow by the equations. A claim that differs from what its own equation then gives is a
//! mistake of its own; any other wrong claim has only inherited one.

use rustc_hash::FxHashMap;

use super::cell::{Cell, column};
use crate::analyses::{Instance, Value};
use crate::cfg::{BlockId, Cfg, Edge, Point};
use crate::dataflow::{Analysis, Calls, Direction, Solution, Widening};
use crate::lattice::join_all;
use crate::syntax::annotations::claim::Column;

pub(super) struct OwnValues<'a> {
    pub instance: Instance<'a>,
    pub claimed: FxHashMap<(Point, Column), Value>,
}

impl OwnValues<'_> {
    fn pin(&self, point: Point, column: Column, value: &mut Value) {
        if let Some(claimed) = self.claimed.get(&(point, column)) {
            let routine = self.cfg().routine_of(self.instance.points().block(point));
            *value = self.instance.solved.with_unseen(routine, claimed, value);
        }
    }

    /// φ of the student's value on the side where facts flow in, with the student's kill and gen.
    fn apply(&self, point: Point, value: &mut Value) {
        self.pin(point, column(self.direction().inflow()), value);
        let is_claimed = |column| self.claimed.contains_key(&(point, column));
        if !is_claimed(Column::Kill) && !is_claimed(Column::Gen) {
            return self.transfer(self.instance.points().block(point), value);
        }
        let own = |column| {
            self.claimed
                .get(&(point, column))
                .cloned()
                .or_else(|| self.instance.cell(point, column))
        };
        if let (Some(sets), Some(killed), Some(generated)) =
            (self.instance.sets(), own(Column::Kill), own(Column::Gen))
        {
            let mut bits = sets.bits(value).without(&sets.bits(&killed));
            bits.union(&sets.bits(&generated));
            *value = sets.value(bits);
        }
    }
}

impl Analysis for OwnValues<'_> {
    type Value = Value;

    fn cfg(&self) -> &Cfg {
        self.instance.cfg()
    }

    fn direction(&self) -> Direction {
        self.instance.direction()
    }

    fn bottom(&self) -> Value {
        self.instance.bottom()
    }

    fn boundary(&self) -> Value {
        self.instance.boundary()
    }

    fn transfer(&self, block: BlockId, value: &mut Value) {
        self.instance.transfer(block, value);
    }

    fn transfer_at(&self, point: Point, _: BlockId, value: &mut Value) {
        self.apply(point, value);
        self.pin(point, column(self.direction().inflow().other()), value);
    }

    fn calls(&self) -> &dyn Calls<Value> {
        self.instance.calls()
    }

    fn edge(&self, edge: Edge, value: &mut Value) {
        self.instance.edge(edge, value);
    }

    fn widening(&self) -> Option<&dyn Widening<Value>> {
        self.instance.widening()
    }
}

/// What the equation for a cell gives, from the student's values for the others.
pub(super) fn expected(own: &Solution<OwnValues>, cell: Cell) -> Option<Value> {
    let inflow = own.analysis.direction().inflow();
    let Some(side) = cell.side() else {
        return own.analysis.instance.cell(cell.block, cell.column);
    };
    let each = own.points.of(cell.row).map(|point| {
        let mut value = own.at(point, inflow);
        if side != inflow {
            own.analysis.apply(point, &mut value);
        }
        value
    });
    Some(own.analysis.instance.seen_at(cell.row).visible(&join_all(each)?))
}
