//! The flow graph, for Graphviz and for Mermaid.

use super::{Meter, Report, TooLarge, edges};
use crate::analyses::Description;
use crate::cfg::{BasicBlocks, BlockKind, Edge, Label, Node};
use crate::dataflow::{Direction, Side};
use crate::limits;
use crate::snapshot::Snapshot;
use crate::text::{printable, shorten, thousands};

/// Nodes are named `n3` after their first label, and `start` and `stop` mark the two ends.
pub struct Drawing {
    nodes: Vec<Shape>,
    /// Each with what is written on it.
    edges: Vec<(String, String, Option<String>)>,
}

struct Shape {
    name: String,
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
        let basic = BasicBlocks::new(&cfg.graph, if basic_blocks { usize::MAX } else { 1 });
        let name = |node| match node {
            Node::Start => "start".into(),
            Node::Block(block) => format!("n{}", cfg.label(basic.blocks(basic.around(block))[0])),
            Node::End => "stop".into(),
        };
        let caption = |edge: Edge| {
            let kind = edge.kind.name()?;
            let told = analysis.and_then(|analysis| edges::told(snapshot.instance(analysis), edge));
            Some(told.map_or(kind.into(), |told| format!("{kind}: {}", shorten(&told, 200))))
        };
        let arrows = |node| {
            // The true edge comes first, which puts it on the left, unless it ends the program.
            let mut edges: Vec<&Edge> = cfg.graph.outgoing(node).iter().rev().collect();
            edges.sort_by_key(|edge| edge.to == Node::End);
            edges.into_iter().map(|&edge| (name(edge.from), name(edge.to), caption(edge)))
        };
        let mut drawing = Drawing { nodes: Vec::new(), edges: arrows(Node::Start).collect() };
        for blocks in basic.ids().map(|id| basic.blocks(id)) {
            let (first, last) = Direction::Forward.ends(blocks);
            let mut set = |analysis: &Description, block, side: Side| -> Report {
                let instance = snapshot.instance(analysis);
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
            drawing.nodes.push(Shape { name: name(Node::Block(last)), blocks, is_test, sets });
            drawing.edges.extend(arrows(Node::Block(last)));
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
        for (from, to, caption) in &self.edges {
            let label = match caption {
                None => String::new(),
                Some(word) if is_word(word) => format!(" [label=\" {word}\"]"),
                Some(text) => format!(" [label=< {}>]", escape(text)),
            };
            dot += &format!("  {from} -> {to}{label};\n");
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
        for (from, to, caption) in &self.edges {
            let label = match caption {
                None => String::new(),
                Some(word) if is_word(word) => format!("|{word}|"),
                Some(text) => format!("|\"{}\"|", escape(text)),
            };
            mermaid += &format!("  {from} -->{label} {to}\n");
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
