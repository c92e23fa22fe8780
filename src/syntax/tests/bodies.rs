use super::reads_as;
use crate::rewrite::ambiguous_body::readings;
use crate::testing::snapshot;
use crate::text::apply;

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
        let syntax = snapshot(text).syntax;
        let &[ambiguity] = syntax.ambiguities() else { panic!("no single ambiguity in {text:?}") };
        let [(_, ours), (_, theirs)] = &readings(&syntax, ambiguity)[..] else {
            panic!("{text:?}")
        };
        reads_as(&apply(text, ours), short);
        reads_as(&apply(text, theirs), long);
    }
}
