//! The analyses of values. They are one analysis, over different domains of abstract values.
//!
//! ```text
//! φ([x := a])(σ) = σ[x ↦ the value of a in σ]
//! φ([a[i] := e])(σ) = σ[a ↦ σ(a) ⊔ the value of e in σ], as one value stands for all the cells
//! φ([read x])(σ) = σ[x ↦ ⊤]
//! φ(B)(⊥)        = ⊥
//! ```

use std::marker::PhantomData;
use std::sync::Arc;

use num_bigint::BigInt;

use crate::analyses::Program;
use crate::cfg::{BlockId, BlockKind, Cfg, Operation, Term, Terms, Var};
use crate::dataflow::{Analysis, Direction};
use crate::lattice::{Lift, Map, Top};
use crate::syntax::Operator;

/// An abstract value, which stands for a set of integers.
pub trait Domain: Top {
    /// Whether arithmetic on ⊤ always gives ⊤.
    const TOP_ABSORBS: bool;

    fn of(n: &BigInt) -> Self;

    fn negated(self) -> Self;

    /// For an arithmetic operator.
    fn apply(operator: Operator, left: Self, right: Self) -> Self;

    /// `None` if the comparison may come out either way.
    fn compare(operator: Operator, left: Self, right: Self) -> Option<bool>;
}

/// σ: an abstract value for each variable.
pub type Store<D> = Map<Var, D>;

/// ⊥ says that no path has come here yet.
pub type State<D> = Lift<Store<D>>;

pub struct Values<D> {
    program: Arc<Program>,
    domain: PhantomData<D>,
}

impl<D> Values<D> {
    pub fn of(program: Arc<Program>) -> Values<D> {
        Values { program, domain: PhantomData }
    }
}

impl<D: Domain> Analysis for Values<D> {
    type Value = State<D>;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn bottom(&self) -> State<D> {
        Lift::Bottom
    }

    fn boundary(&self) -> State<D> {
        Lift::Lifted(Store::top())
    }

    fn transfer(&self, block: BlockId, state: &mut State<D>) {
        let (cfg, Lift::Lifted(store)) = (self.cfg(), state) else { return };
        match *cfg.kind(block) {
            BlockKind::Assign(x, a) => store.set(x, store.assigned_value(cfg, block, a)),
            BlockKind::Store(a, [_, e]) => {
                let mut cells = store.get(a);
                cells.join(&store.value(&cfg.terms, e));
                store.set(a, cells);
            }
            BlockKind::Read(x) => store.set(x, D::TOP),
            BlockKind::Broken => *store = Store::top(),
            BlockKind::Skip | BlockKind::Print(_) | BlockKind::Assert(_) | BlockKind::Test(_) => {}
            BlockKind::Jump | BlockKind::Return(_) => {}
        }
    }
}

impl<D: Domain> Store<D> {
    pub fn value(&self, terms: &Terms, a: Term) -> D {
        match (a, terms.operation(a)) {
            (Term::Variable(x), _) => self.get(x),
            (Term::Number(n), _) => D::of(terms.number(n)),
            (_, Some(Operation::Negate(operand))) => self.value(terms, operand).negated(),
            (_, Some(Operation::Binary(operator, left, right))) if operator.is_arithmetic() => {
                D::apply(operator, self.value(terms, left), self.value(terms, right))
            }
            (_, Some(Operation::Cell(array, _))) => self.value(terms, array),
            (Term::Truth(_), _) | (_, Some(Operation::Not(_) | Operation::Binary(..))) => {
                stored(self.truth(terms, a))
            }
            (_, Some(Operation::Random(..)) | None) => D::TOP,
        }
    }

    /// `None` if it may be either. One side can decide an `and` or an `or`, whatever the other is.
    pub fn truth(&self, terms: &Terms, b: Term) -> Option<bool> {
        match (b, terms.operation(b)) {
            (Term::Truth(truth), _) => Some(truth),
            (_, Some(Operation::Not(operand))) => self.truth(terms, operand).map(|truth| !truth),
            (
                _,
                Some(Operation::Binary(operator @ (Operator::And | Operator::Or), left, right)),
            ) => {
                let (left, right) = (self.truth(terms, left), self.truth(terms, right));
                let decisive = Some(operator == Operator::Or);
                if left == decisive || right == decisive { decisive } else { left.and(right) }
            }
            (_, Some(Operation::Binary(operator, left, right))) if !operator.is_arithmetic() => {
                D::compare(operator, self.value(terms, left), self.value(terms, right))
            }
            _ => D::compare(Operator::Unequal, self.value(terms, b), D::of(&BigInt::ZERO)),
        }
    }

    /// The same as `value`, but quicker: most assignments read a ⊤, and then their expression need
    /// not be looked at.
    fn assigned_value(&self, cfg: &Cfg, block: BlockId, a: Term) -> D {
        let is_arithmetic = matches!(a, Term::Expression(_));
        if D::TOP_ABSORBS && is_arithmetic && cfg.reads(block).iter().any(|&y| self.is_top(y)) {
            return D::TOP;
        }
        self.value(&cfg.terms, a)
    }
}

/// A truth value is stored as 1 or 0.
fn stored<D: Domain>(truth: Option<bool>) -> D {
    let mut value = D::of(&truth.unwrap_or(true).into());
    value.join(&D::of(&truth.unwrap_or(false).into()));
    value
}
