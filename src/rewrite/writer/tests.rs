use super::write;
use crate::cfg::{BlockId, EdgeKind, Node, Term};
use crate::rewrite::plan::{Insertion, Plan};
use crate::testing::snapshot;

/// The text with `t := x` on the edges into one block that come from these.
fn insert(text: &str, sources: &[usize], target: usize) -> Option<String> {
    let snapshot = snapshot(text);
    let (mut plan, target) = (Plan::new(&snapshot), BlockId::new(target));
    let mut edges = snapshot.cfg().graph.incoming(Node::Block(target)).to_vec();
    edges.retain(|edge| edge.from.block().is_some_and(|from| sources.contains(&from.index())));
    let value = Term::Variable(snapshot.cfg().terms.variable("x").unwrap());
    plan.insert(Insertion { name: "t".into(), value, text: "t := x".into() }, &edges);
    plan.because(target, || "a test asks for it".into());
    write(&plan).ok().map(|change| change.text().into())
}

#[test]
fn a_statement_is_written_on_just_the_edges_that_are_asked_for() {
    let text = "skip; while x > 0 do x := 1 od";
    assert_eq!(insert(text, &[0], 1).unwrap(), "skip; t := x; while x > 0 do x := 1 od");
    assert_eq!(insert(text, &[2], 1).unwrap(), "skip; while x > 0 do x := 1; t := x od");
    assert_eq!(insert(text, &[0, 2], 1).unwrap(), "skip; t := x; while x > 0 do x := 1; t := x od");
}

#[test]
fn a_place_that_other_edges_come_by_too_is_refused() {
    let text = "if x > 0 then x := 1 fi; print x";
    assert_eq!(insert(text, &[0, 1], 2).unwrap(), "if x > 0 then x := 1 fi; t := x; print x");
    assert_eq!(insert(text, &[0], 2), None);
    assert_eq!(insert("while x > 0 do if y > 0 then x := 1 fi od", &[2], 0), None);
}

#[test]
fn a_loop_that_never_ends_is_not_taken_for_its_body() {
    let snapshot = snapshot("while true do print x od; print y");
    let (mut plan, test) = (Plan::new(&snapshot), BlockId::new(0));
    plan.always_take(test, EdgeKind::True);
    plan.because(test, || "a test asks for it".into());
    assert!(write(&plan).is_err());
}
