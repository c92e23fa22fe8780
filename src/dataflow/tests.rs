//! The framework on analyses and graphs that the product's own do not try.

use std::cell::Cell;

use super::trace::{Method, Solver};
use super::tracer::trace;
use super::{Analysis, Calls, Direction, Side, Solution};
use crate::cfg::{BlockId, Cfg, Edge, EdgeKind, Graph, Node};
use crate::lattice::{BitSet, Combine, Lattice, Subset};
use crate::syntax::Syntax;
use crate::testing::{Random, for_programs};

/// Which tests may have been false, as one bit for each block.
#[derive(Clone, Debug, PartialEq)]
struct Failed(u32);

impl Lattice for Failed {
    fn join(&mut self, other: &Failed) -> bool {
        let old = self.0;
        self.0 |= other.0;
        self.0 != old
    }
}

struct FalseEdges<'a>(&'a Cfg, Direction);

impl Analysis for FalseEdges<'_> {
    type Value = Failed;

    fn cfg(&self) -> &Cfg {
        self.0
    }

    fn direction(&self) -> Direction {
        self.1
    }

    fn bottom(&self) -> Failed {
        Failed(0)
    }

    fn calls(&self) -> &dyn Calls<Failed> {
        unreachable!("these programs have no call")
    }

    fn boundary(&self) -> Failed {
        Failed(0)
    }

    fn transfer(&self, _: BlockId, _: &mut Failed) {}

    fn edge(&self, edge: Edge, value: &mut Failed) {
        if let (Node::Block(test), EdgeKind::False) = (edge.from, edge.kind) {
            value.0 |= 1 << test.index();
        }
    }
}

/// What flows into each block, which every solver must agree on.
fn inflows(cfg: &Cfg, direction: Direction) -> Vec<u32> {
    let solution = Solution::of(FalseEdges(cfg, direction), cfg.points(0));
    let at = |side| Vec::from_iter(cfg.ids().map(|block| solution.at(block, side)));
    for (solver, side) in Solver::ALL.into_iter().flat_map(|s| Side::ALL.map(|side| (s, side))) {
        let method = Method { solver, unknowns: Some(side), ..Method::default() };
        let trace = trace(&solution.analysis, &solution.points, method).unwrap();
        let last = trace.steps.last().unwrap_or(&trace.start);
        assert_eq!(last.values.raw, at(trace.unknowns), "{solver:?} on {:?}", cfg.graph.edges());
    }
    solution.replay(cfg.ids(), |block, value| {
        assert_eq!(*value, solution.at(block, direction.inflow()));
    });
    at(direction.inflow()).into_iter().map(|failed| failed.0).collect()
}

#[test]
fn an_edge_tells_what_its_test_was_even_if_it_ends_the_program() {
    let cfg = Cfg::new(&Syntax::parse("if a > 0 then skip else skip fi; while b > 0 do skip od"));
    assert_eq!(inflows(&cfg, Direction::Forward), [0, 0, 0b1, 0b1, 0b1]);
    assert_eq!(inflows(&cfg, Direction::Backward), [0b1001, 0b1000, 0b1000, 0b1000, 0b1000]);
}

#[test]
fn the_solvers_agree_on_graphs_without_structure() {
    const BLOCKS: usize = 8;
    let mut random = Random::new(1);
    for _ in 0..300 {
        let mut edges = Vec::new();
        let blocks = (0..BLOCKS).map(|block| Node::Block(block.into()));
        for from in [Node::Start].into_iter().chain(blocks) {
            let is_test = from != Node::Start && random.one_in(3);
            let kinds: &[EdgeKind] =
                if is_test { &[EdgeKind::False, EdgeKind::True] } else { &[EdgeKind::Next] };
            for &kind in kinds {
                let to = random.below(BLOCKS + 1);
                let to = if to == BLOCKS { Node::End } else { Node::Block(to.into()) };
                edges.push(Edge { from, kind, to });
            }
        }
        let mut cfg = Cfg::new(&Syntax::parse("skip;".repeat(BLOCKS)));
        cfg.graph = Graph::new(BLOCKS, &edges);
        inflows(&cfg, Direction::Forward);
        inflows(&cfg, Direction::Backward);
    }
}

