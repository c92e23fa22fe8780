//! `$0` marks the cursor.

mod actions;
mod calls;
mod completion;
mod hints;
mod hover;
mod navigation;
mod places;
mod questions;
mod quiz;
mod rename;
mod run;
mod scopes;
mod written;

use expect_test::Expect;

use crate::analyses::Description;
use crate::ide::{Settings, keys};
use crate::snapshot::Snapshot;
use crate::testing::snapshot;
use crate::text::{Edit, Span, apply};

fn at_cursor(marked: &str) -> (Snapshot, usize) {
    (snapshot(&marked.replace("$0", "")), marked.find("$0").unwrap())
}

fn everything(snapshot: &Snapshot) -> Span {
    Span::new(0, snapshot.text().len())
}

fn check_hover(marked: &str, analyses: &[&'static Description], expected: Expect) {
    let (snapshot, offset) = at_cursor(marked);
    let settings = Settings { hover_analyses: Some(keys(analyses)), ..Settings::default() };
    expected.assert_eq(&super::hover::hover(&snapshot, offset, &settings).unwrap().plain_text());
}

fn with_hints(text: &str, settings: &Settings) -> String {
    let snapshot = snapshot(text);
    let hints = super::hints::hints(&snapshot, everything(&snapshot), settings).into_iter();
    apply(text, &hints.map(|h| Edit::insert(h.offset, format!("‹{}›", h.text))).collect::<Vec<_>>())
}

fn titles(marked: &str) -> Vec<String> {
    let (snapshot, offset) = at_cursor(marked);
    let found = super::actions::actions(&snapshot, Span::empty(offset), &Settings::default(), true);
    found.into_iter().map(|action| action.title).collect()
}
