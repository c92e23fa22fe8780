//! What a claim is about.

use crate::analyses::{Description, Resolved, Value};
use crate::cfg::{BlockId, Row, show_context};
use crate::dataflow::{Analysis, Side};
use crate::diagnostic::{Code, Diagnostic};
use crate::snapshot::Snapshot;
use crate::syntax::annotations::claim::{Claim, Column, Subject};
use crate::text::list;

/// A cell of an analysis's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell<'a> {
    pub analysis: &'a Description,
    pub block: BlockId,
    /// That block in one context, or in all.
    pub row: Row,
    pub column: Column,
}

/// A claim that gives a cell a value.
pub struct Answered<'a> {
    /// Its place among all claims.
    pub index: usize,
    pub cell: Cell<'a>,
    pub claimed: &'a Value,
    pub is_right: bool,
}

impl Cell<'_> {
    pub fn side(self) -> Option<Side> {
        Side::ALL.into_iter().find(|&side| column(side) == self.column)
    }

    /// `LV_exit(3)` or `LV_exit(3)[9,4]`.
    pub fn name(self, snapshot: &Snapshot) -> String {
        let (cfg, points) = (snapshot.cfg(), snapshot.points());
        let context = match self.row {
            Row::At(point) if points.only(self.block).is_none() => match points.context(cfg, point)
            {
                [] => "[Λ]".into(),
                context => show_context(context),
            },
            _ => String::new(),
        };
        format!(
            "{}_{}({}){context}",
            self.analysis.symbol,
            self.column.name(),
            cfg.label(self.block)
        )
    }
}

/// The cell that a claim is about. Where a block has just one context, it need not be named.
/// `None` if its analysis is written in the file, and has a mistake.
pub fn cell_of<'a>(
    snapshot: &'a Snapshot,
    claim: &Claim,
    subject: Subject,
) -> Resolved<Option<Cell<'a>>> {
    let Some(analysis) = snapshot.analysis(subject.analysis) else { return Ok(None) };
    let (cfg, points) = (snapshot.cfg(), snapshot.points());
    let block = snapshot.program.resolve_label(subject.label, subject.label_span)?;
    let row = match &claim.context {
        None => points.only(block).map_or(Row::Joined(block), Row::At),
        Some(context) => {
            let labels = Vec::from_iter(context.iter().map(|&(label, _)| label));
            Row::At(points.find(cfg, block, &labels).ok_or_else(|| {
                let message = format!("{} has no context {}", subject.label, show_context(&labels));
                let error = Diagnostic::new(Code::WrongClaim, subject.label_span, message);
                let known =
                    points.contexts(cfg.routine_of(block)).iter().map(|own| show_context(own));
                error.help(format!(
                    "under `context: {}` it has {}",
                    points.length,
                    list(known, "and")
                ))
            })?)
        }
    };
    Ok(Some(Cell { analysis, block, row, column: column_of(snapshot, subject) }))
}

/// A bare `LV_3` is about the side where facts flow in.
pub fn column_of(snapshot: &Snapshot, subject: Subject) -> Column {
    let inflow =
        || Some(snapshot.instance(snapshot.analysis(subject.analysis)?).direction().inflow());
    subject.column.or_else(|| inflow().map(column)).unwrap_or(Column::Entry)
}

pub fn column(side: Side) -> Column {
    match side {
        Side::Entry => Column::Entry,
        Side::Exit => Column::Exit,
    }
}
