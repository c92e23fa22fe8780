//! A variable is *constant* at a point if it has the same value on every path to there. Each
//! variable has a flat lattice, and a state is a tuple of them, or ⊥ as a whole.
//!
//! ```text
//!            ⊤              φ([x := a])(σ) = σ[x ↦ the value of a in σ]
//!   …  -1    0    1  …      φ([read x])(σ) = σ[x ↦ ⊤]
//!            ⊥              φ(B)(⊥)        = ⊥
//! ```

use std::sync::Arc;

use imbl::OrdMap;
use imbl::ordmap::DiffItem;
use num_bigint::BigInt;

use crate::analyses::Program;
use crate::cfg::{BlockId, BlockKind, Cfg, Operation, Term, Terms, Var};
use crate::dataflow::{Analysis, Direction, Lattice};
use crate::limits;
use crate::syntax::Operator;

pub struct ConstantPropagation {
    pub program: Arc<Program>,
}

/// `None` is ⊥: no path has come here yet.
pub type State = Option<Constants>;

/// The variables that are not ⊤. Copies share what they have in common.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Constants(OrdMap<Var, BigInt>);

impl Analysis for ConstantPropagation {
    type Value = State;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn bottom(&self) -> State {
        None
    }

    fn boundary(&self) -> State {
        Some(Constants::default())
    }

    fn transfer(&self, block: BlockId, state: &mut State) {
        let (cfg, Some(constants)) = (&self.program.cfg, state) else { return };
        match *cfg.kind(block) {
            // Most assignments read a ⊤, and then their expression need not be looked at.
            BlockKind::Assign(x, _)
                if cfg.reads(block).iter().any(|&y| constants.get(y).is_none()) =>
            {
                constants.set(x, None)
            }
            BlockKind::Assign(x, a) => constants.set(x, constants.value(&cfg.terms, a)),
            BlockKind::Read(x) => constants.set(x, None),
            BlockKind::Broken => *constants = Constants::default(),
            _ => {}
        }
    }
}

impl Lattice for State {
    fn join(&mut self, other: &State) -> bool {
        let Some(theirs) = other else { return false };
        let Some(mine) = self else {
            *self = other.clone();
            return true;
        };
        let disagreement = |difference| match difference {
            DiffItem::Remove(&x, _) | DiffItem::Update { old: (&x, _), .. } => Some(x),
            DiffItem::Add(..) => None,
        };
        let now_top: Vec<Var> = mine.0.diff(&theirs.0).filter_map(disagreement).collect();
        now_top.iter().for_each(|&x| mine.set(x, None));
        !now_top.is_empty()
    }
}

/// In all of these, `None` is ⊤.
impl Constants {
    pub fn get(&self, x: Var) -> Option<&BigInt> {
        self.0.get(&x)
    }

    pub fn set(&mut self, x: Var, value: Option<BigInt>) {
        match value {
            _ if value.as_ref() == self.get(x) => {}
            Some(n) => _ = self.0.insert(x, n),
            None => _ = self.0.remove(&x),
        }
    }

    pub fn known(&self) -> impl Iterator<Item = (Var, &BigInt)> {
        self.0.iter().map(|(&x, n)| (x, n))
    }

    /// An operand that is ⊤ gives ⊤, even in `0 * x`, as does division by zero.
    pub fn value(&self, terms: &Terms, a: Term) -> Option<BigInt> {
        let n = match a {
            Term::Variable(x) => self.get(x)?.clone(),
            Term::Number(n) => terms.number(n).clone(),
            _ => match terms.operation(a)? {
                Operation::Negate(operand) => -self.value(terms, operand)?,
                Operation::Binary(op, left, right) => {
                    op.compute(&self.value(terms, left)?, &self.value(terms, right)?)?
                }
                Operation::Not(_) => return None,
            },
        };
        (n.bits() <= limits::CONSTANT_BITS).then_some(n)
    }

    /// One side can decide an `and` or an `or`, whatever the other is.
    pub fn truth(&self, terms: &Terms, b: Term) -> Option<bool> {
        if let Term::Truth(truth) = b {
            return Some(truth);
        }
        match terms.operation(b)? {
            Operation::Not(operand) => self.truth(terms, operand).map(|truth| !truth),
            Operation::Binary(op @ (Operator::And | Operator::Or), left, right) => {
                let (left, right) = (self.truth(terms, left), self.truth(terms, right));
                let decisive = Some(op == Operator::Or);
                if left == decisive || right == decisive { decisive } else { left.and(right) }
            }
            Operation::Binary(op, left, right) => {
                op.compare(&self.value(terms, left)?, &self.value(terms, right)?)
            }
            Operation::Negate(_) => None,
        }
    }
}
