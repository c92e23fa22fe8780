//! Rewrites in C, Python and Pascal.

use super::{Pass, format, optimize};
use crate::testing::snapshot;

#[track_caller]
fn check(passes: &[Pass], text: &str, expected: &str) {
    let optimized = optimize(&snapshot(text), passes).unwrap();
    assert_eq!((optimized.change.text(), &optimized.refused[..]), (expected, &[][..]));
}

#[test]
fn a_pass_states_the_notation_if_it_takes_away_what_showed_it() {
    let python = "n = input()\nif 1 > 2:\n  n = 0\n";
    check(&[Pass::Branch], &format!("{python}print(n + 1)\n"), "n = input()\nprint(n + 1)\n");
    for needs_python in ["print(n % 3)\n", "n = n // 2\n", "print(\"a\\n\")\n"] {
        let expected = format!("//@ notation: python\nn = input()\n{needs_python}");
        check(&[Pass::Branch], &format!("{python}{needs_python}"), &expected);
    }
    check(
        &[Pass::Dead],
        "y := 1;\nx = 010;\nprint(x);",
        "//@ notation: textbook\nx = 010;\nprint(x);",
    );
}

#[test]
fn a_body_that_grows_in_pascal_gets_begin_and_end() {
    check(
        &[Pass::Cse],
        "begin\n  if c > 0 then\n    write(a + b)\n  else\n    write(a + b);\n  write(a + b)\nend.",
        "begin\n  if c > 0 then begin\n    t := a + b;\n    write(t)\n  end\n  else begin\n    t := a + b;\n    write(t)\n  end;\n  write(t)\nend.",
    );
}

#[test]
fn the_values_of_an_array_keep_their_places() {
    let text = "int main() {\n  int a[3] = {1, 2, 3};\n  int n = input();\n  print(n);\n}";
    check(&Pass::ALL, text, text);
    check(&Pass::ALL, "int a[2] = {1 + 1, 3};\nprint(a[0]);", "int a[2] = {2, 3};\nprint(a[0]);");
}

#[test]
fn each_is_formatted_in_its_own_way() {
    for (text, formatted) in [
        (
            "#include <stdio.h>\n#define N 2\nint main(){int a[N]={1,-2};scanf(\"%d\",&a[0]);-- a[1];return\n0;}",
            "#include <stdio.h>\n#define N 2\nint main() {\n  int a[N] = {1, -2};\n  scanf(\"%d\", &a[0]);\n  --a[1];\n  return 0;\n}\n",
        ),
        ("if n>0:n//=2;print(-n%3,'a')", "if n > 0:\n  n //= 2;\n  print(-n % 3, 'a')\n"),
        (
            "program p(input,output);var x:integer;begin ?x;{a}{b}\nif odd x then writeln('a',x div{c}2)end.",
            "program p(input, output);\n  var x : integer;\nbegin\n  ?x; {a} {b}\n  if odd x then\n    writeln('a', x div {c} 2)\nend.\n",
        ),
    ] {
        assert_eq!(format(&snapshot(text), "  ").unwrap().text(), formatted);
    }
}

#[test]
fn a_variable_may_lose_its_first_value_beside_another_of_its_name() {
    let (plain, dead) = ("{ int t = 5; print(t); }", "{ int t = 6; t = 7; print(t); }");
    let bare = "{ int t; t = 7; print(t); }";
    for (before, after) in [
        ([plain, dead, plain], [plain, bare, plain]),
        ([dead, plain, plain], [bare, plain, plain]),
        ([dead, dead, dead], [bare, bare, bare]),
    ] {
        check(&[Pass::Dead], &before.join("\n"), &after.join("\n"));
    }
    let counting = "for (int i = 0; i < n; i++) print(i);";
    check(&[Pass::Dead], &format!("i = 0;\n{counting}"), counting);
}

#[test]
fn a_variable_that_is_used_after_its_brackets_keeps_its_last_value() {
    // Without its first value, the first `t` would be the one that is left at the end.
    for end in ["print(t, y);", "//@ live-at-exit: t, y"] {
        let text = format!("{{ int t = 5; t = 1; y = t; }}\n{{ int t = 6; }}\n{end}");
        assert_eq!(optimize(&snapshot(&text), &[Pass::Dead]).unwrap().change.text(), text);
    }
}

#[test]
fn a_declaration_never_takes_its_value_from_an_earlier_variable_of_its_name() {
    let text = "{ int v = n + n; print(v); }\n{ int v = n + n; print(v); }";
    let saved = "int t;\n{ t = n + n; int v = t; print(v); }\n{ int v = t; print(v); }";
    check(&[Pass::Cse], text, saved);
    let copied = "int y;\n{ int v = input(); y = v; }\n{ int v = y; print(v); }";
    let optimized = optimize(&snapshot(copied), &[Pass::Copy]).unwrap();
    assert!(optimized.change.text().ends_with("{ int v = y; print(y); }"));
}

#[test]
fn a_local_variable_may_cease_to_hide_a_global_one() {
    let counting = "int main() { for (int i = 0; i < 2; i++) print(i);";
    check(
        &[Pass::Fold],
        &format!("int i = 4;\n{counting} print(i); }}"),
        &format!("int i = 4;\n{counting} print(4); }}"),
    );
}

#[test]
fn a_counter_that_is_merged_is_declared_where_all_its_uses_see_it() {
    let (once, twice) = ("int a = 1; print(a);", "int a = 1; print(a); int b = 2; print(b);");
    check(
        &[Pass::Merge],
        &format!("{once}\nfor (int j = 0; j < 3; j++) print(j);"),
        &format!("{once}\nfor (a = 0; a < 3; a++) print(a);"),
    );
    check(
        &[Pass::Merge],
        "for (int /* c */ i = 0; i < 3; i++) print(i);\nint t = 1; print(t);",
        "int i;\nfor (/* c */ i = 0; i < 3; i++) print(i);\ni = 1; print(i);",
    );
    let pair = "for (int j = 0, k = 1; j < 3; j++) print(j + k);";
    check(&[Pass::Merge], &format!("{twice}\n{pair}"), &format!("{once} a = 2; print(a);\n{pair}"));
}

#[test]
fn a_list_with_an_array_in_it_is_rewritten_around_that() {
    check(
        &[Pass::Dead],
        "int n = 1, a[2] = {4, 5}, d = 2, b[] = {3}, e = 6;\nprint(a[0] + b[0]);",
        "int a[2] = {4, 5}, b[] = {3};\nprint(a[0] + b[0]);",
    );
    check(
        &[Pass::Merge],
        "int a[2] = {4, 5}, n, d = 2;\nn = input();\nprint(n + a[0]);",
        "int a[2] = {4, 5}, d; d = 2;\nd = input();\nprint(d + a[0]);",
    );
}

#[test]
fn an_emptied_body_in_python_gets_pass() {
    check(&[Pass::Dead], "if n > 0:\n  d = 1\nprint(n)", "if n > 0:\n  pass\nprint(n)");
}

#[test]
fn a_comment_of_dashes_keeps_its_space_after_a_bracket() {
    check(&[Pass::Dead], "if y then (p := y; -- why\n  print y)", "if y then ( -- why\n  print y)");
}
