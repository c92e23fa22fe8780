use std::collections::HashSet;

use super::{Sheet, class, sheet};
use crate::analyses::{Description, REGISTRY, Reader};
use crate::claims::{Grade, Marking};
use crate::dataflow::trace::{Method, Order, Solver};
use crate::dataflow::{Side, tracer};
use crate::diagnostic::Code;
use crate::lints;
use crate::snapshot::{Options, Snapshot};
use crate::syntax::format::format;
use crate::testing::seeds;

fn parse(text: &str) -> Snapshot {
    Snapshot::parse(text, Options::default())
}

fn analysis(key: &str) -> &'static Description {
    REGISTRY.iter().find(|analysis| analysis.key == key).unwrap()
}

fn size(sheet: &Sheet) -> usize {
    parse(&sheet.text).cfg().blocks.len()
}

fn grade(snapshot: &Snapshot) -> Grade {
    Marking::of(snapshot).unwrap().grade()
}

/// What is found in the program once it is no quiz.
fn findings(sheet: &Sheet) -> Vec<Code> {
    let snapshot = parse(&sheet.text.replace("//@ quiz\n", ""));
    lints::diagnostics(&snapshot, &[], 100).iter().map(|finding| finding.code).collect()
}

/// The members of each answer, as the filled sheet has them.
fn answers(sheet: &Sheet) -> Vec<Vec<String>> {
    let snapshot = parse(&sheet.text);
    let instance = snapshot.instance(sheet.analysis);
    let values = instance.entries_and_exits(snapshot.cfg().ids());
    let members = |value| instance.elements(value, Reader::Hint).expect("no ⊥").collect();
    values.iter().flatten().map(members).collect()
}

fn is_a_fair_quiz(sheet: &Sheet, size: usize) {
    let (snapshot, text) = (parse(&sheet.text), &sheet.text);
    assert_eq!(snapshot.cfg().blocks.len(), size, "{text}");
    assert!(snapshot.directives.quiz && text.contains("\nwhile [") && text.is_ascii(), "{text}");
    let example = text.split_once(" like {").and_then(|(_, rest)| rest.split_once('}')).unwrap().0;
    let first =
        example.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty()).unwrap();
    let mut words = sheet.program.split(|c: char| !c.is_alphanumeric());
    // No answer can have a variable or a label that the program lacks.
    let is_in_program = first
        .parse()
        .map_or_else(|_| words.any(|word| word == first), |label: usize| label <= size);
    assert!(!is_in_program, "the example may be an answer: {text}");
    assert_eq!(snapshot.directives.sheet_id.as_ref(), Some(&sheet.id));
    assert!(lints::diagnostics(&snapshot, &[], 100).is_empty(), "{text}");
    assert_eq!(format(&snapshot.syntax, "  ").as_ref(), Some(text));
    let flat = parse(&text.replace("  ", ""));
    assert_eq!(flat.cfg().graph.edges(), snapshot.cfg().graph.edges(), "{text}");
    let mut conventions = sheet.analysis.conventions.iter();
    assert!(conventions.all(|convention| snapshot.directives.states(&convention.form)), "{text}");
    assert_eq!(grade(&snapshot), Grade { right: 0, wrong: 0, unanswered: 2 * size }, "{text}");
    let answered = grade(&parse(&sheet.answered()));
    assert_eq!(answered, Grade { right: 2 * size, wrong: 0, unanswered: 0 }, "{text}");
}

