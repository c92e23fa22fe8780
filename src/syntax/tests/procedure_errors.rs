//! Mistakes in heads and calls, and procedures that are half typed.

use super::procedures::shape;
use crate::diagnostic::{Code, Diagnostic};
use crate::invariants;
use crate::rewrite::ambiguous_body::{readings, settle};
use crate::syntax::{AmbiguityKind, Syntax};
use crate::testing::{for_programs_with_procedures, random_edit, snapshot};
use crate::text::apply;

const DEFINED: &str = "proc p(val a, res b) is b := a end\nint f(int n) { return n; }\n";

#[track_caller]
fn only_error(text: &str) -> Diagnostic {
    let syntax = Syntax::parse(text);
    let mut all = Vec::from_iter(syntax.errors.iter().map(|error| error.explain(&syntax)));
    assert_eq!(all.len(), 1, "{text:?} has {all:?}");
    all.remove(0)
}

#[test]
fn a_wrong_call_is_one_error_in_one_block() {
    // The statement, where the error is, and a part of its message or help.
    for (text, place, cause) in [
        ("call p(1)", "p(1)", "takes 2 arguments, not 1"),
        ("x := 1 + f()", "f()", "its head is `int f(int n)`"),
        ("p(1, x + 1)", "x + 1", "its head is `proc p(val a, res b)`"),
        ("p(1, (x))", "(x)", "no variable"),
        ("p(1, a[0])", "a[0]", "no variable"),
        ("x := p(1, y)", "p(1, y)", "gives no value"),
        ("r(res y) { return 1 } x := 1 + r(y)", "r(y)", "sets an argument"),
        ("r(res y) { return 1 } a[0] := r(y)", "r(y)", "sets an argument"),
        ("sum(x) { return x } print sun(1)", "sun", "did you mean `sum`?"),
        ("call missing", "missing", "no procedure is named"),
        ("x := f (2)", "f (2)", "remove the space"),
        ("f (2)", "f", "remove the space"),
        ("p", "p", "`call p`"),
        ("function g : int; begin return 1 end; x := g + 1", "g", "add `()`"),
        ("x := call f(1)", "call", "leave it out"),
        ("x := f(1", "(", "never closed"),
        ("a[f(1)] += 1", "f(1)", "twice"),
        ("call print(1)", "print", "without `call`"),
        ("printf(x)", "printf", "`print x`"),
        ("prnt(x)", "prnt", "`print`"),
    ] {
        let text = format!("{DEFINED}{text}");
        let (error, syntax) = (only_error(&text), Syntax::parse(&*text));
        assert_eq!(&text.as_str()[error.span], place, "in {text:?}");
        assert!(error.full_message().contains(cause), "{text:?}: {error:?}");
        assert_eq!(syntax.phrases.iter().filter(|phrase| phrase.is_broken).count(), 1, "{text:?}");
        assert!(syntax.has_certain_flow() && spoilt(&syntax).is_empty(), "{text:?}");
    }
    assert_eq!(only_error("call q").code, Code::UndefinedName);
    let many = format!("{DEFINED}print {}", ["f(1)"; 1_001].join(", "));
    assert_eq!(only_error(&many).code, Code::LimitExceeded);
}

fn spoilt(syntax: &Syntax) -> Vec<&str> {
    let found = syntax.routines.procedures().filter(|(_, own)| own.is_spoilt);
    found.map(|(_, own)| own.name.text.as_str()).collect()
}

