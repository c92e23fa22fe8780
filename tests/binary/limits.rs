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

/// None of these programs is near a limit on output. The longest has 257 blocks and one variable, so a
/// worklist takes each label at most three times: under 200,000 cells. The largest set has 1,000
/// expressions of 2 KB on average, and a table has it at most eight times. No run enters a loop.
#[test]
fn at_a_limit_every_command_works() {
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
    for (index, text) in extremes(256, 1_000, 1_000).iter().enumerate() {
        for command in commands {
            let output = run(command, text);
            assert_eq!(output.status, 0, "{command} on program {index}: {}", output.stderr);
        }
    }
}

/// As above, and the panel takes up to 500 blocks.
#[test]
fn at_a_limit_every_request_works() {
    for (index, text) in extremes(256, 1_000, 1_000).iter().enumerate() {
        let mut client = Client::vs_code();
        assert!(!each(&client.open(text), "severity").contains(&json!(1)));
        for method in REQUESTS.into_iter().filter(|&method| method != "textDocument/rename") {
            assert_eq!(client.error(method, whole()), json!(null), "{method} on program {index}");
        }
    }
}

fn sequence(blocks: usize) -> String {
    "skip;\n".repeat(blocks)
}

#[test]
fn output_within_its_limit_is_printed_and_output_past_it_is_refused() {
    // A round carries `x` back by one block, so n blocks take about n × n cells.
    let far_use = |blocks| sequence(blocks) + "print x";
    // Squaring 2 so many times gives a number of 2^times + 1 bits.
    let squares = |times| format!("x := 2; {}print 0", "x := x * x; ".repeat(times));
    // The set of 2 MB is at the entry and the exit of each block.
    let sums = |blocks| format!("x := a{};\n{}", " + a".repeat(1_000), sequence(blocks));
    for (line, within, past, limit) in [
        ("graph -", sequence(5_000), sequence(5_001), "5,000 blocks"),
        ("trace - --analysis lv", far_use(490), far_use(510), "250,000"),
        ("run - --max-steps 7", sequence(7), sequence(8), "7 steps"),
        ("run -", squares(15), squares(16), "65,536 bits"),
        ("analyze - --analysis ae --format json", sums(1), sums(20), "64 MiB"),
    ] {
        let (within, past) = (run(line, within), run(line, past));
        assert_eq!((within.status, &*within.stderr), (0, ""), "{line}");
        assert_eq!((past.status, past.stdout.len()), (1, 0), "{line}");
        assert!(past.stderr.contains(limit), "{line}: {}", past.stderr);
    }
}

#[test]
fn the_panel_draws_500_blocks_and_no_more() {
    let error = |blocks| {
        let mut client = Client::vs_code();
        client.open(&sequence(blocks));
        client.error("while/flowGraph", whole())
    };
    assert_eq!(error(500), json!(null));
    assert!(error(501)["message"].as_str().unwrap().ends_with("limit is 500"));
}

#[test]
fn an_editor_gets_a_thousand_diagnostics_and_the_number_of_the_rest() {
    let found = Client::vs_code().open(&format!("{}print a", "x := 1;\n".repeat(1_500)));
    assert_eq!(found.as_array().unwrap().len(), 1_000);
    assert!(found[999]["message"].as_str().unwrap().starts_with("501 more"));
}

/// Each link takes a rewrite by `cse` and one by `copy`, and eight rewrites of 15 MiB are allowed.
#[test]
fn only_the_rounds_that_rewrite_count_against_the_limit_of_optimize() {
    let optimize = |links| {
        let link = |n| format!("a{} := a{n} + 1; b{0} := b{n} + 1;\n", n + 1);
        let links = String::from_iter((0..links).map(link));
        let text = format!("// {}\nb0 := a0;\n{links}", "-".repeat(15 << 20));
        run("optimize - --pass fold,branch,copy,cse", text)
    };
    let (within, past) = (optimize(3), optimize(5));
    assert_eq!(within.status, 0, "{}", within.stderr);
    assert!(within.stdout.ends_with("a3 := a2 + 1; b3 := a3;\n"));
    assert_eq!((past.status, past.stdout.len()), (1, 0));
    assert!(past.stderr.contains("128 MiB"), "{}", past.stderr);
}

#[test]
fn optimize_makes_every_change_and_counts_those_that_it_gives_no_reason_for() {
    let output = run("optimize - --pass dead", "x := 1;\n".repeat(100_003) + "print a\n");
    assert_eq!((output.status, &*output.stdout), (0, "print a\n"));
    assert_eq!(output.stderr.lines().count(), 100_001);
    assert_eq!(output.stderr.lines().last(), Some("and 3 more changes"));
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
