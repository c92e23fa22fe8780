//! How many bytes an edit has lexed and parsed again.

use crate::syntax::Syntax;
use crate::testing::{for_programs, random_edit};
use crate::text::{Edit, Span, apply};

fn reparsed(old: &str, from: &str, to: &str) -> usize {
    assert!(old.contains(from));
    Syntax::parse(old).reparse(old.replacen(from, to, 1)).parsed
}

#[test]
fn a_local_edit_stays_local_at_any_depth() {
    let filler = "  x := x + 1;\n".repeat(2_000);
    let middle = format!("{filler}  y := here;\n{filler}");
    for text in [
        middle.clone(),
        middle.replace('\n', ""),
        format!("begin\n{middle}end"),
        format!("while a > 0 do\n{middle}"),
        format!("if a > 0 then while b > 0 do\n{middle}od fi"),
    ] {
        for new in ["there", "", "here +", "(", "1; while c > 0 do z := 2", "1 od", "/* c */ 1"] {
            assert!(reparsed(&text, "here", new) < 120, "for {new:?}");
        }
    }
}

#[test]
fn an_opened_comment_reaches_as_far_as_it_must() {
    let filler = "x := x + 1;\n".repeat(100);
    let text = format!("here;\n{filler}/* c */\n{}", filler.repeat(9));
    assert!((filler.len()..filler.len() + 60).contains(&reparsed(&text, "here;", "/*")));
}

#[test]
fn each_edit_of_a_rewrite_stays_local() {
    let text = "x := x + 1;\n".repeat(3_000);
    let edits = [0, 12_000, 24_000].map(|start| Edit::replace(Span::new(start, start + 1), "y"));
    assert!(Syntax::parse(text).rewritten(&edits).parsed < 3 * 60);
}

#[test]
fn several_edits_give_what_parsing_does() {
    for_programs(300, |_, text, random| {
        let text = text.repeat(3);
        let edits = Vec::from_iter((0..random.below(6)).map(|_| random_edit(&text, random)));
        let (fresh, rewritten) =
            (Syntax::parse(apply(&text, &edits)), Syntax::parse(text).rewritten(&edits));
        assert_eq!(rewritten.phrases, fresh.phrases, "{edits:?}");
        assert_eq!(rewritten.comments, fresh.comments, "{edits:?}");
    });
}
