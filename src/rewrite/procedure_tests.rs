//! The rewrites on programs with procedures.

use super::Pass::*;
use super::tests::{acted, check};

#[test]
fn the_program_stays_the_program() {
    check(&[Dead], "proc p is print a end; x := 1", "proc p is print a end; skip");
    check(
        &[Branch],
        "begin proc p is print a end; if false then call p fi end",
        "begin proc p is print a end; skip end",
    );
}

#[test]
fn a_procedure_outlives_its_unreachable_call() {
    check(
        &[Unreachable],
        "proc p is print a end; if a > 0 then (halt; [call p]^4_5)",
        "proc p is print a end; if a > 0 then (halt)",
    );
    check(
        &[Unreachable],
        "f() { halt; return 1; }\nx = f(); print x;",
        "f() { halt; return 1; }\nx = f();",
    );
}

#[test]
fn an_argument_for_a_result_stays_a_variable() {
    let head = "proc p(val n, res r) is read r end; ";
    check(&[Fold], &format!("{head}x := 1; call p(x, x)"), &format!("{head}x := 1; call p(1, x)"));
    check(&[Copy], &format!("{head}x := y; call p(x, x)"), &format!("{head}x := y; call p(y, x)"));
}

#[test]
fn the_labels_of_entries_exits_and_returns_are_written_renumbered_and_removed() {
    let bare = "proc p(val n) is x := n end; call p(1); print x";
    let labelled = "proc p(val n) is^1 [x := n]^2 end^3; [call p(1)]^4_5; [print x]^6";
    assert_eq!(acted(bare, "Write labels into the text"), labelled);
    assert_eq!(acted(labelled, "Remove labels"), bare);
    let raised = "proc p is²⁰ [skip]⁹ end⁷; [call p]¹₁₂ //@ LV_exit(12) = {}";
    assert_eq!(
        acted(raised, "Renumber labels"),
        "proc p is¹ [skip]² end³; [call p]⁴₅ //@ LV_exit(5) = {}"
    );
    assert_eq!(
        acted("f(n) { return n; }\nx = f(1);", "Write labels into the text"),
        "f(n) { [return n]^2; }\n[x = f(1)]^6;"
    );
}

#[test]
fn jumps_in_a_procedure_follow_their_targets() {
    check(
        &[Dead],
        "1: proc p(n)\n2:   if n > 0 goto 4\n3:   print n\n4:   x := 1\n5: endp\n6: call p(a)\n",
        "1: proc p(n)\n2:   if n > 0 goto 4\n3:   print n\n4:   skip\n5: endp\n6: call p(a)\n",
    );
    let text = "proc p is^3 [goto 9]^4; [call p]^5_6 end^9; [call p]^1_2";
    assert_eq!(
        acted(text, "Renumber labels"),
        "proc p is^1 [goto 5]^2; [call p]^3_4 end^5; [call p]^6_7"
    );
}
