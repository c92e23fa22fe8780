//! The analyses that a file writes itself, after `//@ analysis` or `//@ domain`.

mod condition;
mod domain;
mod errors;
mod grammar;
pub mod lines;
pub mod rule;
mod sets;
#[cfg(test)]
mod tests;
pub mod tokens;
pub mod tree;

use std::sync::Arc;

use super::claim::Column;
use super::vocabulary::Vocabulary;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::syntax::Syntax;
use crate::text::{Span, printable};
use errors::{Checked, quote, refuse};
use lines::Section;
use tokens::{Sign, Token};
use tree::{DomainRules, SetRules};

#[derive(Debug, Default)]
pub struct WrittenAnalyses {
    /// Those that have a name of their own.
    pub named: Vec<WrittenAnalysis>,
    /// All of them, in text order.
    pub sections: Vec<Section>,
    pub problems: Vec<Diagnostic>,
}

#[derive(Debug)]
pub struct WrittenAnalysis {
    pub name: Span,
    /// That name in capitals.
    pub symbol: String,
    pub title: Option<String>,
    /// `None` if any of it cannot be read: without that part it would be another analysis.
    pub rules: Option<Rules>,
}

#[derive(Clone, Debug)]
pub enum Rules {
    Sets(Arc<SetRules>),
    Domain(Arc<DomainRules>),
}

impl WrittenAnalyses {
    /// `vocabulary` has the names of the directives, which are taken.
    pub fn of(syntax: &Syntax, vocabulary: &Vocabulary) -> WrittenAnalyses {
        let (text, mut all) = (syntax.text(), WrittenAnalyses::default());
        let sections = lines::sections(syntax, vocabulary);
        for section in &sections {
            match all.name(text, section, vocabulary) {
                Ok(name) => {
                    let symbol = text[name].to_ascii_uppercase();
                    let mut analysis = WrittenAnalysis { name, symbol, title: None, rules: None };
                    let problems = analysis.read(text, section);
                    all.problems.extend(problems.unwrap_or_else(|problem| vec![*problem]));
                    all.problems.extend(match &analysis.rules {
                        Some(Rules::Sets(rules)) => sets::unused(rules),
                        Some(Rules::Domain(domain)) => domain::unused(domain),
                        None => Vec::new(),
                    });
                    all.named.push(analysis);
                }
                Err(problem) => all.problems.push(*problem),
            }
        }
        WrittenAnalyses { sections, ..all }
    }

    /// The section that a `//@` line belongs to, given any offset in what follows the `//@`.
    pub fn section_at(&self, offset: usize) -> Option<&Section> {
        let later = self.sections.partition_point(|section| section.lines[0].start() <= offset);
        let section = self.sections[..later].last()?;
        let line = section.lines.get(section.lines.partition_point(|line| line.end() < offset))?;
        (line.start() <= offset).then_some(section)
    }

    fn name(&self, text: &str, section: &Section, vocabulary: &Vocabulary) -> Checked<Span> {
        let head = Vec::from_iter(tokens::tokens(text, section.lines[0]).take(3));
        let example = match section.is_domain {
            true => "write it like `domain ZERO: Z is n = 0; N is n != 0`",
            false => "write it like `analysis DA: forward, intersection over Var`",
        };
        let Some(&Token { sign: Sign::Word, span }) = head.get(1) else {
            return Err(errors::unexpected(text, &head, 1, "a name").help(example).into());
        };
        if head.get(2).is_some_and(|next| ![Sign::Title, Sign::Colon].contains(&next.sign)) {
            let wanted = "`:`, or a title in double quotes";
            return Err(errors::unexpected(text, &head, 2, wanted).help(example).into());
        }
        let (word, quoted) = (&text[span], quote(text, span));
        let is_word = |name: &str| name.eq_ignore_ascii_case(word);
        let cause = match word {
            _ if self.named.iter().any(|other| is_word(&other.symbol)) => {
                "is already the name of an analysis in this file"
            }
            _ if is_word("all")
                || vocabulary.directives().any(is_word)
                || Column::named(word).is_some() =>
            {
                "already has a meaning in directives, claims or flags"
            }
            _ if !is_name(word) => {
                let help = format!(
                    "a name starts with a letter, and has up to {} of A to Z, 0 to 9 and `_`",
                    limits::NAME_CHARACTERS
                );
                return refuse(span, format!("{quoted} cannot be the name of an analysis"), help);
            }
            _ if self.named.len() == limits::WRITTEN_ANALYSES => {
                let message =
                    format!("a file can have at most {} analyses of its own", self.named.len());
                return Err(Diagnostic::new(Code::LimitExceeded, span, message).into());
            }
            _ => return Ok(span),
        };
        refuse(span, format!("{quoted} {cause}"), "choose another name")
    }
}

/// Whether an analysis could be called so. Such a name needs no quotes in a flag or an export.
pub fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && word.len() <= limits::NAME_CHARACTERS
}

impl WrittenAnalysis {
    /// Gives one problem for each statement that has any. It fails if the head has one.
    fn read(&mut self, text: &str, section: &Section) -> Checked<Vec<Diagnostic>> {
        let mut statements = section.statements(text)?;
        let head = statements.remove(0);
        let title = head.get(2).filter(|token| token.sign == Sign::Title);
        self.title = title.map(|token| title_in(text, token.span)).transpose()?.flatten();
        let length =
            grammar::head(&head).map_err(|stuck| errors::unexpected(text, &head, stuck, "`:`"))?;
        let (rules, problems) = if section.is_domain {
            statements.splice(..0, (length < head.len()).then(|| head[length..].to_vec()));
            let (rules, problems) = domain::read(text, self.name, &statements);
            (Rules::Domain(rules.into()), problems)
        } else {
            let mut rules = sets::framework(text, &head, length)?;
            let problems = sets::add_rules(text, &mut rules, &statements);
            (Rules::Sets(rules.into()), problems)
        };
        self.rules = problems.is_empty().then_some(rules);
        Ok(problems)
    }
}

/// `None` for an empty one.
fn title_in(text: &str, span: Span) -> Checked<Option<String>> {
    let Some(title) = text[span][1..].strip_suffix('"') else {
        return refuse(span, "this title has no closing `\"`", "end it with `\":`");
    };
    if title.chars().count() > limits::TITLE_CHARACTERS {
        let message = format!("a title can have at most {} characters", limits::TITLE_CHARACTERS);
        return refuse(span, message, "say more in a comment");
    }
    let words = Vec::from_iter(title.split_whitespace()).join(" ");
    Ok((!words.is_empty()).then(|| printable(&words).into()))
}
