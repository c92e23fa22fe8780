//! The grammar of simple statements and tests, in chumsky.

mod declarations;
mod expressions;
mod loops;
mod procedures;

use chumsky::error::Cheap;
use chumsky::input::MapExtra;
use chumsky::prelude::*;
use num_bigint::BigInt;
use smallvec::smallvec;

use crate::syntax::clause::{
    Action, Brackets, Clause, Clauses, Destination, Head, Jump, Printed, Target,
};
use crate::syntax::expr::{Expr, ExprKind};
use crate::syntax::lex::split_label;
use crate::syntax::lex::token::{Kind, Token, plain};
use crate::syntax::{Name, Operator};
use crate::text::Span;
use declarations::declaration;
pub use declarations::is_type;
use expressions::expression;
use loops::{c_loop, counting_loop};

type Extra = extra::Err<Cheap>;
type Matched<'a, 'b> = MapExtra<'a, 'b, &'a [Kind], Extra>;

trait Rule<'a, T>: Parser<'a, &'a [Kind], T, Extra> + Clone {}
impl<'a, T, P: Parser<'a, &'a [Kind], T, Extra> + Clone> Rule<'a, T> for P {}

/// The tokens of one phrase, whose spans count from the start of `text`.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
}

/// The index of the token at which the grammar could not go on.
pub type Stuck = usize;

pub fn parse_simple(source: Source) -> Result<Clauses, Stuck> {
    let kinds = source.kinds();
    match kinds.first() {
        Some(Kind::If | Kind::JumpIf(_)) => finish(branch(source).parse(&kinds)),
        Some(Kind::LeftBrace) => finish(braced_assertion(source).parse(&kinds)),
        Some(Kind::Assert) if kinds.get(1) == Some(&Kind::LeftBracket) => {
            let whole = statement(source).then_ignore(end());
            let labelled = is_assume(source).then(test(source).map(asserted)).map(assumed);
            finish(whole.or(labelled).parse(&kinds))
        }
        _ => finish(labelled(source, statement(source)).parse(&kinds)),
    }
}

/// Parses a keyword and the test after it.
pub fn parse_test(source: Source) -> Result<Clauses, Stuck> {
    let kinds = source.kinds();
    finish(any().ignore_then(test(source)).parse(&kinds))
}

pub fn parse_for(source: Source) -> Result<Clauses, Stuck> {
    let kinds = source.kinds();
    finish(any().ignore_then(counting_loop(source).or(c_loop(source))).parse(&kinds))
}

pub fn parse_head(source: Source) -> Result<Head, Stuck> {
    let kinds = source.kinds();
    finish(procedures::head(source).parse(&kinds))
}

pub fn parse_prototype(source: Source) -> Result<Head, Stuck> {
    let kinds = source.kinds();
    finish(procedures::prototype(source).parse(&kinds))
}

/// One that calls nothing.
pub fn parse_expression(source: Source) -> Result<Expr, Stuck> {
    let kinds = source.kinds();
    let expr = finish(expression(source).parse(&kinds))?;
    match expr.find(|kind| matches!(kind, ExprKind::Call(_))) {
        Some(call) => Err(source.tokens.partition_point(|t| t.span.start() <= call.span.start())),
        None => Ok(expr),
    }
}

pub fn finish<T>(result: ParseResult<T, Cheap>) -> Result<T, Stuck> {
    result.into_result().map_err(|errors| errors.first().map_or(0, |error| error.span().start))
}

/// `S`, `[S]`, `[S]^3`, `[S]^3_4`, `[S]3` or `[S] [3]`.
fn labelled<'a>(source: Source<'a>, bare: impl Rule<'a, Clauses>) -> impl Rule<'a, Clauses> {
    let label = one_of([Kind::Superscript, Kind::Number])
        .or(bracketed(just(Kind::Number)))
        .map_with(move |_, e| source.span(e));
    let in_brackets = bracketed(bare.clone())
        .map_with(move |clauses, e| (clauses, source.span(e)))
        .then(label.or_not())
        .map(move |((mut clauses, span), label)| {
            let (label, second) = label.map(|label| split_label(source.text, label)).unzip();
            clauses[0].brackets = Some(Brackets { span, label, return_label: second.flatten() });
            clauses
        });
    in_brackets.or(bare)
}

fn test<'a>(source: Source<'a>) -> impl Rule<'a, Clauses> {
    let bare = expression(source).map(|test| {
        let span = test.unparenthesized().span;
        smallvec![Clause::new(Action::Test(test), span)]
    });
    let test = labelled(source, bare);
    test.clone().or(parenthesized(test))
}

