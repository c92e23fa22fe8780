//! As WebAssembly the server has a router of its own, which must reach every handler. The tests in
//! `editors/worker` then see that it answers as tower-lsp's does.

use std::collections::BTreeSet;

use syn::{ImplItem, Item};

/// What stands between each `open` and the next `close`.
fn all_between<'a>(text: &'a str, open: &str, close: char) -> BTreeSet<&'a str> {
    text.split(open).skip(1).filter_map(|rest| rest.split(close).next()).collect()
}

#[test]
fn every_handler_of_the_protocol_has_a_route() {
    let server = syn::parse_file(include_str!("../src/lsp/server.rs")).unwrap();
    let of_traits = server.items.iter().filter_map(|item| match item {
        Item::Impl(block) if block.trait_.is_some() => Some(&block.items),
        _ => None,
    });
    let handlers = BTreeSet::from_iter(of_traits.flatten().filter_map(|item| match item {
        ImplItem::Fn(handler) => Some(handler.sig.ident.to_string()),
        _ => None,
    }));
    assert!(handlers.contains("hover"));
    let routed = all_between(include_str!("../src/lsp/service/routes.rs"), "server.", '(');
    assert_eq!(Vec::from_iter(handlers), Vec::from_iter(routed));
}

#[test]
fn every_custom_request_has_a_route() {
    let custom = include_str!("../src/lsp/custom.rs");
    let (for_tower, for_router) = custom.split_once("pub async fn request(").unwrap();
    let mut registered = all_between(for_tower, "\"while/", '"');
    // Only the tests of the native server ask for this.
    assert!(registered.remove("panic"));
    assert_eq!(registered, all_between(for_router, "\"while/", '"'));
}
