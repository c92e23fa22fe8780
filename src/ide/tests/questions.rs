use serde_json::{Value, json};

use crate::claims::questions;
use crate::ide::panel::flow_graph;
use crate::testing::{analysis, snapshot};
use crate::text::apply;

const PROGRAM: &str = "//@ quiz\nx := secret; print x\n";

fn graph(text: &str) -> Value {
    json!(flow_graph(&snapshot(text), Some(analysis("lv")), |_| ()).unwrap())
}

#[test]
fn each_claim_is_a_question_with_its_verdict() {
    let claims =
        "//@ LV_entry(1) = {}\n//@ LV_exit(1) = {x}\n//@ lv in 2 = ?\n//@ LV_exit(2) = {x +\n";
    let graph = graph(&format!("{PROGRAM}{claims}"));
    let each = |member| json!([0, 1, 2, 3].map(|index| &graph["questions"][index][member]));
    assert_eq!(each("name"), json!(["LV_entry(1)", "LV_exit(1)", "LV_entry(2)", "LV_exit(2)"]));
    assert_eq!(each("answer"), json!(["{}", "{x}", "", "{x +"]));
    assert_eq!(each("verdict"), json!(["wrong", "right", "unanswered", "unreadable"]));
    assert!(each("message")[0].as_str().unwrap().contains("breaks the equation"));
    assert!(each("message")[3].is_string());
    assert_eq!(graph["count"], json!({"right": 1, "wrong": 2, "unanswered": 1}));
    assert!(!graph["questions"].to_string().contains("secret"));
}

#[test]
fn there_are_no_questions_outside_a_quiz_and_no_verdicts_beside_errors() {
    assert!(graph("x := 1\n//@ LV_exit(1) = ?").get("questions").is_none());
    let broken = graph(&format!("{PROGRAM}y := \n//@ LV_exit(1) = {{x}}"));
    assert_eq!(broken["questions"][0]["answer"], "{x}");
    assert!(broken["questions"][0]["verdict"].is_null() && broken["count"].is_null());
}

#[test]
fn an_answer_changes_its_claim_and_nothing_else() {
    for (claim, typed, expected) in [
        ("LV_exit(1) = ?", " {x} ", "LV_exit(1) = {x}"),
        ("lv out 1={x, y}", "", "lv out 1=?"),
        ("LV_exit(1) =", "{x}", "LV_exit(1) = {x}"),
        ("LV_exit(1)", "{x}", "LV_exit(1) = {x}"),
        ("LV_exit(1) = {} // why?", "{x}// read", "LV_exit(1) = {x} # read // why?"),
        ("LV_exit(1) = ?", "{x}\nx := 1\ry", "LV_exit(1) = {x} x := 1 y"),
    ] {
        let [before, after] = [claim, expected].map(|own| format!("{PROGRAM}//@ {own}\r\nskip"));
        let edit = questions::answer(&snapshot(&before), 0, "LV_exit(1)", typed).unwrap();
        assert_eq!(apply(&before, &[edit]), after);
    }
}

#[test]
fn an_answer_to_a_question_that_has_moved_is_refused() {
    let snapshot = snapshot(&format!("{PROGRAM}//@ LV_exit(2) = ?"));
    for index in [0, 1] {
        assert!(questions::answer(&snapshot, index, "LV_exit(1)", "{x}").is_err());
    }
}
