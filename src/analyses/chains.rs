//! Use-definition and definition-use chains. Each is reaching definitions for one variable, which a
//! search answers without solving for all the others.

use rustc_hash::FxHashSet;

use crate::cfg::{BlockId, BlockKind, Cfg, Var};
use crate::dataflow::witness::{self, Search};
use crate::dataflow::{Direction, Side};

fn search<'a>(
    cfg: &'a Cfg,
    direction: Direction,
    starts: &[(BlockId, Side)],
    x: Var,
) -> Search<'a, Var> {
    let assigns = move |block| cfg.assigned(block) == Some(x) || cfg.bound(block).contains(&x);
    witness::assignments(cfg, direction, starts, x, assigns)
}

/// The blocks whose assignment to `x` reaches the entry of `block`, nearest first. `None` is the
/// start of the program or the procedure. An entry assigns its parameters, and a return its targets.
pub fn definitions(cfg: &Cfg, block: BlockId, x: Var) -> Vec<Option<BlockId>> {
    let mut search = search(cfg, Direction::Forward, &[(block, Side::Entry)], x);
    let assignments = Vec::from_iter(search.by_ref().map(|origin| origin.block));
    // A store hides none of those before it.
    let stores = search.visited().filter(|&b| cfg.arrays.contains(x) && cfg.defined(b) == Some(x));
    let mut seen = FxHashSet::default();
    stores.map(Some).chain(assignments).filter(|&block| seen.insert(block)).collect()
}

/// The blocks that read `x` where one of these definitions reaches. The exit of a procedure reads
/// its results.
pub fn reads(cfg: &Cfg, definitions: &[Option<BlockId>], x: Var) -> Vec<BlockId> {
    let owner = cfg.terms.owner(x).map(|owner| &cfg.routines[owner]);
    let first = owner.and_then(|owner| Some(owner.ends?[0])).or(cfg.graph.init());
    let starts = definitions.iter().filter_map(|definition| match definition {
        Some(block) => Some((*block, Side::Exit)),
        None => Some((first?, Side::Entry)),
    });
    let mut search = search(cfg, Direction::Backward, &Vec::from_iter(starts), x);
    search.by_ref().for_each(drop);
    let is_result = owner.is_some_and(|owner| owner.results.contains(&x));
    let reads = |&block: &BlockId| {
        cfg.reads(block).contains(&x) || (is_result && *cfg.kind(block) == BlockKind::Exit)
    };
    let mut seen = FxHashSet::default();
    search.visited().filter(reads).filter(|&block| seen.insert(block)).collect()
}
