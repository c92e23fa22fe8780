//! What to say where the grammar of the rules is stuck.

use super::tokens::{KEYWORDS, Sign, Token};
use crate::diagnostic::Diagnostic;
use crate::syntax::annotations::words::problem;
use crate::text::{Edit, Span, list_all, nearest, shorten};

pub type Checked<T> = Result<T, Box<Diagnostic>>;

pub fn refuse<T>(span: Span, message: impl Into<String>, help: impl Into<String>) -> Checked<T> {
    Err(problem(span, message).help(help).into())
}

pub fn quote(text: &str, span: Span) -> String {
    format!("`{}`", shorten(&text[span], 40))
}

/// What a word stands for, in any letter case.
pub fn one_of<T: Copy>(text: &str, word: Span, what: &str, known: &[(&str, T)]) -> Checked<T> {
    let found = known.iter().find(|(name, _)| name.eq_ignore_ascii_case(&text[word]));
    let names = Vec::from_iter(known.iter().map(|&(name, _)| name));
    found.map(|&(_, value)| value).ok_or_else(|| unknown_word(text, word, what, &names).into())
}

/// It guesses only if one of the `known` words is near.
pub fn unknown_word(text: &str, word: Span, what: &str, known: &[&str]) -> Diagnostic {
    let error = problem(word, format!("{} is not {what}", quote(text, word)));
    let written = shorten(&text[word], 40).to_lowercase();
    let is_near = |meant: &&str| {
        3 * strsim::osa_distance(&written, &meant.to_lowercase()) <= meant.chars().count()
    };
    match nearest(&written, known.iter().copied()).filter(is_near) {
        Some(meant) => {
            error.help(format!("did you mean `{meant}`?")).fix(Edit::replace(word, meant))
        }
        None => {
            let known = known.iter().map(|word| format!("`{word}`"));
            error.help(format!("write {}", list_all(known, "or")))
        }
    }
}

/// At the token that does not fit, or at the last if there are too few. There is at least one.
pub fn unexpected(text: &str, tokens: &[Token], stuck: usize, wanted: &str) -> Diagnostic {
    match tokens.get(stuck) {
        Some(found) => {
            problem(found.span, format!("expected {wanted}, but found {}", quote(text, found.span)))
        }
        None => {
            let last = tokens[tokens.len() - 1].span;
            problem(last, format!("expected {wanted} after {}", quote(text, last)))
        }
    }
}

pub fn in_rule(text: &str, tokens: &[Token], stuck: usize) -> Diagnostic {
    let before = &tokens[..stuck.min(tokens.len())];
    let Some(arrow) = before.iter().position(|token| token.sign == Sign::Arrow) else {
        if tokens[0].sign == Sign::If {
            return unexpected(text, tokens, 0, "a rule")
                .help("the rule for a test starts with `test b`");
        }
        let wanted = match before.last().map(|token| token.sign) {
            None => "a rule",
            _ if before.len() == 1 && ["start", "any"].contains(&&text[before[0].span]) => "`->`",
            _ if before.len() == 1 && before[0].span.len() > 3 => "a letter",
            Some(Sign::Assign | Sign::Open(_)) => "a letter",
            Some(Sign::Close(_)) => "`:=`",
            _ if before.len() == 1 => "`:=` or `->`",
            _ if before[before.len() - 2].sign == Sign::Open('[') => "`]`",
            _ => "`->`",
        };
        return unexpected(text, tokens, stuck, wanted)
            .help("a rule is written like `x := a -> S ∪ {x}`, with a letter for each part");
    };
    let error = unexpected(text, tokens, stuck, wanted_in_set(&before[arrow..]));
    let Some(found) = tokens.get(stuck) else { return error };
    let word = shorten(&text[found.span], 40).to_lowercase();
    let is_near = |keyword: &&str| match keyword.len() {
        _ if found.sign != Sign::Word => false,
        ..=3 => word == *keyword,
        _ => word.starts_with(keyword) || strsim::osa_distance(&word, keyword) <= 1,
    };
    let meant = match word.as_str() {
        "u" | "+" | "|" => Some("union"),
        "&" | "^" => Some("intersect"),
        "⊂" => Some("⊆"),
        _ => KEYWORDS.into_iter().map(|(keyword, _)| keyword).find(is_near),
    };
    match meant {
        Some(meant) => {
            error.help(format!("did you mean `{meant}`?")).fix(Edit::replace(found.span, meant))
        }
        None if tokens[arrow..stuck].iter().any(|token| token.sign == Sign::If) => error.help(
            "write it like `if x in S then … else …`; sets are compared by `=`, `!=` and `⊆`, and `not` comes first",
        ),
        None => error,
    }
}

/// What can come after some tokens, of which the first is the arrow.
fn wanted_in_set(before: &[Token]) -> &'static str {
    let mut open = Vec::new();
    for token in before {
        match token.sign {
            Sign::Open('{') => open.push("`}`"),
            Sign::Open(_) => open.push("`)`"),
            Sign::If => open.push("`then`"),
            Sign::Then => open.last_mut().into_iter().for_each(|last| *last = "`else`"),
            Sign::Close(_) | Sign::Else => _ = open.pop(),
            _ => {}
        }
    }
    match *Vec::from_iter(before.iter().map(|token| token.sign)) {
        [.., Sign::Word | Sign::Close(_) | Sign::Empty] => {
            open.pop().unwrap_or("`∪`, `∩`, `\\` or the end of the rule")
        }
        [.., Sign::Word, Sign::Open('(')] | [.., Sign::Open('{') | Sign::Comma] => "a letter",
        [.., Sign::Word | Sign::Close(_), Sign::Not] => "`in`",
        [.., Sign::If | Sign::Not | Sign::And | Sign::Or] => "a condition",
        _ => "a set",
    }
}

pub const IN_DOMAIN: &str = "a value is written like `Z is n = 0`, and a line like `Z * _ = Z`";

pub fn in_domain(text: &str, tokens: &[Token], stuck: usize) -> Diagnostic {
    let wanted = match stuck {
        1 => "`is`, or one of `+ - * / %`",
        3 => "`=`",
        5.. => "`;` or the end of the line",
        _ => "the name of a value",
    };
    unexpected(text, tokens, stuck, wanted).help(IN_DOMAIN)
}
