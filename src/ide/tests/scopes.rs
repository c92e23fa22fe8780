//! Procedures, parameters and local variables: finding, renaming and completing them.

use super::completion::completed;
use super::navigation::marking;
use super::{at_cursor, everything};
use crate::ide::semantic_tokens::classify;
use crate::ide::{chains, outline, procedures, rename, signature, variables};
use crate::snapshot::Snapshot;
use crate::testing::{for_programs_with_procedures, snapshot};
use crate::text::{Span, apply};

/// The text of `marked` has `«` and `»` around what is to be found from its cursor.
fn check(marked: &str, find: fn(&Snapshot, usize) -> Vec<Span>) {
    let (snapshot, offset) = at_cursor(&marked.replace(['«', '»'], ""));
    assert_eq!(marking(&snapshot, find(&snapshot, offset)), marked.replace("$0", ""));
}

fn renamed(marked: &str, new: &str) -> Result<String, String> {
    let (snapshot, offset) = at_cursor(marked);
    rename::rename(&snapshot, offset, new).map(|edits| apply(snapshot.text(), &edits))
}

#[test]
fn definitions_are_found_across_scopes() {
    for marked in [
        "proc «p» is skip end; call $0p",
        "int f(int n); main() { output $0f(1); } int «f»(int n) { return n; }",
        "proc «p»(val x) is skip end; call $0p(1, ",
        "proc p(val «x») is print $0x end; x := 1; call p(x)",
        "proc p(res r) is r := 1 end; «y» := 0; print f($0y); int f(int y) { return y; }",
        "proc p(val «x») is if x > 0 then («x» := 1); print $0x end; call p(2)",
        "proc p(res r) is r := 1 end; y := 0; call p(«y»); print $0y",
        "proc p is «g» := 1 end; g := 0; call p; print $0g",
        "proc p(res «r») is print $0r end; call p(y)",
        "main(«n») { if (n > 0) «n» = 1; output $0n; }",
        "//@ quiz\nproc p(val «x») is x := 1; print $0x end; call p(2)",
    ] {
        check(marked, chains::go_to_definition);
    }
}

#[test]
fn references_stay_with_one_variable_or_procedure() {
    for marked in [
        "int $0f(int n) { return «f»(«f»(n)); } main() { var f; f = 1; output «f»(f); }",
        "proc p(val $0x) is «x» := «x» + 1 end; proc q(val x) is print x end; call p(x); call q(x)",
        "proc p(res r) is r := 1 end; print y; call p($0y); print «y»",
        "proc p is print «g» end; $0g := 1; call p; print «g»",
    ] {
        check(marked, |snapshot, offset| chains::find_references(snapshot, offset, false));
    }
}

#[test]
fn renaming_takes_one_scope_and_the_claims_on_it() {
    // Labels 1 to 3 are `p`'s, and 4 to 6 `q`'s.
    let text = |[p, q, global]: [&str; 3]| {
        format!(
            "//@ inputs: {global}\nproc p(val {p}) is print {p} end;\n\
             proc q() is var {q}; read {q} end;\ncall p({global}); call q()\n\
             //@ LV_entry(2) = {{{p}}}\n//@ LV_exit(5) = {{{q}}}\n//@ LV_entry(7) = {{{global}}}"
        )
    };
    for own in 0..3 {
        let with = |name| text(std::array::from_fn(|at| if at == own { name } else { "x" }));
        // From each place that names it.
        for (at, _) in with("§").match_indices('§') {
            let marked = format!("{}$0{}", &with("§")[..at], &with("§")[at..]).replace('§', "x");
            assert_eq!(renamed(&marked, "new"), Ok(with("new")), "{marked}");
        }
    }
    assert_eq!(
        renamed("int f(int n); int $0f(int n) { return f(n); } f = f(1);", "g").unwrap(),
        "int g(int n); int g(int n) { return g(n); } f = g(1);"
    );
    assert_eq!(
        renamed("proc p(val $0x) is print x end; g := 1; call p(g)", "g").unwrap(),
        "proc p(val g) is print g end; g := 1; call p(g)"
    );
    assert_eq!(
        renamed("proc p is $0A: goto A end; B: call p; goto B", "B").unwrap(),
        "proc p is B: goto B end; B: call p; goto B"
    );
}

