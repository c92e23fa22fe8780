//! Cuts an answer into words, such as `x`, `a + b` or `i = [0,9]`. Between words, brackets and
//! separators carry no meaning. Inside one they are left for its analysis to read.

use crate::syntax::lex::comment_closer;
use crate::syntax::lex::token::{Kind, continues_name, is_space, keyword, starts_name};
use crate::text::Span;

/// What may stand between a variable and its value. A sign comes before those that it starts with.
/// `=>` needs its space, since `x=>0` gives `x` the sign `>0`.
pub const BINDERS: [&str; 22] = [
    "|->", "-->", "->", "=> ", "==", ":=", "=", "≔", "←", "<-", "∈", "↦", "⟼", "→", "⟶", "⇒", ":",
    "：", "@", "\\mapsto", "\\to ", "\\in",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Open,
    Close,
    Separator,
    /// A name, a number, or a symbol such as `⊤`.
    Operand,
    Sign,
}

#[derive(Clone, Copy)]
struct Token {
    class: Class,
    span: Span,
    /// The token that closes it, or else itself.
    last: usize,
}

/// The tokens of an answer, and how far they have been read.
#[derive(Clone)]
pub struct Words<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    next: usize,
}

impl<'a> Words<'a> {
    pub fn of(text: &'a str, span: Span) -> Words<'a> {
        let (mut tokens, mut open) = (Vec::<Token>::new(), Vec::<usize>::new());
        let mut rest = &text[span];
        loop {
            rest = rest.trim_start_matches(|c| is_space(c) || "\"`“”$".contains(c));
            // LaTeX has `\{x\}`. Straight after a set, a backslash would subtract.
            let follows_set = tokens.last().is_some_and(|token| token.class == Class::Close);
            let is_latex =
                |after: &&str| after.starts_with('}') || after.starts_with('{') && !follows_set;
            rest = rest.strip_prefix('\\').filter(is_latex).unwrap_or(rest);
            let Some(first) = rest.chars().next() else { break };
            let (start, index) = (span.end() - rest.len(), tokens.len());
            let before = tokens.last().map(|token| (token.class, &text[token.span]));
            let may_end = open.is_empty() && before.is_some_and(|(c, _)| c != Class::Separator);
            if let Some(length) = remark(rest, may_end && text[..start].ends_with(is_space)) {
                rest = &rest[length..];
                continue;
            }
            let length = match first {
                _ if continues_name(first) => rest.find(|c| !continues_name(c)),
                '\\' => rest[1..].find(|c: char| !c.is_ascii_alphabetic()).map(|name| 1 + name),
                // A comment that is never closed takes all the rest.
                _ if closer_of_comment(rest).is_some() => None,
                _ => Some(first.len_utf8()),
            };
            let (written, after) = rest.split_at(length.unwrap_or(rest.len()));
            let opener = open.last().map_or("", |&open| &text[tokens[open].span]);
            let class = classify(written, before, after, opener);
            let span = Span::new(start, start + written.len());
            tokens.push(Token { class, span, last: index });
            match class {
                Class::Open => open.push(index),
                Class::Close => open.pop().into_iter().for_each(|open| tokens[open].last = index),
                // The name of a long call is cut short, without its closing parentheses.
                _ if first == '…' => {
                    while let Some(open) = open.pop_if(|open| &text[tokens[*open].span] == "(") {
                        tokens[open].last = index;
                    }
                }
                _ => {}
            }
            rest = after;
        }
        Words { text, tokens, next: 0 }
    }

    /// All but the brackets and separators at its two ends. `None` if there is nothing else.
    pub fn inside(&self) -> Option<Span> {
        let mut own =
            self.tokens.iter().filter(|t| matches!(t.class, Class::Operand | Class::Sign));
        let first = own.next()?.span;
        Some(own.next_back().map_or(first, |last| first.to(last.span)))
    }

    /// Whether some bracket is opened and then closed.
    pub fn has_brackets(&self) -> bool {
        self.tokens.iter().enumerate().any(|(index, token)| token.last > index)
    }

    /// The next word with its own brackets, if only separators come before it: the `3` of `(x, 3)`.
    pub fn adjoining(&mut self) -> Option<Span> {
        while self.class(self.next)? == Class::Separator {
            self.next += 1;
        }
        (self.class(self.next)? != Class::Close).then(|| self.word())
    }

    /// Whether the words just read, which start at `start`, have brackets to themselves, other than
    /// those of the whole set.
    pub fn are_bracketed(&self, start: usize) -> bool {
        let first = self.tokens.partition_point(|token| token.span.start() < start);
        first.checked_sub(1).is_some_and(|open| {
            let Token { span, last, .. } = self.tokens[open];
            let is_of_set = open == 0 && matches!(&self.text[span], "{" | "[");
            last == self.next && !is_of_set
        })
    }

    /// The name at the start, which may be that of a call's value, such as `f(x, 1)'`.
    pub fn name(&self) -> Option<Span> {
        let (name, open) = (self.tokens.first()?.span, self.tokens.get(1));
        let is_call = |open: &&Token| self.text[name.end()..].starts_with('(') && open.last > 1;
        let Some(open) = open.filter(is_call) else { return Some(name) };
        let primes = self.tokens.get(open.last + 1).filter(|t| self.text[t.span].starts_with('\''));
        Some(name.to(primes.unwrap_or(&self.tokens[open.last]).span))
    }

    fn class(&self, index: usize) -> Option<Class> {
        self.tokens.get(index).map(|token| token.class)
    }

    fn word(&mut self) -> Span {
        let first = self.tokens[self.next].span;
        loop {
            let last = self.tokens[self.next].last;
            self.next = last + 1;
            if self.ends_word(last) {
                return first.to(self.tokens[last].span);
            }
        }
    }

    fn ends_word(&self, index: usize) -> bool {
        let (own, Some(next)) = (self.tokens[index], self.tokens.get(index + 1)) else {
            return true;
        };
        let (is_spaced, written) = (own.span.end() < next.span.start(), &self.text[next.span]);
        let is_bound = || {
            let after = self.tokens.get(index + 2).map(|token| &self.text[token.span.start()..]);
            after.is_some_and(|after| BINDERS.iter().any(|sign| after.starts_with(sign)))
        };
        match (own.class, next.class) {
            (_, Class::Close | Class::Separator) => true,
            // In `{x} as it is read`, what follows the set is prose, which names no variables.
            (Class::Close, Class::Operand) => {
                self.tokens[0].last != index || &self.text[self.tokens[0].span] != "{"
            }
            (Class::Close, Class::Open) => true,
            (Class::Operand, Class::Operand) => is_spaced,
            // `a [i]` is a cell.
            (Class::Operand, Class::Open) => is_spaced && written != "[",
            // In `x=+ y=-`, the `+` has no operand after it.
            (Class::Sign, Class::Operand) => written.starts_with(starts_name) && is_bound(),
            _ => false,
        }
    }
}

impl Iterator for Words<'_> {
    type Item = Span;

