//! The variables that might be read before they have a value. Most get theirs before their routine
//! first branches, and then no analysis has to follow them.

use crate::cfg::{BlockId, BlockKind, Cfg, Node, Var};
use crate::ids::{IndexVec, Lists, index_vec};
use crate::lattice::BitSet;
use crate::syntax::RoutineId;

/// `unassigned` have no value when the program starts.
pub fn find(cfg: &Cfg, unassigned: &BitSet<Var>) -> BitSet<Var> {
    // Whether it is assigned before it is read. `None` until one of these happens.
    let mut is_safe: IndexVec<Var, Option<bool>> = index_vec![None; cfg.terms.variables().len()];
    for x in cfg.terms.variables().filter(|&x| !unassigned.contains(x)) {
        // A call of the program gives none of its inputs a value.
        is_safe[x] =
            (cfg.globals.contains(x) || cfg.routines[cfg.main].callers.is_empty()).then_some(true);
    }
    let mut is_read: IndexVec<Var, bool> = index_vec![false; is_safe.len()];
    cfg.ids().flat_map(|block| cfg.reads(block)).for_each(|&x| is_read[x] = true);
    follow(cfg, cfg.graph.init(), None, &mut is_safe);
    for (id, routine) in cfg.routines.iter_enumerated() {
        let Some([entry, exit]) = routine.ends else { continue };
        follow(cfg, Some(entry), Some(id), &mut is_safe);
        let mut last =
            cfg.graph.incoming(Node::Block(exit)).iter().filter_map(|edge| edge.from.block());
        if let Some(value) = routine.value.filter(|&value| !is_read[value]) {
            is_safe[value] =
                Some(is_safe[value] == Some(true) || last.all(|block| cfg.is_return(block)));
        }
    }
    for value in cfg.calls.iter().filter_map(|call| call.value) {
        is_safe[value] = Some(true);
    }

    // A result that has no value takes that of its target away.
    let copies = Vec::from_iter(cfg.calls.iter().flat_map(|call| call.results.iter().copied()));
    let copies = Lists::grouped(is_safe.len(), &copies, |copy| copy.result);
    let is_suspect = |&x: &Var| is_safe[x] != Some(true) && !cfg.arrays.contains(x);
    let mut waiting = Vec::from_iter(cfg.terms.variables().filter(is_suspect));
    let mut suspects = cfg.variables.emptied().with(waiting.iter().copied());
    while let Some(result) = waiting.pop() {
        for copy in copies.of(result) {
            waiting.extend((!suspects.contains(copy.target)).then_some(copy.target));
            suspects.insert(copy.target);
        }
    }
    suspects
}

/// Notes what happens up to the first branch: to the variables of one procedure, or else to those of
/// the program.
fn follow(
    cfg: &Cfg,
    first: Option<BlockId>,
    procedure: Option<RoutineId>,
    is_safe: &mut IndexVec<Var, Option<bool>>,
) {
    // Only a jump can lead back, and so round in a circle.
    let next = |&block: &BlockId| match cfg.graph.outgoing(Node::Block(block)) {
        [only] => only.to.block().filter(|&next| next > block),
        _ => None,
    };
    // From the first call on, a procedure may read the global variables.
    let mut has_globals = procedure.is_none();
    for block in std::iter::successors(first, next).take_while(|&block| !cfg.is_broken(block)) {
        let is_own = |x: &Var| match cfg.terms.owner(*x) {
            None => has_globals,
            Some(owner) => procedure.is_some() || cfg.routines[owner].ends.is_none(),
        };
        for x in cfg.reads(block).iter().copied().filter(is_own) {
            is_safe[x].get_or_insert(false);
        }
        for x in cfg.assigned(block).into_iter().chain(cfg.bound(block)).filter(is_own) {
            is_safe[x].get_or_insert(true);
        }
        has_globals &= !matches!(cfg.kind(block), BlockKind::Call(_));
    }
}

#[cfg(test)]
mod tests {
    use crate::dataflow::{KillGen, Side, Solution};
    use crate::testing::{for_programs, for_programs_with_procedures, random_edit, snapshot};
    use crate::text::apply;

    #[test]
    fn following_only_the_suspects_finds_every_read_without_a_value() {
        let (mut found, mut spared) = (0, 0);
        let mut check = |text: &str| {
            let snapshot = snapshot(&format!("//@ inputs: a, x\n{text}"));
            let (cfg, all) = (snapshot.cfg(), snapshot.uninitialized());
            let suspects = super::find(cfg, &all.boundary());
            spared += cfg.variables.clone().without(&suspects).iter().count();
            let [all, some] = [all, snapshot.uninitialized().only(&suspects)]
                .map(|analysis| Solution::of(analysis, snapshot.points()));
            for block in cfg.ids().filter(|&block| cfg.is_reachable(block)) {
                for &x in cfg.reads(block) {
                    let is_missing = all.at(block, Side::Entry).contains(x);
                    assert_eq!(some.at(block, Side::Entry).contains(x), is_missing, "{block:?}");
                    found += usize::from(is_missing);
                }
            }
        };
        for_programs(100, |_, text, _| check(text));
        for_programs_with_procedures(200, |text, random| {
            check(text);
            check(&apply(text, &[random_edit(text, random)]));
        });
        assert!(found > 100 && spared > 100, "{found} and {spared}");
    }
}
