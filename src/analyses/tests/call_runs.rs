//! What an analysis says of a block in a context is true each time that a run comes by with those
//! latest calls.

use std::collections::HashMap;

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
use crate::cfg::{BlockId, BlockKind, Cfg, ExprId, Point, Term, Var};
use crate::dataflow::{Side, Solution};
use crate::interpret::Machine;
use crate::snapshot::Snapshot;
use crate::testing::{
    Inputs, analysis, contents, finish, for_programs_with_procedures, snapshot,
    with_any_conventions,
};

/// The machine before one step.
struct Moment<'a> {
    block: BlockId,
    point: Point,
    /// Each call has a number of its own, from 2. The program has 1.
    frame: usize,
    machine: Machine<'a>,
    read: usize,
}

fn point_of(machine: &Machine, block: BlockId) -> Point {
    let (cfg, points) = (machine.snapshot.cfg(), machine.snapshot.points());
    let calls = Vec::from_iter(machine.frames.iter().map(|frame| cfg.label(frame.call.block)));
    let latest = &calls[calls.len().saturating_sub(points.length)..];
    points.find(cfg, block, latest).expect("a run is in a context that the analysis lacks")
}

/// The variables that a block can touch.
fn in_frame(cfg: &Cfg, block: BlockId) -> impl Iterator<Item = Var> {
    let is_own = move |&x: &Var| cfg.terms.owner(x).is_none_or(|own| own == cfg.routine_of(block));
    cfg.terms.variables().filter(is_own)
}

/// `check` is also told whether the run has ended.
fn for_runs(mut check: impl FnMut(&Snapshot, &Inputs, &[Moment], bool)) {
    let (mut ended, mut deep) = (0, 0);
    for_programs_with_procedures(150, |text, random| {
        let text =
            format!("{}\n//@ context: {}", with_any_conventions(text, random), random.below(4));
        let (snapshot, inputs) = (snapshot(&text), Inputs::random(random));
        let (mut machine, mut moments) = (inputs.machine(&snapshot), Vec::new());
        let (mut input, mut frames) = (inputs.read.clone().into_iter(), vec![1]);
        while let Some(block) = machine.next {
            frames.resize(machine.frames.len() + 1, moments.len() + 2);
            let (point, frame) = (point_of(&machine, block), frames[machine.frames.len()]);
            let read = inputs.read.len() - input.len();
            moments.push(Moment { block, point, frame, machine: machine.clone(), read });
            if machine.step(&mut input).is_err() {
                break;
            }
        }
        ended += usize::from(machine.next.is_none());
        deep += usize::from(moments.iter().any(|moment| moment.machine.frames.len() > 2));
        check(&snapshot, &inputs, &moments, machine.next.is_none());
    });
    assert!(ended > 50 && deep > 10, "only {ended} runs end, and {deep} go deep");
}

#[test]
fn each_value_lies_within_its_abstract_value() {
    let mut known = 0;
    for_runs(|snapshot, _, moments, _| {
        for instance in
            ["cp", "sign", "parity", "interval"].map(|key| snapshot.instance(analysis(key)))
        {
            let states = instance.states().unwrap();
            for Moment { block, point, machine, .. } in moments {
                let state = instance.at(*point, Side::Entry);
                for x in states.below_top(&state).expect("a run gets to ⊥") {
                    assert!(in_frame(snapshot.cfg(), *block).any(|own| own == x));
                    assert!(machine.store[x].iter().all(|n| states.contains(&state, x, n)));
                    known += usize::from(!machine.frames.is_empty());
                }
            }
        }
    });
    assert!(known > 1_000, "only {known} values were known in a procedure");
}

/// Whether a later or earlier moment computes `e` with none of its variables changed on the way.
fn meets_unchanged<'a>(
    cfg: &Cfg,
    (e, frame): (ExprId, usize),
    mut path: impl Iterator<Item = &'a Moment<'a>>,
    is_past: bool,
) -> bool {
    let variables = Vec::from_iter(cfg.terms.variables_in(Term::Expression(e)));
    let is_same = |x: Var, moment: &Moment| cfg.globals.contains(x) || moment.frame == frame;
    let changes = |moment: &Moment| {
        let changed = cfg.defined(moment.block).into_iter().chain(cfg.bound(moment.block));
        changed.into_iter().any(|x| variables.contains(&x) && is_same(x, moment))
    };
    let computes = |moment: &Moment| {
        cfg.computes(moment.block).contains(&e) && variables.iter().all(|&x| is_same(x, moment))
    };
    let first = path.find(|moment| computes(moment) || changes(moment));
    first.is_some_and(|moment| computes(moment) && !(is_past && changes(moment)))
}

#[test]
fn an_available_expression_was_computed_and_a_very_busy_one_will_be() {
    let mut judged = 0;
    for_runs(|snapshot, _, moments, ends| {
        let cfg = snapshot.cfg();
        for (time, now) in moments.iter().enumerate() {
            let available = snapshot.solution::<AvailableExpressions>().at(now.point, Side::Exit);
            for e in available.facts.iter() {
                assert!(meets_unchanged(cfg, (e, now.frame), moments[..=time].iter().rev(), true));
                judged += 1;
            }
            let busy = snapshot.solution::<VeryBusyExpressions>().at(now.point, Side::Exit);
            for e in busy.facts.iter().filter(|_| ends) {
                assert!(meets_unchanged(cfg, (e, now.frame), moments[time + 1..].iter(), false));
            }
        }
    });
    assert!(judged > 1_000, "only {judged} expressions were available");
}

