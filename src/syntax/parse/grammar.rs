//! The grammar of simple statements, tests and expressions, in chumsky.
//!
//! There is one grammar for numbers and truth values, so that it never has to guess what a `(`
//! opens. `sorts` tells them apart afterwards.

use chumsky::error::Cheap;
use chumsky::input::MapExtra;
use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;
use num_bigint::BigInt;
use smallvec::smallvec;

use crate::syntax::clause::{
    Action, Brackets, Clause, Clauses, Destination, Jump, Name, Printed, Shape, Target,
};
use crate::syntax::expr::{Expr, ExprKind, Level, Operator};
use crate::syntax::lex::token::{Kind, Token, plain};
use crate::text::Span;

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
            finish(whole.or(any().ignore_then(test(source)).map(asserted)).parse(&kinds))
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

pub fn parse_expression(source: Source) -> Result<Expr, Stuck> {
    let kinds = source.kinds();
    finish(expression(source).parse(&kinds))
}

fn finish<T>(result: ParseResult<T, Cheap>) -> Result<T, Stuck> {
    result.into_result().map_err(|errors| errors.first().map_or(0, |error| error.span().start))
}

/// `S`, `[S]`, `[S]^3`, `[S]3` or `[S] [3]`.
fn labelled<'a>(source: Source<'a>, bare: impl Rule<'a, Clauses>) -> impl Rule<'a, Clauses> {
    let label = one_of([Kind::Superscript, Kind::Number])
        .or(bracketed(just(Kind::Number)))
        .map_with(move |_, e| source.span(e));
    let in_brackets = bracketed(bare.clone())
        .map_with(move |clauses, e| (clauses, source.span(e)))
        .then(label.or_not())
        .map(|((mut clauses, span), label)| {
            clauses[0].brackets = Some(Brackets { span, label });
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

/// `i := a to b step c` stands for `i := a`, `i <= b` and `i := i + c`.
fn counting_loop<'a>(source: Source<'a>) -> impl Rule<'a, Clauses> {
    let value = expression(source);
    let first = name(source).then(
        assigned(source, value.clone()).filter(|first| !matches!(first.sign, Kind::Update(_))),
    );
    let first = first.map_with(move |(name, first), e| {
        let target = Target { span: name.span, name, index: None };
        (target.clone(), Clause::new(first.to(target), source.span(e)))
    });
    let bound = one_of([Kind::To, Kind::DownTo]).then(value.clone());
    let step = just(Kind::By).ignore_then(value);
    group((first, bound.map_with(move |bound, e| (bound, source.span(e))), step.or_not())).map(
        |((counter, first), ((word, bound), span), step)| {
            let [test, step] = counting(counter, word == Kind::DownTo, (bound, span), step);
            smallvec![first, test, step]
        },
    )
}

/// The test and the step of a counting loop. `span` is that of `to b`.
fn counting(
    counter: Target,
    is_down: bool,
    (bound, span): (Expr, Span),
    by: Option<Expr>,
) -> [Clause; 2] {
    let one = Expr { span, kind: ExprKind::Number(1.into()) }.implied();
    let (by, is_down) = match by.unwrap_or(one) {
        // `step -1` counts down, whichever word stands before it.
        Expr { span, kind: ExprKind::Number(n) } if n < BigInt::ZERO => {
            (Expr { span, kind: ExprKind::Number(-n) }, true)
        }
        by => (by, is_down),
    };
    let (order, sign) = match is_down {
        true => (Operator::AtLeast, Operator::Subtract),
        false => (Operator::AtMost, Operator::Add),
    };
    let step_span = by.span;
    let test = Expr::binary(counter.value().implied(), order, bound);
    let value = Expr::binary(counter.value().implied(), sign, by).implied();
    let step = Action::Assign { target: counter, operator: Span::default(), value };
    [Clause::new(Action::Test(test), span), Clause::new(step, step_span)]
}

/// `(S; b; S)`, where any of the three may be left out.
fn c_loop<'a>(source: Source<'a>) -> impl Rule<'a, Clauses> {
    let stays = |action: &Action| !matches!(action, Action::Jump(_) | Action::Return(_));
    let part =
        statement(source).filter(move |part| part.iter().all(|clause| stays(&clause.action)));
    let parts = part.separated_by(just(Kind::Comma)).collect::<Vec<Clauses>>();
    let test = just(Kind::Semicolon)
        .ignore_then(expression(source).or_not())
        .then_ignore(just(Kind::Semicolon));
    let test = test.map_with(move |test, e| match test {
        Some(test) => Clause::new(Action::Test(test.clone()), test.unparenthesized().span),
        None => Clause::new(Action::NoTest, source.span(e)),
    });
    parenthesized(group((parts.clone(), test, parts))).map(|(first, test, steps)| {
        first.into_iter().flatten().chain([test]).chain(steps.into_iter().flatten()).collect()
    })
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
        Kind::Halt | Kind::Return => Jump::Halt,
    });

    choice((
        one(source, assignment(source, value.clone())),
        one(source, just(Kind::Skip).to(Action::Skip)),
        just(Kind::Read).ignore_then(reads.clone().or(parenthesized(reads))),
        just(Kind::Havoc).ignore_then(havoc.clone().or(parenthesized(havoc))),
        one(source, just(Kind::Print).ignore_then(printed)),
        one(source, just(Kind::Assert).ignore_then(value.clone()).map(Action::Assert)),
        one(source, just(Kind::Return).ignore_then(value.clone()).map(Action::Return)),
        one(source, jump.map(Action::Jump)),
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

/// `var x, y`, `int x = 1, y = 2`, `const int c = 4` or `x, y : int`. An array has its size after its
/// name or its type.
fn declaration<'a>(source: Source<'a>, value: impl Rule<'a, Expr>) -> impl Rule<'a, Clauses> {
    let size = bracketed(number(source).or_not()).map(Shape::Array);
    let of_type = just(Kind::Colon)
        .ignore_then(name(source).filter(|word| is_type(&word.text)))
        .ignore_then(size.clone().or_not().map(|size| size.unwrap_or(Shape::Plain)));

    let valued = name(source)
        .then_ignore(of_type.clone().filter(|shape| *shape == Shape::Plain).or_not())
        .then(assigned(source, value))
        .map(|(name, assigned)| (assigned.to(Target { span: name.span, name, index: None }), None));
    let bare = name(source).then(size.clone().or_not()).then(of_type.clone().or_not());
    let bare = bare
        .map(|((name, own), typed)| (Action::Declare(name, own.unwrap_or(Shape::Plain)), typed));
    let item = valued.or(bare).map_with(move |(action, typed), e| {
        (Clause { declares: true, ..Clause::new(action, source.span(e)) }, typed)
    });

    let keywords = just(Kind::Var).repeated().at_least(1).ignore_then(size.or_not());
    let is_typed = list(name(source)).then(of_type).rewind().to(None);
    keywords
        .or(is_typed)
        .then(list(item))
        .filter(|(size, items)| {
            size.is_none() || items.iter().all(|(clause, _)| !clause.action.is_block())
        })
        .map(|(first, items)| with_shapes(first, items))
}

/// In `int[9] a, b` and in `a, b : int[9]`, the type is that of both.
fn with_shapes(first: Option<Shape>, mut items: Vec<(Clause, Option<Shape>)>) -> Clauses {
    let mut typed = first;
    for (clause, own_type) in items.iter_mut().rev() {
        typed = own_type.take().or(typed);
        if let (Action::Declare(_, shape @ Shape::Plain), Some(typed)) =
            (&mut clause.action, &typed)
        {
            *shape = typed.clone();
        }
    }
    items.into_iter().map(|(clause, _)| clause).collect()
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
            (_, ExprKind::Variable(word)) if word.eq_ignore_ascii_case("read") => {
                Action::Read(target)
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

fn expression<'a>(source: Source<'a>) -> impl Rule<'a, Expr> {
    recursive(move |expression| {
        let variable =
            name(source).map(|x| Expr { span: x.span, kind: ExprKind::Variable(x.text) });
        let named = variable.then(bracketed(expression.clone()).or_not()).map_with(
            move |(variable, index), e| match index {
                Some(index) => Expr::cell(variable, index, source.span(e)),
                None => variable,
            },
        );
        let word = |words: &'static [&str]| {
            name(source)
                .filter(|name| words.iter().any(|word| name.text.eq_ignore_ascii_case(word)))
        };
        let bounds = expression.clone().then_ignore(just(Kind::Comma)).then(expression.clone());
        let bounds = bounds.map(|(low, high)| ExprKind::Random(Box::new([low, high])));
        let unnamed = choice((
            number(source).map(ExprKind::Number),
            just(Kind::True).to(ExprKind::Truth(true)),
            just(Kind::False).to(ExprKind::Truth(false)),
            parenthesized(expression).map(|inner| ExprKind::Parenthesized(Box::new(inner))),
            word(&["input", "read"]).then(parenthesized(empty())).to(ExprKind::Input),
            just(Kind::Input).to(ExprKind::Input),
            word(&["rand"]).ignore_then(parenthesized(bounds.clone())),
            bracketed(bounds),
            just(Kind::Unknown).to(ExprKind::Unknown),
        ));
        let atom = unnamed.map_with(move |kind, e| Expr { span: source.span(e), kind }).or(named);

        let operators = |level: Level| {
            let operator =
                select! { Kind::Binary(operator) => operator, Kind::Equals => Operator::Equal }
                    .filter(move |operator| operator.level() == level);
            infix(left(level as u16), operator, |left, operator, right, _| {
                Expr::binary(left, operator, right)
            })
        };
        let minus = just(Kind::Binary(Operator::Subtract));
        atom.pratt((
            operators(Level::Or),
            operators(Level::And),
            prefix(Level::Not as u16, just(Kind::Not), move |_, operand, e| Expr {
                span: source.span(e),
                kind: ExprKind::Not(Box::new(operand)),
            }),
            operators(Level::Comparison),
            operators(Level::Sum),
            operators(Level::Product),
            prefix(Level::Negation as u16, minus, move |_, operand, e| Expr {
                span: source.span(e),
                kind: negate(operand),
            }),
        ))
    })
}

/// A negative number is a number, not an expression.
fn negate(operand: Expr) -> ExprKind {
    match &operand.unparenthesized().kind {
        ExprKind::Number(n) if n.sign() != num_bigint::Sign::Minus => ExprKind::Number(-n),
        _ => ExprKind::Negate(Box::new(operand)),
    }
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

pub fn is_type(word: &str) -> bool {
    const TYPES: [&str; 6] = ["int", "integer", "nat", "natural", "bool", "boolean"];
    TYPES.iter().any(|name| name.eq_ignore_ascii_case(word))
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
