//! The equations across calls: every solver agrees, and so does the search along real paths.

use expect_test::expect;

use crate::analyses::sets::available_expressions::AvailableExpressions;
use crate::analyses::sets::dead_variables::DeadVariables;
use crate::analyses::sets::live_variables::LiveVariables;
use crate::analyses::sets::reaching_definitions::ReachingDefinitions;
use crate::analyses::sets::reasons::shortest_path;
use crate::analyses::sets::strongly_live_variables::StronglyLiveVariables;
use crate::analyses::sets::tainted_variables::TaintedVariables;
use crate::analyses::sets::very_busy_expressions::VeryBusyExpressions;
use crate::analyses::why::Focus;
use crate::analyses::{Posed, REGISTRY};
use crate::dataflow::trace::{Method, Order, Solver};
use crate::dataflow::tracer::trace;
use crate::dataflow::{Analysis, KillGen, Side};
use crate::lattice::{Combine, Lattice, Subset};
use crate::snapshot::Snapshot;
use crate::testing::{analysis, for_programs, for_programs_with_procedures, snapshot};

const TWO_CALLS: &str =
    "proc f(val z, res r) is r := z * 42 end; call f(0, x); call f(87, y); print x + y";

/// The entry of a label in each of its contexts.
fn entries(text: &str, key: &str, label: u32) -> Vec<String> {
    let snapshot = snapshot(text);
    let (cfg, points, instance) =
        (snapshot.cfg(), snapshot.points(), snapshot.instance(analysis(key)));
    let shown = |p| {
        format!(
            "{} {}",
            points.name(cfg, p),
            instance.seen_at(p).show(&instance.at(p, Side::Entry))
        )
    };
    points.of(cfg.labelled(label).unwrap()).map(shown).collect()
}

/// What a hover says of a variable that a block reads.
fn reasons(text: &str, key: &str, label: u32, name: &str) -> String {
    let snapshot = snapshot(text);
    let (cfg, instance) = (snapshot.cfg(), snapshot.instance(analysis(key)));
    let block = cfg.labelled(label).unwrap();
    let focus =
        Focus { read: cfg.terms.variable_in(cfg.routine_of(block), name), ..Focus::default() };
    instance.solved.reasons(instance.program, block, Some(focus)).join("\n")
}

#[test]
fn a_call_string_keeps_two_calls_apart() {
    assert_eq!(
        entries(TWO_CALLS, "cp", 2),
        ["2[4] {r=⊤, x=⊤, y=⊤, z=0}", "2[6] {r=⊤, x=0, y=⊤, z=87}"]
    );
    assert_eq!(entries(TWO_CALLS, "cp", 8), ["8 {x=0, y=3654}"]);
    assert_eq!(entries(&format!("//@ context: 0\n{TWO_CALLS}"), "cp", 8), ["8 {x=⊤, y=⊤}"]);
}

