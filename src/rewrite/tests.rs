use super::Pass::*;
use super::passes::branch;
use super::{Pass, optimize};
use crate::diagnostic::Code;
use crate::ide::Settings;
use crate::ide::actions::actions;
use crate::lints;
use crate::snapshot::Snapshot;
use crate::testing::{Inputs, for_programs, snapshot};
use crate::text::{Span, apply};

#[track_caller]
pub(super) fn check(passes: &[Pass], before: &str, after: &str) {
    assert_eq!(optimize(&snapshot(before), passes).unwrap().change.text(), after);
}

/// The text after an action for the whole program.
pub(super) fn acted(text: &str, title: &str) -> String {
    let snapshot = snapshot(text);
    let offered = actions(&snapshot, Span::empty(0), &Settings::default(), true);
    let action = offered.iter().find(|action| action.title == title).expect("it is offered");
    apply(text, &(action.edits)().unwrap())
}

#[test]
fn a_dead_store_goes_with_its_separator_and_label() {
    check(&[Dead], "x := 1; print a; print b", "print a; print b");
    check(&[Dead], "print a; x := 1; print b", "print a; print b");
    check(&[Dead], "print a; print b; x := 1", "print a; print b");
    check(&[Dead], "print a; (x := 1); print b", "print a; print b");
    check(&[Dead], "[x := 1]^1; [print a]^2", "[print a]^2");
    check(&[Dead], "x := 1;  (1)\nprint a  (2)\n", "print a  (2)\n");
    check(&[Dead], "x := 1;\r\nprint a\r\n", "print a\r\n");
}

#[test]
fn an_emptied_body_keeps_one_skip() {
    check(&[Dead], "if a > 0 then (x := 1; y := 2); print a", "if a > 0 then (skip); print a");
    check(
        &[Dead],
        "while a > 0 do\n  x := 1;\n  y := 2;\nprint a",
        "while a > 0 do\n  skip;\nprint a",
    );
}

#[test]
fn stores_die_in_turn_but_a_read_stays() {
    check(&[Dead], "x := 1; y := x; z := y; print a", "print a");
    check(&[Dead], "read x; x := 0", "read x; x := 0");
}

#[test]
fn comments_around_and_inside_a_removed_statement_stay() {
    let before = "// before\nx := /* inside */ 1; // after\nprint a";
    check(&[Dead], before, "// before\n/* inside */ // after\nprint a");
}

#[test]
fn only_a_variable_that_holds_the_value_is_reused() {
    check(&[Cse], "x := a + b; y := a + b", "x := a + b; y := x");
    check(&[Cse], "t := a + b; t := 0; y := a + b", "t1 := a + b;\nt := t1; t := 0; y := t1");
    check(
        &[Cse],
        "if c > 0 then\n  p := a + b\nelse\n  q := a + b;\ny := a + b",
        "if c > 0 then\n  t := a + b;\n  p := t\nelse\n  t := a + b;\n  q := t;\ny := t",
    );
}

#[test]
fn a_loops_test_is_saved_on_every_edge_into_it() {
    check(
        &[Cse],
        "while a + b < 9 do\n  a := a + 1;\nprint a + b",
        "t := a + b;\nwhile t < 9 do\n  a := a + 1;\n  t := a + b;\nprint t",
    );
}

#[test]
fn a_statement_added_to_a_bare_body_stays_in_it() {
    check(
        &[Cse],
        "if c > 0 then print a + b else print a + b\nprint a + b",
        "if c > 0 then (t := a + b; print t) else (t := a + b; print t)\nprint t",
    );
}

#[test]
fn a_rewrite_has_the_parentheses_that_it_needs() {
    check(&[Fold], "x := -3; y := a - x; z := x * a", "x := -3; y := a - (-3); z := (-3) * a");
    check(
        &[Cse],
        "x := a + b; y := 5 - (a + b); z := (a + b) * 2",
        "x := a + b; y := 5 - x; z := x * 2",
    );
    check(&[Cse], "x = a + b; a += b", "x = a + b; a = x");
}

#[test]
fn folding_neither_wraps_nor_hangs() {
    check(&[Fold], "x := 1 / 0", "x := 1 / 0");
    let large = "1234567890".repeat(4);
    check(&[Fold], &format!("x := {large} * 10"), &format!("x := {large}0"));
    let squares = optimize(&snapshot(&format!("x := 2;\n{}", "x := x * x;\n".repeat(60))), &[Fold]);
    assert!(squares.unwrap().change.text().ends_with("x := x * x;\n"));
}