fn is_worth_solving(sheet: &Sheet, size: usize) {
    let (snapshot, text, key) = (parse(&sheet.text), &sheet.text, &*sheet.analysis.key);
    let answers = answers(sheet);
    assert!(answers.iter().all(|members| members.len() <= 6.max(size * 6 / 10)), "{text}");
    assert!(HashSet::<_>::from_iter(&answers).len() >= 3, "{text}");

    let method = Method { solver: Solver::RoundRobin, order: Order::Flow, unknowns: None };
    let trace = tracer::trace(&snapshot.instance(sheet.analysis), snapshot.points(), method);
    let (trace, fewest) = (trace.unwrap(), if key == "dom" { 1 } else { 2 });
    let changing = trace.transitions().filter(|&(before, step)| *before != step.values);
    assert!(changing.count() >= fewest, "{text}");

    // The inputs are just the variables that are live at the start, so there they would be an answer.
    let live = snapshot.instance(analysis("lv"));
    let at_start = live.at(snapshot.cfg().graph.init().unwrap(), Side::Entry);
    let inputs = snapshot.directives.inputs.iter().flatten().map(|name| name.text.to_string());
    let at_start = HashSet::<_>::from_iter(live.elements(&at_start, Reader::Hint).unwrap());
    let listed = if ["lv", "dv", "slv"].contains(&key) { HashSet::new() } else { at_start };
    assert_eq!(HashSet::from_iter(inputs), listed, "{text}");

    let mut findings = findings(sheet);
    let (allowed, is_needed) = match key {
        "lv" | "dv" => (Some(Code::DeadAssignment), false),
        "slv" => (Some(Code::FaintAssignment), true),
        "ae" => (Some(Code::RedundantComputation), true),
        "vb" => (Some(Code::RedundantComputation), false),
        "taint" => (Some(Code::TaintedOutput), false),
        _ => (None, false),
    };
    assert!(!is_needed || !findings.is_empty(), "{text}");
    findings.retain(|&code| Some(code) != allowed);
    assert_eq!(findings, [], "{text}");
}

#[test]
fn each_analysis_has_good_sheets() {
    for seed in seeds(2) {
        for (index, analysis) in REGISTRY.iter().enumerate() {
            // The smallest is the hardest to fill. The others take turns.
            for size in [6, 7 + (seed as usize + index) % 8] {
                let sheet = sheet(analysis, seed, Some(size));
                is_a_fair_quiz(&sheet, size);
                is_worth_solving(&sheet, size);
            }
        }
    }
}

#[test]
fn the_seed_picks_a_size_from_6_to_10_and_to_name_that_changes_nothing() {
    let mut sizes = HashSet::new();
    for seed in (0..25).chain([u64::MAX]) {
        let picked = sheet(analysis("lv"), seed, None);
        assert_eq!(picked.text, sheet(analysis("lv"), seed, Some(size(&picked))).text);
        sizes.insert(size(&picked));
    }
    assert_eq!(sizes, HashSet::from([6, 7, 8, 9, 10]));
    assert_eq!(size(&sheet(analysis("lv"), 1, Some(0))), 6);
    assert_eq!(size(&sheet(analysis("lv"), 1, Some(usize::MAX))), 14);
}

#[test]
fn a_class_has_different_sheets_of_about_the_same_weight() {
    let sheets = Vec::from_iter(class(analysis("lv"), 1, None).take(12));
    assert_eq!(HashSet::<_>::from_iter(sheets.iter().map(answers)).len(), 12);
    assert_eq!(HashSet::<_>::from_iter(sheets.iter().map(|sheet| &sheet.id)).len(), 12);
    assert!(sheets.iter().all(|sheet| size(sheet) == 8));
    // Each is within a sixth of the same number of facts.
    let facts = || sheets.iter().map(|sheet| answers(sheet).concat().len());
    assert!(5 * facts().max().unwrap() <= 7 * facts().min().unwrap());
}

#[test]
fn a_class_shares_answers_only_where_there_are_too_few() {
    // Six blocks with an `if` and a loop have hardly any shapes, and dominators see only the shape.
    let sheets = Vec::from_iter(class(analysis("dom"), 0, Some(6)).take(4));
    assert_eq!(HashSet::<_>::from_iter(sheets.iter().map(|sheet| &sheet.program)).len(), 4);
}

#[test]
fn seeds_in_a_row_give_different_programs() {
    // Copies have few good programs of this size: without piles, 100 seeds draw about 60.
    let sheets = Vec::from_iter((950..1_050).map(|seed| sheet(analysis("copy"), seed, Some(6))));
    sheets.iter().for_each(|sheet| is_worth_solving(sheet, 6));
    assert_eq!(HashSet::<_>::from_iter(sheets.iter().map(|sheet| &sheet.program)).len(), 100);
}
