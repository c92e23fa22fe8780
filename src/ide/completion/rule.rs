//! What may come next after the arrow of a rule. Each word is tried in a small rule with the same
//! pattern, so what fits a kind of fact is known only to the reader of the rules.

use super::{Category, Item};
use crate::syntax::annotations::rules::rule::{self, FUNCTIONS};
use crate::syntax::annotations::rules::tokens::{Sign, Token, tokens};
use crate::syntax::annotations::rules::tree::Kind;
use crate::text::Span;

/// Words with what they mean. `#` stands for each letter of the pattern.
type Words<'a> = &'a [(&'a str, &'a str)];

const SETS: Words = &[
    ("S", "the set that flows in"),
    ("{}", "the empty set"),
    ("{#}", "just the variable #"),
    ("{l}", "just this block's label"),
    ("{(#,l)}", "just this definition of #"),
    ("{(#,?)}", "just the value that # starts with"),
    ("{(_,?)}", "the value that each variable starts with"),
];

/// A condition may compare these whatever the facts are.
const SETS_OF_PROGRAM: Words = &[
    ("vars(#)", "the variables in #"),
    ("exprs(#)", "the expressions in #"),
    ("containing(#)", "all facts that name #"),
    ("reads", "the variables that this block reads"),
    ("computes", "the expressions that this block computes"),
    ("live-at-exit", "the variables that are live at the end"),
    ("tainted", "the variables after //@ tainted:"),
];

const FACTS: Words = &[
    ("#", "the variable that this block changes"),
    ("l", "this block's label"),
    ("(#,l)", "this definition of #"),
    ("(#,?)", "the value that # starts with"),
    ("(_,?)", "the value that each variable starts with"),
];

const PROPERTIES: Words = &[
    ("input", "this block takes a number from the input"),
    ("removable", "this block assigns, and does nothing else"),
    ("random", "this block takes an unknown value, such as rand(1, 6)"),
];

const OPERATORS: Words = &[
    ("∪", "union"),
    ("∩", "intersection"),
    ("\\", "difference"),
    ("union", "the same as ∪"),
    ("intersect", "the same as ∩"),
    ("minus", "the same as \\"),
];

const MEMBERSHIP: Words = &[("in", "the set has this fact"), ("not in", "the set lacks this fact")];

const COMPARISONS: Words = &[
    ("=", "the sets are equal"),
    ("!=", "the sets differ"),
    ("⊆", "subset"),
    ("subset", "the same as ⊆"),
];

const CONNECTIVES: Words = &[("and", "both conditions hold"), ("or", "either condition holds")];

/// A rule up to the cursor.
pub struct Rule<'a> {
    text: &'a str,
    /// With the arrow.
    pattern: &'a [Token],
    /// From the arrow on.
    set: &'a [Token],
    /// `None` if the head does not say.
    over: Option<Kind>,
    /// The brackets, `if`s and `then`s that are still open.
    open: Vec<Sign>,
}

