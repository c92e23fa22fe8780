//! The variables and labels in a `//@` comment that cannot be read. Renaming and renumbering keep
//! them up to date, so that the comment says what it was meant to once it is mended.

use super::answer::{self, Answers, Part};
use super::answer_words::BINDERS;
use super::claim::{Column, Subject};
use super::vocabulary::Vocabulary;
use super::words::{label, split, stretches, trim};
use crate::syntax::Name;
use crate::syntax::lex::comment_closer;
use crate::syntax::lex::token::{continues_name, is_space, keyword, plain, starts_name};
use crate::text::Span;

/// In a directive that lists variables, or was meant to be one that does.
pub fn listed(text: &str, content: Span, vocabulary: &Vocabulary) -> Vec<Name> {
    let written = &text[content];
    // Its name ends at a space, unless it is spelt like `live at exit:`.
    let candidates = [written.split(is_space).next(), written.split([':', '=']).next()];
    let forms = vocabulary.conventions.iter().filter(|form| form.takes_variables());
    let mut lists = forms.map(|form| (form.name, form.words)).chain([("inputs", &[][..])]);
    let found = lists.find_map(|(name, own_words)| {
        let is_near = |word: &&str| strsim::osa_distance(&word.trim().to_lowercase(), name) <= 2;
        Some((
            candidates.into_iter().flatten().filter(is_near).min_by_key(|word| word.len())?,
            own_words,
        ))
    });
    let Some((name, own_words)) = found else { return Vec::new() };
    let list = words(text, Span::new(content.start() + name.len(), content.end()));
    let names = list.into_iter().filter_map(|word| variable(text, word));
    names.filter(|name| !own_words.contains(&name.text.to_lowercase().as_str())).collect()
}

/// In a claim, apart from the label of its `subject`, if that could be read.
pub fn claimed(
    text: &str,
    content: Span,
    subject: Option<Subject>,
    vocabulary: &Vocabulary,
) -> Vec<Part> {
    let (head, answer) = match subject {
        Some(_) => split(text, content, "="),
        None => divide(text, content, vocabulary),
    };
    let named =
        || stretches(text, head, char::is_alphabetic).find_map(|w| vocabulary.analysis(&text[w]));
    let analysis = subject.map(|subject| subject.analysis).or_else(named);
    let answers = analysis.and_then(|analysis| vocabulary.analyses[analysis].answers);

    let mut parts = Vec::new();
    let as_label = |number: Span| Some(Part::Label(label(&text[number])?, number));
    if subject.is_none() {
        parts.extend(numbers(text, head).filter_map(as_label));
    }
    let Some(answer) = answer.map(|answer| trim(text, answer)) else { return parts };
    if text[answer].eq_ignore_ascii_case("empty") {
        return parts;
    }
    let has_labels = answers.is_some_and(Answers::have_labels);
    for word in words(text, answer) {
        match variable(text, word) {
            Some(_) if is_value(text, answer, word, answers, vocabulary) => {}
            Some(name) => parts.push(Part::Variable(name)),
            None if has_labels && text[word].starts_with(char::is_numeric) => {
                parts.extend(as_label(word))
            }
            None => {}
        }
    }
    parts
}

/// The subject and the answer of a claim whose `=` may be missing, or part of the answer.
fn divide(text: &str, content: Span, vocabulary: &Vocabulary) -> (Span, Option<Span>) {
    let start = content.start();
    let opens_answer = |&(at, c): &(usize, char)| {
        c == '=' || (c == '{' && !text[..start + at].ends_with(['_', '^']))
    };
    let limit = text[content].char_indices().find(opens_answer);
    let limit = limit.map_or(content.end(), |(at, _)| start + at);
    let mut end = numbers(text, Span::new(start, limit)).next().map_or(limit, |label| label.end());
    if text[start..end].contains('(') {
        end += text[end..limit].find(')').map_or(0, |at| at + 1);
    }
    // As in `LV(3) exit`.
    let is_of_subject = |word: &Span| {
        Column::named(&text[*word]).is_some() || vocabulary.analysis(&text[*word]).is_some()
    };
    let later = stretches(text, Span::new(end, limit), char::is_alphabetic);
    let end = later.take_while(is_of_subject).last().map_or(end, |word| word.end());
    let answer = text[end..content.end()].trim_start_matches(|c| is_space(c) || ":=".contains(c));
    (Span::new(start, end), Some(Span::new(content.end() - answer.len(), content.end())))
}

/// Whether `word` is one like `top`, in a place where it is not the variable of that name.
fn is_value(
    text: &str,
    answer: Span,
    word: Span,
    answers: Option<Answers>,
    vocabulary: &Vocabulary,
) -> bool {
    let before = text[answer.start()..word.start()].trim_end();
    let after = text[word.end()..answer.end()].trim_start();
    let Some(answers) = answers else {
        let mut all = vocabulary.analyses.iter().filter_map(|analysis| analysis.answers);
        let is_given = before.ends_with(['=', '↦', '→', '>', ':'])
            || (before.ends_with(',') && after.starts_with(')'));
        return (word == answer && answer::means_bottom(&text[word]))
            || (is_given && all.any(|answers| answers.have_value(&text[word])));
    };
    let is_bound = BINDERS.iter().any(|sign| after.starts_with(sign))
        || (after.starts_with(',') && before.ends_with('('));
    !is_bound && answers.have_value(&text[word])
}

/// Those that are not the end of a name.
fn numbers(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let is_glued = |number: &Span| {
        text[*number].is_ascii() && text[..number.start()].ends_with(char::is_alphabetic)
    };
    stretches(text, span, char::is_numeric).filter(move |number| !is_glued(number))
}

/// The names and numbers, without those of a remark. The lexer would take `{-a` for a comment.
fn words(text: &str, span: Span) -> Vec<Span> {
    let (mut words, mut rest) = (Vec::new(), &text[span]);
    let last_set = span.start() + rest.rfind('{').unwrap_or(0);
    let mut may_close = true;
    while let Some(first) = rest.chars().next() {
        let start = span.end() - rest.len();
        let is_remark = ["#", "-- "].iter().any(|sign| rest.starts_with(sign));
        let is_prose = || start >= last_set && rest[1..].trim_start().starts_with(starts_name);
        if is_remark || (first == '}' && is_prose()) {
            break;
        }
        let run = |goes_on: fn(char) -> bool| rest.find(|c| !goes_on(c)).unwrap_or(rest.len());
        let length = if starts_name(first) || first.is_numeric() {
            let length = run(if starts_name(first) { continues_name } else { char::is_numeric });
            words.push(Span::new(start, start + length));
            length
        } else if let Some(closer) = comment_closer(rest).filter(|_| may_close) {
            let length = rest[2..].find(closer);
            may_close = length.is_some();
            length.map_or(1, |length| length + 4)
        } else {
            first.len_utf8()
        };
        rest = &rest[length..];
    }
    words
}

fn variable(text: &str, word: Span) -> Option<Name> {
    let name = plain(&text[word]);
    let is_name = name.starts_with(starts_name) && keyword(&name).is_none_or(|kind| kind.is_soft());
    is_name.then_some(Name { span: word, text: name })
}
