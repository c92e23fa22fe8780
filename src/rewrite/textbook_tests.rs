//! The rewrites on listings, jumps, and the loops and bodies of other languages.

use super::Pass::{self, *};
use super::tests::{acted, check};

/// Lines are written with `|` between them.
#[track_caller]
fn check_lines(passes: &[Pass], before: &str, after: &str) {
    check(passes, &before.replace('|', "\n"), &after.replace('|', "\n"));
}

#[test]
fn a_jump_to_a_line_that_goes_leads_to_the_next() {
    check_lines(
        &[Dead],
        "1: x := 1|2: read y|3: if y > 0 goto 1|4: print y",
        "2: read y|3: if y > 0 goto 2|4: print y",
    );
    check_lines(
        &[Dead],
        "1: print y|2: if y > 0 goto 4|3: print 0|4: x := 1",
        "1: print y|2: if y > 0 goto 4|3: print 0|",
    );
    check_lines(
        &[Dead],
        "1: print y|2: if y > 0 goto 4|3: x := 1|",
        "1: print y|2: if y > 0 goto 3|",
    );
    check_lines(
        &[Dead],
        "[x := 1]^1; read y; if y > 0 goto 1; print y",
        "[read y]^1; if y > 0 goto 1; print y",
    );
    check_lines(
        &[Dead],
        "10: x := 1|    read y|    if y > 0 goto 10|    print y",
        "10: read y|    if y > 0 goto 10|    print y",
    );
}

#[test]
fn a_new_line_gets_a_number_and_the_others_make_room() {
    check_lines(
        &[Cse],
        "(7) read a|(8) print a + b|(9) print a + b|(10) if a > 0 goto (8)|(20) halt|//@ LV_exit(9) = {a, b}",
        "(7) read a|(8) t := a + b|(9) print t|(10) print t|(11) if a > 0 goto (8)|(20) halt|//@ LV_exit(10) = {a, b}",
    );
    check_lines(
        &[Cse],
        " 7: if c > 0 then| 8:   print a + b| 9: else|10:   print -(a + b)|11: print a + b",
        " 7: if c > 0 then| 8:   t := a + b| 9:   print t|10: else|11:   t := a + b|12:   print -t|13: print t",
    );
}

#[test]
fn numbers_that_have_no_column_stay_where_they_are() {
    check_lines(
        &[Dead, Cse],
        "while a > 0 do|  1: x := 1|  2: read a|3: print a + b|4: print a + b|goto 1",
        "while a > 0 do|  2: read a|t := a + b|3: print t|4: print t|goto 2",
    );
}

#[test]
fn a_named_place_stays_ahead_of_what_is_added_and_outlasts_what_goes() {
    check_lines(
        &[Cse],
        "    read a|L1: print a + b|    print a + b|    goto L1",
        "    read a|L1: t := a + b|    print t|    print t|    goto L1",
    );
    check_lines(
        &[Dead],
        "L: x := 1|read y|if y > 0 goto L|print y",
        "L:|read y|if y > 0 goto L|print y",
    );
    check_lines(
        &[Dead],
        "while y > 0 do|  if y > 5 goto L|  print y|  L: x := 1",
        "while y > 0 do|  if y > 5 goto L|  print y|  L: skip",
    );
}

#[test]
fn a_test_that_a_continue_leads_to_is_not_saved() {
    let text = "while a + b < 9 do (a := a + 1; if a = 2 then continue\nprint a); print a + b";
    check(&[Cse], text, text);
    let text = "for i := 1 to a + b do a := a - 1; od; print a + b";
    check(&[Cse], text, text);
}

#[test]
fn a_decided_jump_loses_its_test_or_goes() {
    check_lines(
        &[Branch],
        "1: x = 1|2: if x > 0 goto 4|3: print 0|4: ifFalse x goto 1|5: print x",
        "1: x = 1|2: goto 5|3: print 0|5: print x",
    );
    check(
        &[Branch],
        "if [false]^1 goto A else goto B; A: print 1; B: print 2",
        "[goto B]^1; A: print 1; B: print 2",
    );
    for stays in [
        "if a > 0 goto L; if false then (L: print 1)",
        "repeat if a > 0 then break\nprint a until true",
        "for i := 1 to 0 do break",
        "do print 1 while true",
    ] {
        check(&[Branch], stays, stays);
    }
    check(&[Branch], "do { print(1); } while (0);", "print(1);");
}

