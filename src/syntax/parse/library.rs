//! Input and output as C and Pascal have them: the formats of `printf` and `scanf`, and `write`.

use super::grammar::Source;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::clause::{Action, Clauses, Printed};
use crate::syntax::lex::token::Kind;
use crate::syntax::{Expr, Notation};
use crate::text::{Span, count, shorten};

type Checked<T> = Result<T, Box<Diagnostic>>;

/// Makes the items of a `printf` or a `write` print as they do there, and checks a `scanf`.
pub fn apply_formats(notation: Notation, source: Source, clauses: &mut Clauses) -> Checked<()> {
    let is_format = |index: &usize| {
        let word = &source.text[source.tokens[*index].span];
        source.tokens[*index].kind == Kind::Read && word.eq_ignore_ascii_case("scanf")
    };
    if let Some(scanf) = (0..source.tokens.len()).find(is_format) {
        check_scanf(Source { tokens: &source.tokens[scanf..], ..source })?;
    }
    for clause in clauses {
        let Action::Print(items) = &mut clause.action else { continue };
        let starts_with = |word: &str| {
            let start = source.text[clause.span].get(..word.len());
            start.is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        let mut tokens =
            source.tokens.iter().skip_while(|token| token.span.start() < clause.span.start());
        let keyword = tokens.next().map_or("", |token| &source.text[token.span]);
        if keyword.eq_ignore_ascii_case("printf") {
            *items = joined(formatted(std::mem::take(items), clause.span)?);
        } else if notation == Notation::Pascal && starts_with("write") {
            *items = joined(items.drain(..).map(from_pascal).collect());
        }
    }
    Ok(())
}

/// Pascal writes a quote twice, and a backslash once.
fn from_pascal(item: Printed) -> Printed {
    match item {
        Printed::Text(text) => Printed::Text(text.replace("''", "'").replace('\\', "\\\\")),
        other => other,
    }
}

fn joined(items: Vec<Printed>) -> Vec<Printed> {
    items.into_iter().flat_map(|item| [Printed::Join, item]).skip(1).collect()
}

/// Puts the values of a `printf` into its format. Each `print` ends its line anyway.
fn formatted(items: Vec<Printed>, span: Span) -> Checked<Vec<Printed>> {
    let mut items = items.into_iter();
    let Some(Printed::Text(format)) = items.next() else {
        let error = Diagnostic::syntax(span, "`printf` starts with a format");
        return Err(error.help("write `printf(\"%d\\n\", x)`").into());
    };
    let value = |item| if let Printed::Value(value) = item { Some(value) } else { None };
    let values: Vec<Expr> = items.filter_map(value).collect();
    let ends_line = (format.strip_suffix("\\n"))
        .filter(|rest| (rest.len() - rest.trim_end_matches('\\').len()).is_multiple_of(2));
    let texts = texts_of(ends_line.unwrap_or(&format), span)?;
    check_count(texts.len() - 1, values.len(), span)?;
    let values = values.into_iter().map(|value| Some(Printed::Value(value))).chain([None]);
    let texts = texts.into_iter().map(|text| (!text.is_empty()).then_some(Printed::Text(text)));
    Ok(texts.zip(values).flat_map(|(text, value)| [text, value]).flatten().collect())
}

/// The source starts at the `scanf`.
fn check_scanf(Source { text, tokens }: Source) -> Checked<()> {
    let Some(format) = tokens.get(2).filter(|token| token.kind == Kind::Text) else {
        let error = Diagnostic::syntax(tokens[0].span, "`scanf` starts with a format");
        return Err(error.help("write `scanf(\"%d\", &x)`").into());
    };
    let texts = texts_of(text[format.span].trim_matches('"'), format.span)?;
    if texts.iter().any(|text| !text.replace("\\n", "").trim().is_empty()) {
        let message = "a format of `scanf` with other text than `%d` is not supported";
        let error = Diagnostic::new(Code::UnsupportedConstruct, format.span, message);
        return Err(error.help("numbers are read with spaces or line breaks between them").into());
    }
    let own = tokens.windows(2).take_while(|pair| pair[1].kind != Kind::Semicolon);
    let addresses = own.filter(|pair| pair[0].kind == Kind::Comma && text[pair[1].span] == *"&");
    check_count(texts.len() - 1, addresses.count(), format.span)
}

/// The texts around each `%d` of a format, so one more than it has of those.
fn texts_of(mut format: &str, span: Span) -> Checked<Vec<String>> {
    let (mut texts, mut text) = (Vec::new(), String::new());
    while let Some((before, after)) = format.split_once('%') {
        text += before;
        if let Some(rest) = after.strip_prefix('%') {
            (text, format) = (text + "%", rest);
        } else if let Some(rest) = after.trim_start_matches('l').strip_prefix(['d', 'i']) {
            texts.push(std::mem::take(&mut text));
            format = rest;
        } else {
            let end = after.find(|c: char| c.is_ascii_alphabetic()).map_or(0, |at| at + 1);
            let message = format!("the format `%{}` is not supported", shorten(&after[..end], 20));
            let error = Diagnostic::new(Code::UnsupportedConstruct, span, message);
            return Err(error.help("values are integers, so write `%d`").into());
        }
    }
    texts.push(text + format);
    Ok(texts)
}

fn check_count(wanted: usize, given: usize, span: Span) -> Checked<()> {
    if wanted == given {
        return Ok(());
    }
    let message = format!("this format is for {}, not for {given}", count(wanted, "number"));
    Err(Diagnostic::syntax(span, message).help("write one `%d` for each").into())
}
