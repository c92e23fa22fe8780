//! Says in plain words what is wrong with a phrase that the grammar could not read.

use super::grammar::{Source, Stuck};
use super::spelling::{LABEL, bad_token, misspelling, replace, similar_keyword};
use super::unsupported;
use super::{habits, procedure_errors, steps};
use crate::diagnostic::Diagnostic;
use crate::syntax::lex::token::{self, Kind, Token};
use crate::syntax::{Level, Operator};
use crate::text::{Edit, Span, shorten};

pub fn explain(source: Source, stuck: Stuck) -> Diagnostic {
    habits::recognize(source)
        .or_else(|| unsupported::recognize(source))
        .or_else(|| procedure_errors::bad_call(source))
        .or_else(|| bad_token(source))
        .or_else(|| steps::recognize(source))
        .or_else(|| steps::unfinished(source))
        .or_else(|| bad_for(source, stuck))
        .or_else(|| assigned_keyword(source))
        .or_else(|| bad_start(source))
        .or_else(|| unclosed_bracket(source, stuck))
        .unwrap_or_else(|| match (stuck.checked_sub(1), source.tokens.get(stuck)) {
            (Some(last), Some(&next)) => unexpected(source, source.tokens[last], next),
            (None, Some(&first)) => not_a_statement(source, first.span),
            (_, None) => unfinished(source),
        })
}

/// The head of a `for` that has none of the forms that there are.
fn bad_for(Source { tokens, .. }: Source, stuck: Stuck) -> Option<Diagnostic> {
    let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
    let mut words =
        tokens.iter().filter(|token| matches!(token.kind, Kind::To | Kind::DownTo | Kind::By));
    let counts = count(Kind::To) + count(Kind::DownTo) == 1
        && tokens.iter().any(|token| token.kind.assigns())
        && words.next().is_some_and(|first| first.kind != Kind::By);
    let has_form = counts || count(Kind::Semicolon) == 2;
    let span = tokens[0].span.to(tokens[stuck.min(tokens.len() - 1)].span);
    (tokens[0].kind == Kind::For && !has_form).then(|| {
        Diagnostic::syntax(span, "this is not the head of a `for` loop")
            .help("write `for i := 1 to n do`, perhaps with `step 2` before the `do`, or `for (i = 0; i < n; i++)`")
    })
}

/// Mistakes in the first tokens of an assignment.
fn bad_start(Source { text, tokens }: Source) -> Option<Diagnostic> {
    use Kind::*;
    use Operator::*;
    let is_labelled = tokens[0].kind == LeftBracket;
    let tokens = &tokens[usize::from(is_labelled)..];
    let kinds: Vec<Kind> = tokens.iter().take(4).map(|token| token.kind).collect();
    let span = |first: usize, last: usize| tokens[first].span.to(tokens[last].span);
    let spelt = |first, last| shorten(&text[span(first, last)], 40);
    Some(match kinds[..] {
        [Name, Colon, Equals, ..] => replace(span(1, 2), "`:=` has no space in it", ":="),
        [Name, Binary(Less), Binary(Subtract), ..] => {
            replace(span(1, 2), "`<-` has no space in it", "<-")
        }
        [Name, Equals, Colon, ..] | [Name, Semicolon, Equals, ..] => {
            replace(span(1, 2), format!("`{}` does not assign", spelt(1, 2)), ":=")
        }
        [Name, Binary(Equal), ..] => {
            replace(span(1, 1), "`==` compares, and does not assign", ":=")
        }
        [Number] | [Number, Colon | Dot, ..] => {
            Diagnostic::syntax(span(0, 0), "a statement does not start with a number")
                .help(format!("the number of a line comes first on it; {LABEL}"))
        }
        [Name, Colon | LeftBracket, ..] => return None,
        [Name, LeftParen, ..] if tokens[0].span.touches(tokens[1].span) => return None,
        [Name, Comma, ..] if tokens.iter().all(|token| !token.kind.assigns()) => {
            Diagnostic::syntax(span(0, tokens.len() - 1), "a list of names is not a statement")
                .help(format!("to declare them, write `var {}, …`", spelt(0, 0)))
        }
        [Name, Comma, ..] => Diagnostic::syntax(span(1, 1), "an assignment sets one variable")
            .help("write one assignment for each variable"),
        [Name] => {
            Diagnostic::syntax(span(0, 0), format!("`{}` alone is not a statement", spelt(0, 0)))
                .help(format!("to give it a value, write `{} := …`", spelt(0, 0)))
        }
        [Name, Binary(operator), ..] if operator.level() == Level::Comparison => {
            let closer = tokens.iter().rposition(|token| is_labelled && token.kind == RightBracket);
            let all = (0, closer.unwrap_or(tokens.len()) - 1);
            Diagnostic::syntax(span(all.0, all.1), "a test alone is not a statement")
                .help(format!("to say that it holds here, write `assert {}`", spelt(all.0, all.1)))
        }
        [Name, second, ..] if !second.assigns() => {
            not_a_statement(Source { text, tokens }, span(0, tokens.len() - 1))
        }
        _ => return None,
    })
}

