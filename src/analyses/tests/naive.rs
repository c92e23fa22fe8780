//! The equations, iterated on plain sets of strings until nothing changes.

use std::collections::BTreeSet;

use num_bigint::BigInt;

use crate::analyses::{REGISTRY, Reader};
use crate::dataflow::trace::{Method, Order, Solver};
use crate::dataflow::tracer::trace;
use crate::dataflow::{Analysis, Side};
use crate::syntax::annotations::claim::Column;
use crate::testing::program::{Block, Expr, Program};
use crate::testing::{for_programs, snapshot};

type Set = BTreeSet<String>;

fn variables(parts: &[&Expr]) -> Set {
    let name = |e: &&Expr| if let Expr::Variable(x) = e { Some(x.to_string()) } else { None };
    parts.iter().filter_map(name).collect()
}

fn expressions<'a>(parts: impl IntoIterator<Item = &'a Expr>) -> Set {
    let show = |e: &Expr| e.show(&mut String::from).replace(' ', "").replace("--", "- -");
    parts.into_iter().filter(|e| e.is_arithmetic_operation()).map(show).collect()
}

fn all_variables(program: &Program) -> Set {
    let of = |b: &Block| variables(&b.parts()).into_iter().chain(b.defined().map(String::from));
    program.blocks.iter().flat_map(of).collect()
}

fn kill_and_gen(program: &Program, analysis: &str, l: usize) -> (Set, Set) {
    let block = &program.blocks[l];
    let assigned: Set = block.assigned().map(String::from).into_iter().collect();
    let defined: Set = block.defined().map(String::from).into_iter().collect();
    let (read, computed) = (variables(&block.parts()), expressions(block.parts()));
    let all = program.blocks.iter().flat_map(Block::parts);
    let changed = expressions(all.filter(|e| !variables(&e.parts()).is_disjoint(&defined)));
    match (analysis, block.assigned()) {
        ("lv", _) => (assigned, read),
        ("dv", _) => (read.clone(), &assigned - &read),
        ("dom", _) => (Set::new(), [(l + 1).to_string()].into()),
        ("ae", _) => (changed.clone(), &computed - &changed),
        ("vb", _) => (changed, computed),
        ("rd", Some(x)) => {
            let others =
                (0..program.blocks.len()).filter(|&o| program.blocks[o].assigned() == Some(x));
            let killed = others.map(|o| format!("({x},{})", o + 1)).chain([format!("({x},?)")]);
            (killed.collect(), [format!("({x},{})", l + 1)].into())
        }
        ("rd", None) => (Set::new(), defined.iter().map(|a| format!("({a},{})", l + 1)).collect()),
        ("copy", Some(x)) => {
            let names_x = |copy: &String| copy.split('=').any(|side| side == x);
            (
                program.blocks.iter().filter_map(copy).filter(names_x).collect(),
                copy(block).into_iter().collect(),
            )
        }
        _ => Default::default(),
    }
}

fn copy(block: &Block) -> Option<String> {
    match block {
        Block::Assign(x, Expr::Variable(y)) if x != y => Some(format!("{x}={y}")),
        _ => None,
    }
}

/// A state is the set of its `x=2`, so that joining states is intersecting sets.
fn value(e: &Expr, state: &Set) -> Option<BigInt> {
    let n = match e {
        Expr::Variable(x) => {
            state.iter().find_map(|s| s.strip_prefix(&format!("{x}=")))?.parse().ok()?
        }
        Expr::Number(n) => BigInt::from(*n),
        Expr::Cell(_) | Expr::Input | Expr::Random(_) | Expr::Unknown => return None,
        Expr::Truth(truth) => BigInt::from(*truth),
        Expr::Prefix("not", inner) => (value(inner, state)? == BigInt::ZERO).into(),
        Expr::Prefix(_, inner) => -value(inner, state)?,
        Expr::Binary(left, operator @ ("and" | "or"), right) => {
            let sides = [left, right].map(|side| value(side, state).map(|n| n != BigInt::ZERO));
            let decisive = *operator == "or";
            if sides.contains(&Some(decisive)) { decisive } else { sides[0].and(sides[1])? }.into()
        }
        Expr::Binary(left, operator, right) => {
            let (a, b) = (value(left, state)?, value(right, state)?);
            match *operator {
                "+" => a + b,
                "-" => a - b,
                "*" => a * b,
                "/" | "%" if b == BigInt::ZERO => return None,
                "/" => a / b,
                "%" => a % b,
                "!=" => (a != b).into(),
                _ => operator.contains(["<", "=", ">"][(a.cmp(&b) as i8 + 1) as usize]).into(),
            }
        }
    };
    (n.bits() <= 1024).then_some(n)
}

fn transfer(program: &Program, analysis: &str, l: usize, set: &Set) -> Set {
    let (mut killed, mut generated) = kill_and_gen(program, analysis, l);
    if let ("cp", Some(x)) = (analysis, program.blocks[l].assigned()) {
        killed = set.iter().filter(|s| s.starts_with(&format!("{x}="))).cloned().collect();
        if let Block::Assign(_, a) = &program.blocks[l] {
            generated.extend(value(a, set).map(|n| format!("{x}={n}")));
        }
    }
    let block = &program.blocks[l];
    let (assigned, read) = kill_and_gen(program, "lv", l);
    let defined: Set = block.defined().map(String::from).into_iter().collect();
    let reads_input = block.parts().iter().any(|e| matches!(e, Expr::Input));
    match (analysis, block) {
        ("slv", _) if reads_input => &(set - &assigned) | &read,
        ("taint", _) if reads_input => set | &defined,
        ("slv", Block::Assign(..) | Block::Store(..)) if set.is_disjoint(&defined) => set.clone(),
        ("slv", _) => &(set - &assigned) | &read,
        ("taint", Block::Assign(..) | Block::Store(..)) if set.is_disjoint(&read) => {
            set - &assigned
        }
        ("taint", _) => set | &defined,
        _ => &(set - &killed) | &generated,
    }
}