#[test]
fn the_last_assignment_reaches_and_each_dominator_was_passed() {
    for_runs(|snapshot, _, moments, _| {
        let (cfg, mut last) = (snapshot.cfg(), HashMap::new());
        for (time, &Moment { block, point, frame, .. }) in moments.iter().enumerate() {
            let key = |x: Var| (x, if cfg.globals.contains(x) { 0 } else { frame });
            last.extend(
                cfg.assigned(block).into_iter().chain(cfg.bound(block)).map(|x| (key(x), block)),
            );
            let reaching = snapshot.solution::<ReachingDefinitions>().at(point, Side::Exit);
            for variable in in_frame(cfg, block) {
                let definition = Definition { variable, block: last.get(&key(variable)).copied() };
                assert!(reaching.contains(snapshot.program.definitions().id(definition)));
            }
            let dominators = snapshot.solution::<Dominators>().at(point, Side::Entry).facts;
            assert!(dominators.iter().all(|l| moments[..time].iter().any(|past| past.block == l)));
        }
    });
}

#[test]
fn copies_are_equal_and_what_has_no_value_is_uninitialized() {
    for_runs(|snapshot, _, moments, _| {
        let copies = snapshot.solution::<AvailableCopies>();
        let uninitialized = Solution::of(snapshot.uninitialized(), snapshot.points());
        for Moment { block, point, machine, .. } in moments {
            let (available, missing) =
                (copies.at(*point, Side::Entry), uninitialized.at(*point, Side::Entry));
            for x in
                in_frame(snapshot.cfg(), *block).filter(|&x| !snapshot.cfg().arrays.contains(x))
            {
                if let Some(y) = copies.analysis.original(x, &available) {
                    assert_eq!(machine.store[x], machine.store[y]);
                }
                assert!(machine.store[x].is_some() || missing.contains(x));
            }
        }
    });
}

#[test]
fn changing_a_variable_that_is_dead_or_faint_changes_no_result() {
    for_runs(|snapshot, inputs, moments, _| {
        let cfg = snapshot.cfg();
        for Moment { block, point, machine, read, .. } in moments.iter().step_by(7) {
            let live = snapshot.solution::<LiveVariables>().at(*point, Side::Entry);
            let dead = snapshot.solution::<DeadVariables>().at(*point, Side::Entry);
            let needed = snapshot.solution::<StronglyLiveVariables>().at(*point, Side::Entry);
            let rest = |is_kept: &dyn Fn(Var) -> bool| {
                let mut changed = machine.clone();
                for x in in_frame(cfg, *block).filter(|&x| !is_kept(x)) {
                    match cfg.arrays.contains(x) {
                        true => changed.cells.extend((-9..9).map(|i| ((x, i.into()), 77.into()))),
                        false => changed.store[x] = Some(77.into()),
                    }
                }
                finish(changed, &inputs.read[*read..], snapshot)
            };
            assert!(in_frame(cfg, *block).all(|x| dead.contains(x) != live.contains(x)));
            let before = rest(&|_| true);
            assert_eq!(rest(&|x| live.contains(x)), before);
            // A value that nothing needs can still make a run divide by zero.
            if let Some((before, after)) = before.zip(rest(&|x| needed.contains(x))) {
                assert_eq!(after, before);
            }
        }
    });
}

/// Tests taint nothing, so this holds only while the two runs take the same path.
#[test]
fn other_input_changes_only_tainted_variables() {
    let mut differed = 0;
    for_programs_with_procedures(200, |text, random| {
        let snapshot =
            snapshot(&format!("{text}\n//@ tainted: a, x\n//@ context: {}", random.below(3)));
        let (cfg, inputs, others) =
            (snapshot.cfg(), Inputs::random(random), Inputs::random(random));
        let (mut one, mut other) = (inputs.machine(&snapshot), inputs.machine(&snapshot));
        for x in ["a", "x"].into_iter().filter_map(|name| cfg.terms.variable(name)) {
            other.store[x] = others.machine(&snapshot).store[x].take();
        }
        let (mut input, mut other_input) = (inputs.read.into_iter(), others.read.into_iter());
        while let Some(block) = one.next.filter(|_| one.next == other.next) {
            let tainted =
                snapshot.solution::<TaintedVariables>().at(point_of(&one, block), Side::Entry);
            for x in in_frame(cfg, block).filter(|&x| contents(&one, x) != contents(&other, x)) {
                assert!(tainted.contains(x), "{} at {}", cfg.terms.name(x), cfg.label(block));
                differed += usize::from(*cfg.kind(block) == BlockKind::Entry);
            }
            if one.step(&mut input).is_err() || other.step(&mut other_input).is_err() {
                break;
            }
            other.chance = one.chance.clone();
        }
    });
    assert!(differed > 50, "only {differed} values differed at an entry");
}