/// A keyword in the place of the variable that is assigned or declared, as in `int sum = 0, mod = 7`.
fn assigned_keyword(Source { text, tokens }: Source) -> Option<Diagnostic> {
    use Kind::*;
    let tokens = &tokens[usize::from(tokens[0].kind == LeftBracket)..];
    let kind = |index: usize| tokens.get(index).map_or(Eof, |token| token.kind);
    let is_target = |index: usize| match (kind(index.wrapping_sub(1)), kind(index + 1)) {
        (Eof, next) => next == Assign || next == Equals && matches!(kind(index), Binary(_)),
        (Var | Comma, Equals | Comma | Eof) => kind(0) == Var,
        _ => false,
    };
    let is_keyword = |index: usize| {
        !matches!(kind(index), Name | Var) && token::keyword(&text[tokens[index].span]).is_some()
    };
    let word = tokens[(0..tokens.len()).find(|&index| is_target(index) && is_keyword(index))?].span;
    let error = Diagnostic::syntax(word, format!("`{}` is a keyword, not a variable", &text[word]));
    Some(error.help("give the variable another name"))
}

fn not_a_statement(source: Source, span: Span) -> Diagnostic {
    let shown = shorten(&source.text[span], 40);
    Diagnostic::syntax(span, format!("`{shown}` is not a statement")).help(
        "a statement is an assignment, `skip`, `read`, `print`, `assert`, `if`, a loop or a jump",
    )
}

fn unclosed_bracket(Source { text, tokens }: Source, stuck: Stuck) -> Option<Diagnostic> {
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::LeftParen | Kind::LeftBracket => open.push(token),
            Kind::RightBracket if index == stuck => break,
            Kind::RightParen | Kind::RightBracket => drop(open.pop()),
            _ => {}
        }
    }
    let opener = open.last()?;
    let last = tokens[..stuck].last().filter(|last| last.kind.ends_operand())?;
    let closer = if opener.kind == Kind::LeftParen { ")" } else { "]" };
    let error =
        Diagnostic::syntax(opener.span, format!("this `{}` is never closed", &text[opener.span]));
    Some(error.help(format!("add `{closer}`")).fix(Edit::insert(last.span.end(), closer)))
}

/// The phrase stops after its last token, where more was needed.
fn unfinished(Source { text, tokens }: Source) -> Diagnostic {
    let Token { kind, span, .. } = tokens[tokens.len() - 1];
    let needed = match kind {
        _ if kind.ends_operand() && matches!(tokens[0].kind, Kind::JumpIf(_)) => {
            "`goto` and a place"
        }
        Kind::If
        | Kind::Elif
        | Kind::JumpIf(_)
        | Kind::While
        | Kind::Until
        | Kind::Assert
        | Kind::Not => "a test, such as `x > 0`",
        Kind::Binary(Operator::And | Operator::Or) => "a test, such as `x > 0`",
        Kind::Read | Kind::Var | Kind::Havoc => "the name of a variable",
        Kind::Goto => "the name of a place, or the number of a line",
        Kind::Call => "the name of a procedure",
        Kind::Colon => "a type, such as `int`",
        Kind::LeftBracket => {
            "a simple statement or a test: `if` and `while` stay outside the brackets"
        }
        _ => "a number, a variable or an expression",
    };
    Diagnostic::syntax(span, format!("something is missing after `{}`", shorten(&text[span], 40)))
        .help(format!("go on with {needed}"))
}

