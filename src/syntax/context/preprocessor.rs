//! C's preprocessor. `#include` is a comment, and `#define N 3` makes each later `N` the number 3.
//! Any other directive is an error, and so is each `{$…}` of Pascal that could change the program.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{CommentError, Context};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::clause::{Clauses, Shape};
use crate::syntax::lex::token::{Kind, plain};
use crate::syntax::parse::grammar::{Source, parse_expression};
use crate::syntax::parse::{check_limits, differences};
use crate::syntax::phrase::Content;
use crate::syntax::{Action, ExprKind, Notation, Phrase, lex};
use crate::text::{Span, shorten};

const OF_C: [&str; 11] = [
    "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "error", "line", "pragma",
];
const OF_PASCAL: [&str; 9] =
    ["if", "ifdef", "ifndef", "ifopt", "else", "elseif", "endif", "include", "macro"];

type Constants = FxHashMap<SmolStr, BigInt>;

impl Context<'_> {
    /// Gives an error for the first directive that is not supported.
    pub(super) fn preprocess(&mut self) -> Option<CommentError> {
        let (mut definitions, mut error) = (Vec::new(), None);
        for span in self.comments.iter().map(|comment| comment.span) {
            match directive(self.script.notation, &self.text[span]) {
                Some(("define", rest)) if let Some(constant) = definition(rest) => {
                    definitions.push((span.start(), constant))
                }
                Some(_) => error = error.or(Some(CommentError::Preprocessor(span))),
                None => {}
            }
        }
        let has_definitions = !definitions.is_empty();
        let (mut definitions, mut constants) =
            (definitions.into_iter().peekable(), Constants::default());
        for index in 0..self.phrases.len() {
            let phrase = &self.phrases[index];
            if !has_definitions && !phrase.declares {
                continue;
            }
            while let Some((_, (name, value))) =
                definitions.next_if(|own| own.0 < phrase.span.end())
            {
                constants.insert(name, value);
            }
            if let Some(substituted) = substituted(phrase, &constants) {
                self.phrases.to_mut()[index] = substituted;
            }
        }
        error
    }
}

/// The name of the directive that a comment is, and what follows that name.
fn directive(notation: Notation, comment: &str) -> Option<(&'static str, &str)> {
    let (rest, names) = match notation {
        Notation::C => (comment.strip_prefix('#')?.trim_start(), &OF_C[..]),
        Notation::Pascal => {
            (comment.strip_prefix("{$").or(comment.strip_prefix("(*$"))?, &OF_PASCAL[..])
        }
        Notation::Python | Notation::Textbook => return None,
    };
    let (word, rest) =
        rest.split_at(rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()));
    let is_it = |name: &&&str| {
        if notation == Notation::C { **name == word } else { name.eq_ignore_ascii_case(word) }
    };
    Some((names.iter().find(is_it)?, rest))
}

/// `N 3`, `N -3` or `N (3)`.
fn definition(text: &str) -> Option<(SmolStr, BigInt)> {
    let tokens = lex::tokens(text);
    let [name, value @ ..] = &tokens[..] else { return None };
    // `#define F(x)` has a parameter.
    let is_name = name.kind == Kind::Name && !name.span.touches(value.first()?.span);
    check_limits(value).ok().filter(|()| is_name && octal_number(text).is_none())?;
    match &parse_expression(Source { text, tokens: value }).ok()?.unparenthesized().kind {
        ExprKind::Number(n) => Some((plain(&text[name.span]), n.clone())),
        _ => None,
    }
}

/// The error for a number such as `010` in a definition.
fn octal_number(text: &str) -> Option<Diagnostic> {
    lex::tokens(text).into_iter().find_map(|token| differences::c_token(text, token))
}

/// The phrase with the numbers for its constants, unless it needs none.
fn substituted(phrase: &Phrase, constants: &Constants) -> Option<Phrase> {
    let mut is_needed = false;
    for action in phrase.actions() {
        is_needed |= matches!(action, Action::Declare(_, Shape::SizedBy(_)));
        action.variables(&mut |name, _| is_needed |= constants.contains_key(name));
    }
    let mut clauses = is_needed.then(|| Clauses::from(phrase.clauses().to_vec()))?;
    Some(
        match clauses.iter_mut().try_for_each(|clause| substitute(&mut clause.action, constants)) {
            Ok(()) => Phrase { content: Some(Arc::new(Content::Clauses(clauses))), ..*phrase },
            Err(error) => phrase.broken(*error),
        },
    )
}

fn substitute(action: &mut Action, constants: &Constants) -> Result<(), Box<Diagnostic>> {
    if let Action::Declare(_, shape) = action
        && let Shape::SizedBy(name) = shape
    {
        let error = || {
            Diagnostic::syntax(name.span, "the size of an array is a number")
                .help("write it out, as in `int a[10]`, or leave the brackets empty")
        };
        *shape = Shape::Array(Some(constants.get(&name.text).ok_or_else(error)?.clone()));
    }
    let mut misused = None;
    for expr in action.expressions_mut() {
        expr.walk_mut(&mut |part| match &part.kind {
            ExprKind::Variable(name) if let Some(n) = constants.get(name) => part.kind = ExprKind::Number(n.clone()),
            ExprKind::Cell(parts) if matches!(&parts[0].kind, ExprKind::Variable(name) if constants.contains_key(name)) => {
                misused = Some(parts[0].span)
            }
            _ => {}
        });
    }
    action.variables(&mut |name, span| {
        misused = misused.or(constants.contains_key(name).then_some(span))
    });
    misused.map_or(Ok(()), |span| {
        let error =
            Diagnostic::syntax(span, "`#define` has made this name a number, so it is no variable");
        Err(error.help("give the variable another name").into())
    })
}

/// For the comment at `span`, which is a directive that is not supported.
pub fn explain(notation: Notation, text: &str, span: Span) -> Diagnostic {
    let (name, rest) = directive(notation, &text[span]).unwrap_or_default();
    if let Some(error) = octal_number(rest).filter(|_| name == "define") {
        return error.map_spans(|own| own.after(span.end() - rest.len()));
    }
    let (message, help) = match (notation, name) {
        (Notation::C, "define") => (
            format!(
                "`{}` is not supported: `#define` can only name a number",
                shorten(text[span].trim_end(), 40)
            ),
            "write it as in `#define N 3`, or use a variable or a procedure",
        ),
        (Notation::C, _) => (
            format!("the preprocessor's `#{name}` is not supported"),
            "remove it, with any code that it leaves out; start a comment with `//`",
        ),
        _ => (
            format!("the compiler's directive `{{${name}}}` is not supported"),
            "remove it, with any code that it leaves out",
        ),
    };
    Diagnostic::new(Code::UnsupportedConstruct, span, message).help(help)
}
