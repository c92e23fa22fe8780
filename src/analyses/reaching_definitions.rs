//! A definition `(x,l)` *reaches* a point if, on some path to there, `l` is the last block that
//! assigns `x`. `(x,?)` stands for the value that `x` has at the start.
//!
//! ```text
//! kill([x := a]ˡ) = {(x,?)} ∪ {(x,l′) | l′ assigns x}        gen([x := a]ˡ) = {(x,l)}
//! ```

use std::sync::Arc;

use super::Universe;
use crate::cfg::{BlockId, Cfg, Graph, Var};
use crate::dataflow::{BitSet, Combine, Direction, Effect, Fact, KillGen};
use crate::syntax::directive::RdEntry;

pub struct ReachingDefinitions {
    program: Arc<Universe>,
    at_start: BitSet,
    all: BitSet,
    /// By variable.
    definitions_of: Vec<BitSet>,
}

impl KillGen for ReachingDefinitions {
    const DIRECTION: Direction = Direction::Forward;
    const COMBINE: Combine = Combine::Union;

    fn graph(&self) -> &Graph {
        &self.program.cfg.graph
    }

    fn universe(&self) -> &BitSet {
        &self.all
    }

    fn boundary(&self) -> BitSet {
        self.at_start.clone()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect) {
        let cfg = &self.program.cfg;
        if let Some(x) = cfg.assigned(block) {
            effect.kill_all(&self.definitions_of[x]);
            effect.generate([Definition { variable: x, block: Some(block) }.fact(cfg)]);
        }
    }
}

impl ReachingDefinitions {
    pub fn new(program: Arc<Universe>, entry: RdEntry) -> ReachingDefinitions {
        let cfg = &program.cfg;
        let variables = cfg.terms.variable_count();
        let set = |facts: &[Fact]| BitSet::of_ascending(variables + cfg.blocks.len(), facts);
        let unknown = if entry == RdEntry::Unknown { 0..variables } else { 0..0 };
        let assignments =
            cfg.ids().filter(|&block| cfg.assigned(block).is_some()).map(|block| variables + block);

        let all = Vec::from_iter(unknown.clone().chain(assignments));
        let mut by_variable = vec![Vec::new(); variables];
        all.iter().for_each(|&fact| by_variable[Definition::of(cfg, fact).variable].push(fact));
        let definitions_of = by_variable.iter().map(|facts| set(facts)).collect();
        let (at_start, all) = (set(&all[unknown]), set(&all));
        ReachingDefinitions { program, at_start, all, definitions_of }
    }
}

/// As facts, the `(x,?)` are numbered like the variables, and the `(x,l)` follow in text order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definition {
    pub variable: Var,
    /// `None` for `?`.
    pub block: Option<BlockId>,
}

impl Definition {
    pub fn of(cfg: &Cfg, fact: Fact) -> Definition {
        let block = fact.checked_sub(cfg.terms.variable_count());
        Definition { variable: block.and_then(|block| cfg.assigned(block)).unwrap_or(fact), block }
    }

    pub fn fact(self, cfg: &Cfg) -> Fact {
        self.block.map_or(self.variable, |block| cfg.terms.variable_count() + block)
    }
}