#[test]
fn only_what_runs_is_kept_of_a_decided_test() {
    check(
        &[Branch],
        "if 1 > 0 then\n  a := 1;\n  b := 2\nelse\n  a := 3;\nc := 4",
        "a := 1;\nb := 2;\nc := 4",
    );
    check(&[Branch], "while false do a := 1 od;\nc := 4", "c := 4");
    check(&[Branch], "while true do skip", "while true do skip");
}

#[test]
fn hoisting_leaves_an_occurrence_whose_variable_has_changed() {
    check(
        &[Hoist],
        "if c > 0 then (x := a - b) else (y := a - b; a := 0; x := a - b)",
        "t := a - b;\nif c > 0 then (x := t) else (y := t; a := 0; x := a - b)",
    );
    let one_branch = "if c > 0 then (x := a - b) else (skip); y := a - b";
    check(&[Hoist], one_branch, one_branch);
}

#[test]
fn a_variable_that_is_read_in_interferes_with_the_live_ones() {
    check(&[Merge], "read x; read y; print x", "read x; read y; print x");
    check(&[Merge], "read x; print x; read y; print y", "read x; print x; read x; print x");
}

#[test]
fn what_is_added_is_in_the_files_notation() {
    check(
        &[Cse],
        "[PRINT a × b]¹;\n[x ← 1]²;\n[PRINT a × b]³",
        "[t ← a × b]⁴;\n[PRINT t]¹;\n[x ← 1]²;\n[PRINT t]³",
    );
}

#[test]
fn claims_stay_with_their_blocks() {
    check(
        &[Dead],
        "x := 1;\nx := a;\nprint x\n//@ LV_exit(1) = {a}\n//@ LV₂ = {x}\n//@ RD_in(3) = {(x,2)}",
        "x := a;\nprint x\n// LV_exit(1) = {a}\n//@ LV₁ = {x}\n//@ RD_in(2) = {(x,1)}",
    );
    check(
        &[Dead],
        "[x := 1]^1; [print a]^2 //@ LV_exit(1) = {a}",
        "[print a]^2 //@ LV_exit(1) = {a}",
    );
    check(
        &[Merge],
        "read a; b := a + 1; print b\n//@ LV_exit(2) = {b}",
        "read a; a := a + 1; print a\n//@ LV_exit(2) = {a}",
    );
    let text = "[x := 1]^5\n//@ LV_5 = {x}\n//@ LV_exit₅ = {x}";
    assert_eq!(acted(text, "Remove labels"), "x := 1\n//@ LV_1 = {x}\n//@ LV_exit₁ = {x}");
}

#[test]
fn a_variable_that_feeds_only_itself_goes_with_the_dead_ones() {
    let text = "s := 0; while i < 9 do (s := s + i; i := i + 1); t := s; print i";
    check(&[Faint], text, "while i < 9 do (i := i + 1); print i");
    check(&[Dead], text, "s := 0; while i < 9 do (s := s + i; i := i + 1); print i");
    let allowed = "s := 0;\nwhile i < 9 do\n  s := s + 1; //@ allow: faint-assignment\nprint i";
    check(&[Faint], allowed, allowed);
}

#[test]
fn the_faint_assignments_are_those_that_only_their_own_pass_removes() {
    let mut faint = 0;
    for_programs(500, |_, text, _| {
        let original = snapshot(&format!("{text}\n//@ live-at-exit: x"));
        let found = lints::diagnostics(&original, &[], usize::MAX);
        let found = found.iter().filter(|found| found.code == Code::FaintAssignment).count();
        let removed = |pass| optimize(&original, &[pass]).unwrap().changes.len();
        assert_eq!(found, removed(Faint) - removed(Dead));
        faint += found;
    });
    assert!(faint > 20, "{faint}");
}

#[test]
fn a_copy_gives_way_to_its_original_while_both_are_unchanged() {
    check(&[Copy], "b := a; c := b; print (c) * b", "b := a; c := a; print a * a");
    check(&[Copy], "b := a; a := b; print a", "b := a; print a");
    check(&[Copy], "b = a; b += b", "b = a; b += a");
    for stays in [
        "b := a; a := 0; print b",
        "if c > 0 then (b := a); print b",
        "b := a; while b > 0 do b := b - 1",
        "b := (input); c := b",
    ] {
        check(&[Copy], stays, stays);
    }
}

