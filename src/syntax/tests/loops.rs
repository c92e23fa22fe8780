use super::jumps::flows;
use super::reads_as;
use crate::diagnostic::Code;
use crate::ide::Settings;
use crate::ide::actions::actions;
use crate::lints;
use crate::syntax::format::format;
use crate::testing::snapshot;
use crate::text::apply;

#[test]
fn a_counting_loop_is_three_blocks_ahead_of_its_body() {
    flows(
        "for i := 1 to n do (if i then (continue); break); skip",
        "1→2 2→7,4 3→2 4→6,5 5→3 6→7 7→end",
    );
    for (counting, c) in [
        ("i := a to b + 1", "i = a; i <= b + 1; i++"),
        ("i <- 0 UPTO n step k + 1", "i = 0; i <= n; i += k + 1"),
        ("i = n downto 1", "i = n; i >= 1; --i"),
        ("i ← n downto -1 by 2", "i = n; i >= -1; i -= 2"),
        ("i := n to 1 step (-1)", "i = n; i >= 1; i -= 1"),
        ("to := step to by step -2", "to = step; to >= by; to -= 2"),
    ] {
        reads_as(&format!("for {counting} do skip"), &format!("for ({c}) skip;"));
    }
    for closer in ["od", "endfor", "end for", "end"] {
        reads_as(
            &format!("for i = 1 to n do x := 1; y := 2 {closer}"),
            "for i = 1 to n\n  x := 1\n  y := 2",
        );
    }
}

#[test]
fn a_c_loop_has_the_blocks_that_are_written() {
    flows("for (int i = 0, j = 9; i < j; i++, --j) skip;", "1→2 2→3 3→end,6 4→5 5→3 6→4");
    flows("for (;;) { if (x) break; continue; }", "1→3,2 2→end 3→1");
    flows("for (i = 0;; i++) skip;", "1→3 2→3 3→2");
    flows("for (; x;) {} for (;; i++) {}", "1→2,1 2→2");
    flows("repeat for (;; i++) break; until x", "1→2 2→3 3→2,end");
}

#[test]
fn a_test_at_the_end_goes_round_while_it_is_true() {
    for text in [
        "do { x--; continue; } while (x); skip",
        "do x--; continue while x; skip",
        "do\n  x--\n  continue\nwhile x\n{ skip }",
        "DO BEGIN x--; continue END WHILE x\nskip",
    ] {
        flows(text, "1→2 2→3 3→4,1 4→end");
    }
    flows("do while a do (skip); while (b) skip; while c", "1→3,2 2→1 3→5,4 4→3 5→end,1");
    flows("do\n  repeat\n    skip\n  until a\n  while b;", "1→2 2→1,3 3→end,1");
    assert!(snapshot("repeat do skip until a; skip while b").has_errors());
    flows("do do skip while a; while b", "1→2 2→3,1 3→end,1");
    flows("do\n  skip\nwhile a\ndo\n  skip\nwhile b", "1→2 2→3,1 3→4 4→end,3");
}

#[test]
fn bodies_as_in_c_and_python() {
    let plain = "if a then (x := 1) else (m[0] += 1); while b do (x += 1); print x";
    reads_as("if (a) x = 1; else m[0]++; while (b) ++x; print(x);", plain);
    reads_as("if (a)\nx = 1;\nelse\nm[0]++;\nwhile (b)\nx++;\nprint(x);", plain);
    reads_as("if a:\n  x = 1\nelse:\n  m[0] += 1\nwhile b: x += 1\nprint(x)", plain);
    reads_as("while a: x = 1; y = 2\nskip", "while (a)\n  x = 1\n  y = 2\nskip");
    reads_as("if (a) goto L; else skip; L:", "if a then goto L else skip; L:");
    reads_as("if (a) - b > 0 then skip", "if a - b > 0 then skip");
}

#[test]
fn the_arms_of_an_elif_share_one_end() {
    for text in [
        "if a then x := 1 elif b then x := 2 elsif c then x := 3 else x := 4 fi; skip",
        "if a then\n  x := 1\nelseif b then\n  x := 2\nELIF c then\n  x := 3\nelse\n  x := 4\nend if\nskip",
        "if a:\n  x = 1\nelif b:\n  x = 2\nelif c:\n  x = 3\nelse:\n  x = 4\npass",
        "if (a) { x = 1; } elif (b) { x = 2; } elif (*) { x = 3; } else { x = 4; } skip",
    ] {
        flows(text, "1→3,2 2→8 3→5,4 4→8 5→7,6 6→8 7→8 8→end");
    }
}

#[test]
fn where_c_and_the_layout_disagree_there_is_a_fix_for_each() {
    for (text, as_c, as_laid_out) in [
        (
            "while (a)\n  x = 1;\n  y = 2;",
            "while (a)\n  x = 1;\ny = 2;",
            "while (a) {\n  x = 1;\n  y = 2;\n}",
        ),
        (
            "if (a)\n  if (b) x = 1;\nelse\n  x = 2;",
            "if (a)\n  if (b) x = 1;\n  else\n    x = 2;",
            "if (a) {\n  if (b) x = 1;\n}\nelse\n  x = 2;",
        ),
    ] {
        let snapshot = snapshot(text);
        let [warning] = &lints::about_reading(&snapshot, 9)[..] else { panic!("{text:?}") };
        assert_eq!(warning.code, Code::AmbiguousBody);
        let fixes = actions(&snapshot, warning.span, &Settings::default(), false);
        let fixed = fixes.iter().take(2).map(|fix| apply(text, &(fix.edits)().unwrap()));
        assert_eq!(Vec::from_iter(fixed), [as_c, as_laid_out]);
        assert_eq!(super::graph(&snapshot), super::graph(&crate::testing::snapshot(as_c)));
    }
}

#[test]
fn each_is_formatted_as_its_language_would() {
    for (text, formatted) in [
        ("for(i=0 ;i<n;i ++){x+=i;}", "for (i = 0; i < n; i++) {\n  x += i;\n}\n"),
        ("do{x--;}while(x);for(;;)halt;", "do {\n  x--;\n} while (x);\nfor (;;)\n  halt;\n"),
        ("if a :x=1\nelif b :pass\nelse :x=2", "if a:\n  x = 1\nelif b:\n  pass\nelse:\n  x = 2\n"),
    ] {
        assert_eq!(format(&snapshot(text).syntax, "  ").unwrap(), formatted);
    }
}
