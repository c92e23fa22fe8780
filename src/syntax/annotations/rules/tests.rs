use expect_test::expect;

use super::Rules;
use super::tree::{Leaf, Set, SetOperator};
use crate::diagnostic::Code;
use crate::limits;
use crate::testing::snapshot;

const HEAD: &str = "//@ analysis A: forward, union over Var\n";

/// Each problem as the word that it is at, and its message.
fn problems(text: &str) -> String {
    let snapshot = snapshot(text);
    let each = snapshot.directives.problems.iter().map(|problem| {
        assert_eq!(problem.code, Code::BadDirective);
        format!("{} ← {}\n", &text[problem.span], problem.message)
    });
    each.collect()
}

/// `cases` has on each line what follows `start`, and after `⇒` the word that is blamed.
fn check_words(start: &str, cases: &str) {
    for (line, word) in cases.trim().lines().map(|case| case.trim().split_once(" ⇒ ").unwrap()) {
        let (text, word) = (format!("{start}{line}\nx := 1"), word.trim());
        let snapshot = snapshot(&text);
        let [problem] = &snapshot.directives.problems[..] else {
            panic!("{line}: {}", problems(&text))
        };
        assert_eq!(
            (problem.code, &text.as_str()[problem.span]),
            (Code::BadDirective, word),
            "{line}: {problem:?}"
        );
        assert!(snapshot.analyses().all(|analysis| analysis.written().is_none()), "{line}");
    }
}

fn set(written: &str) -> Set {
    let snapshot = snapshot(&format!("{HEAD}//@ x := a -> {written}"));
    assert_eq!(snapshot.directives.problems, []);
    let Some(Rules::Sets(rules)) = &snapshot.directives.written.named[0].rules else { panic!() };
    rules.rules[0].set.clone()
}

#[test]
fn a_mistake_in_a_head_is_at_its_word() {
    check_words(
        "//@ ",
        r#"
        analysis ⇒ analysis
        analysis all: forward, union over Var ⇒ all
        analysis Quiz: forward, union over Var ⇒ Quiz
        analysis out: forward, union over Var ⇒ out
        analysis 2A: forward, union over Var ⇒ 2A
        analysis Ä: forward, union over Var ⇒ Ä
        analysis A forward, union over Var ⇒ forward
        analysis A "title: forward, union over Var ⇒ "title: forward, union over Var
        analysis A "title" forward, union over Var ⇒ forward
        analysis A: forwrd, union over Var ⇒ forwrd
        analysis A: forward, join over Var ⇒ join
        analysis A: forward, union of Var ⇒ of
        analysis A: forward, union over Vars ⇒ Vars
        analysis A: forward, union over ⇒ over
        analysis A: forward, union over Var now ⇒ now
        domain D: ⇒ D
        "#,
    );
}

