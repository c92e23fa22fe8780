//! Whether two texts are the same program. Their graphs are compared, with the labels, so layout,
//! comments and notation make no difference.

use std::collections::BTreeSet;

use crate::cfg::{Cfg, EdgeKind, Label, Node, Var};
use crate::snapshot::Snapshot;
use crate::text::{Span, list, shorten};

pub struct Change {
    /// In the copy, if that has a place for it.
    pub span: Option<Span>,
    pub message: String,
}

/// One way in which `copy` differs from `original`. Neither may have errors.
pub fn find(original: &Snapshot, copy: &Snapshot) -> Option<Change> {
    in_blocks(original, copy).or_else(|| in_flow(original, copy)).or_else(|| {
        let (ours, theirs) = (declarations(original), declarations(copy));
        let message = match ours.difference(&theirs).next() {
            Some(lost) => format!("the original has {lost}"),
            None => format!("the original does not have {}", theirs.difference(&ours).next()?),
        };
        Some(Change { span: None, message })
    })
}

fn in_blocks(original: &Snapshot, copy: &Snapshot) -> Option<Change> {
    let (ours, theirs) = (original.cfg(), copy.cfg());
    let quote =
        |snapshot: &Snapshot, block| format!("`{}`", shorten(&snapshot.block_text(block), 40));
    let altered = theirs.ids().find_map(|block| {
        let label = theirs.label(block);
        let message = match ours.labelled(label) {
            None => format!("block {label}, {}, is not in the original", quote(copy, block)),
            Some(own) if original.block_text(own) != copy.block_text(block) => {
                let (now, before) = (quote(copy, block), quote(original, own));
                format!("block {label} is {now}, but {before} in the original")
            }
            Some(own) => {
                let routine = |cfg: &Cfg, block| cfg.routines[cfg.routine_of(block)].name.clone();
                let is_moved = routine(ours, own) != routine(theirs, block);
                is_moved.then(|| format!("block {label} is in another procedure"))?
            }
        };
        Some(Change { span: Some(copy.span(block)), message })
    });
    altered.or_else(|| {
        let lost = ours.ids().find(|&own| theirs.labelled(ours.label(own)).is_none())?;
        let message = format!("block {}, {}, is missing", ours.label(lost), quote(original, lost));
        Some(Change { span: None, message })
    })
}

/// Both have the same labels.
fn in_flow(original: &Snapshot, copy: &Snapshot) -> Option<Change> {
    let (ours, theirs) = (original.cfg(), copy.cfg());
    let start = (Node::Start, Node::Start);
    let blocks = theirs.ids().filter_map(|block| {
        Some((Node::Block(ours.labelled(theirs.label(block))?), Node::Block(block)))
    });
    blocks.chain([start]).find_map(|(own, node)| {
        let (before, now) = (edges(ours, own), edges(theirs, node));
        (before != now).then(|| {
            let from =
                node.block().map_or("the start".into(), |b| format!("block {}", theirs.label(b)));
            let (before, now) = (show(&before), show(&now));
            let message = format!("{from} leads to {now}, but to {before} in the original");
            Change { span: node.block().map(|block| copy.span(block)), message }
        })
    })
}

/// No label stands for the end.
type Edges = BTreeSet<(Option<Label>, EdgeKind)>;

fn edges(cfg: &Cfg, node: Node) -> Edges {
    let outgoing = cfg.graph.outgoing(node).iter();
    outgoing.map(|edge| (edge.to.block().map(|to| cfg.label(to)), edge.kind)).collect()
}

fn show(edges: &Edges) -> String {
    let edge = |&(to, kind): &(Option<Label>, EdgeKind)| {
        let to = to.map_or("the end".into(), |label| label.to_string());
        kind.name().map_or(to.clone(), |outcome| format!("{to} if {outcome}"))
    };
    if edges.is_empty() { "nothing".into() } else { list(edges.iter().map(edge), "and") }
}

/// What the blocks do not show: whose each variable is, the sizes of arrays, and the heads of
/// procedures.
fn declarations(snapshot: &Snapshot) -> BTreeSet<String> {
    let (cfg, terms) = (snapshot.cfg(), &snapshot.cfg().terms);
    let variables = cfg.variables.iter().map(|x| {
        let size = snapshot.syntax.arrays.get(terms.meaning(x)).and_then(|own| own.size.as_ref());
        let size = size.map_or(String::new(), |size| format!("[{size}]"));
        match terms.owner(x).filter(|&owner| !cfg.routines[owner].name.is_empty()) {
            Some(owner) => {
                format!("`{}{size}` local to `{}`", terms.name(x), cfg.routines[owner].name)
            }
            None => format!("the global `{}{size}`", terms.name(x)),
        }
    });
    let names = |list: &[Var]| Vec::from_iter(list.iter().map(|&x| terms.name(x))).join(", ");
    let heads = cfg.routines.iter().filter(|routine| !routine.name.is_empty()).map(|routine| {
        let (parameters, results) = (names(&routine.parameters), names(&routine.results));
        let results =
            if results.is_empty() { results } else { format!(" with the results `{results}`") };
        format!("the procedure `{}({parameters})`{results}", routine.name)
    });
    variables.chain(heads).collect()
}
