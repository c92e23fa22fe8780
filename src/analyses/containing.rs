//! Which expressions have which variable in them, and so which ones an assignment changes.

use std::sync::OnceLock;

use crate::cfg::{BlockId, Cfg, ExprId, Term, Terms, Var};
use crate::dataflow::Scopes;
use crate::ids::{Id, IndexVec, Lists, index_vec};
use crate::lattice::{BitSet, Members};

/// Some expressions of a program, each of which is a fact `F`.
pub struct Containing<F> {
    pub all: BitSet<F>,
    count: usize,
    by_variable: IndexVec<Var, BitSet<F>>,
    scopes: OnceLock<Scopes<F>>,
}

impl<F: Id> Containing<F> {
    /// `fact` numbers `count` expressions in their order. With each, it has those inside it.
    pub fn new(terms: &Terms, count: usize, fact: impl Fn(ExprId) -> Option<F>) -> Containing<F> {
        let mut containing: IndexVec<Var, _> = index_vec![Vec::new(); terms.variables().len()];
        let mut variables_of: Lists<F, Var> = Lists::with_capacity(count, 3 * count);
        let mut found = Vec::new();
        for (e, outer) in terms.expressions().filter_map(|e| Some((e, fact(e)?))) {
            for operand in terms.operands(Term::Expression(e)) {
                match operand {
                    Term::Variable(x) => found.push(x),
                    Term::Expression(inner) => {
                        found.extend(fact(inner).map_or(&[][..], |inner| variables_of.of(inner)));
                    }
                    _ => {}
                }
            }
            for x in found.drain(..) {
                if containing[x].last() != Some(&outer) {
                    containing[x].push(outer);
                    variables_of.push(x);
                }
            }
            variables_of.close();
        }
        let by_variable = containing.iter().map(|facts| BitSet::of_ascending(count, facts));
        let by_variable = by_variable.collect();
        Containing { all: BitSet::full(count), count, by_variable, scopes: OnceLock::new() }
    }

    pub fn of(&self, x: Var) -> &BitSet<F> {
        &self.by_variable[x]
    }

    pub fn scopes(&self, cfg: &Cfg) -> &Scopes<F> {
        let about = |x| Members::Set(&self.by_variable[x]);
        self.scopes.get_or_init(|| Scopes::new(cfg, self.count, about))
    }

    /// Those whose value a block may change.
    pub fn changed_by(&self, cfg: &Cfg, block: BlockId) -> Members<'_, F> {
        match cfg.may_define(block) {
            Members::List([]) => Members::List(&[]),
            Members::List(&[x]) => Members::Set(&self.by_variable[x]),
            // Only a broken block may define more, and that may do anything.
            _ => Members::Set(&self.all),
        }
    }
}