#[test]
fn copy_propagation_clears_up_after_cse() {
    check(
        &[Cse, Copy, Dead],
        "if c > 0 then\n  p := a + b;\n  print p\nelse\n  q := a + b;\n  print -q;\ny := a + b;\nprint y",
        "if c > 0 then\n  t := a + b;\n  print t\nelse\n  t := a + b;\n  print -t;\nprint t",
    );
}

#[test]
fn one_plan_removes_what_removing_the_dead_again_and_again_does() {
    let mut chains = 0;
    for_programs(300, |_, text, _| {
        let original = snapshot(&format!("{text}\n//@ live-at-exit: x"));
        let (mut now, mut removed, mut rounds) = (snapshot(original.text()), 0, 0);
        while let dead @ [_, ..] = &lints::dead_assignment::find(&now, now.cfg().ids())[..] {
            (removed, rounds) = (removed + dead.len(), rounds + 1);
            let rewritten = super::write(&super::passes::dead::remove(&now, dead.to_vec()));
            now = snapshot(rewritten.unwrap().text());
        }
        assert_eq!(Dead.plan(&original, original.cfg().ids()).reasons.len(), removed);
        chains += usize::from(rounds > 1);
    });
    assert!(chains > 20, "{chains}");
}

#[test]
fn no_variable_is_made_for_code_that_then_goes() {
    check(
        &Pass::DEFAULT,
        "x := a + b; x := c; y := a + b; print x, y",
        "x := c; y := a + b; print x, y",
    );
    check(&Pass::DEFAULT, "print a + b; y := a + b", "print a + b");
    check(
        &[Hoist, Dead],
        "if c > 0 then (print a - b) else (y := a - b)",
        "if c > 0 then (print a - b) else (skip)",
    );
    let mut made = 0;
    for_programs(400, |_, text, _| {
        let after = snapshot(optimize(&snapshot(text), &Pass::DEFAULT).unwrap().change.text());
        let cfg = after.cfg();
        for t in cfg.terms.variables().filter(|&x| cfg.terms.name(x).starts_with('t')) {
            let reads = cfg.ids().flat_map(|block| cfg.reads(block)).filter(|&&x| x == t).count();
            let saves = cfg.ids().filter(|&block| cfg.assigned(block) == Some(t)).count();
            assert!(reads > 1 && saves > 0, "{}", after.text());
            made += 1;
        }
    });
    assert!(made > 5, "{made}");
}

#[test]
fn a_long_chain_of_decided_tests_takes_few_rounds() {
    let link =
        |n| format!("if x{n} > 0 then x{0} := 1 else x{0} := 0;\nwhile a > 9 do read a;\n", n + 1);
    let text = format!("x0 := 1;\n{}print x500", String::from_iter((0..500).map(link)));
    // Round by round, this much text would be past the optimiser's limit.
    let padded = format!("{text} /*{}*/", " ".repeat(300_000));
    let optimized = optimize(&snapshot(&padded), &Pass::DEFAULT).unwrap().change.text().to_owned();
    assert!(
        optimized.starts_with(&format!("{}print 1 /*", "while a > 9 do read a;\n".repeat(500)))
    );
}

#[test]
fn all_branches_can_be_dropped_in_one_plan() {
    let mut nested = 0;
    for_programs(700, |_, text, random| {
        let original = snapshot(text);
        let plan = branch::drop_all(&original);
        let usual = Branch.plan(&original, original.cfg().ids()).reasons.len();
        nested += usize::from(plan.reasons.len() > usual);
        if !plan.reasons.is_empty() {
            let after = snapshot(super::write(&plan).expect("it is written").text());
            assert_eq!(lints::about_reading(&after, 1), []);
            (0..3).for_each(|_| _ = Inputs::random(random).judge(&original, &after));
        }
    });
    assert!(nested > 5, "{nested}");
}

#[test]
fn a_list_of_declarations_loses_only_what_is_dead() {
    check(&[Dead], "int x = 1, y = 2, z = 3; print(y);", "int y = 2; print(y);");
    check(&[Dead], "int x = 1, y = 2; x = y; print(x);", "int x, y = 2; x = y; print(x);");
    check(&[Dead], "int x = 1, y = 2; print(a);", "print(a);");
    check(&[Fold], "x = 1; x++; --y;", "x = 1; x = 2; --y;");
    check(
        &[Merge],
        "int x = a, y = x + 1, z = 2; print(y, z, a);",
        "int x = a; x = x + 1; int z = 2; print(x, z, a);",
    );
    let stays = "const c = 4; print(c); int x = 1, y = a + b; y = 0; print(a + b, x, y);";
    check(&[Cse], stays, stays);
    let constant = "const c = 4; print(c); int x = 1; print(x);";
    check(&[Merge], constant, constant);
}

