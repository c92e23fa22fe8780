//! The flow graph, for Graphviz and for Mermaid.

use super::meter::within_limit;
use super::{Meter, Report, TooLarge, edges};
use crate::analyses::Description;
use crate::cfg::{BlockId, BlockKind, Edge, EdgeKind, Label, Node, Point};
use crate::dataflow::{Direction, Side};
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::RoutineId;
use crate::text::{printable, shorten, thousands};

/// Nodes are named `n3` after their first label, and `start` and `stop` mark the two ends.
pub struct Drawing {
    nodes: Vec<Shape>,
    edges: Vec<Arrow>,
    /// Each procedure that is drawn in a box, with its name.
    boxes: Vec<(RoutineId, String)>,
}

struct Arrow {
    from: String,
    to: String,
    kind: EdgeKind,
    caption: Option<String>,
}

struct Shape {
    name: String,
    routine: RoutineId,
    blocks: Vec<(Label, String)>,
    is_test: bool,
    /// What stands above and below the blocks.
    sets: Option<[String; 2]>,
}

impl Drawing {
    pub fn new(
        snapshot: &Snapshot,
        analysis: Option<&Description>,
        basic_blocks: bool,
    ) -> Report<Drawing> {
        let (cfg, mut meter) = (snapshot.cfg(), Meter::default());
        if cfg.blocks.len() > limits::GRAPH_BLOCKS {
            return Err(TooLarge(format!(
                "the graph is past its limit of {} blocks",
                thousands(limits::GRAPH_BLOCKS)
            )));
        }
        analysis.map(|analysis| within_limit(snapshot.instance(analysis))).transpose()?;
        // With no contexts, each block is one point.
        let points = cfg.points(0);
        let basic = points.shown_basic_blocks(cfg, if basic_blocks { usize::MAX } else { 1 });
        let name = |node| match node {
            Node::Start => "start".into(),
            Node::Block(point) => {
                format!("n{}", points.name(cfg, basic.blocks(basic.around(point))[0]))
            }
            Node::End => "stop".into(),
        };
        let caption = |edge: Edge| {
            let kind = edge.kind.name()?;
            let told = analysis.and_then(|analysis| edges::told(snapshot.instance(analysis), edge));
            Some(told.map_or(kind.into(), |told| format!("{kind}: {}", shorten(&told, 200))))
        };
        let arrows = |node| {
            // The true edge comes first, which puts it on the left, unless it ends the program.
            let mut edges: Vec<&Edge<Point>> = points.graph.outgoing(node).iter().rev().collect();
            edges.retain(|edge| is_drawn(edge));
            edges.sort_by_cached_key(|edge| edge.to == Node::End);
            edges.into_iter().map(|&edge| Arrow {
                from: name(edge.from),
                to: name(edge.to),
                kind: edge.kind,
                caption: caption(points.between_blocks(edge)),
            })
        };
        let procedures = cfg.routines.iter_enumerated().skip(1);
        let boxes = procedures.map(|(id, routine)| (id, routine.name.to_string())).collect();
        let mut drawing =
            Drawing { nodes: Vec::new(), edges: arrows(Node::Start).collect(), boxes };
        for chain in basic.ids().map(|id| basic.blocks(id)) {
            let blocks = Vec::from_iter(chain.iter().map(|&point| points.block(point)));
            let ((first, last), (_, end)) =
                (Direction::Forward.ends(&blocks), Direction::Forward.ends(chain));
            let mut set = |analysis: &Description, block: BlockId, side: Side| -> Report {
                let instance = snapshot.instance(analysis).seen_at(block);
                Ok(format!(
                    "{} {}: {}",
                    analysis.symbol,
                    side.name(),
                    meter.show(instance, &instance.at(block, side))?
                ))
            };
            let sets = analysis
                .map(|analysis| {
                    Ok([set(analysis, first, Side::Entry)?, set(analysis, last, Side::Exit)?])
                })
                .transpose()?;
            let blocks = blocks
                .iter()
                .map(|&block| (cfg.label(block), snapshot.block_text(block)))
                .collect();
            let is_test = matches!(cfg.kind(last), BlockKind::Test(_));
            let (name, routine) = (name(Node::Block(end)), cfg.routine_of(last));
            drawing.nodes.push(Shape { name, routine, blocks, is_test, sets });
            drawing.edges.extend(arrows(Node::Block(end)));
        }
        Ok(drawing)
    }

    /// The nodes outside all procedures, and then those of each procedure with its name.
    fn groups(&self) -> impl Iterator<Item = (Option<(RoutineId, &str)>, Vec<&Shape>)> {
        let boxes = self.boxes.iter().map(|(routine, name)| Some((*routine, name.as_str())));
        [None].into_iter().chain(boxes).map(|own| {
            let routine = own.map_or(RoutineId::OUTSIDE, |(routine, _)| routine);
            (own, self.nodes.iter().filter(|node| node.routine == routine).collect())
        })
    }

