//! Claims, such as `//@ LV_exit(3) = {x, y}`, read as students type them.

use super::answer::{self, Answer, Part};
use super::vocabulary::{AnalysisId, Claimable, Vocabulary, may_be_prose};
use super::words::{label, misspelt, problem, split, stretches, trim, within};
use crate::diagnostic::Diagnostic;
use crate::syntax::Name;
use crate::text::Span;

/// A column of an analysis's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Column {
    Entry,
    Exit,
    Kill,
    Gen,
}

impl Column {
    pub const ALL: [Column; 4] = [Column::Entry, Column::Exit, Column::Kill, Column::Gen];

    pub fn name(self) -> &'static str {
        ["entry", "exit", "kill", "gen"][self as usize]
    }

    pub(super) fn named(word: &str) -> Option<Column> {
        match word.to_lowercase().as_str() {
            "entry" | "enter" | "in" => Some(Column::Entry),
            "exit" | "out" => Some(Column::Exit),
            "kill" => Some(Column::Kill),
            "gen" => Some(Column::Gen),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub struct Claim {
    /// The whole comment.
    pub span: Span,
    /// `None` if even this cannot be read.
    pub subject: Option<Subject>,
    /// The labels of `LV_exit(3)[9,4]`, and where they are. `None` for all contexts together.
    pub context: Option<Vec<(u32, Span)>>,
    pub answer: Answer,
    /// The answer word for word, if that differs. It counts where `none` is a variable.
    pub literal: Option<Answer>,
    pub answer_span: Span,
    /// What can be told of it if it cannot be read.
    pub(super) salvaged: Vec<Part>,
}

#[derive(Clone, Copy, Debug)]
pub struct Subject {
    pub analysis: AnalysisId,
    /// `None` for the side where facts flow in.
    pub column: Option<Column>,
    pub label: u32,
    pub label_span: Span,
}

impl Claim {
    pub fn mentions(&self) -> Vec<Name> {
        let mut names = Vec::new();
        for part in self.parts() {
            match part {
                Part::Variable(name) => names.push(name.clone()),
                Part::Term(base, term) => term.variables(&mut |text, span| {
                    names.push(Name { span: span.after(base.start()), text: text.clone() })
                }),
                Part::Label(..) | Part::Value(_) => {}
            }
        }
        names
    }

    /// The labels that it names, and where.
    pub fn labels(&self) -> impl Iterator<Item = (u32, Span)> {
        let inside = self.parts().filter_map(|part| match *part {
            Part::Label(label, span) => Some((label, span)),
            _ => None,
        });
        let own = self.subject.map(|subject| (subject.label, subject.label_span));
        own.into_iter().chain(self.context.iter().flatten().copied()).chain(inside)
    }

    fn parts(&self) -> impl Iterator<Item = &Part> {
        self.answer.parts().chain(self.literal.iter().flat_map(Answer::parts)).chain(&self.salvaged)
    }
}

type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(super) fn looks_like_one(content: &str, vocabulary: &Vocabulary) -> bool {
    let head = content.split('=').next().unwrap_or_default();
    let first_word = head.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    let (has_label, has_answer) = (head.contains(char::is_numeric), content.contains('='));
    match vocabulary.analysis(first_word) {
        Some(_) => !may_be_prose(first_word) || has_label || has_answer,
        None => has_label && has_answer,
    }
}

/// Adds the claim even if it cannot be read, since it then still counts in a grade.
pub(super) fn parse(
    text: &str,
    comment: Span,
    content: Span,
    vocabulary: &Vocabulary,
    claims: &mut Vec<Claim>,
) -> Parsed<()> {
    let (head, answer_span) = split(text, content, "=");
    let answer_span = trim(text, answer_span.unwrap_or(Span::empty(content.end())));
    let mut claim = Claim {
        span: comment,
        subject: None,
        context: None,
        answer: Answer::Unreadable,
        literal: None,
        answer_span,
        salvaged: Vec::new(),
    };
    let (cell, context) = without_context(text, trim(text, head));
    let outcome = subject(text, cell, vocabulary).and_then(|subject| {
        (claim.subject, claim.context) = (Some(subject), context);
        if head == content {
            return Err(problem(content, "this claim has no `=`")
                .help("go on with `= {…}`, or `= ?` for now")
                .into());
        }
        let Claimable { title, answers, .. } = &vocabulary.analyses[subject.analysis];
        (claim.answer, claim.literal) = answer::read(text, answer_span, title, *answers)?;
        Ok(())
    });
    claims.push(claim);
    outcome
}

/// Takes `[9,4]` or `[Λ]` off the end, if the label comes before it.
fn without_context(text: &str, head: Span) -> (Span, Option<Vec<(u32, Span)>>) {
    let find = || {
        let open = head.start() + text[head].rfind('[')?;
        let (cell, inside) = (Span::new(head.start(), open), Span::new(open, head.end()));
        let inside =
            within(text, inside, '[', ']').filter(|_| text[cell].contains(char::is_numeric))?;
        let is_plain = |c: char| c.is_numeric() || c.is_whitespace() || ",Λ".contains(c);
        let labels =
            stretches(text, inside, char::is_numeric).map(|own| Some((label(&text[own])?, own)));
        text[inside]
            .chars()
            .all(is_plain)
            .then_some((trim(text, cell), labels.collect::<Option<_>>()?))
    };
    find().map_or((head, None), |(cell, context)| (cell, Some(context)))
}

/// `LV_exit(3)`, `lv out 3`, `LV_3`.
fn subject(text: &str, head: Span, vocabulary: &Vocabulary) -> Parsed<Subject> {
    let shape =
        || problem(head, "this claim cannot be read").help("write it like `LV_exit(3) = {x, y}`");
    let compound = vocabulary.compound_name(&text[head]).map(|length| head.start() + length);
    let rest = Span::new(compound.unwrap_or(head.start()), head.end());
    let compound = compound.map(|end| Span::new(head.start(), end));
    let words =
        Vec::from_iter(compound.into_iter().chain(stretches(text, rest, char::is_alphabetic)));
    let is_analysis = |word: Span| vocabulary.analysis(&text[word]).is_some();
    // `LVexit` has no gap between the two.
    let unglued = |word: Span| {
        let mut ends = (word.start()..=word.end()).rev().filter(|&end| text.is_char_boundary(end));
        let end = ends.find(|&end| is_analysis(Span::new(word.start(), end)))?;
        Some((Span::new(word.start(), end), (end < word.end()).then(|| Span::new(end, word.end()))))
    };
    let (name, column) = match words[..] {
        [word] => unglued(word).unwrap_or((word, None)),
        [column, name] if is_analysis(name) => (name, Some(column)),
        [name, column] => (name, Some(column)),
        _ => return Err(shape().into()),
    };
    let symbols = vocabulary.analyses.iter().map(|analysis| &*analysis.symbol);
    let analysis = vocabulary
        .analysis(&text[name])
        .ok_or_else(|| misspelt(text, name, "an analysis", symbols))?;
    let Claimable { title, has_kill_and_gen, .. } = &vocabulary.analyses[analysis];
    let column = column.map(|word| match Column::named(&text[word]) {
        Some(Column::Kill | Column::Gen) if !has_kill_and_gen => {
            let verb = if title.ends_with('s') { "have" } else { "has" };
            let message = format!("{title} {verb} no kill and gen sets");
            Err(Box::new(problem(word, message).help("claim its `entry` or `exit`")))
        }
        Some(column) => Ok(column),
        None => {
            Err(misspelt(text, word, "a column of the table", Column::ALL.map(Column::name)).into())
        }
    });
    let [label_span] = stretches(text, rest, char::is_numeric).collect::<Vec<_>>()[..] else {
        return Err(shape().into());
    };
    let label = label(&text[label_span]).ok_or_else(shape)?;
    Ok(Subject { analysis, column: column.transpose()?, label, label_span })
}