#[test]
fn a_mistake_in_a_procedure_is_one_error_that_spoils_it_alone() {
    for (text, cause) in [
        ("proc q(val x is\n  skip\nend", "`(` is never closed"),
        ("proc q(val x y) is\n  skip\nend", "nothing joins `x` and `y`"),
        ("proc q(x,) is\n  skip\nend", "the name of a parameter"),
        ("proc q val x) is\n  skip\nend", "does not belong in the head"),
        ("prc q(val x) is\n  skip\nend", "`prc` does not start"),
        ("proc q(x, x) is skip end", "two parameters"),
        ("proc q(x)\n  skip\nend", "`is` is missing"),
        ("proc q(x) is\n  skip", "never closed"),
        ("proc q(x) is\n  skip\n  begin\n    skip\nend", "`begin` is never closed"),
        ("proc q(x) is^1_2 skip end", "second label"),
        ("int q(int x) {\n  if (x) {\n    skip;\n}", "`{` is never closed"),
        ("int q(int x) {\n  skip;", "add `}`"),
        ("q(x) { goto out }", "cannot enter or leave"),
        ("q(x) { break }", "not inside a loop"),
        ("q(x) { else skip }", "has no `if`"),
        ("q(x) { return x + }", "missing"),
    ] {
        let rest = "if a then\n  call q(1)\nout: skip";
        for text in [format!("{text}\n{DEFINED}{rest}"), format!("{DEFINED}{text}\n{rest}")] {
            let wrapped = format!("begin\n  {}\nend", text.replace('\n', "\n  "));
            for text in [text, wrapped] {
                let (error, syntax) = (only_error(&text), Syntax::parse(&*text));
                assert!(error.full_message().contains(cause), "{text:?}: {error:?}");
                assert_eq!(
                    (syntax.has_certain_flow(), spoilt(&syntax)),
                    (true, vec!["q"]),
                    "{text:?}"
                );
                assert!(shape(&syntax).ends_with("} if(call) skip"), "{text:?}");
            }
        }
    }
}

#[test]
fn a_procedure_that_is_being_typed_leaves_the_rest_as_it_is() {
    let typed = [
        "proc q(val x, res y) is\n  if x > 0 then\n    y := x\n  else\n    call q(x, y)\nend",
        "int q(int x) {\n  while (x > 0) {\n    x = f(x);\n  }\n  return x;\n}",
        "procedure q(x : int);\n  var y : int;\nbegin\n  y := x\nend;",
    ];
    let main = "if a then\n  p(1, b)\nelse\n  skip\nprint b";
    for (whole, after) in typed.iter().flat_map(|whole| [(whole, DEFINED), (whole, "")]) {
        let before = if after.is_empty() { DEFINED } else { "" };
        for end in whole.find('(').unwrap()..=whole.len() {
            // Until its `(`, `int q` declares a variable.
            let text = format!("{before}{}\n{after}{main}", &whole[..end.max(6)]);
            let syntax = Syntax::parse(&*text);
            let shape = shape(&syntax);
            let is_kept = shape.contains("p{b} f{return}") && shape.ends_with("} if(p|skip) print");
            assert!(is_kept && syntax.has_certain_flow(), "{text:?} is {shape}");
            assert!(spoilt(&syntax).iter().all(|name| *name == "q"), "{text:?}");
        }
    }
}

#[test]
fn a_procedure_without_its_end_takes_none_from_a_later_statement() {
    for rest in [
        "if x > 0 then\n  x := x - 1\nend",
        "while x > 0 do\n  x := x - 1\nend\nprint x",
        "for i := 1 to 3 do\n  print i\nend",
        "if a\nthen\n  skip\nelif b then\n  skip\nelse\n  print x\nend",
        "if a then skip; print x end",
        "while a do\n  if b then\n    skip\n  end\nend",
    ] {
        let alone = shape(&Syntax::parse(rest));
        let text = format!("proc p(n) is\n  print n\n\ncall p(1);\n{rest}");
        for text in [format!("begin\n  {}\nend", text.replace('\n', "\n  ")), text] {
            let (error, syntax) = (only_error(&text), Syntax::parse(&*text));
            assert_eq!(error.message, "this procedure is never closed", "{text:?}");
            assert_eq!((syntax.has_certain_flow(), spoilt(&syntax)), (true, vec!["p"]));
            assert_eq!(shape(&syntax), format!("p{{print}} call {alone}"), "{text:?}");
            let mended = Syntax::parse(apply(&text, &[error.fix.unwrap()]));
            assert!(mended.errors.is_empty() && mended.ambiguities().is_empty(), "{text:?}");
        }
    }
    // The layout does not say where these end, or the `end` is not for the `if`.
    for text in [
        "proc p is\nprint n\nif a then\n  skip\nend",
        "proc p is\n  print n\nif a then skip fi\nend",
        "proc p is\n  print n\nif a then\n  skip\nend\nend",
        "proc p is\n  print n\nif a then\n  skip\nend^9",
        "procedure p;\nbegin\n  print n;\nif a then\n  skip\nend",
    ] {
        let syntax = Syntax::parse(text);
        assert_eq!((&*shape(&syntax), syntax.errors.len()), ("p{print if(skip)}", 0), "{text:?}");
    }
}

