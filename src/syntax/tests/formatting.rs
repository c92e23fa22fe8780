use crate::invariants::graph;
use crate::syntax::format::format;
use crate::syntax::{Role, Syntax, lex};
use crate::testing::{Random, for_programs, for_programs_with_procedures, random_edit, snapshot};
use crate::text::{Edit, Span, apply};
use crate::{lints, rewrite};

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
    let mut edited = 0;
    for_programs_with_procedures(150, |text, random| {
        assert!(is_formatted_faithfully(text));
        edited += usize::from(is_formatted_faithfully(&apply(text, &[random_edit(text, random)])));
    });
    assert!(edited > 10, "{edited}");
}

/// Says whether the text is a program with one reading. Formatting it must then succeed.
#[track_caller]
fn is_formatted_faithfully(text: &str) -> bool {
    let before = snapshot(text);
    if !lints::about_reading(&before, 1).is_empty() {
        return false;
    }
    let shown = format!("{text}\ngives\n{}", format(&before.syntax, "  ").unwrap());
    let change = rewrite::format(&before, "  ").unwrap_or_else(|why| panic!("{why}:\n{shown}"));
    let after = snapshot(change.text());
    assert_eq!(graph(&after), graph(&before), "{shown}");
    assert_eq!(rewrite::format(&after, "  ").unwrap().text(), after.text(), "{shown}");
    assert_eq!(after.text().matches("note").count(), text.matches("note").count(), "{shown}");
    true
}

/// One program in each style.
const STYLES: [&str; 8] = [
    "int f(int n) { if (n <= 1) return 1; else return n * f(n - 1); }\nint main() {\n  int a[3], i = 0, k;\n  for (k = 0; k < 3; k++) { a[k] = -k; }\n  do { i += 2; } while (i < 9);\n  if (i > 1) { goto end; } else if (!i) i--;\n  end: ;\n  return f(7);\n}",
    "n = input()\nwhile n > 0:\n  if n % 2 == 0:\n    print(n)\n  elif n > 5: n = n - 2\n  else:\n    break\n  n -= 1",
    "program p;\nvar i, s : integer;\nbegin\n  s := 0;\n  for i := 1 to 3 do begin s := s + i end;\n  repeat s := s - 1 until s = 0;\n  write(s)\nend.",
    "begin proc p(val x, res r) is^1 [r := x]^2 end^3; [call p(1, z)]^4_5; [print z]^6 end",
    "[y := x]^1; while [y > 1]^2 do if [not y = 3]^3 then [skip]^4 else [y := y - 1]^5 fi od",
    "1: read x\n2: if x > 0 goto 5\n3: x = x + 1\n4: goto 2\n5: print \"x\", x",
    "    i := 0\nL:  if i > 3 goto M\n    i := i + 1\n    goto L\nM:  return i",
    "x := 1;  (1)\nwhile x < 9 do  (2)\n  x := x * 2;  (3)\n{x > 8}",
];

fn ends_of_tokens(text: &str) -> Vec<usize> {
    lex::tokens(text).iter().map(|token| token.span.end()).collect()
}

#[test]
fn a_comment_after_any_token_is_kept_in_its_place() {
    // The tokens that stand ahead of the comment. A mark or a tag is printed in one piece.
    let ahead = |text: &str| {
        let (syntax, at) = (Syntax::parse(text), text.find("note").unwrap());
        let tags = syntax.phrases.iter().filter(|own| own.role == Role::Tag).map(|own| own.span);
        let numbers = syntax.marks.numbers.iter().map(|number| number.span);
        let mut marks = tags.chain(numbers).chain(syntax.marks.places.iter().map(|own| own.span));
        let is_in_mark = marks.any(|mark| mark.contains(Span::empty(at)));
        (!is_in_mark && syntax.marks.margin.is_none())
            .then(|| ends_of_tokens(text).partition_point(|&end| end < at))
    };
    for text in STYLES {
        assert!(is_formatted_faithfully(text), "{text}");
        let (ends, mut read) = (ends_of_tokens(text), 0);
        for &end in &ends {
            for comment in [" /* a note */ ", "(* a note *)", " /* a\nnote */ ", " // a note\n"] {
                let text = apply(text, &[Edit::insert(end, comment)]);
                if is_formatted_faithfully(&text) && !comment.contains('\n') {
                    let formatted = format(&Syntax::parse(&*text), "  ").unwrap();
                    let before = ahead(&text);
                    assert!(before.is_none() || before == ahead(&formatted), "{text}\n{formatted}");
                    read += 1;
                }
            }
        }
        assert!(read > ends.len(), "{read} of {text}");
    }
}

#[test]
fn comments_and_marks_anywhere_leave_the_program_as_it_is() {
    const PIECES: [&str; 12] = [
        " /* a note */ ",
        " /* a note */ ",
        "{- a note -}",
        " /* a\n note */ ",
        " // a note\n",
        "\n/* a note */ ",
        "\n",
        "\nP: ",
        "\nQ: ;\n",
        "\n99: ;\n",
        "\n(98);\n",
        "\n97:\n",
    ];
    let mut read = 0;
    let mut check = |text: &str, random: &mut Random| {
        let mut text = text.to_owned();
        for _ in 0..6 {
            let piece = Edit::insert(random.pick(&ends_of_tokens(&text)), random.pick(&PIECES));
            let edited = apply(&text, &[piece]);
            if is_formatted_faithfully(&edited) {
                (text, read) = (edited, read + 1);
            }
        }
    };
    for_programs(150, |_, text, random| check(text, random));
    for_programs_with_procedures(60, &mut check);
    assert!(read > 300, "{read}");
}

#[test]
fn a_comment_inside_a_statement_stays_on_its_line() {
    check(
        "int main(){return/* result */f(7);}\nint f(int n){return n;}",
        "int main() {\n  return /* result */ f(7);\n}\nint f(int n) {\n  return n;\n}\n",
    );
    check("int/* count */n=1/* one */;", "int /* count */ n = 1 /* one */;\n");
    check("goto /* end */ L;L: /* here */ skip", "goto /* end */ L;\nL: /* here */ skip\n");
    check("for i:=1 /* first */ to 3 do skip", "for i := 1 /* first */ to 3 do\n  skip\n");
}

#[test]
fn a_mark_stays_with_the_keyword_or_semicolon_that_it_labels() {
    check("while x>0\nL: do x:=0", "while x > 0\nL: do\n  x := 0\n");
    check("1: g++\n9: ;", "1: g++\n9: ;\n");
    check("f(){g++\n9: ;}", "   f() {\n     g++\n9: ; }\n");
    check("(0) x:=1\n(1);", "(0) x := 1\n(1) ;\n");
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
