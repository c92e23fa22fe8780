//! What is written looks as if the file's author had written it.

use crate::rewrite::Pass::{self, *};
use crate::rewrite::optimize;
use crate::testing::snapshot;

/// Each line of `picture` has the text before the passes, a `|`, and the text after them.
#[track_caller]
fn check(passes: &[Pass], picture: &str) {
    let rows = picture.lines().filter_map(|line| line.strip_prefix("        ")?.split_once('|'));
    let (before, after): (Vec<_>, Vec<_>) = rows.map(|(a, b)| (a.trim_end(), b)).unzip();
    let [before, after] =
        [before, after].map(|lines| lines.join("\n").trim_end().to_owned() + "\n");
    for ending in ["\n", "\r\n"] {
        let optimized = optimize(&snapshot(&before.replace('\n', ending)), passes)
            .unwrap()
            .change
            .text()
            .to_owned();
        assert!(optimized == after.replace('\n', ending), "it gives:\n{optimized}");
    }
}

#[test]
fn a_chain_that_loses_an_arm_stays_a_chain() {
    check(
        &[Branch],
        "
        if (a > 0) {          |if (a > 0) {
            print(1);         |    print(1);
        } else if (1 > 2) {   |// two
            print(2); // two  |} else if (c > 0) {
        } else if (c > 0) {   |    // three
            // three          |    print(3);
            print(3);         |} else {
        } else if (2 > 1) {   |    print(4);
            print(4);         |}
        } else {              |
            print(5);         |
        }                     |",
    );
    check(
        &[Branch],
        "
        if a > 0 then         |if a > 0 then
          x := 1              |  x := 1
        else if false then    |else
          x := 2              |  x := 3
        else if true then     |fi;
          x := 3              |if a > 0 then
        fi fi fi;             |  x := 1
        if a > 0 then         |fi
          x := 1              |
        else if false then    |
          x := 2              |
        fi                    |
        fi                    |",
    );
    check(
        &[Branch],
        "
        if false then         |if a > 0 then
          x := 1              |  x := 2;
        else if a > 0 then    |print x
          x := 2              |
        else if false then    |
          x := 3;             |
        print x               |",
    );
    check(&[Branch], "
        if (a > 0) { x = 1; } else if (false) { x = 2; } else { x = 3; } |if (a > 0) { x = 1; } else { x = 3; }
        if (a > 0) { x = 1; } else if (true) { x = 2; } else { x = 3; }  |if (a > 0) { x = 1; } else { x = 2; }");
}

#[test]
fn comments_take_their_new_indentation() {
    check(
        &[Branch],
        "
        while (n > 0) {            |while (n > 0) {
            if (true) {            |    // kept
                // kept            |    if (b > 0) {
                if (b > 0) {       |        // deep
                    // deep        |        n = 1;
                    n = 1;         |    }
                }                  |    // dropped
            } else {               |    n = n - 1;
                if (c > 0) {       |}
                    // dropped     |
                }                  |
            }                      |
            n = n - 1;             |
            if (false) { n = 9; }  |
        }                          |",
    );
}

#[test]
fn a_chain_is_opened_where_an_arm_needs_a_statement_before_it() {
    check(
        &[Cse],
        "
        if (a > 0) {              |if (a > 0) {
            print(1);             |    print(1);
        } else if (a + b > 0) {   |} else {
            // sum                |    t = a + b;
            print(a + b);         |    if (t > 0) {
        }                         |        // sum
                                  |        print(t);
                                  |    }
                                  |}",
    );
    check(
        &[Cse],
        "
        if a > 0 then             |if a > 0 then
          x:=1                    |  x:=1
        else if a+b > 0 then      |else
          print a+b               |  t:=a+b;
        fi fi;                    |  if t > 0 then
        print x                   |    print t
                                  |  fi
                                  |fi;
                                  |print x",
    );
}

