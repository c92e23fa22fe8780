//! What an analysis says of a point is true each time that a run comes by.

use num_bigint::BigInt;

use crate::analyses::definitions::Definition;
use crate::analyses::sets::available_copies::AvailableCopies;
use crate::analyses::sets::available_expressions::AvailableExpressions;
use crate::analyses::sets::dead_variables::DeadVariables;
use crate::analyses::sets::dominators::Dominators;
use crate::analyses::sets::live_variables::LiveVariables;
use crate::analyses::sets::reaching_definitions::ReachingDefinitions;
use crate::analyses::sets::strongly_live_variables::StronglyLiveVariables;
use crate::analyses::sets::tainted_variables::TaintedVariables;
use crate::analyses::sets::very_busy_expressions::VeryBusyExpressions;
use crate::cfg::{BlockId, ExprId, Term, Var};
use crate::dataflow::Side;
use crate::ids::{IndexVec, index_vec};
use crate::interpret::Machine;
use crate::snapshot::Snapshot;
use crate::testing::{Inputs, contents, finish, for_programs, snapshot};

/// Runs `check` on each run, given as the machine before each step and the `read`s so far.
fn for_runs(mut check: impl FnMut(&Snapshot, &Inputs, &[(BlockId, Machine, usize)], bool)) {
    let mut ended = 0;
    for_programs(300, |_, text, random| {
        let (snapshot, inputs) = (snapshot(text), Inputs::random(random));
        let (mut machine, mut steps) = (inputs.machine(&snapshot), Vec::new());
        let mut input = inputs.read.clone().into_iter();
        while let Some(block) = machine.next {
            steps.push((block, machine.clone(), inputs.read.len() - input.len()));
            if machine.step(&mut input).is_err() {
                break;
            }
        }
        ended += usize::from(machine.next.is_none());
        check(&snapshot, &inputs, &steps, machine.next.is_none());
    });
    assert!(ended > 100, "too few runs end for this to show much");
}

fn spoil(machine: &mut Machine, x: Var) {
    if machine.snapshot.cfg().arrays.contains(x) {
        machine.cells.extend((-9..9).map(|index| ((x, index.into()), 77.into())));
    } else {
        machine.store[x] = Some(BigInt::from(77));
    }
}

/// Whether one of these blocks computes `e` with no assignment to its variables on the way there.
fn meets_unchanged(snapshot: &Snapshot, e: ExprId, path: &[BlockId], is_backward: bool) -> bool {
    let cfg = snapshot.cfg();
    let changes =
        |block| cfg.terms.variables_in(Term::Expression(e)).any(|x| cfg.defined(block) == Some(x));
    let computes = |block| cfg.computes(block).contains(&e);
    let first = path.iter().find(|&&block| computes(block) || changes(block));
    first.is_some_and(|&block| computes(block) && !(is_backward && changes(block)))
}

#[test]
fn an_available_expression_was_computed_and_a_very_busy_one_will_be() {
    for_runs(|snapshot, _, steps, ends| {
        let path: Vec<BlockId> = steps.iter().map(|step| step.0).collect();
        for (time, &block) in path.iter().enumerate() {
            let past: Vec<BlockId> = path[..time].iter().rev().copied().collect();
            for e in snapshot.solution::<AvailableExpressions>().at(block, Side::Entry).facts.iter()
            {
                assert!(meets_unchanged(snapshot, e, &past, true));
            }
            for e in snapshot
                .solution::<VeryBusyExpressions>()
                .at(block, Side::Entry)
                .facts
                .iter()
                .filter(|_| ends)
            {
                assert!(meets_unchanged(snapshot, e, &path[time..], false));
            }
        }
    });
}

#[test]
fn the_last_assignment_is_among_the_reaching_ones() {
    for_runs(|snapshot, _, steps, _| {
        let cfg = snapshot.cfg();
        let mut last: IndexVec<Var, _> = index_vec![None; cfg.terms.variables().len()];
        let mut stores = Vec::new();
        for &(block, ..) in steps {
            let reaching = snapshot.solution::<ReachingDefinitions>().at(block, Side::Entry);
            for (variable, &block) in
                last.iter_enumerated().chain(stores.iter().map(|(a, l)| (*a, l)))
            {
                let fact = snapshot.program.definitions().id(Definition { variable, block });
                assert!(reaching.contains(fact));
            }
            if let Some(x) = cfg.assigned(block) {
                last[x] = Some(block);
            } else if let Some(a) = cfg.defined(block) {
                stores.push((a, Some(block)));
            }
        }
    });
}

