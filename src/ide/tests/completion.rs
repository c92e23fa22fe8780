use super::at_cursor;
use crate::ide::completion;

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
    assert_eq!(words("week := 1\n//@ sheet-id: w$0"), [""; 0]);
    assert_eq!(words("// w$0"), [""; 0]);
}

pub(super) fn completed(marked: &str) -> Vec<String> {
    let (snapshot, offset) = at_cursor(marked);
    let show = |item: completion::Item| match item.detail {
        Some(detail) => format!("{}: {detail}", item.text),
        None => item.text,
    };
    completion::complete(&snapshot, offset).items.into_iter().map(show).collect()
}

#[test]
fn nothing_is_completed_in_an_unclosed_comment_or_text() {
    for opener in
        ["/*", "(*", "{-", "print \"", "print “", "print „", "print ”", "print '", "print ‘"]
    {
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
