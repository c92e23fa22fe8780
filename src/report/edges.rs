//! What the two edges of a test tell, for tables, hovers and arrows.

use crate::analyses::{Instance, Value};
use crate::cfg::{BlockId, Edge, Node};
use crate::dataflow::{Analysis, Side, System};

/// The true and then the false edge of a test, each with what flows along it. There are none for
/// another block, or if edges tell nothing.
pub fn branches(instance: Instance, block: BlockId) -> Vec<(Edge, Value)> {
    let edges = instance.program.cfg.graph.outgoing(Node::Block(block));
    let tells = |edge: &&Edge| instance.edges_tell() && instance.cfg().test_of(**edge).is_some();
    let along = |&edge| (edge, System::of(&instance).carried(edge, instance.at(block, Side::Exit)));
    edges.iter().rev().filter(tells).map(along).collect()
}

/// `i=[0,99]` for each variable that the edge changes, or `⊥` if no run takes it. `None` if it
/// tells nothing new.
pub fn told(instance: Instance, edge: Edge) -> Option<String> {
    let (states, test) = (instance.states()?, edge.from.block()?);
    let (_, after) = branches(instance, test).into_iter().find(|&(other, _)| other == edge)?;
    let before = Some(instance.at(test, Side::Exit)).filter(|before| *before != after)?;
    let Some(changed) = states.differences(instance.program, &before, &after) else {
        return Some("⊥".into());
    };
    let show = |x| format!("{}={}", instance.cfg().terms.name(x), states.show_variable(&after, x));
    Some(Vec::from_iter(changed.into_iter().map(show)).join(", "))
}
