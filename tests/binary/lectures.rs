//! What the lectures print. Their tables are claims in `examples/lectures`, which names each source,
//! and `lectures.json` has the rest.

use serde_json::{Value, json};

use crate::command::{each, run};

fn cases(key: &str) -> Vec<(String, Value)> {
    let all: Vec<Value> = serde_json::from_str(include_str!("lectures.json")).unwrap();
    let path =
        |case: &Value| format!("examples/lectures/{}.while", case["lecture"].as_str().unwrap());
    let cases =
        Vec::from_iter(all.into_iter().filter(|c| !c[key].is_null()).map(|c| (path(&c), c)));
    assert!(!cases.is_empty());
    cases
}

/// A lecture's sets have no order, and its expressions no spaces.
fn normal(sets: &Value) -> Vec<(&String, Vec<String>)> {
    let set = |set: &Value| {
        let mut members =
            Vec::from_iter(set.as_array().unwrap().iter().map(|m| m.to_string().replace(' ', "")));
        members.sort();
        members
    };
    sets.as_object().unwrap().iter().map(|(label, members)| (label, set(members))).collect()
}

#[test]
fn every_table_is_reproduced() {
    let grades = run("grade examples/lectures --format json", "");
    let right: u64 = each(&grades.json(), "right").iter().map(|n| n.as_u64().unwrap()).sum();
    assert_eq!((grades.status, right), (0, 220), "{}", grades.stdout);
}

#[test]
fn a_flag_overrides_the_conventions_of_a_lecture() {
    let line = "analyze examples/lectures/intervals-tests.while --analysis interval --format json";
    let entry =
        |flags| run(&format!("{line} {flags}"), "").json()["analyses"]["interval"]["9"].take();
    assert_eq!(entry("--tests ignore")["entry"], json!(["x=top", "y=[0,+inf]", "z=top"]));
    let listed = entry("--widening -1,20 --narrowing off");
    assert_eq!(listed["entry"], json!(["x=[-inf,0]", "y=[0,20]", "z=[0,+inf]"]));
}

#[test]
fn every_trace_comes_out_row_for_row() {
    for (path, case) in cases("solver") {
        let flag = |key: &str| case[key].as_str().map(|value| format!(" --{key} {value}"));
        let flags: String =
            ["analysis", "solver", "order", "unknowns"].into_iter().filter_map(flag).collect();
        let trace = run(&format!("trace {path} --format json {flags}"), "").json();
        let rows = each(&trace["steps"], "values");
        if let Some(rounds) = case["rounds"].as_array() {
            assert!(
                rows.iter().map(normal).eq(rounds.iter().map(normal)),
                "{path}{flags}: {trace}"
            );
        } else {
            let evaluated =
                each(&trace["steps"], "evaluated").into_iter().map(|labels| labels[0].clone());
            assert_eq!(Value::from_iter(evaluated), case["evaluated"], "{path}{flags}");
        }
    }
}

#[test]
fn a_better_solver_takes_fewer_evaluations() {
    let evaluations = ["round-robin", "worklist", "worklist --order flow"].map(|solver| {
        let line = "trace examples/lectures/live-worklist.while --analysis lv --unknowns entry";
        run(&format!("{line} --format json --solver {solver}"), "").json()["evaluations"].take()
    });
    assert_eq!(evaluations, [18, 11, 6]);
}

#[test]
fn the_findings_are_the_lectures() {
    for (key, code) in [("dead", "dead-assignment"), ("redundant", "redundant-computation")] {
        for (path, case) in cases(key) {
            let blocks = run(&format!("analyze {path} --format json"), "").json()["blocks"].take();
            let first_on =
                |line: &Value| blocks.as_array().unwrap().iter().find(|b| b["line"] == *line);
            let found = run(&format!("check {path} --format json"), "").json();
            let found = found.as_array().unwrap().iter().filter(|finding| finding["code"] == code);
            let labels = found.map(|finding| first_on(&finding["line"]).unwrap()["label"].clone());
            assert_eq!(Value::from_iter(labels), case[key], "{path}");
        }
    }
}

#[test]
fn the_flow_graph_is_the_lectures() {
    for (path, case) in cases("flow") {
        let graph = run(&format!("analyze {path} --format json"), "").json();
        ["init", "final", "flow"].iter().for_each(|key| assert_eq!(graph[key], case[key]));
    }
}

