//! Whether a block of the new text says what one of the old text did.

use std::mem::discriminant;

use rustc_hash::FxHashMap;

use crate::cfg::{BlockId, Cfg, Operation, Term, Var};
use crate::interpret::unescape;
use crate::rewrite::plan::Plan;
use crate::snapshot::Snapshot;
use crate::syntax::{Action, Printed};

/// How the variables of the two texts are to correspond.
pub enum Names<'a> {
    Same,
    /// One to one, whatever they are called. These are the pairs so far, in each direction.
    Paired(FxHashMap<Var, Var>, FxHashMap<Var, Var>),
    /// As the plan merges them. It may also put names and numbers in the place of expressions.
    Planned(&'a Plan<'a>),
}

pub struct Comparison<'a> {
    pub old: &'a Snapshot,
    pub new: &'a Snapshot,
    pub names: Names<'a>,
}

impl Comparison<'_> {
    pub fn blocks(&mut self, old: BlockId, new: BlockId) -> bool {
        let (before, after) = (self.old.cfg(), self.new.cfg());
        let place = |cfg: &Cfg, block| {
            let callee = cfg.call_at(block).map(|call| call.callee);
            (discriminant(cfg.kind(block)), cfg.is_return(block), cfg.routine_of(block), callee)
        };
        let (terms, new_terms) = (before.evaluated(old), after.evaluated(new));
        place(before, old) == place(after, new)
            && texts(self.old, old) == texts(self.new, new)
            && self.variables(&targets(before, old), &targets(after, new))
            && terms.len() == new_terms.len()
            && terms.iter().zip(new_terms).all(|(&a, &b)| self.terms(Some(old), a, b))
    }

    /// `block` is where the old term stands, unless it has been copied to a new statement.
    pub fn terms(&mut self, block: Option<BlockId>, old: Term, new: Term) -> bool {
        let (before, after) = (&self.old.cfg().terms, &self.new.cfg().terms);
        let mut pairs = vec![(old, new)];
        while let Some((old, new)) = pairs.pop() {
            if let (Names::Planned(plan), Some(block)) = (&self.names, block)
                && let Some(atoms) = plan.substitutes.get(&(block, old))
                && atoms.contains(&after.show(new))
            {
                continue;
            }
            let is_same = match (old, new, before.operation(old).zip(after.operation(new))) {
                (.., Some((a, b))) => {
                    pairs.extend(a.operands().zip(b.operands()));
                    match (a, b) {
                        (Operation::Binary(a, ..), Operation::Binary(b, ..)) => a == b,
                        _ => discriminant(&a) == discriminant(&b),
                    }
                }
                (Term::Variable(x), Term::Variable(y), _) => self.variable(x, y),
                (Term::Number(m), Term::Number(n), _) => before.number(m) == after.number(n),
                _ => old == new,
            };
            if !is_same {
                return false;
            }
        }
        true
    }

    pub fn variables(&mut self, old: &[Var], new: &[Var]) -> bool {
        old.len() == new.len() && old.iter().zip(new).all(|(&x, &y)| self.variable(x, y))
    }

    fn variable(&mut self, x: Var, y: Var) -> bool {
        let (before, after) = (self.old.cfg(), self.new.cfg());
        if !is_written(before, x) || !is_written(after, y) {
            return is_written(before, x) == is_written(after, y);
        }
        match &mut self.names {
            Names::Same => before.terms.meaning(x) == after.terms.meaning(y),
            Names::Paired(forth, back) => {
                before.terms.owner(x) == after.terms.owner(y)
                    && *forth.entry(x).or_insert(y) == y
                    && *back.entry(y).or_insert(x) == x
            }
            // Declarations come and go, so the check of a plan sees to scopes by itself.
            Names::Planned(plan) => {
                let merged = plan.merged.get(&x).copied().unwrap_or(x);
                self.old.syntax.scopes.written(&before.terms.meaning(merged).name)
                    == self.new.syntax.scopes.written(&after.terms.meaning(y).name)
            }
        }
    }
}

/// The variables for the values of calls and of `return`s have names that we make up.
fn is_written(cfg: &Cfg, x: Var) -> bool {
    let routine = cfg.terms.owner(x).map(|owner| &cfg.routines[owner]);
    !cfg.terms.is_call_value(x)
        && routine.is_none_or(|own| own.value != Some(x) || own.is_value_named)
}

fn targets(cfg: &Cfg, block: BlockId) -> Vec<Var> {
    let all = cfg.defined(block).into_iter().chain(cfg.bound(block));
    all.filter(|&x| is_written(cfg, x)).collect()
}

/// What a block prints, with `None` for each value.
fn texts(snapshot: &Snapshot, block: BlockId) -> Vec<Option<String>> {
    let Some(Action::Print(items)) = snapshot.cfg().action(&snapshot.syntax, block) else {
        return Vec::new();
    };
    let text = |item: &Printed| match item {
        Printed::Text(text) => Some(unescape(text, snapshot.syntax.notation)),
        Printed::Join => Some(String::new()),
        Printed::Value(_) => None,
    };
    items.iter().map(text).collect()
}