#[test]
fn what_can_fail_stays_on_the_right_of_and_and_or() {
    for stays in [
        "read a, n; if n != 0 and a / n > 1 then print a / n",
        "read c; if c > 0 then (read a); if c <= 0 or a + 1 > 5 then print a + 1",
        "read a, n; if a > 0 then (x := n != 0 and a / n > 1) else (x := n = 0 or a / n > 2)",
    ] {
        check(&[Cse, Hoist], stays, stays);
    }
    check(
        &[Cse],
        "read a, n; if a / n > 1 and n > 0 or a + n > 0 then print a / n, a + n",
        "read a, n; t := a / n; if t > 1 and n > 0 or a + n > 0 then print t, a + n",
    );
    check(
        &[Cse],
        "read a, n; b := n != 0 and a / n > 1; print a / n, b; print a / n",
        "read a, n; b := n != 0 and a / n > 1; t := a / n; print t, b; print t",
    );
}

#[test]
fn a_stored_truth_value_is_a_constant_too() {
    check(&[Fold], "b = 1 < 2; if (b) { print(b); }", "b = 1 < 2; if (1) { print(1); }");
}

#[test]
fn a_store_may_change_any_cell_and_is_dead_only_with_its_array() {
    check(&[Cse], "x := a[i]; b[j] := 0; y := a[i]", "x := a[i]; b[j] := 0; y := x");
    for stays in [
        "x := a[i]; a[j] := 0; y := a[i]",
        "a[0] := 1; a[0] := 2; print a[i]",
        "x := a[i]; a[i] += 1",
    ] {
        check(&Pass::ALL, stays, stays);
    }
    check(
        &[Dead],
        "while i < 9 do (a[i] := 1; x := a[0]; read b[i]); print i",
        "while i < 9 do (read b[i]); print i",
    );
    check(&[Fold], "i := -1; a[i] += 2; a[i * j] := 0", "i := -1; a[-1] += 2; a[(-1) * j] := 0");
}

#[test]
fn an_unknown_value_is_never_reused_and_input_is_never_dead() {
    for stays in [
        "a = input + 1; b = input + 1; output a - b",
        "print rand(1, n) + 1, rand(1, n) + 1; print rand(1, n) + 1",
        "y := a + 1; x := y + input(); print a",
        "if input() > 0 and false then print 1",
    ] {
        check(&[Fold, Branch, Cse, Dead, Faint], stays, stays);
    }
    check(&[Dead], "x := rand(1, 6); havoc x, y, z; print y", "havoc y; print y");
}

#[test]
fn no_rewrite_takes_a_hidden_variable_for_the_one_that_hides_it() {
    for stays in [
        "int x = a + b; { int x = c; print(a + b, x); } print(x);",
        "int x = c; int y = x; { int x = d; print(x, y); }",
        "y = x; { int x = 2; print(x); } print(x);",
    ] {
        let optimized =
            optimize(&snapshot(stays), &[Cse, Copy, Dead, Merge]).unwrap().change.text().to_owned();
        let (original, after) = (snapshot(stays), snapshot(&optimized));
        assert!(after.syntax.scopes.is_inner("x'"), "{optimized}");
        let printed = |snapshot: &Snapshot| {
            let mut machine = crate::interpret::Machine::new(snapshot);
            for x in snapshot.cfg().terms.variables() {
                machine.store[x] = Some(snapshot.cfg().terms.name(x).as_bytes()[0].into());
            }
            crate::testing::finish(machine, &[], &original).unwrap()
        };
        assert_eq!(printed(&after), printed(&original), "{optimized}");
    }
    check(&[Dead], "int x = 1; { int x = 2; print(x); }", "int x; { int x = 2; print(x); }");
    check(
        &[Branch],
        "int x = 1; if (true) { int x = 2; } print(x);",
        "int x = 1; { int x = 2; } print(x);",
    );
}

#[test]
fn an_impossible_branch_has_a_fix_but_no_pass() {
    let text = "x := rand(1, 6);\nif x > 0 then\n  print x\nelse\n  print 0\n";
    check(&Pass::DEFAULT, text, text);
    let snapshot = snapshot(text);
    let offered = actions(&snapshot, Span::empty(20), &Settings::default(), false);
    assert_eq!(offered[0].title, "Drop the branch that is never taken");
    assert_eq!(apply(text, &(offered[0].edits)().unwrap()), "x := rand(1, 6);\nprint x\n");
}
