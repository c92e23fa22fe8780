//! Call strings. The *context* of a block is the labels of the last few calls that have led to it,
//! and a *point* is a block in one context.
//!
//! ```text
//! call:    (l_call, δ) → (l_entry, ⌈δ, l_call⌉ₖ)
//! return:  (l_exit, ⌈δ, l_call⌉ₖ) → (l_return, δ)
//! ```
//!
//! `⌈…⌉ₖ` keeps the last `k` labels, so there are finitely many points even with recursion. The
//! solvers work on the graph of points, and so no analysis has to know of contexts. Without calls,
//! each block is one point.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{
    BasicBlocks, BlockId, BlockKind, Cfg, Edge, EdgeKind, Graph, Label, Loops, Node, PossibleFlow,
};
use crate::ids::{Ids, IndexVec, Lists, define_index_type, ids, index_vec};
use crate::limits;
use crate::syntax::RoutineId;
use crate::text::thousands;

define_index_type! {
    /// In the order of their blocks, and then of their contexts.
    pub struct Point = u32;
}

/// The newest call is the last. The empty one is the textbook's Λ.
pub type CallString = SmallVec<[Label; limits::CONTEXT]>;

/// What a value is asked of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Row {
    /// A block, with the values of all its contexts joined.
    Joined(BlockId),
    At(Point),
}

impl From<BlockId> for Row {
    fn from(block: BlockId) -> Row {
        Row::Joined(block)
    }
}

impl From<Point> for Row {
    fn from(point: Point) -> Row {
        Row::At(point)
    }
}

pub struct Points {
    pub graph: Graph<Point>,
    /// The `k` that was asked for.
    pub length: usize,
    /// There would be too many points, so these are those for `k` = 0.
    pub is_refused: bool,
    /// The edges between blocks that `graph` is limited to. `None` if it has them all.
    pub possible: Option<PossibleFlow>,
    /// In ascending order. Each routine has at least one.
    contexts: Contexts,
    blocks: IndexVec<Point, BlockId>,
    /// The first point of each block, and last of all their number.
    first: IndexVec<BlockId, Point>,
    short_basic_blocks: OnceLock<BasicBlocks<Point>>,
    loops: OnceLock<Loops<Point>>,
}

type Contexts = IndexVec<RoutineId, Vec<CallString>>;

impl Cfg {
    /// For call strings of at most `length` labels.
    pub fn points(&self, length: usize) -> &Arc<Points> {
        self.points[length].get_or_init(|| Arc::new(Points::new(self, length)))
    }
}

impl Points {
    fn new(cfg: &Cfg, length: usize) -> Points {
        let Some(contexts) = contexts(cfg, length) else {
            return Points { length, is_refused: true, ..Points::new(cfg, 0) };
        };
        let mut blocks = IndexVec::with_capacity(cfg.blocks.len());
        let mut first = IndexVec::with_capacity(cfg.blocks.len() + 1);
        for (id, block) in cfg.blocks.iter_enumerated() {
            first.push(blocks.next_idx());
            blocks.extend(std::iter::repeat_n(id, contexts[block.routine].len()));
        }
        first.push(blocks.next_idx());
        Points {
            graph: Graph::new(blocks.len(), &edges(cfg, length, &contexts, &first)),
            length,
            is_refused: false,
            possible: None,
            contexts,
            blocks,
            first,
            short_basic_blocks: OnceLock::new(),
            loops: OnceLock::new(),
        }
    }

    /// These points, with only the edges that runs can take.
    pub fn limited_to(&self, possible: PossibleFlow) -> Points {
        let is_possible = |&edge: &Edge<Point>| {
            let edge = self.between_blocks(edge);
            let mut ends = [edge.from, edge.to].into_iter().filter_map(Node::block);
            let is_of_call =
                !matches!(edge.kind, EdgeKind::Next | EdgeKind::False | EdgeKind::True);
            ends.all(|block| possible.reaches(block))
                && (is_of_call || possible.graph.outgoing(edge.from).contains(&edge))
        };
        let edges = Vec::from_iter(self.graph.edges().iter().copied().filter(is_possible));
        Points {
            graph: Graph::new(self.blocks.len(), &edges),
            possible: Some(possible),
            contexts: self.contexts.clone(),
            blocks: self.blocks.clone(),
            first: self.first.clone(),
            short_basic_blocks: OnceLock::new(),
            loops: OnceLock::new(),
            ..*self
        }
    }

