//! The `//@` comments: conventions, silenced diagnostics, claims and `quiz`.

use std::str::FromStr;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::claim::{self, Claim};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::lex::token::{Kind, is_space, plain};
use crate::syntax::lex::{self, Comment};
use crate::syntax::{Name, Syntax};
use crate::text::{Edit, Span, line_start, nearest, shorten};

pub const NAMES: [&str; 5] = ["live-at-exit", "rd-entry", "inputs", "allow", "quiz"];

/// Which variables are live at the end of the program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum LiveAtExit {
    /// `None` if a printed expression holds a variable, else `All`.
    #[default]
    Auto,
    All,
    None,
    Only(Vec<SmolStr>),
}

/// Which definitions reach the start of the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RdEntry {
    #[default]
    Unknown,
    Empty,
}

impl FromStr for LiveAtExit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Ok(match text.trim().to_lowercase().as_str() {
            "auto" => LiveAtExit::Auto,
            "all" => LiveAtExit::All,
            "none" | "∅" => LiveAtExit::None,
            _ => match names(text, Span::new(0, text.len())) {
                Some(names) if !text.trim().is_empty() => {
                    LiveAtExit::Only(names.into_iter().map(|name| name.text).collect())
                }
                _ => return Err("write `auto`, `all`, `none`, or variables such as `x, y`".into()),
            },
        })
    }
}

impl FromStr for RdEntry {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "unknown" => Ok(RdEntry::Unknown),
            "empty" => Ok(RdEntry::Empty),
            _ => Err("write `unknown` or `empty`".into()),
        }
    }
}

#[derive(Debug, Default)]
pub struct Directives {
    pub live_at_exit: Option<LiveAtExit>,
    /// The variables that `live-at-exit` lists.
    pub outputs: Vec<Name>,
    pub rd_entry: Option<RdEntry>,
    pub inputs: Option<Vec<Name>>,
    allowed_in_file: FxHashSet<Code>,
    /// In text order, each from the start of its line to its comment.
    allowed_on_lines: Vec<(Span, Code)>,
    pub claims: Vec<Claim>,
    pub quiz: bool,
    pub problems: Vec<Diagnostic>,
}

/// What follows the `//@` of a comment that is a directive.
pub fn content(text: &str, comment: &Comment) -> Option<Span> {
    let span = comment.span;
    text[span].starts_with("//@").then(|| trim(text, Span::new(span.start() + 3, span.end())))
}

/// Whether a comment is an `allow` after a statement, which holds for that line only.
pub fn allows_on_line(text: &str, comment: &Comment) -> bool {
    let word = content(text, comment).and_then(|span| text[span].get(.."allow".len()));
    !comment.alone && word.is_some_and(|word| word.eq_ignore_ascii_case("allow"))
}

impl Directives {
    pub fn of(syntax: &Syntax) -> Directives {
        let mut directives = Directives::default();
        for comment in &syntax.comments {
            if let Some(content) = content(syntax.text(), comment)
                && let Err(problem) = directives.add(syntax.text(), comment, content)
            {
                directives.problems.push(*problem);
            }
            directives.problems.extend(near_miss(syntax.text(), comment));
        }
        directives
    }

    pub fn allows(&self, code: Code, span: Span) -> bool {
        let first = self.allowed_on_lines.partition_point(|(line, _)| line.end() < span.start());
        let mut lines = self.allowed_on_lines[first..]
            .iter()
            .take_while(|(line, _)| line.start() <= span.end());
        self.allowed_in_file.contains(&code) || lines.any(|&(_, allowed)| allowed == code)
    }

    /// The variables that the directives name.
    pub fn mentions(&self) -> impl Iterator<Item = Name> {
        let listed = self.outputs.iter().chain(self.inputs.iter().flatten()).cloned();
        listed.chain(self.claims.iter().flat_map(Claim::mentions))
    }

