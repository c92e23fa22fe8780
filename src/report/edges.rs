//! What the two edges of a test tell, for tables, hovers and arrows.

use crate::analyses::{Instance, Value};
use crate::cfg::{Edge, Node, Row};
use crate::dataflow::{Analysis, Side};
use crate::lattice::join_all;

/// The true and then the false edge of a test, each with what flows along it. There are none for
/// another block, or if edges tell nothing.
pub fn branches(instance: Instance, row: impl Into<Row>) -> Vec<(Edge, Value)> {
    let row = row.into();
    let block = instance.points().block(row);
    let edges = instance.program.cfg.graph.outgoing(Node::Block(block));
    let tells = |edge: &&Edge| instance.edges_tell() && instance.cfg().test_of(**edge).is_some();
    let along = |&edge| {
        let each = instance.points().of(row).map(|point| {
            let mut value = instance.at(point, Side::Exit);
            instance.edge(edge, &mut value);
            value
        });
        Some((edge, join_all(each)?))
    };
    edges.iter().rev().filter(tells).filter_map(along).collect()
}

/// `i=[0,99]` for each variable that the edge changes, or `⊥` if no run takes it. `None` if it
/// tells nothing new.
pub fn told(instance: Instance, edge: Edge) -> Option<String> {
    told_at(instance, edge.from.block()?.into(), edge)
}

/// The same for one row of the edge's test.
pub fn told_at(instance: Instance, test: Row, edge: Edge) -> Option<String> {
    let states = instance.states()?;
    let (_, after) = branches(instance, test).into_iter().find(|&(other, _)| other == edge)?;
    let before = Some(instance.at(test, Side::Exit)).filter(|before| *before != after)?;
    let Some(changed) = states.differences(instance.program, &before, &after) else {
        return Some("⊥".into());
    };
    let show = |x| format!("{}={}", instance.cfg().terms.name(x), states.show_variable(&after, x));
    Some(Vec::from_iter(changed.into_iter().map(show)).join(", "))
}
