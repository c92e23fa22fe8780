//! Heads of procedures, and calls.

use chumsky::prelude::*;

use super::{Rule, Source, is_type, name, parenthesized};
use crate::syntax::lex::token::Kind;
use crate::syntax::lex::words::is_built_in;
use crate::syntax::{Call, Expr, Head, Name, Parameter, Passing};

/// `proc p(val x, res y) is¹`, `int f(int x)`, `f(x)` or `proc f(x : int) returns (r : int)`.
pub(super) fn head<'a>(source: Source<'a>) -> impl Rule<'a, Head> {
    let of_type = just(Kind::Colon).then(name(source).filter(|word| is_type(&word.text))).or_not();
    // Pascal's `var` would pass the variable itself.
    let is_type = just(Kind::Var)
        .map_with(move |_, e| source.name(e))
        .filter(|word| !word.text.eq_ignore_ascii_case("var"));
    let named = is_type.repeated().ignore_then(name(source)).then_ignore(of_type.clone());
    let separator = one_of([Kind::Comma, Kind::Semicolon]);

    let passing = select! { Kind::Val => Passing::Value, Kind::Res => Passing::Result };
    let listed = passing.or_not().then(named.clone()).separated_by(separator).collect();
    let void = parenthesized(just(Kind::Var)).to(Vec::new());
    let parameters = parenthesized(listed.map(covered)).or(void);
    let returned = named.map(|name| Parameter { name, passing: Passing::Returned });
    let returned = parenthesized(returned.separated_by(separator).collect::<Vec<_>>());

    group((
        just(Kind::Proc).or_not().ignore_then(name(source)),
        parameters.or_not(),
        just(Kind::Returns).ignore_then(returned).or_not().then_ignore(of_type),
        just(Kind::Is).or_not().then_ignore(just(Kind::Superscript).or_not()),
    ))
    .map(|(name, passed, returned, is)| {
        let parameters = passed.into_iter().chain(returned).flatten().collect();
        Head { name, parameters, has_is: is.is_some() }
    })
}

/// `val` and `res` each cover the names after them.
fn covered(listed: Vec<(Option<Passing>, Name)>) -> Vec<Parameter> {
    let mut passing = Passing::Value;
    let parameter = |(own, name): (Option<Passing>, Name)| {
        passing = own.unwrap_or(passing);
        Parameter { name, passing }
    };
    listed.into_iter().map(parameter).collect()
}

/// C's `int f(int)`. Only the head of the definition counts, so the list is not read.
pub(super) fn prototype<'a>(source: Source<'a>) -> impl Rule<'a, Head> {
    let list = parenthesized(one_of([Kind::Var, Kind::Name, Kind::Comma]).repeated());
    let name = just(Kind::Proc).ignore_then(name(source)).then_ignore(list);
    name.map(|name| Head { name, parameters: Vec::new(), has_is: false })
}

/// `f(a, b)`.
pub(super) fn call<'a>(source: Source<'a>, value: impl Rule<'a, Expr>) -> impl Rule<'a, Call> {
    // Most names are variables, so the `(` is looked for first.
    let callee = just(Kind::Name).then(just(Kind::LeftParen)).rewind().ignore_then(callee(source));
    callee
        .then(parenthesized(value.separated_by(just(Kind::Comma)).collect()))
        .map_with(move |(name, arguments), e| Call { span: source.span(e), name, arguments })
}

/// `call p(a, b)`, `p(a, b)` or `call p`.
pub(super) fn call_statement<'a>(
    source: Source<'a>,
    value: impl Rule<'a, Expr>,
) -> impl Rule<'a, Call> {
    let bare = callee(source).map(|name| Call { span: name.span, name, arguments: Vec::new() });
    let call = call(source, value);
    just(Kind::Call).ignore_then(call.clone().or(bare)).or(call)
}

fn callee<'a>(source: Source<'a>) -> impl Rule<'a, Name> {
    name(source).filter(|name| !is_built_in(&name.text))
}
