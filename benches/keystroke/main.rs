//! `cargo bench` prints the tables of `docs/performance.md`. `cargo bench -- sizes` prints just one.

mod commands;
mod measure;
mod procedures;
mod programs;
mod session;
mod shapes;
mod written;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use measure::median;
use programs::{Language, MARK, tidy, tidy_pascal};
use serde_json::json;
use session::Session;
use shapes::{awkward, for_intervals};

const SERVER: &str = env!("CARGO_BIN_EXE_while-lsp");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs this too, on a debug build.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    let tables: [(&str, fn()); 10] = [
        ("sizes", sizes),
        ("notations", notations),
        ("procedures", procedures),
        ("shapes", shapes),
        ("intervals", intervals),
        ("written", written),
        ("growth", growth),
        ("commands", commands::commands),
        ("scaling", commands::scaling),
        ("largest", commands::largest),
    ];
    for (name, table) in tables {
        if arguments.len() == 1 || arguments.iter().any(|argument| argument == name) {
            table();
            println!();
        }
    }
}

fn sizes() {
    let ruff = ruff();
    println!(
        "| blocks | findings | keystroke | ruff | share | first hover | next hover | hints | memory | ruff's | with hovers |"
    );
    println!("|{}", "--:|".repeat(11));
    for (blocks, edits) in [(100, 500), (1_000, 200), (10_000, 50), (100_000, 15)] {
        let mut ours = open(&tidy(blocks, Language::While));
        let mut theirs = Session::open(&ruff, "server", "a.py", &tidy(blocks, Language::Python));
        // Taking turns gives both the same weather. Each may finish tidying up before the other's.
        let pause = Duration::from_micros(1_000 + blocks as u64);
        let rested = |session: &mut Session| {
            std::thread::sleep(pause);
            session.keystroke()
        };
        let (keystrokes, others): (Vec<_>, Vec<_>) =
            (0..edits).map(|_| (rested(&mut ours), rested(&mut theirs))).unzip();
        let (keystroke, other) = (median(keystrokes), median(others));
        let typing = ours.megabytes("VmHWM");
        let hover = first(&mut ours, Session::hover);
        let next = median((0..9).map(|_| ours.hover()));
        let hints = first(&mut ours, Session::hints);
        println!(
            "| {blocks} | {} | {keystroke:.2} ms | {other:.2} ms | {:.2} | {hover:.2} ms | {next:.2} ms | {hints:.2} ms | {typing:.0} MB | {:.0} MB | {:.0} MB |",
            ours.findings,
            keystroke / other,
            theirs.megabytes("VmHWM"),
            ours.megabytes("VmHWM"),
        );
    }
}

fn notations() {
    println!("| blocks | `textbook` | `c` | `python` | `pascal` |\n|--:|--:|--:|--:|--:|");
    for blocks in [100, 1_000, 10_000] {
        let [textbook, c, python] =
            [Language::While, Language::C, Language::Python].map(|language| tidy(blocks, language));
        // The prototypes are for clang. Here `input`, `print` and `program` are words of the language.
        let c = c.replace("int input(void);\nvoid print(int);\nvoid program", "int main");
        let times = [textbook, c, python, tidy_pascal(blocks)].map(|text| {
            let mut session = open(&text);
            let keystroke = median((0..50).map(|_| session.keystroke()));
            assert!(session.findings == 0, "it is not read as it is meant");
            format!("{keystroke:.1} ms")
        });
        println!("| {blocks} | {} |", times.join(" | "));
    }
}