#[test]
fn renaming_follows_into_the_names_of_the_values_of_calls() {
    let text = |f: &str, x: &str| {
        format!(
            "//@ CP_entry(7) = {{{f}({x},1)=2, {x}=2}}\nfun {f}(a, b) {{ return a }}\n\
             {x} := 2; print {f}({x}, 1) + 1\n//@ LV_entry(7) = {{{f}({x},1)}}\n\
             //@ AE_exit(7) = {{{f}({x},1)+1}}"
        )
    };
    assert_eq!(renamed(&text("f", "x").replace("fun ", "fun $0"), "g"), Ok(text("g", "x")));
    assert_eq!(renamed(&text("f", "x").replace(" := 2", "$0 := 2"), "y"), Ok(text("f", "y")));
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    for (marked, new, cause) in [
        ("proc p(val $0x) is g := x end; call p(1)", "g", "a global variable that `p` uses"),
        ("proc p(val x) is $0g := x end; call p(1)", "x", "a parameter of `p`"),
        ("proc p(val x, $0y) is skip end; call p(1, 2)", "x", "a parameter of `p`"),
        ("proc p(val $0x) is var t; t := x end; call p(1)", "t", "a variable of `p`"),
        ("proc p is $0g := 1 end; h := 1; call p", "h", "a variable of this program"),
        ("proc p(val $0x) is skip end; g := 1; call p(g)\n//@ LV_exit(2) = {g}", "g", "global"),
        ("proc $0p is skip end; proc q is skip end; call p", "q", "the name of a procedure"),
        ("proc $0p(val x) is skip end; p(1)", "assume", "keyword"),
        ("int $0f(int a, int b) { return a; } output f(1, 2);", "rand", "something else"),
        ("$0main() { f(); } f() { skip; }", "start", "would then be the program"),
        ("$0f() { skip; } g() { f(); }", "main", "would then be the program"),
        ("proc p(val x,) is print x end; $0x := 1", "y", "mend the procedure's head"),
    ] {
        let refusal = renamed(marked, new).expect_err(marked);
        assert!(refusal.contains(cause), "{marked}: {refusal}");
    }
}

/// Variables and procedures are numbered as they come, so the same program has the same blocks.
#[test]
fn a_rename_that_is_not_refused_keeps_the_program() {
    let meaning = |snapshot: &Snapshot| {
        let cfg = snapshot.cfg();
        let blocks = cfg.ids().map(|b| (cfg.kind(b).clone(), cfg.reads(b).to_vec(), cfg.bound(b)));
        (Vec::from_iter(blocks), Vec::from_iter(cfg.interflow()), cfg.main)
    };
    let mut reused = 0;
    for_programs_with_procedures(60, |text, random| {
        let before = snapshot(text);
        let syntax = &before.syntax;
        let called =
            syntax.routines.ids().flat_map(|routine| procedures::mentions(syntax, routine));
        let names = Vec::from_iter(variables::all(&before).map(|own| own.span).chain(called));
        for _ in 0..8 {
            let (old, other) = (random.pick(&names), &text[random.pick(&names)]);
            for new in ["fresh", other] {
                match rename::rename(&before, old.start(), new) {
                    Ok(edits) => {
                        let after = apply(text, &edits);
                        assert!(meaning(&snapshot(&after)) == meaning(&before), "{text}\n{after}");
                        reused += usize::from(new == other && after != text);
                    }
                    Err(why) => assert!(new == other || &text[old] == "main", "{why}: {text}"),
                }
            }
        }
    });
    assert!(reused > 0);
}

#[test]
fn the_outline_has_procedures_with_their_variables() {
    let snapshot = snapshot(
        "proc p(val x, // why\n  res r) is\n  var t;\n  g := x\nend;\nint f(int x)\n{\n  return x;\n}\ncall p(1, x)",
    );
    let shown = outline::symbols(&snapshot).into_iter().map(|symbol| match symbol.procedure {
        None => symbol.name.text.to_string(),
        Some(own) => {
            let variables = Vec::from_iter(own.variables.iter().map(|name| &*name.text));
            format!("{}: {}", own.head, variables.join(" "))
        }
    });
    assert_eq!(Vec::from_iter(shown), ["g", "x", "proc p(val x, res r): x r t", "int f(int x): x"]);
    let folds = outline::folds(&snapshot.syntax).into_iter().map(|fold| (fold.first, fold.last));
    assert_eq!(Vec::from_iter(folds), [(2, 4), (6, 8)]);
}

