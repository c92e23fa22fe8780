//! Checks a rule of an analysis on sets: that each word is known, and that no set mixes two kinds
//! of fact.

use super::errors::{self, Checked, one_of, quote, refuse, unknown_word};
use super::grammar::{self, Form, Left, Node};
use super::tokens::{Sign, Token};
use super::tree::{Kind, Leaf, Part, Pattern, Property, Rule, Set, SetOperator};
use crate::limits;
use crate::text::{Span, shorten};

/// The words that start a rule, each with its letter. `start` fits no block.
pub const PATTERNS: [(&str, Option<&str>, Option<Pattern>); 7] = [
    ("start", None, None),
    ("read", Some("x"), Some(Pattern::Read)),
    ("print", Some("a"), Some(Pattern::Print)),
    ("test", Some("b"), Some(Pattern::Test)),
    ("assert", Some("b"), Some(Pattern::Assert)),
    ("call", Some("a"), Some(Pattern::Call)),
    ("any", None, Some(Pattern::Any)),
];

const KINDS_OF_BLOCK: &str = "a rule is for `start`, `x := a`, `x[i] := a`, `read x`, `print a`, \
                              `test b`, `assert b`, `call a` or `any`";

pub const FUNCTIONS: [&str; 3] = ["vars", "exprs", "containing"];

/// The sets that are one word, but for `S` and the names of the kinds.
pub const SETS: [(&str, Leaf); 4] = [
    ("reads", Leaf::Variables(Part::Whole)),
    ("computes", Leaf::Expressions(Part::Whole)),
    ("live-at-exit", Leaf::LiveAtExit),
    ("tainted", Leaf::Tainted),
];

/// What a rule turns out to be.
pub enum Statement {
    Start(Span, Set),
    OfBlocks(Rule),
}

pub fn read(text: &str, tokens: &[Token], over: Kind) -> Checked<Statement> {
    let (left, node) =
        grammar::rule(tokens).map_err(|stuck| errors::in_rule(text, tokens, stuck))?;
    let mut scope = Scope { text, over, is_start: false, letters: Vec::new() };
    let (pattern, name) = scope.bind(left)?;
    scope.is_start = pattern.is_none();
    let set = scope.set(&node, over)?;
    let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
    Ok(match pattern {
        Some(pattern) => Statement::OfBlocks(Rule { span, pattern, name, set }),
        None => Statement::Start(tokens[0].span, set),
    })
}

/// What a letter of a pattern stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Letter {
    Variable,
    Expression(Part),
}

/// The names that hold in one rule.
pub(super) struct Scope<'a> {
    pub text: &'a str,
    pub over: Kind,
    is_start: bool,
    letters: Vec<(&'a str, Letter)>,
}

