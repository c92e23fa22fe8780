//! The rewrites on programs with procedures.

use super::Pass::{self, *};
use super::optimize;
use super::tests::{acted, check};
use crate::ide::Settings;
use crate::ide::actions::{NO_PLACE, actions};
use crate::invariants::graph;
use crate::lints;
use crate::snapshot::Snapshot;
use crate::testing::{
    Inputs, Random, for_programs, for_programs_with_procedures, snapshot, with_any_conventions,
};
use crate::text::{Span, apply};

fn with_any_context(text: &str, random: &mut Random) -> Snapshot {
    let live = random.pick(&["auto", "auto", "all", "none"]);
    let text = format!("{text}//@ context: {}\n//@ live-at-exit: {live}", random.below(3));
    snapshot(&if random.one_in(3) { with_any_conventions(&text, random) } else { text })
}

#[track_caller]
fn stays(passes: &[Pass], text: &str) {
    assert!(!snapshot(text).has_errors());
    check(passes, text, text);
}

#[test]
fn every_pass_keeps_the_meaning_and_settles() {
    let (mut changed, mut judged) = ([0; Pass::ALL.len()], 0);
    for_programs_with_procedures(100, |text, random| {
        let original = with_any_context(text, random);
        for passes in Pass::ALL.chunks(1).chain([&Pass::ALL[..]]) {
            let (changes, runs) = judge(&original, passes, random);
            if let [pass] = passes {
                changed[*pass as usize] += changes;
            }
            judged += runs;
        }
    });
    assert!(changed.iter().all(|&n| n >= 10) && judged > 1_000, "{changed:?}, {judged}");
}

#[test]
fn the_passes_keep_the_meaning_of_any_notation_in_a_procedure() {
    let mut judged = 0;
    for_programs(100, |_, text, random| {
        let original = snapshot(&format!("p(z) {{ var y; y = z;\n{text}\n}}\np(x); p(1);"));
        // Such as a jump to the number after the last, which is the end of the program.
        if lints::about_reading(&original, 1).is_empty() {
            judged += judge(&original, &Pass::ALL, random).1;
        }
    });
    assert!(judged > 80, "{judged}");
}

/// Gives the number of changes, and of runs that have shown them to be right.
fn judge(original: &Snapshot, passes: &[Pass], random: &mut Random) -> (usize, usize) {
    let optimized = optimize(original, passes).unwrap();
    let after = Snapshot::parse(optimized.change.text(), original.with_fixed_results().options());
    let shown = format!("{passes:?} gives:\n{}", after.text());
    assert_eq!(lints::about_reading(&after, 1), [], "{shown}");
    // A pass that still has a plan has failed to write it down.
    let left = passes.iter().flat_map(|pass| pass.plan(&after, after.cfg().ids()).reasons);
    assert_eq!(Vec::from_iter(left), [""; 0], "{shown}");
    let runs = if optimized.changes.is_empty() { 0..0 } else { 0..3 };
    (
        optimized.changes.len(),
        runs.filter(|_| Inputs::random(random).judge(original, &after)).count(),
    )
}

#[test]
fn every_action_keeps_the_meaning() {
    let mut judged = 0;
    for_programs_with_procedures(40, |text, random| {
        let original = with_any_context(text, random);
        let places = original.cfg().ids().map(|block| (original.span(block), false));
        for (span, is_last) in places.chain([(Span::empty(0), true)]) {
            for action in actions(&original, span, &Settings::default(), is_last) {
                let title = &action.title;
                let is_common =
                    ["Remove all", "Allow", "Insert"].iter().any(|w| title.starts_with(w));
                if is_common && !random.one_in(8) {
                    continue;
                }
                let edits = match (action.edits)() {
                    Err(reason) if reason == NO_PLACE && title.starts_with("Keep") => continue,
                    edits => edits.unwrap_or_else(|e| panic!("{title} at {span:?}: {e}")),
                };
                let after = snapshot(&apply(original.text(), &edits));
                let shown = format!("{title} gives:\n{}", after.text());
                assert_eq!(lints::about_reading(&after, 1), [], "{shown}");
                if title.contains("labels") {
                    let (now, before) = (graph(&after), graph(&original));
                    assert_eq!(now.1, before.1, "{shown}");
                    let in_order = now.0.iter().map(|block| block.0).eq(1..=now.0.len() as u32);
                    let is_listing = !after.syntax.marks.numbers.is_empty();
                    let is_right =
                        if title.starts_with("Write") { now == before } else { in_order };
                    assert!(is_right || is_listing, "{shown}");
                }
                judged += usize::from(Inputs::random(random).judge(&original, &after));
            }
        }
    });
    assert!(judged > 500, "{judged}");
}

