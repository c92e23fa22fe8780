//! The analyses in `examples/analyses`, against the built-in ones and against runs.

use std::collections::BTreeSet;

use super::model;
use crate::analyses::{Description, Reader};
use crate::cfg::{BlockId, Node};
use crate::dataflow::Side;
use crate::snapshot::Snapshot;
use crate::syntax::annotations::claim::Column;
use crate::testing::{
    Inputs, Random, analysis, for_programs, for_programs_with_procedures, snapshot,
};

const COPIES: [(&str, &str, &str); 7] = [
    ("live-variables", "live", "lv"),
    ("available-expressions", "avail", "ae"),
    ("reaching-definitions", "reach", "rd"),
    ("very-busy-expressions", "busy", "vb"),
    ("strongly-live-variables", "needed", "slv"),
    ("tainted-variables", "secret", "taint"),
    ("dominators", "before", "dom"),
];

fn for_all_programs(cases: u64, mut check: impl FnMut(&str, &mut Random)) {
    for_programs(cases, |_, text, random| check(text, random));
    for_programs_with_procedures(cases, check);
}

/// Every cell in every context.
fn assert_same(snapshot: &Snapshot, written: &Description, built_in: &Description) {
    assert_eq!(written.columns(), built_in.columns());
    for (point, column) in
        snapshot.points().ids().flat_map(|point| Column::ALL.map(|own| (point, own)))
    {
        let [own, right] = [written, built_in].map(|analysis| {
            let instance = snapshot.instance(analysis).seen_at(point);
            instance.cell(point, column).map(|value| instance.show(&value))
        });
        let place = snapshot.points().name(snapshot.cfg(), point);
        assert_eq!(own, right, "{written:?}: {column:?} of {place}");
    }
}

#[test]
fn seven_built_in_analyses_can_be_written_in_eight_lines() {
    let models = COPIES.map(|(file, ..)| model(file));
    assert!(models.iter().all(|model| model.trim().lines().count() <= 8));
    for_all_programs(80, |text, random| {
        let (live, context) = (random.pick(&["auto", "all", "none", "x, a"]), random.below(3));
        let conventions =
            format!("//@ live-at-exit: {live}\n//@ tainted: y\n//@ context: {context}");
        let snapshot = snapshot(&format!("{text}\n{conventions}{}", models.concat()));
        for (_, own, built_in) in COPIES {
            assert_same(&snapshot, snapshot.named(own).unwrap(), analysis(built_in));
        }
    });
}

#[test]
fn without_question_marks_definitions_are_as_under_an_empty_entry() {
    let rules = model("reaching-definitions").replace("{(_,?)}", "{}");
    for_all_programs(30, |text, _| {
        let snapshot = snapshot(&format!("{text}\n//@ rd-entry: empty{rules}"));
        assert_same(&snapshot, snapshot.named("reach").unwrap(), analysis("rd"));
    });
}

#[test]
fn dead_variables_can_be_written_too() {
    let rules = "//@ analysis DEAD: backward, intersection over Var\n//@ start -> Var \\ live-at-exit\n\
                 //@ x := a -> (S ∪ {x}) \\ vars(a); read x -> S ∪ {x}; any -> S \\ reads";
    for_all_programs(30, |text, _| {
        let snapshot = snapshot(&format!("{text}\n{rules}"));
        for (point, side) in
            snapshot.points().ids().flat_map(|point| Side::ALL.map(|side| (point, side)))
        {
            let [own, right] = ["dead", "dv"].map(|key| {
                let instance = snapshot.instance(snapshot.named(key).unwrap()).seen_at(point);
                instance.show(&instance.at(point, side))
            });
            assert_eq!(own, right, "{side:?} of {}", snapshot.points().name(snapshot.cfg(), point));
        }
    });
}

fn members(snapshot: &Snapshot, key: &str, block: BlockId) -> BTreeSet<String> {
    let instance = snapshot.instance(snapshot.named(key).unwrap()).seen_at(block);
    instance.elements(&instance.at(block, Side::Entry), Reader::Json).unwrap().collect()
}

/// The blocks that paths from `first` come to without passing through one that `stops` them.
fn reached(snapshot: &Snapshot, first: Node, stops: impl Fn(BlockId) -> bool) -> Vec<Node> {
    let (mut found, mut next) = (vec![first], 0);
    while let Some(&node) = found.get(next) {
        next += 1;
        for edge in snapshot.cfg().graph.outgoing(node) {
            if !node.block().is_some_and(&stops) && !found.contains(&edge.to) {
                found.push(edge.to);
            }
        }
    }
    found
}

#[test]
fn post_dominators_and_definite_assignment_are_as_their_definitions_say() {
    let rules = model("post-dominators") + &model("definite-assignment");
    for_programs(60, |_, text, _| {
        let snapshot = snapshot(&format!("{text}{rules}"));
        let cfg = snapshot.cfg();
        for block in cfg.ids() {
            let cuts_off = |&other: &BlockId| {
                !reached(&snapshot, Node::Block(block), |own| own == other).contains(&Node::End)
            };
            let labels = cfg.ids().filter(cuts_off).map(|other| cfg.label(other).to_string());
            assert_eq!(members(&snapshot, "pdom", block), labels.collect());

            let is_assigned = |&x: &_| {
                !reached(&snapshot, Node::Start, |own| cfg.assigned(own) == Some(x))
                    .contains(&Node::Block(block))
            };
            let names = cfg.variables.iter().filter(is_assigned).map(|x| cfg.terms.name(x).into());
            assert_eq!(members(&snapshot, "da", block), names.collect());
        }
    });
}

