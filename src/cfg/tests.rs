use std::collections::BTreeSet;

use crate::syntax::format::format;
use crate::testing::{for_programs, snapshot};

#[test]
fn every_notation_gives_the_textbooks_graph_before_and_after_formatting() {
    for_programs(1_000, |program, text, _| {
        let blocks: Vec<String> =
            program.blocks.iter().map(|b| b.show(&mut String::from)).collect();
        let formatted = format(&snapshot(text).syntax, "  ").expect("no errors");
        for text in [text, &formatted] {
            let snapshot = snapshot(text);
            let cfg = snapshot.cfg();
            assert!(!snapshot.has_errors() && snapshot.syntax.ambiguities().is_empty(), "{text}");
            assert_eq!(Vec::from_iter(cfg.ids().map(|block| snapshot.block_text(block))), blocks);
            assert!(cfg.ids().all(|block| cfg.label(block) as usize == block + 1), "{text}");
            let flow: BTreeSet<_> = cfg.graph.edges.iter().map(|e| (e.from, e.to)).collect();
            assert_eq!(flow, program.flow(), "{text}");
            assert_eq!(BTreeSet::from_iter(cfg.graph.finals.clone()), program.finals(), "{text}");
        }
        assert_eq!(format(&snapshot(&formatted).syntax, "  ").unwrap(), formatted);
    });
}

#[test]
fn unlabelled_blocks_take_the_smallest_unused_numbers() {
    let snapshot = snapshot("skip; [skip]^1; [skip]; [skip]^4; read x, y");
    let labels: Vec<_> = snapshot.cfg().ids().map(|block| snapshot.cfg().label(block)).collect();
    assert_eq!(labels, [2, 1, 3, 4, 5, 6]);
}

#[test]
fn expressions_are_the_same_when_their_trees_are() {
    let count = |text| snapshot(text).cfg().terms.expression_count();
    assert_eq!(count("x := a+b; y := (a + b)"), 1);
    assert_eq!(count("x := a + b; y := b + a"), 2);
    assert_eq!(count("x := -1; y := a; if a < b then skip"), 0);
}

#[test]
fn basic_blocks_end_where_paths_part_or_meet() {
    let snapshot =
        snapshot("a := 1; b := 2; while a < b do (skip; skip); if a < b then (skip); skip");
    let runs = snapshot.cfg().graph.basic_blocks(usize::MAX);
    assert_eq!(runs, [0..2, 2..3, 3..5, 5..6, 6..7, 7..8]);
}