#[test]
fn a_call_and_a_return_are_never_dead() {
    for pass in [Dead, Faint] {
        stays(&[pass], "f(n) { y = n; return y; }\nz = 1; x = z + f(1) + f(2); print a;");
        check(
            &[pass],
            "f(n) { y = n; return y; }\nz = 1; x = z + f(f(1)); print a;",
            "f(n) { y = n; return y; }\nf(f(1)); print a;",
        );
    }
    check(
        &[Dead],
        "proc f is [return 1]^1 end; [x := f() * 2]^2; print a",
        "proc f is [return 1]^1 end; [call f()]^2; print a",
    );
    stays(&[Dead, Faint], "proc p(val n) is skip end; x := 1; call p(x); print a");
    stays(&[Branch], "f() { print a; return 1; }\nif (f() > 0) { print b; }");
    check(
        &[Cse],
        "proc f(x) returns (r : int) { r = x + 1; return x + 1; }\nprint f(a);",
        "proc f(x) returns (r : int) { r = x + 1; return r; }\nprint f(a);",
    );
}

#[test]
fn what_is_dead_is_found_across_calls() {
    check(
        &[Dead],
        "proc p(res y) is y := 1; g := 2; h := 3 end; g := 0; x := 0; call p(x); print x, g",
        "proc p(res y) is y := 1; g := 2 end; call p(x); print x, g",
    );
}

#[test]
fn what_stays_for_one_call_keeps_what_it_reads_in_the_others() {
    stays(&[Faint], "proc p is y := 1 / g end; g := 1; call p; print y; g := 2; call p");
}

#[test]
fn a_faint_result_goes_with_what_it_feeds() {
    let text = "proc p(res r) is r := 1 end; while a < 9 do (call p(x); s := s + x; a++); print a";
    let snapshot = snapshot(text);
    let offered = actions(&snapshot, Span::empty(18), &Settings::default(), false);
    assert_eq!(
        apply(text, &(offered[0].edits)().unwrap()),
        "proc p(res r) is skip end; while a < 9 do (call p(x); a++); print a"
    );
}

#[test]
fn a_global_variable_that_main_hides_stays_live_at_the_end() {
    stays(&[Dead], "p() { x = 1; }\nmain() { var x; x = 2; p(); }");
}

#[test]
fn the_program_stays_the_program() {
    check(&[Dead], "proc p is print a end; x := 1", "proc p is print a end; skip");
    check(
        &[Branch],
        "begin proc p is print a end; if false then call p fi end",
        "begin proc p is print a end; skip end",
    );
}

#[test]
fn declarations_ahead_of_begin_do_not_fill_a_body() {
    let text = |body| format!("procedure p()\nvar x : int;\nbegin\n  {body}\nend;\ncall p");
    check(&[Dead], &text("x := 1"), &text("skip"));
}

#[test]
fn a_branch_stays_if_its_declaration_is_what_makes_a_variable_local() {
    stays(
        &[Branch],
        "proc p is if false then var x; x := 1 fi; x := 2 end; x := 1; call p; print x",
    );
}

#[test]
fn a_procedure_outlives_its_unreachable_call() {
    check(
        &[Unreachable],
        "proc p is print a end; if a > 0 then (halt; [call p]^4_5)",
        "proc p is print a end; if a > 0 then (halt)",
    );
    check(
        &[Unreachable],
        "f() { halt; return 1; }\nx = f(); print x;",
        "f() { halt; return 1; }\nx = f();",
    );
}

#[test]
fn a_name_is_written_only_where_it_stands_for_its_variable() {
    stays(&[Copy, Cse], "proc p is var y; print x end; x := y; call p");
    stays(&[Cse], "proc p(val x) is print a + b end; x := a + b; call p(1)");
    check(
        &[Cse],
        "proc p is print a + b end; x := a + b; call p",
        "proc p is print x end; x := a + b; call p",
    );
    stays(&[Copy], "f(n) { return n; }\nx = f(a); print x;");
}

