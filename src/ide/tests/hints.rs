use super::with_hints;
use crate::ide::Settings;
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
    let constants = Settings { hint_analyses: vec![analysis("cp")], ..short };
    assert_eq!(with_hints("read y\nx := 2", &constants), "read y\nx := 2‹constant {x=2}›");
}

#[test]
fn a_half_typed_statement_leaves_the_rest_its_hints() {
    assert_eq!(
        with_hints("x := 1\ny := x +;\nprint x", &Settings::default()),
        "x := 1‹(1)›‹live {x}›\ny := x +‹(2)›;\nprint x‹(3)›‹live ∅›"
    );
}