#[test]
fn each_fix_of_an_ambiguous_procedure_settles_it() {
    // The text, and how it nests after each fix.
    for (text, expected) in [
        ("proc p is\n  x := 1\ny := 2\nend\ncall p", &["p{x y} call", "p{x} y call"][..]),
        ("proc p is\n  x := 1\nend\n  y := 2\ncall p", &["p{x} y call", "p{x y} call"]),
        ("proc p is¹\n  x := 1\nend⁸;\n  y := 2;\ncall p", &["p{x} y call", "p{x y} call"]),
        ("proc p is\n  x := 1\ny := 2\nendp\ncall p", &["p{x y} call", "p{x} y call"]),
        ("proc p is\n  x := 1\nend\n  y := 2; z := 3", &["p{x} y z", "p{x y} z", "p{x y z}"]),
        (
            "proc p is\n  x := 1\nend;\n  y := 2; // a\n  // b\n  z := 3",
            &["p{x} y z", "p{x y} z", "p{x y z}"],
        ),
        ("if a then\n  x := 1\nfi\n  y := 2; z := 3", &["if(x) y z", "if(x y) z", "if(x y z)"]),
        ("proc p is x := 1\ny := 2\nend", &["p{x y}", "p{x} y"]),
        ("proc p is\n  x := 1\nend\n  proc q is skip end\ncall p", &["p{x} q{skip} call"]),
        ("proc p is\n  x := 1\nend\n  y := 2\n  q() {}\np()", &["p{x} y q{} p", "p{x y} q{} p"]),
        ("1: proc p is\n2:   x := 1\n3: end\n4:   y := 2", &["p{x} y", "p{x y}"]),
        ("1: proc p is\n2:   x := 1\n3: y := 2\n4: end", &["p{x y}", "p{x} y"]),
        ("   proc p is\n1:   x := 1\n   end\n2:   y := 2", &["p{x} y", "p{x y}"]),
        ("proc p is\n  1: x := 1\nend\n  y := 2", &["p{x} y", "p{x y}"]),
        ("proc p is\n  1: x := 1\ny := 2\nend", &["p{x y}", "p{x} y"]),
        ("proc p is\n  1: x := 1\nend\n  y := 2\n2: z := 3", &["p{x} y z", "p{x y} z", "p{x y z}"]),
    ] {
        let syntax = Syntax::parse(text);
        let [ambiguity] = *syntax.ambiguities() else { panic!("{text:?}") };
        let fixes = readings(&syntax, ambiguity).into_iter().map(|(title, reading)| {
            let edits = settle(&snapshot(text), ambiguity, reading);
            let edits = edits.unwrap_or_else(|_| panic!("{title} fails on {text:?}"));
            let new = Syntax::parse(apply(text, &edits));
            assert!(new.errors.is_empty() && new.ambiguities().is_empty(), "{:?}", new.text());
            shape(&new)
        });
        assert_eq!(Vec::from_iter(fixes), expected, "{text:?}");
    }
}

#[test]
fn a_result_is_not_assigned_to_the_name() {
    for text in [
        "function f: integer; begin f := 7 end; begin g := f(); print g end.",
        "function f(n: integer): integer; begin f := n * f(n - 1) end; print f(3)",
        "int f(int n) { if (n) f += 1; } g() { var f; }",
    ] {
        let error = only_error(text);
        assert!(text[error.span.start()..].starts_with("f ") && &text[error.span] == "f");
        assert!(error.full_message().contains("write `return …`"), "{text:?}: {error:?}");
    }
    // The second is that `f` needs its `()`.
    let text = "function f: integer; begin f := 7 end; begin g := f; print g end.";
    assert_eq!(Syntax::parse(text).errors.len(), 2);
    for text in [
        "f(f) { f = 1 } f(2)",
        "f() { var f; f = 1 } f()",
        "f() { int f = 1; }",
        "int f; f() { f = 1 } f()",
        "f() { skip } g() { f = 1 } f = 2",
    ] {
        assert_eq!(Syntax::parse(text).errors, [], "{text:?}");
    }
}

