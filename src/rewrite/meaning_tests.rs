//! The interpreter judges each pass and each action on random programs.

use super::passes::branch;
use super::{Pass, optimize};
use crate::ide::Settings;
use crate::ide::actions::{NO_PLACE, actions};
use crate::invariants::graph;
use crate::lints;
use crate::snapshot::Snapshot;
use crate::testing::{Inputs, for_programs, snapshot, with_any_conventions, with_bounded_start};
use crate::text::{Span, apply};

fn comments(snapshot: &Snapshot) -> Vec<&str> {
    snapshot.syntax.comments.iter().map(|comment| &snapshot.text()[comment.span]).collect()
}

#[test]
fn every_pass_keeps_the_meaning_and_settles() {
    let (mut changed, mut judged) = ([0; Pass::ALL.len()], 0);
    for_programs(200, |_, text, random| {
        let original = snapshot(text);
        let options = original.with_fixed_results().options();
        for passes in Pass::ALL.chunks(1).chain([&Pass::DEFAULT[..], &Pass::ALL]) {
            let optimized = optimize(&original, passes).unwrap();
            optimized.changes.iter().for_each(|&(pass, _)| changed[pass as usize] += 1);
            let after = Snapshot::parse(optimized.change.text(), options.clone());
            let shown = format!("{passes:?} gives:\n{}", after.text());
            assert_eq!(lints::about_reading(&after, 1), [], "{shown}");
            assert_eq!(comments(&after), comments(&original), "{shown}");
            // A pass that still has a plan has failed to write it down.
            let left = passes.iter().flat_map(|pass| pass.plan(&after, after.cfg().ids()).reasons);
            assert_eq!(Vec::from_iter(left), [""; 0], "{shown}");
            judged += (0..3).filter(|_| Inputs::random(random).judge(&original, &after)).count();
        }
    });
    assert!(changed.iter().all(|&n| n > 0) && judged > 1_000, "{changed:?}, {judged}");
}

#[test]
fn the_passes_keep_the_meaning_where_constants_are_refined() {
    let mut sharper = 0;
    for_programs(150, |_, text, random| {
        let original = snapshot(&format!("{text}\n//@ tests: refine"));
        let optimized = optimize(&original, &Pass::DEFAULT).unwrap();
        let plain = optimize(&snapshot(text), &Pass::DEFAULT).unwrap();
        sharper += usize::from(optimized.changes != plain.changes);
        let after =
            Snapshot::parse(optimized.change.text(), original.with_fixed_results().options());
        (0..3).for_each(|_| _ = Inputs::random(random).judge(&original, &after));
    });
    assert!(sharper > 10, "{sharper}");
}

#[test]
fn every_pass_keeps_the_meaning_where_names_are_hidden() {
    let mut hiding = 0;
    for_programs(600, |_, text, random| {
        let declared = ["x", "a"].into_iter().fold(text.to_owned(), |text, x| {
            text.replace(&format!(" {x} := "), &format!(" int {x} := "))
        });
        let original = snapshot(&declared);
        if !original.has_errors() && !original.cfg().inner.is_empty() {
            let options = original.with_fixed_results().options();
            for passes in [&Pass::DEFAULT[..], &Pass::ALL] {
                let after = Snapshot::parse(
                    optimize(&original, passes).unwrap().change.text(),
                    options.clone(),
                );
                (0..3).for_each(|_| _ = Inputs::random(random).judge(&original, &after));
            }
            hiding += 1;
        }
    });
    assert!(hiding > 10, "{hiding}");
}

#[test]
fn every_action_keeps_the_meaning() {
    for_programs(150, |_, text, random| {
        let original = snapshot(text);
        let places = original.cfg().ids().map(|block| (original.span(block), false));
        for (span, is_last) in places.chain([(Span::empty(0), true)]) {
            for action in actions(&original, span, &Settings::default(), is_last) {
                if action.title.starts_with("Remove all") && random.below(4) > 0 {
                    continue;
                }
                let edits = match (action.edits)() {
                    Err(reason) if reason == NO_PLACE => continue,
                    edits => edits.unwrap_or_else(|e| panic!("{}: {e}", action.title)),
                };
                let after = snapshot(&apply(text, &edits));
                let shown = format!("{} gives:\n{}", action.title, after.text());
                assert_eq!(lints::about_reading(&after, 1), [], "{shown}");
                if action.title.contains("labels") || action.title.starts_with("Allow") {
                    let (now, before) = (graph(&after), graph(&original));
                    // The lines of a listing are not numbered as its blocks would be.
                    let is_listing = !original.syntax.marks.numbers.is_empty();
                    assert!(now == before || (is_listing && now.1 == before.1), "{shown}");
                }
                Inputs::random(random).judge(&original, &after);
            }
        }
    });
}

#[test]
fn dropping_an_impossible_branch_keeps_the_meaning() {
    let mut judged = 0;
    for_programs(400, |_, text, random| {
        let original = snapshot(&with_any_conventions(&with_bounded_start(text), random));
        for decided in branch::find_by_intervals(&original, original.cfg().ids()) {
            let plan = branch::drop(&original, vec![decided]);
            let edits = super::write(&plan).expect("it can be written");
            let after = snapshot(&apply(original.text(), &edits));
            judged += (0..3).filter(|_| Inputs::random(random).judge(&original, &after)).count();
        }
    });
    assert!(judged > 50, "{judged}");
}
