use expect_test::expect;

use super::{at_cursor, check_hover, titles, with_hints};
use crate::analyses::classical;
use crate::dataflow::trace::Method;
use crate::ide::{Settings, chains, panel};
use crate::lints;
use crate::testing::analysis;

#[test]
fn a_quiz_gives_nothing_away() {
    let marked = "//@ quiz\nx := 1; x := 2; y := $0x\n//@ LV_exit(2) = {x}\n//@ LV_exit(1) = ?";
    let (snapshot, offset) = at_cursor(marked);
    assert_eq!(
        with_hints(snapshot.text(), &Settings::default()),
        "//@ quiz\nx := 1‹(1)›; x := 2‹(2)›; y := x‹(3)›\n//@ LV_exit(2) = {x}‹✓›\n//@ LV_exit(1) = ?"
    );
    check_hover(
        marked,
        classical(),
        expect![[r#"
            [y := x]³

            The sets are hidden during the quiz."#]],
    );
    assert_eq!(lints::diagnostics(&snapshot, &[], usize::MAX), []);
    assert_eq!(chains::go_to_definition(&snapshot, offset), []);
    assert_eq!(chains::find_references(&snapshot, offset, true), []);
    assert!(
        titles(marked).iter().all(|t| t.starts_with("Insert an answer") || t.contains("labels"))
    );
    assert!(panel::iteration(&snapshot, analysis("lv"), Method::default()).is_err());
    assert!(panel::table(&snapshot, analysis("lv")).is_err());
    let graph =
        serde_json::json!(panel::flow_graph(&snapshot, Some(analysis("lv")), |_| ()).unwrap());
    assert!(graph["blocks"][0]["exit"].is_null() && graph["blocks"][0]["dead"] == false);
}
