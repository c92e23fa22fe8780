//! How a file spells things, so that what is added to it reads like the rest.

use rustc_hash::FxHashMap;

use super::lex::token::{Kind, SUPERSCRIPTS, keyword, starts_name};
use super::nesting::Style;
use super::phrase::{Opener, PhraseId, Role};
use super::{Action, Notation, Phrase, Syntax, lex};
use crate::text::{Edit, apply, indentation, line_ending};

/// The start of a file shows its notation well enough.
const SAMPLE: usize = 2_000;

pub struct CodeStyle {
    spellings: FxHashMap<Kind, String>,
    is_upper_case: bool,
    /// The sign, with the spaces around it.
    pub assignment: String,
    pub line_ending: &'static str,
    /// What stands before and after a group of statements.
    pub brackets: (&'static str, &'static str),
    /// What stands before and after a body that would otherwise be one statement.
    pub body_brackets: (&'static str, &'static str),
    /// One level of indentation.
    pub indent: String,
    /// Statements on lines of their own have a `;`.
    pub semicolons: bool,
    /// The last statement of a body has one too, as in C.
    pub terminators: bool,
    pub labels: Option<LabelStyle>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelStyle {
    Caret,
    Braced,
    Raised,
    Bare,
    Boxed,
    Tag,
}

impl LabelStyle {
    pub fn of(spelling: &str) -> LabelStyle {
        match spelling.chars().next() {
            Some('^') if spelling.contains('{') => LabelStyle::Braced,
            Some('^') => LabelStyle::Caret,
            Some('[') => LabelStyle::Boxed,
            Some('(') => LabelStyle::Tag,
            Some('0'..='9') => LabelStyle::Bare,
            _ => LabelStyle::Raised,
        }
    }

    pub fn spell(self, label: u32) -> String {
        match self {
            LabelStyle::Caret => format!("^{label}"),
            LabelStyle::Braced => format!("^{{{label}}}"),
            LabelStyle::Raised => label
                .to_string()
                .bytes()
                .map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')])
                .collect(),
            LabelStyle::Bare => label.to_string(),
            LabelStyle::Boxed => format!("[{label}]"),
            LabelStyle::Tag => format!("({label})"),
        }
    }

    /// The `]` after a block, with its label. A tag has no such form, and gives a caret.
    pub fn close(self, label: u32) -> String {
        match self {
            LabelStyle::Boxed => format!("] {}", self.spell(label)),
            LabelStyle::Tag => LabelStyle::Caret.close(label),
            _ => format!("]{}", self.spell(label)),
        }
    }
}

impl CodeStyle {
    pub(super) fn of(syntax: &Syntax) -> CodeStyle {
        let text = syntax.text();
        let sample = &syntax.phrases[..PhraseId::new(syntax.phrases.len().min(SAMPLE))];

        let mut spellings = FxHashMap::default();
        let mut is_upper_case = None;
        for index in sample.indices().filter(|&index| sample[index].error().is_none()) {
            for token in syntax.tokens(index) {
                let spelling = &text[token.span];
                if token.kind != Kind::Name && spelling.starts_with(starts_name) {
                    is_upper_case.get_or_insert(!spelling.contains(char::is_lowercase));
                }
                if matches!(token.kind, Kind::Binary(_) | Kind::Then | Kind::Do | Kind::Skip) {
                    spellings.entry(token.kind).or_insert_with(|| spelling.into());
                }
            }
        }
        let is_upper_case = is_upper_case.unwrap_or(false);
        let assignment = assignment(syntax);
        spellings.insert(Kind::Assign, assignment.trim().into());
        if syntax.notation == Notation::Python {
            spellings.entry(Kind::Skip).or_insert_with(|| "pass".into());
        }

        // A `begin` around the whole program says nothing about how bodies are grouped.
        let opener = sample.iter_enumerated().find_map(|(index, phrase)| match phrase.role {
            Role::Open(Opener::Paren) => Some(("(", ")")),
            Role::Open(Opener::Brace) => Some(("{ ", "}")),
            Role::If | Role::While | Role::For if Style::of(&syntax.phrases, index) == Style::C => {
                Some(("{ ", "}"))
            }
            Role::Open(Opener::Begin)
                if index > 0 && matches!(sample[index - 1].role, Role::Then | Role::Do) =>
            {
                Some(if is_upper_case { ("BEGIN ", "END") } else { ("begin ", "end") })
            }
            _ => None,
        });
        let body_brackets = match (syntax.notation, is_upper_case) {
            (Notation::Pascal, true) => ("BEGIN ", "END"),
            (Notation::Pascal, false) => ("begin ", "end"),
            _ => ("{ ", "}"),
        };
        let opener = if syntax.notation.is_free_form() { Some(body_brackets) } else { opener };
        let is_unseparated =
            |pair: &[Phrase]| pair[0].role == Role::Simple && pair[1].role.starts_statement();
        CodeStyle {
            spellings,
            assignment,
            is_upper_case,
            line_ending: line_ending(text),
            brackets: opener.unwrap_or(("(", ")")),
            body_brackets,
            indent: indent(text, &sample.raw).unwrap_or("  ").into(),
            terminators: syntax.notation != Notation::Pascal && has_terminators(syntax),
            semicolons: sample.iter().any(|p| p.role == Role::Semicolon)
                || !sample.raw.windows(2).any(is_unseparated),
            labels: syntax
                .phrases
                .indices()
                .filter(|&index| syntax.phrases[index].has_block())
                .find_map(|index| syntax.attached_label(index))
                .map(|(_, span)| LabelStyle::of(&text[span])),
        }
    }

