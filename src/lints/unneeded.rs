//! The assignments that nothing needs, and which of them are dead or die once the dead ones are
//! removed. The others feed a cycle, as `s := s + i` does in a loop, and so stay live: they are faint.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::dead_assignment;
use crate::analyses::sets::live_variables::LiveVariables;
use crate::analyses::sets::strongly_live_variables::StronglyLiveVariables;
use crate::cfg::ssa::{Origin, Ssa, VersionId};
use crate::cfg::{BlockId, Cfg, Var};
use crate::dataflow::Side;
use crate::diagnostic::Code;
use crate::lattice::BitSet;
use crate::limits;
use crate::snapshot::Snapshot;

/// In text order.
type Assignments = Vec<(BlockId, Var)>;

/// The dead assignments that are not allowed, and those that die with them.
pub fn dying(snapshot: &Snapshot) -> Assignments {
    let is_allowed = |block, _| snapshot.allows(Code::DeadAssignment, block);
    feeding_nothing(snapshot, is_allowed, true).unwrap_or_else(|dead| dead)
}

/// Those and the faint ones. One that is allowed counts as needed, and so does all that it needs.
pub fn all(snapshot: &Snapshot) -> Assignments {
    let is_dead =
        |block, x| !snapshot.solution::<LiveVariables>().at(block, Side::Exit).contains(x);
    let is_allowed = |block, x| {
        snapshot.allows(Code::FaintAssignment, block)
            || (snapshot.allows(Code::DeadAssignment, block) && is_dead(block, x))
    };
    feeding_nothing(snapshot, is_allowed, false).unwrap_or_else(|dead| dead)
}

/// Those that removing dead assignments, again and again, would leave.
pub fn faint(snapshot: &Snapshot) -> Assignments {
    let cfg = snapshot.cfg();
    let unneeded = snapshot.solution::<StronglyLiveVariables>().unneeded().len();
    // Mostly there are none, or they are all dead.
    if unneeded == 0 || unneeded == dead_assignment::find(snapshot, cfg.ids()).len() {
        return Vec::new();
    }
    let mut faint = all(snapshot);
    let is_allowed = |block, _| snapshot.allows(Code::DeadAssignment, block);
    let Ok(dying) = feeding_nothing(snapshot, is_allowed, true) else { return Vec::new() };
    faint.retain(|assignment| dying.binary_search(assignment).is_err());
    faint
}

/// Of the assignments that are not strongly live, those whose value goes into none that is allowed,
/// and if `cycles_stay` into no cycle. If the program is too large to tell, the error has the dead ones.
fn feeding_nothing(
    snapshot: &Snapshot,
    is_allowed: impl Fn(BlockId, Var) -> bool,
    cycles_stay: bool,
) -> Result<Assignments, Assignments> {
    let cfg = snapshot.cfg();
    let mut found = snapshot.solution::<StronglyLiveVariables>().unneeded().to_vec();
    found.retain(|&(block, _)| cfg.is_removable(block));
    let count = found.len();
    found.retain(|&(block, x)| !is_allowed(block, x));
    let has_calls = cfg.has_entries();
    if found.is_empty() || (found.len() == count && !cycles_stay && !has_calls) {
        return Ok(found);
    }
    let mut dead = dead_assignment::find(snapshot, cfg.ids());
    dead.retain(|&(block, x)| cfg.is_removable(block) && !is_allowed(block, x));
    if dead.len() == found.len() {
        return Ok(found);
    }

    if has_calls {
        return across_calls(snapshot, found, dead, cycles_stay);
    }
    let live = found.iter().filter(|found| dead.binary_search(found).is_err());
    let variables = cfg.variables.emptied().with(live.map(|&(_, x)| x));
    let Some(ssa) = Ssa::of(cfg, &variables) else { return Err(dead) };
    let going = BitSet::empty(cfg.blocks.len()).with(found.iter().map(|&(block, _)| block));
    let read = cfg.ids().filter(|&block| !going.contains(block)).flat_map(|b| ssa.read_by(b));
    let cycles = if cycles_stay { in_cycles(cfg, &ssa) } else { Vec::new() };
    let is_needed = ssa.closure(read.chain(cycles), |version| ssa.sources(cfg, version));
    found.retain(|&(block, _)| !ssa.defined_by(block).any(|version| is_needed[version]));
    Ok(found)
}

/// The same where there is no SSA form. It solves again, with only those that have gone so far
/// needing nothing. An assignment that stays for one context runs in the others too, and might fail
/// there without what it reads.
fn across_calls(
    snapshot: &Snapshot,
    found: Assignments,
    dead: Assignments,
    cycles_stay: bool,
) -> Result<Assignments, Assignments> {
    let without = |going: &Assignments| {
        let mut kept = BitSet::full(snapshot.cfg().blocks.len());
        going.iter().for_each(|&(block, _)| kept.remove(block));
        let solution = snapshot.solution::<StronglyLiveVariables>().keeping(kept);
        let is_found = |assignment: &_| found.binary_search(assignment).is_ok();
        Vec::from_iter(solution.unneeded().iter().copied().filter(is_found))
    };
    if !cycles_stay {
        let mut going = found.clone();
        for _ in 0..limits::DYING_ROUNDS {
            let next = without(&going);
            if next.len() == going.len() {
                return Ok(next);
            }
            going = next;
        }
        return Err(dead);
    }
    let mut going = dead;
    for _ in 0..limits::DYING_ROUNDS {
        let next = if going.is_empty() { Vec::new() } else { without(&going) };
        if next.len() == going.len() || next.len() == found.len() {
            return Ok(next);
        }
        going = next;
    }
    Err(going)
}

/// The versions that an assignment computes from themselves, however far round.
fn in_cycles(cfg: &Cfg, ssa: &Ssa) -> Vec<VersionId> {
    let index = |version: VersionId| NodeIndex::new(version.index());
    let edges = (ssa.versions.indices())
        .flat_map(|to| ssa.sources(cfg, to).map(move |from| (index(from), index(to))));
    let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges));
    // A cycle goes through a φ-function, so it has two versions at least.
    let cyclic = components.into_iter().filter(|component| component.len() > 1).flatten();
    let versions = cyclic.map(|node| VersionId::new(node.index()));
    versions.filter(|&version| matches!(ssa.versions[version].origin, Origin::Block(_))).collect()
}
