use expect_test::expect;

use super::{at_cursor, check_hover};
use crate::analyses::classical;
use crate::ide::{Settings, hover, keys};
use crate::testing::analysis;

#[test]
fn a_function_that_is_no_kill_and_gen_stands_below_the_table() {
    let (snapshot, offset) = at_cursor("[x := a + b]^$01; print x");
    let settings =
        Settings { hover_analyses: Some(keys(&[analysis("slv")])), ..Settings::default() };
    let text = hover::hover(&snapshot, offset, &settings).unwrap().plain_text();
    let expected = "

SLV: φ(S) = (S \\ {x}) ∪ ({a, b} if x ∈ S), where S is the exit
";
    assert!(text.split_once("(SLV)  {a, b}  {x}\n").unwrap().1.contains(expected), "{text}");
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

            LV: x is live after 1: read at 3, by 1 → 2 → 3
            AE: a+b is available after 1: every path computes it, last at 1, and changes none of its variables since

            live-at-exit: none (auto: the program prints a variable); rd-entry: unknown"#]],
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
    let settings = Settings {
        hover_analyses: Some(keys(&[analysis("lv"), analysis("ae")])),
        ..Settings::default()
    };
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
fn deadness_gives_its_reason_when_liveness_is_not_shown() {
    let (snapshot, offset) = at_cursor("$0x := 1; x := 2");
    let settings =
        Settings { hover_analyses: Some(keys(&[analysis("dv")])), ..Settings::default() };
    let shown = hover::hover(&snapshot, offset, &settings).unwrap().plain_text();
    assert!(shown.contains("x is dead here: it is overwritten at 2 before any read"), "{shown}");
}

fn reasons(marked: &str, key: &str) -> Vec<String> {
    let (snapshot, offset) = at_cursor(marked);
    let settings = Settings { hover_analyses: Some(keys(&[analysis(key)])), ..Settings::default() };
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
        Settings { hint_analyses: keys(&[analysis("ae"), analysis("slv")]), ..Settings::default() };
    let snapshot = crate::testing::snapshot("");
    assert_eq!(hinted.hovered(&snapshot), [analysis("ae"), analysis("slv")]);
    let no_hints = Settings { hint_analyses: Vec::new(), ..Settings::default() };
    for settings in [Settings::default(), no_hints] {
        assert_eq!(settings.hovered(&snapshot), [analysis("lv"), analysis("ae")]);
    }
    for set in [&[analysis("rd")], classical(), &[]] {
        let settings = Settings { hover_analyses: Some(keys(set)), ..hinted.clone() };
        assert_eq!(settings.hovered(&snapshot), set);
    }
}

#[test]
fn long_sets_are_whole_and_get_a_line_each() {
    let (snapshot, offset) = at_cursor("a := 1; b := 2; c := 3; d := 4; [e := f + g + h]^$05");
    let settings = Settings { hint_analyses: keys(&[analysis("rd")]), ..Settings::default() };
    let text = hover::hover(&snapshot, offset, &settings).unwrap().plain_text();
    let expected = "
       reaching (RD)
entry  {(a,1), (b,2), (c,3), (d,4), (e,?), (f,?), (g,?), (h,?)}
exit   {(a,1), (b,2), (c,3), (d,4), (e,5), (f,?), (g,?), (h,?)}
kill   {(e,?), (e,5)}
gen    {(e,5)}
";
    assert!(text.contains(expected), "{text}");
    assert_eq!(text.matches("RD: ").count(), 2);
}

#[test]
fn two_analyses_share_the_room_for_reasons() {
    let count = |picked: &[&'static _]| {
        let (snapshot, offset) = at_cursor("[skip]^$01; print a + b + c");
        let settings = Settings { hint_analyses: keys(picked), ..Settings::default() };
        hover::hover(&snapshot, offset, &settings).unwrap().plain_text().matches("LV: ").count()
    };
    assert_eq!([count(&[analysis("lv")]), count(&[analysis("lv"), analysis("ae")])], [3, 2]);
}

#[test]
fn an_assertion_is_proved_or_has_the_state_that_falls_short() {
    let text = |test| format!("i := 0; while i < 100 do (i := i + 1; $0assert {test})");
    check_hover(
        &text("i > 0"),
        &[],
        expect![[r#"
            [assert i > 0]⁴

            INTERVAL: this assertion is proved: i is [1,100] here"#]],
    );
    check_hover(
        "i := rand(0, 100); $0assert i < 90",
        &[],
        expect![[r#"
            [assert i < 90]²

            INTERVAL: this assertion is not proved: i is [0,100] here, and it may fail where i is [90,100]"#]],
    );
}

#[test]
fn an_assumption_needs_no_proof() {
    check_hover("$0assume x > 0", &[], expect!["[assume x > 0]¹"]);
}

#[test]
fn a_test_shows_both_of_its_edges() {
    check_hover(
        "i := 0; while $0i < 100 do i := i + 1",
        &[crate::testing::analysis("interval")],
        expect![[r#"
            [i < 100]²

            INTERVAL: the true edge tells i=[0,99], and the false edge tells i=[100,100]

            INTERVAL: i is in [0,100] here: round the loop at 2 it grew from [0,0] to [0,1], so widening (∇) made it [0,+∞], and narrowing (Δ) brought it back to [0,100]

                                 entry        exit
            interval (INTERVAL)  {i=[0,100]}  {i=[0,100]}

            tests: refine; widening: infinity; narrowing: on"#]],
    );
}
