//! What a claim is about.

use crate::analyses::{self, Description, Value};
use crate::cfg::BlockId;
use crate::dataflow::{Analysis, Side};
use crate::snapshot::Snapshot;
use crate::syntax::annotations::claim::{Column, Subject};

/// A cell of an analysis's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub analysis: &'static Description,
    pub block: BlockId,
    pub column: Column,
}

/// A claim that gives a cell a value.
pub struct Answered<'a> {
    /// Its place among all claims.
    pub index: usize,
    pub cell: Cell,
    pub claimed: &'a Value,
    pub is_right: bool,
}

impl Cell {
    pub fn side(self) -> Option<Side> {
        Side::ALL.into_iter().find(|&side| column(side) == self.column)
    }

    /// `LV_exit(3)`.
    pub fn name(self, snapshot: &Snapshot) -> String {
        let label = snapshot.cfg().label(self.block);
        format!("{}_{}({label})", self.analysis.symbol, self.column.name())
    }
}

/// A bare `LV_3` is about the side where facts flow in.
pub fn column_of(snapshot: &Snapshot, subject: Subject) -> Column {
    let instance = || snapshot.instance(analyses::claimed(subject.analysis));
    subject.column.unwrap_or_else(|| column(instance().direction().inflow()))
}

pub fn column(side: Side) -> Column {
    match side {
        Side::Entry => Column::Entry,
        Side::Exit => Column::Exit,
    }
}