#[test]
fn an_argument_for_a_result_stays_a_variable() {
    let head = "proc p(val n, res r) is read r end; ";
    check(&[Fold], &format!("{head}x := 1; call p(x, x)"), &format!("{head}x := 1; call p(1, x)"));
    check(&[Copy], &format!("{head}x := y; call p(x, x)"), &format!("{head}x := y; call p(y, x)"));
}

#[test]
fn a_new_variable_outlasts_only_calls_that_leave_it_and_its_expression_alone() {
    check(
        &[Cse],
        "proc p is skip end; print a + b; call p; print a + b",
        "proc p is skip end; t := a + b; print t; call p; print t",
    );
    stays(
        &[Cse],
        "proc p(val n) is print n * n; if n > 0 then (call p(n - 1)); print n * n end; call p(2)",
    );
    stays(&[Cse], "proc p is a := 1; print a + b end; print a + b; call p; print a + b");
    stays(&[Cse], "f() { a = 1; return 0; }\nprint f() + (a + b); print a + b;");
    stays(&[Hoist], "proc p is a := 1 end; if c > 0 then (print a + b) else (call p; print a + b)");
    check(
        &[Hoist],
        "proc p is a := 1 end; if c > 0 then (print a + b) else (print a + b; call p; print a + b)",
        "proc p is a := 1 end; t := a + b; if c > 0 then (print t) else (print t; call p; print a + b)",
    );
}

#[test]
fn a_hoisted_value_is_not_used_after_a_recursive_call() {
    stays(
        &[Hoist],
        "proc p(val n) is if n > 0 then (call p(n - 1); print n * n) else (print n * n) end; call p(2)",
    );
}

#[test]
fn a_local_variable_stays_local() {
    check(
        &[Dead],
        "void p() { int x = 1; x = a; print(x); }\nx = 5; p(); print(x);",
        "void p() { int x; x = a; print(x); }\nx = 5; p(); print(x);",
    );
    check(
        &[Cse],
        "p(n) { var x; x = 1; output n * n; output n * n + x; }\np(2);",
        "p(n) { var x, t; x = 1; t = n * n; output t; output t + x; }\np(2);",
    );
}

#[test]
fn variables_are_merged_only_with_those_of_their_own_routine() {
    check(
        &[Merge],
        "p(n) { var x, y; x = n + 1; y = x * 2; output y; }\nread x; p(x); read z; output z;",
        "p(n) { n = n + 1; n = n * 2; output n; }\nread x; p(x); read x; output x;",
    );
    stays(&[Merge], "proc p(res r) is r := 1 end; read x; call p(y); print x");
}

#[test]
fn the_labels_of_entries_exits_and_returns_are_written_renumbered_and_removed() {
    let bare = "proc p(val n) is x := n end; call p(1); print x";
    let labelled = "proc p(val n) is^1 [x := n]^2 end^3; [call p(1)]^4_5; [print x]^6";
    assert_eq!(acted(bare, "Write labels into the text"), labelled);
    assert_eq!(acted(labelled, "Remove labels"), bare);
    let raised = "proc p is²⁰ [skip]⁹ end⁷; [call p]¹₁₂ //@ LV_exit(12) = {}";
    assert_eq!(
        acted(raised, "Renumber labels"),
        "proc p is¹ [skip]² end³; [call p]⁴₅ //@ LV_exit(5) = {}"
    );
    assert_eq!(
        acted("f(n) { return n; }\nx = f(1);", "Write labels into the text"),
        "f(n) { [return n]^2; }\n[x = f(1)]^6;"
    );
}

#[test]
fn jumps_in_a_procedure_follow_their_targets() {
    check(
        &[Dead],
        "1: proc p(n)\n2:   if n > 0 goto 4\n3:   print n\n4:   x := 1\n5: endp\n6: call p(a)\n",
        "1: proc p(n)\n2:   if n > 0 goto 4\n3:   print n\n4:   skip\n5: endp\n6: call p(a)\n",
    );
    let text = "proc p is^3 [goto 9]^4; [call p]^5_6 end^9; [call p]^1_2";
    assert_eq!(
        acted(text, "Renumber labels"),
        "proc p is^1 [goto 5]^2; [call p]^3_4 end^5; [call p]^6_7"
    );
}