#[test]
fn words_that_c_and_pascal_put_around_a_head_are_named() {
    for (text, place, cause) in [
        (
            "procedure q(n: integer); forward;\nprocedure q(n: integer); begin skip end;\nbegin q(1) end.",
            "forward",
            "any order",
        ),
        (
            "program a;\nfunction q: integer; FORWARD;\nfunction q: integer; begin return 1 end;\nbegin print q() end.",
            "FORWARD",
            "any order",
        ),
        (
            "static int f(int n) { return n; }\nint main() { return f(1); }",
            "static",
            "leave it out",
        ),
        ("static void f() {}\nf();", "static", "leave it out"),
    ] {
        let error = only_error(text);
        assert_eq!(&text[error.span], place);
        assert!(error.full_message().contains(cause), "{text:?}: {error:?}");
    }
    assert_eq!(Syntax::parse("proc q; forward := 1; static := 2 endp").errors, []);
}

#[test]
fn a_layout_that_contradicts_the_end_of_a_procedure_is_ambiguous() {
    for (text, kind) in [
        ("proc p is\n  x := 1\np()\nend", AmbiguityKind::BeforeCloser),
        ("proc p is\n  while a do\n    skip\n  end\n  x := 1\np()", AmbiguityKind::AfterCloser),
    ] {
        let kinds =
            Vec::from_iter(Syntax::parse(text).ambiguities().iter().map(|found| found.kind));
        assert_eq!(kinds, [kind], "{text:?}");
    }
}

#[test]
fn what_procedures_lack_is_named() {
    for (text, name) in [
        ("proc q is\n  proc r is skip end;\n  call r\nend", "inside procedures"),
        ("q() { r() { skip } r() }", "inside procedures"),
        ("if a then\n  proc q is skip end\ncall q", "inside an `if`"),
        ("procedure q(var x : int); begin x := 1 end; q(y)", "`var` parameters"),
        ("int q(int a[]) { return 1; }", "arrays as arguments"),
        ("q(a) { a[0] = 1 } q(1)", "arrays as arguments"),
        ("int a[3]; x := f(a)", "arrays as arguments"),
        ("void q(int *x) {}", "pointers"),
        ("int main(int argc, char **argv) { return 0; }", "pointers"),
        ("int main(int argc, char *argv[]) { return 0; }", "pointers"),
        ("if a or f(1) > 0 then skip", "a call on the right"),
    ] {
        let error = only_error(&format!("{DEFINED}{text}"));
        assert!(
            error.code == Code::UnsupportedConstruct && error.message.contains(name),
            "{error:?}"
        );
    }
}

#[test]
fn a_name_is_defined_once() {
    let error = only_error(&format!("{DEFINED}proc f is skip end; print f(1)"));
    assert!(error.message.contains("two procedures") && error.related.len() == 1, "{error:?}");
    assert!(only_error("int print(int x) {}").message.contains("has a meaning"));
}

#[test]
fn a_file_without_procedures_is_not_told_of_them() {
    for text in [
        "x := a(b + c)",
        "x := max(a, b)",
        "swap(x, y)",
        "unless (x > 0) { x--; }",
        "iff(x > 0) { x--; }",
        "int x(5);",
        "[x := 1]^1_2",
        "begin skip end^3",
    ] {
        let said = only_error(text).full_message();
        assert!(!said.contains("proc") && !said.contains("call"), "{text:?}: {said}");
    }
}

#[test]
fn a_broken_statement_may_call_what_it_names() {
    let syntax = Syntax::parse(format!("{DEFINED}x := f(1) +"));
    let named = syntax.routines.procedures().map(|(_, own)| own.is_named_in_error);
    assert_eq!(Vec::from_iter(named), [false, true]);
}

#[test]
fn edits_of_procedures_give_what_parsing_does() {
    for_programs_with_procedures(150, |text, random| {
        let mut old = text.to_string();
        for _ in 0..4 {
            let new = apply(&old, &[random_edit(&old, random)]);
            invariants::reparse(&old, &new);
            let syntax = Syntax::parse(&*new);
            syntax.errors.iter().for_each(|error| drop(error.explain(&syntax)));
            old = new;
        }
    });
}
