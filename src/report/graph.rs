//! The flow graph, for Graphviz and for Mermaid.

use super::{Meter, Report, TooLarge};
use crate::cfg::{BlockKind, Branch, Label};
use crate::dataflow::Side;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::annotations::claim::AnalysisName;
use crate::text::{printable, thousands};

/// Nodes are named `n3` after their first label, and `start` and `stop` mark the two ends.
pub struct Drawing {
    nodes: Vec<Node>,
    edges: Vec<(String, String, Branch)>,
}

struct Node {
    name: String,
    blocks: Vec<(Label, String)>,
    is_test: bool,
    /// What stands above and below the blocks.
    sets: Option<[String; 2]>,
}

impl Drawing {
    pub fn new(
        snapshot: &Snapshot,
        analysis: Option<AnalysisName>,
        basic_blocks: bool,
    ) -> Report<Drawing> {
        let (cfg, mut meter) = (snapshot.cfg(), Meter::default());
        if cfg.blocks.len() > limits::GRAPH_BLOCKS {
            return Err(TooLarge(format!(
                "the graph is past its limit of {} blocks",
                thousands(limits::GRAPH_BLOCKS)
            )));
        }
        let runs = cfg.graph.basic_blocks(if basic_blocks { usize::MAX } else { 1 });
        let name = |block| {
            format!("n{}", cfg.label(runs[runs.partition_point(|run| run.end <= block)].start))
        };
        let mut drawing = Drawing { nodes: Vec::new(), edges: Vec::new() };
        drawing.edges.push((
            "start".into(),
            cfg.graph.init.map_or("stop".into(), name),
            Branch::Next,
        ));
        for run in &runs {
            let last = run.end - 1;
            let mut set = |analysis: AnalysisName, block, side: Side| -> Report {
                let instance = snapshot.instance(analysis);
                Ok(format!(
                    "{} {}: {}",
                    analysis.symbol(),
                    side.name(),
                    meter.show(instance, &instance.at(block, side))?
                ))
            };
            let sets = analysis
                .map(|analysis| {
                    Ok([set(analysis, run.start, Side::Entry)?, set(analysis, last, Side::Exit)?])
                })
                .transpose()?;
            let blocks =
                run.clone().map(|block| (cfg.label(block), snapshot.block_text(block))).collect();
            let is_test = matches!(cfg.kind(last), BlockKind::Test(_));
            drawing.nodes.push(Node { name: name(last), blocks, is_test, sets });

            // The true edge comes first, which puts it on the left.
            let edges = cfg.graph.edges_from(last);
            drawing
                .edges
                .extend(edges.iter().rev().map(|edge| (name(last), name(edge.to), edge.branch)));
            let branches: &[Branch] =
                if is_test { &[Branch::True, Branch::False] } else { &[Branch::Next] };
            let leaving =
                branches.iter().filter(|&&branch| edges.iter().all(|edge| edge.branch != branch));
            drawing.edges.extend(leaving.map(|&branch| (name(last), "stop".into(), branch)));
        }
        Ok(drawing)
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
        for node in &self.nodes {
            let label = node.label(escape, |set| {
                format!("<font point-size=\"11\" color=\"#1a5fb4\">{set}</font>")
            });
            dot += &format!(
                "  {} [label=<{label}>{}];\n",
                node.name,
                if node.is_test { ", style=rounded" } else { "" }
            );
        }
        for (from, to, branch) in &self.edges {
            dot += &format!(
                "  {from} -> {to}{};\n",
                branch.name().map_or(String::new(), |name| format!(" [label=\" {name}\"]"))
            );
        }
        dot + "}\n"
    }

    pub fn mermaid(&self) -> String {
        let escape = |text: &str| lines(text, |c| format!("#{};", c as u32));
        let mut mermaid = String::from("flowchart TD\n  start((\" \"))\n  stop(((\" \")))\n");
        for node in &self.nodes {
            let (open, close) = if node.is_test { ("{{", "}}") } else { ("[", "]") };
            mermaid +=
                &format!("  {}{open}\"{}\"{close}\n", node.name, node.label(escape, |set| set));
        }
        for (from, to, branch) in &self.edges {
            mermaid += &format!(
                "  {from} -->{} {to}\n",
                branch.name().map_or(String::new(), |name| format!("|{name}|"))
            );
        }
        mermaid
    }
}

impl Node {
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
