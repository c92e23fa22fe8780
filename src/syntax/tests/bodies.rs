use super::reads_as;
use crate::invariants::graph;
use crate::rewrite::ambiguous_body::{readings, settle};
use crate::syntax::Syntax;
use crate::testing::{for_programs, snapshot};
use crate::text::apply;

/// The title of each fix for the first ambiguity, and the text after it.
fn fixes(text: &str) -> Vec<(String, String)> {
    let syntax = Syntax::parse(text);
    let ambiguity = *syntax.ambiguities().first().unwrap_or_else(|| panic!("{text:?} is clear"));
    let fixed = |(title, reading)| {
        let edits = settle(&snapshot(text), ambiguity, reading);
        let text = apply(text, &edits.unwrap_or_else(|_| panic!("{title} fails on:\n{text}")));
        (title, text)
    };
    readings(&syntax, ambiguity).into_iter().map(fixed).collect()
}

#[track_caller]
fn check_fixes(text: &str, expected: &[&str]) {
    assert_eq!(Vec::from_iter(fixes(text).into_iter().map(|(_, fixed)| fixed)), expected);
}

#[test]
fn closing_keywords_overrule_the_indentation() {
    let plain = "while a > 0 do (x := 1; y := 2); z := 3";
    reads_as("while a > 0 do\nx := 1;\ny := 2\nod;\n    z := 3", plain);
    reads_as("while a > 0 do x := 1; y := 2 end; z := 3", plain);
    reads_as("begin while a > 0 do x := 1; y := 2 done; z := 3 end", plain);
}

#[test]
fn layout() {
    let plain = "while a > 0 do (x := 1; y := 2); z := 3";
    reads_as("while a > 0 do\n  x := 1;\n  y := 2;\nz := 3", plain);
    reads_as("while a > 0 do x := 1;\n  y := 2;\nz := 3", plain);
    reads_as("( while a > 0 do\n    x := 1;\n    y := 2;\n  z := 3 )", plain);
}

#[test]
fn an_else_goes_to_the_nearest_if_that_is_no_deeper() {
    let inner = "if a > 0 then (if b > 0 then x := 1 else x := 2)";
    let outer = "if a > 0 then (if b > 0 then x := 1) else x := 2";
    reads_as("if a > 0 then if b > 0 then x := 1 else x := 2", inner);
    reads_as("if a > 0 then\n  if b > 0 then x := 1\n  else x := 2", inner);
    reads_as("if a > 0 then\n  if b > 0 then x := 1\nelse x := 2", outer);
    reads_as("if a > 0 then x := 1; y := 2 else skip", "if a > 0 then (x := 1; y := 2) else skip");
}

#[test]
fn an_ambiguity_is_reported_with_a_fix_for_each_reading() {
    let short = "while a > 0 do (x := 1); y := 2";
    let long = "while a > 0 do (x := 1; y := 2)";
    for text in [
        "while a > 0 do x := 1; y := 2",
        "while a > 0 do\nx := 1;\ny := 2",
        "while a > 0 do\n  (x := 1);\n  y := 2",
        "    while a > 0 do\n        x := 1;\n\ty := 2",
    ] {
        let [(_, ours), (_, theirs)] = &fixes(text)[..] else { panic!("{text:?}") };
        reads_as(ours, short);
        reads_as(theirs, long);
    }
}

#[test]
fn each_fix_takes_as_many_statements_as_its_title_says() {
    let found = fixes("while n > 0 do\ns := s + n;\n// down\nn := n - 1;\nprint s");
    let expected = [
        (
            "End the body of `while` before this statement",
            "while n > 0 do\n  s := s + n;\n// down\nn := n - 1;\nprint s",
        ),
        (
            "Take this statement into the body of `while`",
            "while n > 0 do\n  s := s + n;\n  // down\n  n := n - 1;\nprint s",
        ),
        (
            "Take 2 statements into the body of `while`, up to `print s`",
            "while n > 0 do\n  s := s + n;\n  // down\n  n := n - 1;\n  print s",
        ),
    ];
    assert_eq!(found, expected.map(|(title, text)| (title.into(), text.into())));
    check_fixes(
        "if a > 0 then x := 1; y := 2; z := 3\nskip",
        &[
            "if a > 0 then (x := 1); y := 2; z := 3\nskip",
            "if a > 0 then (x := 1; y := 2); z := 3\nskip",
            "if a > 0 then (x := 1; y := 2; z := 3)\nskip",
        ],
    );
    check_fixes(
        "while (a > 0) {\n  x = 1;\n}\n  y = 2; // c\n  z = 3;",
        &[
            "while (a > 0) {\n  x = 1;\n}\ny = 2; // c\nz = 3;",
            "while (a > 0) {\n  x = 1;\n  y = 2; // c\n}\n  z = 3;",
            "while (a > 0) {\n  x = 1;\n  y = 2; // c\n  z = 3;\n}",
        ],
    );
}