    fn next(&mut self) -> Option<Span> {
        loop {
            let Token { class, last, .. } = *self.tokens.get(self.next)?;
            match class {
                Class::Operand | Class::Sign => return Some(self.word()),
                // As in `(a + b) * c`.
                Class::Open if last > self.next && !self.ends_word(last) => {
                    return Some(self.word());
                }
                Class::Open | Class::Close | Class::Separator => self.next += 1,
            }
        }
    }
}

/// The length of the comment that `rest` starts with.
fn remark(rest: &str, may_end: bool) -> Option<usize> {
    if let Some(closer) = closer_of_comment(rest) {
        return rest[2..].find(closer).map(|length| length + 4);
    }
    (may_end && (rest.starts_with('#') || rest.starts_with("-- "))).then_some(rest.len())
}

/// `{-a}` is a set, and starts no comment.
fn closer_of_comment(rest: &str) -> Option<&'static str> {
    comment_closer(rest).filter(|_| !rest.starts_with('{'))
}

/// `opener` is the innermost bracket that is open.
fn classify(written: &str, before: Option<(Class, &str)>, after: &str, opener: &str) -> Class {
    let (after, (class_before, before)) = (after.trim_start(), before.unwrap_or((Class::Open, "")));
    let is_in_word = matches!(class_before, Class::Operand | Class::Sign);
    let is_given = class_before == Class::Sign && BINDERS.iter().any(|sign| sign.ends_with(before));
    let ends_element = after.is_empty() || after.starts_with([',', ';', '}']);
    match written {
        // Some courses turn the bracket at an open end of an interval outwards: `]0,20[`.
        "[" if is_in_word && ends_element => Class::Close,
        "]" if is_given && after.starts_with(|c: char| c.is_numeric() || "-−".contains(c)) => {
            Class::Open
        }
        "<" if before.is_empty() => Class::Open,
        "<" if !is_in_word && (after.starts_with(starts_name) || after.starts_with('>')) => {
            Class::Open
        }
        ">" if opener == "<" && (class_before != Class::Sign || ends_element) => Class::Close,
        "(" | "[" | "{" | "⟨" | "〈" | "（" | "｛" => Class::Open,
        ")" | "]" | "}" | "⟩" | "〉" | "）" | "｝" => Class::Close,
        "," | ";" | "∪" | "\\cup" | "&" | "∧" | "，" | "；" | "、" => Class::Separator,
        "U" | "u" | "+" if before == "}" && after.starts_with('{') => Class::Separator,
        "|" if after.starts_with(char::is_alphabetic) => Class::Separator,
        "?" | "⊤" | "⟙" | "⊥" | "⟂" | "⟘" | "∞" | "∅" => Class::Operand,
        "\\top" | "\\bot" | "\\infty" => Class::Operand,
        _ if written.eq_ignore_ascii_case("and") => Class::Separator,
        _ if matches!(keyword(written), Some(Kind::Binary(_) | Kind::Not)) => Class::Sign,
        _ if written.starts_with(continues_name) && !written.starts_with('\'') => Class::Operand,
        _ => Class::Sign,
    }
}