    /// Why these are not the points that were asked for.
    pub fn refusal(&self) -> Option<String> {
        self.is_refused.then(|| {
            format!(
                "with `context: {}` the copies of blocks would be past their limit of {}, so choose \
                 a shorter `context`",
                self.length,
                thousands(limits::CONTEXT_POINTS)
            )
        })
    }

    pub fn ids(&self) -> Ids<Point> {
        self.graph.blocks()
    }

    pub fn of(&self, row: impl Into<Row>) -> Ids<Point> {
        match row.into() {
            Row::Joined(block) => ids(self.first[block]..self.first[block + 1]),
            Row::At(point) => Ids::just(point),
        }
    }

    /// `None` if it joins several.
    pub fn only(&self, row: impl Into<Row>) -> Option<Point> {
        Some(self.of(row)).filter(|points| points.len() == 1).map(|points| points.start())
    }

    #[inline]
    pub fn block(&self, row: impl Into<Row>) -> BlockId {
        match row.into() {
            Row::Joined(block) => block,
            Row::At(point) => self.blocks[point],
        }
    }

    /// The same edge, between blocks.
    pub fn between_blocks(&self, Edge { from, kind, to }: Edge<Point>) -> Edge {
        Edge { from: from.map(|p| self.block(p)), kind, to: to.map(|p| self.block(p)) }
    }

    pub fn contexts(&self, routine: RoutineId) -> &[CallString] {
        &self.contexts[routine]
    }

    pub fn context(&self, cfg: &Cfg, point: Point) -> &[Label] {
        let block = self.block(point);
        &self.contexts[cfg.routine_of(block)][point.index() - self.first[block].index()]
    }

    /// `None` if no calls lead to the block in that way.
    pub fn find(&self, cfg: &Cfg, block: BlockId, context: &[Label]) -> Option<Point> {
        let contexts = &self.contexts[cfg.routine_of(block)];
        Some(self.first[block] + contexts.binary_search_by(|own| own[..].cmp(context)).ok()?)
    }

    /// Whether some block has a context other than Λ.
    pub fn has_contexts(&self) -> bool {
        self.contexts.iter().flatten().any(|context| !context.is_empty())
    }

    /// `9,4`, or nothing for Λ.
    pub fn key(&self, cfg: &Cfg, point: Point) -> String {
        context_key(self.context(cfg, point))
    }

    /// What follows a label to name a row: `[9,4]`, or nothing where that is not needed.
    pub fn suffix(&self, cfg: &Cfg, row: impl Into<Row>) -> String {
        match row.into() {
            Row::At(point) if !self.context(cfg, point).is_empty() => {
                show_context(self.context(cfg, point))
            }
            _ => String::new(),
        }
    }

    /// `3[9,4]`, or just `3`.
    pub fn name(&self, cfg: &Cfg, row: impl Into<Row>) -> String {
        let row = row.into();
        format!("{}{}", cfg.label(self.block(row)), self.suffix(cfg, row))
    }

    /// The basic blocks that users see, in text order. As in the textbooks, a jump ends one even if
    /// nothing else leads to its target.
    pub fn shown_basic_blocks(&self, cfg: &Cfg, longest: usize) -> BasicBlocks<Point> {
        let is_jump = |point| *cfg.kind(self.block(point)) == BlockKind::Jump;
        BasicBlocks::cut(&self.graph, &Vec::from_iter(self.ids()), longest, is_jump)
    }

    /// The basic blocks in reverse postorder. The long ones are cut, so that no point is far from
    /// the start of its own.
    pub fn short_basic_blocks(&self) -> &BasicBlocks<Point> {
        const LONGEST: usize = 64;
        self.short_basic_blocks.get_or_init(|| {
            BasicBlocks::in_order(&self.graph, &self.graph.reverse_postorder(), LONGEST)
        })
    }

    /// Recursion makes a loop too, and so do two calls in a row that share a context.
    pub fn loops(&self) -> &Loops<Point> {
        self.loops.get_or_init(|| Loops::of(&self.graph))
    }

    /// Whether what flows along an edge has come round a loop. The two edges into a return make one
    /// value, so it has if either goes back.
    pub fn comes_round(&self, edge: Edge<Point>) -> bool {
        match edge.kind {
            EdgeKind::Round | EdgeKind::Return => {
                self.graph.incoming(edge.to).iter().any(|&own| self.loops().goes_back(own))
            }
            _ => self.loops().goes_back(edge),
        }
    }
}

/// `9,4`.
pub fn context_key(context: &[Label]) -> String {
    Vec::from_iter(context.iter().map(Label::to_string)).join(",")
}

