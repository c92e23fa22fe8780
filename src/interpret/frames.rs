//! Calls and returns. The store always has the variables of the newest call of each procedure, and
//! a frame keeps those of the call before.

use num_bigint::BigInt;

use super::evaluate::{Cause, Undefined};
use super::{Input, Machine};
use crate::cfg::{BlockId, Call, Term, Var};
use crate::limits;

/// A call that has not returned yet.
#[derive(Clone)]
pub struct Frame<'a> {
    pub call: &'a Call,
    values: Vec<(Var, BigInt)>,
    cells: Vec<((Var, BigInt), BigInt)>,
}

impl<'a> Machine<'a> {
    /// Gives the entry of the procedure.
    pub(super) fn enter(&mut self, call: &'a Call, input: Input) -> Result<BlockId, Undefined> {
        let cfg = self.snapshot.cfg();
        let mut passed = Vec::new();
        for (parameter, argument) in cfg.passed(call) {
            passed.push((parameter, self.value(argument, input)?));
        }
        if self.frames.len() == limits::RUN_FRAMES || self.saved > limits::RUN_SAVED {
            return Err(Undefined(Term::Unknown, Cause::TooDeep));
        }
        let frame = self.take_locals(call);
        self.saved += frame.size();
        self.frames.push(frame);
        for (parameter, value) in passed {
            self.store[parameter] = Some(value);
        }
        Ok(cfg.ends_of(call)[0])
    }

    /// Gives the block that the newest call returns to. A result that has no value leaves its target
    /// with none.
    pub(super) fn leave(&mut self) -> Option<BlockId> {
        let call = self.frames.last()?.call;
        let results =
            Vec::from_iter(call.results.iter().map(|copy| self.store[copy.result].clone()));
        self.pop_frame();
        for (copy, value) in call.results.iter().zip(results) {
            self.emptied[copy.target] = value.is_none().then_some(copy.result);
            self.store[copy.target] = value;
        }
        Some(call.return_block())
    }

    /// Gives the callee's variables the values that they had before the newest call.
    pub(super) fn pop_frame(&mut self) {
        let Some(frame) = self.frames.pop() else { return };
        self.saved -= frame.size();
        self.take_locals(frame.call);
        self.cells.extend(frame.cells);
        for (x, value) in frame.values {
            self.store[x] = Some(value);
        }
    }

    fn take_locals(&mut self, call: &'a Call) -> Frame<'a> {
        let cfg = self.snapshot.cfg();
        let mut frame = Frame { call, values: Vec::new(), cells: Vec::new() };
        for &x in &cfg.routines[call.callee].locals {
            self.emptied[x] = None;
            frame.values.extend(self.store[x].take().map(|value| (x, value)));
            if cfg.arrays.contains(x) {
                frame.cells.extend(self.take_cells(x));
            }
        }
        self.work += cfg.routines[call.callee].locals.len() as u64 / 4;
        frame
    }

    /// Makes a variable as it is when it has just been declared.
    pub(super) fn renew(&mut self, x: Var) {
        (self.store[x], self.emptied[x]) = (None, None);
        self.take_cells(x);
    }

    fn take_cells(&mut self, array: Var) -> Vec<((Var, BigInt), BigInt)> {
        let (below, above) = (..(array, BigInt::ZERO), (array, BigInt::ZERO)..);
        let is_own = |cell: &&(Var, BigInt)| cell.0 == array;
        let negative = self.cells.range(below).rev().map(|own| own.0).take_while(is_own);
        let others = self.cells.range(above).map(|own| own.0).take_while(is_own);
        let cells = Vec::from_iter(negative.chain(others).cloned());
        // Cells are kept in a tree, and so take longer to move than variables.
        self.work += 1 + 8 * cells.len() as u64;
        cells.iter().filter_map(|cell| self.cells.remove_entry(cell)).collect()
    }
}

impl Frame<'_> {
    /// A wide number counts as several.
    fn size(&self) -> usize {
        let values =
            self.values.iter().map(|own| &own.1).chain(self.cells.iter().map(|own| &own.1));
        values.map(|n| 1 + n.bits() as usize / 512).sum()
    }
}
