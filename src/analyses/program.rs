//! What the sets of one program are drawn from.

use std::sync::OnceLock;

use smol_str::SmolStr;

use super::cache::Cache;
use super::definitions::Definitions;
use crate::cfg::{BlockId, Cfg, ExprId, Term, Var};
use crate::ids::{IndexVec, index_vec};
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
        let all = self.containing.get_or_init(|| {
            let terms = &self.cfg.terms;
            let mut containing: IndexVec<Var, _> = index_vec![Vec::new(); terms.variables().len()];
            let mut variables_of: IndexVec<ExprId, BitSet<Var>> =
                IndexVec::with_capacity(terms.expressions().len());
            for e in terms.expressions() {
                let mut variables = self.variables().emptied();
                for operand in terms.operands(Term::Expression(e)) {
                    match operand {
                        Term::Variable(x) => variables.insert(x),
                        Term::Expression(inner) => _ = variables.union(&variables_of[inner]),
                        _ => {}
                    }
                }
                for x in variables.iter() {
                    containing[x].push(e);
                }
                variables_of.push(variables);
            }
            let size = terms.expressions().len();
            containing.iter().map(|facts| BitSet::of_ascending(size, facts)).collect()
        });
        &all[x]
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
