//! Which `//@` lines belong to which analysis, and where each of its statements ends.

use super::tokens::{Sign, Token, tokens};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::syntax::Syntax;
use crate::syntax::annotations::vocabulary::Vocabulary;
use crate::syntax::annotations::words::{content, first_word};
use crate::text::{Span, thousands};

/// The lines of one analysis, each without its `//@`. The first is its head.
#[derive(Debug)]
pub struct Section {
    pub is_domain: bool,
    pub lines: Vec<Span>,
}

/// A line that is plainly a rule belongs to the nearest head above it. Any other does so only if
/// nothing but comments stands between them, and it is no directive or claim.
pub fn sections(syntax: &Syntax, vocabulary: &Vocabulary) -> Vec<Section> {
    let (text, mut sections, mut end) = (syntax.text(), Vec::<Section>::new(), 0);
    for comment in &syntax.comments {
        let is_near = !sections.is_empty() && are_neighbours(syntax, end, comment.span.start());
        let Some(line) = content(text, comment) else {
            end = if is_near { comment.span.end() } else { end };
            continue;
        };
        let word = &text[first_word(text, line)];
        let is_directive = || vocabulary.directives().any(|name| name.eq_ignore_ascii_case(word));
        let is_domain = word.eq_ignore_ascii_case("domain");
        if is_domain || word.eq_ignore_ascii_case("analysis") {
            sections.push(Section { is_domain, lines: vec![line] });
        } else if let Some(section) = sections.last_mut()
            && !is_claim(text, line)
            && (is_rule(text, line, section.is_domain) || (is_near && !is_directive()))
        {
            section.lines.push(line);
        } else {
            continue;
        }
        end = comment.span.end();
    }
    sections
}

fn are_neighbours(syntax: &Syntax, end: usize, start: usize) -> bool {
    syntax.lines().line(end) + 1 == syntax.lines().line(start)
        && syntax.text()[end..start].trim().is_empty()
}

/// `LV_exit(3) = …`, and whatever else has a label and no sign of a rule before its `=`. Also
/// `LV_ex`, so that typing a claim under the rules does not spoil them.
fn is_claim(text: &str, line: Span) -> bool {
    let mut has_label = false;
    for Token { sign, span } in tokens(text, line) {
        match sign {
            Sign::Equal => return has_label,
            Sign::Word if text[span] == *"is" => return false,
            Sign::Arrow | Sign::Assign | Sign::Arithmetic(_) | Sign::Minus => return false,
            Sign::If | Sign::Then | Sign::Else | Sign::And | Sign::Or => return false,
            _ => has_label |= text[span].contains(char::is_numeric),
        }
    }
    let first = tokens(text, line).next().map_or("", |token| &text[token.span]);
    first.starts_with(char::is_alphabetic) && first.contains('_')
}

/// Whether a line that is no claim looks like `… -> …`, or in a domain `Z is …` or `Z + Z = …`.
pub fn is_rule(text: &str, line: Span, in_domain: bool) -> bool {
    if !in_domain {
        return has_arrow(text, line);
    }
    let is_line = matches!(
        Vec::from_iter(tokens(text, line).take(4).map(|token| token.sign))[..],
        [Sign::Word, Sign::Arithmetic(_) | Sign::Minus, Sign::Word, Sign::Equal]
    );
    // `inputs is` lists a variable of that name.
    let is_value = tokens(text, line).nth(1).is_some_and(|token| text[token.span] == *"is");
    is_line
        || (is_value && tokens(text, line).nth(2).is_some_and(|token| token.sign != Sign::Comma))
}

fn has_arrow(text: &str, line: Span) -> bool {
    tokens(text, line).any(|token| token.sign == Sign::Arrow)
}

impl Section {
    /// The tokens of each, starting with the head. A statement ends at a `;`, and at the end of its
    /// line. But a rule goes on in a line without an arrow, if a word like `else` joins the two.
    pub fn statements(&self, text: &str) -> Result<Vec<Vec<Token>>, Box<Diagnostic>> {
        use Sign::*;
        let (mut statements, mut count) = (Vec::<Vec<Token>>::new(), 0);
        for &line in &self.lines {
            let joins = |token: Option<Token>| {
                let words = [Arrow, If, Then, Else, Union, Intersect, Minus, And, Or];
                token.is_some_and(|token| words.contains(&token.sign))
            };
            let before = statements.last().and_then(|last| last.last()).copied();
            let goes_on =
                (joins(before) || joins(tokens(text, line).next())) && !has_arrow(text, line);
            let mut is_new = self.is_domain || statements.len() < 2 || !goes_on;
            for token in tokens(text, line) {
                if token.sign == Semicolon {
                    is_new = true;
                    continue;
                }
                match statements.last_mut().filter(|_| !is_new) {
                    Some(last) if last.len() == limits::RULE_TOKENS => {
                        return Err(exceeded(token, "a rule", limits::RULE_TOKENS));
                    }
                    Some(last) => last.push(token),
                    None => statements.push(vec![token]),
                }
                (is_new, count) = (false, count + 1);
                if count > limits::ANALYSIS_TOKENS {
                    return Err(exceeded(token, "an analysis", limits::ANALYSIS_TOKENS));
                }
            }
        }
        Ok(statements)
    }
}

fn exceeded(token: Token, what: &str, limit: usize) -> Box<Diagnostic> {
    let message = format!("{what} can have at most {} words and signs", thousands(limit));
    Diagnostic::new(Code::LimitExceeded, token.span, message).into()
}
