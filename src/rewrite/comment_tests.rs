//! Comments hold up no rewrite, and each of them stays.

use super::Pass::*;
use super::tests::{acted, check};
use super::{Pass, optimize};
use crate::ide::Settings;
use crate::ide::actions::{NO_PLACE, actions};
use crate::lints;
use crate::snapshot::Snapshot;
use crate::syntax::lex;
use crate::testing::{Inputs, Random, for_programs, for_programs_with_procedures, snapshot};
use crate::text::{Edit, Span, apply};

/// The program with a comment after many of its tokens, and those comments in text order.
fn sprinkled(text: &str, random: &mut Random) -> (Snapshot, Vec<String>) {
    let (mut now, mut comments) = (snapshot(text), Vec::new());
    for (n, token) in lex::tokens(text).iter().enumerate().rev() {
        if !random.one_in(4) {
            continue;
        }
        let comment = format!("/* note {n} */");
        let edit = Edit::insert(token.span.end(), format!(" {comment}"));
        let next = now.edited(apply(now.text(), &[edit]), now.options());
        // Some tokens, such as those of `++`, have to touch, and a line has to keep its indentation.
        let lines =
            |own: &Snapshot| Vec::from_iter(own.syntax.phrases.iter().map(|p| p.line.indent));
        let is_alike = next.cfg().graph.edges() == now.cfg().graph.edges()
            && lines(&next) == lines(&now)
            && next.syntax.comments.len() > now.syntax.comments.len();
        if is_alike && lints::about_reading(&next, 1).is_empty() {
            now = next;
            comments.insert(0, comment);
        }
    }
    (snapshot(now.text()), comments)
}

fn notes(text: &str) -> Vec<&str> {
    let note = |(at, _)| &text[at..at + text[at..].find("*/").unwrap() + 2];
    text.match_indices("/* note").map(note).collect()
}

#[test]
fn comments_between_the_tokens_hold_up_no_pass() {
    let mut changes = 0;
    let mut check = |text: &str, random: &mut Random| {
        let (original, comments) = sprinkled(text, random);
        for passes in [&Pass::DEFAULT[..], &[Merge], &Pass::ALL] {
            let plain = optimize(&snapshot(text), passes).unwrap();
            let optimized = optimize(&original, passes).unwrap();
            let new = optimized.change.text();
            let shown = format!("{passes:?} on\n{}\ngives\n{new}", original.text());
            assert_eq!(optimized.refused.len(), plain.refused.len(), "{shown}");
            assert_eq!(optimized.changes.len(), plain.changes.len(), "{shown}");
            assert_eq!(notes(new), comments, "{shown}");
            let after = Snapshot::parse(new, original.with_fixed_results().options());
            Inputs::random(random).judge(&original, &after);
            changes += optimized.changes.len();
        }
    };
    for_programs(100, |_, text, random| check(text, random));
    for_programs_with_procedures(40, &mut check);
    assert!(changes > 500, "{changes}");
}

#[test]
fn comments_between_the_tokens_hold_up_no_action() {
    let mut done = 0;
    for_programs(60, |_, text, random| {
        let (original, comments) = sprinkled(text, random);
        for action in
            actions(&original, Span::new(0, original.text().len()), &Settings::default(), true)
        {
            let shown = format!("{} on\n{}", action.title, original.text());
            match (action.edits)() {
                Ok(change) => assert_eq!(notes(change.text()), comments, "{shown}"),
                Err(reason) => assert_eq!(reason, NO_PLACE, "{shown}"),
            }
            done += 1;
        }
    });
    assert!(done > 500, "{done}");
}

#[test]
fn a_declaration_that_goes_or_is_split_keeps_its_comments() {
    for (before, after) in [
        (
            "int x = 1;\nprint(x);\nint /* count */ y = 2;\nprint(y);",
            "int x = 1;\nprint(x);\n/* count */ x = 2;\nprint(x);",
        ),
        (
            "int /* 1 */ x = a /* 2 */, /* 3 */ y = x + /* 4 */ 1, // 5 m\n  z = 2; print(y, z, a);",
            "int /* 1 */ x = a /* 2 */; /* 3 */ x = x + /* 4 */ 1; // 5 m\n  int z = 2; print(x, z, a);",
        ),
        (
            "int x, /* late */ y; x = 1; print(x); y = 2; print(y);",
            "int x /* late */; x = 1; print(x); x = 2; print(x);",
        ),
    ] {
        check(&[Merge], before, after);
    }
}

#[test]
fn a_call_that_is_kept_keeps_the_comments_of_its_assignment() {
    let program =
        |line| format!("int f() {{ return 1; }}\nint main() {{\n  {line}\n  x = 0; print(x);\n}}");
    check(&[Dead], &program("x = /* unused */ f();"), &program("/* unused */ f();"));
}

#[test]
fn the_allowance_of_a_removed_statement_becomes_a_plain_comment() {
    let remark = "allow: uninitialized-variable // set by the caller\nprint a";
    check(&[Dead], &format!("x := y //@ {remark}"), &format!("// {remark}"));
}

#[test]
fn a_comment_inside_the_number_of_a_line_stays_on_that_line() {
    check(&[Dead], "1: x = 1\n2: x = 2\n3 /* last */: print x", "2: x = 2\n3: /* last */ print x");
}

#[test]
fn labels_come_and_go_around_comments() {
    assert_eq!(
        acted("[x := /* a */ 1 /* b */] /* c */ ^7", "Remove labels"),
        "x := /* a */ 1 /* b */ /* c */"
    );
}
