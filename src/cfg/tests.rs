use std::collections::BTreeSet;

use super::{BasicBlocks, BlockId, Cfg, Edge, EdgeKind, Graph, Node, Term};
use crate::invariants::graph;
use crate::syntax::Syntax;
use crate::syntax::format::format;
use crate::testing::{for_programs, random_edit, snapshot};
use crate::text::apply;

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
            let shown = |block| match snapshot.block_text(block) {
                text if text.starts_with("goto ") => "goto".into(),
                text => text,
            };
            assert_eq!(Vec::from_iter(cfg.ids().map(shown)), blocks);
            assert!(cfg.ids().all(|block| cfg.label(block) == block.raw() + 1), "{text}");
            let flow: BTreeSet<_> =
                cfg.graph.flow().map(|(from, _, to)| (from.index(), to.index())).collect();
            assert_eq!(flow, program.flow(), "{text}");
            assert_eq!(
                BTreeSet::from_iter(cfg.graph.finals().into_iter().map(BlockId::index)),
                program.finals(),
                "{text}"
            );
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
    let count = |text| snapshot(text).cfg().terms.expressions().len();
    assert_eq!(count("x := a+b; y := (a + b)"), 1);
    assert_eq!(count("x := a + b; y := b + a"), 2);
    assert_eq!(count("x := -1; y := a; if a < b then skip"), 0);
}

#[test]
fn basic_blocks_end_where_paths_part_or_meet() {
    let snapshot =
        snapshot("a := 1; b := 2; while a < b do (skip; skip); if a < b then (skip); skip");
    let expected: [&[usize]; 6] = [&[0, 1], &[2], &[3, 4], &[5], &[6], &[7]];
    assert_eq!(basic_blocks(&snapshot.cfg().graph, usize::MAX), expected);
}

#[test]
fn a_jump_ends_a_basic_block_that_is_shown() {
    let shown = |text| {
        let snapshot = snapshot(text);
        let (cfg, points) = (snapshot.cfg(), snapshot.points());
        let basic = points.shown_basic_blocks(cfg, usize::MAX);
        let label = |&point| cfg.label(points.block(point));
        Vec::from_iter(basic.ids().map(|id| Vec::from_iter(basic.blocks(id).iter().map(label))))
    };
    let listing = "1: if p > 0 goto 4\n2: x = 1\n3: goto 5\n4: return p\n5: return x";
    assert_eq!(shown(listing), [vec![1], vec![2, 3], vec![4], vec![5]]);
    assert_eq!(shown("1: x = 1\n2: goto 3\n3: y = x\n4: print y"), [[1, 2], [3, 4]]);
    assert_eq!(shown("for (;;) { x = 1; break; } print x"), [vec![1, 2], vec![3]]);
}

fn basic_blocks(graph: &Graph, longest: usize) -> Vec<Vec<usize>> {
    let basic = BasicBlocks::in_order(graph, &Vec::from_iter(graph.blocks()), longest);
    basic.ids().map(|id| basic.blocks(id).iter().map(|block| block.index()).collect()).collect()
}

fn block(index: usize) -> Node {
    Node::Block(index.into())
}

#[test]
fn basic_blocks_follow_the_edges_rather_than_the_text() {
    // 0 → 2 → 1 runs, and 3 ⇄ 4 is a circle that nothing enters.
    let sources = [Node::Start, block(0), block(1), block(2), block(3), block(4)];
    let targets = [block(0), block(2), Node::End, block(1), block(4), block(3)];
    let edge = |(from, to)| Edge { from, kind: EdgeKind::Next, to };
    let graph = Graph::new(5, &Vec::from_iter(sources.into_iter().zip(targets).map(edge)));
    assert_eq!(basic_blocks(&graph, usize::MAX), [vec![0, 2, 1], vec![3, 4]]);
    assert_eq!(basic_blocks(&graph, 2), [vec![0, 2], vec![1], vec![3, 4]]);
}

#[test]
fn the_edge_that_leaves_the_program_keeps_its_kind() {
    let snapshot = snapshot("while i < 10 do i := i + 1");
    let leaving = Edge { from: block(0), kind: EdgeKind::False, to: Node::End };
    assert_eq!(snapshot.cfg().graph.incoming(Node::End), [leaving]);
}

#[test]
fn a_graph_made_from_an_earlier_one_is_the_same_as_a_new_one() {
    let numbered = |cfg: &Cfg| {
        let names = Vec::from_iter(cfg.terms.variables().map(|x| cfg.terms.name(x).to_owned()));
        let expressions = cfg.terms.expressions().map(|e| cfg.terms.operation(Term::Expression(e)));
        let blocks = cfg.ids().map(|block| {
            let shown = Vec::from_iter(cfg.evaluated(block).iter().map(|&a| cfg.terms.show(a)));
            (
                cfg.kind(block).clone(),
                shown,
                cfg.reads(block).to_vec(),
                cfg.computes(block).to_vec(),
            )
        });
        (names, Vec::from_iter(expressions), Vec::from_iter(blocks), cfg.graph.edges().to_vec())
    };
    for_programs(300, |_, text, random| {
        let mut old = Syntax::parse(text);
        let mut cfg = Cfg::new(&old);
        for _ in 0..6 {
            let new = old.reparse(apply(old.text(), &[random_edit(old.text(), random)]));
            cfg = cfg.edited(&old, &new);
            let fresh = Cfg::new(&Syntax::parse(new.text()));
            assert_eq!(numbered(&cfg), numbered(&fresh), "{:?} → {:?}", old.text(), new.text());
            old = new;
        }
    });
}

#[test]
fn the_textbooks_fibonacci_program_has_its_labels_and_flow() {
    let labelled = "begin
      proc fib(val z, u, res v) is¹
        if [z < 3]² then [v := u + 1]³
        else ([call fib(z - 1, u, v)]⁴₅; [call fib(z - 2, v, v)]⁶₇)
      end⁸;
      [call fib(x, 0, y)]⁹₁₀
    end";
    let bare = labelled.replace(|c: char| !c.is_ascii() || "[]".contains(c), "");
    for text in [labelled, &bare] {
        let snapshot = snapshot(text);
        let cfg = snapshot.cfg();
        let label = |block| cfg.label(block);
        let interflow = Vec::from_iter(cfg.interflow().map(|blocks| blocks.map(label)));
        assert_eq!(interflow, [[4, 1, 8, 5], [6, 1, 8, 7], [9, 1, 8, 10]]);
        let flow = BTreeSet::from_iter(cfg.graph.flow().map(|(a, _, b)| (label(a), label(b))));
        let within = [(1, 2), (2, 3), (2, 4), (3, 8), (4, 5), (5, 6), (6, 7), (7, 8), (9, 10)];
        assert_eq!(flow, BTreeSet::from(within));
        assert_eq!(cfg.graph.init().map(label), Some(9));
        assert_eq!(Vec::from_iter(cfg.graph.finals().into_iter().map(label)), [10]);
    }
}

#[test]
fn wrapping_a_program_in_main_changes_no_block_and_no_edge() {
    let mut wrapped = 0;
    for_programs(400, |_, text, _| {
        let plain = snapshot(text);
        let is_whole_file = text.starts_with('\u{feff}') || text.contains("program p");
        if plain.syntax.marks.numbers.is_empty() && !is_whole_file {
            let main = snapshot(&format!("main() {{\n{text}\n}}"));
            assert!(!main.has_errors() && main.cfg().has_procedures());
            assert_eq!(graph(&main), graph(&plain));
            wrapped += 1;
        }
    });
    assert!(wrapped > 200, "{wrapped}");
}
