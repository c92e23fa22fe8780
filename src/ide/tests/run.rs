use serde_json::{Value, json};

use crate::ide::run::{Given, Run};
use crate::testing::{analysis, for_programs, for_programs_with_procedures, snapshot};

fn run(text: &str, key: &str, given: Value) -> Value {
    let (snapshot, given) = (snapshot(text), serde_json::from_value(given).unwrap());
    let mut run = Run::start(&snapshot, Some(analysis(key)), given).unwrap();
    while run.go_on() {}
    json!(run.report(|span| text[span].to_owned()))
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

fn asked(report: &Value) -> Vec<&str> {
    items(&report["inputs"]).iter().map(|input| input["name"].as_str().unwrap()).collect()
}

/// Each moment as `entry 2: x=1 live`.
fn story(report: &Value) -> Vec<String> {
    let word = |value: &Value| value.as_str().unwrap_or("-").to_owned();
    let line = |moment: &Value| {
        let point = &report["points"][moment["point"].as_u64().unwrap() as usize];
        let each = items(&point["variables"]).iter().zip(items(&moment["values"]));
        let each =
            each.map(|(x, n)| format!("{}={} {}", word(&x["name"]), word(n), word(&x["fact"])));
        format!(
            "{} {}: {}",
            word(&point["side"]),
            word(&point["name"]),
            Vec::from_iter(each).join(", ")
        )
    };
    items(&report["moments"]).iter().map(line).collect()
}

#[test]
fn it_asks_for_what_is_read_before_it_is_assigned() {
    let text = "t := 0; if n > 0 then k := 1; print k + t + a[0]";
    let report = run(text, "lv", json!({}));
    assert_eq!(asked(&report), ["a", "k", "n"]);
    assert_eq!([&report["status"], &report["lacks"], &report["range"]], ["waiting", "n", "n"]);
    let report = run(text, "lv", json!({"inputs": {"n": " 5", "a": "7, 8", "k": "", "gone": "x"}}));
    assert_eq!((&report["status"], &report["output"]), (&json!("ended"), &json!(["8"])));
}

#[test]
fn a_typed_value_stays_in_view_when_it_is_no_longer_needed() {
    assert_eq!(asked(&run("x := 1; y := 2", "lv", json!({"inputs": {"x": "3", "y": " "}}))), ["x"]);
}

#[test]
fn a_bad_input_is_named_and_nothing_runs() {
    for (typed, message) in [
        ("1.5", "the input `1.5` is not an integer"),
        ("1 2", "`x` is no array, but is given 2 values"),
    ] {
        let report = run("print 1; print x", "lv", json!({"inputs": {"x": typed}}));
        assert_eq!(
            [&report["status"], &report["lacks"], &report["message"]],
            ["waiting", "x", message]
        );
        assert_eq!(report["steps"], 0);
    }
}

#[test]
fn it_waits_for_a_number_to_read() {
    let text = "read x; print x; read y; print x + y";
    let report = run(text, "lv", json!({"read": "4"}));
    assert_eq!((&report["status"], &report["output"]), (&json!("waiting"), &json!(["4"])));
    assert_eq!((&report["readsInput"], asked(&report)), (&json!(true), vec![]));
    assert_eq!(run(text, "lv", json!({"read": "4, -1"}))["output"], json!(["4", "3"]));
}

#[test]
fn the_store_stands_beside_the_facts() {
    let report = run("x := 1; x := 2; print x", "lv", json!({}));
    let expected =
        ["entry 1: x=- dead", "entry 2: x=1 dead", "entry 3: x=2 live", "exit 3: x=2 dead"];
    assert_eq!(story(&report), expected);
    let expected = [
        "entry 1: i=- ⊤",
        "entry 2: i=0 [0,1]",
        "entry 3: i=0 [0,0]",
        "entry 2: i=1 [0,1]",
        "exit 2: i=1 [0,1]",
    ];
    assert_eq!(story(&run("i := 0; while i < 1 do i := i + 1", "interval", json!({}))), expected);
}

#[test]
fn the_facts_are_those_of_the_call_that_is_running() {
    let text = "proc f(val n) is [print n]^20 end;\n[call f(1)]^1_2;\n[call f(7)]^3_4";
    let mut lines = story(&run(text, "cp", json!({})));
    lines.retain(|line| line.starts_with("entry 20"));
    assert_eq!(lines, ["entry 20[1]: n=1 1", "entry 20[3]: n=7 7"]);
}

#[test]
fn a_failure_keeps_what_came_before() {
    let report = run("print 1; x := 0; print 1 / x", "lv", json!({}));
    assert_eq!([&report["status"], &report["message"]], ["failed", "division by zero"]);
    assert_eq!((&report["output"], items(&report["moments"]).len()), (&json!(["1"]), 3));
}

#[test]
fn of_a_long_run_the_start_and_the_end_are_kept() {
    let report =
        run("i := 0; while true do (i := i + 1; print i)", "lv", json!({"maxSteps": 6001}));
    assert_eq!(report["status"], "paused");
    assert_eq!([&report["output"][999], &report["lastOutput"][99]], ["1000", "2000"]);
    assert_eq!(report["omitted"], 900);
    let steps = [999, 1000].map(|index| &report["moments"][index]["step"]);
    assert_eq!(steps, [999, 6001]);
}

#[test]
fn it_tells_whether_another_seed_would_matter() {
    let is_random = |text| run(text, "lv", json!({"seed": 3}))["isRandom"].clone();
    assert_eq!([is_random("x := rand(1, 6)"), is_random("x := 6")], [true, false]);
}

#[test]
fn a_quiz_has_no_facts_and_asks_for_every_variable() {
    let report = run("//@ quiz\nx := 1; y := x + z", "lv", json!({"inputs": {"z": "2"}}));
    assert_eq!(asked(&report), ["x", "y", "z"]);
    assert_eq!(story(&report)[1], "entry 2: x=1 -, y=- -, z=2 -");
    for point in items(&report["points"]) {
        assert!(point["set"].is_null());
        assert!(items(&point["variables"]).iter().all(|x| x["isRead"] == false));
    }
}

#[test]
fn a_program_with_errors_is_refused() {
    assert!(Run::start(&snapshot("x := "), None, Given::default()).is_err());
}

#[test]
fn no_value_lies_outside_its_interval_and_no_dead_one_is_read() {
    let mut reads = 0;
    let mut check = |text: &str| {
        let snapshot = snapshot(text);
        let terms = &snapshot.cfg().terms;
        let inputs = terms.variables().map(|x| (terms.name(x).to_owned(), json!("3")));
        let inputs = serde_json::Map::from_iter(inputs);
        let given = json!({"inputs": inputs, "read": "1 0 -2 5", "maxSteps": 100});
        let report = run(text, "interval", given.clone());
        assert!(items(&report["moments"]).iter().all(|moment| moment["outside"] == json!([])));
        for point in items(&run(text, "lv", given)["points"]) {
            for x in items(&point["variables"]).iter().filter(|x| x["isRead"] == true) {
                assert_eq!(x["fact"], "live", "{point}");
                reads += 1;
            }
        }
    };
    for_programs(60, |_, text, _| check(text));
    for_programs_with_procedures(100, |text, _| check(text));
    assert!(reads > 100);
}
