//! Colours and completion in the analyses that a file writes.

use super::completion::completed;
use super::{at_cursor, everything};
use crate::ide::completion::{complete, snippets};
use crate::ide::semantic_tokens::{Class, classify};
use crate::lints;
use crate::syntax::annotations::rules::rule::{FUNCTIONS, PATTERNS, SETS};
use crate::syntax::annotations::rules::tree::{Kind, Property};
use crate::testing::snapshot;
use crate::text::{Edit, apply};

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

#[test]
fn half_typed_rules_have_tokens_that_do_not_overlap_and_can_be_completed_anywhere() {
    let whole = snapshot(BOTH);
    for (end, _) in BOTH.char_indices() {
        let part = snapshot(&BOTH[..end]);
        let tokens = classify(&part, everything(&part));
        assert!(tokens.is_sorted_by(|a, b| a.0.end() <= b.0.start()), "{}", &BOTH[..end]);
        assert_eq!([&part, &whole].map(|own| complete(own, end).typed.end()), [end; 2]);
    }
}

/// What is offered at the end of `lines`, or at a `$0` in them, below a program.
fn offered(lines: &str) -> Vec<String> {
    let cursor = if lines.contains("$0") { "" } else { "$0" };
    let (snapshot, offset) = at_cursor(&format!("[count := 1]^7\n//@ {lines}{cursor}"));
    complete(&snapshot, offset).items.into_iter().map(|item| item.text).collect()
}

fn in_rule(kind: &str, rule: &str) -> String {
    offered(&format!("analysis A: forward, union over {kind}\n//@   {rule}")).join(" ")
}

#[test]
fn a_head_is_completed_word_by_word() {
    for (head, expected) in [
        ("analysis ", ""),
        ("analysis A \"so: f", ""),
        ("analysis A: ", "forward backward"),
        ("analysis A \"x // y\": back", "forward backward"),
        ("analysis A: forward, ", "union intersection"),
        ("analysis A: forward, $0 over Var", "union intersection"),
        ("analysis A: forward ∪ o", "over"),
        ("analysis A: forward, union over ", "Var AExp Def Lab"),
        ("analysis A: forward, union over Var ", ""),
        ("analysis A: // ", ""),
    ] {
        assert_eq!(offered(head).join(" "), expected, "{head}");
    }
}

#[test]
fn sets_fit_the_kind_of_fact_and_the_letters_of_the_rule() {
    for (kind, rule, expected) in [
        ("Var", "y := e -> ", "S {} {y} vars(e) reads Var if"),
        ("Var", "y[k] := e -> S ∪ v", "S {} {y} vars(k) vars(e) reads Var if"),
        ("Var", "any -> S-r", "S {} reads Var if"),
        ("Var", "start -> live-a", "{} live-at-exit tainted Var if"),
        ("AExp", "read y -> (", "S {} containing(y) computes AExp if"),
        ("AExp", "test c -> ", "S {} exprs(c) computes AExp if"),
        ("Def", "read y -> ", "S {} {(y,l)} {(y,?)} {(_,?)} containing(y) Def if"),
        ("Lab", "y := e -> ", "S {} {l} Lab if"),
        ("Var", "y[k] := e -> vars($0)", "k e"),
        ("AExp", "y := e -> containing(", "y"),
        ("Var", "y := e -> {$0}", "y"),
        ("Lab", "y := e -> {", "l"),
        ("Def", "y := e -> {(", "y _"),
        ("Def", "y := e -> {(y,", "l ?"),
        ("Def", "start -> {(_,", "?"),
        ("Var", "y := e -> {y ", ""),
        ("Var", "y := e -> S // ", ""),
        ("Var", "y := ", ""),
        ("Var", "read y ", "->"),
    ] {
        assert_eq!(in_rule(kind, rule), expected, "{rule}");
    }
}

#[test]
fn a_condition_has_words_of_its_own() {
    let operators = "∪ ∩ \\ union intersect minus";
    let after = |rule: &str| in_rule("Var", &format!("y := e -> {rule}"));
    let sets = "S {} {y} vars(e) exprs(e) containing(y) reads computes Var";
    assert_eq!(after("if "), format!("{sets} y input removable random not"));
    assert_eq!(after("if y in "), sets);
    assert_eq!(after("if y "), "in not in");
    assert_eq!(after("if y not "), "in");
    assert_eq!(after("if input "), "then and or");
    assert_eq!(after("if S "), format!("then {operators} = != ⊆ subset and or"));
    assert_eq!(after("if input then S "), format!("else {operators}"));
    assert_eq!(after("if input then S else S "), operators);
    assert!(after("if input then S\n//@   e").starts_with("else start ->"));
    assert_eq!(after("if input then S\n//@   else "), "S {} {y} vars(e) reads Var if");
}

