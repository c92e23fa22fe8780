//! The commands, on analyses that a file writes.

use serde_json::json;

use crate::command::{each, run};

const ASSIGNED: &str = "\
//@ analysis DA \"definitely assigned\": forward, intersection over Var
//@   start  -> {}
//@   x := a -> S ∪ {x}
//@   read x -> S ∪ {x}
";

const NEEDED: &str = "\
//@ analysis NEEDED: backward, union over Var
//@   x := a -> if x in S then (S \\ {x}) ∪ vars(a) else S
//@   read x -> S \\ {x}
//@   any    -> S ∪ reads
";

const PROGRAM: &str = "read n; if n > 0 then y := n fi; print y\n";

#[test]
fn a_name_in_any_letter_case_is_a_key() {
    let text = [ASSIGNED, NEEDED, PROGRAM].concat();
    let tables = &run("analyze - --analysis Da,needed,da --format json", &text).json()["analyses"];
    assert_eq!(
        tables["da"]["3"],
        json!({"entry": ["n"], "exit": ["n", "y"], "kill": [], "gen": ["y"]})
    );
    assert_eq!(tables["da"]["4"]["entry"], json!(["n"]));
    assert_eq!(tables["needed"]["3"], json!({"entry": ["n"], "exit": ["y"]}));

    let count = |flag: &str| {
        run(&format!("analyze - --format json {flag}"), &text).json()["analyses"]
            .as_object()
            .unwrap()
            .len()
    };
    assert_eq!([count(""), count("--analysis all")], [6, 15]);
}

#[test]
fn equations_traces_and_graphs_have_it() {
    let text = [ASSIGNED, NEEDED, PROGRAM].concat();
    let has = |line: &str, part: &str| {
        let output = run(line, &text);
        assert!(
            output.status == 0 && output.stdout.contains(part),
            "{line}:\n{}{}",
            output.stdout,
            output.stderr
        );
    };
    has("equations - --analysis da", "DA₄ = DA₂ ∩ (DA₃ ∪ {y})");
    has(
        "equations - --analysis needed --unknowns entry",
        "NEEDED₃ = if y ∈ NEEDED₄ then (NEEDED₄ \\ {y}) ∪ {n} else NEEDED₄",
    );
    has("equations - --analysis needed --format latex", "\\mathrel{\\mathrm{then}}");
    has("graph - --analysis da", "DA exit: {n, y}");
    for solver in ["kleene", "round-robin", "worklist", "edge-worklist"] {
        has(&format!("trace - --analysis needed --solver {solver}"), "{n, y}");
    }
}

#[test]
fn an_unknown_key_is_a_wrong_call_and_a_mistake_in_the_rules_is_the_programs() {
    let unknown = run("analyze - --analysis dq", [ASSIGNED, "x := ("].concat());
    assert_eq!(unknown.status, 2);
    assert!(unknown.stderr.contains("'dq'") && unknown.stderr.contains("interval, da, all"));

    for (rule, code) in
        [("any -> Var \\ S", "error[bad-analysis]"), ("any -> S ∪", "warning[bad-directive]")]
    {
        let text = format!("{ASSIGNED}//@ {rule}\n{PROGRAM}");
        let refused = run("trace - --analysis da", &text);
        assert_eq!((refused.status, refused.stdout.as_str()), (1, ""));
        assert!(refused.stderr.contains(code), "{}", refused.stderr);
        assert_eq!(run("analyze - --analysis lv", &text).status, 0);
    }
}

#[test]
fn claims_are_marked_unless_the_rules_have_a_mistake() {
    let claims = "//@ DA_exit(3) = {n, y}\n//@ DA_entry(4) = {n, y}\n//@ DA_gen(1) = ?\n";
    let text = [PROGRAM, claims, ASSIGNED].concat();
    let row = &run("grade - --format json", &text).json()[0];
    assert_eq!([&row["right"], &row["wrong"], &row["unanswered"]], [1, 1, 1]);
    let messages = each(&run("check - --format json", &text).json(), "message");
    let witness = "`start` lacks it, and nothing generates it on the path start → 1 → 2 → 4";
    assert!(
        messages.iter().any(|message| message.as_str().unwrap().contains(witness)),
        "{messages:?}"
    );

    let row = &run("grade - --format json", text + "//@ any -> Var \\ S").json()[0];
    assert_eq!(row["error"], "line 2: the analysis `DA` has an error, which `check` shows");
}

#[test]
fn a_title_stays_text() {
    let text = ASSIGNED.replace("definitely assigned", "<b>*a*</b> $\\x \u{1b}[31m") + PROGRAM;
    let heading = |format: &str| {
        let page = run(&format!("analyze - --analysis da --format {format}"), &text).stdout;
        page.lines().next().unwrap().to_owned()
    };
    assert_eq!(heading("text"), "<b>*a*</b> $\\x ␛[31m");
    assert_eq!(heading("markdown"), "### \\<b\\>\\*a\\*\\</b\\> \\$\\\\x ␛\\[31m");
    assert!(!heading("latex").contains("\\x") && !heading("latex").contains('$'));
}

#[test]
fn formatting_and_optimising_keep_the_rules() {
    let text = [NEEDED, "x := 1; x := 2; print x\n"].concat();
    for command in ["fmt -", "optimize -"] {
        assert!(run(command, &text).stdout.starts_with(NEEDED), "{command}");
    }
}

#[test]
fn the_claims_of_the_examples_are_right() {
    let checked = run("check examples/analyses --deny-warnings", "");
    assert_eq!((checked.status, checked.stdout.as_str()), (0, ""));
    assert_eq!(each(&run("grade examples/analyses --format json", "").json(), "right"), [2; 10]);
}