#[test]
fn a_run_has_passed_through_each_dominator() {
    for_runs(|snapshot, _, steps, _| {
        for (time, (block, ..)) in steps.iter().enumerate() {
            let dominators = snapshot.solution::<Dominators>().at(*block, Side::Entry).facts;
            assert!(dominators.iter().all(|l| steps[..time].iter().any(|step| step.0 == l)));
        }
    });
}

#[test]
fn changing_a_variable_that_is_not_live_changes_nothing() {
    for_runs(|snapshot, inputs, steps, _| {
        for (block, machine, read) in steps.iter().step_by(5) {
            let live = snapshot.solution::<LiveVariables>().at(*block, Side::Entry).facts;
            let dead = snapshot.solution::<DeadVariables>().at(*block, Side::Entry).facts;
            assert_eq!(dead, snapshot.program.variables().clone().without(&live));
            let mut changed = machine.clone();
            dead.iter().for_each(|x| spoil(&mut changed, x));
            let rest = |machine| finish(machine, &inputs.read[*read..], snapshot);
            assert_eq!(rest(changed), rest(machine.clone()));
        }
    });
}

#[test]
fn changing_a_faint_variable_changes_no_result() {
    let mut judged = 0;
    for_runs(|snapshot, inputs, steps, _| {
        for (block, machine, read) in steps.iter().step_by(5) {
            let needed = snapshot.solution::<StronglyLiveVariables>().at(*block, Side::Entry).facts;
            let live = snapshot.solution::<LiveVariables>().at(*block, Side::Entry).facts;
            assert!(needed.clone().without(&live).is_empty());
            let mut changed = machine.clone();
            for x in snapshot.program.variables().clone().without(&needed).iter() {
                spoil(&mut changed, x);
            }
            // A value that nothing needs can still make a run divide by zero.
            let rest = |machine| finish(machine, &inputs.read[*read..], snapshot);
            if let (Some(before), Some(after)) = (rest(machine.clone()), rest(changed)) {
                assert_eq!(after, before);
                judged += usize::from(needed != live);
            }
        }
    });
    assert!(judged > 30, "only {judged} points had a variable that is live but faint");
}

#[test]
fn a_copy_has_the_value_of_its_original() {
    let mut judged = 0;
    for_runs(|snapshot, _, steps, _| {
        let solution = snapshot.solution::<AvailableCopies>();
        for (block, machine, _) in steps {
            let available = solution.at(*block, Side::Entry);
            let mut originals = 0;
            for x in snapshot.cfg().terms.variables() {
                if let Some(y) = solution.analysis.original(x, &available) {
                    assert_eq!(machine.store[x], machine.store[y]);
                    originals += 1;
                }
            }
            assert_eq!(originals, available.facts.iter().count());
            judged += originals;
        }
    });
    assert!(judged > 300, "only {judged} copies were available");
}

/// Tests taint nothing, so this holds only while the two runs take the same path.
#[test]
fn other_input_changes_only_tainted_variables() {
    let mut differed = 0;
    for_programs(300, |_, text, random| {
        let snapshot = snapshot(&format!("{text}\n//@ tainted: a, x"));
        let (inputs, others) = (Inputs::random(random), Inputs::random(random));
        let (mut one, mut other) = (inputs.machine(&snapshot), inputs.machine(&snapshot));
        for x in ["a", "x"].into_iter().filter_map(|name| snapshot.cfg().terms.variable(name)) {
            other.store[x] = others.machine(&snapshot).store[x].take();
        }
        let (mut input, mut other_input) = (inputs.read.into_iter(), others.read.into_iter());
        while let Some(block) = one.next.filter(|_| one.next == other.next)
            && one.step(&mut input).is_ok()
            && other.step(&mut other_input).is_ok()
        {
            let tainted = snapshot.solution::<TaintedVariables>().at(block, Side::Exit);
            for x in snapshot
                .cfg()
                .terms
                .variables()
                .filter(|&x| contents(&one, x) != contents(&other, x))
            {
                assert!(tainted.contains(x));
                differed += 1;
            }
            // One of them may have passed over a choice.
            other.chance = one.chance.clone();
        }
    });
    assert!(differed > 1_000, "only {differed} values differed");
}
