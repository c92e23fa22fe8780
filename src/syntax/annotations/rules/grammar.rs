//! The grammar of the rules, in chumsky. Sets and conditions share one, so that it never has to
//! guess what a `(` opens, and any word will do. `rule` and `domain` then check them.

use chumsky::error::Cheap;
use chumsky::input::MapExtra;
use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;

use super::tokens::{Sign, Token};
use crate::syntax::Operator;
use crate::syntax::parse::grammar::{Stuck, finish};
use crate::text::Span;

type Extra = extra::Err<Cheap>;

trait Grammar<'a, T>: Parser<'a, &'a [Sign], T, Extra> + Clone {}
impl<'a, T, P: Parser<'a, &'a [Sign], T, Extra> + Clone> Grammar<'a, T> for P {}

/// A set, a fact or a condition.
pub struct Node {
    pub span: Span,
    pub form: Form,
}

pub enum Form {
    Word,
    /// `vars(a)`.
    Applied(Span, Span),
    /// `(x,l)`.
    Pair(Span, Span),
    Braces(Vec<Node>),
    Binary(Sign, Box<[Node; 2]>),
    Not(Box<Node>),
    If(Box<[Node; 3]>),
}

/// What stands before the arrow of a rule.
pub enum Left {
    /// `x[i] := a`, or the same without an index.
    Assignment(Span, Option<Span>, Span),
    /// `read x` or `any`.
    Keyword(Span, Option<Span>),
}

/// One part of a domain.
pub enum Entry {
    /// A name, the word after it, and the text of its condition.
    Value(Span, Span, Option<Span>),
    Line([Span; 3], Operator),
}

/// `analysis DA "definitely assigned":`. It gives the number of its tokens.
pub fn head(tokens: &[Token]) -> Result<usize, Stuck> {
    let signs = signs(tokens);
    let head = group((just([Sign::Word; 2]), one(tokens, Sign::Title).or_not(), just(Sign::Colon)));
    finish(head.map_with(|_, e| e.span().end).lazy().parse(&signs))
}

/// `forward, intersection over Var`, without the comma.
pub fn framework(tokens: &[Token]) -> Result<[Span; 4], Stuck> {
    let (signs, word) = (signs(tokens), one(tokens, Sign::Word));
    let combine =
        one_of([Sign::Word, Sign::Union, Sign::Intersect]).map_with(|_, e| span(tokens, e));
    let direction = word.clone().then_ignore(just(Sign::Comma).or_not());
    finish(group((direction, combine, word.clone(), word)).map(Into::into).parse(&signs))
}

pub fn rule(tokens: &[Token]) -> Result<(Left, Node), Stuck> {
    let (signs, word) = (signs(tokens), one(tokens, Sign::Word));
    let index = word.clone().delimited_by(just(Sign::Open('[')), just(Sign::Close(']')));
    let assignment = group((word.clone(), index.or_not(), just(Sign::Assign), word.clone()))
        .map(|(x, index, _, a)| Left::Assignment(x, index, a));
    let keyword = word.clone().then(word.or_not()).map(|(word, x)| Left::Keyword(word, x));
    finish(assignment.or(keyword).then_ignore(just(Sign::Arrow)).then(node(tokens)).parse(&signs))
}

pub fn entry(tokens: &[Token]) -> Result<Entry, Stuck> {
    let (signs, word) = (signs(tokens), one(tokens, Sign::Word));
    let rest = any().repeated().at_least(1).map_with(|(), e| span(tokens, e));
    let value = group((word.clone(), word.clone(), rest.or_not()))
        .map(|(name, is, condition)| Entry::Value(name, is, condition));
    let operator =
        select! { Sign::Arithmetic(operator) => operator, Sign::Minus => Operator::Subtract };
    let line = group((word.clone(), operator, word.clone(), just(Sign::Equal), word))
        .map(|(left, operator, right, _, result)| Entry::Line([left, right, result], operator));
    finish(value.or(line).parse(&signs))
}

fn node<'a>(tokens: &'a [Token]) -> impl Grammar<'a, Node> {
    recursive(move |node| {
        let (word, open, close) =
            (one(tokens, Sign::Word), just(Sign::Open('(')), just(Sign::Close(')')));
        let pair = word.clone().then_ignore(just(Sign::Comma)).then(word.clone());
        let members = node.clone().separated_by(just(Sign::Comma)).collect();
        let after = |sign| just(sign).ignore_then(node.clone());
        let form = choice((
            word.clone().then(word.delimited_by(open, close).or_not()).map(|(word, argument)| {
                argument.map_or(Form::Word, |argument| Form::Applied(word, argument))
            }),
            pair.delimited_by(open, close).map(|(x, l)| Form::Pair(x, l)),
            just(Sign::Empty).map(|_| Form::Braces(Vec::new())),
            members.delimited_by(just(Sign::Open('{')), just(Sign::Close('}'))).map(Form::Braces),
            group((after(Sign::If), after(Sign::Then), after(Sign::Else)))
                .map(|three| Form::If(Box::new(three.into()))),
        ));
        let atom = form.map_with(move |form, e| Node { span: span(tokens, e), form });

        let not_in = just([Sign::Not, Sign::In]).to(Sign::NotIn);
        let level = |level: u16, signs: &'static [Sign]| {
            let sign = not_in.or(any()).filter(move |sign| signs.contains(sign));
            infix(left(level), sign, move |left, sign, right, e| Node {
                span: span(tokens, e),
                form: Form::Binary(sign, Box::new([left, right])),
            })
        };
        atom.or(node.delimited_by(open, close)).boxed().pratt((
            level(1, &[Sign::Or]),
            level(2, &[Sign::And]),
            prefix(3, just(Sign::Not), move |_, operand, e| Node {
                span: span(tokens, e),
                form: Form::Not(Box::new(operand)),
            }),
            level(4, &[Sign::In, Sign::NotIn, Sign::Equal, Sign::Unequal, Sign::Subset]),
            level(5, &[Sign::Union, Sign::Minus]),
            level(6, &[Sign::Intersect]),
        ))
    })
}

fn one<'a>(tokens: &'a [Token], sign: Sign) -> impl Grammar<'a, Span> {
    just(sign).map_with(move |_, e| span(tokens, e))
}

/// Of what has been matched, which is at least one token.
fn span<'a>(tokens: &[Token], matched: &mut MapExtra<'a, '_, &'a [Sign], Extra>) -> Span {
    let range = matched.span().into_range();
    tokens[range.start].span.to(tokens[range.end - 1].span)
}

fn signs(tokens: &[Token]) -> Vec<Sign> {
    tokens.iter().map(|token| token.sign).collect()
}
