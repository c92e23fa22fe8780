//! What must hold for any text at all. The property tests and the fuzzer both check it.

use crate::cfg::{Edge, Label};
use crate::dataflow::Analysis;
use crate::ide::semantic_tokens::classify;
use crate::ide::{Settings, actions, chains, completion, hints, hover, outline, rename, signature};
use crate::lints;
use crate::report::equations::{self, Style};
use crate::report::{Format, table};
use crate::rewrite::gate::{Change, Refusal};
use crate::rewrite::{self, Pass};
use crate::snapshot::{Options, Snapshot};
use crate::text::{Span, apply};

/// Lints and formats the text, and tries every feature and every action at a place in it.
pub fn lint_and_fix(text: &str, place: usize) {
    let (snapshot, settings) = (parse(text), Settings::default());
    let (all, offset) = (Span::new(0, text.len()), text.floor_char_boundary(place));
    let diagnostics = lints::diagnostics(&snapshot, &[], usize::MAX);

    let mut spans: Vec<Span> = classify(&snapshot, all).iter().map(|t| t.0).collect();
    assert!(spans.is_sorted_by(|a, b| a.end() <= b.start()), "tokens overlap");
    spans.extend(diagnostics.iter().flat_map(|d| d.related.iter().map(|r| r.0).chain([d.span])));
    spans.extend(hints::hints(&snapshot, all, &settings).iter().map(|h| Span::empty(h.offset)));
    spans.extend(hover::hover(&snapshot, offset, &settings).map(|hover| hover.span));
    spans.extend(chains::go_to_definition(&snapshot, offset));
    spans.extend(chains::find_references(&snapshot, offset, true));
    spans.extend(outline::symbols(&snapshot).iter().map(|symbol| symbol.name.span));
    let signature = signature::help(&snapshot.syntax, offset);
    assert!(signature.is_none_or(|own| own.head.parameters.len() == own.remarks.len()));
    spans.push(completion::complete(&snapshot, offset).typed);
    assert!(spans.iter().all(|span| text.get(span.start()..span.end()).is_some()));
    assert!(outline::folds(&snapshot.syntax).is_sorted_by_key(|fold| fold.first));

    let places = diagnostics.iter().take(4).map(|diagnostic| (diagnostic.span, false));
    let offered = (places.chain([(Span::empty(offset), true)]))
        .flat_map(|(span, is_cursor)| actions::actions(&snapshot, span, &settings, is_cursor));
    let renamed = ("Rename".to_owned(), rename::rename(&snapshot, offset, "renamed"));
    for (title, change) in offered.map(|action| (action.title, (action.edits)())).chain([renamed]) {
        let Ok(change) = change else { continue };
        assert!(change.is_sorted_by(|a, b| a.span.end() <= b.span.start()), "{title}: {change:?}");
        let fixed = apply(text, &change);
        assert_eq!(fixed, change.text(), "{title}");
        assert!(snapshot.has_errors() || !parse(&fixed).has_errors(), "{title} gives:\n{fixed}");
        // The fix of a syntax error may make a comment of code, or close one.
        if !snapshot.has_errors() && snapshot.ambiguous.is_empty() {
            keeps_comments(&snapshot, &change);
        }
    }
    if !snapshot.has_errors() {
        rewrite_whole(&snapshot);
    }
}

/// A program with two readings is neither formatted nor optimised. Another stays the same program.
fn rewrite_whole(snapshot: &Snapshot) {
    let (formatted, optimized) =
        (rewrite::format(snapshot, "  "), rewrite::optimize(snapshot, &Pass::ALL));
    if !lints::about_reading(snapshot, 1).is_empty() {
        assert!(matches!(formatted, Err(Refusal::TwoReadings(..))), "{formatted:?}");
        assert!(matches!(optimized, Err(Refusal::TwoReadings(..))));
        return;
    }
    let formatted = match formatted {
        // The numbers of lines can stand in places that no other layout has room for.
        Err(_) if !snapshot.syntax.marks.numbers.is_empty() => return,
        formatted => formatted.expect("the formatter's text passes the gate"),
    };
    let after = parse(formatted.text());
    assert_eq!(graph(&after), graph(snapshot), "formatting gives:\n{}", after.text());
    assert_eq!(rewrite::format(&after, "  ").expect("it passes again").text(), after.text());
    for change in [formatted, optimized.expect("the optimiser settles").change] {
        assert_eq!(lints::about_reading(&parse(change.text()), 1), [], "{}", change.text());
        keeps_comments(snapshot, &change);
    }
}