#[test]
fn a_hover_names_the_call_that_spoils_a_value() {
    expect![[r#"
        `x` is 0 here: the call at 4 gives it `r`, as that is at the exit of `f`. With `context: 0` it would be ⊤, spoiled by the call at 6, where `z` is 87: at the entry of `f` that is joined with the call at 4, where it is 0"#]]
    .assert_eq(&reasons(TWO_CALLS, "cp", 8, "x"));
    let merged = reasons(&format!("//@ context: 0\n{TWO_CALLS}"), "cp", 8, "y");
    assert!(merged.contains("It is spoiled by the call at 4, where `z` is 0"), "{merged}");
    assert!(merged.ends_with("With `context: 1` it is 3654"), "{merged}");
}

#[test]
fn locals_go_round_a_recursion_and_a_name_means_what_it_means_there() {
    let text = "proc f(val n) is var t; t := 1; if n > 0 then call f(n - 1) fi; g := t end
                t := 5; call f(k); print t + g";
    assert_eq!(entries(text, "cp", 6), ["6[4] {g=⊤, k=⊤, n=⊤, t=1}", "6[9] {g=⊤, k=⊤, n=⊤, t=1}"]);
    assert_eq!(entries(text, "cp", 11), ["11 {g=1, k=⊤, t=5}"]);
    // The global `t` is live throughout `f`, but there `t` is another variable.
    assert_eq!(entries(text, "lv", 2), ["2[4] {n}", "2[9] {n}"]);
    assert_eq!(entries(text, "lv", 9), ["9 {k, t}"]);
}

#[test]
fn a_local_hides_a_global_even_if_it_is_never_used() {
    assert_eq!(entries("proc p is var x; skip end; x := 1; call p; print x", "lv", 2), ["2[5] ∅"]);
}

#[test]
fn a_recursion_ends_for_intervals() {
    let text = "proc up(val n, res r) is if n < 100 then call up(n + 1, r) else r := n fi end
                call up(0, x); print x";
    assert_eq!(entries(&format!("//@ context: 0\n{text}"), "interval", 9), ["9 {x=[100,100]}"]);
}

#[test]
fn a_witness_returns_to_the_call_that_it_came_from() {
    let text = "//@ context: 0\n//@ live-at-exit: none\nproc p is skip end; call p; g := 1; call p; print g + h";
    assert_eq!(reasons(text, "lv", 9, "h").lines().next(), Some("`h` is live here: read at 9"));
    let snapshot = snapshot(text);
    let (cfg, live) = (snapshot.cfg(), snapshot.solution::<LiveVariables>());
    let at = (cfg.labelled(4).unwrap().into(), Side::Entry);
    let path = |name| Some(shortest_path(live, at, cfg.terms.variable(name)?, 99).ok()?.arrows());
    assert_eq!(path("h").unwrap(), "4 → 1 → 2 → 3 → 5 → … → 1 → 2 → 3 → 8 → 9");
    // It is live only on the way in at 4 and out at 8.
    assert!(live.at(at.0, at.1).contains(cfg.terms.variable("g").unwrap()) && path("g").is_none());
}

#[test]
fn a_wrapped_program_has_the_tables_of_the_bare_one() {
    let mut compared = 0;
    for_programs(100, |_, text, _| {
        let (bare, wrapped) = (snapshot(text), snapshot(&format!("main() {{\n{text}\n}}")));
        if wrapped.has_errors() {
            return;
        }
        for &analysis in REGISTRY {
            let table = |own: &Snapshot| {
                let instance = own.instance(analysis);
                let rows = instance.entries_and_exits(own.cfg().ids()).into_iter().flatten();
                (instance.conventions(), Vec::from_iter(rows.map(|value| instance.show(&value))))
            };
            assert_eq!(table(&wrapped), table(&bare), "{analysis:?}");
        }
        compared += 1;
    });
    assert!(compared > 80, "only {compared} programs could be wrapped");
}

#[test]
fn every_solver_ends_at_the_solution_or_with_widening_at_an_invariant() {
    for_programs_with_procedures(40, |text, random| {
        let snapshot = snapshot(&format!("{text}\n//@ context: {}", random.below(2)));
        for instance in REGISTRY.iter().map(|analysis| snapshot.instance(analysis)) {
            let (system, points) = (instance.system(), instance.points());
            for point in points.ids() {
                let inflow = instance.direction().inflow();
                let equation = system.inflow(point, |source| instance.at(source, inflow.other()));
                let own = instance.at(point, inflow);
                assert!(
                    equation == own || instance.widening().is_some() && equation.is_below(&own)
                );
            }
            let (solver, order) = (random.pick(&Solver::ALL), random.pick(&Order::ALL));
            let method = Method { solver, order, unknowns: Some(random.pick(&Side::ALL)) };
            if let Some(trace) =
                trace(&instance, points, method).filter(|_| instance.widening().is_none())
            {
                let solution = Vec::from_iter(points.ids().map(|p| instance.at(p, trace.unknowns)));
                assert_eq!(trace.steps.last().unwrap().values.raw, solution, "{method:?}");
            }
        }
    });
}

#[test]
fn longer_call_strings_are_never_less_sharp() {
    for_programs_with_procedures(40, |text, _| {
        let all = [0, 1, 2].map(|length| snapshot(&format!("{text}\n//@ context: {length}")));
        for (&analysis, pair) in
            REGISTRY.iter().flat_map(|a| all.windows(2).map(move |pair| (a, pair)))
        {
            let (shorter, longer) = (pair[0].instance(analysis), pair[1].instance(analysis));
            for block in pair[0].cfg().ids().filter(|_| shorter.widening().is_none()) {
                let [coarse, sharp] = [shorter, longer]
                    .map(|own| own.seen_at(block).visible(&own.at(block, Side::Entry)));
                assert!(sharp.is_below(&coarse), "{analysis:?} at {block:?}");
            }
        }
    });
}

/// A real path is enough for a fact. Where the call strings are whole, it takes one too.
fn agrees_with_paths<A>(snapshot: &Snapshot) -> usize
where
    A: KillGen + Posed + Analysis<Value = Subset<<A as KillGen>::Fact>>,
{
    let (cfg, points, solution) = (snapshot.cfg(), snapshot.points(), snapshot.solution::<A>());
    let is_whole = points.ids().all(|point| points.context(cfg, point).len() < points.length);
    let (analysis, mut judged) = (&solution.analysis, 0);
    for point in points.ids().step_by(5) {
        let (value, routine) =
            (solution.at(point, Side::Entry), cfg.routine_of(points.block(point)));
        for fact in analysis.scopes().seen_from(cfg, routine, analysis.universe()).iter() {
            let needs_path = value.contains(fact) == (analysis.combine() == Combine::Union);
            let has_path =
                shortest_path(solution, (point.into(), Side::Entry), fact, usize::MAX).is_ok();
            let is_exact = is_whole && cfg.ids().all(|block| cfg.is_reachable(block));
            assert!(
                has_path == needs_path || (needs_path && !is_exact),
                "{fact:?} at {}",
                points.name(cfg, point)
            );
            judged += usize::from(is_exact && needs_path);
        }
    }
    judged
}

#[test]
fn the_solution_is_that_of_the_real_paths() {
    let mut judged = 0;
    for_programs_with_procedures(60, |text, _| {
        let snapshot = snapshot(&format!("{text}\n//@ context: 3\n//@ tainted: a"));
        if snapshot.points().ids().len() < 300 {
            judged += agrees_with_paths::<LiveVariables>(&snapshot)
                + agrees_with_paths::<DeadVariables>(&snapshot)
                + agrees_with_paths::<StronglyLiveVariables>(&snapshot)
                + agrees_with_paths::<TaintedVariables>(&snapshot)
                + agrees_with_paths::<ReachingDefinitions>(&snapshot)
                + agrees_with_paths::<AvailableExpressions>(&snapshot)
                + agrees_with_paths::<VeryBusyExpressions>(&snapshot);
        }
    });
    assert!(judged > 1_000, "only {judged} facts needed a path");
}

#[test]
fn each_value_has_a_reason() {
    for_programs_with_procedures(20, |text, random| {
        let snapshot = snapshot(&format!("{text}\n//@ context: {}", random.below(2)));
        let cfg = snapshot.cfg();
        for instance in ["cp", "interval"].map(|key| snapshot.instance(analysis(key))) {
            for (block, &x) in
                cfg.ids().filter_map(|block| Some((block, cfg.reads(block).first()?)))
            {
                let focus = Focus { read: Some(x), ..Focus::default() };
                let reasons = instance.solved.reasons(instance.program, block, Some(focus));
                assert!(reasons[0].contains(": "), "{reasons:?} at {}", cfg.label(block));
            }
        }
    });
}
