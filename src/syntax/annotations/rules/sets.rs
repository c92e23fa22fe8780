//! Reads what follows `//@ analysis NAME:`.

use super::errors::{self, Checked, one_of};
use super::grammar;
use super::rule::{self, Statement};
use super::tokens::{Sign, Token};
use super::tree::{Kind, Leaf, Pattern, Rule, Set, SetRules};
use crate::diagnostic::Diagnostic;
use crate::lattice::Combine;
use crate::syntax::annotations::words::problem;

/// The rules that an earlier one leaves no block for. The analysis is still what it says.
pub fn unused(rules: &SetRules) -> Vec<Diagnostic> {
    let each = rules.rules.iter().enumerate().filter_map(|(index, rule)| {
        let fits = |earlier: &&Rule| [rule.pattern, Pattern::Any].contains(&earlier.pattern);
        let earlier = rules.rules[..index].iter().find(fits)?;
        let message = format!(
            "this rule never applies: that for `{}` comes first, and fits the same blocks",
            earlier.name
        );
        let help = match earlier.pattern {
            Pattern::Any => "write the rule for `any` last",
            _ => "a letter stands for any variable or expression; tell the cases apart with `if`",
        };
        Some(problem(rule.span, message).help(help).related(earlier.span, "the rule that applies"))
    });
    each.collect()
}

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
