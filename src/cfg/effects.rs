//! What a block does, whatever kind of statement it is. An analysis that asks only this needs no
//! change for a new kind.

use super::{BlockId, BlockKind, Cfg, ExprId, Term, Var};
use crate::lattice::Members;

impl Cfg {
    /// The variables whose values it may look at.
    #[inline]
    pub fn uses(&self, block: BlockId) -> Members<'_, Var> {
        match self.kind(block) {
            BlockKind::Broken => Members::Set(&self.variables),
            _ => Members::List(self.reads(block)),
        }
    }

    /// The variables whose old values are sure to be gone after it.
    #[inline]
    pub fn must_define(&self, block: BlockId) -> &[Var] {
        match self.kind(block) {
            BlockKind::Assign(x, _) | BlockKind::Read(x) => std::slice::from_ref(x),
            BlockKind::Store(..)
            | BlockKind::Skip
            | BlockKind::Print(_)
            | BlockKind::Assert(_)
            | BlockKind::Test(_)
            | BlockKind::Jump
            | BlockKind::Return(_)
            | BlockKind::Broken => &[],
            // Parameters and results get their values on the edges between routines.
            BlockKind::Entry | BlockKind::Exit | BlockKind::Call(_) | BlockKind::CallReturn(_) => {
                &[]
            }
        }
    }

    /// The variables that it may change, which include those that it must.
    #[inline]
    pub fn may_define(&self, block: BlockId) -> Members<'_, Var> {
        match self.kind(block) {
            BlockKind::Broken => Members::Set(&self.variables),
            // A store leaves the other cells as they are.
            BlockKind::Store(a, _) => Members::List(std::slice::from_ref(a)),
            _ => Members::List(self.must_define(block)),
        }
    }

    /// The expressions that it computes, each after those inside it. As in the textbook, these are
    /// all that it has, although a run may pass over the right side of an `and` or an `or`.
    pub fn computes(&self, block: BlockId) -> &[ExprId] {
        self.computed.of(block)
    }

    /// Shows `visit` the expressions that every run of a block computes, which leaves out those on
    /// the right side of an `and` or an `or`.
    pub fn surely_computes(&self, block: BlockId, visit: &mut impl FnMut(ExprId)) {
        self.evaluated(block).iter().for_each(|&term| self.surely_in(term, visit));
    }

    fn surely_in(&self, term: Term, visit: &mut impl FnMut(ExprId)) {
        let Some(operation) = self.terms.operation(term) else { return };
        let sure = if operation.may_stop_early() { 1 } else { 2 };
        operation.operands().take(sure).for_each(|operand| self.surely_in(operand, visit));
        if let Term::Expression(e) = term {
            visit(e);
        }
    }
}
