use super::Refusal::*;
use super::{Intent, Refusal, check};
use crate::diagnostic::Code;
use crate::ide::actions::{Kind, actions};
use crate::ide::{Settings, rename};
use crate::rewrite::passes::fold;
use crate::rewrite::{Pass, format, optimize, write};
use crate::testing::snapshot;
use crate::text::{Edit, Span, difference};

fn refusal(old: &str, new: &str, intent: Intent) -> Option<Refusal> {
    check(&snapshot(old), difference(old, new), intent).err()
}

#[test]
fn another_program_is_refused() {
    for (old, new) in [
        ("x := a + b", "x := a - b"),
        ("x := (a + b) * c", "x := a + b * c"),
        ("x := 1", "y := 1"),
        ("x := 1", "x := 2"),
        ("x := 1", "x := 1; skip"),
        ("print \"a\"", "print \"b\""),
        ("[skip]^1; [skip]^2", "[skip]^2; [skip]^1"),
        ("while a > 0 do\n  skip\n  a := 0", "while a > 0 do\n  skip\na := 0"),
        ("int x = 1; { int x = 2; } print(x);", "int x = 1; { x = 2; } print(x);"),
        ("f() { int x; x = 1; }\nmain() { f(); }", "f() { x = 1; }\nmain() { f(); }"),
        (
            "f(a, b) { return a; }\nmain() { f(1, 2); }",
            "f(b, a) { return a; }\nmain() { f(1, 2); }",
        ),
        ("f() { }\ng() { }\nmain() { f(); }", "f() { }\ng() { }\nmain() { g(); }"),
    ] {
        assert_eq!(refusal(old, &old.replace(' ', "  "), Intent::Layout), None);
        assert_eq!(refusal(old, new, Intent::Layout), Some(OtherProgram), "{new}");
    }
    assert_eq!(refusal("x := 1", "x := ", Intent::Layout), Some(NewError));
    assert_eq!(refusal("x := n; // 2", "x := n // 2", Intent::Layout), Some(NewAmbiguity));
}

#[test]
fn a_rename_keeps_the_variables_apart() {
    assert_eq!(refusal("x := y; print x", "z := y; print z", Intent::Rename), None);
    for new in ["y := y; print y", "z := y; print x"] {
        assert_eq!(refusal("x := y; print x", new, Intent::Rename), Some(OtherProgram));
    }
    let claimed = snapshot("x := 1; print x\n//@ LV_exit(1) = x");
    assert!(rename::rename(&claimed, 0, "empty").is_err());
    assert!(rename::rename(&claimed, 0, "full").is_ok());
}

#[test]
fn a_block_must_say_what_the_plan_has() {
    let original = snapshot("x := 2; print x * a");
    let plan = || fold::fold(&original, fold::find(&original, original.cfg().ids()));
    assert_eq!(write(&plan()).unwrap().text(), "x := 2; print 2 * a");
    let mut miswritten = plan();
    miswritten.replacements.values_mut().for_each(|edit| edit.text = "2 + 0".into());
    assert_eq!(write(&miswritten).err(), Some(OtherProgram));
}

#[test]
fn each_comment_must_be_there_once() {
    let old = "skip; // one\nskip /* two */ //@ allow: dead-assignment";
    for (new, expected) in [
        (old.replace("// one", "# one"), None),
        (old.replace("/* two */", ""), Some(LostComment(2))),
        (old.replace("one", "on"), Some(LostComment(1))),
        (old.replace("// one", "/* two */ // one"), Some(ExtraComment)),
        (old.replace(" //@", "\n//@"), Some(WiderAllowance)),
    ] {
        assert_eq!(refusal(old, &new, Intent::Layout), expected, "{new}");
    }
    let broken = snapshot("x := /* one */ ) 1");
    let fix = Edit::delete(Span::new(5, 17));
    assert_eq!(check(&broken, vec![fix.clone()], Intent::Repair).err(), Some(LostComment(1)));
    let around = crate::rewrite::around_comments(&broken.syntax, &fix);
    assert_eq!(check(&broken, around, Intent::Repair).unwrap().text(), "x := /* one */ 1");
}

const TWO_BODIES: &str = "k := 3; s := 0; u := 1;\nwhile k > 0 do s := s + 1; k := k - 1\nprint s";

/// The titles of the fixes and rewrites that can be carried out anywhere in a text.
fn possible(text: &str) -> Vec<String> {
    let snapshot = snapshot(text);
    let all = actions(&snapshot, Span::new(0, text.len()), &Settings::default(), true).into_iter();
    let all = all.filter(|action| action.kind != Kind::AnswerSheet && (action.edits)().is_ok());
    all.map(|action| action.title).filter(|title| !title.starts_with("Allow")).collect()
}

#[test]
fn an_unclear_body_is_settled_before_anything_is_rewritten() {
    let (original, expected) = (snapshot(TWO_BODIES), Some(TwoReadings(Code::AmbiguousBody, 2)));
    assert_eq!(format(&original, "  ").err(), expected);
    assert_eq!(optimize(&original, &Pass::DEFAULT).err(), expected);
    assert_eq!(
        possible(TWO_BODIES),
        [
            "End the body of `while` before this statement",
            "Take this statement into the body of `while`"
        ]
    );
    assert_eq!(rename::rename(&original, 0, "n").unwrap().text(), TWO_BODIES.replace('k', "n"));
}

#[test]
fn an_allowance_says_which_reading_is_meant() {
    let allowed = TWO_BODIES.replace("- 1", "- 1 //@ allow: ambiguous-body");
    let formatted = format(&snapshot(&allowed), "  ").unwrap();
    assert!(formatted.text().contains("do\n  s := s + 1;\nk := k - 1"), "{}", formatted.text());
    assert!(possible(&allowed).contains(&"Optimise program".into()));
}

#[test]
fn beside_an_unclear_sign_only_single_fixes_are_made() {
    assert_eq!(
        possible("z = 1\nn = n // 2\nprint n"),
        ["Keep this as a comment", "Divide, with `/`", "Remove dead assignment"]
    );
    // Here `k` would no longer be the divisor in the other reading.
    let divided = snapshot("k = 2\nn = 8 // k\nprint n");
    let refusal = TwoReadings(Code::AmbiguousNotation, 2).to_string();
    assert_eq!(rename::rename(&divided, 0, "m").err(), Some(refusal));
}
