//! Says what is wrong with a head or a call, as far as its own phrase shows that.

use rustc_hash::FxHashSet;

use super::grammar::{Source, Stuck};
use super::habits;
use super::spelling::{bad_token, misspelling, similar_keyword};
use super::unsupported::{self, ARRAY_ARGUMENTS, Construct, POINTERS, REFERENCES};
use crate::diagnostic::Diagnostic;
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::lex::words;
use crate::syntax::{Head, Name, Operator};
use crate::text::{Edit, Span, shorten};
use Kind::*;

const FORM: &str = "write `proc p(val x, res y) is … end`, or `int f(int x) { … }`";

/// For a head that does not parse.
pub fn bad_head(source: Source, stuck: Stuck) -> Diagnostic {
    let Source { text, tokens } = source;
    let kind = |index: usize| tokens.get(index).map_or(Eof, |token| token.kind);
    let token = tokens[stuck.min(tokens.len() - 1)];
    let (first, shown) = (tokens[0].span, shorten(&text[token.span], 40));
    let error = |span, message: String| Diagnostic::syntax(span, message).help(FORM);
    let is_open = tokens[..stuck].iter().rfind(|t| matches!(t.kind, LeftParen | RightParen));
    let open = is_open.filter(|token| token.kind == LeftParen);
    if let [.., Token { kind: Semicolon, .. }, last] = *tokens
        && text[last.span].eq_ignore_ascii_case("forward")
    {
        return Diagnostic::syntax(last.span, "`forward` is not needed")
            .help("remove it with its head: procedures can come in any order");
    }
    let is_pointer = |pair: &&[Token]| {
        pair[1].kind == Binary(Operator::Multiply)
            && (pair[0].kind == Var || Construct::named(&text[pair[0].span]).is_some())
    };
    if let Some(pair) = tokens.windows(2).find(is_pointer) {
        let error = POINTERS.at(pair[1].span);
        return match text.contains("argv") {
            true => error.help("write `int main()`, and read the numbers with `scanf`"),
            false => error,
        };
    }
    if let Some(bracket) = tokens.iter().find(|token| token.kind == LeftBracket) {
        return ARRAY_ARGUMENTS.at(bracket.span);
    }
    if let Some(error) = unsupported::recognize(source).or_else(|| bad_token(source)) {
        return error;
    }
    let is_var = |token: &&Token| token.kind == Var && text[token.span].eq_ignore_ascii_case("var");
    if let Some(var) = tokens[1..].iter().find(is_var) {
        return REFERENCES.at(var.span);
    }
    match (kind(stuck.wrapping_sub(1)), kind(stuck), open) {
        (Proc, ..) => error(first, format!("a name is missing after `{}`", &text[first])),
        _ if kind(0) != Proc && kind(1) != LeftParen => {
            let message = format!("`{}` does not start a procedure", shorten(&text[first], 40));
            habits::named(text, first).unwrap_or_else(|| error(first, message))
        }
        (Name, Eof | Is, Some(open)) => Diagnostic::syntax(open.span, "this `(` is never closed")
            .help("add `)`")
            .fix(Edit::insert(tokens[stuck - 1].span.end(), ")")),
        (Colon, ..) => {
            Diagnostic::syntax(token.span, "a type belongs after `:`").help("write `int` or `bool`")
        }
        (_, Eof | Is | Comma | RightParen, Some(_)) => {
            error(token.span, "the name of a parameter is missing here".into())
        }
        (Name, Name | Val | Res | Var, Some(_)) => {
            let before = shorten(&text[tokens[stuck - 1].span], 40);
            Diagnostic::syntax(token.span, format!("nothing joins `{before}` and `{shown}`")).help(
                "put a comma between two parameters; before a name, write `val`, `res` or `int`",
            )
        }
        _ => error(token.span, format!("`{shown}` does not belong in the head of a procedure")),
    }
}

pub fn check_head(head: &Head) -> Result<(), Box<Diagnostic>> {
    let Name { span, text } = &head.name;
    if words::is_built_in(text) {
        let error = Diagnostic::syntax(*span, format!("`{text}` has a meaning already"));
        return Err(error.help("give the procedure another name").into());
    }
    let mut seen = FxHashSet::default();
    let mut names = head.parameters.iter().map(|parameter| &parameter.name);
    names.find(|name| !seen.insert(&name.text)).map_or(Ok(()), |second| {
        let message = format!("two parameters are named `{}`", shorten(&second.text, 40));
        Err(Diagnostic::syntax(second.span, message).help("give this one a name of its own").into())
    })
}

/// For a statement that does not parse, and seems to have a call.
pub fn bad_call(Source { text, tokens }: Source) -> Option<Diagnostic> {
    match *tokens {
        [Token { kind: Name, span, .. }, Token { kind: LeftParen, .. }, ..] => {
            misspelt_statement(text, span)
        }
        [Token { kind: Call, .. }, Token { kind: Name, span, .. }, ..]
            if words::is_built_in(&text[span]) =>
        {
            let error = Diagnostic::syntax(span, format!("`{}` cannot be called", &text[span]));
            Some(error.help("it is a word of the language, so write it without `call`"))
        }
        _ => tokens.windows(3).find_map(|three| {
            let [word, name, open] = [three[0], three[1], three[2]];
            let is_it = [word.kind, name.kind, open.kind] == [Name, Name, LeftParen]
                && words::word(&text[word.span]) == Some(Call);
            is_it.then(|| {
                Diagnostic::syntax(word.span, "`call` can only start a statement")
                    .help("in an expression, leave it out; ahead of a statement, put `;`")
            })
        }),
    }
}

/// What may be meant by calling a name that nothing defines: `printf(x)`, `malloc(4)`, `prnt(x)`.
pub fn other_meaning(text: &str, name: Span, is_statement: bool) -> Option<Diagnostic> {
    habits::named(text, name)
        .or_else(|| Some(Construct::named(&text[name])?.at(name)))
        .or_else(|| misspelt_statement(text, name).filter(|_| is_statement))
}

fn misspelt_statement(text: &str, name: Span) -> Option<Diagnostic> {
    let fits = |kind| matches!(kind, Print | Read | Assert | If);
    let (meant, _) = similar_keyword(&text[name], fits)?;
    Some(misspelling(text, name, meant))
}
