//! The tables that time the command line.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::measure::{median, megabytes};
use crate::programs::{Language, tidy};
use crate::shapes::{Shape, all_dead, chained_tests, distinct_variables, lost_constants};
use crate::{SCRATCH, SERVER};

const FILE_BYTES: usize = 16 << 20;

const ORDINARY: (&str, Shape) = ("an ordinary program", |blocks| tidy(blocks, Language::While));
const CHAINED: (&str, Shape) = ("chained tests", chained_tests);
const LOST: (&str, Shape) = ("constants lost one by one", lost_constants);
const DISTINCT: (&str, Shape) = ("distinct variables", distinct_variables);
const DEAD: (&str, Shape) = ("dead assignments", all_dead);

pub fn commands() {
    fs::create_dir_all(Path::new(SCRATCH).join("submissions")).unwrap();
    for student in 0..1_000 {
        let sheet = include_str!("../../examples/lectures/live-all-at-exit.while");
        save(&format!("submissions/{student}.while"), sheet);
    }
    save("a.while", &tidy(10_000, Language::While));
    save("a.c", &tidy(10_000, Language::C));

    println!("| command | time |\n|---|--:|");
    let dead_stores = "-cc1 -analyze -analyzer-checker=deadcode.DeadStores a.c";
    for (what, program, arguments) in [
        ("`check` on 10,000 blocks", SERVER, "check a.while"),
        ("clang's dead-store checker on the same in C", "clang", dead_stores),
        ("`grade` on 1,000 files of 21 claims", SERVER, "grade submissions"),
    ] {
        match time(program, arguments) {
            Some(time) => println!("| {what} | {time:.0} ms |"),
            None => println!("| {what} | `{program}` is missing or failed |"),
        }
    }
}

pub fn scaling() {
    println!("| command | 300 blocks | 3,000 | 30,000 | steepest step |\n|---|--:|--:|--:|--:|");
    for (verb, (name, shape)) in [
        ("check", ORDINARY),
        ("check", LOST),
        ("optimize", ORDINARY),
        ("optimize", CHAINED),
        ("optimize", DISTINCT),
    ] {
        let [small, medium, large] = [300, 3_000, 30_000].map(|blocks| {
            save("a.while", &shape(blocks));
            time(SERVER, &format!("{verb} a.while")).unwrap()
        });
        let step = f64::max(medium / small, large / medium);
        println!(
            "| `{verb}` on {name} | {small:.1} ms | {medium:.0} ms | {large:.0} ms | × {step:.0} |"
        );
    }
}

pub fn largest() {
    println!("| 16 MiB of | blocks | `check` | `optimize` | `fmt` |\n|---|--:|--:|--:|--:|");
    for (name, shape) in [ORDINARY, CHAINED, LOST, DISTINCT, DEAD] {
        let blocks = just_under_the_limit(shape);
        save("a.while", &shape(blocks));
        let cells = ["check", "optimize", "fmt"].map(time_and_memory);
        println!("| {name} | {blocks} | {} |", cells.join(" | "));
    }
}

/// The blocks with which a shape fills more than 99% of the largest file.
fn just_under_the_limit(shape: Shape) -> usize {
    let mut blocks = 10_000;
    loop {
        let share = shape(blocks).len() as f64 / FILE_BYTES as f64;
        if (0.99..1.0).contains(&share) {
            return blocks;
        }
        blocks = (blocks as f64 * 0.995 / share) as usize;
    }
}

fn time_and_memory(verb: &str) -> String {
    let (mut peak, mut has_succeeded) = (f64::NAN, true);
    let seconds = median((0..3).map(|_| {
        let start = Instant::now();
        let mut child = command(SERVER, &format!("{verb} a.while")).spawn().unwrap();
        // The system forgets the peak when the process ends.
        while child.try_wait().unwrap().is_none() {
            peak = megabytes(&child, "VmHWM").max(peak);
            std::thread::sleep(Duration::from_millis(5));
        }
        has_succeeded &= child.wait().unwrap().success();
        start.elapsed()
    })) / 1e3;
    format!("{seconds:.1} s, {:.1} GB{}", peak / 1e3, if has_succeeded { "" } else { ", refused" })
}

/// In milliseconds. `None` if it fails.
fn time(program: &str, arguments: &str) -> Option<f64> {
    let once = |_| {
        let start = Instant::now();
        command(program, arguments).status().ok()?.success().then(|| start.elapsed())
    };
    (0..11).map(once).collect::<Option<Vec<_>>>().map(median)
}

fn command(program: &str, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.split(' ')).current_dir(SCRATCH);
    command.stdout(Stdio::null()).stderr(Stdio::null());
    command
}

fn save(name: &str, text: &str) {
    fs::write(Path::new(SCRATCH).join(name), text).unwrap();
}
