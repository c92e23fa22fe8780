//! Where `cse` has to save an expression in its new variable: on each path to a use, in the last
//! block that computes it without having it available. That is where the new variable would be live.
//!
//! A new variable serves one routine. So here nothing flows into a procedure, or out of one.

use std::collections::BTreeMap;

use super::calls::is_recursive;
use crate::analyses::Program;
use crate::cfg::{BlockId, BlockKind, Cfg, ExprId, Occurrence};
use crate::dataflow::{Direction, Effect, KillGen, Scopes, Side, Solution};
use crate::ids::Lists;
use crate::lattice::{BitSet, Combine, Members, Subset};
use crate::snapshot::Snapshot;
use crate::syntax::RoutineId;

/// What a new variable is for.
pub type Purpose = (RoutineId, ExprId);

/// For each, in text order. It takes those out of `uses` that no new variable could serve.
pub fn sources(
    snapshot: &Snapshot,
    uses: &mut BTreeMap<Purpose, Vec<Occurrence>>,
) -> BTreeMap<Purpose, Vec<BlockId>> {
    let (cfg, mut sources) = (snapshot.cfg(), BTreeMap::<_, Vec<_>>::new());
    if uses.is_empty() {
        return sources;
    }
    let (program, points) = (&*snapshot.program, cfg.points(0));

    let mut computed = Vec::new();
    let note_fresh = |block, available: &Subset<ExprId>| {
        cfg.surely_computes(block, &mut |e| {
            let is_fresh = uses.contains_key(&(cfg.routine_of(block), e))
                && !available.contains(e)
                && cfg.is_reachable(block);
            computed.extend(is_fresh.then_some((block, e)));
        });
    };
    let saved = Solution::of(Saved { program }, points);
    saved.replay(cfg.ids(), note_fresh);
    uses.retain(|&(_, e), all| {
        all.retain(|one| saved.at(one.block, Side::Entry).contains(e));
        !all.is_empty()
    });

    let used = uses.iter().flat_map(|(&(_, e), all)| all.iter().map(move |one| (one.block, e)));
    let by_block =
        |pairs: &[(BlockId, ExprId)]| Lists::grouped(cfg.blocks.len(), pairs, |pair| pair.0);
    let (computed, used) = (by_block(&computed), by_block(&Vec::from_iter(used)));
    let solution = Solution::of(Wanted { program, computed, used }, points);
    solution.replay(cfg.ids(), |block, wanted| {
        for &(_, e) in
            solution.analysis.computed.of(block).iter().filter(|(_, e)| wanted.contains(*e))
        {
            sources.entry((cfg.routine_of(block), e)).or_default().push(block);
        }
    });
    for blocks in sources.values_mut() {
        blocks.reverse();
        blocks.dedup();
    }
    sources
}

/// Every expression goes round a call, and none goes through it.
fn scopes(program: &Program) -> &Scopes<ExprId> {
    struct AllLocal(Scopes<ExprId>);
    let (cfg, about) = (&program.cfg, |x| program.expression_scopes().about(x));
    let scopes = || Scopes::new(cfg, cfg.terms.expressions().len(), about);
    &program.once(|| AllLocal(scopes().all_local(cfg, program.expressions()))).0
}

/// The expressions that a routine has made available itself, and that a new variable would still hold.
struct Saved<'a> {
    program: &'a Program,
}

impl KillGen for Saved<'_> {
    type Fact = ExprId;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn combine(&self) -> Combine {
        Combine::Intersection
    }

    fn universe(&self) -> &BitSet<ExprId> {
        self.program.expressions()
    }

    fn boundary(&self) -> BitSet<ExprId> {
        self.universe().emptied()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<ExprId>) {
        match *self.cfg().kind(block) {
            BlockKind::CallReturn(call) if is_recursive(self.program, &self.cfg().calls[call]) => {
                effect.kill(Members::Set(self.universe()))
            }
            _ => {
                let changed = self.program.changed_by(block);
                effect.kill(changed);
                self.cfg().surely_computes(block, &mut |e| {
                    if !changed.contains(e) {
                        effect.generate(Members::One(e));
                    }
                });
            }
        }
    }

    fn scopes(&self) -> &Scopes<ExprId> {
        scopes(self.program)
    }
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
        scopes(self.program)
    }
}