fn unexpected(source: Source, last: Token, next: Token) -> Diagnostic {
    use Kind::*;
    use Operator::*;
    let Source { text, tokens } = source;
    let (before, shown) = (shorten(&text[last.span], 40), shorten(&text[next.span], 40));
    let both = last.span.to(next.span);
    let is_test = matches!(tokens[0].kind, If | Elif | While);
    let meant = similar_keyword(&text[next.span], |kind| {
        matches!(kind, Then | Do | Else | Until | Fi | Od | End | Done | Binary(_))
    });
    let is_called = |word: &str| {
        let opened =
            tokens.windows(2).rfind(|pair| pair[1].kind == LeftParen && pair[1].span < next.span);
        opened.is_some_and(|pair| {
            pair[0].kind == Name && text[pair[0].span].eq_ignore_ascii_case(word)
        })
    };
    let error = |message: String, help: &str| Diagnostic::syntax(next.span, message).help(help);
    match (last.kind, next.kind, is_test, meant) {
        (_, Assign, true, _) => {
            replace(next.span, format!("`{shown}` assigns, and does not compare"), "=")
        }
        (_, Update(Divide), true, _) => {
            replace(next.span, "`/=` divides, and does not compare", "!=")
        }
        (Equals, Binary(Less), ..) => replace(both, "the `<` comes first", "<="),
        (Equals, Binary(Greater), ..) => replace(both, "the `>` comes first", ">="),
        (Binary(order @ (Less | Greater)), Equals, ..) => {
            let right = format!("{}=", order.spelling());
            replace(both, format!("`{right}` has no space in it"), &right)
        }
        (Binary(Multiply), Binary(Multiply), ..) => {
            Diagnostic::syntax(both, "there are no powers").help("write `x * x` for a square")
        }
        (done, Name, ..) if done.ends_operand() && shown == "div" => {
            misspelling(text, next.span, "/")
        }
        (RightBracket, Name, ..) if shown.starts_with('_') => {
            error(format!("`{shown}` is not a label"), LABEL)
        }
        (LeftParen, ..) if is_called("input") || is_called("read") => {
            error("nothing goes between these parentheses".into(), "write `input()`, or `read x`")
        }
        (_, RightParen | Comma, ..) if is_called("rand") => {
            error("`rand` takes two bounds".into(), "write `rand(1, 6)` for a number from 1 to 6")
        }
        (Number, Name, ..)
            if last.span.touches(next.span)
                && shown.starts_with(['x', 'X', 'b', 'o', 'e', '_', 'L', 'u'])
                && (shown.len() > 1 || shown == "L" || shown == "u") =>
        {
            Diagnostic::syntax(both, "a number is written in decimal digits only")
                .help("write it as in `255`, or put `*` in for a product")
        }
        (Name | Number, Name | Number, ..) if matches!(tokens[0].kind, Read | Print | Var) => {
            error(
                format!("nothing joins `{before}` and `{shown}`"),
                "put a comma between them, or `;` if a new statement starts",
            )
        }
        (RightBracket, Assign, ..) | (Equals, Name | Number, ..) if tokens[0].kind == Var => error(
            "an array has no single value".into(),
            "its cells start at 0, and `int a[3] = {1, 2, 3}` gives them others",
        ),
        (Number, Dot, ..) => error("numbers are integers".into(), "remove the fraction"),
        (Name | Number | RightParen, Superscript, ..) => error(
            "there are no powers, and a label needs brackets".into(),
            "write `x * x` for a square, or `[x := 1]^3` for a label",
        ),
        (Colon, Name, ..) => error(format!("`{shown}` is not a type"), "write `int` or `bool`"),
        (_, Comma, ..) => error(
            "`,` does not separate statements".into(),
            "write each on its own, with `;` between them",
        ),
        (_, Text, ..) => error("text can only be printed".into(), "variables hold integers"),
        (_, RightBracket | RightParen, ..) if !last.kind.ends_operand() => {
            let count = tokens.iter().take_while(|token| **token != next).count();
            unfinished(Source { text, tokens: &tokens[..count] })
        }
        (_, RightBracket, ..) => error("this `]` has no `[`".into(), "remove it, or add the `[`"),
        (done, Name, _, Some((meant, _))) if done.ends_operand() => {
            misspelling(text, next.span, meant)
        }
        (Name | Number | RightParen, Name | Number | LeftParen, ..) => error(
            format!("nothing joins `{before}` and `{shown}`"),
            "put an operator such as `*` between them, or `;` if a new statement starts",
        ),
        (done, ..) if !done.ends_operand() => error(
            format!("`{shown}` cannot follow `{before}`"),
            "put a variable, a number or an expression between them, or remove one of them",
        ),
        _ => error(
            format!("`{shown}` cannot follow `{before}`"),
            "remove it, or end the statement with `;`",
        ),
    }
}
