//! Which calls a new variable can keep the value of an expression over. Such a variable serves one
//! routine, and is global unless the writer declares it.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::analyses::Program;
use crate::cfg::{BlockId, BlockKind, Call, Cfg, ExprId, Term};
use crate::ids::{IndexVec, index_vec};
use crate::syntax::RoutineId;

/// Whether a block is the return from a call after which a new variable may no longer hold `e`.
pub fn spoils(program: &Program, block: BlockId, e: ExprId) -> bool {
    let cfg = &program.cfg;
    let BlockKind::CallReturn(call) = *cfg.kind(block) else { return false };
    let (call, targets) = (&cfg.calls[call], cfg.bound(block));
    let is_changed = |x| cfg.changed_globals(call.callee).contains(x) || targets.contains(&x);
    is_recursive(program, call) || cfg.terms.variables_in(Term::Expression(e)).any(is_changed)
}

/// Whether a call may lead back to its caller, which may then assign the new variable itself.
pub fn is_recursive(program: &Program, call: &Call) -> bool {
    let Components(component) = program.once(|| Components::of(&program.cfg));
    component[call.caller] == component[call.callee]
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
