//! Use-definition and definition-use chains. Each is reaching definitions for one variable, which a
//! search answers without solving for all the others.

use rustc_hash::FxHashSet;

use crate::cfg::{BlockId, Cfg, Node, Var};
use crate::dataflow::witness::Search;
use crate::dataflow::{Direction, Flow, Side};

/// The blocks whose assignment to `x` reaches the entry of `block`, nearest first. `None` is the
/// start of the program.
pub fn definitions(cfg: &Cfg, block: BlockId, x: Var) -> Vec<Option<BlockId>> {
    let flow = Flow { graph: &cfg.graph, direction: Direction::Forward };
    let assigns = move |block| (cfg.assigned(block) == Some(x)).then_some(true);
    let mut search = Search::new(flow, block, Side::Entry, true, assigns);
    let assignments = Vec::from_iter(search.by_ref().map(|origin| origin.block));
    // A store hides none of those before it.
    let stores = search.visited().filter(|&b| cfg.arrays.contains(x) && cfg.defined(b) == Some(x));
    stores.map(Some).chain(assignments).collect()
}

/// The blocks that read `x` where one of these definitions reaches.
pub fn reads(cfg: &Cfg, definitions: &[Option<BlockId>], x: Var) -> Vec<BlockId> {
    let nodes = definitions.iter().map(|definition| definition.map_or(Node::Start, Node::Block));
    let edges = nodes.flat_map(|node| cfg.graph.outgoing(node));
    let mut stack: Vec<BlockId> = edges.filter_map(|edge| edge.to.block()).collect();
    let (mut seen, mut reads) = (FxHashSet::default(), Vec::new());
    while let Some(block) = stack.pop() {
        if seen.insert(block) {
            reads.extend(cfg.reads(block).contains(&x).then_some(block));
            if cfg.assigned(block) != Some(x) {
                stack.extend(cfg.graph.successors(block));
            }
        }
    }
    reads
}