/// Each takes turns with a plain program of 10,000 blocks.
fn procedures() {
    println!("| 1,000 procedures | findings | keystroke | plain | factor | first hover |");
    println!("|---|--:|--:|--:|--:|--:|");
    for (name, text) in procedures::all() {
        let (mut ours, mut plain) = (open(&text), open(&tidy(10_000, Language::While)));
        let rested = |session: &mut Session| {
            std::thread::sleep(Duration::from_millis(11));
            session.keystroke()
        };
        let (keystrokes, others): (Vec<_>, Vec<_>) =
            (0..50).map(|_| (rested(&mut ours), rested(&mut plain))).unzip();
        let (keystroke, other) = (median(keystrokes), median(others));
        let hover = first(&mut ours, Session::hover);
        println!(
            "| {name} | {} | {keystroke:.1} ms | {other:.1} ms | {:.2} | {hover:.0} ms |",
            ours.findings,
            keystroke / other
        );
    }
}

fn shapes() {
    println!("| shape | keystroke | first hover | hints | memory |\n|---|--:|--:|--:|--:|");
    for (name, text) in awkward() {
        let mut session = open(&text);
        let keystroke = median((0..9).map(|_| session.keystroke()));
        let (hover, hints) =
            (first(&mut session, Session::hover), first(&mut session, Session::hints));
        let memory = session.megabytes("VmHWM");
        println!("| {name} | {keystroke:.1} ms | {hover:.1} ms | {hints:.1} ms | {memory:.0} MB |");
    }
}

/// The first hover after an edit solves them, as it shows no others and no finding has needed them.
fn intervals() {
    println!("| intervals of | 1,000 blocks | 10,000 | 100,000 | steepest step |");
    println!("|---|--:|--:|--:|--:|");
    let findings = ["impossible-branch", "failing-assertion", "index-out-of-bounds"];
    let settings = json!({"hover.analyses": ["interval"], "diagnostics.disable": findings});
    for (name, shape) in for_intervals() {
        let [small, medium, large] = [1_000, 10_000, 100_000].map(|blocks| {
            let mut session = open(&format!("v0 := {MARK};\n{}", shape(blocks)));
            session.configure(settings.clone());
            first(&mut session, Session::hover)
        });
        let step = f64::max(medium / small, large / medium);
        println!("| {name} | {small:.1} ms | {medium:.0} ms | {large:.0} ms | × {step:.1} |");
    }
}

fn written() {
    println!("| with analyses of its own | findings | keystroke | first hover | memory |");
    println!("|---|--:|--:|--:|--:|");
    for (name, text) in written::all() {
        let mut session = open(&text);
        let keystroke = median((0..5).map(|_| session.keystroke()));
        let (hover, memory) = (first(&mut session, Session::hover), session.megabytes("VmHWM"));
        let findings = session.findings;
        println!("| {name} | {findings} | {keystroke:.1} ms | {hover:.1} ms | {memory:.0} MB |");
    }
}

fn growth() {
    println!("| edits of 1,000 blocks | memory |\n|--:|--:|");
    let mut session = open(&tidy(1_000, Language::While));
    for edit in 1..=10_000 {
        session.keystroke();
        if [100, 1_000, 10_000].contains(&edit) {
            println!("| {edit} | {:.1} MB |", session.megabytes("VmRSS"));
        }
    }
}

fn open(text: &str) -> Session {
    Session::open(SERVER, "--stdio", "a.while", text)
}

/// The first such request after an edit, which has to solve what the diagnostics did not need.
fn first(session: &mut Session, request: fn(&mut Session) -> Duration) -> f64 {
    median((0..9).map(|_| {
        std::thread::sleep(session.keystroke());
        request(session)
    }))
}

/// Installs it from PyPI, under `target`, the first time.
fn ruff() -> PathBuf {
    let folder = Path::new(SCRATCH).join("ruff");
    let bin = folder.join(if cfg!(windows) { "Scripts" } else { "bin" });
    let succeeds = |command: &mut Command| command.status().is_ok_and(|status| status.success());
    if !succeeds(Command::new(bin.join("ruff")).arg("--version")) {
        let is_installed = succeeds(Command::new("python3").args(["-m", "venv"]).arg(&folder))
            && succeeds(Command::new(bin.join("pip")).args(["install", "--quiet", "ruff"]));
        assert!(is_installed, "ruff could not be installed: it needs python3, with venv and pip");
    }
    bin.join("ruff")
}
