//! What the sets of one program are drawn from.

use std::sync::OnceLock;

use smol_str::SmolStr;

use super::cache::Cache;
use super::definitions::Definitions;
use crate::cfg::{BlockId, Cfg, ExprId, Term, Terms, Var};
use crate::ids::{IndexVec, Lists, index_vec};
use crate::lattice::{BitSet, Members};

/// A program's graph, with the sets that several analyses need, each built when first asked for.
pub struct Program {
    pub cfg: Cfg,
    containing: OnceLock<IndexVec<Var, BitSet<ExprId>>>,
    definitions: OnceLock<Definitions>,
    others: Cache,
}

impl Program {
    pub fn new(cfg: Cfg) -> Program {
        Program {
            cfg,

            containing: OnceLock::new(),
            definitions: OnceLock::new(),
            others: Cache::default(),
        }
    }

    /// What `make` gave when a `T` was first asked for. An analysis keeps its own kind of fact here.
    pub fn once<T: Send + Sync + 'static>(&self, make: impl FnOnce() -> T) -> &T {
        self.others.get_or_make(make)
    }

    /// Var: the variables of the program.
    pub fn variables(&self) -> &BitSet<Var> {
        &self.cfg.variables
    }

    /// Those of them that have one of these names.
    pub fn named<'a>(&self, names: impl IntoIterator<Item = &'a SmolStr>) -> BitSet<Var> {
        let known = names.into_iter().filter_map(|name| self.cfg.terms.variable(name));
        self.variables().emptied().with(known)
    }

    /// AExp: its arithmetic expressions.
    pub fn expressions(&self) -> &BitSet<ExprId> {
        self.once(|| BitSet::full(self.cfg.terms.expressions().len()))
    }

    /// Def: its definitions.
    pub fn definitions(&self) -> &Definitions {
        self.definitions.get_or_init(|| Definitions::new(&self.cfg))
    }

    /// The expressions that have `x` in them.
    pub fn containing(&self, x: Var) -> &BitSet<ExprId> {
        &self.containing.get_or_init(|| containing(&self.cfg.terms))[x]
    }

    /// The expressions whose value a block may change.
    pub fn changed_by(&self, block: BlockId) -> Members<'_, ExprId> {
        match self.cfg.may_define(block) {
            Members::List([]) => Members::List(&[]),
            Members::List(&[x]) => Members::Set(self.containing(x)),
            // Only a broken block may define more, and that may do anything.
            _ => Members::Set(self.expressions()),
        }
    }
}

fn containing(terms: &Terms) -> IndexVec<Var, BitSet<ExprId>> {
    let count = terms.expressions().len();
    let mut containing: IndexVec<Var, _> = index_vec![Vec::new(); terms.variables().len()];
    let mut variables_of: Lists<ExprId, Var> = Lists::with_capacity(count, 3 * count);
    let mut found = Vec::new();
    for e in terms.expressions() {
        for operand in terms.operands(Term::Expression(e)) {
            match operand {
                Term::Variable(x) => found.push(x),
                Term::Expression(inner) => found.extend(variables_of.of(inner)),
                _ => {}
            }
        }
        for x in found.drain(..) {
            if containing[x].last() != Some(&e) {
                containing[x].push(e);
                variables_of.push(x);
            }
        }
        variables_of.close();
    }
    containing.iter().map(|facts| BitSet::of_ascending(count, facts)).collect()
}
