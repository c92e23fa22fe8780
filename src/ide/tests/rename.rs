use super::at_cursor;
use crate::ide::rename;
use crate::testing::snapshot;
use crate::text::apply;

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
        ("x", "LV_exit(1) = {@, xx, x', +"),
        ("x", "LV_exit(1) = {@; y!} // x is live"),
        ("x", "LV_exit(1) = {@!} # x is live"),
        ("x", "LV_exit(1) = {@} as x is read"),
        ("x", "LV_exit(1) = {y; /* x */ @} ∩ {@}"),
        ("x", "LV_exit(1) {@, y}"),
        ("x", "LV_exit(1): @"),
        ("x", "LV_exit(x) = {@}"),
        ("x", "LV_{exti}(1) = {@}"),
        ("x", "LW_exit(1) = {@}"),
        ("x", "AE_exit(1) = {-@ + 2@"),
        ("x", "RD_exit(1) = {(@,1), (@ !)}"),
        ("x", "COPY_exit(1) = {@=y, y=@, z"),
        ("x", "CP_exit(1) @=2, y=@"),
        ("LV", "LV exit 1 = {@ +"),
        ("exit", "LV(1) exit {@}"),
        ("empty", "LV_exti(1) = empty"),
        ("top", "CP_exit(1) = {@=top; y ↦ top, (@, top), z top, y"),
        ("top", "CP_exit(1) = top!"),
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
