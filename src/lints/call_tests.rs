//! Findings across calls. Each has to hold in every context.

use expect_test::expect;

use crate::diagnostic::Code;
use crate::lints::diagnostics;
use crate::testing::{check_lints as check, snapshot};
use crate::text::apply;

#[test]
fn a_global_that_a_callee_reads_is_not_dead() {
    check("proc p is print g end; g := 1; call p; g := 2; call p", expect![""]);
    check(
        "proc p is g := 2 end; g := 1; call p; print g",
        expect![[r#"
            dead-assignment at `g := 1`: this value of `g` is overwritten at 2 before it is read
              `g := 2`: overwritten at 2
        "#]],
    );
}

#[test]
fn a_result_is_dead_only_if_no_call_uses_it() {
    let procedure = "proc p(res r) is r := 1 end; call p(x); call p(y); ";
    check(&format!("{procedure}print y"), expect![""]);
    check(
        &format!("{procedure}print z"),
        expect![[r#"
            dead-assignment at `r := 1`: this value of `r` is never read
        "#]],
    );
}

#[test]
fn a_procedure_that_nothing_calls_may_get_and_give_anything() {
    check("proc p(val a, res r) is if a > 0 then g := 1 fi; r := h end; print x", expect![""]);
}

#[test]
fn a_test_is_constant_only_if_it_is_in_every_context() {
    let procedure = "proc p(val a) is if a > 0 then print a fi end; call p(1); ";
    check(&format!("{procedure}call p(0)"), expect![""]);
    check(
        &format!("{procedure}call p(1)"),
        expect![[r#"
            constant-condition at `a > 0`: this test is always true: `a` is 1 here
        "#]],
    );
}

#[test]
fn an_expression_stays_available_unless_the_callee_changes_it() {
    let program = |body| {
        format!(
            "proc p is {body} end; main() {{ var l; l = 1 + h; print l * g; p(); print l * g }}"
        )
    };
    check(&program("g := 0"), expect![""]);
    check(
        &program("print 0"),
        expect![[r#"
            redundant-computation at `l * g`: `l * g` is already computed on every path to here, at 5
              `l * g`: computed at 5
        "#]],
    );
}

#[test]
fn a_result_that_may_be_missing_is_reported_where_it_is_used() {
    check(
        "int f(int n) { if (n > 0) return 1; } main() { print f(x); }",
        expect![[r#"
            uninitialized-variable at `f(x)`: `f(x)` may have no value here: no `return` gives it one on the path 1 → 2 → 4 → 6 → 7 from the entry of `f`
        "#]],
    );
}

#[test]
fn a_res_parameter_that_is_never_assigned_is_named_where_its_target_is_read() {
    check(
        "proc p(res r) is skip end; print x; call p(x); print x",
        expect![[r#"
            uninitialized-variable at `x`: `x` may have no value here: it is copied from `r`, which is not assigned on the path 1 → 2 → 3 → 6 → 7 from the entry of `p`
        "#]],
    );
}

#[test]
fn a_main_that_never_runs_is_reported() {
    check(
        "int g; print 3; int main() { print g; }",
        expect![[r#"
            unreachable-code at `main`: nothing calls `main`, so it never runs: the statements outside all procedures are the program
              `print 3`: the program starts here
        "#]],
    );
    check("int main() { print g; } main();", expect![""]);
}

#[test]
fn calls_that_share_a_context_bring_no_false_warning() {
    check(
        "//@ context: 0\n//@ tainted: h\n//@ inputs: h
         int same(int n) { return n; }
         main() { if (same(h) > 0) print same(1); g = 1; same(2); print g; }",
        expect![""],
    );
}

#[test]
fn faint_is_told_from_dying_across_calls() {
    check(
        "proc p(res r) is s := s + 1; t := a; r := t end; call p(x); call p(x); print a",
        expect![[r#"
            faint-assignment at `s := s + 1`: this value of `s` is read only at 2, to compute values that nothing needs
            dead-assignment at `r := t`: this value of `r` is never read
        "#]],
    );
}

#[test]
fn what_follows_a_call_that_never_returns_is_unreachable() {
    check(
        "proc p is halt end; call p; print x",
        expect![[r#"
            unreachable-code at `print x`: no path from the start leads here, so this never runs
              `call p`: the call at 4 never returns
        "#]],
    );
}

#[test]
fn a_label_of_an_entry_an_exit_or_a_return_can_be_a_duplicate() {
    for text in [
        "proc p is¹ skip end¹; call p",
        "proc p is¹ skip end; [call p]⁴₁",
        "proc p is skip end; [call p]^4_4",
    ] {
        let found = diagnostics(&snapshot(text), &[], 9);
        assert_eq!(
            Vec::from_iter(found.iter().map(|own| own.code)),
            [Code::DuplicateLabel],
            "{text}"
        );
        assert!(!snapshot(&apply(text, found[0].fix.as_slice())).has_errors(), "{text}");
    }
}

#[test]
fn too_many_contexts_are_refused_by_name() {
    let program = format!("proc p is {} end; call p", "call p; ".repeat(30));
    let codes = |length| {
        let found = diagnostics(&snapshot(&format!("//@ context: {length}\n{program}")), &[], 99);
        Vec::from_iter(found.into_iter().filter(|own| own.code == Code::LimitExceeded))
    };
    // The 62 blocks of `p` have about 30² contexts, and then 30³.
    assert!(codes(2).is_empty());
    assert!(codes(3)[0].message.contains("choose a shorter `context`"));
}

#[test]
fn a_context_that_is_too_long_is_told_the_lengths() {
    let found = diagnostics(&snapshot("//@ context: 4\nskip"), &[], 9);
    assert_eq!(found[0].help.as_deref(), Some("write `1`, `0`, `2` or `3`"));
}