#[test]
fn every_word_of_the_rules_is_offered_somewhere_and_explained() {
    let rules = ["", "start -> ", "x := a -> if "];
    let places = Kind::ALL.into_iter().flat_map(|kind| rules.map(|rule| (kind.name(), rule)));
    let all = Vec::from_iter(places.flat_map(|(kind, rule)| {
        completed(&format!("//@ analysis A: forward, union over {kind}\n//@ {rule}$0"))
    }));
    let words = (PATTERNS.map(|row| row.0).into_iter().chain(FUNCTIONS))
        .chain(SETS.map(|row| row.0))
        .chain(Property::ALL.map(Property::name))
        .chain(Kind::ALL.map(Kind::name));
    for word in words {
        assert!(all.iter().any(|item| item.starts_with(word) && item.contains(": ")), "{word}");
    }
}

#[test]
fn a_domain_offers_its_values_even_while_it_cannot_be_read() {
    let after = |line: &str| offered(&format!("domain D: Z is n = 0; N is n != 0\n//@   {line}"));
    for (line, expected) in [
        ("Z ", "+ - * / %"),
        ("Z + ", "Z N _"),
        ("Z + N ", "="),
        ("Z + N = $0\n//@ P is n > 0", "Z N P top"),
        ("Z + N = N; ", "Z N _"),
        ("P ", "is"),
        ("P $0is n > 0", "is"),
        ("P is ", "n not"),
        ("P is n > 0 ", "and or"),
    ] {
        assert_eq!(after(line).join(" "), expected, "{line}");
    }
    assert_eq!(completed("//@ domain D: Z is n = 0; Z + $0"), ["Z: is n = 0", "_: any value"]);
}

#[test]
fn a_claim_or_a_directive_may_follow_the_rules() {
    let after = |line: &str| {
        offered(&format!("analysis LV2: backward, union over Var\n//@ any -> S\n//@ {line}"))
    };
    assert_eq!(after("")[..2], ["start ->", "x := a ->"]);
    assert!(after("LV").contains(&"LV2_exit".into()));
    assert!(after("rd-e").contains(&"rd-entry".into()));
    for claim in ["LV2_exit(", "LV2_exit($0) = {}", "LV_exit(", "\n\n//@ LV2_exit("] {
        assert_eq!(after(claim), ["7"], "{claim}");
    }
    assert!(after("LV2_exit(7) = {").contains(&"count".into()));
    // The name of the analysis is the start of this rule.
    assert_eq!(in_rule("Var", "any -> ("), "S {} reads Var if");
}

#[test]
fn a_snippet_gives_an_analysis_without_a_finding() {
    for word in ["analysis", "domain"] {
        for place in ["$0", "  a$0 ", "//@$0", "//@ do$0", "//@ domain MINE: Z is n = 0\n//@ $0"] {
            let (before, offset) = at_cursor(&format!("{place}\nread y; print y"));
            let found = complete(&before, offset);
            let item = found.items.iter().find(|item| item.text == word).unwrap();
            let inserted = snippets::filled_in(item.snippet.as_ref().unwrap());
            let after = snapshot(&apply(before.text(), &[Edit::replace(found.typed, inserted)]));
            assert!(lints::diagnostics(&after, &[], 9).is_empty(), "{}", after.text());
            let name = if place.contains("MINE") { "mine2" } else { "mine" };
            assert!(after.named(name).is_some() && after.text().contains(&format!("//@ {word} ")));
        }
    }
    for place in ["x := a$0", "a$0 := 1", "//@ a$0 A: forward, union over Var"] {
        let (snapshot, offset) = at_cursor(place);
        assert!(complete(&snapshot, offset).items.iter().all(|item| item.snippet.is_none()));
    }
}

#[test]
fn an_analysis_with_a_built_in_name_is_hinted_in_its_place() {
    let snapshot = crate::testing::snapshot("//@ analysis LV: forward, union over Var\nskip");
    let hinted = crate::ide::Settings::default().hinted(&snapshot);
    let hinted = Vec::from_iter(hinted.iter().map(|own| (&*own.key, own.written().is_some())));
    assert_eq!(hinted, [("lv", true), ("ae", false)]);
}
