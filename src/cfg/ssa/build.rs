//! Places the φ-functions, and then gives each read its version.

use super::dominators::Dominators;
use super::{Operand, Origin, Version, VersionId};
use crate::cfg::{BlockId, BlockKind, Cfg, Node, Var};
use crate::ids::{Ids, IndexVec, Lists};
use crate::lattice::BitSet;

pub struct Builder<'a> {
    cfg: &'a Cfg,
    variables: &'a BitSet<Var>,
    tree: &'a Dominators,
    pub versions: IndexVec<VersionId, Version>,
    /// By the nodes of the tree.
    phis: Vec<Vec<VersionId>>,
    /// The version that holds at the point that renaming has come to.
    current: IndexVec<Var, VersionId>,
    /// The versions that were current before, to go back to.
    hidden: Vec<VersionId>,
    pub operands: Vec<Operand>,
    pub reads: Vec<(BlockId, VersionId)>,
    pub defined: Vec<(BlockId, VersionId)>,
    pub at_end: Vec<VersionId>,
}

impl<'a> Builder<'a> {
    pub fn new(cfg: &'a Cfg, variables: &'a BitSet<Var>, tree: &'a Dominators) -> Builder<'a> {
        let first = |variable| Version { variable, origin: Origin::Start };
        Builder {
            cfg,
            variables,
            tree,
            versions: cfg.terms.variables().map(first).collect(),
            phis: vec![Vec::new(); tree.nodes().len()],
            current: Ids::below(cfg.terms.variables().len()).collect(),
            hidden: Vec::new(),
            operands: Vec::new(),
            reads: Vec::new(),
            defined: Vec::new(),
            at_end: Vec::new(),
        }
    }

    fn may_define(&self, block: BlockId) -> impl Iterator<Item = Var> + use<'a> {
        let variables = self.variables;
        self.cfg.may_define(block).iter().filter(move |&x| variables.contains(x))
    }

    /// A variable needs one in the frontier of each of its definitions, these included.
    pub fn place_phis(&mut self, room: usize) -> Option<()> {
        let (cfg, tree) = (self.cfg, self.tree);
        let sites =
            cfg.ids().flat_map(|b| self.may_define(b).map(move |x| (x, tree.node(Node::Block(b)))));
        let sites = Lists::grouped(self.current.len(), &Vec::from_iter(sites), |&(x, _)| x);
        let mut latest: Vec<Option<Var>> = vec![None; tree.nodes().len()];
        let (mut waiting, most) = (Vec::new(), self.versions.len() + room);
        for variable in self.variables.iter() {
            waiting.extend(sites.of(variable).iter().map(|&(_, node)| node));
            while let Some(node) = waiting.pop() {
                for &join in &tree.frontier[node] {
                    if latest[join].replace(variable) != Some(variable) {
                        let origin = Origin::Phi(tree.ends(join).0);
                        self.phis[join].push(self.versions.push(Version { variable, origin }));
                        waiting.push(join);
                    }
                }
            }
            if self.versions.len() > most {
                return None;
            }
        }
        Some(())
    }

    /// Goes down the tree, which may be too deep for recursion.
    pub fn rename(&mut self) {
        let mut waiting = vec![(self.tree.node(Node::Start), 0)];
        while let Some((node, height)) = waiting.pop() {
            for version in self.hidden.drain(height..).rev() {
                self.current[self.versions[version].variable] = version;
            }
            self.visit(node);
            waiting
                .extend(self.tree.children[node].iter().map(|&child| (child, self.hidden.len())));
        }
    }

    fn visit(&mut self, node: usize) {
        let (cfg, tree, variables) = (self.cfg, self.tree, self.variables);
        for index in 0..self.phis[node].len() {
            self.make_current(self.phis[node][index]);
        }
        for &block in tree.blocks(node) {
            let used = cfg.uses(block).iter().filter(|&x| variables.contains(x));
            self.reads.extend(used.map(|x| (block, self.current[x])));
            for variable in self.may_define(block) {
                let version =
                    self.versions.push(Version { variable, origin: Origin::Block(block) });
                self.defined.push((block, version));
                let is_store = matches!(cfg.kind(block), BlockKind::Store(..));
                let whole = if is_store { self.merged(block, version) } else { version };
                self.make_current(whole);
            }
        }
        for &edge in cfg.graph.outgoing(tree.ends(node).1) {
            for &phi in &self.phis[tree.node(edge.to)] {
                let version = self.current[self.versions[phi].variable];
                self.operands.push(Operand { edge, version, phi });
            }
        }
        if node == tree.node(Node::End) {
            self.at_end = variables.iter().map(|x| self.current[x]).collect();
        }
    }

    /// The array after a store: the new cell, and the others as they were.
    fn merged(&mut self, store: BlockId, cell: VersionId) -> VersionId {
        let variable = self.versions[cell].variable;
        let phi = self.versions.push(Version { variable, origin: Origin::Merge });
        for &edge in self.cfg.graph.outgoing(Node::Block(store)) {
            let operand = |version| Operand { edge, version, phi };
            self.operands.extend([self.current[variable], cell].map(operand));
        }
        phi
    }

    fn make_current(&mut self, version: VersionId) {
        let current = &mut self.current[self.versions[version].variable];
        self.hidden.push(std::mem::replace(current, version));
    }
}
