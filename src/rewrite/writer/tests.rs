use super::write;
use crate::cfg::{BlockId, EdgeKind, Node};
use crate::rewrite::Plan;
use crate::testing::snapshot;

/// The text with `t := 0` on the edges into one block that come from these.
fn insert(text: &str, sources: &[usize], target: usize) -> Option<String> {
    let snapshot = snapshot(text);
    let (mut plan, target) = (Plan::new(&snapshot), BlockId::new(target));
    let mut edges = snapshot.cfg().graph.incoming(Node::Block(target)).to_vec();
    edges.retain(|edge| edge.from.block().is_some_and(|from| sources.contains(&from.index())));
    plan.insert("t := 0".into(), &edges);
    plan.because(target, || "a test asks for it".into());
    write(&plan).map(|rewritten| rewritten.syntax.text().into())
}

#[test]
fn a_statement_is_written_on_just_the_edges_that_are_asked_for() {
    let text = "skip; while x > 0 do x := 1 od";
    assert_eq!(insert(text, &[0], 1).unwrap(), "skip; t := 0; while x > 0 do x := 1 od");
    assert_eq!(insert(text, &[2], 1).unwrap(), "skip; while x > 0 do x := 1; t := 0 od");
    assert_eq!(insert(text, &[0, 2], 1).unwrap(), "skip; t := 0; while x > 0 do x := 1; t := 0 od");
}

#[test]
fn a_place_that_other_edges_come_by_too_is_refused() {
    let text = "if x > 0 then x := 1 fi; print x";
    assert_eq!(insert(text, &[0, 1], 2).unwrap(), "if x > 0 then x := 1 fi; t := 0; print x");
    assert_eq!(insert(text, &[0], 2), None);
    assert_eq!(insert("while x > 0 do if y > 0 then x := 1 fi od", &[2], 0), None);
}

#[test]
fn a_loop_that_never_ends_is_not_taken_for_its_body() {
    let snapshot = snapshot("while true do print x od; print y");
    let (mut plan, test) = (Plan::new(&snapshot), BlockId::new(0));
    plan.always_take(test, EdgeKind::True);
    plan.because(test, || "a test asks for it".into());
    assert!(write(&plan).is_none());
}
