use super::reads_as;
use crate::cfg::Node;
use crate::diagnostic::Code;
use crate::lints;
use crate::syntax::format::format;
use crate::testing::snapshot;

/// Each block with where it leads, a test's false edge first. The formatter must keep all that.
#[track_caller]
pub fn flows(text: &str, expected: &str) {
    let formatted = format(&snapshot(text).syntax, "  ").unwrap_or_default();
    for text in [text, &formatted] {
        let snapshot = snapshot(text);
        assert_eq!(lints::about_reading(&snapshot, 1), [], "in {text:?}");
        let cfg = snapshot.cfg();
        let label = |node: Node| node.block().map_or("end".into(), |to| cfg.label(to).to_string());
        let line = |block| {
            let targets = cfg.graph.outgoing(Node::Block(block)).iter().map(|edge| label(edge.to));
            format!("{}→{}", cfg.label(block), Vec::from_iter(targets).join(","))
        };
        assert_eq!(Vec::from_iter(cfg.ids().map(line)).join(" "), expected, "in {text:?}");
    }
    assert_eq!(format(&snapshot(&formatted).syntax, "  ").unwrap(), formatted);
}

#[test]
fn a_number_labels_the_first_block_of_its_line() {
    reads_as(
        "3: x := 1\n5. x := 2\n7) x++\n(8) skip; skip\n9 ++x",
        "[x := 1]^3; [x := 2]^5; [x++]^7; [skip]^8; skip; [x++]^9",
    );
    flows(
        "1: if x then\n2:   skip\n3: else\n4:   skip; skip\n5: [skip]^5",
        "1→4,2 2→5 4→6 6→5 5→end",
    );
    flows("1 do (\n2   skip\n3 ) while x", "2→3 3→end,2");
    flows("1: if x then skip\n2: else print x\n3:\n4: // done", "1→2,5 5→end 2→end");
}

#[test]
fn indentation_is_measured_after_the_number() {
    let lines = ["skip", "while x do", "  if y then", "    skip", "  else", "    skip", "skip"];
    let spellings: [fn(usize) -> String; 4] = [
        |n| format!("{n}: "),
        |n| format!("{n:>2}: "),
        |n| format!("{:<5}", format!("({n})")),
        |n| format!("{n}\t"),
    ];
    for number in spellings {
        let text =
            String::from_iter(lines.iter().zip(7..).map(|(line, n)| number(n) + line + "\n"));
        flows(&text, "7→8 8→13,9 9→12,10 10→8 12→8 13→end");
    }
}

#[test]
fn a_number_is_no_indentation_under_a_line_that_has_none() {
    flows("while n do\n  1: n--\n  2: skip\n3: print n", "4→3,1 1→2 2→4 3→end");
    flows("while n do\n  1: n--\n  2: skip", "3→end,1 1→2 2→3");
    flows("if n then x := 1\n2: print n", "1→2,3 3→2 2→end");
    flows("1: if n then\n2:   skip\nelse\n3:   skip\n4: skip", "1→3,2 2→4 3→4 4→end");
    flows("do\n1:   n--\n2: while n\n3: skip", "1→2 2→3,1 3→end");
    flows("1: skip\n   while n do\n3:   n--\n4: skip", "1→2 2→4,3 3→2 4→end");
}

#[test]
fn the_number_that_ends_the_program_is_no_label_of_a_block() {
    let snapshot = snapshot("1: if x goto 3\n2: skip; skip");
    assert_eq!(Vec::from_iter(snapshot.cfg().ids().map(|b| snapshot.cfg().label(b))), [1, 2, 4]);
    assert!(!snapshot.has_errors());
    flows("1: skip\n2: skip; skip", "1→2 2→3 3→end");
}