/// `{ b }`. A name alone, as in `{P}`, would be no test that is meant.
fn braced_assertion<'a>(source: Source<'a>) -> impl Rule<'a, Clauses> {
    let is_truth = |clauses: &Clauses| clauses[0].action.test().is_some_and(Expr::is_truth);
    let test = test(source).filter(is_truth).map(asserted).map(|mut clauses| {
        clauses[0].is_braced = true;
        clauses
    });
    test.delimited_by(just(Kind::LeftBrace), just(Kind::RightBrace))
}

/// Takes `assert` or `assume`, and says whether it is the second.
fn is_assume<'a>(source: Source<'a>) -> impl Rule<'a, bool> {
    just(Kind::Assert).map_with(move |_, e| source.name(e).text.eq_ignore_ascii_case("assume"))
}

fn assumed((is_assumed, mut clauses): (bool, Clauses)) -> Clauses {
    clauses[0].is_assumed = is_assumed;
    clauses
}

fn asserted(mut test: Clauses) -> Clauses {
    if let Action::Test(b) = &test[0].action {
        test[0].action = Action::Assert(b.clone());
    }
    test
}

/// `if b goto L`, with or without `else goto M`. It has the span of its test.
fn branch<'a>(source: Source<'a>) -> impl Rule<'a, Clauses> {
    let jumps_if = select! { Kind::If => true, Kind::JumpIf(truth) => truth };
    let otherwise = just(Kind::Else).ignore_then(goto(source)).or_not();
    group((jumps_if, test(source), goto(source), otherwise)).map(
        |(truth, mut clauses, first, second)| {
            let mut destinations = [second, Some(first)];
            destinations.rotate_left(usize::from(!truth));
            if let Action::Test(test) = &clauses[0].action {
                clauses[0].action = Action::Branch(test.clone(), Box::new(destinations));
            }
            clauses
        },
    )
}

/// `goto L`, `goto 7` or `goto (7)`.
fn goto<'a>(source: Source<'a>) -> impl Rule<'a, Destination> {
    let named = |kind| just(kind).map_with(move |_, e| source.name(e));
    let name =
        choice((named(Kind::Place), named(Kind::Number), parenthesized(named(Kind::Number))));
    just(Kind::Goto)
        .ignore_then(name)
        .map_with(move |name, e| Destination { jump: source.span(e), name })
}

fn statement<'a>(source: Source<'a>) -> impl Rule<'a, Clauses> {
    let value = expression(source);
    let text =
        just(Kind::Text).map_with(move |_, e| Printed::Text(unquote(&source.text[source.span(e)])));
    let printed = list(text.or(value.clone().map(Printed::Value)));
    let printed = printed.clone().or(parenthesized(printed)).map(Action::Print);
    let reads = several(source, target(source, value.clone()).map(Action::Read));
    let address = just(Kind::Binary(Operator::And)).ignore_then(target(source, value.clone()));
    let scanned = just(Kind::Text)
        .then(just(Kind::Comma))
        .ignore_then(several(source, address.map(Action::Read)));
    // Pascal's `writeln` and `readln` need no arguments.
    let alone = |kind| {
        let is_pascal = |word: &Name| word.text.to_lowercase().ends_with("ln");
        just(kind).map_with(move |_, e| source.name(e)).filter(is_pascal).ignored()
    };
    let empty_line = just(Kind::Print).ignore_then(parenthesized(empty())).or(alone(Kind::Print));
    let havoc = several(
        source,
        target(source, value.clone()).map(|target| {
            let end = Span::empty(target.span.end());
            Action::Assign {
                target,
                operator: Span::default(),
                value: Expr { span: end, kind: ExprKind::Unknown }.implied(),
            }
        }),
    );
    let jump = goto(source).map(Jump::Goto).or(select! {
        Kind::Break => Jump::Break,
        Kind::Continue => Jump::Continue,
        Kind::Halt => Jump::Halt,
        Kind::Return => Jump::Return,
    });

    choice((
        one(source, assignment(source, value.clone())),
        one(source, just(Kind::Skip).to(Action::Skip)),
        just(Kind::Read).ignore_then(reads.clone().or(parenthesized(reads.or(scanned)))),
        one(source, alone(Kind::Read).then(parenthesized(empty()).or_not()).to(Action::Skip)),
        just(Kind::Havoc).ignore_then(havoc.clone().or(parenthesized(havoc))),
        one(
            source,
            just(Kind::Print).ignore_then(printed).or(empty_line.to(Action::Print(Vec::new()))),
        ),
        is_assume(source).then(one(source, value.clone().map(Action::Assert))).map(assumed),
        one(source, just(Kind::Return).ignore_then(value.clone()).map(Action::Return)),
        one(source, jump.map(Action::Jump)),
        one(source, procedures::call_statement(source, value.clone()).map(Action::Call)),
        declaration(source, value),
    ))
    .map_with(move |mut clauses: Clauses, e| {
        if let [only] = &mut clauses[..] {
            only.span = source.span(e);
        }
        clauses
    })
    .boxed()
}