    pub fn dot(&self) -> String {
        // Graphviz reads a backslash as an escape even in an HTML label.
        let escape = |text: &str| {
            lines(text, |c| if c == '\\' { "\\\\".into() } else { format!("&#{};", c as u32) })
        };
        let mut dot = String::from(concat!(
            "digraph flow {\n",
            "  node [shape=box, fontname=\"Helvetica\"];\n",
            "  edge [fontname=\"Helvetica\", fontsize=11];\n",
            "  start [shape=point, width=0.12];\n",
            "  stop [shape=point, width=0.12, peripheries=2];\n",
        ));
        for (procedure, nodes) in self.groups() {
            if let Some((routine, name)) = procedure {
                dot += &format!("  subgraph cluster_{} {{\n", routine.index());
                dot += &format!(
                    "  label=<{}>; labeljust=l; fontname=\"Helvetica\"; color=gray50;\n",
                    escape(name)
                );
            }
            for node in nodes {
                let label = node.label(escape, |set| {
                    format!("<font point-size=\"11\" color=\"#1a5fb4\">{set}</font>")
                });
                let style = if node.is_test { ", style=rounded" } else { "" };
                dot += &format!("  {} [label=<{label}>{style}];\n", node.name);
            }
            dot.extend(procedure.map(|_| "  }\n"));
        }
        for Arrow { from, to, kind, caption } in &self.edges {
            let label = caption.as_ref().map(|text| match is_word(text) {
                true => format!("label=\" {text}\""),
                false => format!("label=< {}>", escape(text)),
            });
            let style = match kind {
                EdgeKind::Call => Some("style=dashed, color=\"#26794c\", fontcolor=\"#26794c\""),
                EdgeKind::Return => {
                    Some("style=dashed, color=\"#a2490b\", fontcolor=\"#a2490b\", constraint=false")
                }
                EdgeKind::Round => Some("style=dotted, weight=4"),
                _ => None,
            };
            let attributes = Vec::from_iter(label.as_deref().into_iter().chain(style)).join(", ");
            let attributes =
                if attributes.is_empty() { attributes } else { format!(" [{attributes}]") };
            dot += &format!("  {from} -> {to}{attributes};\n");
        }
        dot + "}\n"
    }

    pub fn mermaid(&self) -> String {
        let escape = |text: &str| lines(text, |c| format!("#{};", c as u32));
        let mut mermaid = String::from("flowchart TD\n  start((\" \"))\n  stop(((\" \")))\n");
        for (procedure, nodes) in self.groups() {
            mermaid.extend(procedure.map(|(routine, name)| {
                format!("  subgraph p{} [\"{}\"]\n", routine.index(), escape(name))
            }));
            for node in nodes {
                let (open, close) = if node.is_test { ("{{", "}}") } else { ("[", "]") };
                let label = node.label(escape, |set| set);
                mermaid += &format!("  {}{open}\"{label}\"{close}\n", node.name);
            }
            mermaid.extend(procedure.map(|_| "  end\n"));
        }
        for Arrow { from, to, kind, caption } in &self.edges {
            let arrow = match kind {
                EdgeKind::Call | EdgeKind::Return => "==>",
                EdgeKind::Round => "-.->",
                _ => "-->",
            };
            let label = match caption {
                None => String::new(),
                Some(word) if is_word(word) => format!("|{word}|"),
                Some(text) => format!("|\"{}\"|", escape(text)),
            };
            mermaid += &format!("  {from} {arrow}{label} {to}\n");
        }
        mermaid
    }

    /// Each of Mermaid's default limits that this graph is past, in words.
    pub fn past_mermaid_limits(&self) -> Vec<String> {
        // JavaScript counts in UTF-16.
        let characters = self.mermaid().encode_utf16().count();
        let sizes = [
            (self.edges.len(), limits::MERMAID_EDGES, "edges", "maxEdges"),
            (characters, limits::MERMAID_CHARACTERS, "characters", "maxTextSize"),
        ];
        let words = |(size, limit, unit, setting)| {
            format!(
                "this graph has {} {unit}, and Mermaid draws at most {} unless `{setting}` is raised in its configuration",
                thousands(size),
                thousands(limit)
            )
        };
        sizes.into_iter().filter(|(size, limit, ..)| size > limit).map(words).collect()
    }
}

impl Shape {
    fn label(
        &self,
        escape: impl Fn(&str) -> String,
        style_set: impl Fn(String) -> String,
    ) -> String {
        let set = |index: usize| self.sets.as_ref().map(|sets| style_set(escape(&sets[index])));
        let blocks = self.blocks.iter().map(|(label, text)| escape(&format!("{label}: {text}")));
        set(0).into_iter().chain(blocks).chain(set(1)).collect::<Vec<_>>().join("<br/>")
    }
}

/// What only the equations need is left out: calls from outside, and the end of a call that halts.
fn is_drawn(edge: &Edge<Point>) -> bool {
    let is_inside = edge.from != Node::Start && edge.to != Node::End;
    is_inside || matches!(edge.kind, EdgeKind::Next | EdgeKind::False | EdgeKind::True)
}

fn is_word(text: &str) -> bool {
    text.bytes().all(|letter| letter.is_ascii_lowercase())
}

/// Breaks a long text at spaces, and spells what HTML, DOT or Markdown could take for markup.
fn lines(text: &str, entity: impl Fn(char) -> String) -> String {
    const WIDTH: usize = 50;
    let (mut html, mut column) = (String::new(), 0);
    for c in printable(text).chars() {
        column += 1;
        match c {
            ' ' if column > WIDTH => {
                html += "<br/>";
                column = 0;
            }
            '"' | '<' | '>' | '&' | '#' | '\\' | '`' | '*' | '_' | '%' | '|' | '$' | '[' | ']'
            | '~' => html += &entity(c),
            _ => html.push(c),
        }
    }
    html
}
