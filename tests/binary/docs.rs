//! The examples in the manual are true.

use std::fs::read_to_string;
use std::path::MAIN_SEPARATOR;

use crate::command::{each, run};

/// The fenced blocks of one language.
fn blocks<'a>(markdown: &'a str, language: &str) -> Vec<&'a str> {
    let fenced = markdown.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

fn pages() -> Vec<String> {
    let paths = std::fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.is_file()).chain(["README.md".into()]);
    paths.map(|path| read_to_string(path).unwrap().replace("\r\n", "\n")).collect()
}

#[test]
fn each_diagnostic_has_an_example_that_shows_it_and_a_fix_that_ends_it() {
    let page = read_to_string("docs/diagnostics.md").unwrap().replace("\r\n", "\n");
    let entries: Vec<&str> = page.split("\n## ").skip(1).collect();
    assert_eq!(entries.len(), 21);
    for entry in entries {
        let code = entry.lines().next().unwrap();
        let codes = |text| each(&run("check - --format json", text).json(), "code");
        let [example, fixed] = blocks(entry, "while")[..] else {
            panic!("{code} needs two programs")
        };
        assert_eq!(codes(example), [code]);
        assert!(codes(fixed).is_empty(), "{code} is fixed into {:?}", codes(fixed));
    }
}

#[test]
fn each_transcript_is_what_the_command_prints() {
    let mut commands = 0;
    for page in pages() {
        for transcript in
            blocks(&page, "console").iter().flat_map(|b| b.split("$ while-lsp ").skip(1))
        {
            let (line, shown) = transcript.split_once('\n').unwrap();
            let output = run(line, "");
            // Windows joins a folder and a file with `\`, which is also the difference of sets.
            let with_slashes = |text: &str| text.replace(MAIN_SEPARATOR, "/");
            let printed = with_slashes(&(output.stdout + &output.stderr));
            // `…` on a line of its own stands for lines that are left out.
            for part in with_slashes(shown).split("…\n") {
                assert!(printed.contains(part.trim_end()), "{line} prints:\n{printed}");
            }
            commands += 1;
        }
    }
    assert!(commands > 5);
}

#[test]
fn the_rules_on_the_page_about_them_have_no_mistakes() {
    let page = read_to_string("docs/own-analyses.md").unwrap().replace("\r\n", "\n");
    let examples = blocks(&page, "while");
    assert!(examples.len() > 2);
    for example in examples {
        assert_eq!(run("check -", example).stdout, "");
    }
}

#[test]
fn the_programs_on_the_language_pages_have_no_errors_or_ambiguities() {
    let pages = ["docs/language.md", "docs/notations.md", "docs/jumps.md"]
        .map(|path| read_to_string(path).unwrap());
    let page = pages.concat().replace("\r\n", "\n");
    let programs = blocks(&page, "while");
    assert!(programs.len() > 3);
    for program in programs {
        assert_eq!(run("fmt -", program).stderr, "");
    }
}

#[test]
fn the_tutorial_tells_what_its_program_does() {
    let page = read_to_string("docs/tutorial.md").unwrap().replace("\r\n", "\n");
    let [program] = blocks(&page, "while")[..] else { panic!("it has one program") };
    let findings = run("check - --format json", program).json();
    assert_eq!(each(&findings, "code"), ["dead-assignment"]);
    let claimed = format!("{program}//@ LV_exit(1) = {{n}}\n//@ LV_exit(2) = {{f, n}}");
    assert_eq!(run("grade - --format json", claimed).json()[0]["right"], 2);
    assert_eq!(run("run - n=4", program).stdout, "24\n");
}
