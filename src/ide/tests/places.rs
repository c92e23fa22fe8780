use super::navigation::marking;
use super::{at_cursor, everything, with_hints};
use crate::ide::semantic_tokens::{Class, classify};
use crate::ide::{Settings, chains, completion, cursor, outline, rename};
use crate::testing::snapshot;
use crate::text::apply;

#[test]
fn a_jump_leads_to_its_place_and_a_place_to_its_jumps() {
    for (marked, definition, references) in [
        ("L: L := 1; goto $0L", "«L»: L := 1; goto L", "«L»: L := 1; goto «L»"),
        ("$01: goto (1)\n2: goto 1", "«1»: goto (1)\n2: goto 1", "«1»: goto («1»)\n2: goto «1»"),
        ("[skip]^7; goto 7$0", "[skip]«^7»; goto 7", "[skip]«^7»; goto «7»"),
    ] {
        let (snapshot, offset) = at_cursor(marked);
        assert_eq!(marking(&snapshot, chains::go_to_definition(&snapshot, offset)), definition);
        assert_eq!(
            marking(&snapshot, chains::find_references(&snapshot, offset, true)),
            references
        );
    }
}

#[test]
fn a_place_and_a_variable_of_one_name_are_renamed_apart() {
    let renamed = |marked, new| {
        let (snapshot, offset) = at_cursor(marked);
        rename::rename(&snapshot, offset, new).map(|edits| apply(snapshot.text(), &edits))
    };
    assert_eq!(renamed("$0L: L := 1; if L goto L", "top").unwrap(), "top: L := 1; if L goto top");
    assert_eq!(renamed("L: $0L := 1; if L goto L", "x").unwrap(), "L: x := 1; if x goto L");
    assert_eq!(
        renamed("for $0i := 1 to i do a[i]++", "to").unwrap(),
        "for to := 1 to to do a[to]++"
    );
    assert!(renamed("A: skip; B: goto $0A", "B").unwrap_err().contains("already"));
    assert!(renamed("1: goto $01", "L").unwrap_err().contains("no variable or named place"));
    assert!(renamed("if $0b then skip", "brandom").unwrap_err().contains("something else"));
}

#[test]
fn after_goto_the_places_and_written_labels_are_offered() {
    let (snapshot, offset) = at_cursor("top: x := 1\n7: y := 2\ngoto $0");
    let items = completion::complete(&snapshot, offset).items;
    assert_eq!(Vec::from_iter(items.into_iter().map(|item| item.text)), ["top", "7"]);
}

#[test]
fn numbers_and_places_are_coloured_as_labels() {
    let snapshot = snapshot("1: L: x := 1\n2: if x goto L else goto 1");
    let labels = classify(&snapshot, everything(&snapshot)).into_iter();
    let labels = labels.filter(|&(_, class)| class == Class::Label).map(|(span, _)| span);
    assert_eq!(
        marking(&snapshot, labels.collect()),
        "«1»: «L»: x := 1\n«2»: if x goto «L» else goto «1»"
    );
}

#[test]
fn the_number_of_a_line_stands_for_its_block() {
    let (snapshot, offset) = at_cursor("5: skip\n$06: print x");
    assert_eq!(
        cursor::block_at(&snapshot, offset).map(|block| snapshot.cfg().label(block)),
        Some(6)
    );
}

#[test]
fn the_head_of_a_for_shows_what_is_live_after_its_test() {
    assert_eq!(
        with_hints("for (i = 0; i < 9; j = 0)\n  print(k);", &Settings::default()),
        "for (i = 0‹(1)›; i < 9‹(2)›; j = 0‹(3)›)‹live {i, k}›\n  print(k)‹(4)›;‹live {i, k}›"
    );
}

#[test]
fn the_new_bodies_fold() {
    let text = "for i := 1 to 9 do\n  if i > 1:\n    skip\n  elif i > 0:\n    skip\ndo {\n  skip\n} while (x);";
    let folds = outline::folds(&snapshot(text).syntax).into_iter().map(|f| (f.first, f.last));
    assert_eq!(Vec::from_iter(folds), [(1, 5), (2, 3), (4, 5), (6, 7)]);
}
