//! Which variable *holds* which expression: on every path it was assigned the expression, and
//! neither has changed since. That `a + b` is available does not say this: after
//! `t := a + b; t := 0` it is available, and nothing holds it.

use std::sync::Arc;

use crate::analyses::Program;
use crate::cfg::{BlockId, BlockKind, Cfg, ExprId, Term, Var};
use crate::dataflow::{BitSet, Combine, Direction, Effect, KillGen, Subset};

pub struct HeldValues {
    program: Arc<Program>,
    /// The facts, in ascending order.
    pairs: Vec<(ExprId, Var)>,
    all: BitSet,
    /// By variable, the facts that assigning it ends.
    ended_by: Vec<BitSet>,
}

impl KillGen for HeldValues {
    const DIRECTION: Direction = Direction::Forward;
    const COMBINE: Combine = Combine::Intersection;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn universe(&self) -> &BitSet {
        &self.all
    }

    fn boundary(&self) -> BitSet {
        self.all.emptied()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect) {
        let cfg = &self.program.cfg;
        match cfg.assigned(block) {
            Some(x) => effect.kill_all(&self.ended_by[x]),
            None if cfg.is_broken(block) => effect.kill_all(&self.all),
            None => {}
        }
        effect.generate(pair(cfg, block).and_then(|pair| self.pairs.binary_search(&pair).ok()));
    }
}

impl HeldValues {
    pub fn new(program: Arc<Program>) -> HeldValues {
        let cfg = &program.cfg;
        let mut pairs: Vec<_> = cfg.ids().filter_map(|block| pair(cfg, block)).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let mut ended_by = vec![BitSet::empty(pairs.len()); cfg.terms.variable_count()];
        for (fact, &(e, x)) in pairs.iter().enumerate() {
            cfg.terms
                .variables_in(Term::Expression(e))
                .chain([x])
                .for_each(|y| ended_by[y].insert(fact));
        }
        HeldValues { all: BitSet::full(pairs.len()), program, pairs, ended_by }
    }

    /// The variables that hold `e` where `held` is the value of this analysis.
    pub fn holders(&self, e: ExprId, held: &Subset) -> impl Iterator<Item = Var> {
        let facts = self.pairs.partition_point(|pair| pair.0 < e)
            ..self.pairs.partition_point(|pair| pair.0 <= e);
        facts.filter(|&fact| held.contains(fact)).map(|fact| self.pairs[fact].1)
    }
}

fn pair(cfg: &Cfg, block: BlockId) -> Option<(ExprId, Var)> {
    match *cfg.kind(block) {
        BlockKind::Assign(x, Term::Expression(e)) if !cfg.reads(block).contains(&x) => Some((e, x)),
        _ => None,
    }
}