impl<'a> Rule<'a> {
    /// `None` if it has no arrow yet.
    pub fn of(text: &'a str, tokens: &'a [Token], over: Option<Kind>) -> Option<Rule<'a>> {
        let arrow = tokens.iter().position(|token| token.sign == Sign::Arrow)?;
        let mut open = Vec::new();
        for token in &tokens[arrow..] {
            if matches!(token.sign, Sign::Close(_) | Sign::Then | Sign::Else) {
                open.pop();
            }
            if matches!(token.sign, Sign::Open(_) | Sign::If | Sign::Then) {
                open.push(token.sign);
            }
        }
        Some(Rule { text, pattern: &tokens[..=arrow], set: &tokens[arrow..], over, open })
    }

    /// The word that its innermost `if` still lacks.
    pub fn awaited(&self) -> impl Iterator<Item = Item> + use<> {
        let word = match self.open.last() {
            Some(Sign::If) => Some(("then", "the set if the condition holds")),
            Some(Sign::Then) => Some(("else", "the set if it does not")),
            _ => None,
        };
        keywords(word.as_slice()).into_iter()
    }

    pub fn items(&self) -> Vec<Item> {
        use Sign::*;
        let (before, last) = (self.set.iter().nth_back(1), self.set[self.set.len() - 1]);
        let word_before = before.map_or("", |token| &self.text[token.span]);
        let in_condition =
            self.open.iter().rfind(|sign| matches!(sign, If | Then)).is_some_and(|&own| own == If);
        let as_set = if in_condition { "if @ = {} then {} else {}" } else { "@" };
        let inside = |form: &str| as_set.replace('@', form);
        match (last.sign, &self.open[..]) {
            (Open('('), _) if FUNCTIONS.contains(&word_before) => {
                let letters = [("#", "a part of this block")];
                self.fitting(&letters, Category::Variable, &inside(&format!("{word_before}(@)")))
            }
            (Open('('), [.., Open('{'), _]) => {
                let firsts = [FACTS[0], ("_", "each variable")];
                self.fitting(&firsts, Category::Variable, &inside("{(@,?)}"))
            }
            (Comma, [.., Open('(')]) => {
                let labels = [FACTS[1], ("?", "the start of the program")];
                self.fitting(
                    &labels,
                    Category::Variable,
                    &inside(&format!("{{({word_before},@)}}")),
                )
            }
            (Open('{') | Comma, _) => self.fitting(FACTS, Category::Variable, &inside("{@}")),
            (_, [.., Open('{')] | [.., Open('{'), Open('(')]) => Vec::new(),
            (Word | Close(_) | Empty, _) => self.after_operand(last, in_condition),
            (Not, _) if before.is_some_and(|own| matches!(own.sign, Word | Close(_))) => {
                keywords(&[("in", MEMBERSHIP[1].1)])
            }
            (sign, _) => {
                let mut items = self.fitting(SETS, Category::Value, "@");
                items.extend(self.fitting(SETS_OF_PROGRAM, Category::Value, as_set));
                items.extend(self.over.map(|kind| {
                    let all = format!("all {}s", kind.noun());
                    Item::explained(kind.name(), Category::Value, &all)
                }));
                if in_condition && matches!(sign, If | And | Or | Not | Open(_)) {
                    let (member, alone) = ("if @ in S then S else S", "if @ then S else S");
                    // `x in vars(a)` makes sense whatever the facts are.
                    let variable = "if @ in reads then S else S";
                    items.extend(self.fitting(&FACTS[..1], Category::Variable, variable));
                    items.extend(self.fitting(&FACTS[1..4], Category::Variable, member));
                    items.extend(self.fitting(PROPERTIES, Category::Keyword, alone));
                    items.extend(keywords(&[("not", "the condition does not hold")]));
                } else if !in_condition {
                    items.extend(keywords(&[("if", "if … then … else …")]));
                }
                items
            }
        }
    }

    fn after_operand(&self, last: Token, in_condition: bool) -> Vec<Item> {
        let word = &self.text[last.span];
        let is_pair = self.set.iter().nth_back(2).is_some_and(|own| own.sign == Sign::Comma)
            && last.sign == Sign::Close(')');
        let is_fact = is_pair || word == "l" || self.letters().any(|letter| letter == word);
        let words: &[Words] = match in_condition {
            true if is_fact => return keywords(MEMBERSHIP),
            true if PROPERTIES.iter().any(|&(name, _)| name == word) => &[CONNECTIVES],
            true => &[OPERATORS, COMPARISONS, CONNECTIVES],
            false => &[OPERATORS],
        };
        self.awaited().chain(keywords(&words.concat())).collect()
    }

    fn letters(&self) -> impl Iterator<Item = &str> {
        let is_assignment = self.pattern.iter().any(|token| token.sign == Sign::Assign);
        let words = self.pattern.iter().filter(|token| token.sign == Sign::Word);
        // No pattern has more than three.
        words.skip(usize::from(!is_assignment)).take(3).map(|token| &self.text[token.span])
    }

    /// Those of `words` that can stand for the `@` in `set`.
    fn fitting(&self, words: Words, category: Category, set: &str) -> Vec<Item> {
        let pattern = Vec::from_iter(self.pattern.iter().map(|own| &self.text[own.span])).join(" ");
        let mut items = Vec::new();
        for &(word, detail) in words {
            let letters = if word.contains('#') { self.letters().collect() } else { vec![""] };
            for letter in letters {
                let word = word.replace('#', letter);
                if self.can_read(&format!("{pattern} {}", set.replace('@', &word))) {
                    items.push(Item::explained(&word, category, &detail.replace('#', letter)));
                }
            }
        }
        items
    }

    fn can_read(&self, rule: &str) -> bool {
        let tokens = Vec::from_iter(tokens(rule, Span::new(0, rule.len())));
        let mut kinds =
            Kind::ALL.into_iter().filter(|&own| self.over.is_none_or(|over| over == own));
        kinds.any(|kind| rule::read(rule, &tokens, kind).is_ok())
    }
}

pub fn keywords(words: Words) -> Vec<Item> {
    words.iter().map(|(word, detail)| Item::explained(word, Category::Keyword, detail)).collect()
}
