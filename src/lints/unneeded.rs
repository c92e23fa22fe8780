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
use crate::ids::{Id, IndexVec, index_vec};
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

/// The dying assignments and the faint ones.
pub fn all(snapshot: &Snapshot) -> Assignments {
    dying_or_faint(snapshot).unwrap_or_else(|dead| dead)
}

/// An assignment that is allowed counts as needed, and so does all that it needs.
fn dying_or_faint(snapshot: &Snapshot) -> Result<Assignments, Assignments> {
    let is_dead =
        |block, x| !snapshot.solution::<LiveVariables>().at(block, Side::Exit).contains(x);
    let is_allowed = |block, x| {
        snapshot.allows(Code::FaintAssignment, block)
            || (snapshot.allows(Code::DeadAssignment, block) && is_dead(block, x))
    };
    feeding_nothing(snapshot, is_allowed, false)
}

/// The unneeded assignments that removing dead ones, again and again, would leave. If that takes too
/// long to tell, the error is an assignment that is still in doubt.
pub fn faint(snapshot: &Snapshot) -> Result<Assignments, BlockId> {
    let cfg = snapshot.cfg();
    let unneeded = snapshot.solution::<StronglyLiveVariables>().unneeded();
    // Mostly there are none, or they are all dead.
    if unneeded.is_empty() || unneeded.len() == dead_assignment::find(snapshot, cfg.ids()).len() {
        return Ok(Vec::new());
    }
    let is_allowed = |block, _| snapshot.allows(Code::DeadAssignment, block);
    let in_doubt = |told: Assignments| {
        unneeded.iter().find(|own| told.binary_search(own).is_err()).unwrap_or(&unneeded[0]).0
    };
    let mut faint = dying_or_faint(snapshot).map_err(in_doubt)?;
    let dying = feeding_nothing(snapshot, is_allowed, true).map_err(in_doubt)?;
    faint.retain(|assignment| dying.binary_search(assignment).is_err());
    Ok(faint)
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

    let live = found.iter().filter(|found| dead.binary_search(found).is_err());
    let variables = cfg.variables.emptied().with(live.map(|&(_, x)| x));
    let Some(ssa) = Ssa::of(cfg, &variables) else {
        return by_rounds(snapshot, found, dead, cycles_stay);
    };
    let going = BitSet::empty(cfg.blocks.len()).with(found.iter().map(|&(block, _)| block));
    let read = cfg.ids().filter(|&block| !going.contains(block)).flat_map(|b| ssa.read_by(b));
    let cycles = if cycles_stay { in_cycles(cfg, &ssa) } else { Vec::new() };
    let is_needed = ssa.closure(read.chain(cycles), |version| ssa.sources(cfg, version));
    found.retain(|&(block, _)| !ssa.defined_by(block).any(|version| is_needed[version]));
    Ok(found)
}

/// `feeding_nothing` where there is no SSA form, as with calls. Each round solves again, with only
/// the assignments that may go needing nothing.
fn by_rounds(
    snapshot: &Snapshot,
    found: Assignments,
    dead: Assignments,
    cycles_stay: bool,
) -> Result<Assignments, Assignments> {
    let rounds = (limits::DYING_POINTS / snapshot.points().ids().len()).max(limits::DYING_ROUNDS);
    let mut rounds = Rounds { snapshot, left: rounds };
    if !cycles_stay {
        return rounds.going_together(found).ok_or(dead);
    }
    // A chain of these goes in one round, however long it is.
    let acyclic = on_no_cycle(snapshot, &found);
    let mut going = dead;
    loop {
        let mut candidates = [&going[..], &acyclic].concat();
        candidates.sort_unstable();
        candidates.dedup();
        if candidates.len() > going.len() {
            going = rounds.going_together(candidates).ok_or(going)?;
        }
        if going.is_empty() || going.len() == found.len() {
            return Ok(going);
        }
        match rounds.unneeded_without(&going, &found) {
            Some(next) if next.len() == going.len() => return Ok(next),
            Some(next) => going = next,
            None => return Err(going),
        }
    }
}

/// Its methods give `None` once no round is left.
struct Rounds<'a> {
    snapshot: &'a Snapshot,
    left: usize,
}

impl Rounds<'_> {
    /// The assignments `among` some that nothing needs, if all but the `going` ones stay.
    fn unneeded_without(
        &mut self,
        going: &Assignments,
        among: &Assignments,
    ) -> Option<Assignments> {
        self.left = self.left.checked_sub(1)?;
        let mut kept = BitSet::full(self.snapshot.cfg().blocks.len());
        going.iter().for_each(|&(block, _)| kept.remove(block));
        let solution = self.snapshot.solution::<StronglyLiveVariables>().keeping(kept);
        let is_among = |assignment: &_| among.binary_search(assignment).is_ok();
        Some(solution.unneeded().iter().copied().filter(is_among).collect())
    }

    /// The most of these assignments that can all go at once. One that stays for one context runs in
    /// the others too, and might fail there without what it reads.
    fn going_together(&mut self, mut going: Assignments) -> Option<Assignments> {
        loop {
            let next = self.unneeded_without(&going, &going)?;
            if next.len() == going.len() {
                return Some(next);
            }
            going = next;
        }
    }
}

/// The assignments whose value plainly cannot come back to them: they run only once, or none of the
/// variables that they read is computed from the one that they assign.
fn on_no_cycle(snapshot: &Snapshot, assignments: &Assignments) -> Assignments {
    let (cfg, points) = (snapshot.cfg(), snapshot.points());
    let computed =
        assignments.iter().flat_map(|&(block, x)| cfg.reads(block).iter().map(move |&y| (y, x)));
    let copied =
        cfg.calls.iter().flat_map(|call| call.copies().map(|copy| (copy.result, copy.target)));
    let of_variable = components(cfg.terms.variables().len(), computed.chain(copied));
    let of_block = components(
        cfg.blocks.len(),
        points.graph.flow().map(|(from, _, to)| (points.block(from), points.block(to))),
    );
    let may_come_back = |&(block, x): &(BlockId, Var)| {
        cfg.graph.successors(block).any(|next| of_block[next] == of_block[block])
            && cfg.reads(block).iter().any(|&y| of_variable[y] == of_variable[x])
    };
    assignments.iter().copied().filter(|assignment| !may_come_back(assignment)).collect()
}

/// For each of `count` nodes, the number of its strongly connected component.
fn components<I: Id>(count: usize, edges: impl Iterator<Item = (I, I)>) -> IndexVec<I, usize> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: IndexVec<I, NodeIndex> = (0..count).map(|_| graph.add_node(())).collect();
    graph.extend_with_edges(edges.map(|(from, to)| (nodes[from], nodes[to])));
    let mut numbers = index_vec![0; count];
    for (number, component) in kosaraju_scc(&graph).into_iter().enumerate() {
        component.into_iter().for_each(|node| numbers[I::from_usize(node.index())] = number);
    }
    numbers
}

/// The versions that an assignment computes from themselves, however far round.
fn in_cycles(cfg: &Cfg, ssa: &Ssa) -> Vec<VersionId> {
    let edges =
        (ssa.versions.indices()).flat_map(|to| ssa.sources(cfg, to).map(move |from| (from, to)));
    let component = components(ssa.versions.len(), edges);
    let is_cyclic = |&version: &VersionId| {
        matches!(ssa.versions[version].origin, Origin::Block(_))
            && ssa.sources(cfg, version).any(|source| component[source] == component[version])
    };
    ssa.versions.indices().filter(is_cyclic).collect()
}
