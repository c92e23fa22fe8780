//! What the sets of one program are drawn from.

use std::sync::OnceLock;

use smol_str::SmolStr;

use super::cache::Cache;
use super::containing::Containing;
use super::definitions::Definitions;
use crate::cfg::{BlockId, Cfg, ExprId, Var};
use crate::dataflow::Scopes;
use crate::lattice::{BitSet, Members};

/// It goes ahead of the name of a global variable that one of `main` hides.
const HIDDEN: &str = "global ";

/// A program's graph, with the sets that several analyses need, each built when first asked for.
pub struct Program {
    pub cfg: Cfg,
    containing: OnceLock<Containing<ExprId>>,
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
        let terms = &self.cfg.terms;
        let known = names.into_iter().filter_map(|name| match name.strip_prefix(HIDDEN) {
            Some(name) => terms.global(name),
            None => terms.variable(name),
        });
        self.variables().emptied().with(known)
    }

    /// The name that `named` knows a variable by, also in a rewritten text.
    pub fn name(&self, x: Var) -> SmolStr {
        let (terms, name) = (&self.cfg.terms, self.cfg.terms.name(x));
        let is_hidden = terms.owner(x).is_none() && terms.variable(name) != Some(x);
        if is_hidden { format!("{HIDDEN}{name}").into() } else { name.into() }
    }

    /// AExp: its arithmetic expressions.
    pub fn expressions(&self) -> &BitSet<ExprId> {
        &self.containing().all
    }

    /// Def: its definitions.
    pub fn definitions(&self) -> &Definitions {
        self.definitions.get_or_init(|| Definitions::new(&self.cfg))
    }

    pub fn expressions_with(&self, x: Var) -> &BitSet<ExprId> {
        self.containing().of(x)
    }

    /// The expressions whose value a block may change.
    pub fn changed_by(&self, block: BlockId) -> Members<'_, ExprId> {
        self.containing().changed_by(&self.cfg, block)
    }

    pub fn variable_scopes(&self) -> &Scopes<Var> {
        self.once(|| Scopes::new(&self.cfg, self.cfg.terms.variables().len(), Members::One))
    }

    pub fn expression_scopes(&self) -> &Scopes<ExprId> {
        self.containing().scopes(&self.cfg)
    }

    fn containing(&self) -> &Containing<ExprId> {
        let terms = &self.cfg.terms;
        self.containing.get_or_init(|| Containing::new(terms, terms.expressions().len(), Some))
    }
}
