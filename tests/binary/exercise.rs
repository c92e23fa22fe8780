//! `exercise`.

use std::fs;
use std::path::Path;

use crate::command::{each, folder_with, run, run_in};

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names = Vec::from_iter(entries.map(|name| name.into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn a_sheet_without_a_seed_says_how_to_get_it_again() {
    let first = run("exercise --analysis AE", "");
    let flag = first.stderr.split('`').nth(1).unwrap();
    let again = run(&format!("exercise --analysis ae {flag}"), "");
    assert_eq!((again.status, again.stdout, &*again.stderr), (0, first.stdout, ""));
}

#[test]
fn the_program_of_each_sheet_runs_to_its_end() {
    for key in ["lv", "ae", "rd", "vb", "cp", "slv", "copy", "dom", "sign", "parity", "interval"] {
        let sheet = run(&format!("exercise --analysis {key} --seed 3"), "").stdout;
        let code = sheet.lines().filter(|line| !line.starts_with("//"));
        let words = code.flat_map(|line| line.split(|c: char| !c.is_alphabetic()));
        let names = std::collections::BTreeSet::from_iter(words.filter(|word| word.len() == 1));
        let inputs = Vec::from_iter(names.iter().map(|name| format!("{name}=7"))).join(" ");
        let folder = folder_with(&[("a.while", &sheet)]);
        let path = folder.path().join("a.while");
        let output = run(&format!("run {} {inputs}", path.display()), "5 ".repeat(200));
        assert_eq!((output.status, &*output.stderr), (0, ""), "{sheet}");
    }
}

#[test]
fn a_class_and_its_answers_have_the_same_names() {
    let folder = tempfile::tempdir().unwrap();
    let call = "exercise --analysis rd --seed 5 --size 7 --count 4 --out";
    assert_eq!(run_in(&folder, &format!("{call} a/sheets")).status, 0);
    assert_eq!(run_in(&folder, &format!("{call} key --answers")).status, 0);
    let sheets = names(&folder.path().join("a/sheets"));
    assert_eq!(sheets, names(&folder.path().join("key")));
    assert_eq!(each(&run_in(&folder, "grade a --format json").json(), "unanswered"), [14; 4]);
    assert_eq!(each(&run_in(&folder, "grade key --format json").json(), "right"), [14; 4]);

    // A name says how to make its sheet again.
    let seed = sheets[3].strip_prefix("rd-size7-seed").unwrap().strip_suffix(".while").unwrap();
    let again = run(&format!("exercise --analysis rd --size 7 --seed {seed}"), "").stdout;
    assert_eq!(fs::read_to_string(folder.path().join("a/sheets").join(&sheets[3])).unwrap(), again);
}

#[test]
fn a_teacher_is_told_if_sheets_share_their_answers() {
    let folder = tempfile::tempdir().unwrap();
    let call = |flags| run_in(&folder, &format!("exercise --seed 1 --count 3 --out a {flags}"));
    // Six blocks with a loop and an `if` have one shape, and dominators see nothing else.
    assert!(call("--analysis dom --size 6").stderr.contains("but share 1 solution;"));
    assert_eq!(call("--analysis lv").stderr, "wrote 3 sheets to a\n");
}

#[test]
fn nothing_is_written_if_one_name_is_taken() {
    let call = "exercise --analysis lv --seed 1 --size 6 --count 3 --out";
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, &format!("{call} first"));
    let last = names(&folder.path().join("first")).pop().unwrap();
    let folder = folder_with(&[(&format!("out/{last}"), "mine"), ("file", "mine")]);
    for out in ["out", "out --answers", "file"] {
        let output = run_in(&folder, &format!("{call} {out}"));
        assert!(output.status == 2 && output.stderr.contains("nothing is written"), "{out}");
    }
    assert_eq!(names(&folder.path().join("out")), [&*last]);
    assert_eq!(fs::read_to_string(folder.path().join("out").join(last)).unwrap(), "mine");
}

#[test]
fn a_wrong_call_names_its_cause() {
    for (flags, cause) in [
        ("--analysis live", "possible values: lv, ae"),
        ("--analysis lv --size 5", "6..=14"),
        ("--analysis lv --count 3", "--out"),
        ("--analysis lv --count 0 --out x", "1..=1000"),
    ] {
        let output = run(&format!("exercise {flags}"), "");
        assert!(output.status == 2 && output.stderr.contains(cause), "{}", output.stderr);
    }
}