impl Scope<'_> {
    fn bind(&mut self, left: Left) -> Checked<(Option<Pattern>, String)> {
        let text = self.text;
        match left {
            Left::Assignment(x, index, a) => {
                self.add(x, Letter::Variable)?;
                index.map(|i| self.add(i, Letter::Expression(Part::Index))).transpose()?;
                self.add(a, Letter::Expression(Part::Value))?;
                let pattern = if index.is_some() { Pattern::Store } else { Pattern::Assign };
                let index = index.map_or(String::new(), |i| format!("[{}]", &text[i]));
                Ok((Some(pattern), format!("{}{index} := {}", &text[x], &text[a])))
            }
            Left::Keyword(word, letter) => {
                let known = PATTERNS.map(|row| (row.0, row));
                let (name, wanted, pattern) = one_of(text, word, "a kind of block", &known)
                    .map_err(|error| match error.fix {
                        Some(_) => error,
                        None => error.help(KINDS_OF_BLOCK).into(),
                    })?;
                match (letter, wanted) {
                    (None, None) => Ok((pattern, name.into())),
                    (Some(letter), Some(_)) => {
                        let is_read = pattern == Some(Pattern::Read);
                        let value = Letter::Expression(Part::Value);
                        self.add(letter, if is_read { Letter::Variable } else { value })?;
                        Ok((pattern, format!("{name} {}", &text[letter])))
                    }
                    (None, Some(wanted)) => refuse(
                        word,
                        format!("`{name}` needs a letter"),
                        format!("write `{name} {wanted}`"),
                    ),
                    (Some(letter), None) => {
                        refuse(letter, format!("`{name}` takes no letter"), "go on with `->`")
                    }
                }
            }
        }
    }

    fn add(&mut self, span: Span, letter: Letter) -> Checked<()> {
        let (word, quoted) = (&self.text[span], quote(self.text, span));
        let mut taken = set_names().chain(FUNCTIONS).chain(Property::ALL.map(Property::name));
        let cause = match word {
            "l" => "is the label of the block",
            "S" => "is the set that flows in",
            _ if !word.starts_with(char::is_alphabetic) => "is not a letter",
            _ if word.chars().count() > limits::NAME_CHARACTERS => "is too long for a letter",
            _ if taken.any(|name| name == word) => "already has a meaning in the rules",
            _ if self.letter(span).is_some() => "stands for two parts of this block",
            _ => {
                self.letters.push((word, letter));
                return Ok(());
            }
        };
        refuse(span, format!("{quoted} {cause}"), "choose another letter")
    }

    pub(super) fn letter(&self, span: Span) -> Option<Letter> {
        self.letters.iter().find(|(name, _)| *name == &self.text[span]).map(|&(_, letter)| letter)
    }

    pub(super) fn set(&self, node: &Node, kind: Kind) -> Checked<Set> {
        let both =
            |left, right| Checked::Ok(Box::new([self.set(left, kind)?, self.set(right, kind)?]));
        let (own, set) = match &node.form {
            Form::Word => self.named(node.span)?,
            Form::Applied(function, letter) => self.applied(*function, *letter, kind)?,
            Form::Braces(members) => {
                let mut members = members.iter().map(|member| self.fact(member, kind));
                let first = members.next().unwrap_or(Ok(Set::Leaf(Leaf::Empty(kind))))?;
                return members.try_fold(first, |all, next| {
                    Ok(Set::Operation(SetOperator::Union, Box::new([all, next?])))
                });
            }
            Form::Binary(sign, sides) if let Some(operator) = operator(*sign) => {
                return Ok(Set::Operation(operator, both(&sides[0], &sides[1])?));
            }
            Form::If(parts) => {
                return Ok(Set::If(self.condition(&parts[0])?.into(), both(&parts[1], &parts[2])?));
            }
            Form::Pair(..) => return self.needs_braces(node.span),
            Form::Binary(..) | Form::Not(_) => {
                let message = format!("{} is a condition, not a set", quote(self.text, node.span));
                return refuse(node.span, message, "a condition stands between `if` and `then`");
            }
        };
        self.of_kind(node.span, format!("a set of {}s", own.noun()), own, kind).map(|()| set)
    }

    fn of_kind(&self, span: Span, what: String, own: Kind, wanted: Kind) -> Checked<()> {
        if own == wanted {
            return Ok(());
        }
        let example = [
            "{x}` or `vars(a)",
            "exprs(a)` or `containing(x)",
            "{(x,l)}` or `containing(x)",
            "{l}",
        ];
        refuse(
            span,
            format!(
                "{} is {what}, but the facts here are {}s",
                quote(self.text, span),
                wanted.noun()
            ),
            format!(
                "a set over `{}` is written like `{}`",
                wanted.name(),
                example[wanted as usize]
            ),
        )
    }

    fn needs_braces<T>(&self, span: Span) -> Checked<T> {
        let written = shorten(&self.text[span], 40);
        refuse(
            span,
            format!("{} is not a set", quote(self.text, span)),
            format!("write `{{{written}}}`"),
        )
    }

    /// A set that is one word.
    pub(super) fn named(&self, span: Span) -> Checked<(Kind, Set)> {
        let (word, quoted) = (&self.text[span], quote(self.text, span));
        if let Some(kind) = Kind::ALL.into_iter().find(|kind| kind.name() == word) {
            return Ok((kind, Set::Leaf(Leaf::All(kind))));
        }
        match (word, SETS.into_iter().find(|&(name, _)| name == word)) {
            ("S", _) => self.at_block(span).map(|()| (self.over, Set::Inflow)),
            (_, Some((_, leaf @ Leaf::Variables(_)))) => {
                self.at_block(span).map(|()| (Kind::Var, Set::Leaf(leaf)))
            }
            (_, Some((_, leaf @ Leaf::Expressions(_)))) => {
                self.at_block(span).map(|()| (Kind::AExp, Set::Leaf(leaf)))
            }
            (_, Some((_, leaf))) if self.is_start => Ok((Kind::Var, Set::Leaf(leaf))),
            (_, Some(_)) => {
                refuse(span, format!("{quoted} is a set only for `start`"), "`S` is what flows in")
            }
            _ if word == "l" || self.letter(span) == Some(Letter::Variable) => {
                self.needs_braces(span)
            }
            _ if self.letter(span).is_some() => self.is_expression(span),
            _ if FUNCTIONS.contains(&word) => {
                refuse(span, format!("{quoted} needs a letter"), "write it like `vars(a)`")
            }
            _ => Err(unknown_word(self.text, span, "a set", &Vec::from_iter(set_names())).into()),
        }
    }

    fn is_expression<T>(&self, span: Span) -> Checked<T> {
        refuse(
            span,
            format!("{} stands for an expression", quote(self.text, span)),
            format!("write `vars({0})` for its variables, or `exprs({0})`", &self.text[span]),
        )
    }

    pub(super) fn at_block(&self, span: Span) -> Checked<()> {
        if !self.is_start {
            return Ok(());
        }
        let message = format!("`start` is no block, and so has no {}", quote(self.text, span));
        refuse(
            span,
            message,
            format!("write `{{}}` for no facts, or `{}` for all", self.over.name()),
        )
    }

    pub(super) fn applied(
        &self,
        function: Span,
        letter: Span,
        wanted: Kind,
    ) -> Checked<(Kind, Set)> {
        let name =
            one_of(self.text, function, "a function of the rules", &FUNCTIONS.map(|f| (f, f)))?;
        let (kind, leaf) = match (name, self.bound(letter)?) {
            ("vars", Letter::Expression(part)) => (Kind::Var, Leaf::Variables(part)),
            ("exprs", Letter::Expression(part)) => (Kind::AExp, Leaf::Expressions(part)),
            ("containing", Letter::Variable) => {
                let kind = if wanted == Kind::Def { Kind::Def } else { Kind::AExp };
                (kind, Leaf::Containing(kind))
            }
            (_, Letter::Expression(_)) => return self.is_expression(letter),
            (_, Letter::Variable) => {
                return refuse(
                    letter,
                    format!("{} stands for a variable", quote(self.text, letter)),
                    format!("write `{{{0}}}`, or `containing({0})`", &self.text[letter]),
                );
            }
        };
        Ok((kind, Set::Leaf(leaf)))
    }

    fn bound(&self, span: Span) -> Checked<Letter> {
        if let Some(letter) = self.letter(span) {
            return Ok(letter);
        }
        let help = match self.is_start {
            true => {
                "a rule names no variable of the program; `start` may be `tainted` or `live-at-exit`"
            }
            false => "a rule can use only the letters before its `->`, and `l` for the label",
        };
        refuse(span, format!("{} is not a letter of this rule", quote(self.text, span)), help)
    }

    fn variable(&self, span: Span) -> Checked<()> {
        if self.bound(span)? == Letter::Variable { Ok(()) } else { self.is_expression(span) }
    }

    /// The set of just one fact: `x`, `l` or `(x,l)`.
    pub(super) fn fact(&self, node: &Node, kind: Kind) -> Checked<Set> {
        let text = self.text;
        let (own, leaf) = match node.form {
            Form::Word if text[node.span] == *"l" => {
                self.at_block(node.span).map(|()| (Kind::Lab, Leaf::Label))?
            }
            Form::Word => self.variable(node.span).map(|()| (Kind::Var, Leaf::Target))?,
            Form::Pair(x, label) => match (&text[x], &text[label]) {
                ("_", "?") => (Kind::Def, Leaf::FirstValues),
                (_, "?") if self.is_start => {
                    let message = format!("`start` has no letter {}", quote(text, x));
                    return refuse(x, message, "write `{(_,?)}` for that pair of each variable");
                }
                (_, "?") => self.variable(x).map(|()| (Kind::Def, Leaf::FirstValue))?,
                (_, "l") => self.variable(x).map(|()| (Kind::Def, Leaf::Definition))?,
                _ => {
                    let message = format!("{} is not the label of this block", quote(text, label));
                    return refuse(
                        label,
                        message,
                        "write `l`, or `?` for the start of the program",
                    );
                }
            },
            _ => {
                let message = format!("{} is not one fact", quote(text, node.span));
                return refuse(node.span, message, "a fact is written like `x`, `l` or `(x,l)`");
            }
        };
        self.of_kind(node.span, format!("a {}", own.noun()), own, kind).map(|()| Set::Leaf(leaf))
    }
}

fn set_names() -> impl Iterator<Item = &'static str> {
    ["S", "{}"].into_iter().chain(Kind::ALL.map(Kind::name)).chain(SETS.map(|(name, _)| name))
}

pub(super) fn operator(sign: Sign) -> Option<SetOperator> {
    match sign {
        Sign::Union => Some(SetOperator::Union),
        Sign::Intersect => Some(SetOperator::Intersection),
        Sign::Minus => Some(SetOperator::Difference),
        _ => None,
    }
}
