//! Wegman and Zadeck's sparse propagation: one value for each version of the SSA form, in place of
//! a whole store for each block. It gives the same values, as long as the edges tell nothing.

use std::sync::Arc;

use super::analysis::Values;
use super::domain::{Domain, Store};
use crate::analyses::{Choices, Posed, Program};
use crate::cfg::ssa::{Origin, Ssa, VersionId};
use crate::cfg::{BlockId, BlockKind, Cfg, Edge, EdgeKind, Node, Points, Var};
use crate::dataflow::{Analysis, Solution};
use crate::ids::{IndexVec, Lists, index_vec};
use crate::lattice::{BitSet, Lift};

impl<D: Domain + Send + Sync + 'static> Posed for Values<D> {
    fn new(program: Arc<Program>, choices: &Choices) -> Values<D> {
        Values::of(program, choices)
    }

    /// A loop can lose its constants one by one, and take a round for each. With many of them, the
    /// iteration is told from the start what each φ-function comes to.
    fn solve(self, points: &Arc<Points>) -> Solution<Self> {
        const MANY: usize = 32;
        let cfg = self.cfg();
        let has_loop = || cfg.graph.flow().any(|(from, _, to)| to <= from);
        let is_sparse = D::TOP_ABSORBS && !self.edges_tell() && cfg.calls.is_empty();
        match is_sparse && may_be_known(cfg, points).iter().nth(MANY).is_some() && has_loop() {
            true => with_shortcut(self, points),
            false => Solution::of(self, points),
        }
    }
}

pub fn with_shortcut<D: Domain>(analysis: Values<D>, points: &Arc<Points>) -> Solution<Values<D>> {
    Solution::with_shortcut(analysis, points, 0, |analysis| {
        let cfg = analysis.cfg();
        let Sparse { ssa, values, .. } = Sparse::solve(analysis, false)?;
        let at_joins = ssa.versions.iter_enumerated().filter_map(|(id, version)| {
            let Origin::Phi(Node::Block(block)) = version.origin else { return None };
            Some((block, version.variable, id))
        });
        let at_joins = Lists::grouped(cfg.blocks.len(), &Vec::from_iter(at_joins), |phi| phi.0);
        Some(move |block, state: &mut Lift<Store<D>>| {
            for &(_, x, phi) in at_joins.of(block) {
                if let (Lift::Lifted(store), Lift::Lifted(value)) = (&mut *state, &values[phi]) {
                    store.set(x, value.clone());
                }
            }
        })
    })
}

/// The tests that always come out the same, when an edge that is never taken is not followed either.
/// This is *conditional* constant propagation.
pub fn decided_tests<D: Domain>(analysis: &Values<D>) -> Option<Vec<(BlockId, bool)>> {
    let sparse = Sparse::solve(analysis, true)?;
    let decide = |test: BlockId| {
        let is_taken = |kind| sparse.taken[test].contains(&Some(kind));
        let truth = is_taken(EdgeKind::True);
        (truth != is_taken(EdgeKind::False)).then_some((test, truth))
    };
    Some(analysis.cfg().ids().filter_map(decide).collect())
}

/// The variables that are somewhere assigned from numbers, or from others of these. If ⊤ absorbs,
/// all the rest are ⊤ everywhere.
fn may_be_known(cfg: &Cfg, points: &Points) -> BitSet<Var> {
    let (basic, mut known) = (points.short_basic_blocks(), cfg.variables.emptied());
    for block in basic.ids().flat_map(|id| basic.blocks(id)).map(|&point| points.block(point)) {
        if let BlockKind::Assign(x, _) = *cfg.kind(block)
            && cfg.reads(block).iter().all(|&y| known.contains(y))
        {
            known.insert(x);
        }
    }
    known
}

struct Sparse<'a, D> {
    analysis: &'a Values<D>,
    follows_tests: bool,
    ssa: Ssa,
    values: IndexVec<VersionId, Lift<D>>,
    is_reached: IndexVec<BlockId, bool>,
    /// The edges out of each block that have been followed.
    taken: IndexVec<BlockId, [Option<EdgeKind>; 2]>,
    new_edges: Vec<Edge>,
    risen: Vec<VersionId>,
}

impl<'a, D: Domain> Sparse<'a, D> {
    fn solve(analysis: &'a Values<D>, follows_tests: bool) -> Option<Sparse<'a, D>> {
        let cfg = analysis.cfg();
        let ssa = Ssa::of(cfg, &cfg.variables)?;
        let first =
            |origin| if origin == Origin::Start { Lift::Lifted(D::TOP) } else { Lift::Bottom };
        let mut sparse = Sparse {
            analysis,
            follows_tests,
            values: ssa.versions.iter().map(|version| first(version.origin)).collect(),
            ssa,
            is_reached: index_vec![false; cfg.blocks.len()],
            taken: index_vec![[None; 2]; cfg.blocks.len()],
            new_edges: cfg.graph.outgoing(Node::Start).into(),
            risen: Vec::new(),
        };
        loop {
            if let Some(edge) = sparse.new_edges.pop() {
                sparse.follow(edge);
            } else if let Some(version) = sparse.risen.pop() {
                sparse.pass_on(version);
            } else {
                return Some(sparse);
            }
        }
    }

    fn follow(&mut self, edge: Edge) {
        for operand in self.ssa.operands_along(edge).to_vec() {
            self.raise(operand.phi, self.values[operand.version].clone());
        }
        if let Node::Block(block) = edge.to
            && !std::mem::replace(&mut self.is_reached[block], true)
        {
            self.evaluate(block);
        }
    }

    fn pass_on(&mut self, version: VersionId) {
        for operand in self.ssa.as_operand(version).to_vec() {
            let Edge { from, kind, .. } = operand.edge;
            if from.block().is_none_or(|from| self.taken[from].contains(&Some(kind))) {
                self.raise(operand.phi, self.values[version].clone());
            }
        }
        for block in Vec::from_iter(self.ssa.readers(version)) {
            if self.is_reached[block] && !self.analysis.cfg().is_broken(block) {
                self.evaluate(block);
            }
        }
    }

    fn evaluate(&mut self, block: BlockId) {
        let (cfg, mut store) = (self.analysis.cfg(), Store::top());
        for version in self.ssa.read_by(block) {
            store.set(
                self.ssa.versions[version].variable,
                self.values[version].clone().or_else(|| D::TOP),
            );
        }
        let truth = match *cfg.kind(block) {
            BlockKind::Test(b) if self.follows_tests => store.truth(&cfg.terms, b),
            _ => None,
        };
        let mut state = Lift::Lifted(store);
        self.analysis.transfer(block, &mut state);
        for version in Vec::from_iter(self.ssa.defined_by(block)) {
            let x = self.ssa.versions[version].variable;
            self.raise(version, Lift::Lifted(state.lifted().map_or(D::TOP, |store| store.get(x))));
        }
        for (index, &edge) in cfg.graph.outgoing(Node::Block(block)).iter().enumerate() {
            let is_possible = truth.is_none_or(|truth| truth == (edge.kind == EdgeKind::True));
            if is_possible && self.taken[block][index].replace(edge.kind).is_none() {
                self.new_edges.push(edge);
            }
        }
    }

    fn raise(&mut self, version: VersionId, value: Lift<D>) {
        if let Lift::Lifted(value) = value
            && self.values[version].absorb(value)
        {
            self.risen.push(version);
        }
    }
}
