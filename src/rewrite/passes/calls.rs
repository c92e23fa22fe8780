//! Which calls a new variable can keep the value of an expression over. Such a variable serves one
//! routine, and is global unless the writer declares it.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::cfg::{BlockId, BlockKind, Cfg, Var};
use crate::ids::{IndexVec, index_vec};
use crate::lattice::BitSet;
use crate::snapshot::Snapshot;
use crate::syntax::RoutineId;

/// The variables whose expressions no new variable holds after a block, if that is an entry or the
/// return from a call. A call that may lead back to its caller may assign the new variable itself.
pub fn spoilt(snapshot: &Snapshot, block: BlockId) -> Option<BitSet<Var>> {
    let cfg = snapshot.cfg();
    let call = match *cfg.kind(block) {
        BlockKind::Entry => return Some(cfg.variables.clone()),
        BlockKind::CallReturn(call) => &cfg.calls[call],
        _ => return None,
    };
    let Components(component) = snapshot.program.once(|| Components::of(cfg));
    Some(match component[call.caller] == component[call.callee] {
        true => cfg.variables.clone(),
        false => cfg.changed_globals(call.callee).clone().with(cfg.bound(block)),
    })
}

/// Routines that call each other, however far round, have the same number.
struct Components(IndexVec<RoutineId, usize>);

impl Components {
    fn of(cfg: &Cfg) -> Components {
        let edges = cfg.calls.iter().map(|call| (call.caller.raw(), call.callee.raw()));
        let mut numbers = index_vec![0; cfg.routines.len()];
        let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges));
        for (number, members) in components.into_iter().enumerate() {
            for member in members {
                numbers[RoutineId::new(member.index())] = number;
            }
        }
        Components(numbers)
    }
}
