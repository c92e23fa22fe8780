//! What every entry of the registry must keep to.

use std::collections::BTreeSet;

use crate::analyses::{Function, REGISTRY};
use crate::cfg::BasicBlocks;
use crate::dataflow::{Analysis, Side};
use crate::testing::{for_programs, snapshot};

#[test]
fn keys_are_distinct_and_symbols_are_their_capitals() {
    assert_eq!(
        BTreeSet::from_iter(REGISTRY.iter().map(|analysis| &analysis.key)).len(),
        REGISTRY.len()
    );
    for analysis in REGISTRY {
        assert!(
            analysis.key.bytes().all(|letter| letter.is_ascii_lowercase()) && analysis.key != "all"
        );
        assert_eq!(analysis.symbol, analysis.key.to_uppercase());
    }
}

#[test]
fn the_rule_that_is_printed_is_the_one_that_is_solved() {
    for_programs(100, |_, text, random| {
        let snapshot = snapshot(text);
        let basic = BasicBlocks::in_order(
            &snapshot.cfg().graph,
            &Vec::from_iter(snapshot.cfg().ids()),
            1 + random.below(6),
        );
        for instance in REGISTRY.iter().map(|analysis| snapshot.instance(analysis)) {
            let Some(sets) = instance.sets() else { continue };
            for blocks in basic.ids().map(|id| basic.blocks(id)) {
                let some = sets.order(instance.program).into_iter().filter(|_| random.one_in(2));
                let inflow = sets.bits(&instance.bottom()).emptied().with(some);
                let Function::Rule(rule) = sets.function(blocks) else { unreachable!() };
                let mut outflow = inflow.clone().without(&rule.killed).with(rule.generated.iter());
                for (premises, facts) in rule.conditional() {
                    assert!(!instance.description.has_kill_and_gen());
                    outflow.extend(facts.iter().filter(|_| premises.meets(&inflow)));
                }
                let points =
                    Vec::from_iter(blocks.iter().map(|&l| instance.points().of(l).start()));
                assert_eq!(
                    sets.value(outflow),
                    instance.system().outflow(&points, sets.value(inflow))
                );
            }
        }
    });
}

#[test]
fn every_fact_has_a_reason_for_being_there_or_not() {
    for_programs(40, |_, text, random| {
        let snapshot = snapshot(&format!("{text}\n//@ tainted: a"));
        for instance in REGISTRY.iter().map(|analysis| snapshot.instance(analysis)) {
            let Some(sets) = instance.sets() else { continue };
            for bit in sets.order(instance.program) {
                let block = crate::cfg::BlockId::new(random.below(snapshot.cfg().blocks.len()));
                let at = (block.into(), random.pick(&Side::ALL));
                let mut wrong = sets.bits(&instance.at(at.0, at.1));
                if wrong.contains(bit) {
                    wrong.remove(bit)
                } else {
                    wrong.insert(bit)
                }
                let why =
                    instance.solved.why_not(instance.program, at, &sets.value(wrong), usize::MAX);
                assert!(why.as_ref().unwrap().contains(" there: "), "{why:?}");
            }
        }
    });
}
