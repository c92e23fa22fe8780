//! Which facts are about whose variables. That decides which way each takes at a call.

use std::sync::OnceLock;

use crate::cfg::{Cfg, Var};
use crate::ids::{Id, IndexVec, Lists, index_vec};
use crate::lattice::{BitSet, Members};
use crate::syntax::RoutineId;

/// A fact that names no variable at all is neither local nor global, and takes both ways.
pub struct Scopes<F> {
    /// The facts that name a local variable.
    pub local: BitSet<F>,
    /// Those that name only global ones.
    pub global: BitSet<F>,
    about: Lists<Var, F>,
    of_routine: IndexVec<RoutineId, Vec<F>>,
    /// The global variables that local facts name too, such as the `g` of `g + l`.
    shared: BitSet<Var>,
    changed: IndexVec<RoutineId, OnceLock<BitSet<F>>>,
}

impl<F: Id> Scopes<F> {
    /// `about` gives the facts that name a variable, from among `count`.
    pub fn new<'a>(cfg: &Cfg, count: usize, about: impl Fn(Var) -> Members<'a, F>) -> Scopes<F> {
        let (mut local, mut named) = (BitSet::empty(count), BitSet::empty(count));
        let mut lists = Lists::with_capacity(cfg.terms.variables().len(), count);
        let mut of_routine: IndexVec<RoutineId, _> = index_vec![Vec::new(); cfg.routines.len()];
        for x in cfg.terms.variables() {
            for fact in about(x).iter() {
                lists.push(fact);
                named.insert(fact);
                if let Some(owner) = cfg.terms.owner(x).filter(|_| !local.contains(fact)) {
                    local.insert(fact);
                    of_routine[owner].push(fact);
                }
            }
            lists.close();
        }
        let is_shared = |&x: &Var| lists.of(x).iter().any(|&fact| local.contains(fact));
        Scopes {
            shared: cfg.globals.emptied().with(cfg.globals.iter().filter(is_shared)),
            global: named.without(&local),
            local,
            about: lists,
            of_routine,
            changed: cfg.routines.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// The same facts, for an analysis that keeps to each routine: all go round a call.
    pub fn all_local(self, cfg: &Cfg, all: &BitSet<F>) -> Scopes<F> {
        Scopes { local: all.clone(), global: all.emptied(), shared: cfg.globals.clone(), ..self }
    }

    pub fn about(&self, x: Var) -> Members<'_, F> {
        Members::List(self.about.of(x))
    }

    /// The facts that name a variable of a routine.
    pub fn of_routine(&self, routine: RoutineId) -> &[F] {
        &self.of_routine[routine]
    }

    /// The facts that a call of a routine may spoil on their way round it.
    pub fn changed_by(&self, cfg: &Cfg, routine: RoutineId) -> &BitSet<F> {
        self.changed[routine].get_or_init(|| {
            let mut variables = self.shared.clone();
            if !variables.is_empty() {
                variables.intersect(cfg.changed_globals(routine));
            }
            self.local.emptied().with(variables.iter().flat_map(|x| self.about(x).iter()))
        })
    }

    /// Those of some facts whose names mean the same in a routine.
    pub fn seen_from(&self, cfg: &Cfg, routine: RoutineId, facts: &BitSet<F>) -> BitSet<F> {
        let own = self.of_routine[routine].iter().copied().filter(|&fact| facts.contains(fact));
        let mut seen = facts.clone().without(&self.local).with(own);
        cfg.hidden(routine).for_each(|x| self.about(x).remove_from(&mut seen));
        seen
    }
}
