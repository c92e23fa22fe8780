//! Spaces, line breaks and comments between any two tokens never change a C or Pascal program.

#[expect(dead_code, reason = "the tests of the binary use the rest")]
#[path = "../binary/command.rs"]
mod command;
#[expect(dead_code, reason = "the judges use the rest")]
mod programs;

use command::run;
use programs::{Language, Program, seeds};
use serde_json::Value;

/// The notation, the blocks, the edges and a table, or `None` for a text with errors.
fn reading(text: &str) -> Option<Value> {
    let output = run("analyze - --analysis lv --format json", text);
    let mut json = (output.status == 0).then(|| output.json())?;
    for block in json["blocks"].as_array_mut().unwrap() {
        block.as_object_mut().unwrap().retain(|key, _| key != "line" && key != "column");
    }
    Some(json)
}

fn is_the_same_however_it_is_laid_out(language: Language, notation: &str) {
    for seed in seeds(60) {
        let mut program = Program::new(language, seed);
        let (text, plain) = (program.plain(), reading(&program.plain()));
        match &plain {
            Some(json) => assert_eq!(json["notation"], notation, "{text}"),
            None => assert!(program.is_tricky, "{}", run("check -", text).stdout),
        }
        for text in [(); 3].map(|()| program.scattered()) {
            assert!(
                reading(&text) == plain,
                "seed {seed}: {}\n{text}",
                run("check -", &text).stdout
            );
        }
    }
}

#[test]
fn c() {
    is_the_same_however_it_is_laid_out(Language::C, "c");
}

#[test]
fn pascal() {
    is_the_same_however_it_is_laid_out(Language::Pascal, "pascal");
}
