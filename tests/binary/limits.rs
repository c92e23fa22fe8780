use serde_json::json;

use crate::client::{Client, PROGRAM, REQUESTS, whole};
use crate::command::{each, run};

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

/// Programs with this much nesting, so many operators, and so many digits.
fn extremes(depth: usize, operators: usize, digits: usize) -> [String; 7] {
    [
        nested("(", "x := 1", ")", depth),
        nested("while x > 0 do ", "x := 1", "", depth),
        format!("x := {}", nested("(", "a", ")", depth)),
        format!("assert {}true", "not ".repeat(operators)),
        format!("x := {}a", "- ".repeat(operators)),
        format!("x := a{}", " + a".repeat(operators)),
        format!("x := {}", "9".repeat(digits)),
    ]
}

#[test]
fn past_a_limit_there_is_one_error_and_the_way_back_is_open() {
    let mut client = Client::vs_code();
    client.open("skip");
    let just_past = extremes(257, 1_001, 1_001).into_iter();
    let far_past =
        extremes(100_000, 100_000, 1_000_000).into_iter().chain([" ".repeat(20_000_000)]);
    for (index, text) in just_past.chain(far_past).enumerate() {
        let output = run("check - --format json", &text);
        assert_eq!(
            (output.status, each(&output.json(), "code")),
            (1, vec![json!("limit-exceeded")])
        );
        for (step, (text, code)) in
            [(&*text, "limit-exceeded"), (PROGRAM, "dead-assignment")].iter().enumerate()
        {
            client.change(2 + 2 * index + step, json!([{"text": text}]));
            assert_eq!(each(&client.published()["diagnostics"], "code"), [*code]);
        }
    }
}

#[test]
fn at_a_limit_every_command_works_or_names_a_limit_on_its_output() {
    let commands = [
        "check -",
        "analyze - --format json",
        "equations - --analysis ae --format latex",
        "trace - --analysis lv --solver worklist",
        "graph - --analysis cp",
        "optimize - --pass dead,cse,fold,branch,hoist,merge",
        "run - a=1 x=0",
        "fmt -",
        "grade -",
    ];
    for text in extremes(256, 1_000, 1_000) {
        for command in commands {
            let output = run(command, &text);
            let is_refused = output.stderr.contains("would be past its limit");
            assert!(output.status == 0 || is_refused, "{command}: {}", output.stderr);
        }
    }
}

#[test]
fn at_a_limit_every_request_works_or_names_a_limit() {
    for text in extremes(256, 1_000, 1_000) {
        let mut client = Client::vs_code();
        assert!(!each(&client.open(&text), "severity").contains(&json!(1)));
        for method in REQUESTS.into_iter().filter(|&method| method != "textDocument/rename") {
            let error = client.error(method, whole());
            assert!(
                error.is_null() || error["message"].as_str().unwrap().contains("limit"),
                "{error}"
            );
        }
    }
}

#[test]
fn an_editor_gets_a_thousand_diagnostics_and_the_number_of_the_rest() {
    let found = Client::vs_code().open(&format!("{}print a", "x := 1;\n".repeat(1_500)));
    assert_eq!(found.as_array().unwrap().len(), 1_000);
    assert!(found[999]["message"].as_str().unwrap().starts_with("501 more"));
}

#[test]
fn the_panel_is_told_why_a_program_has_no_graph() {
    let mut client = Client::vs_code();
    client.open(&nested("(", "x := 1", ")", 257));
    let error = client.error("while/flowGraph", whole());
    assert!(error["message"].as_str().unwrap().contains("256 levels"), "{error}");
}

#[test]
fn a_graph_that_mermaid_would_not_draw_is_printed_with_a_warning() {
    // A sequence has an edge into each block, and one more to the end.
    let sequence = |blocks: usize| "skip;\n".repeat(blocks);
    assert_eq!(run("graph - --format mermaid", sequence(499)).stderr, "");
    let output = run("graph - --format mermaid", sequence(500));
    assert_eq!((output.status, output.stdout.matches("-->").count()), (0, 501));
    for part in ["501 edges", "`maxEdges`", "--format dot", "--basic-blocks"] {
        assert!(output.stderr.contains(part), "{}", output.stderr);
    }
    for line in ["graph -", "graph - --format mermaid --basic-blocks"] {
        assert_eq!(run(line, sequence(500)).stderr, "");
    }

    // Each of these 100 blocks shows two sets of 100 definitions, with 6 characters or more in each.
    let text = String::from_iter((0..100).map(|n| format!("x{n} := 1;\n")));
    let output = run("graph - --format mermaid --analysis rd --rd-entry unknown", text);
    assert_eq!(output.status, 0);
    assert!(output.stderr.contains("`maxTextSize`") && !output.stderr.contains("`maxEdges`"));
}