#[test]
fn a_mistake_in_a_rule_is_at_its_word() {
    check_words(
        &format!("{HEAD}//@   "),
        r"
        x = a -> S ⇒ =
        x := a S ⇒ S
        x := a -> ⇒ ->
        x := y + z -> S ⇒ +
        x := x -> S ⇒ x
        l := a -> S ⇒ l
        x := S -> S ⇒ S
        x := 1 -> S ⇒ 1
        write a -> S ⇒ write
        if b -> S ⇒ if
        tests b -> S ⇒ tests
        read(x) -> S ⇒ (
        read -> S ⇒ read
        any x -> S ⇒ x
        x := a -> S ∪ {y} ⇒ y
        x := a -> S ∪ x ⇒ x
        x := a -> S ∪ {a} ⇒ a
        x := a -> S ∪ vars(x) ⇒ x
        x := a -> S ∪ var(a) ⇒ var
        x := a -> S ∪ read ⇒ read
        x := a -> S unoin {x} ⇒ unoin
        x := a -> S ∪ ∪ {x} ⇒ ∪
        x := a -> (S ∪ {x} ⇒ }
        x := a -> S ∪ exprs(a) ⇒ exprs(a)
        x := a -> S \ containing(x) ⇒ containing(x)
        x := a -> S ∪ {l} ⇒ l
        x := a -> S ∪ {(x,l)} ⇒ (x,l)
        x := a -> S ∪ AExp ⇒ AExp
        x := a -> S ∪ tainted ⇒ tainted
        x := a -> x in S ⇒ x in S
        x := a -> if S then S else S ⇒ S
        x := a -> if l in S then S else S ⇒ l
        x := a -> if computes ⊆ S then S else S ⇒ computes
        x := a -> if x in S then S ⇒ S
        x := a -> if x in S S else S ⇒ S
        print a -> S ∪ {x} ⇒ x
        start -> S ⇒ S
        start -> reads ⇒ reads
        start -> {x} ⇒ x
        start -> {}; start -> Var ⇒ start
        ",
    );
}

#[test]
fn a_mistake_in_a_domain_is_at_its_word() {
    check_words(
        "//@ domain D: Z is n = 0\n//@   ",
        r"
        Z is n > 0 ⇒ Z
        top is n > 0 ⇒ top
        P iz n > 0 ⇒ iz
        Z mod Z = Z ⇒ mod
        P is ⇒ is
        P is m > 0 ⇒ m
        P is n > ⇒ >
        P is n + 1 ⇒ n + 1
        P is n > input() ⇒ input()
        P is n > 1234567890123456789 ⇒ 1234567890123456789
        Z + Q = Z ⇒ Q
        Z + Z = z ⇒ z
        Z < Z = Z ⇒ <
        Z + Z Z ⇒ Z
        Z + Z = Z Z ⇒ Z
        ",
    );
}

#[test]
fn each_bad_rule_says_what_is_wrong_with_it() {
    let rules = "//@ x := a -> S ∪ exprs(a)\n//@ read x -> if x in S then S\n//@ print a -> S ∪\n//@ any -> T";
    expect![[r#"
        exprs(a) ← `exprs(a)` is a set of expressions, but the facts here are variables
        S ← expected `else` after `S`
        ∪ ← expected a set after `∪`
        T ← `T` is not a set
    "#]]
    .assert_eq(&problems(&format!("{HEAD}{rules}")));
    assert_eq!(problems("//@ x := a -> S"), "x := a -> S ← this rule belongs to no analysis\n");
    assert_eq!(
        problems(&HEAD.repeat(2)),
        "A ← `A` is already the name of an analysis in this file\n"
    );
}

#[test]
fn what_never_applies_gets_a_warning_and_the_analysis_stays() {
    let cases = [
        (format!("{HEAD}//@ x := c -> S; read x -> S; x := a -> {{}}"), "x := a -> {}"),
        (format!("{HEAD}//@ any -> S; read x -> {{}}"), "read x -> {}"),
        ("//@ domain A: P is n > 0; _ + _ = top; P + P = P; P + P = top".into(), "P + P = P"),
    ];
    for (text, unused) in cases {
        let found = problems(&text);
        assert!(
            found.starts_with(&format!("{unused} ← ")) && found.contains("never applies"),
            "{found}"
        );
        assert!(found.lines().count() == 1 && snapshot(&text).named("a").is_some());
    }
}

#[test]
fn signs_have_words_and_intersection_binds_tightest() {
    assert_eq!(set(r"S \ {x} ∪ vars(a) ∩ Var"), set("(S minus {x}) union (vars(a) intersect Var)"));
    assert_eq!(set(r"S ∪ {x} \ reads"), set("(S ∪ {x}) - reads"));
    assert_eq!(set("∅"), set("{}"));
    assert_eq!(set("\n//@ S ∪\n// a remark\n//@ {x}"), set("S ∪ {x}"));
    assert_eq!(
        set("if x ∉ S ∨ S ⊆ reads ∧ S ≠ ∅ then S else Var"),
        set("if (not x in S) or ((S subset reads) and not S = {}) then S\n//@ else Var // remark")
    );
    assert_eq!(set("if x not in S then S else Var"), set("if x ∉ S then S else Var"));
    let union = Set::Operation(SetOperator::Union, [Set::Inflow, Set::Leaf(Leaf::Target)].into());
    assert_eq!(set("S∪{x}"), union);
}

#[test]
fn kill_and_gen_is_told_from_the_form() {
    for written in
        ["S", "{x}", r"vars(a) ∪ (S \ {x})", "S ∩ reads", "if x in vars(a) then S else {}"]
    {
        assert!(set(written).is_kill_and_gen(), "{written}");
    }
    for written in [r"Var \ S", "S ∪ S", "if x in S then S else {}"] {
        assert!(!set(written).is_kill_and_gen(), "{written}");
    }
}

#[test]
fn directives_and_claims_may_stand_among_the_rules() {
    let text = format!(
        "{HEAD}//@ live-at-exit: none\n//@ CP_exit(1) = {{x -> 1}}\n//@ read x -> S\n//@\n\
         x := 1\n// a remark\n//@ any -> S\n//@ A_exit(1) = {{}}\n//@ quiz"
    );
    let directives = snapshot(&text).directives;
    assert_eq!(directives.problems, []);
    assert_eq!(
        (directives.claims.len(), directives.conventions.len(), directives.quiz),
        (2, 1, true)
    );
    let Some(Rules::Sets(rules)) = &directives.written.named[0].rules else { panic!() };
    assert_eq!(rules.rules.len(), 2);
    for typed in ["A_", "A_exit(", "A_exit(1)", "LV_exit(1) ="] {
        assert!(snapshot(&format!("{HEAD}//@ {typed}")).named("a").is_some(), "{typed}");
    }
    // It is not next to the rules, and does not look like one.
    let misspelt = snapshot(&format!("{HEAD}\n//@ quizz"));
    assert!(misspelt.directives.problems.len() == 1 && misspelt.named("a").is_some());
}

#[test]
fn a_name_may_have_digits_and_underscores() {
    let heads =
        ["LV2", "my_lv"].map(|name| format!("//@ analysis {name}: forward, union over Var\n"));
    let claims =
        "//@ LV2_exit(3) = {}\n//@ MY_LV in 4 = {}\n//@ lv2(5) = {}\n//@ LV2 = {}\n//@ LV25 = {}";
    let snapshot = snapshot(&(heads.concat() + claims));
    let subjects = snapshot.directives.claims.iter().map(|claim| claim.subject.unwrap());
    let named = subjects.map(|own| (&*snapshot.analysis(own.analysis).unwrap().key, own.label));
    assert_eq!(
        Vec::from_iter(named),
        [("lv2", 3), ("my_lv", 4), ("lv2", 5), ("lv", 2), ("lv", 25)]
    );
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let nested = |depth| format!("{HEAD}//@ any -> {}S{}", "(".repeat(depth), ")".repeat(depth));
    let many = |n| (0..n).map(|i| format!("//@ domain D{i}: Z is n = 0\n")).collect::<String>();
    let values = |n| {
        format!("//@ domain D: {}", (0..n).map(|i| format!("V{i} is n = {i};")).collect::<String>())
    };
    let rules = |n| HEAD.to_owned() + &"//@ any -> S\n".repeat(n);
    let cases = [
        [nested(98), nested(99)],
        [many(limits::WRITTEN_ANALYSES), many(limits::WRITTEN_ANALYSES + 1)],
        [values(limits::DOMAIN_VALUES), values(limits::DOMAIN_VALUES + 1)],
        [rules(664), rules(665)],
    ];
    for texts in cases {
        let codes = texts.map(|text| {
            Vec::from_iter(snapshot(&text).directives.problems.iter().map(|own| own.code))
        });
        assert!(!codes[0].contains(&Code::LimitExceeded) && codes[1] == [Code::LimitExceeded]);
    }
}