#[test]
fn completion_offers_what_is_in_scope() {
    let ours = |marked: &str| {
        let all = completed(&format!("proc p1(val a1) is var t1; g1 := a1 end;\n{marked}"));
        Vec::from_iter(all.into_iter().filter(|item| item.contains('1'))).join("; ")
    };
    let (p, q) = ("p1: proc p1(val a1)", "q1: proc q1(res b1)");
    assert_eq!(ours("print $0"), format!("g1; {p}"));
    assert_eq!(ours("call $0"), p);
    assert_eq!(ours("proc q1(res b1) is\n  $0\nend"), format!("g1; b1; {p}; {q}"));
    assert_eq!(ours("proc q1(res b1) is\n  skip;\n  b$0"), format!("g1; b1; {p}; {q}"));
    assert_eq!(ours("proc q1(res b1) is skip end;\nb$0"), format!("g1; {p}; {q}"));
    assert_eq!(ours("call p1(0)\n//@ LV_exit(2) = {$0"), "a1; t1; g1");
    assert_eq!(ours("call p1(0)\n//@ LV_exit(4) = {$0"), "g1");
    assert_eq!(ours("proc q is A1: skip end; B1: goto $0"), "B1");
    assert!(completed("proc p(v$0").contains(&"val".into()));
    assert!(!completed("v$0").contains(&"val".into()));
}

#[test]
fn a_signature_follows_the_cursor_through_an_unfinished_call() {
    let active = |call: &str| {
        let heads = "proc p(val a, b, res r) is¹ r := a end;\nint f(int n) { return n; }";
        let (snapshot, offset) = at_cursor(&format!("{heads}\n{call}"));
        let found = signature::help(&snapshot.syntax, offset)?;
        let name =
            found.head.parameters.get(found.active).map(|&name| &found.head.text.as_str()[name]);
        Some(format!("{} at {}", found.head.text, name.unwrap_or("none")))
    };
    for (call, parameter) in [
        ("call p($0", "a"),
        ("p($0", "a"),
        ("p($0)", "a"),
        ("[call p(1, $0", "b"),
        ("call p(1, $0\nx := 2", "b"),
        ("call p(1,\n  $0", "b"),
        ("call p(1$0, 2, x)", "a"),
        ("call p(rand(1, 2), [1, $0", "b"),
        ("call p(f(1), (2 + $0", "b"),
        ("call p(1 /* , */, 2, $0); skip", "r"),
        ("if x > 0 then call p(1, 2,$0 else skip", "r"),
        ("call p(1, 2, x, $0", "none"),
    ] {
        assert_eq!(active(call), Some(format!("proc p(val a, b, res r) at {parameter}")), "{call}");
    }
    for call in [
        "call p(1, f($0",
        "x := 1 + f($0)",
        "while f($0 do skip",
        "if (f($0)) { skip; }",
        "f($0) {",
    ] {
        let expected = (!call.ends_with('{')).then(|| "int f(int n) at n".into());
        assert_eq!(active(call), expected, "{call}");
    }
    for text in ["call p$0(", "call p(1, 2, x)$0", "call p(1, 2, x); $0", "call q($0", "print ($0"]
    {
        assert_eq!(active(text), None, "{text}");
    }
}

#[test]
fn procedures_and_parameters_have_their_own_tokens() {
    let snapshot = snapshot("proc p(res r) is¹ r := r + val end³; [call p(r)]⁴₅");
    let classes = classify(&snapshot, everything(&snapshot)).into_iter();
    let shown = classes.map(|(span, class)| format!("{}:{class:?}", &snapshot.text()[span]));
    assert_eq!(
        Vec::from_iter(shown).join(" "),
        "proc:Keyword p:Procedure res:Keyword r:Parameter is:Keyword ¹:Label r:TargetParameter \
         :=:Operator r:Parameter +:Operator val:Variable end:Keyword ³:Label call:Keyword \
         p:Procedure r:Target ⁴₅:Label"
    );
}