/// A must-analysis is slow on its ⊥, which is the set of all facts.
struct WithoutBottom<'a>(&'a Cfg, Direction);

impl Analysis for WithoutBottom<'_> {
    type Value = Failed;

    fn cfg(&self) -> &Cfg {
        self.0
    }

    fn direction(&self) -> Direction {
        self.1
    }

    fn bottom(&self) -> Failed {
        panic!("a block had its turn before anything flowed into it")
    }

    fn calls(&self) -> &dyn Calls<Failed> {
        unreachable!("these programs have no call")
    }

    fn boundary(&self) -> Failed {
        Failed(1)
    }

    fn transfer(&self, _: BlockId, _: &mut Failed) {}
}

#[test]
fn the_solver_needs_no_bottom_where_the_boundary_reaches_every_block() {
    for_programs(100, |program, text, _| {
        let cfg = Cfg::new(&Syntax::parse(text));
        for direction in
            [Direction::Forward, Direction::Backward].into_iter().filter(|_| !program.has_jumps)
        {
            let solution = Solution::of(WithoutBottom(&cfg, direction), cfg.points(0));
            assert!(cfg.ids().all(|block| solution.at(block, Side::Entry) == Failed(1)), "{text}");
        }
    });
}

/// The blocks that a fact may have come through. It counts how often it is asked.
struct Passed<'a>(&'a Cfg, Direction, Cell<usize>);

impl Analysis for Passed<'_> {
    type Value = Subset<BlockId>;

    fn cfg(&self) -> &Cfg {
        self.0
    }

    fn direction(&self) -> Direction {
        self.1
    }

    fn bottom(&self) -> Subset<BlockId> {
        Subset { facts: BitSet::empty(self.0.blocks.len()), combine: Combine::Union }
    }

    fn calls(&self) -> &dyn Calls<Subset<BlockId>> {
        unreachable!("these programs have no call")
    }

    fn boundary(&self) -> Subset<BlockId> {
        self.bottom()
    }

    fn transfer(&self, block: BlockId, value: &mut Subset<BlockId>) {
        self.2.update(|count| count + 1);
        value.facts.insert(block);
    }
}

/// A head has one turn before its body, one after it, and one when the facts come back in.
#[test]
fn however_deep_the_loops_a_block_has_at_most_three_turns() {
    let bodies = [
        ("while a > 0 do x := 1; ", "od "),
        ("while a > 0 do ", "; x := 1 od "),
        ("while a > 0 do x := 1; if b > 0 then ", "else x := 2 fi; x := 3 od "),
        ("while a > 0 do while b > 0 do x := 1 od; ", "; while b > 0 do x := 1 od od "),
    ];
    for (open, close) in bodies {
        let syntax = Syntax::parse(format!("{}skip {}", open.repeat(50), close.repeat(50)));
        assert!(syntax.errors.is_empty(), "{open}");
        let cfg = Cfg::new(&syntax);
        for direction in [Direction::Forward, Direction::Backward] {
            let solution = Solution::of(Passed(&cfg, direction, Cell::new(0)), cfg.points(0));
            assert!(solution.analysis.2.get() <= 3 * cfg.blocks.len(), "{direction:?} {open}");
            // All of the program is one loop, so every block leads to every block.
            let everything = BitSet::full(cfg.blocks.len());
            assert!(cfg.ids().all(|block| solution.at(block, Side::Entry).facts == everything));
        }
    }
}

#[test]
fn loops_that_overlap_take_a_few_sweeps() {
    let link = |i: usize| format!("L{i}: x := 1\nif c goto L{}\n", i.saturating_sub(1));
    let cfg = Cfg::new(&Syntax::parse(String::from_iter((0..100).map(link))));
    for direction in [Direction::Forward, Direction::Backward] {
        let solution = Solution::of(Passed(&cfg, direction, Cell::new(0)), cfg.points(0));
        assert!(solution.analysis.2.get() <= 5 * cfg.blocks.len(), "{direction:?}");
        let everything = BitSet::full(cfg.blocks.len());
        assert!(cfg.ids().all(|block| solution.at(block, Side::Entry).facts == everything));
    }
}
