use crate::syntax::Syntax;
use crate::syntax::format::format;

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
fn comments_and_single_blank_lines_are_kept() {
    check("# a\nx:=1;// b\n\n\n/* c */\ny:=2", "# a\nx := 1; // b\n\n/* c */\ny := 2\n");
}

#[test]
fn an_allowance_holds_for_each_part_of_its_line() {
    check(
        "x := 1; y := 2 //@ allow: dead-assignment",
        "x := 1; //@ allow: dead-assignment\ny := 2 //@ allow: dead-assignment\n",
    );
}

#[test]
fn a_program_with_errors_is_left_alone() {
    assert_eq!(format(&Syntax::parse("x := ;"), "  "), None);
}
