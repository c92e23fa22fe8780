//! What one block says: its kind, and its terms.

use smol_str::SmolStr;

use super::Builder;
use crate::cfg::{BlockId, BlockKind, ExprId, Term, Terms, Var};
use crate::ids::Lists;
use crate::syntax::{Action, AmbiguousNotation, Expr, ExprKind, PhraseId, Target};

impl Builder<'_> {
    pub(super) fn kind(&mut self, phrase: PhraseId, action: &Action) -> BlockKind {
        match action {
            Action::Skip | Action::Declare(..) | Action::NoTest => BlockKind::Skip,
            Action::Assign { target, value, .. } => self.assignment(phrase, target, Some(value)),
            Action::Read(target) => self.assignment(phrase, target, None),
            Action::Print(_) => {
                BlockKind::Print(action.expressions().map(|e| self.term(phrase, e)).collect())
            }
            Action::Assert(test) => BlockKind::Assert(self.term(phrase, test)),
            Action::Test(test) | Action::Branch(test, _) => {
                BlockKind::Test(self.term(phrase, test))
            }
            Action::Jump(_) => BlockKind::Jump,
            Action::Call(_) | Action::Head(_) => BlockKind::Broken,
            Action::Return(result) if self.returns.is_some() => {
                BlockKind::Assign(self.value_of(self.scope.routine()), self.term(phrase, result))
            }
            Action::Return(result) => BlockKind::Return(self.term(phrase, result)),
        }
    }

    /// Without a `value` it reads one in.
    fn assignment(&mut self, phrase: PhraseId, target: &Target, value: Option<&Expr>) -> BlockKind {
        let x = self.variable(&target.name.text);
        let index = target.index.as_ref().map(|index| self.term(phrase, index));
        match (index, value.map(|value| self.term(phrase, value))) {
            (Some(index), value) => BlockKind::Store(x, [index, value.unwrap_or(Term::Input)]),
            (None, Some(value)) => BlockKind::Assign(x, value),
            (None, None) => BlockKind::Read(x),
        }
    }

    pub(super) fn variable(&mut self, name: &SmolStr) -> Var {
        self.scope.variable(name, &mut self.terms)
    }

    pub(super) fn term(&mut self, phrase: PhraseId, expr: &Expr) -> Term {
        let later =
            &self.ambiguous[self.ambiguous.partition_point(|found| found.phrase < phrase)..];
        let own = &later[..later.partition_point(|found| found.phrase == phrase)];
        if !own.is_empty() {
            return self.unknown(expr, own);
        }
        let mut scope = |leaf: &Expr, terms: &mut Terms| self.scope.term(leaf, terms);
        self.terms.add(expr, &mut scope, &mut noting(&mut self.reads, &mut self.computed))
    }

    /// The kind of a block that the earlier graph has too.
    pub(super) fn copied(&mut self, phrase: PhraseId, clause: usize) -> Option<BlockKind> {
        let earlier = self.earlier.as_mut().filter(|_| clause == 0)?;
        earlier.copy(phrase, &mut self.terms, &mut noting(&mut self.reads, &mut self.computed))
    }

    fn unknown(&mut self, expr: &Expr, signs: &[AmbiguousNotation]) -> Term {
        let mut read = Vec::new();
        expr.walk(&mut |part| match &part.kind {
            ExprKind::Variable(name) => read.push(self.variable(name)),
            ExprKind::Call(call) => read.extend(self.scope.values.get(&call.span)),
            _ => {}
        });
        let others = signs.iter().flat_map(|sign| sign.other_names(self.syntax.text()));
        read.extend(Vec::from_iter(others).iter().map(|name| self.variable(&name.text)));
        read.into_iter().for_each(|x| self.reads.push(x));
        Term::Unknown
    }
}

/// Notes each term among what the open block reads or computes.
fn noting(
    reads: &mut Lists<BlockId, Var>,
    computed: &mut Lists<BlockId, ExprId>,
) -> impl FnMut(Term) {
    |term| match term {
        Term::Variable(x) => reads.push(x),
        Term::Expression(e) => computed.push(e),
        _ => {}
    }
}