#[test]
fn a_jump_past_the_last_number_passes_over_no_line() {
    for last in ["print x", "   print x", "if x then skip", "L: print x"] {
        let text = format!("1: read x\n2: if x > 0 goto 4\n3: x = 2\n{last}");
        let [error] = &lints::about_reading(&snapshot(&text), 9)[..] else { panic!("{text:?}") };
        assert_eq!((error.code, &text.as_str()[error.span]), (Code::UndefinedName, "4"));
    }
    assert!(!snapshot("1: if x goto 3\n2: p()\nproc p is skip end").has_errors());
}

#[test]
fn every_form_of_goto() {
    flows("L: if x goto L\nifFalse x goto L\nifTrue (x) goto L\ngoto L", "1→2,1 2→1,3 3→4,1 4→1");
    flows("A: if x goto A else goto B; B: ifFalse x goto A\n  else goto B", "1→2,1 2→1,2");
    flows("(1) if x goto (3)\n(2) goto 1\n(3) if [x]^3 goto 4", "1→2,3 2→1 3→end,end");
    flows("if x then goto L\nL: skip", "1→3,2 2→3 3→end");
    flows("[goto 7]^2; skip (7)\n10 goto 20\n20", "2→7 7→10 10→end");
    flows("2 L: goto ELSE\nELSE: goto end\nend:", "2→1 1→end");
}

#[test]
fn a_place_is_where_it_stands() {
    flows("while x do\n  goto L\n  skip\n  L:\nskip", "1→4,2 2→1 3→1 4→end");
    flows("while x do\n  goto L\n  skip\nL:\nskip", "1→4,2 2→4 3→1 4→end");
    flows("while x do goto L; skip; L: od; skip", "1→4,2 2→1 3→1 4→end");
    flows("while x do\n  goto L\n  skip\n  L: ;\nskip", "1→4,2 2→1 3→1 4→end");
    flows("if x then goto L; L: else skip", "1→3,2 2→end 3→end");
    flows("repeat goto L; skip; L: until x", "1→3 2→3 3→1,end");
    flows("L: while x do\n  skip\n  skip\nLONGER: goto L", "1→4,2 2→3 3→1 4→1");
}

#[test]
fn names_may_hang_in_the_margin() {
    flows("L:  while x do\n      skip\nM:    goto M\n    goto L", "1→4,2 2→3 3→3 4→1");
    flows("    while x do\n      skip\nLONGER: skip", "1→3,2 2→1 3→end");
}

#[test]
fn leaving_a_loop_and_the_program() {
    flows("while x do (if y then (break); continue; skip); skip", "1→6,2 2→4,3 3→6 4→1 5→1 6→end");
    flows("repeat while x do (break); continue; break until y", "1→3,2 2→3 3→5 4→end 5→1,end");
    flows("halt; return\nreturn x + 1; [return]^9 skip", "1→end 2→end 3→end 9→end 4→end");
    flows("if x then return end; skip", "1→3,2 2→end 3→end");
}

#[test]
fn a_listing_is_laid_out_in_columns() {
    let formatted = |text| format(&snapshot(text).syntax, "  ").unwrap();
    assert_eq!(
        formatted("9. while x do\n10.     a[ i ]=1;y--\n\n11. if x goto(9) // again"),
        " 9. while x do\n10.   a[i] = 1;\n      y--\n\n11. if x goto (9) // again\n"
    );
    assert_eq!(
        formatted(" i=0\nL1: if i goto L2\n goto L1\nL2:\n\n print i"),
        "    i = 0\nL1: if i goto L2\n    goto L1\nL2:\n\n    print i\n"
    );
    assert_eq!(
        formatted("while (x) { goto L; L: ; } M: ; print(x); N:\n;"),
        "while (x) {\n  goto L;\n  L: ;\n}\nM: ;\nprint(x);\nN: ;\n"
    );
    assert_eq!(formatted("// a\n1: skip\n// b\n2: skip"), "// a\n1: skip\n   // b\n2: skip\n");
    assert_eq!(formatted("x:=1\nloop : x++\ngoto loop"), "x := 1\nloop: x++\ngoto loop\n");
}