/// The entry and exit of each block, or `None` for ⊥. `listed` is what the conventions list.
fn solve(program: &Program, analysis: &str, listed: &Set) -> Vec<Option<[Set; 2]>> {
    let is_forward = matches!(analysis, "ae" | "rd" | "cp" | "copy" | "taint" | "dom");
    let flow: Vec<_> =
        program.flow().into_iter().map(|(a, b)| if is_forward { (a, b) } else { (b, a) }).collect();
    let extremal = if is_forward { [0].into() } else { program.finals() };
    let boundary: Set = match analysis {
        "lv" | "slv" | "taint" => listed.clone(),
        "dv" => &all_variables(program) - listed,
        "rd" => all_variables(program).iter().map(|x| format!("({x},?)")).collect(),
        "ae" | "vb" | "cp" | "copy" | "dom" => Set::new(),
        _ => panic!("{analysis} has no naive solver"),
    };
    let join = |a: Set, b: Set| {
        if matches!(analysis, "lv" | "rd" | "slv" | "taint") { &a | &b } else { &a & &b }
    };
    let labels = 0..program.blocks.len();
    let bottom: Option<Set> = match analysis {
        "cp" => None,
        "ae" | "vb" => Some(expressions(program.blocks.iter().flat_map(Block::parts))),
        "dv" => Some(all_variables(program)),
        "copy" | "dom" => Some(labels.flat_map(|l| kill_and_gen(program, analysis, l).1).collect()),
        _ => Some(Set::new()),
    };
    let mut values: Vec<Option<[Set; 2]>> = vec![None; program.blocks.len()];
    loop {
        let before = values.clone();
        for l in 0..values.len() {
            let sources = flow.iter().filter(|edge| edge.1 == l);
            let incoming = sources.filter_map(|edge| Some(values[edge.0].as_ref()?[1].clone()));
            let inflow = incoming
                .chain(extremal.contains(&l).then(|| boundary.clone()))
                .chain(bottom.clone())
                .reduce(join);
            values[l] =
                inflow.map(|inflow| [inflow.clone(), transfer(program, analysis, l, &inflow)]);
        }
        if values == before {
            let orient = |[a, b]: [Set; 2]| if is_forward { [a, b] } else { [b, a] };
            return values.into_iter().map(|pair| pair.map(orient)).collect();
        }
    }
}

#[test]
fn the_solver_agrees_with_the_naive_one() {
    for_programs(150, |program, text, random| {
        let live: Set = all_variables(program).into_iter().filter(|_| random.one_in(2)).collect();
        let listed = Vec::from_iter(live.clone()).join(", ");
        let snapshot =
            snapshot(&format!("{text}\n//@ live-at-exit: {{{listed}}}\n//@ tainted: {{{listed}}}"));
        // These have the interpreter and brute force for their judges, in `values` and `domains`.
        let is_judged_elsewhere = |key| matches!(key, "sign" | "parity" | "interval");
        for analysis in REGISTRY.iter().filter(|analysis| !is_judged_elsewhere(&analysis.key)) {
            let instance = snapshot.instance(analysis);
            let rows = instance.entries_and_exits(snapshot.cfg().ids());
            for (l, pair) in solve(program, &analysis.key, &live).into_iter().enumerate() {
                let Some([entry, exit]) = pair else {
                    assert!(
                        rows[l].iter().all(|cell| instance.elements(cell, Reader::Table).is_none())
                    );
                    continue;
                };
                let (killed, generated) = kill_and_gen(program, &analysis.key, l);
                for (&column, wanted) in
                    analysis.columns().iter().zip([entry, exit, killed, generated])
                {
                    let cell = instance.cell(crate::cfg::BlockId::new(l), column).unwrap();
                    let found = instance
                        .elements(&cell, Reader::Table)
                        .unwrap()
                        .filter(|s| !s.ends_with('⊤'));
                    assert_eq!(
                        Set::from_iter(found),
                        wanted,
                        "{analysis:?} {column:?} of {}",
                        l + 1
                    );
                }
                assert_eq!(
                    rows[l],
                    [Column::Entry, Column::Exit]
                        .map(|c| instance.cell(crate::cfg::BlockId::new(l), c).unwrap())
                );
            }
        }
    });
}

#[test]
fn all_solvers_reach_the_same_solution() {
    for_programs(100, |_, text, random| {
        let snapshot = snapshot(text);
        let least = REGISTRY.iter().filter(|a| snapshot.instance(a).widening().is_none());
        for (analysis, solver) in least.flat_map(|&a| Solver::ALL.map(|s| (a, s))) {
            let (order, unknowns) = (random.pick(&Order::ALL), Some(random.pick(&Side::ALL)));
            let instance = snapshot.instance(analysis);
            let trace =
                trace(&instance, instance.points(), Method { solver, order, unknowns }).unwrap();
            let solution: Vec<_> =
                snapshot.cfg().ids().map(|l| instance.at(l, trace.unknowns)).collect();
            let last = trace.steps.last().unwrap_or(&trace.start);
            assert_eq!(last.values.raw, solution, "{analysis:?} by {solver:?}");
            assert!(
                solver != Solver::EdgeWorklist || trace.unknowns == instance.direction().inflow()
            );
        }
    });
}