/// The block comments, which no change rewords, are all there and in their order.
fn keeps_comments(before: &Snapshot, change: &Change) {
    fn blocks(snapshot: &Snapshot) -> Vec<&str> {
        let comments = snapshot.syntax.comments.iter().filter(|comment| !comment.to_line_end);
        comments.map(|comment| &snapshot.text()[comment.span]).collect()
    }
    assert_eq!(blocks(&parse(change.text())), blocks(before), "{}", change.text());
}

/// Each analysis that the text writes has an error, or else solves its equations and can be shown.
pub fn written_analyses(text: &str) {
    let snapshot = parse(text);
    let errors = snapshot.directives.problems.iter().chain(snapshot.objections());
    let places = errors.flat_map(|own| own.fix.iter().map(|fix| fix.span).chain([own.span]));
    let places = Vec::from_iter(places);
    assert!(places.iter().all(|span| text.get(span.start()..span.end()).is_some()));
    let own = Vec::from_iter(snapshot.analyses().filter(|analysis| analysis.written().is_some()));
    assert!(own.len() == snapshot.directives.written.sections.len() || !places.is_empty());

    for &analysis in &own {
        let instance = snapshot.instance(analysis);
        let (system, side) = (instance.system(), instance.direction().inflow());
        for point in instance.points().ids() {
            let joined = system.inflow(point, |source| instance.at(source, side.other()));
            assert_eq!(instance.at(point, side), joined, "{analysis:?} at {point:?}");
        }
        for block in snapshot.cfg().ids().take(8) {
            instance.solved.reasons(&snapshot.program, block, None);
        }
        // A refusal is an answer too.
        let _ = table::page(&snapshot, &[analysis], Format::Latex);
        for is_on in [false, true] {
            let style = Style { unknowns: None, basic_blocks: is_on, bits: is_on };
            let _ = equations::page(&snapshot, analysis, style, Format::Markdown);
        }
    }
}

/// Reparsing `old` into `new` gives what parsing `new` does.
pub fn reparse(old: &str, new: &str) {
    let (fresh, reparsed) = (parse(new), parse(old).edited(new.into(), Options::default()));
    let diagnostics = |snapshot| lints::diagnostics(snapshot, &[], usize::MAX);
    assert_eq!(reparsed.syntax.phrases, fresh.syntax.phrases, "{old:?} → {new:?}");
    assert_eq!(reparsed.syntax.comments, fresh.syntax.comments, "{old:?} → {new:?}");
    assert_eq!(reparsed.syntax.marks, fresh.syntax.marks, "{old:?} → {new:?}");
    assert_eq!(reparsed.syntax.program(), fresh.syntax.program(), "{old:?} → {new:?}");
    assert_eq!(reparsed.syntax.errors, fresh.syntax.errors, "{old:?} → {new:?}");
    assert_eq!(diagnostics(&reparsed), diagnostics(&fresh), "{old:?} → {new:?}");
}

/// The blocks and the edges: all that a notation must leave alone.
pub(crate) fn graph(snapshot: &Snapshot) -> (Vec<(Label, String)>, Vec<Edge>) {
    let cfg = snapshot.cfg();
    let blocks = cfg.ids().map(|block| (cfg.label(block), snapshot.block_text(block)));
    (blocks.collect(), cfg.graph.edges().to_vec())
}

fn parse(text: &str) -> Snapshot {
    Snapshot::parse(text, Options::default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, for_programs, for_programs_with_procedures, random_edit};

    fn lint_and_fix_after_edits(text: &str, random: &mut Random) {
        let mut text = text.to_owned();
        for _ in 0..3 {
            let place = random.below(text.len() + 1);
            let checked = std::panic::catch_unwind(|| lint_and_fix(&text, place));
            assert!(checked.is_ok(), "at {place} of {text:?}");
            text = apply(&text, &[random_edit(&text, random)]);
        }
    }

    fn reparse_after_edits(text: &str, random: &mut Random) {
        let mut text = text.to_owned();
        for _ in 0..6 {
            let edited = apply(&text, &[random_edit(&text, random)]);
            reparse(&text, &edited);
            reparse(&edited, &text);
            text = edited;
        }
    }

    #[test]
    fn any_text_can_be_linted_and_fixed() {
        for_programs(150, |_, text, random| lint_and_fix_after_edits(text, random));
    }

    #[test]
    fn any_text_with_procedures_can_be_linted_and_fixed() {
        for_programs_with_procedures(80, lint_and_fix_after_edits);
    }

    #[test]
    fn settling_a_notation_does_not_break_the_next_line() {
        lint_and_fix("x := 10\n% n\n  = 10\n% m", 0);
    }

    #[test]
    fn reparsing_gives_what_parsing_does() {
        for_programs(200, |_, text, random| reparse_after_edits(text, random));
    }

    #[test]
    fn reparsing_procedures_gives_what_parsing_does() {
        for_programs_with_procedures(100, reparse_after_edits);
    }
}