#[test]
fn each_value_of_each_run_is_as_the_zero_analysis_says() {
    let (rules, mut known) = (model("zero"), [0; 2]);
    for_all_programs(100, |text, random| {
        let (snapshot, inputs) = (snapshot(&format!("{text}{rules}")), Inputs::random(random));
        let instance = snapshot.instance(snapshot.named("zero").unwrap());
        let (mut machine, mut input) = (inputs.machine(&snapshot), inputs.read.into_iter());
        while let Some(block) = machine.next {
            let (states, state) = (instance.states().unwrap(), instance.at(block, Side::Entry));
            for x in states.below_top(&state).unwrap() {
                let is_zero = machine.store[x] == Some(0.into());
                assert_eq!(states.show_variable(&state, x), if is_zero { "Z" } else { "N" });
                known[usize::from(is_zero)] += 1;
            }
            if machine.step(&mut input).is_err() {
                break;
            }
        }
    });
    assert!(known.iter().all(|&count| count > 200), "{known:?}");
}

#[test]
fn parameters_and_results_follow_the_rule_for_assignments() {
    let rules = "//@ analysis INIT: forward, intersection over Var\n//@ read x -> S ∪ {x}\n\
                 //@ x := a -> if vars(a) ⊆ S then S ∪ {x} else S \\ {x}";
    let program = "proc p(val u, val v, res r) is [r := u]^1 end;\n\
                   read a; call p(a, b, c); call p(b, a, d); [skip]^2";
    let snapshot = snapshot(&format!("{program}\n{rules}{}", model("definite-assignment")));
    let at = |key, label| {
        Vec::from_iter(members(&snapshot, key, snapshot.cfg().labelled(label).unwrap())).join(" ")
    };
    // `b` never has a value, so each call has one good argument, and only the first a good result.
    assert_eq!([at("init", 1), at("init", 2)], ["a", "a c"]);
    assert_eq!([at("da", 1), at("da", 2)], ["a u v", "a c d"]);
}

/// The set at the entry of the block 9.
fn at_nine(rules: &str, program: &str) -> String {
    let snapshot = snapshot(&format!("{program}\n//@ analysis A: forward, {rules}"));
    Vec::from_iter(members(&snapshot, "a", snapshot.cfg().labelled(9).unwrap())).join(" ")
}

#[test]
fn each_result_of_a_call_is_an_assignment_of_its_own() {
    let program =
        "proc p(res r, res s) is skip end;\n[x := 0]^5; [call p(x, y)]^6_7; [print x, y]^9";
    let first = r"union over Def; start -> {(_,?)}; x := a -> if (x,?) in S then (S \ {(x,?)}) ∪ {(x,l)} else S";
    assert_eq!(at_nine(first, program), "(x,5) (y,7)");
    let constant =
        "union over Def; x := a -> if vars(a) = {} and not random then S ∪ {(x,l)} else S";
    assert_eq!(
        at_nine(constant, &program.replace("[print", "[z := rand(1, 2)]^8; [print")),
        "(x,5)"
    );
}

#[test]
fn a_procedure_may_or_may_not_change_an_expression_that_goes_round_it() {
    let program = "proc q() is if h > 0 then g := 1 fi end;\n\
                   proc p(val u) is print g + u; call q(); [skip]^9 end;\ncall p(1)";
    let available = r"over AExp; x := a -> (S ∪ exprs(a)) \ containing(x); any -> S ∪ computes";
    let changed = "over AExp; x := a -> S ∪ containing(x)";
    let cases = [
        (format!("union {available}"), "g + u"),
        (format!("intersection {available}"), ""),
        ("intersection over AExp; any -> S ∪ computes".into(), "g + u"),
        (format!("union {changed}"), "g + u"),
        (format!("intersection {changed}"), ""),
    ];
    for (rules, expected) in cases {
        assert_eq!(at_nine(&rules, program), expected, "{rules}");
    }
}

#[test]
fn a_label_that_a_procedure_kills_does_not_go_round_it() {
    let rules = "//@ analysis LAST: forward, union over Lab\n//@ print a -> {l}";
    let program = "proc p() is [print 1]^1 end;\n[print 2]^2; call p(); [skip]^3";
    let snapshot = snapshot(&format!("{program}\n{rules}"));
    assert_eq!(
        members(&snapshot, "last", snapshot.cfg().labelled(3).unwrap()),
        ["1".into()].into()
    );
}

#[test]
fn a_number_has_the_first_value_that_fits_it() {
    let domain =
        "//@ domain D: ONE is n = 1; DIV is 12 % n = 0; BIG is n * n > 100\n//@ BIG * BIG = BIG";
    let program =
        "a := 1; b := -4; c := 12; d := 0; e := 13 * 20; f := e + e; g := a < b; [skip]^9";
    let snapshot = snapshot(&format!("{program}\n{domain}"));
    let state = Vec::from_iter(members(&snapshot, "d", snapshot.cfg().labelled(9).unwrap()));
    assert_eq!(state, ["a=ONE", "b=DIV", "c=DIV", "d=top", "e=BIG", "f=top", "g=top"]);
}
