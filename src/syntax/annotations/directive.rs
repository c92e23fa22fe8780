//! The `//@` comments: conventions, silenced diagnostics, claims, `quiz` and the id of a sheet.

use rustc_hash::FxHashSet;

use super::answer::Answer;
use super::claim::{self, Claim};
use super::convention::{Choice, Form};
use super::rules::{WrittenAnalyses, lines};
use super::salvage;
use super::vocabulary::{GENERAL, Vocabulary, may_be_prose};
use super::words::{content, first_word, misspelt, names, problem, split, trim};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::syntax::lex::Comment;

use crate::syntax::{Name, Notation, Syntax};
use crate::text::{Edit, Span, line_start, shorten};

/// A convention that the file sets.
#[derive(Debug)]
pub struct Stated {
    pub form: &'static Form,
    pub choice: Choice,
    /// The variables that it lists, and where.
    pub names: Vec<Name>,
}

#[derive(Debug, Default)]
pub struct Directives {
    pub conventions: Vec<Stated>,
    /// Those that it sets a second time, which does not count.
    pub repeated: Vec<Stated>,
    /// The variables in directives that cannot be read.
    salvaged: Vec<Name>,
    pub inputs: Option<Vec<Name>>,
    allowed_in_file: FxHashSet<Code>,
    /// In text order, each from the start of its line to its comment.
    allowed_on_lines: Vec<(Span, Code)>,
    pub claims: Vec<Claim>,
    pub quiz: bool,
    states_notation: bool,
    /// By this a sheet that is handed in is matched with its original.
    pub sheet_id: Option<String>,
    pub written: WrittenAnalyses,
    pub problems: Vec<Diagnostic>,
}

/// Whether a comment is an `allow` after a statement, which holds for that line only.
pub fn allows_on_line(text: &str, comment: &Comment) -> bool {
    let word = content(text, comment).and_then(|span| text[span].get(.."allow".len()));
    !comment.alone && word.is_some_and(|word| word.eq_ignore_ascii_case("allow"))
}