/// `[9,4]` or `Λ`.
pub fn show_context(context: &[Label]) -> String {
    if context.is_empty() { "Λ".into() } else { format!("[{}]", context_key(context)) }
}

/// `⌈δ, label⌉ₖ`.
fn extended(context: &[Label], label: Label, length: usize) -> CallString {
    let dropped = (context.len() + 1).saturating_sub(length);
    context.iter().copied().chain([label]).skip(dropped).collect()
}

/// Those that calls lead to. `None` if they make too many points.
fn contexts(cfg: &Cfg, length: usize) -> Option<Contexts> {
    let mut sizes: IndexVec<RoutineId, usize> = index_vec![0; cfg.routines.len()];
    cfg.blocks.iter().for_each(|block| sizes[block.routine] += 1);
    let is_root = |&routine: &RoutineId| {
        [RoutineId::OUTSIDE, cfg.main].contains(&routine)
            || cfg.routines[routine].is_called_from_outside
    };
    let roots = cfg.routines.indices().filter(is_root);
    let mut waiting = Vec::from_iter(roots.map(|routine| (routine, CallString::new())));
    let mut seen = FxHashSet::from_iter(waiting.iter().cloned());
    let mut contexts: Contexts = index_vec![Vec::new(); cfg.routines.len()];
    let mut room = cfg.blocks.len() + limits::CONTEXT_POINTS;
    while let Some((routine, context)) = waiting.pop() {
        room = room.checked_sub(sizes[routine])?;
        for call in cfg.routines[routine].calls.iter().map(|&call| &cfg.calls[call]) {
            let next = (call.callee, extended(&context, cfg.label(call.block), length));
            waiting.extend(seen.insert(next.clone()).then_some(next));
        }
        contexts[routine].push(context);
    }
    contexts.iter_mut().for_each(|own| own.sort_unstable());
    Some(contexts)
}

/// In ascending order.
fn edges(
    cfg: &Cfg,
    length: usize,
    contexts: &Contexts,
    first: &IndexVec<BlockId, Point>,
) -> Vec<Edge<Point>> {
    let at = |block: BlockId, context: usize| Node::Block(first[block] + context);
    let mut edges = Vec::with_capacity(cfg.graph.edges().len());
    for &Edge { from, kind, to } in cfg.graph.edges() {
        // The program starts and ends in Λ, which is the first context.
        let (copies, kind) = match from.block().map(|block| &cfg.blocks[block]) {
            Some(block) => match block.kind {
                BlockKind::Exit => (1, kind),
                BlockKind::Call(_) => (contexts[block.routine].len(), EdgeKind::Round),
                _ => (contexts[block.routine].len(), kind),
            },
            None => (1, kind),
        };
        let copy =
            |n| Edge { from: from.map(|b| first[b] + n), kind, to: to.map(|b| first[b] + n) };
        edges.extend((0..copies).map(copy));
    }
    let mut add = |from, kind, to| edges.push(Edge { from, kind, to });
    for call in &cfg.calls {
        let [entry, exit] = cfg.ends_of(call);
        for (own, context) in contexts[call.caller].iter().enumerate() {
            let inner = extended(context, cfg.label(call.block), length);
            let inner = contexts[call.callee].partition_point(|other| *other < inner);
            add(at(call.block, own), EdgeKind::Call, at(entry, inner));
            add(at(exit, inner), EdgeKind::Return, at(call.return_block(), own));
            if cfg.routines[call.callee].may_halt {
                add(at(call.block, own), EdgeKind::Halt, Node::End);
            }
        }
    }
    let outside = cfg.routines.iter().filter(|routine| routine.is_called_from_outside);
    for [entry, exit] in outside.filter_map(|routine| routine.ends) {
        add(Node::Start, EdgeKind::Call, at(entry, 0));
        add(at(exit, 0), EdgeKind::Return, Node::End);
    }
    by_source(edges, first[first.last_idx()])
}

/// Sorts them. A node has few edges as a rule, so this is much quicker than sorting all at once.
fn by_source(edges: Vec<Edge<Point>>, count: Point) -> Vec<Edge<Point>> {
    if edges.is_sorted() {
        return edges;
    }
    let source = |edge: &Edge<Point>| edge.from.block().map_or(Point::new(0), |point| point + 1);
    let mut edges = Lists::grouped(count.index() + 1, &edges, source).items().to_vec();
    edges.chunk_by_mut(|a, b| a.from == b.from).for_each(<[_]>::sort_unstable);
    edges
}
