//! Facts of the form `x = t`: what the assignment `x := t` makes true, until `x` or a variable of
//! `t` changes.

use std::sync::OnceLock;

use crate::cfg::{BlockId, BlockKind, Cfg, Term, Var};
use crate::dataflow::{Effect, Scopes};
use crate::ids::{Id, IndexVec, index_vec};
use crate::lattice::{BitSet, Members};

/// Those of a program's assignments whose right-hand side is wanted, numbered by `F`.
pub struct Equalities<F: Id> {
    /// In ascending order.
    pairs: IndexVec<F, (Term, Var)>,
    pub all: BitSet<F>,
    /// Those that name each variable, on either side.
    naming: IndexVec<Var, BitSet<F>>,
    scopes: OnceLock<Scopes<F>>,
}

impl<F: Id> Equalities<F> {
    pub fn new(cfg: &Cfg, is_wanted: fn(Term) -> bool) -> Equalities<F> {
        let made = cfg.ids().filter_map(|block| made_by(cfg, block));
        let mut pairs: Vec<(Term, Var)> = made.filter(|&(t, _)| is_wanted(t)).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let pairs = IndexVec::from_vec(pairs);
        let mut naming: IndexVec<Var, _> =
            index_vec![BitSet::empty(pairs.len()); cfg.terms.variables().len()];
        for (fact, &(t, x)) in pairs.iter_enumerated() {
            for y in cfg.terms.variables_in(t).chain([x]) {
                naming[y].insert(fact);
            }
        }
        Equalities { all: BitSet::full(pairs.len()), pairs, naming, scopes: OnceLock::new() }
    }

    pub fn scopes(&self, cfg: &Cfg) -> &Scopes<F> {
        let about = |x| Members::Set(&self.naming[x]);
        self.scopes.get_or_init(|| Scopes::new(cfg, self.pairs.len(), about))
    }

    /// The `x` and the `t`.
    pub fn sides(&self, fact: F) -> (Var, Term) {
        let (t, x) = self.pairs[fact];
        (x, t)
    }

    pub fn find(&self, x: Var, t: Term) -> Option<F> {
        self.pairs.binary_search(&(t, x)).ok()
    }

    /// Those of `among` that have `t` on their right.
    pub fn equal_to(&self, t: Term, among: &BitSet<F>) -> BitSet<F> {
        let first = self.pairs.raw.partition_point(|pair| pair.0 < t);
        let end = self.pairs.raw.partition_point(|pair| pair.0 <= t);
        let mut equal = among.clone();
        equal.remove_range(F::from_usize(0)..F::from_usize(first));
        equal.remove_range(F::from_usize(end)..self.pairs.len_idx());
        equal
    }

    /// Those of `among` that have `x` on either side.
    pub fn naming(&self, x: Var, among: &BitSet<F>) -> BitSet<F> {
        let mut naming = self.naming[x].clone();
        naming.intersect(among);
        naming
    }

    pub fn effect(&self, cfg: &Cfg, block: BlockId, effect: &mut impl Effect<F>) {
        match cfg.may_define(block) {
            Members::List(changed) => {
                changed.iter().for_each(|&x| effect.kill(Members::Set(&self.naming[x])))
            }
            _ => effect.kill(Members::Set(&self.all)),
        }
        if let Some(fact) = made_by(cfg, block).and_then(|(t, x)| self.find(x, t)) {
            effect.generate(Members::One(fact));
        }
    }
}

/// After `x := x + 1`, `x` does not equal `x + 1`. A call's value and a `return` have no name that
/// a program could use.
fn made_by(cfg: &Cfg, block: BlockId) -> Option<(Term, Var)> {
    match *cfg.kind(block) {
        BlockKind::Assign(..) if cfg.is_return(block) || cfg.has_call(block) => None,
        BlockKind::Assign(x, t) if !cfg.reads(block).contains(&x) => Some((t, x)),
        _ => None,
    }
}
