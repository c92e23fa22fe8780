//! Where the terms of a block stand in the text.

use super::{BlockId, Cfg, Operation, Term, Var};
use crate::lattice::BitSet;
use crate::syntax::{Action, Expr, ExprKind, Passing, Syntax};
use crate::text::Span;

/// One place where a term is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub block: BlockId,
    pub term: Term,
    pub span: Span,
    /// With the parentheses around it.
    pub outer: Span,
    /// What it is an operand of.
    pub parent: Option<Operation>,
    /// It has no text that could be replaced, like the `x` of `x += 1` or the value of a call.
    pub is_implied: bool,
    /// It is on the right of an `and` or an `or`, so a run may pass over it.
    pub is_guarded: bool,
}

impl Cfg {
    /// What is written for each of the terms that a block evaluates.
    fn expressions<'a>(&self, syntax: &'a Syntax, block: BlockId) -> Vec<&'a Expr> {
        match self.call_at(block).zip(self.written_call(syntax, block)) {
            Some((call, written)) => (written.arguments.iter().zip(call.passings(syntax)))
                .filter_map(|(argument, passing)| (passing == Passing::Value).then_some(argument))
                .collect(),
            None => self.action(syntax, block).into_iter().flat_map(Action::expressions).collect(),
        }
    }

    /// Offers `visit` each term of a block, and goes on to its operands if `visit` says so.
    pub fn walk(
        &self,
        syntax: &Syntax,
        block: BlockId,
        visit: &mut impl FnMut(Occurrence) -> bool,
    ) {
        let phrase = &syntax.phrases[self.blocks[block].phrase];
        let whole = self.expressions(syntax, block).into_iter().zip(self.evaluated(block));
        let mut stack = Vec::from_iter(whole.map(|(expr, &term)| (expr, term, None, false)));
        stack.reverse();
        while let Some((expr, term, parent, is_guarded)) = stack.pop() {
            let inner = expr.unparenthesized();
            let (span, outer) = (phrase.place(inner.span), phrase.place(expr.span));
            let is_implied = matches!(expr.kind, ExprKind::Implied(_))
                || matches!(inner.kind, ExprKind::Call(_));
            if visit(Occurrence { block, term, span, outer, parent, is_implied, is_guarded }) {
                let (operation, height) = (self.terms.operation(term), stack.len());
                let may_stop = operation.is_some_and(Operation::may_stop_early);
                let operands = inner.operands().iter().zip(self.terms.operands(term));
                for (position, (expr, term)) in operands.enumerate() {
                    stack.push((expr, term, operation, is_guarded || (may_stop && position == 1)));
                }
                stack[height..].reverse();
            }
        }
    }

    /// The occurrences that are `wanted` and not inside another such, from left to right.
    pub fn outermost(
        &self,
        syntax: &Syntax,
        block: BlockId,
        mut wanted: impl FnMut(Occurrence) -> bool,
    ) -> Vec<Occurrence> {
        let mut found = Vec::new();
        self.walk(syntax, block, &mut |occurrence| {
            let is_wanted = wanted(occurrence);
            found.extend(is_wanted.then_some(occurrence));
            !is_wanted
        });
        found
    }

    /// Where a block first reads each of these variables.
    pub fn first_reads(
        &self,
        syntax: &Syntax,
        block: BlockId,
        variables: &BitSet<Var>,
    ) -> Vec<(Var, Span)> {
        let mut found = Vec::new();
        if !variables.is_empty() && self.reads(block).iter().any(|&x| variables.contains(x)) {
            let mut left = variables.clone();
            self.walk(syntax, block, &mut |occurrence| {
                if let Term::Variable(x) = occurrence.term
                    && left.contains(x)
                {
                    left.remove(x);
                    found.push((x, occurrence.span));
                }
                true
            });
        }
        found
    }

    pub fn occurrences(&self, syntax: &Syntax, block: BlockId, term: Term) -> Vec<Occurrence> {
        self.outermost(syntax, block, |occurrence| occurrence.term == term)
    }
}
