use super::with_hints;
use crate::ide::{Settings, keys};
use crate::testing::analysis;

#[test]
fn hints_are_quiet() {
    assert_eq!(
        with_hints("[x := a + b]^1; a := 0 // c\ny := x * 2\nprint y", &Settings::default()),
        "[x := a + b]^1; a := 0‹(2)› // c‹live {x}›\n\
         y := x * 2‹(3)›‹live {y}›‹available {x*2}›\n\
         print y‹(4)›‹live ∅›‹available {x*2}›"
    );
    let short = Settings { hint_labels: false, hint_length: 22, ..Settings::default() };
    assert_eq!(
        with_hints("read a, b, c, d, e, f, g", &short),
        "read a, b, c, d, e, f, g‹live {a, b, … +5}›"
    );
    let constants = Settings { hint_analyses: keys(&[analysis("cp")]), ..short };
    assert_eq!(with_hints("read y\nx := 2", &constants), "read y\nx := 2‹constant {x=2}›");
}

#[test]
fn a_half_typed_statement_leaves_the_rest_its_hints() {
    assert_eq!(
        with_hints("x := 1\ny := x +;\nprint x", &Settings::default()),
        "x := 1‹(1)›‹live {x}›\ny := x +‹(2)›;\nprint x‹(3)›‹live ∅›"
    );
}

#[test]
fn hints_leave_out_what_is_top_and_mark_what_is_proved() {
    let hint_analyses = keys(&[crate::testing::analysis("interval")]);
    let settings = Settings { hint_labels: false, hint_analyses, ..Settings::default() };
    let text =
        "read n\ni := rand(0, 9)\nassert i < 10; assert n > i\nif i > n + 9 then\n  assert false";
    let hinted = [
        "read n",
        "i := rand(0, 9)‹interval {i=[0,9]}›",
        "assert i < 10‹proved›; assert n > i‹interval {i=[0,9], n=[1,+∞]}›",
        "if i > n + 9 then‹interval {i=[0,9], n=[1,+∞]}›",
        "  assert false‹proved: never reached›‹interval ⊥›",
    ];
    assert_eq!(with_hints(text, &settings), hinted.join("\n"));
    assert!(!with_hints(&format!("{text} //@ quiz"), &settings).contains('‹'));
}

#[test]
fn an_assertion_that_may_end_the_run_is_not_proved() {
    let is_proved = |test: &str| {
        let text = format!("int a[5]; x := rand(0, 5); assert {test}");
        with_hints(&text, &Settings::default()).contains("‹proved›")
    };
    for test in ["10 / x >= 0", "a[x] = 0 or true", "rand(1, x) > 0"] {
        assert!(!is_proved(test), "{test}");
    }
    for test in ["x = 0 or 10 / x > 0", "a[x % 5] = 0 or true", "rand(0, x) >= 0"] {
        assert!(is_proved(test), "{test}");
    }
}