impl Directives {
    /// `vocabulary` has the names of the `written` analyses too.
    pub fn of(syntax: &Syntax, written: WrittenAnalyses, vocabulary: &Vocabulary) -> Directives {
        let problems = written.problems.clone();
        let mut directives = Directives { written, problems, ..Directives::default() };
        for comment in &syntax.comments {
            if let Some(content) = content(syntax.text(), comment)
                && directives.written.section_at(content.start()).is_none()
                && let Err(problem) = directives.add(syntax, comment, content, vocabulary)
            {
                directives.problems.push(*problem);
            }
            directives.problems.extend(near_miss(syntax.text(), comment, vocabulary));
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

    pub fn states(&self, form: &Form) -> bool {
        self.conventions.iter().any(|stated| stated.form.name == form.name)
    }

    /// The variables that the directives name.
    pub fn mentions(&self) -> impl Iterator<Item = Name> {
        let listed = self
            .conventions
            .iter()
            .chain(&self.repeated)
            .flat_map(|stated| &stated.names)
            .chain(self.inputs.iter().flatten())
            .chain(&self.salvaged)
            .cloned();
        listed.chain(self.claims.iter().flat_map(Claim::mentions))
    }

    fn add(
        &mut self,
        syntax: &Syntax,
        comment: &Comment,
        content: Span,
        vocabulary: &Vocabulary,
    ) -> Result<(), Box<Diagnostic>> {
        let text = syntax.text();
        let content = without_remark(syntax, content);
        let name = first_word(text, content);
        let rest = trim(text, Span::new(name.end(), content.end()));
        let colon = usize::from(text[rest].starts_with([':', '=']));
        let value = trim(text, Span::new(rest.start() + colon, rest.end()));
        let bad_value = |help: String| {
            let message = format!("`{}` cannot be `{}`", &text[name], shorten(&text[value], 40));
            problem(if value.is_empty() { content } else { value }, message).help(help)
        };

        let word = text[name].to_lowercase();
        if let Some(form) = vocabulary.convention(&word) {
            let stated = form.read(&text[value]).map(|choice| {
                let names = names(text, value).filter(|_| matches!(choice, Choice::Variables(_)));
                Stated { form, choice, names: names.unwrap_or_default() }
            });
            if stated.is_none() {
                self.salvaged.extend(salvage::listed(text, content, vocabulary));
            }
            if self.states(form) {
                self.repeated.extend(stated);
                let message = format!("`{}` is already set; the first one counts", &text[name]);
                return Err(problem(content, message).help("remove one of them").into());
            }
            // A number is not a misspelling of another.
            let is_open = form.list.is_some() || form.words[0].starts_with(char::is_numeric);
            self.conventions.push(stated.ok_or_else(|| match is_open {
                true => bad_value(format!("write {}", form.alternatives('`'))),
                false => misspelt(
                    text,
                    value,
                    &format!("a value of `{word}`"),
                    form.words.iter().copied(),
                ),
            })?);
            return Ok(());
        }
        match word.as_str() {
            "inputs" => {
                let Some(listed) = names(text, value) else {
                    self.salvaged.extend(salvage::listed(text, content, vocabulary));
                    return Err(bad_value("list variables, as in `a, b`".into()).into());
                };
                self.inputs.get_or_insert_default().extend(listed);
            }
            // The syntax has been read by it already.
            "notation" => {
                if Notation::named(&text[value]).is_none() {
                    let keys = Notation::ALL.map(Notation::key);
                    return Err(misspelt(text, value, "a notation", keys).into());
                }
                if self.states_notation {
                    let message = "`notation` is already set; the first one counts";
                    return Err(problem(content, message).help("remove one of them").into());
                }
                self.states_notation = true;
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
            "sheet-id" => {
                if self.sheet_id.is_some() {
                    let message = "`sheet-id` is already set; the first one counts";
                    return Err(problem(content, message).help("remove one of them").into());
                }
                if !is_sheet_id(&text[value]) {
                    return Err(bad_value(format!(
                        "write up to {} letters, digits, `-`, `_` and `.`, as in `week-3`",
                        limits::SHEET_ID_CHARACTERS
                    ))
                    .into());
                }
                self.sheet_id = Some(text[value].into());
            }
            _ if claim::looks_like_one(&text[content], vocabulary) => {
                let outcome =
                    claim::parse(text, comment.span, content, vocabulary, &mut self.claims);
                if let Some(claim @ Claim { answer: Answer::Unreadable, .. }) =
                    self.claims.last_mut()
                {
                    claim.salvaged = salvage::claimed(text, content, claim.subject, vocabulary);
                }
                return outcome;
            }
            _ => {
                self.salvaged.extend(salvage::listed(text, content, vocabulary));
                if lines::is_rule(text, content, false) {
                    let help =
                        "write a line like `//@ analysis DA: forward, union over Var` above it";
                    return Err(problem(content, "this rule belongs to no analysis")
                        .help(help)
                        .into());
                }
                return Err(misspelt(text, name, "a directive", vocabulary.directives()).into());
            }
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

/// A remark may follow a directive. But in Python, the `//` of `{n // 2}` divides.
fn without_remark(syntax: &Syntax, content: Span) -> Span {
    let (text, mut depth) = (syntax.text(), 0);
    let starts_remark = |&(at, c): &(usize, char)| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        text[content][at..].starts_with("//") && (depth <= 0 || syntax.notation != Notation::Python)
    };
    let length =
        text[content].char_indices().find(starts_remark).map_or(content.len(), |(at, _)| at);
    trim(text, Span::new(content.start(), content.start() + length))
}

fn is_sheet_id(word: &str) -> bool {
    (1..=limits::SHEET_ID_CHARACTERS).contains(&word.chars().count())
        && word.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c))
}

/// `// @ quiz` and `#@ quiz` would otherwise pass as comments, and a claim would go unmarked.
fn near_miss(text: &str, comment: &Comment, vocabulary: &Vocabulary) -> Option<Diagnostic> {
    let (written, start) = (&text[comment.span], comment.span.start());
    let inside = written.strip_prefix("// ").or(written.strip_prefix('#'))?;
    let rest = inside.trim_start().strip_prefix('@')?;
    let word = rest.trim_start().split(|c: char| !c.is_ascii_alphabetic() && c != '-').next()?;
    let opener = Span::new(start, comment.span.end() - rest.len());
    let is_known = vocabulary.convention(word).is_some() || vocabulary.analysis(word).is_some();
    let has_value = rest.contains('=') || rest.contains(&format!("{word}:"));
    (GENERAL.contains(&word) || (is_known && (has_value || !may_be_prose(word)))).then(|| {
        problem(opener, "this is only a comment: a directive starts with `//@`")
            .help("write `//@`")
            .fix(Edit::replace(opener, "//@"))
    })
}
