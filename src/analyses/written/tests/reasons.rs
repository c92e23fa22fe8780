//! What is said of the facts of an analysis that a file writes.

use super::model;
use crate::analyses::why::Focus;
use crate::testing::snapshot;

/// Why `x` is in the set that flows into a block, or is not.
fn reason(program: &str, (file, key): (&str, &str), label: u32) -> String {
    let snapshot = snapshot(&format!("{program}{}", model(file)));
    let (cfg, instance) = (snapshot.cfg(), snapshot.instance(snapshot.named(key).unwrap()));
    let focus = Focus { read: cfg.terms.variable("x"), ..Focus::default() };
    instance.solved.reasons(&snapshot.program, cfg.labelled(label).unwrap(), Some(focus)).concat()
}

#[test]
fn kill_and_gen_have_witnesses() {
    let assigned = |program, label| reason(program, ("definite-assignment", "da"), label);
    assert_eq!(
        assigned("if y > 0 then x := 1 else read x fi; print x", 4),
        "`x` is in the set here: on every path it is generated at 2 or 3, and nothing in between kills it"
    );
    assert_eq!(
        assigned("if y > 0 then x := 1 fi; print x", 3),
        "`x` is not in the set here: `start` lacks it, and nothing generates it on the path start → 1 → 3"
    );
    assert_eq!(
        reason("skip; skip; print x", ("live-variables", "live"), 1),
        "`x` is in the set here: it is generated at 3, by 1 → 2 → 3"
    );
}

#[test]
fn other_rules_are_named_where_they_decide() {
    let secret = |program, label| reason(program, ("tainted-variables", "secret"), label);
    assert_eq!(
        secret("read y; x := y; while x > 0 do x := x - 1 od; print x", 5),
        "`x` is in the set here: the rule for `x := a` puts it in at 2, by 2 → 3 → 5"
    );
    assert_eq!(
        secret("if y > 0 then x := 1 fi; print x", 3),
        "`x` is not in the set here: the rule for `x := a` leaves it out at 2, by 2 → 3; \
         and `start` lacks it, by 1 → 3"
    );
    assert_eq!(
        secret("proc p(res r) is read r end;\n[call p(x)]^7_8; [print x]^9", 9),
        "`x` is in the set here: the call at 7 puts it in, by 8 → 9"
    );
}

#[test]
fn what_a_call_does_is_not_called_a_gen() {
    assert_eq!(
        reason(
            "proc p(res r) is skip end;\n[call p(x)]^7_8; [print x]^9",
            ("definite-assignment", "da"),
            9
        ),
        "`x` is in the set here: on every path it is put in by the call at 7, and nothing in between kills it"
    );
}
