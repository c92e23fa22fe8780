//! Random analyses on sets, as a file would write them. Many are not monotone.

use super::Random;

/// It is called `R`.
pub fn random_analysis(random: &mut Random) -> String {
    let direction = random.pick(&["forward", "backward"]);
    let combine = random.pick(&["union", "intersection"]);
    let (over, anywhere, with_x): (_, &[&str], &[&str]) = match random.below(6) {
        0 => ("AExp", &["computes"], &["containing(x)", "exprs(a)"]),
        1 => ("Def", &["{(_,?)}"], &["containing(x)", "{(x,l)}", "{(x,?)}"]),
        2 => ("Lab", &["{l}"], &[]),
        _ => ("Var", &["reads"], &["{x}", "vars(a)"]),
    };
    let start = random.pick(&["{}", over]);
    let mut text =
        format!("//@ analysis R: {direction}, {combine} over {over}\n//@ start -> {start}\n");
    for pattern in ["x := a", "x[i] := a", "test b", "any"] {
        let own = if pattern.starts_with('x') { with_x } else { &[] };
        let leaves = [&["S", "S", "{}", over], anywhere, own, own].concat();
        if !random.one_in(3) {
            text += &format!("//@ {pattern} -> {}\n", set(random, &leaves, 2));
        }
    }
    text
}

fn set(random: &mut Random, leaves: &[&str], depth: usize) -> String {
    if depth == 0 || random.one_in(5) {
        return random.pick(leaves).into();
    }
    let [left, right] = [(); 2].map(|()| set(random, leaves, depth - 1));
    match random.pick(&["∪", "∪", "∩", "\\", "if"]) {
        "if" => format!("(if {} then {left} else {right})", condition(random, leaves)),
        operator => format!("({left} {operator} {right})"),
    }
}

fn condition(random: &mut Random, leaves: &[&str]) -> String {
    match random.pick(&["=", "!=", "⊆", "⊆", "and", "or", "not", "input"]) {
        "input" => random.pick(&["input", "random"]).into(),
        "not" => format!("not ({})", condition(random, leaves)),
        word @ ("and" | "or") => format!("(removable {word} {})", condition(random, leaves)),
        sign => format!("{} {sign} {}", set(random, leaves, 1), random.pick(leaves)),
    }
}
