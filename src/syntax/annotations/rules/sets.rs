//! Reads what follows `//@ analysis NAME:`.

use super::errors::{self, Checked, one_of};
use super::grammar;
use super::rule::{self, Statement};
use super::tokens::{Sign, Token};
use super::tree::{Kind, Leaf, Set, SetRules};
use crate::diagnostic::Diagnostic;
use crate::lattice::Combine;
use crate::syntax::annotations::words::problem;

pub fn add_rules(text: &str, all: &mut SetRules, statements: &[Vec<Token>]) -> Vec<Diagnostic> {
    let (mut problems, mut has_start) = (Vec::new(), false);
    for tokens in statements {
        match rule::read(text, tokens, all.over) {
            Ok(Statement::OfBlocks(rule)) => all.rules.push(rule),
            Ok(Statement::Start(word, _)) if has_start => {
                problems
                    .push(problem(word, "`start` already has a rule").help("remove one of them"));
            }
            Ok(Statement::Start(_, set)) => (all.start, has_start) = (set, true),
            Err(problem) => problems.push(*problem),
        }
    }
    problems
}

/// `forward, intersection over Var`, after the first `length` tokens. There are no rules yet.
pub fn framework(text: &str, head: &[Token], length: usize) -> Checked<SetRules> {
    let [direction, combine, over, kind] =
        grammar::framework(&head[length..]).map_err(|stuck| {
            let words = head[length..length + stuck].iter().filter(|own| own.sign != Sign::Comma);
            let wanted = [
                "`forward` or `backward`",
                "`union` or `intersection`",
                "`over`",
                "`Var`, `AExp`, `Def` or `Lab`",
            ];
            let wanted = wanted.get(words.count()).unwrap_or(&"the end of the line");
            errors::unexpected(text, head, length + stuck, wanted)
                .help("write it like `analysis DA: forward, intersection over Var`")
        })?;
    let directions = [("forward", true), ("backward", false)];
    let is_forward = one_of(text, direction, "a direction", &directions)?;
    let (union, intersection) = (Combine::Union, Combine::Intersection);
    let combine = match &text[combine] {
        "∪" | "⋃" | "may" => union,
        "∩" | "⋂" | "must" | "intersect" => intersection,
        _ => {
            let ways = [("union", union), ("intersection", intersection)];
            one_of(text, combine, "a way to combine sets", &ways)?
        }
    };
    one_of(text, over, "the word before the kind of fact", &[("over", ())])?;
    let over = one_of(text, kind, "a kind of fact", &Kind::ALL.map(|kind| (kind.name(), kind)))?;
    let start = Set::Leaf(Leaf::Empty(over));
    Ok(SetRules { is_forward, combine, over, start, rules: Vec::new() })
}
