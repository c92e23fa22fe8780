//! Where gen depends on the set, a loop like `a := b; b := c; c := d; …` gains one fact in a round.
//! If the iteration drags on, the SSA form tells at once which assignments pass their fact on.

use std::sync::Arc;

use crate::cfg::ssa::{Origin, Ssa};
use crate::cfg::{BlockId, Points, Var};
use crate::dataflow::{KillGen, Solution};
use crate::ids::IndexVec;
use crate::lattice::Subset;

/// Few programs need more.
pub const ROUNDS: usize = 6;

pub fn strongly_live<A: KillGen<Fact = Var>>(
    analysis: A,
    points: &Arc<Points>,
    rounds: usize,
) -> Solution<A> {
    Solution::with_shortcut(analysis, points, rounds, |analysis| {
        let (cfg, results) = (analysis.cfg(), analysis.boundary());
        let ssa = Ssa::of(cfg, analysis.universe())?;
        let at_end =
            ssa.at_end.iter().copied().filter(|&v| results.contains(ssa.versions[v].variable));
        let read = cfg.ids().filter(|&b| !cfg.is_assignment(b)).flat_map(|b| ssa.read_by(b));
        let is_needed = ssa.closure(read.chain(at_end), |version| ssa.sources(cfg, version));
        let needed = |block| {
            cfg.defined(block).filter(|_| ssa.defined_by(block).any(|version| is_needed[version]))
        };
        Some(adding(cfg.ids().map(needed).collect()))
    })
}

pub fn tainted<A: KillGen<Fact = Var>>(
    analysis: A,
    points: &Arc<Points>,
    rounds: usize,
) -> Solution<A> {
    Solution::with_shortcut(analysis, points, rounds, |analysis| {
        let (cfg, at_start) = (analysis.cfg(), analysis.boundary());
        let ssa = Ssa::of(cfg, analysis.universe())?;
        let sources = ssa.versions.indices().filter(|&v| match ssa.versions[v].origin {
            Origin::Start => at_start.contains(ssa.versions[v].variable),
            Origin::Block(block) => !cfg.is_assignment(block),
            Origin::Phi(_) | Origin::Merge => false,
        });
        let is_tainted = ssa.closure(sources, |version| ssa.targets(cfg, version));
        let tainted = |block| {
            let version = ssa.read_by(block).find(|&version| is_tainted[version])?;
            Some(ssa.versions[version].variable)
        };
        Some(adding(cfg.ids().map(tainted).collect()))
    })
}

fn adding(known: IndexVec<BlockId, Option<Var>>) -> impl Fn(BlockId, &mut Subset<Var>) {
    move |block, set| set.facts.extend(known[block])
}
