//! Programs with procedures that have no errors.

use crate::syntax::format::format;
use crate::syntax::{
    Action, Body, Landing, Passing, Procedure, RoutineId, StatementKind, Syntax, mentions,
};

#[track_caller]
fn parsed(text: &str) -> Syntax {
    let syntax = Syntax::parse(text);
    let errors = Vec::from_iter(syntax.errors.iter().map(|error| error.explain(&syntax)));
    assert!(errors.is_empty() && syntax.ambiguities().is_empty(), "{text:?}: {errors:#?}");
    syntax
}

fn procedure<'a>(syntax: &'a Syntax, name: &str) -> &'a Procedure {
    syntax.routines.procedure(syntax.routines.named(name).unwrap()).unwrap()
}

/// How it nests. A simple statement shows as its first word, and a group as its statements.
pub(super) fn shape(syntax: &Syntax) -> String {
    fn of(syntax: &Syntax, body: &Body) -> String {
        let shapes = body.statements.iter().map(|statement| {
            let inside = Vec::from_iter(statement.bodies().map(|b| of(syntax, b))).join("|");
            let own = syntax.routines.procedure(syntax.routines.around(statement.first));
            match statement.kind {
                StatementKind::Simple => syntax.word(statement.first).into(),
                StatementKind::Group(_) => inside,
                StatementKind::Procedure(_) => format!("{}{{{inside}}}", own.unwrap().name.text),
                _ => format!("{}({inside})", syntax.word(statement.first)),
            }
        });
        Vec::from_iter(shapes).join(" ")
    }
    of(syntax, syntax.program())
}

/// Also once it is formatted, which a second time changes nothing.
#[track_caller]
fn nests_as(text: &str, expected: &str) {
    let syntax = parsed(text);
    assert_eq!(shape(&syntax), expected, "for {text:?}");
    let formatted = format(&syntax, "  ").unwrap();
    let again = parsed(&formatted);
    assert_eq!(shape(&again), expected, "for {formatted:?}");
    assert_eq!(format(&again, "  ").unwrap(), formatted);
}

#[test]
fn every_head_goes_with_every_body() {
    let heads = ["proc p(x)", "PROCEDURE p (x : int)", "fun p(val x)", "function p(int x) : int"];
    let bodies = [
        " is a := x; b := 1 end",
        "\nis\n  a := x\n  b := 1\nend",
        " is { a := x; b := 1 }",
        " is { a := x; b := 1 } end",
        " is begin a := x; b := 1 end",
        " is begin a := x end; b := 1 end",
        " is\n  begin\n    a := x\n  end;\n  b := 1\nend",
        " is\nbegin\n  a := x;\n  b := 1\nend",
        " { a := x; b := 1; }",
        "\n{\n  a := x;\n  b := 1;\n}",
        "; begin a := x; b := 1 end",
        " a := x; b := 1 endp",
        "\na := x\nb := 1\nendp",
    ];
    for (head, body) in heads.iter().flat_map(|head| bodies.map(|body| (head, body))) {
        for (main, shape) in [
            ("call p(1)", "call"),
            ("if c then p(1) else skip", "if(p|skip)"),
            ("while c do if d then p(1) end; skip end", "while(if(p) skip)"),
        ] {
            nests_as(&format!("{head}{body};\n{main}"), &format!("p{{a b}} {shape}"));
            nests_as(&format!("{main}\n{head}{body}"), &format!("{shape} p{{a b}}"));
            nests_as(&format!("begin\n{head}{body}\n{main}\nend"), &format!("p{{a b}} {shape}"));
        }
    }
}

