//! How many bytes an edit has lexed and parsed again.

use crate::syntax::Syntax;

fn reparsed(old: &str, from: &str, to: &str) -> usize {
    assert!(old.contains(from));
    Syntax::parse(old).reparse(old.replacen(from, to, 1)).parsed.len()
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