#[test]
fn a_closing_keyword_that_contradicts_a_clear_layout_is_ambiguous() {
    check_fixes(
        "if n > 0 then\n  x := 1\nprint x\nend",
        &["if n > 0 then\n  x := 1\n  print x\nend", "if n > 0 then\n  x := 1\nend\nprint x\n"],
    );
    check_fixes(
        "if n > 0 then x := 1;\nprint x\nend.",
        &["if n > 0 then x := 1;\n  print x\nend.", "if n > 0 then x := 1\nend;\nprint x\n"],
    );
    check_fixes(
        "if n > 0 then\n\tskip\nelse\n\tx := 1;\ny := 2 fi;\nskip",
        &[
            "if n > 0 then\n\tskip\nelse\n\tx := 1;\n\ty := 2 fi;\nskip",
            "if n > 0 then\n\tskip\nelse\n\tx := 1 fi;\ny := 2;\nskip",
        ],
    );
    check_fixes(
        "while n > 0 do\n  x := 1\nod;\n  y := 2;\nskip",
        &[
            "while n > 0 do\n  x := 1\nod;\ny := 2;\nskip",
            "while n > 0 do\n  x := 1;\n  y := 2\nod;\nskip",
        ],
    );
    check_fixes(
        "if a > 0 then\n  if b > 0 then\n    x := 1\nelse\n  x := 2\n  fi\nfi",
        &[
            "if a > 0 then\n  if b > 0 then\n    x := 1\n  else\n    x := 2\n  fi\nfi",
            "if a > 0 then\n  if b > 0 then\n    x := 1\n  fi\nelse\n  x := 2\nfi",
        ],
    );
    reads_as("if n > 0 then x := 1;\nprint x\nfi", "if n > 0 then (x := 1; print x)");
}

#[test]
fn the_name_of_a_place_that_is_not_indented_ends_a_body() {
    check_fixes(
        "while n > 0 do\n  n--\nL:\n  x := 1\n  print n",
        &[
            "while n > 0 do\n  n--\nL:\nx := 1\nprint n",
            "while n > 0 do\n  n--\n  L:\n  x := 1\nprint n",
            "while n > 0 do\n  n--\n  L:\n  x := 1\n  print n",
        ],
    );
    let plain = "if n then (goto M); n := 7; M: print n";
    for start in ["if n then goto M", "if n then\n  goto M\nfi", "if (n) {\n  goto M;\n}"] {
        reads_as(&format!("{start}\nL:\n  n := 7\nM:\n  print n"), plain);
    }
    // Unless it hangs to the left of all the code.
    reads_as("  while n do\n    n--\nL:\n    print n", "while n do (n--; print n)");
}

/// Whether some choice among the fixes leads from `text` to a clear text of the program `meant`.
fn reaches(text: &str, meant: &str) -> bool {
    if Syntax::parse(text).ambiguities().is_empty() {
        return graph(&snapshot(text)) == graph(&snapshot(meant));
    }
    fixes(text).iter().any(|(_, fixed)| reaches(fixed, meant))
}

#[test]
fn a_program_that_lost_its_indentation_can_be_got_back() {
    let mut tried = 0;
    for_programs(400, |program, text, _| {
        let flat = String::from_iter(
            text.split_inclusive(['\n', '\r'])
                .map(|line| line.trim_start_matches(['\u{feff}', ' ', '\t', '\u{a0}'])),
        );
        // No fix gives an `else` to another `if`, or takes a jump back into its loop.
        let is_lost = ["else", "break", "continue"].iter().any(|w| text.to_lowercase().contains(w));
        if program.blocks.len() <= 9 && !is_lost {
            assert!(reaches(&flat, text));
            tried += usize::from(!Syntax::parse(flat).ambiguities().is_empty());
        }
    });
    assert!(tried > 5, "{tried}");
}
