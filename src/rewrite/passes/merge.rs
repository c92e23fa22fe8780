//! `merge`: lets variables that do not interfere share a name, as a register allocator does.
//!
//! Two variables interfere if one is assigned where the other is live at that block's exit, or if
//! both are live at the start. "Never live together" would break `read x; read y; print x`.

use rustc_hash::FxHashMap;

use super::names::is_usable;
use crate::analyses::sets::live_variables::LiveVariables;
use crate::cfg::{BlockId, BlockKind, Term, Var};
use crate::dataflow::Side;
use crate::ids::{IndexVec, index_vec};
use crate::lattice::BitSet;
use crate::rewrite::Plan;
use crate::rewrite::writer::can_remove;
use crate::snapshot::Snapshot;
use crate::stop;
use crate::syntax::Name;
use crate::syntax::annotations::claim::Claim;
use crate::syntax::mentions;

/// Variables that share one name.
struct Register {
    members: BitSet<Var>,
    /// The variables that are live where a member is assigned.
    overwrites: BitSet<Var>,
}

/// Each variable that can give up its name, with the variable whose name it takes.
pub fn find(snapshot: &Snapshot) -> Vec<(Var, Var)> {
    let (cfg, none) = (snapshot.cfg(), snapshot.program.variables().emptied());
    let mut overwrites: IndexVec<Var, _> = index_vec![none.clone(); cfg.terms.variables().len()];
    snapshot.solution::<LiveVariables>().replay(cfg.ids(), |block, live_at_exit| {
        if let Some(x) = cfg.assigned(block) {
            overwrites[x].union(&live_at_exit.facts);
        }
    });

    // Inputs and results keep their names, so no two of them are ever merged.
    let listed = snapshot
        .directives
        .inputs
        .iter()
        .flatten()
        .filter_map(|name| cfg.terms.variable(&name.text));
    let mut pinned = snapshot.live_at_end().with(listed);
    // No rewrite touches a statement that has two readings.
    for block in snapshot
        .ambiguous
        .iter()
        .flat_map(|found| cfg.blocks_in(snapshot.syntax.phrases_in(found.statement)))
    {
        pinned = pinned.with(cfg.reads(block).iter().copied().chain(cfg.assigned(block)));
    }
    // A constant is assigned only once, and an array is no number.
    let unshared = cfg.arrays.clone().with(cfg.ids().filter_map(|block| constant(snapshot, block)));
    pinned.union(&unshared);
    pinned.extend(
        cfg.terms.variables().filter(|&x| snapshot.syntax.scopes.is_shared(cfg.terms.name(x))),
    );
    if let Some(init) = cfg.graph.init() {
        pinned.union(&snapshot.solution::<LiveVariables>().at(init, Side::Entry).facts);
    }

    let register =
        |x: Var| Register { members: none.clone().with([x]), overwrites: overwrites[x].clone() };
    let is_usable = |x: &Var| is_usable(snapshot, *x) && !unshared.contains(*x);
    let mut registers: FxHashMap<Var, Register> =
        pinned.iter().filter(is_usable).map(|x| (x, register(x))).collect();
    // The names of the registers: the pinned ones are tried first.
    let mut names = [none.clone().with(registers.keys().copied()), none.clone()];
    let mut merges = Vec::new();
    for x in snapshot.program.variables().clone().without(&pinned).iter() {
        stop::check();
        let is_free = |name: &Var| {
            let Register { members, overwrites: theirs } = &registers[name];
            !theirs.contains(x) && !members.meets(&overwrites[x])
        };
        // A register whose own name is live where `x` is assigned need not be looked at.
        let first_free =
            |names: &BitSet<Var>| names.clone().without(&overwrites[x]).iter().find(is_free);
        match names
            .iter()
            .find_map(first_free)
            .and_then(|name| Some((name, registers.get_mut(&name)?)))
        {
            Some((name, shared)) => {
                shared.members.insert(x);
                shared.overwrites.union(&overwrites[x]);
                merges.push((x, name));
            }
            None if is_usable(&x) => {
                registers.insert(x, register(x));
                names[1].insert(x);
            }
            None => {}
        }
    }
    merges
}

/// The `c` of `const c = 4`.
fn constant(snapshot: &Snapshot, block: BlockId) -> Option<Var> {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let is_constant = cfg.clause(syntax, block)?.declares
        && syntax.word(cfg.blocks[block].phrase).eq_ignore_ascii_case("const");
    cfg.assigned(block).filter(|_| is_constant)
}

pub fn merge(snapshot: &Snapshot, merges: Vec<(Var, Var)>) -> Plan<'_> {
    let (cfg, mut plan) = (snapshot.cfg(), Plan::new(snapshot));
    let name = |x: Var| cfg.terms.name(x);
    let reason = |&(x, y): &(Var, Var)| {
        format!("`{}` becomes `{}`, as they do not interfere", name(x), name(y))
    };
    plan.reasons.extend(merges.iter().map(reason));
    let merges: FxHashMap<Var, Var> = merges.into_iter().collect();
    let merged = |x: Var| merges.get(&x).copied().unwrap_or(x);
    let rename = |plan: &mut Plan, mention: &Name| {
        let new = cfg.terms.variable(&mention.text).and_then(|x| merges.get(&x));
        if let Some(&y) = new {
            plan.rename(mention.span, name(y));
        }
    };

    for block in cfg.ids() {
        if let BlockKind::Assign(x, Term::Variable(y)) = *cfg.kind(block)
            && x != y
            && merged(x) == merged(y)
            && can_remove(snapshot, block)
        {
            plan.remove(block);
            plan.because(block, || {
                format!("removed, as it would be `{0} := {0}`", name(merged(x)))
            });
        }
    }
    // A name that is now declared twice is the writer's to mend.
    for phrase in snapshot.syntax.phrases.indices() {
        let removed = cfg.blocks_of(phrase).filter(|&block| plan.removed.contains(block));
        let gone = Vec::from_iter(removed.map(|block| snapshot.span(block)));
        for (mention, _) in mentions::in_phrase(&snapshot.syntax, phrase) {
            if !gone.iter().any(|span| span.contains(mention.span)) {
                rename(&mut plan, &mention);
            }
        }
    }
    for mention in snapshot.directives.claims.iter().flat_map(Claim::mentions) {
        rename(&mut plan, &mention);
    }
    plan
}
