//! `grade --against`.

use serde_json::{Value, json};

use crate::command::{each, folder_with, run_in};

/// `x` is live at the exit of 1, and nothing at that of 2.
fn sheet(id: &str, number: u32, answers: [&str; 2]) -> String {
    format!(
        "// Größe\n//@ sheet-id: {id}\nx := {number};\nprint x\n\
         //@ LV_exit(1) = {}\n//@ LV_exit(2) = {}\n",
        answers[0], answers[1]
    )
}

fn blank(id: &str, number: u32) -> String {
    sheet(id, number, ["?", "?"])
}

fn solved(id: &str, number: u32) -> String {
    sheet(id, number, ["{x}", "{}"])
}

fn counts(rows: &Value) -> Vec<[u64; 3]> {
    let row = |row: &Value| ["right", "wrong", "unanswered"].map(|key| row[key].as_u64().unwrap());
    rows.as_array().unwrap().iter().map(row).collect()
}

#[test]
fn encodings_and_line_ends_are_no_change() {
    let text = solved("a", 1);
    let utf16 = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let folder = folder_with(&[
        ("a.while", blank("a", 1).into_bytes()),
        ("in/1.while", utf16.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("in/2.while", text.replace('\n', "\r").chars().map(|c| c as u8).collect()),
        ("in/3.while", text.replace("//@ sheet-id: a", "").replace(";\n", "; ").into_bytes()),
    ]);
    let output = run_in(&folder, "grade in --against a.while --format json");
    assert_eq!((output.status, counts(&output.json())), (0, vec![[2, 0, 0]; 3]));
    assert!(!output.stdout.contains("sheet"));
}

#[test]
fn a_changed_program_spoils_only_its_own_row() {
    let folder = folder_with(&[
        ("a.while", blank("a", 1)),
        ("in/1.while", solved("a", 2)),
        ("in/2.while", solved("b", 2)),
        ("in/3.while", solved("a", 1).replace("//@ LV_exit(1)", "//@ LV_entry(2)")),
    ]);
    let output = run_in(&folder, "grade in --against a.while --format json");
    let errors = [
        json!("line 3: the program is changed: block 1 is `x := 2`, but `x := 1` in the original"),
        json!("it has another program: it is sheet `b`, not `a`"),
        Value::Null,
    ];
    assert_eq!((output.status, each(&output.json(), "error")), (1, errors.into()));
    assert_eq!(counts(&output.json()), [[0, 0, 0], [0, 0, 0], [1, 0, 1]]);
    // A flag overrules the original.
    let output = run_in(&folder, "grade in/3.while --against a.while --live-at-exit x");
    assert!(
        output.status == 1 && output.stdout.ends_with("0      1      1           0\n"),
        "{}",
        output.stdout
    );
}

#[test]
fn a_folder_of_originals_is_matched_by_id() {
    let folder = folder_with(&[
        ("sheets/a.while", blank("a", 1)),
        ("sheets/b.while", blank("b", 2)),
        ("sheets/c.while", blank("c", 3)),
        ("sheets/d.while", blank("d", 4)),
        ("in/a.while", solved("b", 2)),
        ("in/b.while", sheet("b", 2, ["{}", "?"])),
        ("in/c.while", solved("e", 5)),
        ("in/d.while", solved("c", 3).replace("//@ sheet-id: c", "")),
        ("in/e.while", solved("d", 4).replace("print x", "print x +")),
        ("in/f.while", solved("a", 2)),
    ]);
    let call = |flags: &str| run_in(&folder, &format!("grade {flags} --against sheets"));
    let output = call("in --format json");
    let rows = output.json();
    assert_eq!(json!(each(&rows, "sheet")), json!(["b", "b", "e", null, "d", "a", "c"]));
    assert_eq!(counts(&rows)[..3], [[2, 0, 0], [0, 1, 1], [0, 0, 0]]);
    let errors = each(&rows, "error");
    let error = |row: usize| errors[row].as_str().unwrap().replace('\\', "/");
    assert_eq!(error(2), "no original has the id `e`");
    assert_eq!(error(3), "it has no `//@ sheet-id:` line; its program is that of sheets/c.while");
    assert!(error(4).starts_with("line 4: ") && error(5).contains("the program is changed"));
    assert_eq!(error(6), "nobody handed this sheet in");
    let warning = "warning: in/a.while and in/b.while are the same sheet, `b`\n";
    assert_eq!((output.status, &*output.stderr.replace('\\', "/")), (1, warning));

    let last_line = |flags| call(flags).stdout.lines().last().unwrap().replace('\\', "/");
    let row = r#""sheets/c.while",0,0,0,"nobody handed this sheet in","c",0"#;
    assert_eq!(last_line("in --format csv"), row);
    assert!(last_line("in").ends_with("c      nobody handed this sheet in"));
    // The originals are not taken for the students' work, unless they are asked for.
    assert_eq!(each(&call(". --format json").json(), "sheet"), each(&rows, "sheet"));
    assert_eq!(counts(&call("sheets --format json").json()), [[0, 0, 2]; 4]);
}

#[test]
fn nothing_is_marked_against_a_faulty_original() {
    let rules = "skip\n//@ analysis DA: sideways\n\n//@ DA_exit(1) = ?";
    for (original, cause) in [
        (blank("a", 2), "has its id `a`"),
        (blank("b", 2).replace("//@ sheet-id: b", ""), "each needs a line like `//@ sheet-id"),
        (blank("b", 2).replace("print x", "print x +"), "line 4: "),
        (blank("b", 2).replace("exit(2)", "exit(9)"), "line 6: this question names no cell"),
        (rules.into(), "the analysis `DA` has an error"),
        ("skip".into(), "it has no questions"),
        ("\0".into(), "binary file"),
    ] {
        let folder = folder_with(&[
            ("sheets/a.while", blank("a", 1)),
            ("sheets/b.while", original),
            ("in.while", solved("a", 1)),
        ]);
        let output = run_in(&folder, "grade in.while --against sheets");
        assert_eq!((output.status, &*output.stdout), (2, ""));
        assert!(
            output.stderr.contains("b.while") && output.stderr.contains(cause),
            "{}",
            output.stderr
        );
    }
}
