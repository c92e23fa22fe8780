use crate::invariants::graph;
use crate::syntax::Syntax;
use crate::syntax::format::format;
use crate::testing::{for_programs_with_procedures, random_edit, snapshot};
use crate::text::apply;

#[track_caller]
fn check(before: &str, after: &str) {
    assert_eq!(format(&Syntax::parse(before), "  ").unwrap(), after);
    assert_eq!(format(&Syntax::parse(after), "  ").unwrap(), after);
}

#[test]
fn the_notation_is_kept() {
    check("WHILE[x≥0]¹DO[x←x−1]²OD", "WHILE [x ≥ 0]¹ DO\n  [x ← x − 1]²\nOD\n");
    check("if(x==1){y=-x;}else{y=2;}", "if (x == 1) {\n  y = -x;\n} else {\n  y = 2;\n}\n");
    check("x:=1; (1)\r\nskip (2)", "x := 1;    (1)\r\nskip       (2)\r\n");
}

#[test]
fn a_procedure_is_laid_out_with_its_labels() {
    check(
        "begin proc p ( val x,res y )is¹[y:=x]²end³;[call p (1,z)]⁴₅ end",
        "begin\n  proc p(val x, res y) is¹\n    [y := x]²\n  end³;\n  [call p(1, z)]⁴₅\nend\n",
    );
    check(
        "int f(int);\nint f(int n)\n{return -f(n-1)*2;}\n\nmain(){}",
        "int f(int);\nint f(int n) {\n  return -f(n - 1) * 2;\n}\n\nmain() {\n}\n",
    );
    check(
        "proc f(x:int)returns(y:int)var t:int;begin y=x;end",
        "proc f(x : int) returns (y : int)\n  var t : int;\nbegin\n  y = x;\nend\n",
    );
}

#[test]
fn formatting_procedures_keeps_their_graph() {
    for_programs_with_procedures(150, |text, random| {
        for text in [text.into(), apply(text, &[random_edit(text, random)])] {
            let before = snapshot(&text);
            let Some(formatted) = format(&before.syntax, "  ") else { continue };
            let after = snapshot(&formatted);
            assert_eq!(graph(&after), graph(&before), "{text}\ngives\n{formatted}");
            assert_eq!(format(&after.syntax, "  ").as_ref(), Some(&formatted), "from\n{text}");
        }
    });
}

#[test]
fn comments_and_single_blank_lines_are_kept() {
    check("# a\nx:=1;// b\n\n\n/* c */\ny:=2", "# a\nx := 1; // b\n\n/* c */\ny := 2\n");
}

#[test]
fn an_allowance_goes_to_each_part_of_its_line_that_it_can_apply_to() {
    check(
        "x := 1; y := 2 //@ allow: dead-assignment",
        "x := 1; //@ allow: dead-assignment\ny := 2 //@ allow: dead-assignment\n",
    );
    let line = "read c; while c > 0 do (t := c; print c / 2)";
    let lines = ["read c;", "while c > 0 do (", "  t := c;", "  print c / 2", ")"];
    for (codes, places) in [
        ("dead-assignment // for now", &[2][..]),
        ("constant-condition, division-by-zero", &[1, 3]),
        ("uninitialized-variable", &[1, 2, 3]),
        ("no-such-code", &[4]),
    ] {
        let comment = format!(" //@ allow: {codes}");
        let commented =
            |(n, line)| format!("{line}{}\n", if places.contains(&n) { &comment } else { "" });
        check(
            &format!("{line}{comment}"),
            &String::from_iter(lines.iter().enumerate().map(commented)),
        );
    }
}

#[test]
fn a_comment_stays_at_the_level_that_it_is_written_at() {
    for formatted in [
        "if (a > 0) {\n  x = 1;\n  // in the arm\n// on the else\n} else {\n  x = 2;\n}\n",
        "if a > 0 then\n  while b > 0 do\n    skip\n    // loop\n  // arm\n// else\nelse\n  skip\n  // last\n",
        "repeat\n  skip\n// the test\nuntil a > 0\n",
        "while a > 0 do\n  skip\n  // in the body\n// after it\nskip\n",
    ] {
        check(&formatted.replace("  ", "\t"), formatted);
    }
    check("while a > 0 do\nskip\n// c\nod", "while a > 0 do\n  skip\n  // c\nod\n");
    check("if (a>0) {\nskip\n// c\n} else {}", "if (a > 0) {\n  skip\n// c\n} else {\n}\n");
}

#[test]
fn only_spaces_and_tabs_are_trimmed_off_a_comment() {
    for last in ['\u{a0}', '\u{85}', '\u{3000}', '\u{c}'] {
        check(&format!("// a{last} \t\nskip # {last}"), &format!("// a{last}\nskip # {last}\n"));
        let allow = format!("//@ allow: dead-assignment // a{last}");
        check(&format!("x := 1; y := 2 {allow}"), &format!("x := 1; {allow}\ny := 2 {allow}\n"));
    }
}

#[test]
fn a_program_with_errors_is_left_alone() {
    assert_eq!(format(&Syntax::parse("x := ;"), "  "), None);
}