#[test]
fn the_forms_of_c_and_pascal_are_read() {
    nests_as("int f(int);\nvoid g(void) {}\nint f(int n) { return n; }", "int g{} f{return}");
    nests_as(
        "f(a, b)\n{ var c; return a; }\nmain() { output f(1, 2); }",
        "f{var return} main{output}",
    );
    nests_as("bool odd(int n) { if (n) return 1; else return 0; }", "odd{if(return|return)}");
    nests_as(
        "program q;\nvar g : int;\nprocedure p(a : int; b : int);\nvar c : int;\nbegin g := a end;\nbegin p(1, 2) end.",
        "var p{var g} p",
    );
    nests_as("program q\nproc p is skip end\ncall p\nend", "p{skip} call");
    nests_as(
        "proc f(x : int) returns (y : int)\nvar t : int;\nbegin y = x; end\nvar a : int;\nbegin a = f(a); end",
        "f{var y} var a",
    );
    nests_as("proc p(\n  val x,\n  res y\n) is y := x end p(1,\n  z)", "p{y} p");
}

#[test]
fn the_end_of_a_procedure_closes_nothing_else() {
    nests_as("proc p is\n  if a then\n    b := 1\n  c := 1\nend\ncall p", "p{if(b) c} call");
    nests_as("proc p is if a then b := 1 end; c := 1 end; call p", "p{if(b) c} call");
    nests_as("proc p is if a then b := 1 elif c then d := 1 end end", "p{if(b|elif(d))}");
    nests_as(
        "proc p is if a then b := 1 end; if c then skip else call p",
        "p{if(b)} if(skip|call)",
    );
    nests_as("proc p is while a do b := 1 od end; proc q is call p end", "p{while(b)} q{call}");
    nests_as("proc p is { a > 0 } b := 1 end; call p\n{ b > 0 }", "p{{ b} call {");
    nests_as("proc p(x) is b := 1 end; p(1)\n{ b > 0 }", "p{b} p {");
}

#[test]
fn the_number_of_a_line_does_not_indent_it_under_a_head() {
    nests_as("proc p(n) is\n  1: print n\nend\n2: call p(z)", "p{print} call");
    nests_as("proc p(n) is\n1: print n\nend\n2: call p(z)", "p{print} call");
    nests_as("proc p is\n 9: if a then\n10:   skip\nend\n11: call p", "p{if(skip)} call");
}

#[test]
fn a_name_may_be_like_a_keyword() {
    for name in ["mod", "step", "to", "call", "fun", "low", "prints", "inc", "odd", "exit", "is"] {
        let text =
            format!("proc {name}(x) is return x end;\n{name}(1); call {name}(y); y := {name}(2)");
        nests_as(&text, &format!("{name}{{return}} {name} call y"));
    }
    for word in ["proc", "fun", "function", "void", "call", "endp", "is", "val", "res", "returns"] {
        let text =
            format!("{word} := 1; {word}++\n{word} += {word}\n{{ ({word}) > 0 }}\nprint {word}");
        assert!(!parsed(&text).routines.has_procedures());
        parsed(&format!("for i := 1 +\n{word} to 9 do skip"));
        let text = format!("proc p(val {word}, res y) is\n  {word} := 1; y := {word}\nend");
        assert_eq!(procedure(&parsed(&text), "p").parameters[0].name.text, word);
    }
}

#[test]
fn prose_after_a_percent_sign_is_still_a_comment() {
    for remark in ["a call", "the function", "loop (twice)", "f(x)"] {
        assert_eq!(parsed(&format!("x := 1\n% {remark}\ny := 2")).comments.len(), 1, "{remark}");
    }
    assert_eq!(parsed("x := n // O(n)").ambiguous_notations(), []);
}

#[test]
fn val_and_res_cover_the_names_after_them() {
    let syntax = parsed("proc p(a, res b, int c; val d : int) returns (e : int) is skip end");
    let parameters = procedure(&syntax, "p").parameters.iter();
    let found = Vec::from_iter(parameters.map(|own| (&syntax.text()[own.name.span], own.passing)));
    use Passing::*;
    assert_eq!(found, [("a", Value), ("b", Result), ("c", Result), ("d", Value), ("e", Returned)]);
}

