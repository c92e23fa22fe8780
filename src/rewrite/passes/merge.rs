//! `merge`: lets variables that do not interfere share a name, as a register allocator does.
//!
//! Two variables interfere if one is assigned where the other is live at that block's exit, or if
//! both are live at the start. "Never live together" would break `read x; read y; print x`.
//! Two variables share a name only if both are global, or both belong to one procedure.

use rustc_hash::{FxHashMap, FxHashSet};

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
use crate::syntax::{Name, Role, RoutineId, mentions};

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
        for x in cfg.assigned(block).into_iter().chain(cfg.bound(block)) {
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
    // An array is no number.
    let fixed = cfg.ids().filter_map(|block| fixed_declaration(snapshot, block));
    let unshared = cfg.arrays.clone().with(fixed).with(unwritten(snapshot));
    pinned.union(&unshared);
    for routine in &cfg.routines {
        pinned.extend(routine.parameters.iter().chain(&routine.results).copied());
    }
    pinned.extend(
        cfg.terms.variables().filter(|&x| snapshot.syntax.scopes.is_shared(cfg.terms.name(x))),
    );
    if let Some(init) = cfg.graph.init() {
        pinned.union(&snapshot.solution::<LiveVariables>().at(init, Side::Entry).facts);
    }

    let register =
        |x: Var| Register { members: none.clone().with([x]), overwrites: overwrites[x].clone() };
    let procedures = snapshot.syntax.routines.procedures();
    let local_names = FxHashSet::from_iter(procedures.flat_map(|(_, own)| &own.locals));
    let is_hidden =
        |x: Var| cfg.globals.contains(x) && local_names.contains(&cfg.terms.meaning(x).name);
    let is_usable = |&x: &Var| is_usable(snapshot, x) && !unshared.contains(x) && !is_hidden(x);
    let mut registers: FxHashMap<Var, Register> =
        pinned.iter().filter(is_usable).map(|x| (x, register(x))).collect();
    // The names of each owner's registers: the pinned ones are tried first.
    let mut names = FxHashMap::default();
    let no_names = || [none.clone(), none.clone()];
    for &x in registers.keys() {
        names.entry(cfg.terms.owner(x)).or_insert_with(no_names)[0].insert(x);
    }
    let mut merges = Vec::new();
    for x in snapshot.program.variables().clone().without(&pinned).iter() {
        stop::check();
        let names = names.entry(cfg.terms.owner(x)).or_insert_with(no_names);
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

/// The variables for the values of calls and of `return`s, which have no name in the text.
fn unwritten(snapshot: &Snapshot) -> impl Iterator<Item = Var> {
    let (terms, routines) = (&snapshot.cfg().terms, &snapshot.syntax.routines);
    terms.variables().filter(|&x| {
        let meaning = terms.meaning(x);
        meaning.owner.is_some_and(|owner| routines.variable(owner, &meaning.name) != *meaning)
    })
}

/// The variable of a declaration that cannot become a plain assignment: the `c` of `const c = 4`, or
/// the `i` of `for (int i = 0, j = 0; …)`.
fn fixed_declaration(snapshot: &Snapshot, block: BlockId) -> Option<Var> {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let (index, x) = (cfg.blocks[block].phrase, cfg.assigned(block)?);
    let phrase = &syntax.phrases[index];
    let is_fixed = || match phrase.role {
        Role::For => phrase.clauses().iter().filter(|clause| clause.declares).nth(1).is_some(),
        _ => syntax.word(index).eq_ignore_ascii_case("const"),
    };
    (cfg.clause(syntax, block)?.declares && is_fixed()).then_some(x)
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
    let routines = &snapshot.syntax.routines;
    let rename = |plan: &mut Plan, routine: RoutineId, mention: &Name| {
        // A local variable that is only declared has no number, but still hides a global one.
        let meaning = routines.variable(routine, &mention.text);
        let x = cfg.terms.variable_in(routine, &mention.text);
        let new = x.filter(|&x| *cfg.terms.meaning(x) == meaning).and_then(|x| merges.get(&x));
        if let Some(&y) = new {
            plan.rename(mention.span, name(y));
        }
    };

    for block in cfg.ids() {
        if let BlockKind::Assign(x, Term::Variable(y)) = *cfg.kind(block)
            && x != y
            && merged(x) == merged(y)
            && cfg.is_removable(block)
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
                rename(&mut plan, routines.around(phrase), &mention);
            }
        }
    }
    for claim in &snapshot.directives.claims {
        let block = claim.labels().next().and_then(|(label, _)| cfg.labelled(label));
        for mention in claim.mentions() {
            rename(&mut plan, block.map_or(cfg.main, |block| cfg.routine_of(block)), &mention);
        }
    }
    plan.merged = merges;
    plan
}