#[test]
fn an_expression_is_hoisted_above_a_conditional_jump() {
    check_lines(
        &[Hoist],
        "1: if c > 0 goto 5|2: x := a + b|3: print x|4: halt|5: goto 6|6: print a + b|7: goto 1",
        "1: t := a + b|2: if c > 0 goto 6|3: x := t|4: print x|5: halt|6: goto 7|7: print t|8: goto 1",
    );
    for stays in [
        "if c > 0 goto L; print a + b; halt; L: a++; print a + b",
        "if c > 0 goto L; print a + b; a++; L: print a + b",
    ] {
        check(&[Hoist], stays, stays);
    }
}

#[test]
fn a_change_that_cannot_be_written_holds_up_no_other() {
    // Without its first value, the first `t` would be the one that is printed at the end.
    let stays = "{ int t = 5; t = 1; y = t; }|{ int t = 6; }|print(t, y);";
    check_lines(&[Dead], &format!("z = 5;|{stays}"), stays);
}

#[test]
fn a_chain_of_elifs_stays_one() {
    let chain =
        |a, b| format!("if {a} then|  print 1|elif {b} then|  print 2|elif z then|  print 3|fi");
    check_lines(&[Branch], &chain("false", "y"), "if y then|  print 2|elif z then|  print 3|fi");
    check_lines(&[Branch], &chain("x", "false"), "if x then|  print 1|elif z then|  print 3|fi");
    check_lines(&[Branch], &chain("x", "true"), "if x then|  print 1|else|  print 2|fi");
    check_lines(
        &[Branch],
        "if x:|  print 1|elif 1:|  print 2|else:|  print 3|",
        "if x:|  print 1|else:|  print 2|",
    );
    check_lines(&[Branch], "if x then print 1 elsif false then print 2 fi", "if x then print 1 fi");
}

#[test]
fn a_body_grows_as_its_language_has_it() {
    check_lines(
        &[Cse],
        "if (c)|  print(a + b, a + b, 1);|else|  print(a + b);|x = a + b;",
        "if (c) {|  t = a + b;|  print(t, t, 1);|}|else {|  t = a + b;|  print(t);|}|x = t;",
    );
    check_lines(
        &[Cse],
        "if c: print(a + b)|else: print(-(a + b))|x = a + b",
        "if c:|  t = a + b|  print(t)|else:|  t = a + b|  print(-t)|x = t",
    );
}

#[test]
fn the_head_of_a_for_loses_only_what_it_can_do_without() {
    check(&[Dead], "for (x = 1; i < 9; i++, y = i) print(i);", "for (; i < 9; i++) print(i);");
    let steps = "for i := -1 to n step k do print i\nfor i := 3 to n step -k do print i";
    let folded = steps.replace("step k", "step 2");
    check(&[Fold], &format!("k := 2; {steps}"), &format!("k := 2; {folded}"));
    check(&[Merge], "read j; for i := j to 9 do print i", "read j; for j := j to 9 do print j");
}

#[test]
fn what_nothing_reaches_goes_unless_a_jump_leads_into_it() {
    check_lines(
        &[Unreachable],
        "1: goto 5|2: while x > 0 do|3:   x := x - 1|4: goto 2|5: print x",
        "1: goto 5|5: print x",
    );
    check(&[Unreachable], "while x do (break; x := 1); halt; print x", "while x do (break); halt");
    check(
        &[Unreachable],
        "goto L; if x then (print 1) else (L: print 2)",
        "goto L; if x then (skip) else (L: print 2)",
    );
    let allowed = "halt\nprint x //@ allow: unreachable-code";
    check(&[Unreachable], allowed, allowed);
}

#[test]
fn jumps_and_claims_follow_their_labels() {
    let text = "[read x]^5; [goto 9]^2; if [x > 0]^9 goto 5; goto 10 //@ LV_exit(9) = {}";
    assert_eq!(
        acted(text, "Renumber labels"),
        "[read x]^1; [goto 3]^2; if [x > 0]^3 goto 1; goto 4 //@ LV_exit(3) = {}"
    );
    assert_eq!(acted("[skip]^1; goto 2", "Write labels into the text"), "[skip]^1; [goto 4]^3");
    let listing = "10: read x\n20: while x > 0 do\n30:   goto 10\n";
    assert_eq!(acted(listing, "Renumber labels"), "1: read x\n2: while x > 0 do\n3:   goto 1\n");
    assert_eq!(acted("1: while x do\n2:   skip\n", "Remove labels"), "while x do\n  skip\n");
}