    pub fn in_own_case(&self, keyword: &str) -> String {
        if self.is_upper_case { keyword.to_uppercase() } else { keyword.into() }
    }

    /// Turns a snippet in the textbook's notation into this one.
    pub fn respell(&self, snippet: &str) -> String {
        let edits: Vec<Edit> = lex::tokens(snippet)
            .into_iter()
            .filter_map(|token| {
                let spelling = &snippet[token.span];
                let needs_upper_case =
                    self.is_upper_case && !token.kind.is_soft() && keyword(spelling).is_some();
                let own = self.spellings.get(&token.kind).cloned();
                let new = own.or_else(|| needs_upper_case.then(|| spelling.to_uppercase()))?;
                Some(Edit::replace(token.span, new).spaced(snippet))
            })
            .collect();
        apply(snippet, &edits)
    }
}

/// As in the file's first assignment. One that has none, but is written like C, assigns with `=`.
fn assignment(syntax: &Syntax) -> String {
    let (text, phrases) = (syntax.text(), &syntax.phrases);
    let assigns = |&p: &PhraseId| {
        phrases[p].actions().any(|action| matches!(action, Action::Assign { .. } | Action::Read(_)))
    };
    let mut tokens = phrases.indices().filter(assigns).flat_map(|phrase| syntax.tokens(phrase));
    if let Some(sign) = tokens.find(|token| matches!(token.kind, Kind::Assign | Kind::Equals)) {
        let space = if text[sign.span.end()..].starts_with(char::is_whitespace) { " " } else { "" };
        return format!("{space}{}{space}", &text[sign.span]);
    }
    let updates = phrases.iter().any(|phrase| phrase.actions().any(Action::is_update));
    let lacks_keyword = |pair: &[Phrase]| {
        matches!((pair[0].role, pair[1].role), (Role::If | Role::While, Role::Open(Opener::Brace)))
    };
    let is_like_c = matches!(syntax.notation, Notation::C | Notation::Python) || updates;
    if is_like_c || phrases.raw.windows(2).any(lacks_keyword) { " = " } else { " := " }.into()
}

/// By how much the first body that is on lines of its own is indented.
fn indent<'a>(text: &'a str, phrases: &[Phrase]) -> Option<&'a str> {
    phrases.windows(2).filter(|pair| pair[1].line.first).find_map(|pair| {
        let opens = pair[0].role.starts_loop()
            || pair[0].role == Role::Head
            || matches!(
                pair[0].role,
                Role::If | Role::Then | Role::Do | Role::Colon | Role::Else | Role::Open(_)
            );
        let margin = |phrase: &Phrase| indentation(text, phrase.span.start());
        let deeper = margin(&pair[1]).strip_prefix(margin(&pair[0]))?;
        (opens && !deeper.is_empty()).then_some(deeper)
    })
}

/// Whether most of the simple statements that no other follows have a `;`.
fn has_terminators(syntax: &Syntax) -> bool {
    let simple = syntax.phrases.indices().filter(|&p| syntax.phrases[p].role == Role::Simple);
    let votes = simple.filter_map(|phrase| {
        let next = syntax.phrases.get(syntax.separators_after(phrase).range().end);
        let is_last = next.is_none_or(|next| !next.role.starts_statement());
        is_last.then(|| if syntax.semicolons_after(phrase).is_empty() { -1 } else { 1 })
    });
    votes.take(SAMPLE).sum::<i32>() > 0
}
