//! What must hold of any rules that are let through.

use crate::analyses::written::rules::Applied;
use crate::analyses::written::universe::Facts;
use crate::dataflow::{Analysis, Side};
use crate::invariants;
use crate::syntax::annotations::rules::Rules;
use crate::syntax::annotations::rules::tree::{Comparison, Condition, Set, SetOperator};
use crate::testing::{
    for_programs, for_programs_with_procedures, random_analysis, random_edit, snapshot,
};
use crate::text::apply;

/// A formula, as a reader of the equations would work it out.
fn value(set: &Set<Facts>, inflow: &Facts) -> Facts {
    match set {
        Set::Inflow => inflow.clone(),
        Set::Leaf(facts) => facts.clone(),
        Set::If(condition, branches) => {
            value(&branches[usize::from(!holds(condition, inflow))], inflow)
        }
        Set::Operation(operator, sides) => {
            let [left, right] = sides.each_ref().map(|side| value(side, inflow));
            left.emptied().with(left.iter().chain(right.iter()).filter(|&fact| match operator {
                SetOperator::Union => true,
                SetOperator::Intersection => left.contains(fact) && right.contains(fact),
                SetOperator::Difference => !right.contains(fact),
            }))
        }
    }
}

fn holds(condition: &Condition<Facts>, inflow: &Facts) -> bool {
    match condition {
        Condition::Compare(how, sides) => {
            let [left, right] = sides.each_ref().map(|side| value(side, inflow));
            left.iter().all(|fact| right.contains(fact))
                && (*how != Comparison::Equal || left == right)
        }
        Condition::Not(operand) => !holds(operand, inflow),
        Condition::And(both) => both.iter().all(|own| holds(own, inflow)),
        Condition::Or(both) => both.iter().any(|own| holds(own, inflow)),
        Condition::Block(_) => unreachable!("it does not depend on S"),
    }
}

#[test]
fn accepted_rules_are_monotone_and_are_solved_as_they_are_printed() {
    let mut seen = [0; 3];
    for_programs(300, |_, text, random| {
        let rules = random_analysis(random);
        let snapshot = snapshot(&format!("{text}\n{rules}"));
        assert_eq!(snapshot.directives.problems, [], "{rules}");
        let Some(analysis) = snapshot.named("r") else { return seen[0] += 1 };
        seen[1 + usize::from(analysis.has_kill_and_gen())] += 1;
        let Some(Rules::Sets(written)) = snapshot.directives.written.named[0].rules.clone() else {
            panic!()
        };
        let (applied, instance) =
            (Applied::new(written, snapshot.program.clone()), snapshot.instance(analysis));
        let sets = instance.sets().unwrap();
        for block in snapshot.cfg().ids() {
            let mut some =
                |all: &Facts| all.emptied().with(all.iter().filter(|_| !random.one_in(3)));
            let large = some(applied.all());
            let [small, large] = [some(&large), large].map(|inflow| {
                let (set, place) = applied.steps(block).next().unwrap();
                let mut solved = sets.value(inflow.clone());
                instance.transfer(block, &mut solved);
                assert_eq!(sets.bits(&solved), value(&place.simplified(set), &inflow), "{rules}");
                sets.bits(&solved)
            });
            assert!(small.without(&large).is_empty(), "{rules}");
        }
    });
    assert!(seen.iter().all(|&count| count > 20), "refused, general, kill and gen: {seen:?}");
}

#[test]
fn kill_and_gen_give_the_same_sets_when_they_are_not_written_so() {
    let mut compared = 0;
    for_programs_with_procedures(150, |text, random| {
        let plain = random_analysis(random);
        let hide = |line: &str| match line.split_once("->") {
            Some((left, right)) if !left.contains("start") => {
                format!("{left}-> (S ∩ {{}}) ∪ (S ∩ {{}}) ∪ {right}\n")
            }
            _ => line.replace(" R:", " Q:") + "\n",
        };
        let snapshot =
            snapshot(&format!("{text}\n{plain}{}", plain.lines().map(hide).collect::<String>()));
        let Some(plain) = snapshot.named("r").filter(|own| own.has_kill_and_gen()) else { return };
        let both = [plain, snapshot.named("q").unwrap()].map(|own| snapshot.instance(own));
        compared += usize::from(!both[1].description.has_kill_and_gen());
        for point in snapshot.points().ids() {
            assert_eq!(both[0].at(point, Side::Exit), both[1].at(point, Side::Exit));
        }
    });
    assert!(compared > 20, "{compared}");
}

#[test]
fn any_rules_can_be_shown_and_mistyped() {
    let zero = super::model("zero");
    for_programs_with_procedures(60, |text, random| {
        let mut rules = if random.one_in(5) { zero.clone() } else { random_analysis(random) };
        for _ in 0..3 {
            let both = format!("{text}\n{rules}");
            let checked = std::panic::catch_unwind(|| invariants::written_analyses(&both));
            assert!(checked.is_ok(), "{rules}");
            rules = apply(&rules, &[random_edit(&rules, random)]);
        }
    });
}