    fn add(&mut self, text: &str, comment: &Comment, content: Span) -> Result<(), Box<Diagnostic>> {
        // A remark may follow the directive.
        let content = trim(text, split(text, content, "//").0);
        let length = text[content]
            .find(|c: char| is_space(c) || c == ':' || c == '=')
            .unwrap_or(content.len());
        let name = Span::new(content.start(), content.start() + length);
        let rest = trim(text, Span::new(name.end(), content.end()));
        let colon = usize::from(text[rest].starts_with([':', '=']));
        let value = trim(text, Span::new(rest.start() + colon, rest.end()));
        let bad_value = |help: String| {
            let message = format!("`{}` cannot be `{}`", &text[name], shorten(&text[value], 40));
            problem(if value.is_empty() { content } else { value }, message).help(help)
        };
        let twice = || {
            let message = format!("`{}` is already set; the first one counts", &text[name]);
            Err(problem(content, message).help("remove one of them").into())
        };

        match text[name].to_lowercase().as_str() {
            "live-at-exit" if self.live_at_exit.is_some() => return twice(),
            "live-at-exit" => {
                let convention = text[value].parse().map_err(bad_value)?;
                if matches!(convention, LiveAtExit::Only(_)) {
                    self.outputs = names(text, value).unwrap_or_default();
                }
                self.live_at_exit = Some(convention);
            }
            "rd-entry" if self.rd_entry.is_some() => return twice(),
            "rd-entry" => {
                let guess =
                    |_| misspelt(text, value, "a value of `rd-entry`", ["unknown", "empty"]);
                self.rd_entry = Some(text[value].parse().map_err(guess)?);
            }
            "inputs" => {
                let listed = names(text, value)
                    .ok_or_else(|| bad_value("list variables, as in `a, b`".into()))?;
                self.inputs.get_or_insert_default().extend(listed);
            }
            "allow" => return self.allow(text, comment, value),
            "quiz" => {
                self.quiz = true;
                if !value.is_empty() {
                    return Err(problem(value, "`quiz` takes no value")
                        .help("remove the directive to end the quiz")
                        .into());
                }
            }
            _ if claim::looks_like_one(&text[content]) => {
                return claim::parse(text, comment.span, content, &mut self.claims);
            }
            _ => return Err(misspelt(text, name, "a directive", NAMES).into()),
        }
        Ok(())
    }

    fn allow(&mut self, text: &str, comment: &Comment, codes: Span) -> Result<(), Box<Diagnostic>> {
        let mut rest = Some(codes);
        while let Some(list) = rest {
            let (first, others) = split(text, list, ",");
            let (word, silenceable) =
                (trim(text, first), Code::ALL.into_iter().filter(|code| !code.is_fatal()));
            match Code::named(&text[word]) {
                None => {
                    return Err(misspelt(
                        text,
                        word,
                        "a diagnostic's code",
                        silenceable.map(Code::name),
                    )
                    .into());
                }
                Some(code) if code.is_fatal() => {
                    let message = format!(
                        "`{}` cannot be allowed: the program has no meaning with it",
                        code.name()
                    );
                    return Err(problem(word, message).into());
                }
                Some(code) if comment.alone => drop(self.allowed_in_file.insert(code)),
                Some(code) => {
                    let start = comment.span.start();
                    self.allowed_on_lines.push((Span::new(line_start(text, start), start), code));
                }
            }
            rest = others;
        }
        Ok(())
    }
}

/// `// @ quiz` and `#@ quiz` would otherwise pass as comments, and a claim would go unmarked.
fn near_miss(text: &str, comment: &Comment) -> Option<Diagnostic> {
    let (written, start) = (&text[comment.span], comment.span.start());
    let inside = written.strip_prefix("// ").or(written.strip_prefix('#'))?;
    let rest = inside.trim_start().strip_prefix('@')?;
    let word = rest.trim_start().split(|c: char| !c.is_ascii_alphabetic() && c != '-').next()?;
    let opener = Span::new(start, comment.span.end() - rest.len());
    (NAMES.contains(&word) || word.parse::<claim::AnalysisName>().is_ok()).then(|| {
        problem(opener, "this is only a comment: a directive starts with `//@`")
            .help("write `//@`")
            .fix(Edit::replace(opener, "//@"))
    })
}

pub(super) fn problem(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::BadDirective, span, message)
}

pub(super) fn misspelt<'a>(
    text: &str,
    word: Span,
    what: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let meant = nearest(&text[word], known).unwrap_or_default();
    if word.is_empty() {
        return problem(word, format!("{what} is missing here"))
            .help(format!("write one, such as `{meant}`"));
    }
    problem(word, format!("`{}` is not {what}", shorten(&text[word], 40)))
        .help(format!("did you mean `{meant}`?"))
        .fix(Edit::replace(word, meant))
}

/// `x, y`, with or without braces around it.
fn names(text: &str, list: Span) -> Option<Vec<Name>> {
    let mut names = Vec::new();
    for token in lex::tokens(&text[list]) {
        let span = token.span.after(list.start());
        match token.kind {
            Kind::Comma | Kind::LeftBrace | Kind::RightBrace => {}
            kind if kind == Kind::Name || kind.is_soft() => {
                names.push(Name { span, text: plain(&text[span]) })
            }
            _ => return None,
        }
    }
    Some(names)
}

pub fn trim(text: &str, span: Span) -> Span {
    let start = span.end() - text[span].trim_start_matches(is_space).len();
    Span::new(start, start + text[span].trim_matches(is_space).len())
}

/// What stands before the first `separator`, and after it.
pub(super) fn split(text: &str, span: Span, separator: &str) -> (Span, Option<Span>) {
    match text[span].find(separator).map(|length| span.start() + length) {
        Some(at) => {
            (Span::new(span.start(), at), Some(Span::new(at + separator.len(), span.end())))
        }
        None => (span, None),
    }
}