#[test]
fn in_c_every_statement_has_its_semicolon_and_no_brace_has_one() {
    check(
        &[Cse, Branch],
        "
        while (a + b < 9) {                  |t = a + b;
          if (a > 0) { a += 1; }             |while (t < 9) {
        }                                    |  if (a > 0) { a += 1; }
        if (c > 0) { print(a + b); }         |  t = a + b;
        else { while (false) { print(0); } } |}
                                             |if (c > 0) { print(t); }
                                             |else { skip; }",
    );
    check(&[Cse], "
        if (c > 0) { print(a * b); } else print(a * b); |if (c > 0) { t = a * b; print(t); } else { t = a * b; print(t); }
        print(a * b);                                   |print(t);");
}

#[test]
fn the_sign_of_assignment_is_the_files_own() {
    check(
        &[Cse],
        "
        a ← read      |a ← read
        print a * a   |t ← a * a
        print a * a   |print t
                      |print t",
    );
    check(
        &[Dead, Cse],
        "
        x = 1         |t = a * a
        print a * a   |print t
        print a * a   |print t",
    );
}

#[test]
fn no_second_empty_line_is_left() {
    check(
        &[Dead],
        "
        x := 1;   |print a;
                  |
        print a;  |print b;
                  |
        y := 2;   |
                  |
        print b;  |
                  |
        z := 3;   |",
    );
}

#[test]
fn a_declaration_outlives_its_dead_value() {
    check(
        &[Dead],
        "
        int x = 1; read(n); x = n + 2; print(x);  |int x; read(n); x = n + 2; print(x);
        [var y : int := 1]^7; y := n; print(y);   |var y : int; y := n; print(y);
        int unused = 1;                           |",
    );
}

#[test]
fn a_merged_name_is_declared_once_and_around_its_uses() {
    check(
        &[Merge],
        "
        int x = read(); print(x);      |int x = read(); print(x);
        int y = 5; print(y);           |x = 5; print(x);",
    );
    check(
        &[Merge],
        "
        read(n); int x = n + 1; print(x); |read(n); n = n + 1; print(n);",
    );
    check(
        &[Merge],
        "
        var a, b, k, c : nat;                  |var a, k : nat;
        read k, a; b := a; c := b; print c, k  |read k, a; print a, k",
    );
    check(
        &[Merge],
        "
        if (c > 0) {    |int a;
          int a = 1;    |if (c > 0) {
          print(a, c);  |  a = 1;
        } else {        |  print(a, c);
          int b = 2;    |} else {
          print(b, c);  |  a = 2;
        }               |  print(a, c);
                        |}",
    );
    check(
        &[Branch],
        "
        if (true) { int t = 1; print(t); }  |int t = 1; print(t);
        int t = 2; print(t);                |t = 2; print(t);",
    );
}

#[test]
fn a_new_variable_is_declared_where_the_others_are() {
    check(
        &[Cse],
        "
        var a, b : nat;  |var a, b, t : nat;
        print a + b;     |t := a + b;
        print a + b      |print t;
                         |print t",
    );
    check(
        &[Cse],
        "
        int a;           |int a;
        print(a * a);    |int t;
        print(a * a);    |t = a * a;
        a += 1;          |print(t);
                         |print(t);
                         |a += 1;",
    );
    check(
        &[Cse],
        "
        int a = read();  |int a = read();
        print(a * a);    |int t = a * a;
        print(a * a);    |print(t);
                         |print(t);",
    );
}

#[test]
fn what_is_lined_up_at_the_ends_of_lines_stays_lined_up() {
    check(
        &[Cse, Branch],
        "
        x := a + b;       (1)      |x := a + b;       (1)
        if true then      (2)      |y := x;           (3)
          y := a + b;     (3)      |print y           (4)
        print y           (4)      |",
    );
    check(
        &[Fold],
        "
        n := 100000;   // größe    |n := 100000;   // größe
        ä := n + b;    // longer   |ä := 100000 + b;  // longer
        c := n - n;    // shorter  |c := 0;        // shorter
        d := n - n; // apart       |d := 0; // apart",
    );
    check(
        &[Fold],
        "
        x := 1 + 2; // by accident |x := 3; // by accident
        y := a + b; // in line     |y := a + b; // in line",
    );
}
