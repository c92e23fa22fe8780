use super::{at_cursor, titles};
use crate::ide::{Settings, actions};
use crate::lints;
use crate::testing::snapshot;
use crate::text::{Span, apply};

#[track_caller]
fn check_action(title: &str, marked: &str, expected: &str) {
    let (snapshot, offset) = at_cursor(marked);
    let found = actions::actions(&snapshot, Span::empty(offset), &Settings::default(), true);
    let action = found.iter().find(|action| action.title == title);
    let action = action.unwrap_or_else(|| panic!("there are only {:?}", titles(marked)));
    assert_eq!(apply(snapshot.text(), &(action.edits)().unwrap()), expected);
}

#[test]
fn fixes_for_a_dead_assignment() {
    let marked = "x := 1;\n$0y := x;\nprint a";
    check_action("Remove dead assignment", marked, "x := 1;\nprint a");
    check_action("Remove all dead assignments", marked, "print a");
    let body = "if a > 0 then (x := 1; y := 2); print a";
    check_action(
        "Remove dead assignment",
        &body.replace("x", "$0x"),
        "if a > 0 then (y := 2); print a",
    );
    check_action(
        "Remove dead assignment",
        &body.replace("y", "$0y"),
        "if a > 0 then (x := 1); print a",
    );
}

#[test]
fn outside_its_code_a_line_offers_its_own_fixes_and_rewrites() {
    let text = |line| format!("y := 0;\nif a > 0 then\n{line}\n  print a");
    for line in ["$0  x := 1;", " $0 x := 1;", "  x := 1; $0", "  x := 1; // a re$0mark"] {
        let fixes = titles(&text(line)).into_iter().filter(|t| t == "Remove dead assignment");
        assert_eq!(fixes.count(), 1, "{line:?}");
    }
    check_action(
        "Remove dead assignment",
        &text("$0  x := 1;"),
        "y := 0;\nif a > 0 then\n  print a",
    );
    assert!(titles(&text("$0  print 1 + 1;")).contains(&"Fold `1 + 1` to the constant 2".into()));
    for line in ["$0", "  print $0a; x := 1;"] {
        assert!(!titles(&text(line)).contains(&"Remove dead assignment".into()), "{line:?}");
    }
}

#[test]
fn fixes_for_a_faint_assignment() {
    let marked = "s := 0; while i < 9 do ($0s := s + 1; u := u + 1; read i); t := s; print i";
    check_action(
        "Remove faint assignment, and any that it feeds",
        marked,
        "s := 0; while i < 9 do (u := u + 1; read i); print i",
    );
    check_action(
        "Remove all faint and dead assignments",
        marked,
        "while i < 9 do (read i); print i",
    );
}

#[test]
fn an_allowance_fits_in_with_the_comment_on_its_line() {
    for (comment, expected) in [
        ("", " //@ allow: dead-assignment"),
        (" // c", " //@ allow: dead-assignment // c"),
        (" # c", " //@ allow: dead-assignment // # c"),
        (" /* c */", " /* c */ //@ allow: dead-assignment"),
        (" /* c\n*/", " //@ allow: dead-assignment\n/* c\n*/"),
        (" //@ allow: wrong-claim // c", " //@ allow: wrong-claim, dead-assignment // c"),
    ] {
        let expected = format!("x := 1;{expected}\nprint a");
        check_action(
            "Allow dead-assignment here",
            &format!("$0x := 1;{comment}\nprint a"),
            &expected,
        );
        assert_eq!(lints::diagnostics(&snapshot(&expected), &[], usize::MAX), []);
    }
}

#[test]
fn rewrites_at_the_cursor() {
    check_action("Reuse `x` for `a + b`", "x := a+b; assert y > $0a+b", "x := a+b; assert y > x");
    check_action("Fold `y` to the constant 3", "y := 3; z := z + $0y", "y := 3; z := z + 3");
    check_action("Drop the loop that is never entered", "skip;\nwhile $0false do skip\n", "skip\n");
    check_action(
        "Hoist `a - b` ahead of the test at 1",
        "if c > 0 then x := $0a - b else y := a - b",
        "t := a - b;\nif c > 0 then x := t else y := t",
    );
    check_action("Use `a` in place of its copy `b`", "b := a; print $0b, b", "b := a; print a, b");
    check_action("Optimise program", "$0x := 2; print x * a", "print 2 * a");
}

#[test]
fn labels_are_written_renumbered_and_removed_with_their_claims() {
    check_action(
        "Write labels into the text",
        "$0[skip]²; if a > 0 then skip",
        "[skip]²; if [a > 0]¹ then [skip]³",
    );
    let marked = "$0[x := 1]^7; [skip]^3\n//@ RD_exit(3) = {(x,7)}";
    check_action("Renumber labels", marked, "[x := 1]^1; [skip]^2\n//@ RD_exit(2) = {(x,1)}");
    check_action("Remove labels", marked, "x := 1; skip\n//@ RD_exit(2) = {(x,1)}");
    let marked = "[$0skip] [7 /* was 3 */];\nskip (/* was 4 */ 9)";
    check_action("Renumber labels", marked, "[skip] [1 /* was 3 */];\nskip (/* was 4 */ 2)");
}

#[test]
fn renumbering_reaches_into_a_claim_that_cannot_be_read_and_takes_only_labels() {
    // `@` marks the label 7, which becomes 1.
    for claim in [
        "RD_exit(@) = {(x,@), (x7, @, + // 7",
        "RD_exti(@) = {(x,@)}",
        "RD_exit(@) {(x,@)} as 7 assigns it",
        "RD_exit = {(x,@)}",
        "LV_exit(@, @) = {x7}",
        "AE_exit(@) x + 7",
        "CP_exit(@) = {(x,7), y",
        "XY_exit(@) = {(x,7)}",
    ] {
        let claim = |label| format!("\n//@ {}", claim.replace('@', label));
        let marked = format!("$0[x := 0]^7{}", claim("7"));
        check_action("Renumber labels", &marked, &format!("[x := 0]^1{}", claim("1")));
        check_action("Remove labels", &marked, &format!("x := 0{}", claim("1")));
    }
}
