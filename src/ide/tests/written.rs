//! Colours in the analyses that a file writes.

use super::everything;
use crate::ide::semantic_tokens::{Class, classify};
use crate::testing::snapshot;

const BOTH: &str = "\
//@ analysis DA \"a // b\": forward, union over Var; start -> live-at-exit
//@   y := e -> if y ∈ S and not input then vars(e) // why
//@     else Var minus {}
//@   read z -> S ∪ {z}
//@ domain D: Z is n = 0; P is n mod 2 > 10
//@   Z * _ = top
//@ DA_exit(1) = {}";

fn coloured(class: Class) -> String {
    let snapshot = snapshot(BOTH);
    let all = classify(&snapshot, everything(&snapshot)).into_iter();
    Vec::from_iter(all.filter(|own| own.1 == class).map(|(span, _)| &BOTH[span])).join(" ")
}

#[test]
fn each_word_of_a_rule_has_its_class() {
    assert_eq!(
        coloured(Class::Keyword),
        "analysis forward union over start if and not then else minus read domain is is mod"
    );
    assert_eq!(coloured(Class::Procedure), "DA live-at-exit input vars D");
    assert_eq!(coloured(Class::Letter), "y e y e z z n n");
    assert_eq!(coloured(Class::Operator), "-> := -> ∈ -> ∪ = > * =");
    assert_eq!(coloured(Class::Value), "Z P Z _ top");
    assert_eq!(coloured(Class::Variable), "S S");
    assert_eq!(coloured(Class::Kind), "Var Var");
    assert_eq!(coloured(Class::Number), "0 2 10");
    assert_eq!(coloured(Class::Text), "\"a // b\"");
    assert_eq!(coloured(Class::Comment), "// why");
    assert_eq!(coloured(Class::Directive), "//@ ".repeat(6) + "//@ DA_exit(1) = {}");
}
