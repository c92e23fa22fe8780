//! What a folder stands for. No student may go missing without a word.

use std::fs;

use tempfile::TempDir;

use crate::command::{Output, each, folder_with, run_in};

fn programs(names: &[&str]) -> TempDir {
    folder_with(&Vec::from_iter(names.iter().map(|&name| (name, "skip\n"))))
}

/// The files that have a row, and all that was printed.
fn grade(folder: &TempDir, paths: &str) -> (Vec<String>, Output) {
    let mut output = run_in(folder, &format!("grade {paths} --format json"));
    output.stderr = output.stderr.replace('\\', "/");
    let files = each(&output.json(), "file");
    (files.iter().map(|file| file.as_str().unwrap().replace('\\', "/")).collect(), output)
}

#[test]
fn what_is_hidden_is_passed_over() {
    let hidden = [
        "in/.#a.while",
        "in/._a.while",
        "in/~$a.while",
        "in/.history/a.while",
        "in/__MACOSX/ann/a.while",
        "in/$RECYCLE.BIN/a.while",
    ];
    let folder = folder_with(&hidden.map(|name| (name, "\0")));
    fs::write(folder.path().join("in/a.while"), "skip\n").unwrap();
    let (rows, output) = grade(&folder, "in");
    assert_eq!(rows, ["in/a.while"]);
    assert_eq!((output.status, &*output.stderr), (0, ""));
    for line in ["check in", "fmt in --check", "fmt in --write"] {
        assert_eq!(run_in(&folder, line).status, 0, "{line}");
    }
}

#[test]
fn a_hidden_path_is_read_if_it_is_named() {
    let folder = programs(&["a.while", ".b.while", ".in/c.while", ".in/.d.while"]);
    assert_eq!(grade(&folder, ". .b.while .in/").0, ["./a.while", ".b.while", ".in/c.while"]);
    assert_eq!(run_in(&folder.path().join(".in"), "check ..").stderr, "no findings in 1 file\n");
}

#[test]
fn grade_names_what_may_be_work_without_a_row() {
    let folder = programs(&[
        "in/README.md",
        "in/ann/a.while",
        "in/ann/a.while~",
        "in/ann/figures/graph.png",
        "in/ann/report.pdf",
        "in/bob/a.while.txt",
        "in/cat.pdf",
        "in/group/dan/a.while",
        "in/group/eve/deep/answers.pdf",
        "in/group/fay.zip",
        "in/marks.csv",
    ]);
    let (rows, output) = grade(&folder, "in");
    assert_eq!(rows, ["in/ann/a.while", "in/group/dan/a.while"]);
    let warnings = "\
warning: in/bob has no row: no .while file is found in it
warning: in/bob/a.while.txt has no row: its name does not end in .while
warning: in/cat.pdf has no row: its name does not end in .while
warning: in/group/eve has no row: no .while file is found in it
warning: in/group/fay.zip has no row: its name does not end in .while
";
    assert_eq!((output.status, &*output.stderr), (0, warnings));
    assert_eq!(run_in(&folder, "check in").stderr, "no findings in 2 files\n");
}

#[cfg(unix)]
mod links {
    use super::*;

    fn link(folder: &TempDir, name: &str, target: &str) {
        std::os::unix::fs::symlink(target, folder.path().join(name)).unwrap();
    }

    #[test]
    fn every_student_whose_folder_is_a_link_has_a_row() {
        let folder = programs(&["in/cat/a.while", "shared/a.while", "more/b.while"]);
        link(&folder, "in/ann", "../shared");
        link(&folder, "in/bob", "../shared");
        link(&folder, "in/dan", "cat");
        link(&folder, "shared/more", "../more");
        let (rows, output) = grade(&folder, "in");
        let expected = ["ann/a", "ann/more/b", "bob/a", "bob/more/b", "cat/a", "dan/a"];
        assert_eq!(rows, expected.map(|name| format!("in/{name}.while")));
        assert_eq!((output.status, &*output.stderr), (0, ""));
        assert_eq!(grade(&folder, "in/dan").0, ["in/dan/a.while"]);
    }

    #[test]
    fn a_link_that_leads_back_or_nowhere_gets_a_warning_and_is_no_failure() {
        for target in [".", "..", "../..", "/", "odd", "missing"] {
            let folder = programs(&["in/ann/a.while", "solution.while"]);
            link(&folder, "in/ann/odd", target);
            let (rows, output) = grade(&folder, "in");
            assert_eq!(rows, ["in/ann/a.while"], "{target}");
            for output in [output, run_in(&folder, "check in"), run_in(&folder, "fmt in --check")] {
                assert_eq!(output.status, 0, "{target}");
                assert!(
                    output.stderr.starts_with("warning: the link in/ann/odd is not followed"),
                    "{target}"
                );
            }
        }
    }

    #[test]
    fn a_program_that_is_a_link_to_nowhere_has_a_row() {
        let folder = programs(&["in/ann.while"]);
        link(&folder, "in/bob.while", "missing");
        link(&folder, "in/.#ann.while", "ann@laptop.123");
        let (rows, output) = grade(&folder, "in");
        assert_eq!(rows, ["in/ann.while", "in/bob.while"]);
        assert_eq!(output.status, 2);
    }

    #[test]
    fn a_tangle_of_links_is_cut_short_and_costs_no_one_else_a_row() {
        // There are 2^30 ways from the first of these folders to the last.
        let folder = programs(&["30/a.while", "in/cat.while", "shared/a.while"]);
        for step in 0..30 {
            fs::create_dir(folder.path().join(step.to_string())).unwrap();
            for name in ["left", "right"] {
                link(&folder, &format!("{step}/{name}"), &format!("../{}", step + 1));
            }
        }
        link(&folder, "in/ann", "../0");
        link(&folder, "in/bob", "../shared");
        let (rows, output) = grade(&folder, "in");
        // The limit is reached long before the last folder. Then only the two new links lead there.
        let way = format!("in/ann/{}", "left/".repeat(29));
        let tangled = ["left", "right"].map(|last| format!("{way}{last}/a.while"));
        assert_eq!(rows, [&tangled[0], &tangled[1], "in/bob/a.while", "in/cat.while"]);
        assert!(output.status == 0 && output.stderr.contains("at most 1,000 times"));
    }
}
