//! `$0` marks the cursor.

use expect_test::{Expect, expect};

use super::semantic_tokens::classify;
use super::{Settings, actions, chains, completion, hints, hover, outline, panel, rename};
use crate::analyses::{Description, classical};
use crate::dataflow::trace::Method;
use crate::lints;
use crate::snapshot::Snapshot;
use crate::syntax::mentions::Access;
use crate::testing::{analysis, snapshot};
use crate::text::{Edit, Span, apply};

fn at_cursor(marked: &str) -> (Snapshot, usize) {
    (snapshot(&marked.replace("$0", "")), marked.find("$0").unwrap())
}

fn everything(snapshot: &Snapshot) -> Span {
    Span::new(0, snapshot.text().len())
}

/// The text, with the spans between `«` and `»`.
fn marking(snapshot: &Snapshot, spans: Vec<Span>) -> String {
    let mark = |span: Span| Edit::replace(span, format!("«{}»", &snapshot.text()[span]));
    apply(snapshot.text(), &spans.into_iter().map(mark).collect::<Vec<_>>())
}

fn check_hover(marked: &str, analyses: &[&'static Description], expected: Expect) {
    let (snapshot, offset) = at_cursor(marked);
    let settings = Settings { hover_analyses: analyses.into(), ..Settings::default() };
    expected.assert_eq(&hover::hover(&snapshot, offset, &settings).unwrap().plain_text());
}

fn with_hints(text: &str, settings: &Settings) -> String {
    let snapshot = snapshot(text);
    let hints = hints::hints(&snapshot, everything(&snapshot), settings).into_iter();
    apply(text, &hints.map(|h| Edit::insert(h.offset, format!("‹{}›", h.text))).collect::<Vec<_>>())
}

fn titles(marked: &str) -> Vec<String> {
    let (snapshot, offset) = at_cursor(marked);
    let found = actions::actions(&snapshot, Span::empty(offset), &Settings::default(), true);
    found.into_iter().map(|action| action.title).collect()
}

#[track_caller]
fn check_action(title: &str, marked: &str, expected: &str) {
    let (snapshot, offset) = at_cursor(marked);
    let found = actions::actions(&snapshot, Span::empty(offset), &Settings::default(), true);
    let action = found.iter().find(|action| action.title == title);
    let action = action.unwrap_or_else(|| panic!("there are only {:?}", titles(marked)));
    assert_eq!(apply(snapshot.text(), &(action.edits)().unwrap()), expected);
}

#[test]
fn a_function_that_is_no_kill_and_gen_stands_below_the_table() {
    let (snapshot, offset) = at_cursor("[x := a + b]^$01; print x");
    let settings = Settings { hover_analyses: vec![analysis("slv")], ..Settings::default() };
    let text = hover::hover(&snapshot, offset, &settings).unwrap().plain_text();
    let expected = "\
strongly live (SLV)  {a, b}  {x}

SLV: φ(S) = (S \\ {x}) ∪ ({a, b} if x ∈ S), where S is the exit
";
    assert!(text.contains(expected), "{text}");
}

#[test]
fn a_label_shows_its_table_and_why() {
    check_hover(
        "[x := a + b]^$01; skip; print x",
        classical(),
        expect![[r#"
            [x := a + b]¹

                            entry                  exit                   kill            gen
            live (LV)       {a, b}                 {x}                    {x}             {a, b}
            available (AE)  ∅                      {a+b}                  ∅               {a+b}
            reaching (RD)   {(a,?), (b,?), (x,?)}  {(a,?), (b,?), (x,1)}  {(x,?), (x,1)}  {(x,1)}
            very busy (VB)  {a+b}                  ∅                      ∅               {a+b}
            dead (DV)       {x}                    {a, b}                 {a, b}          {x}
            constant (CP)   {a=⊤, b=⊤, x=⊤}        {a=⊤, b=⊤, x=⊤}

            live-at-exit: none (auto: the program prints a variable); rd-entry: unknown

            LV: x is live after 1: read at 3, by 1 → 2 → 3
            AE: a+b is available after 1: every path computes it, last at 1, and changes none of its variables since"#]],
    );
}

#[test]
fn a_variable_says_why() {
    let analyses = &[analysis("lv"), analysis("rd"), analysis("dv"), analysis("cp")];
    check_hover(
        "$0x := 1; skip; print x",
        analyses,
        expect![[r#"
            [x := 1]¹

            LV: x is live here: read at 3, by 1 → 2 → 3
            RD: (x,1) reaches the read at 3
            CP: x is 1 here: it gets that value at 1, on every path

                           entry    exit     kill            gen
            live (LV)      ∅        {x}      {x}             ∅
            reaching (RD)  {(x,?)}  {(x,1)}  {(x,?), (x,1)}  {(x,1)}
            dead (DV)      {x}      ∅        ∅               {x}
            constant (CP)  {x=⊤}    {x=1}

            live-at-exit: none (auto: the program prints a variable); rd-entry: unknown"#]],
    );
    check_hover(
        "if c > 0 then x := 1 else x := 2\nprint $0x",
        analyses,
        expect![[r#"
            [print x]⁴

            LV: x is live here: read at 4
            LV: x is not live after 4: it is never read again
            RD: (x,2) reaches here: assigned at 2, by 2 → 4
            RD: (x,3) reaches here: assigned at 3, by 3 → 4
            CP: x is not constant here: it is 1 coming from 2, but 2 coming from 3

                           entry                  exit                   kill  gen
            live (LV)      {x}                    ∅                      ∅     {x}
            reaching (RD)  {(c,?), (x,2), (x,3)}  {(c,?), (x,2), (x,3)}  ∅     ∅
            dead (DV)      {c}                    {c, x}                 {x}   ∅
            constant (CP)  {c=⊤, x=⊤}             {c=⊤, x=⊤}

            live-at-exit: none (auto: the program prints a variable); rd-entry: unknown"#]],
    );
}

#[test]
fn an_expression_says_why() {
    check_hover(
        "x := a+b; a := 0; y := a$0+b; z := a+b",
        &[analysis("ae"), analysis("vb")],
        expect![[r#"
            [y := a + b]³

            AE: a+b is not available here: 2 assigns a, by 2 → 3
            VB: a+b is very busy after 3: every path computes it, at 4, before changing any of its variables

                            entry  exit   kill  gen
            available (AE)  ∅      {a+b}  ∅     {a+b}
            very busy (VB)  {a+b}  {a+b}  ∅     {a+b}"#]],
    );
}

#[test]
fn markdown_keeps_names_as_they_are() {
    let (snapshot, offset) = at_cursor("//@ live-at-exit: _x_\n_x_ := a*b$0*c");
    let settings =
        Settings { hover_analyses: vec![analysis("lv"), analysis("ae")], ..Settings::default() };
    expect![[r#"
        `[_x_ := a * b * c]¹`

        - **AE** `a*b*c` is not available here: it is not yet computed on the path start → 1

        |  | entry | exit | kill | gen |
        |:--|:--|:--|:--|:--|
        | live (LV) | `{a, b, c}` | `{_x_}` | `{_x_}` | `{a, b, c}` |
        | available (AE) | `∅` | `{a*b, a*b*c}` | `∅` | `{a*b, a*b*c}` |

        live-at-exit: \_x\_"#]]
    .assert_eq(
        &hover::hover(&snapshot, offset, &settings).unwrap().markdown().replace('\u{a0}', " "),
    );
}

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

#[test]
fn a_quiz_gives_nothing_away() {
    let marked = "//@ quiz\nx := 1; x := 2; y := $0x\n//@ LV_exit(2) = {x}\n//@ LV_exit(1) = ?";
    let (snapshot, offset) = at_cursor(marked);
    assert_eq!(
        with_hints(snapshot.text(), &Settings::default()),
        "//@ quiz\nx := 1‹(1)›; x := 2‹(2)›; y := x‹(3)›\n//@ LV_exit(2) = {x}‹✓›\n//@ LV_exit(1) = ?"
    );
    check_hover(
        marked,
        classical(),
        expect![[r#"
            [y := x]³

            The sets are hidden during the quiz."#]],
    );
    assert_eq!(lints::diagnostics(&snapshot, &[], usize::MAX), []);
    assert_eq!(chains::go_to_definition(&snapshot, offset), []);
    assert_eq!(chains::find_references(&snapshot, offset, true), []);
    assert!(
        titles(marked).iter().all(|t| t.starts_with("Insert an answer") || t.contains("labels"))
    );
    assert!(panel::iteration(&snapshot, analysis("lv"), Method::default()).is_err());
    let graph =
        serde_json::json!(panel::flow_graph(&snapshot, Some(analysis("lv")), |_| ()).unwrap());
    assert!(graph["blocks"][0]["exit"].is_null() && graph["blocks"][0]["dead"] == false);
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
fn fixes_for_a_dead_assignment() {
    let marked = "x := 1;\n$0y := x;\nprint a";
    check_action("Remove dead assignment", marked, "x := 1;\nprint a");
    check_action("Remove all dead assignments", marked, "print a");
    let body = "if a > 0 then (x := 1; y := 2); print a";
    check_action(
        "Remove dead assignment",
        &body.replace("x", "$0x"),
        "if a > 0 then (y := 2); print a",
    );
    check_action(
        "Remove dead assignment",
        &body.replace("y", "$0y"),
        "if a > 0 then (x := 1); print a",
    );
}

#[test]
fn outside_its_code_a_line_offers_its_own_fixes_and_rewrites() {
    let text = |line| format!("y := 0;\nif a > 0 then\n{line}\n  print a");
    for line in ["$0  x := 1;", " $0 x := 1;", "  x := 1; $0", "  x := 1; // a re$0mark"] {
        let fixes = titles(&text(line)).into_iter().filter(|t| t == "Remove dead assignment");
        assert_eq!(fixes.count(), 1, "{line:?}");
    }
    check_action(
        "Remove dead assignment",
        &text("$0  x := 1;"),
        "y := 0;\nif a > 0 then\n  print a",
    );
    assert!(titles(&text("$0  print 1 + 1;")).contains(&"Fold `1 + 1` to the constant 2".into()));
    for line in ["$0", "  print $0a; x := 1;"] {
        assert!(!titles(&text(line)).contains(&"Remove dead assignment".into()), "{line:?}");
    }
}

#[test]
fn fixes_for_a_faint_assignment() {
    let marked = "s := 0; while i < 9 do ($0s := s + 1; u := u + 1; read i); t := s; print i";
    check_action(
        "Remove faint assignment, and any that it feeds",
        marked,
        "s := 0; while i < 9 do (u := u + 1; read i); print i",
    );
    check_action(
        "Remove all faint and dead assignments",
        marked,
        "while i < 9 do (read i); print i",
    );
}

#[test]
fn an_allowance_fits_in_with_the_comment_on_its_line() {
    for (comment, expected) in [
        ("", " //@ allow: dead-assignment"),
        (" // c", " //@ allow: dead-assignment // c"),
        (" # c", " //@ allow: dead-assignment // # c"),
        (" /* c */", " /* c */ //@ allow: dead-assignment"),
        (" /* c\n*/", " //@ allow: dead-assignment\n/* c\n*/"),
        (" //@ allow: wrong-claim // c", " //@ allow: wrong-claim, dead-assignment // c"),
    ] {
        let expected = format!("x := 1;{expected}\nprint a");
        check_action(
            "Allow dead-assignment here",
            &format!("$0x := 1;{comment}\nprint a"),
            &expected,
        );
        assert_eq!(lints::diagnostics(&snapshot(&expected), &[], usize::MAX), []);
    }
}

#[test]
fn rewrites_at_the_cursor() {
    check_action("Reuse `x` for `a + b`", "x := a+b; assert y > $0a+b", "x := a+b; assert y > x");
    check_action("Fold `y` to the constant 3", "y := 3; z := z + $0y", "y := 3; z := z + 3");
    check_action("Drop the loop that is never entered", "skip;\nwhile $0false do skip\n", "skip\n");
    check_action(
        "Hoist `a - b` ahead of the test at 1",
        "if c > 0 then x := $0a - b else y := a - b",
        "t := a - b;\nif c > 0 then x := t else y := t",
    );
    check_action("Use `a` in place of its copy `b`", "b := a; print $0b, b", "b := a; print a, b");
    check_action("Optimise program", "$0x := 2; print x * a", "print 2 * a");
}

#[test]
fn labels_are_written_renumbered_and_removed_with_their_claims() {
    check_action(
        "Write labels into the text",
        "$0[skip]²; if a > 0 then skip",
        "[skip]²; if [a > 0]¹ then [skip]³",
    );
    let marked = "$0[x := 1]^7; [skip]^3\n//@ RD_exit(3) = {(x,7)}";
    check_action("Renumber labels", marked, "[x := 1]^1; [skip]^2\n//@ RD_exit(2) = {(x,1)}");
    check_action("Remove labels", marked, "x := 1; skip\n//@ RD_exit(2) = {(x,1)}");
    let marked = "[$0skip] [7 /* was 3 */];\nskip (/* was 4 */ 9)";
    check_action("Renumber labels", marked, "[skip] [1 /* was 3 */];\nskip (/* was 4 */ 2)");
}

#[test]
fn renaming_follows_into_directives_and_refuses_clashes() {
    let (snapshot, offset) =
        at_cursor("//@ inputs: x\nvar x; $0x += y // x\n//@ AE_gen(1) = {x+y}");
    let renamed = |new| rename::rename(&snapshot, offset, new).map(|e| apply(snapshot.text(), &e));
    assert_eq!(
        renamed("größe").unwrap(),
        "//@ inputs: größe\nvar größe; größe += y // x\n//@ AE_gen(1) = {größe+y}"
    );
    for (new, cause) in
        [("While", "keyword"), ("y", "already"), ("1x", "not a name"), ("", "not a name")]
    {
        assert!(renamed(new).unwrap_err().contains(cause));
    }
}

#[test]
fn renaming_reaches_into_what_cannot_be_read_and_takes_only_the_variable() {
    // `@` marks where the variable stands. Its name is the same as a word that must stay.
    for (old, comment) in [
        ("x", "LV_exit(1) = {@, xx, x'"),
        ("x", "LV_exit(1) = {@; y} // x is live"),
        ("x", "LV_exit(1) = {@} # x is live"),
        ("x", "LV_exit(1) = {@} as x is read"),
        ("x", "LV_exit(1) = {y; /* x */ @} ∪ {@}"),
        ("x", "LV_exit(1) {@, y}"),
        ("x", "LV_exit(1): @"),
        ("x", "LV_exit(x) = {@}"),
        ("x", "LV_{exti}(1) = {@}"),
        ("x", "LW_exit(1) = {@}"),
        ("x", "AE_exit(1) = {-@ + 2@"),
        ("x", "RD_exit(1) = {(@,1), (@ 2)}"),
        ("x", "COPY_exit(1) = {@=y, y=@"),
        ("x", "CP_exit(1) @=2, y=@"),
        ("LV", "LV exit 1 = {@"),
        ("exit", "LV(1) exit {@}"),
        ("empty", "LV_exti(1) = empty"),
        ("top", "CP_exit(1) = {@=top; y ↦ top, (@, top), z top"),
        ("top", "CP_exit(1) = top"),
        ("bot", "CP_exti(1) = bot"),
        ("t", "KP_exit(1) = {@=t}"),
        ("t", "LW_exit(1) = {y, @}"),
        ("inputs", "inputs: y; @"),
        ("x", "inputs @; y = 1 // x"),
        ("x", "input: @"),
        ("x", "live at exit: @"),
        ("all", "live-at-exit: all - y"),
        ("x", "live-at-exit: @ + y"),
        ("x", "live-at-exit: none\n//~ live-at-exit: y, @\n//~ live-at-exit: @!"),
        ("none", "live-at-exit: all\n//~ live-at-exit: none"),
        ("x", "rd-entry: x"),
        ("x", "allow: x"),
        ("x", "note: x is odd"),
    ] {
        let text = |name: &str| {
            format!("read {name}\n//~ {comment}").replace('@', name).replace("//~", "//@")
        };
        let snapshot = snapshot(&text(old));
        assert!(!snapshot.directives.problems.is_empty(), "{comment} can be read");
        let edits = rename::rename(&snapshot, "read ".len(), "new").unwrap();
        assert_eq!(apply(snapshot.text(), &edits), text("new"));
    }
}

#[test]
fn renumbering_reaches_into_a_claim_that_cannot_be_read_and_takes_only_labels() {
    // `@` marks the label 7, which becomes 1.
    for claim in [
        "RD_exit(@) = {(x,@), (x7, @ // 7",
        "RD_exti(@) = {(x,@)}",
        "RD_exit(@) {(x,@)} as 7 assigns it",
        "RD_exit = {(x,@)}",
        "LV_exit(@, @) = {x7}",
        "AE_exit(@) x + 7",
        "CP_exit(@) = {(x,7)",
        "XY_exit(@) = {(x,7)}",
    ] {
        let claim = |label| format!("\n//@ {}", claim.replace('@', label));
        let marked = format!("$0[x := 0]^7{}", claim("7"));
        check_action("Renumber labels", &marked, &format!("[x := 0]^1{}", claim("1")));
        check_action("Remove labels", &marked, &format!("x := 0{}", claim("1")));
    }
}

#[test]
fn highlights_tell_reads_from_writes() {
    let (snapshot, offset) = at_cursor("read x; x := $0x + y");
    let kinds = rename::highlights(&snapshot, offset).into_iter().map(|(_, access)| access);
    assert_eq!(Vec::from_iter(kinds), [Access::Write, Access::Write, Access::Read]);
}

#[test]
fn completion_knows_where_it_is() {
    let words = |marked| {
        let (snapshot, offset) = at_cursor(marked);
        let found = completion::complete(&snapshot, offset);
        let typed = snapshot.text()[found.typed].to_owned();
        Vec::from_iter(
            found.items.into_iter().map(|item| item.text).filter(|w| w.starts_with(&typed)),
        )
    };
    assert_eq!(words("width := 1; w$0"), ["width", "while", "write"]);
    assert_eq!(words("SKIP; UN$0"), ["UNTIL"]);
    assert_eq!(words("//@ live-$0"), ["live-at-exit"]);
    assert_eq!(words("a1 := 1\n//@ live-at-exit: a$0"), ["auto", "all", "a1"]);
    assert_eq!(words("//@ allow: dead-$0"), ["dead-assignment"]);
    assert_eq!(words("// w$0"), [""; 0]);
}

fn completed(marked: &str) -> Vec<String> {
    let (snapshot, offset) = at_cursor(marked);
    let show = |item: completion::Item| match item.detail {
        Some(detail) => format!("{}: {detail}", item.text),
        None => item.text,
    };
    completion::complete(&snapshot, offset).items.into_iter().map(show).collect()
}

#[test]
fn nothing_is_completed_in_an_unclosed_comment_or_text() {
    for opener in [
        "/*",
        "(*",
        "{-",
        "print \"",
        "print “",
        "print „",
        "print ”",
        "print '",
        "print ‘",
        "x := a --b",
    ] {
        for rest in ["$0", " w$0", " w$0 w", " w $0\nskip"] {
            assert_eq!(completed(&format!("w := 1;\n{opener}{rest}")), [""; 0], "{opener}{rest}");
        }
    }
    for marked in ["/* a\n\n$0", "skip (* a\nb\n  $0\n", "print \"a\\\"$0", "//@ inputs: a // $0"] {
        assert_eq!(completed(marked), [""; 0], "{marked}");
    }
    for marked in [
        "$0/* a",
        "/* a */$0",
        "print \"a\"$0",
        "print \"a\n$0",
        "print 'a', $0",
        "print 'a\n$0",
        "x' := $0",
    ] {
        assert!(completed(marked).contains(&"while".into()), "{marked}");
    }
}

#[test]
fn a_label_in_a_claim_is_completed() {
    let after = |claim: &str| completed(&format!("[x := 1]^7; [print x]^12\n//@ {claim}"));
    let labels = ["7: x := 1", "12: print x", "?: the start of the program"];
    for claim in ["LV_exit($0", "lv out ( 1$0) = {x}", "RD($0)"] {
        assert_eq!(after(claim), labels[..2], "{claim}");
    }
    for claim in ["RD_exit(7) = {(x,$0", "RD_exit(7) = {(x,?), ( x , 1$0)}"] {
        assert_eq!(after(claim), labels, "{claim}");
    }
    for claim in
        ["RD_exit(7) = {($0", "RD_exit(7) = {(x,7),$0", "LV_exit(7) = {x,$0", "CP_exit(7) = {(y,$0"]
    {
        assert!(after(claim).contains(&"x".into()), "{claim}");
    }
}

#[test]
fn symbols_and_folds() {
    let snapshot = snapshot("// a\n// b\nif x > 0 then\n  x := y;\n  skip\nelse\n  skip");
    let symbols = outline::symbols(&snapshot).into_iter().map(|name| name.span).collect();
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
    let classes = classify(&snapshot.syntax, everything(&snapshot)).into_iter();
    let shown = classes.map(|(span, class)| format!("{}:{class:?}", &snapshot.text()[span]));
    assert_eq!(
        Vec::from_iter(shown).join(" "),
        "output:Target :=:Operator a:Variable -:Operator -:Operator 1:Number ^1:Label -- c:Comment \
         {- d:Comment e -}:Comment output:Keyword \"#\":Text //@ quiz:Directive"
    );
}

#[test]
fn deadness_gives_its_reason_when_liveness_is_not_shown() {
    let (snapshot, offset) = at_cursor("$0x := 1; x := 2");
    let settings = Settings { hover_analyses: vec![analysis("dv")], ..Settings::default() };
    let shown = hover::hover(&snapshot, offset, &settings).unwrap().plain_text();
    assert!(shown.contains("x is dead here: it is overwritten at 2 before any read"), "{shown}");
}

fn reasons(marked: &str, key: &str) -> Vec<String> {
    let (snapshot, offset) = at_cursor(marked);
    let settings = Settings { hover_analyses: vec![analysis(key)], ..Settings::default() };
    let shown = hover::hover(&snapshot, offset, &settings).unwrap().plain_text();
    let prefix = format!("{}: ", analysis(key).symbol);
    let below_title = shown.split("\n\n").nth(1).unwrap();
    below_title.lines().filter_map(|line| Some(line.strip_prefix(&prefix)?.into())).collect()
}

#[test]
fn a_reason_follows_a_value_from_variable_to_variable() {
    for (marked, key, reason) in [
        (
            "$0x := 1; y := x; z := y; print z",
            "slv",
            "x is strongly live here: it goes into y at 2 and then z at 3, which is read at 4, by 1 → 2 → 3 → 4",
        ),
        (
            "//@ live-at-exit: y\n$0x := 1; y := x",
            "slv",
            "x is strongly live here: it goes into y at 2, which is live at the end of the program, by 1 → 2 → end",
        ),
        (
            "$0x := 1; y := x; print z",
            "slv",
            "x is faint here: it is read only at 2, to compute values that nothing needs",
        ),
        (
            "$0x := 1; x := 2; print x",
            "slv",
            "x is faint here: it is overwritten at 2 before any read",
        ),
        (
            "read a; b := a + 1; print $0b",
            "taint",
            "b is tainted here: a is read in at 1 and goes into b at 2, by 1 → 2 → 3",
        ),
        (
            "//@ tainted: h\n$0b := k + h",
            "taint",
            "b is tainted here: h is tainted at the start and goes into b at 1, by start → 1",
        ),
        (
            "read a; a := 0; print $0a",
            "taint",
            "a is not tainted here: it is last assigned at 2, from nothing that is tainted",
        ),
        (
            "b := a; print $0b",
            "copy",
            "b=a is available here: every path makes this copy, last at 1, and assigns neither variable since",
        ),
        ("b := a; a := 0; print $0b", "copy", "b=a is not available here: 2 assigns a, by 2 → 3"),
    ] {
        assert_eq!(reasons(marked, key), [reason]);
    }
}

#[test]
fn the_hover_explains_what_the_hints_show_unless_it_is_set() {
    let hinted =
        Settings { hint_analyses: vec![analysis("ae"), analysis("slv")], ..Settings::default() };
    assert_eq!(hinted.hovered(), [&[analysis("slv")], classical()].concat());
    let set = Settings { hover_analyses: vec![analysis("rd")], ..hinted };
    assert_eq!(set.hovered(), [analysis("rd")]);
}
