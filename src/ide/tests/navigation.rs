use super::{at_cursor, everything};
use crate::ide::semantic_tokens::classify;
use crate::ide::{chains, outline, rename};
use crate::snapshot::Snapshot;
use crate::syntax::mentions::Access;
use crate::testing::snapshot;
use crate::text::{Edit, Span, apply};

/// The text, with the spans between `«` and `»`.
pub(super) fn marking(snapshot: &Snapshot, spans: Vec<Span>) -> String {
    let mark = |span: Span| Edit::replace(span, format!("«{}»", &snapshot.text()[span]));
    apply(snapshot.text(), &spans.into_iter().map(mark).collect::<Vec<_>>())
}

#[test]
fn chains_follow_reaching_definitions() {
    let (snapshot, offset) = at_cursor("x := 0; x := 1; while $0x < 9 do (x := x + 1); x := 2");
    assert_eq!(
        marking(&snapshot, chains::go_to_definition(&snapshot, offset)),
        "x := 0; «x» := 1; while x < 9 do («x» := x + 1); x := 2"
    );
    let (snapshot, offset) =
        at_cursor("print x; $0x := 1; if x > 0 then (x := x * x); y := x; read x; z := x");
    assert_eq!(
        marking(&snapshot, chains::find_references(&snapshot, offset, false)),
        "print x; x := 1; if «x» > 0 then (x := «x» * «x»); y := «x»; read x; z := x"
    );
}

#[test]
fn highlights_tell_reads_from_writes() {
    let (snapshot, offset) = at_cursor("read x; x := $0x + y");
    let kinds = rename::highlights(&snapshot, offset).into_iter().map(|(_, access)| access);
    assert_eq!(Vec::from_iter(kinds), [Access::Write, Access::Write, Access::Read]);
}

#[test]
fn symbols_and_folds() {
    let snapshot = snapshot("// a\n// b\nif x > 0 then\n  x := y;\n  skip\nelse\n  skip");
    let symbols = outline::symbols(&snapshot).into_iter().map(|own| own.name.span).collect();
    assert!(marking(&snapshot, symbols).contains("if x > 0 then\n  «x» := «y»;"));
    let folds = outline::folds(&snapshot.syntax).into_iter().map(|fold| (fold.first, fold.last));
    assert_eq!(Vec::from_iter(folds), [(1, 2), (3, 5), (6, 7)]);
}

#[test]
fn each_arm_of_a_chain_folds_alone() {
    let tight = [(1, 2), (3, 4), (5, 6)];
    for (text, expected) in [
        ("if (a > 0) {\n  skip\n} else if (b > 0) {\n  skip\n} else {\n  skip\n}", &tight[..]),
        ("if a > 0 then\n  skip\nelse if b > 0 then\n  skip\nelse\n  skip", &tight),
        ("if a > 0 then\n  skip\nelse if b > 0 then\n  skip\nelse\n  skip\nfi; skip fi", &tight),
        (
            "if a > 0 then begin\n  skip\nend else if b > 0 then begin\n  skip\nend else begin\n  skip\nend",
            &tight,
        ),
        (
            "if a > 0 then\n  skip\nelse\n  if b > 0 then\n    skip\n  else\n    skip",
            &[(1, 2), (4, 5), (6, 7)],
        ),
        (
            "if a > 0 then\n  skip\nelse\n  if b > 0 then\n    skip\n  else\n    skip\n  fi\nfi",
            &[(1, 2), (4, 5), (6, 7)],
        ),
        // The brackets are statements of the bodies here, so the last fold takes its `}` along.
        (
            "if a > 0 then {\n  skip\n} else if b > 0 then {\n  skip\n} else {\n  skip\n} fi fi",
            &[(1, 2), (3, 4), (5, 7)],
        ),
        (
            "if a > 0 then (\n  skip;\n  skip) else if b > 0 then (\n  skip;\n  skip) else (\n  skip)",
            &tight,
        ),
        (
            "if a > 0 then\n  while b > 0 do\n    skip;\n    skip else\n  skip",
            &[(1, 3), (2, 3), (4, 5)],
        ),
        // These are no chains.
        ("if a > 0 then skip else {\n  if b > 0 then\n    skip\n}", &[(1, 3), (2, 3)]),
        ("if a > 0 then skip\nelse\n  if b > 0 then\n    skip\n  skip", &[(2, 5), (3, 4)]),
    ] {
        let snapshot = snapshot(text);
        assert!(!snapshot.has_errors(), "{text}");
        let folds = outline::folds(&snapshot.syntax).into_iter().map(|f| (f.first, f.last));
        assert_eq!(Vec::from_iter(folds), expected, "{text}");
    }
}

#[test]
fn tokens_are_classified_as_the_parser_reads_them() {
    let snapshot = snapshot("[output := a--1]^1 -- c\n{- d\ne -} output \"#\" //@ quiz");
    let classes = classify(&snapshot, everything(&snapshot)).into_iter();
    let shown = classes.map(|(span, class)| format!("{}:{class:?}", &snapshot.text()[span]));
    assert_eq!(
        Vec::from_iter(shown).join(" "),
        "output:Target :=:Operator a:Variable -:Operator -:Operator 1:Number ^1:Label -- c:Comment \
         {- d:Comment e -}:Comment output:Keyword \"#\":Text //@ quiz:Directive"
    );
}
