//! Where `cse` has to save an expression in its new variable: on each path to a use, in the last
//! block that computes it without having it available. That is where the new variable would be live.

use std::collections::BTreeMap;

use crate::analyses::Program;
use crate::analyses::sets::available_expressions::AvailableExpressions;
use crate::cfg::{BlockId, Cfg, ExprId, Occurrence};
use crate::dataflow::{Direction, Effect, KillGen, Scopes, Solution};
use crate::ids::Lists;
use crate::lattice::{BitSet, Combine, Members};
use crate::snapshot::Snapshot;

/// For each expression, in text order.
pub fn sources(
    snapshot: &Snapshot,
    uses: &BTreeMap<ExprId, Vec<Occurrence>>,
) -> BTreeMap<ExprId, Vec<BlockId>> {
    let (cfg, mut sources) = (snapshot.cfg(), BTreeMap::<_, Vec<_>>::new());
    if uses.is_empty() {
        return sources;
    }
    let mut computed = Vec::new();
    snapshot.solution::<AvailableExpressions>().replay(cfg.ids(), |block, available| {
        let is_fresh = |&&e: &&ExprId| {
            uses.contains_key(&e) && !available.contains(e) && cfg.is_reachable(block)
        };
        computed.extend(cfg.computes(block).iter().filter(is_fresh).map(|&e| (block, e)));
    });
    let used = uses.iter().flat_map(|(&e, all)| all.iter().map(move |one| (one.block, e)));
    let by_block =
        |pairs: &[(BlockId, ExprId)]| Lists::grouped(cfg.blocks.len(), pairs, |pair| pair.0);
    let solution = Solution::of(
        Wanted {
            program: &snapshot.program,
            computed: by_block(&computed),
            used: by_block(&Vec::from_iter(used)),
        },
        snapshot.points(),
    );
    solution.replay(cfg.ids(), |block, wanted| {
        for &(_, e) in
            solution.analysis.computed.of(block).iter().filter(|(_, e)| wanted.contains(*e))
        {
            sources.entry(e).or_default().push(block);
        }
    });
    for blocks in sources.values_mut() {
        blocks.reverse();
        blocks.dedup();
    }
    sources
}

/// Liveness of the new variables, each named by its expression.
struct Wanted<'a> {
    program: &'a Program,
    computed: Lists<BlockId, (BlockId, ExprId)>,
    used: Lists<BlockId, (BlockId, ExprId)>,
}

impl KillGen for Wanted<'_> {
    type Fact = ExprId;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Backward
    }

    fn combine(&self) -> Combine {
        Combine::Union
    }

    fn universe(&self) -> &BitSet<ExprId> {
        self.program.expressions()
    }

    fn boundary(&self) -> BitSet<ExprId> {
        self.universe().emptied()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<ExprId>) {
        self.computed.of(block).iter().for_each(|&(_, e)| effect.kill(Members::One(e)));
        self.used.of(block).iter().for_each(|&(_, e)| effect.generate(Members::One(e)));
    }

    fn scopes(&self) -> &Scopes<ExprId> {
        self.program.expression_scopes()
    }
}