/// `x := a`, `x += a`, `x++` or `++x`.
fn assignment<'a>(source: Source<'a>, value: impl Rule<'a, Expr>) -> impl Rule<'a, Action> {
    let step = select! { Kind::Step(operator) => operator }.map_with(move |operator, e| {
        let one = Expr { span: source.span(e), kind: ExprKind::Number(1.into()) };
        Assigned { sign: Kind::Update(operator), at: one.span, value: one.implied() }
    });
    let target = target(source, value.clone());
    let after = target.clone().then(assigned(source, value).or(step));
    let before = step.then(target).map(|(step, target)| (target, step));
    after.or(before).map(|(target, assigned)| assigned.to(target))
}

fn target<'a>(source: Source<'a>, value: impl Rule<'a, Expr>) -> impl Rule<'a, Target> {
    name(source)
        .then(bracketed(value).map(Box::new).or_not())
        .map_with(move |(name, index), e| Target { span: source.span(e), name, index })
}

/// What follows the target of an assignment.
struct Assigned {
    sign: Kind,
    at: Span,
    value: Expr,
}

fn assigned<'a>(source: Source<'a>, value: impl Rule<'a, Expr>) -> impl Rule<'a, Assigned> {
    let sign =
        any().filter(|kind: &Kind| kind.assigns()).map_with(move |kind, e| (kind, source.span(e)));
    sign.then(value).map(|((sign, at), value)| Assigned { sign, at, value })
}

impl Assigned {
    fn to(self, target: Target) -> Action {
        let Assigned { sign, at: operator, value } = self;
        match (sign, &value.kind) {
            (Kind::Update(update), _) => {
                let old = target.value();
                Action::Assign {
                    target,
                    operator,
                    value: Expr::binary(old.implied(), update, value),
                }
            }
            (_, ExprKind::Input) => Action::Read(target),
            _ => Action::Assign { target, operator, value },
        }
    }
}

fn number<'a>(source: Source<'a>) -> impl Rule<'a, BigInt> {
    just(Kind::Number).map_with(move |_, e| source.text[source.span(e)].parse().unwrap_or_default())
}

fn name<'a>(source: Source<'a>) -> impl Rule<'a, Name> {
    just(Kind::Name).map_with(move |_, e| source.name(e))
}

fn one<'a>(source: Source<'a>, action: impl Rule<'a, Action>) -> impl Rule<'a, Clauses> {
    action.map_with(move |action, e| smallvec![Clause::new(action, source.span(e))])
}

fn several<'a>(source: Source<'a>, action: impl Rule<'a, Action>) -> impl Rule<'a, Clauses> {
    list(action.map_with(move |action, e| Clause::new(action, source.span(e)))).map(Clauses::from)
}

fn list<'a, T>(item: impl Rule<'a, T>) -> impl Rule<'a, Vec<T>> {
    item.separated_by(just(Kind::Comma)).at_least(1).collect()
}

fn parenthesized<'a, T>(inner: impl Rule<'a, T>) -> impl Rule<'a, T> {
    inner.delimited_by(just(Kind::LeftParen), just(Kind::RightParen))
}

fn bracketed<'a, T>(inner: impl Rule<'a, T>) -> impl Rule<'a, T> {
    inner.delimited_by(just(Kind::LeftBracket), just(Kind::RightBracket))
}

fn unquote(quoted: &str) -> String {
    let mut inside = quoted.chars();
    inside.next();
    inside.next_back();
    inside.as_str().into()
}

impl<'a> Source<'a> {
    fn kinds(self) -> Vec<Kind> {
        self.tokens.iter().map(|token| token.kind).collect()
    }

    fn span(self, matched: &mut Matched<'a, '_>) -> Span {
        let tokens = matched.span();
        self.tokens[tokens.start].span.to(self.tokens[tokens.end - 1].span)
    }

    fn name(self, matched: &mut Matched<'a, '_>) -> Name {
        let span = self.span(matched);
        Name { span, text: plain(&self.text[span]) }
    }
}