#[test]
fn entries_exits_and_returns_have_labels() {
    for text in [
        "proc p is¹ [skip]² end¹³; [call p]⁴₁₅",
        "proc p is^1 [skip]^2 end^13; [call p]^4_15",
        "proc p is^{1} [skip]^{2} end^{13}; [call p]^{4}_{15}",
        "p() {¹ [skip]² }¹³ [p()]^4₁₅",
        "proc p is (1)\n  skip (2)\nend; (13)\n[call p]^4_15",
        "void p()\n1: {\n2:   skip\n13: }\n[call p]^4_15",
        "1: p() {\n2:   skip\n13: }\n[call p]^4_15",
    ] {
        for syntax in [parsed(text), parsed(&format(&parsed(text), "  ").unwrap())] {
            let call = syntax.phrases.last_idx();
            assert_eq!(procedure(&syntax, "p").labels, [Some(1), Some(13)], "{text}");
            assert_eq!(syntax.written_label(call).unwrap().0, 4);
            assert_eq!((syntax.return_label(call).unwrap().0, syntax.end_label()), (15, Some(16)));
        }
    }
}

#[test]
fn the_program_is_what_is_outside_or_main_or_the_last() {
    // The text, its program, and whether that has an entry and an exit.
    for (text, expected) in [
        ("main() {} f() {} skip", None),
        ("int g = 1; main() {} f() {}", Some(("main", false))),
        ("f() {} g() { f() }", Some(("g", false))),
        ("f() { g() } g() {}", Some(("g", true))),
        ("proc main is¹ skip end", Some(("main", true))),
        ("1: main() {\n2: skip\n3: }", Some(("main", false))),
    ] {
        let syntax = parsed(text);
        let main = syntax.routines.procedure(syntax.routines.main);
        assert_eq!(main.map(|own| (&*own.name.text, own.has_entry_and_exit)), expected, "{text}");
    }
}

/// Each name in text order, with a `.` before it if it is local.
fn variables(text: &str) -> String {
    let syntax = parsed(text);
    let names = mentions::all(&syntax).map(|(name, _)| {
        let variable = syntax.routines.variable(syntax.routine_at(name.span.start()), &name.text);
        format!("{}{}", if variable.owner.is_some() { "." } else { "" }, variable.name)
    });
    Vec::from_iter(names).join(" ")
}

#[test]
fn parameters_and_declared_variables_are_local() {
    for (text, expected) in [
        ("int x; f(x) { var y; y = x + z; } g() { y = x; }", "x .x .y .y .x z y x"),
        ("f() { x = 1; var x; x = 2; } g() { var x; }", "x .x' .x' .x"),
        ("f() { { var x; } x = 1; } f()", ".x' x"),
        ("f(x) { { int x = x; } x = 1; } f(x)", ".x .x' .x .x x"),
        ("var x; begin var x; proc p is x := 1; var x end; call p end", "x x' x' .x''"),
        // As without `main`.
        ("main() { { var x; } x = 1; y = 2; { var y; } }", ".x .x y .y'"),
    ] {
        assert_eq!(variables(text), expected, "for {text}");
    }
    let syntax = parsed("f(a) { return a; } g() { var b[3]; a[0] = b[0]; } b = 1");
    let is_array = |routine: usize, name: &str| {
        syntax
            .arrays
            .get(&syntax.routines.variable(RoutineId::new(routine), &name.into()))
            .is_some()
    };
    let found = [is_array(1, "a"), is_array(2, "a"), is_array(2, "b"), is_array(0, "b")];
    assert_eq!(found, [false, true, true, false]);
}

#[test]
fn a_bare_input_reads_unless_it_is_a_parameter() {
    let reads = |text| {
        parsed(text).phrases.iter().flat_map(|p| p.actions()).any(|a| matches!(a, Action::Read(_)))
    };
    assert!(reads("main() { x = input; }") && !reads("main(input) { x = input; }"));
}

#[test]
fn each_routine_has_its_own_places() {
    let syntax = parsed("f() { L: goto L; goto 9 }⁹\nL: g() { goto L; L: }\ngoto L");
    let landings = Vec::from_iter(syntax.jumps.gotos.iter().filter_map(|goto| goto.landing));
    assert_eq!(landings, [Landing::Place(0), Landing::End, Landing::Place(2), Landing::Place(1)]);
}
