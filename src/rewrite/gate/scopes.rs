//! Checks that each name in a rewritten text still stands for its variable.
//!
//! The names in tables cannot tell. When `int t = 6;` loses its value, its `t` may come to be called
//! `t'`, and is still the same variable. So the variables of the two texts are paired, one to one.

use rustc_hash::FxHashMap;

use crate::cfg::{BlockId, Var};
use crate::rewrite::plan::Plan;
use crate::rewrite::planned::{Meant, Written};
use crate::snapshot::Snapshot;

pub fn are_kept(plan: &Plan, new: &Snapshot, written: &Written) -> bool {
    let (old, routines) = (plan.snapshot, &new.syntax.routines);
    if old.syntax.scopes.is_empty() && new.syntax.scopes.is_empty() && !routines.has_procedures() {
        return true;
    }
    let (before, after) = (Variables::of(old), Variables::of(new));
    let is_shared =
        |name: &str| old.syntax.scopes.is_shared(name) || new.syntax.scopes.is_shared(name);
    let (mut forth, mut back) = (FxHashMap::default(), FxHashMap::default());
    let mut pair = |x: Declared, y: Declared| {
        old.cfg().terms.owner(x.0) == new.cfg().terms.owner(y.0)
            && *forth.entry(x).or_insert(y) == y
            && *back.entry(y).or_insert(x) == x
    };

    // The result of the program is known by its names.
    let keeps_results = old.live_at_end().iter().all(|x| {
        let namesake = new.cfg().terms.number_of(old.cfg().terms.meaning(x));
        namesake.is_none_or(|y| !is_shared(after.written(y)) || pair(before.last(x), after.last(y)))
    });
    let mut is_kept = |block: BlockId, meant: Meant, now: Mention<'_>| match meant {
        Meant::Kept(original) if is_shared(now.name) => before
            .mentions(original)
            .find(|then| (then.name, then.is_read) == (now.name, now.is_read))
            .is_some_and(|then| pair(then.variable, now.variable)),
        // A name that stands for one variable only can still have become local or global.
        _ => {
            let (routine, x) = (new.cfg().routine_of(block), now.variable.0);
            let name = &new.cfg().terms.meaning(x).name;
            !new.syntax.scopes.is_inner(name)
                && (old.syntax.routines.variable(routine, name) == routines.variable(routine, name)
                    || plan.new_variables.contains(name))
        }
    };
    keeps_results
        && written
            .iter_enumerated()
            .all(|(block, &meant)| after.mentions(block).all(|now| is_kept(block, meant, now)))
}

/// A variable of the graph, and how many declarations have taken it over from an earlier one.
type Declared = (Var, usize);

struct Mention<'a> {
    name: &'a str,
    /// In `int x = x + 1` the name that is read stands for another variable than the one that is assigned.
    is_read: bool,
    variable: Declared,
}

/// Tells apart the variables of one text, also two that share a name in tables.
struct Variables<'a> {
    snapshot: &'a Snapshot,
    /// The blocks that take a variable of the graph over, in text order.
    takeovers: FxHashMap<Var, Vec<BlockId>>,
}

impl<'a> Variables<'a> {
    fn of(snapshot: &'a Snapshot) -> Variables<'a> {
        let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
        let mut takeovers = FxHashMap::<Var, Vec<BlockId>>::default();
        for block in cfg.ids() {
            if let Some(x) = cfg.defined(block).filter(|&x| !cfg.terms.is_call_value(x))
                && syntax.scopes.is_reused_at(cfg.target_span(syntax, block))
            {
                takeovers.entry(x).or_default().push(block);
            }
        }
        Variables { snapshot, takeovers }
    }

    fn written(&self, x: Var) -> &'a str {
        self.snapshot.syntax.scopes.written(&self.snapshot.cfg().terms.meaning(x).name)
    }

    fn last(&self, x: Var) -> Declared {
        (x, self.takeovers.get(&x).map_or(0, Vec::len))
    }

    fn mentions(&self, block: BlockId) -> impl Iterator<Item = Mention<'a>> {
        let cfg = self.snapshot.cfg();
        let reads = cfg.reads(block).iter().map(|&x| (x, true));
        let assigned = cfg.defined(block).into_iter().chain(cfg.bound(block));
        reads.chain(assigned.map(|x| (x, false))).map(move |(x, is_read)| {
            let all = self.takeovers.get(&x).map_or(&[][..], Vec::as_slice);
            let count = all.partition_point(|&takeover| takeover <= block);
            Mention { name: self.written(x), is_read, variable: (x, count) }
        })
    }
}
