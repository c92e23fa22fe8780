//! Flags, JSON and exit statuses: what scripts rely on.

use serde_json::json;

use crate::client::PROGRAM;
use crate::command::{binary, each, folder_with, run, run_in, run_with};

#[test]
fn the_exit_status_tells_warnings_errors_and_wrong_calls_apart() {
    for (line, input, status) in [
        ("check -", PROGRAM, 0),
        ("check - --deny-warnings", PROGRAM, 1),
        ("check - --deny-warnings", "x := a + b; y := a + b", 0),
        ("check -", "x :=", 1),
        ("analyze -", "x :=", 1),
        ("fmt - --check", "x:=1", 1),
        ("fmt - --check", "x := 1\n", 0),
        ("grade -", "skip //@ LV_1 = {x}", 1),
        ("check no-such-file.while", "", 2),
        ("trace -", "skip", 2),
        ("analyze - --analysis xx", "skip", 2),
        ("optimize - --write", PROGRAM, 2),
        ("run - x", "skip", 2),
    ] {
        assert_eq!(run(line, input).status, status, "{line} on {input:?}");
    }
}

#[test]
fn check_prints_an_excerpt_without_colour_in_a_pipe() {
    let expected = "\
warning[dead-assignment]: this value of `x` is overwritten at 2 before it is read
 --> <stdin>:1:1
  |
1 | x := 1;
  | ^^^^^^
2 | x := a + b;
  | ---------- overwritten at 2
";
    assert_eq!(run("check -", PROGRAM).stdout.trim_end(), expected.trim_end());
}

#[test]
fn check_counts_columns_in_characters() {
    let mut found = run("check - --format json", "/*😀*/ x := 1; x := 2").json();
    found[0]["message"].take();
    let expected = json!([{
        "file": "<stdin>", "code": "dead-assignment", "severity": "warning", "message": null,
        "line": 1, "column": 7, "endLine": 1, "endColumn": 13,
    }]);
    assert_eq!(found, expected);
}

#[test]
fn analyze_as_json() {
    let expected = json!({
        "blocks": [{"label": 1, "text": "x := a + b", "line": 1}],
        "init": 1, "final": [1], "flow": [], "notation": "textbook",
        "analyses": {
            "ae": {"1": {"entry": [], "exit": ["a + b"], "kill": [], "gen": ["a + b"]}},
            "cp": {"1": {"entry": ["a=top", "b=top", "x=top"], "exit": ["a=top", "b=top", "x=top"]}},
        },
    });
    assert_eq!(run("analyze - --analysis ae,cp --format json", "x = (a+b)").json(), expected);
}

#[test]
fn a_flag_overrides_a_directive() {
    let text = "//@ live-at-exit: all\nx := 1";
    assert_eq!(run("optimize -", text).stdout, text);
    assert_eq!(run("optimize - --live-at-exit none", text).stdout, "//@ live-at-exit: all\nskip");
}

#[test]
fn the_edge_worklist_pushes_on_the_front() {
    let trace =
        run("trace - --analysis cp --solver edge-worklist --format json", "x := 1; skip; skip")
            .json();
    assert_eq!(trace["initial"], json!({"1": ["x=top"], "2": null, "3": null}));
    assert_eq!(
        each(&trace["steps"], "worklist"),
        [json!([[2, 3], [2, 3]]), json!([[2, 3]]), json!([])]
    );
}

#[test]
fn optimize_shows_a_difference_and_its_reasons() {
    let output = run("optimize - --diff", PROGRAM);
    assert!(output.stdout.contains("\n-x := 1;\n x := a + b;\n"));
    assert_eq!(output.stderr, "dead: [x := 1]^1: removed, as `x` is not live at its exit\n");
}

#[test]
fn run_takes_inputs_and_reads() {
    let expected =
        json!({"output": ["120"], "store": {"x": "5", "y": "1", "z": "120"}, "steps": 16});
    assert_eq!(run("run examples/factorial.while x=5 --format json", "").json(), expected);
    assert_eq!(run("run examples/optimise.while", "3\n4").stdout, "12 16\n");
    let failed = run("run examples/factorial.while x=5 --max-steps 3", "");
    assert!(
        failed.status == 1 && failed.stderr.contains("factorial.while:6:3"),
        "{}",
        failed.stderr
    );
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let text = "x := 1; // \u{1b}[2J\u{9b}\nprint \"\u{1b}[31m\", a";
    for (line, shown) in [
        ("check -", "␛[2J"),
        ("analyze -", "␛[31m"),
        ("analyze - --format json", "\\u001b[31m"),
        ("graph -", "␛&#91;31m"),
        ("run - a=1 --trace", "␛[31m"),
    ] {
        let output = run(line, text);
        assert!(output.stdout.contains(shown), "{line}: {}", output.stdout);
        assert!(!(output.stdout + &output.stderr).contains(['\u{1b}', '\u{9b}']), "{line}");
    }
}

#[test]
fn grading_goes_on_past_a_bad_file_and_keeps_names_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = "x := 1\n//@ LV_exit(1) = {x}\n//@ LV_entry(1) = {x}\n//@ AE_exit(1) = ?";
    for (name, text) in
        [("=1+1.while", sheet), ("binary.while", "\0\0\0"), ("broken.while", "x :=")]
    {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let grades = run_with(&["grade", folder.path().to_str().unwrap(), "--format", "json"], "");
    assert_eq!(
        (grades.status, each(&grades.json(), "right")),
        (2, vec![json!(1), json!(0), json!(0)])
    );
    assert!(
        each(&grades.json(), "error").iter().map(|error| error.is_null()).eq([true, false, false])
    );

    let csv =
        binary().current_dir(&folder).args(["grade", "=1+1.while", "--format", "csv"]).output();
    assert!(
        String::from_utf8(csv.unwrap().stdout).unwrap().ends_with("\"'=1+1.while\",1,1,1,\"\",0\n")
    );
}

#[test]
fn grade_says_how_many_wrong_answers_could_not_be_read() {
    let claims = "//@ LV_exit(1) = [x];\n//@ LV_entry(2) = {}\n//@ LV_exit(2) = {x +}\n";
    let sheet = format!("x := 1; print x\n{claims}");
    let folder = folder_with(&[("a.while", sheet)]);
    for flags in ["", "--against a.while"] {
        let row = &run_in(&folder, &format!("grade a.while --format json {flags}")).json()[0];
        assert_eq!([&row["right"], &row["wrong"], &row["unreadable"]], [1, 2, 1]);
    }
    let table = "file     right  wrong  unanswered  unreadable  error\n\
                 a.while  1      2      0           1\n";
    assert_eq!(run_in(&folder, "grade a.while").stdout, table);
}

#[test]
fn help_has_examples_and_the_version_is_the_crates() {
    assert!(run("--help", "").stdout.contains("Examples:"));
    assert_eq!(run("--version", "").stdout, format!("while-lsp {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn grade_warns_of_an_ambiguous_body_and_check_counts_claims() {
    let text = "while x > 0 do x := x - 1; y := 1\n//@ LV_exit(3) = {x, y}\n//@ LV_exit(1) = ?";
    assert!(run("grade -", text).stderr.contains("ambiguous-body"));
    assert!(run("check -", text).stderr.ends_with("1 claim right, and 1 unanswered\n"));
}
