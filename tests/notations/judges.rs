//! A file in C, Python or Pascal prints what it does in that language, or gets an error that names the
//! difference. This needs `gcc`, `python3` and `fpc`, so only `cargo test --test judges` runs it.

#[expect(dead_code, reason = "the tests of the binary use the rest")]
#[path = "../binary/command.rs"]
mod command;
mod programs;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use command::{Output, binary, finish, folder_with, run};
use programs::{INPUT, Language, Program, seeds};

fn execute(folder: &Path, line: &str) -> String {
    let words = Vec::from_iter(line.split(' '));
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).current_dir(folder);
    let output =
        finish(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()), INPUT);
    let text = fs::read_to_string(folder.join("p.while")).unwrap();
    assert_eq!(output.status, 0, "`{line}` fails on:\n{text}\n{}{}", output.stdout, output.stderr);
    output.stdout
}

/// What the language's own compiler or interpreter makes of `p.while`.
fn judged(language: Language, folder: &Path) -> String {
    match language {
        Language::Python => return execute(folder, "python3 p.while"),
        Language::C => execute(folder, "gcc -w -x c p.while -o p"),
        Language::Pascal => execute(folder, "fpc -v0 -op p.while"),
    };
    // `run` prints what `main` returns, too.
    execute(folder, folder.join("p").to_str().unwrap())
        + if language == Language::C { "0\n" } else { "" }
}

fn interpreted(text: &str) -> Output {
    let folder = folder_with(&[("p.while", text)]);
    finish(binary().args(["run", "p.while"]).current_dir(&folder), INPUT)
}

fn agrees_with_its_judge(language: Language, differences: &[&str]) {
    let (mut refused, mut rewritten) = (0, 0);
    for seed in seeds(150) {
        let mut program = Program::new(language, seed);
        let text = program.scattered();
        let expected = judged(language, folder_with(&[("p.while", &text)]).path());
        let ours = interpreted(&text);
        if program.is_tricky && ours.status != 0 {
            let is_named = |line: &str| differences.iter().any(|words| line.contains(words));
            let mut errors = ours.stderr.lines().filter(|line| line.starts_with("error"));
            assert!(errors.next().is_some_and(is_named), "seed {seed}:\n{text}\n{}", ours.stderr);
            refused += 1;
            continue;
        }
        assert_eq!(ours.stdout, expected, "seed {seed}:\n{text}\n{}", ours.stderr);

        let formatted = run("fmt -", program.plain());
        assert_eq!(formatted.status, 0, "seed {seed}:\n{}\n{}", program.plain(), formatted.stderr);
        let text = formatted.stdout;
        assert_eq!(judged(language, folder_with(&[("p.while", &text)]).path()), expected, "{text}");
        let optimized = run("optimize - --pass fold,branch,cse,copy,hoist,dead,faint", &text);
        assert_eq!(optimized.status, 0, "seed {seed}:\n{text}\n{}", optimized.stderr);
        assert_eq!(interpreted(&optimized.stdout).stdout, expected, "{text}\n{}", optimized.stdout);
        rewritten += usize::from(optimized.stdout != text);
    }
    assert!(refused > 0 && rewritten > refused, "{refused} refused, {rewritten} rewritten");
}

#[test]
fn c_means_what_it_does_to_gcc() {
    agrees_with_its_judge(Language::C, &["in C, ", "cannot be chained", "`?` and `:`"]);
}

#[test]
fn python_means_what_it_does_to_python3() {
    let differences =
        ["Python", "no powers", "cannot be chained", "two minus signs", "truth value"];
    agrees_with_its_judge(Language::Python, &differences);
}

#[test]
fn pascal_means_what_it_does_to_free_pascal() {
    agrees_with_its_judge(Language::Pascal, &["Pascal"]);
}
