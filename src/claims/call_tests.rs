//! Claims on programs with procedures.

use super::tests::{grade, with_claims};
use super::{Marking, sheet};
use crate::analyses::REGISTRY;
use crate::lints;
use crate::testing::{for_programs_with_procedures, snapshot};
use crate::text::apply;

/// The calls are at 4 and 6.
const TWO_CALLS: &str =
    "proc f(val z, res r) is r := z * 42 end; call f(0, x); call f(87, y); print x + y";

fn complaints(program: &str, claims: &[&str]) -> String {
    let found = lints::diagnostics(&snapshot(&with_claims(program, claims)), &[], 99);
    found
        .iter()
        .map(|own| format!("{} ({})\n", own.message, own.help.as_deref().unwrap_or("")))
        .collect()
}

#[test]
fn a_claim_is_on_one_context_or_on_all_together() {
    let right = [
        "CP_entry(2)[4] = {z=0}",
        "CP_2 [6] = {z=87, x=0}",
        "CP_entry(2) = {}",
        "CP_entry(8)[Λ] = {x=0, y=3654}",
        "LV_exit[8] = {}",
    ];
    assert_eq!(grade(TWO_CALLS, &right), (5, 0, 0));
    assert_eq!(grade(TWO_CALLS, &["CP_entry(2)[6] = {z=0}", "CP_entry(2) = {z=0}"]), (0, 2, 0));
    assert_eq!(grade(TWO_CALLS, &["LV_entry(8) = {x, y}", "LV_entry(8)[] = {x, y}"]), (1, 0, 0));
}

#[test]
fn the_value_of_a_call_is_claimed_by_its_name() {
    let program = "int f(int a, int b) { return a * b; } main() { print f(2, 1 + 2); }";
    assert_eq!(
        grade(program, &["LV_entry(6) = {f(2, 1 + 2)}", "CP_entry(6) = {f(2,1+2)=6}"]),
        (2, 0, 0)
    );
}

#[test]
fn a_wrong_claim_is_told_what_is_wrong() {
    let told = |claim| complaints(TWO_CALLS, &[claim]);
    assert_eq!(
        told("CP_entry(2)[5] = {}"),
        "2 has no context [5] (under `context: 1` it has [4] and [6])\n"
    );
    assert!(told("LV_entry(8) = {z}").starts_with("`z` is not a variable at this label"));
    assert!(told("AE_entry(8) = {z * 42}").starts_with("`z` is not a variable at this label"));
    assert!(told("CP_entry(8) = {}").contains("would be right under `context: 0`"));
    let unsound = told("CP_entry(2)[6] = {x=0, z=0}");
    assert!(
        unsound.contains("the call at 6 passes it `87`") && unsound.contains("with `z` = 87"),
        "{unsound}"
    );
    let inherited = complaints(TWO_CALLS, &["CP_entry(2)[4] = {z=1}", "CP_entry(5) = {x=42}"]);
    assert!(
        inherited.contains("`CP_entry(5)` only follows from the mistake in `CP_entry(2)[4]`"),
        "{inherited}"
    );
}

#[test]
fn a_sheet_that_is_filled_in_is_all_right() {
    for_programs_with_procedures(40, |text, random| {
        let (analysis, text) =
            (random.pick(REGISTRY), format!("{text}\n//@ context: {}", random.below(2)));
        let blank = apply(&text, &[sheet::blank(&snapshot(&text), analysis).unwrap()]);
        let filled = snapshot(&apply(&blank, &sheet::fill(&snapshot(&blank), analysis).unwrap()));
        let grade = Marking::of(&filled).unwrap().grade();
        assert_eq!(
            (grade.right, grade.wrong),
            (2 * filled.points().ids().len(), 0),
            "{}",
            filled.text()
        );
    });
}