#[test]
fn the_flow_between_procedures_is_the_textbooks() {
    let graph = run("analyze examples/lectures/fibonacci.while --format json", "").json();
    assert_eq!(graph["interflow"], json!([[4, 1, 8, 5], [6, 1, 8, 7], [9, 1, 8, 10]]));
    assert_eq!([&graph["init"], &graph["final"]], [&json!(9), &json!([10])]);
    let within = [[1, 2], [2, 3], [3, 8], [2, 4], [5, 6], [7, 8]];
    let mut flow = [within, [[4, 1], [8, 5], [6, 1], [8, 7], [9, 1], [8, 10]]].concat();
    flow.sort_unstable();
    assert_eq!(graph["flow"], json!(flow));
}

#[test]
fn the_optimisations_are_the_lectures() {
    for (lecture, pass, expected) in [
        ("available-labelled", "cse", "while [y > x]³ do"),
        ("available-power", "cse", "y1 = t;"),
        ("reaching-constant", "fold", "z := z + 3"),
        ("reaching-uninitialised", "fold --rd-entry empty", "z := z + y"),
        ("busy-hoisting", "hoist", "t1 := a - b;\nif t < u then\n  t := t1\nelse\n  u := t1;"),
        ("live-worklist", "merge", "if x < y then\n  skip\nelse\n  x := y;\nprint x"),
    ] {
        let output = run(&format!("optimize examples/lectures/{lecture}.while --pass {pass}"), "");
        assert!(output.stdout.contains(expected), "{}", output.stdout);
    }
}

#[test]
fn the_optimised_quicksort_partitions_as_the_original_does() {
    let optimized = run("optimize examples/quicksort.while --pass cse,copy,dead", "").stdout;
    // Each swap is down to what the Dragon book leaves of it, with no multiplication.
    let lines = Vec::from_iter(optimized.lines().filter(|line| line.trim_start().starts_with('(')));
    assert_eq!((lines.len(), optimized.matches("4 *").count()), (19, 3));
    // The cells 0, 4, 8, 12 and 16 hold a sentinel and 7, 2, 9, 5. The pivot is 5.
    let inputs = "m=1 n=4 a=0,0,0,0,7,0,0,0,2,0,0,0,9,0,0,0,5 --format json";
    let original = std::fs::read_to_string("examples/quicksort.while").unwrap();
    for program in [original, optimized] {
        let store = run(&format!("run - {inputs}"), &program).json()["store"].take();
        assert_eq!(
            ["a[4]", "a[8]", "a[12]", "a[16]"].map(|cell| &store[cell]),
            ["2", "5", "9", "7"]
        );
    }
}

#[test]
fn the_examples_have_no_errors_and_no_nagging_about_their_inputs() {
    let output = run("check examples --format json", "");
    assert_eq!(output.status, 0);
    assert!(!each(&output.json(), "code").contains(&json!("uninitialized-variable")));
}

#[test]
fn each_exercise_is_a_quiz_with_only_open_questions() {
    let grades = run("grade examples/exercises --format json", "").json();
    for grade in grades.as_array().unwrap() {
        let text = std::fs::read_to_string(grade["file"].as_str().unwrap()).unwrap();
        assert!(text.contains("//@ quiz") && grade["unanswered"].as_u64() > Some(0), "{grade}");
        assert!(grade["wrong"] == 0 && grade["error"].is_null(), "{grade}");
    }
}

#[test]
fn no_exercise_shows_the_format_by_an_answer() {
    let mut examples = 0;
    for entry in std::fs::read_dir("examples/exercises").unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let remarks = text.lines().filter(|line| line.starts_with("// "));
        let sets = remarks.flat_map(|line| line.split('{').skip(1));
        let right = |text: &str| run("grade - --format json", text).json()[0]["right"].take();
        for (example, _) in sets.filter_map(|rest| rest.split_once('}')).filter(|s| !s.0.is_empty())
        {
            let copied = text.replace("= ?", &format!("= {{{example}}}"));
            assert_eq!(right(&copied), right(&text), "{copied}");
            examples += 1;
        }
    }
    assert!(examples > 4);
}
