//! Pipes and colour.

use std::io;

use crate::command::{Output, binary, finish, folder_with, run, run_in};

/// A pipe that nothing reads, as after `head` has ended.
fn closed_pipe() -> io::PipeWriter {
    io::pipe().unwrap().1
}

fn run_unread(line: &str, program: &str) -> Output {
    finish(binary().args(line.split(' ')).stdout(closed_pipe()), program)
}

#[test]
fn a_closed_pipe_leaves_the_exit_status_as_it_is() {
    // Every command prints something for `a.while`, before it comes to what fails.
    let folder = folder_with(&[("a.while", "x:=1; x:=2"), ("bad.while", "x :=")]);
    for (line, status) in [
        ("check a.while", 0),
        ("check a.while --deny-warnings", 1),
        ("check a.while bad.while", 1),
        ("check a.while bad.while --format json", 1),
        ("check a.while missing.while", 2),
        ("grade a.while", 0),
        ("grade a.while bad.while", 1),
        ("fmt a.while", 0),
        ("fmt a.while bad.while", 1),
        ("fmt a.while --check", 1),
        ("fmt a.while missing.while --check", 2),
        ("analyze a.while", 0),
    ] {
        let unread =
            finish(binary().current_dir(&folder).args(line.split(' ')).stdout(closed_pipe()), "");
        assert_eq!(unread.status, status, "{line}");
        assert_eq!(unread.stderr, run_in(&folder, line).stderr, "{line}");
    }
}

#[test]
fn a_run_goes_on_to_its_end_after_the_pipe_has_closed() {
    for line in ["run -", "run - --trace", "run - --format json"] {
        let good = run_unread(line, "print 1; print 2; assert true");
        assert_eq!((good.status, &*good.stderr), (0, ""), "{line}");
        let bad = run_unread(line, "print 1; print 2; assert false");
        assert!(bad.status == 1 && bad.stderr.contains("this assertion fails"), "{line}");
    }
}

#[test]
fn an_endless_run_that_nothing_reads_is_stopped() {
    // It prints too seldom to reach the limit on output.
    let program = "while true do (print 1; i := 0; while i < 1000 do (i := i + 1))";
    let output = run_unread(&format!("run - --max-steps {}", u64::MAX), program);
    assert_eq!(output.status, 1);
    assert!(output.stderr.contains("after its output was closed"), "{}", output.stderr);
}

#[test]
fn colour_is_for_diagnostics_and_leaves_code_and_json_alone() {
    let forced = |line: &str, text: &str| {
        let mut command = binary();
        finish(
            command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1").args(line.split(' ')),
            text,
        )
    };
    assert!(forced("check -", "x :=").stdout.starts_with("\u{1b}["));
    assert!(forced("fmt -", "x :=").stderr.starts_with("\u{1b}["));
    assert_eq!(
        forced("check - --format json", "x :=").stdout,
        run("check - --format json", "x :=").stdout
    );

    let code = "print 1 // \u{1b}[31mred\u{1b}[0m\u{7}.\r\n";
    for line in ["fmt -", "optimize -"] {
        assert_eq!(run(line, code).stdout, code);
        assert_eq!(forced(line, code).stdout, code);
    }
}
