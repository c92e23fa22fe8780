//! Checks each call against the head of its procedure. A phrase with a wrong call becomes one that
//! cannot be read, so that no later step meets such a call.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::lex::token::plain;
use super::parse::procedure_errors::other_meaning;
use super::parse::unsupported::ARRAY_ARGUMENTS;
use super::phrase::Closer;
use super::{
    Action, Call, Expr, ExprKind, Notation, Passing, Phrase, PhraseId, Procedure, Role, RoutineId,
    Syntax, certainty,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::IndexVec;
use crate::text::{Edit, Span, count, nearest, shorten};

/// The heads that are wrong because of other phrases, as broken ones.
pub fn wrong_heads(syntax: &Syntax) -> Vec<(PhraseId, Phrase)> {
    let routines = &syntax.routines;
    let wrong = |(routine, own): (RoutineId, &Procedure)| {
        let phrase = &syntax.phrases[own.head()];
        let head = phrase.head()?;
        let error = if routines.named(&head.name.text) != Some(routine) {
            let message = format!("two procedures are named `{}`", shorten(&head.name.text, 40));
            Diagnostic::syntax(head.name.span, message).help("give this one a name of its own")
        } else {
            let mut names = head.parameters.iter().map(|parameter| &parameter.name);
            let is_array = |name| syntax.arrays.get(&routines.variable(routine, name)).is_some();
            ARRAY_ARGUMENTS.at(names.find(|name| is_array(&name.text))?.span)
        };
        Some((own.head(), phrase.broken(error)))
    };
    routines.procedures().filter_map(wrong).collect()
}

/// Pascal's `f := a` inside `f`, as broken phrases. It would quietly set a global variable.
pub fn result_assignments(syntax: &Syntax) -> Vec<(PhraseId, Phrase)> {
    let (routines, mut wrong) = (&syntax.routines, Vec::new());
    if !routines.has_procedures() {
        return wrong;
    }
    let mut declared = FxHashSet::default();
    for phrase in routines.outside(syntax).filter(|phrase| phrase.declares) {
        for clause in phrase.clauses().iter().filter(|clause| clause.declares) {
            if let Some(name) = clause.action.target() {
                declared.insert(&name.text);
            }
        }
    }
    for (_, own) in routines.procedures() {
        let name = &own.name.text;
        if own.locals.contains(name) || declared.contains(name) {
            continue;
        }
        for index in own.phrases.clone() {
            let phrase = &syntax.phrases[index];
            let target = phrase.actions().find_map(|action| match action {
                Action::Assign { target, .. } if target.name.text == *name => Some(target),
                _ => None,
            });
            if let Some(target) = target.filter(|target| target.index.is_none()) {
                let message = format!("`{}` is this procedure, not a variable", shorten(name, 40));
                let error = Diagnostic::syntax(target.name.span, message)
                    .help("to give its result, write `return …`; give a variable another name");
                wrong.push((index, phrase.broken(error)));
            }
        }
    }
    wrong
}

#[derive(Default)]
pub struct WrongCalls {
    /// As broken ones.
    pub phrases: Vec<(PhraseId, Phrase)>,
    /// Those of them that call a procedure with a broken head, which is the one error to report.
    pub unreported: Vec<PhraseId>,
}

pub fn wrong_calls(syntax: &Syntax) -> WrongCalls {
    let routines = &syntax.routines;
    let returns =
        routines.ids().map(|r| routines.procedure(r).is_some_and(|p| may_return(syntax, p)));
    let returns: IndexVec<RoutineId, bool> = returns.collect();
    let has_no_list =
        |own: &Procedure| !syntax.text()[syntax.phrases[own.head()].span].contains('(');
    let listless =
        routines.procedures().filter(|&(routine, own)| returns[routine] && has_no_list(own));
    let listless = listless.map(|(_, own)| &own.name.text).collect();
    let checker = Checker { syntax, returns, listless };
    let mut wrong = WrongCalls::default();
    for (index, phrase) in syntax.phrases.iter_enumerated() {
        let mut fault = checker.call_as_variable(index).map(Fault::from);
        for action in phrase.has_call.then(|| phrase.actions()).into_iter().flatten() {
            let mut calls = action.calls().into_iter();
            fault =
                fault.or_else(|| calls.find_map(|call| checker.check(index, action, call).err()));
        }
        let error = match fault {
            None => continue,
            Some(Fault::Own(error)) => *error,
            Some(Fault::InHead(name)) => {
                wrong.unreported.push(index);
                Diagnostic::syntax(name, "the head of this procedure has an error")
            }
        };
        wrong.phrases.push((index, phrase.broken(error)));
    }
    wrong
}

/// Whether it has a `return a`, or an error may hide one.
fn may_return(syntax: &Syntax, procedure: &Procedure) -> bool {
    let is_name =
        |span: Span| plain(&syntax.text()[span]).eq_ignore_ascii_case(&procedure.name.text);
    let returns = |phrase: &Phrase| match phrase.is_broken.then(|| phrase.error()).flatten() {
        // One at its own name is that of Pascal's `f := a`.
        Some(error) => certainty::may_jump(syntax, phrase) || is_name(phrase.place(error.span)),
        None => !phrase.is_plain && phrase.actions().any(|a| matches!(a, Action::Return(_))),
    };
    !procedure.is_closed || syntax.phrases[procedure.phrases.range()].iter().any(returns)
}

enum Fault {
    Own(Box<Diagnostic>),
    /// With the name in the call.
    InHead(Span),
}

impl From<Diagnostic> for Fault {
    fn from(error: Diagnostic) -> Fault {
        Fault::Own(error.into())
    }
}

struct Checker<'a> {
    syntax: &'a Syntax,
    returns: IndexVec<RoutineId, bool>,
    /// Those that give a value, and whose heads have no parentheses.
    listless: FxHashSet<&'a SmolStr>,
}

impl Checker<'_> {
    fn check(&self, phrase: PhraseId, action: &Action, call: &Call) -> Result<(), Fault> {
        let (syntax, routines) = (self.syntax, &self.syntax.routines);
        let is_statement = matches!(action, Action::Call(own) if own.span == call.span);
        let found = routines.named(&call.name.text).and_then(|r| Some((r, routines.procedure(r)?)));
        let (routine, callee) = found.ok_or_else(|| self.unknown(phrase, call, is_statement))?;
        if syntax.phrases[callee.head()].is_broken {
            return Err(Fault::InHead(call.name.span));
        }
        let name = || shorten(&call.name.text, 40);
        let error = |span, message: String, help: &str| {
            let help = format!("{help}: its head is `{}`", shown_head(syntax, callee));
            Fault::from(Diagnostic::syntax(span, message).help(help))
        };

        let (given, parameters) = (call.arguments.len(), &callee.parameters);
        let needed = parameters.partition_point(|own| own.passing != Passing::Returned);
        if given != needed && given != parameters.len() {
            let message = format!("`{}` takes {}, not {given}", name(), count(needed, "argument"));
            return Err(error(call.span, message, "give one for each parameter"));
        }
        if !is_statement && !self.returns[routine] && given == parameters.len() {
            let help = "end it with `return` and a value, or call it as a statement";
            return Err(error(call.span, format!("`{}` gives no value", name()), help));
        }
        let is_assigned = matches!(action, Action::Assign { target, value, .. }
            if target.index.is_none() && matches!(&value.kind, ExprKind::Call(own) if own.span == call.span));
        for (argument, parameter) in call.arguments.iter().zip(parameters) {
            if self.is_array(phrase, argument) {
                return Err(ARRAY_ARGUMENTS.at(argument.span).into());
            }
            if parameter.passing == Passing::Value {
                continue;
            }
            if !matches!(argument.kind, ExprKind::Variable(_)) {
                let result = shorten(&syntax.text()[parameter.name.span], 40);
                let message =
                    format!("`{}` copies `{result}` back here, but this is no variable", name());
                return Err(error(argument.span, message, "pass a variable"));
            }
            if !is_statement && !is_assigned {
                let message =
                    format!("`{}` sets an argument, so it cannot be part of an expression", name());
                return Err(error(call.span, message, "store its value in a variable first"));
            }
        }
        Ok(())
    }

    fn is_array(&self, phrase: PhraseId, argument: &Expr) -> bool {
        let Syntax { routines, arrays, .. } = self.syntax;
        !arrays.is_empty()
            && matches!(&argument.kind, ExprKind::Variable(name)
                if arrays.get(&routines.variable(routines.around(phrase), name)).is_some())
    }

    fn unknown(&self, phrase: PhraseId, call: &Call, is_statement: bool) -> Diagnostic {
        let text = &self.syntax.text()[self.syntax.phrases[phrase].span];
        let (span, name) = (call.name.span, shorten(&call.name.text, 40));
        let has_keyword = is_statement && text[..span.start()].trim_end().ends_with(['l', 'L']);
        if !has_keyword && let Some(error) = other_meaning(text, span, is_statement) {
            return error;
        }
        let error = |message| Diagnostic::new(Code::UndefinedName, span, message);
        if has_keyword || self.syntax.routines.has_procedures() {
            return error(format!("no procedure is named `{name}`"))
                .help(format!("define it, as in `proc {name}(…) is … end`"));
        }
        error(format!("`{name}(…)` is not defined")).help(match call.arguments.len() {
            _ if is_statement => "define it, or write the statements that it stands for".into(),
            1 if self.syntax.notation == Notation::Textbook => format!(
                "for a product write `{name} * (…)`, and for a cell of an array `{name}[…]`"
            ),
            _ => "define it, or work its value out with statements".into(),
        })
    }

    /// A call may read as a variable: Pascal's `x := f` does, and at the end of its line `x := f (2)`
    /// is `x := f` with the label 2.
    fn call_as_variable(&self, phrase: PhraseId) -> Option<Diagnostic> {
        let Syntax { phrases, routines, .. } = self.syntax;
        let tag = phrases.get(phrase + 1).filter(|next| next.role == Role::Tag);
        if !routines.has_procedures() || tag.is_none() && self.listless.is_empty() {
            return None;
        }
        let (own, mut found) = (&phrases[phrase], None);
        let is_global =
            |name: &SmolStr| routines.variable(routines.around(phrase), name).owner.is_none();
        let mut check = |name: &SmolStr, span: Span| {
            let tag =
                tag.filter(|_| span.end() == own.span.len() && routines.named(name).is_some());
            if (tag.is_some() || self.listless.contains(name)) && is_global(name) {
                found = Some((span, tag.map(|tag| tag.span.relative_to(own.span.start()))));
            }
        };
        own.actions().flat_map(Action::expressions).for_each(|expr| expr.variables(&mut check));
        Some(match found? {
            (name, Some(tag)) => {
                Diagnostic::syntax(name.to(tag), "this could be a call, or a variable and a label")
                    .help("for a call, remove the space; for a label, put `;` before it")
                    .fix(Edit::delete(Span::new(name.end(), tag.start())))
            }
            (name, None) => Diagnostic::syntax(name, "this could be a call, or a variable")
                .help("for a call, add `()`; give a variable another name")
                .fix(Edit::insert(name.end(), "()")),
        })
    }
}

/// Without its `is`.
fn shown_head(syntax: &Syntax, procedure: &Procedure) -> String {
    let span = syntax.phrases[procedure.head()].span;
    let start: String = syntax.text()[span].chars().take(200).collect();
    let head = start.rfind(')').map_or(&start[..], |close| &start[..=close]);
    let words = head.split_whitespace().take(if head.contains('(') { usize::MAX } else { 2 });
    shorten(&Vec::from_iter(words).join(" "), 80).into()
}

/// Adds to the error of a phrase what takes a search: the name that was meant, or the first of two
/// procedures. Its spans are those in the text.
pub fn elaborate(syntax: &Syntax, phrase: PhraseId, error: Diagnostic) -> Diagnostic {
    let routines = &syntax.routines;
    if !routines.has_procedures() {
        return error;
    }
    let name = plain(&syntax.text()[error.span]);
    if error.code == Code::UndefinedName {
        let names = routines.procedures().take(1_000).map(|(_, own)| own.name.text.as_str());
        let is_near = |own: &&str| {
            2 * strsim::osa_distance(&name.to_lowercase(), &own.to_lowercase()) <= name.len()
        };
        if let Some(meant) = nearest(&name, names.filter(|name| !name.is_empty())).filter(is_near) {
            let fix = Edit::replace(error.span, meant);
            return error.help(format!("did you mean `{}`?", shorten(meant, 40))).fix(fix);
        }
    }
    let Some(first) = routines.named(&name).and_then(|routine| routines.procedure(routine)) else {
        return error;
    };
    let (own, phrases) = (&syntax.phrases[phrase], &syntax.phrases);
    if own.role == Role::Head && first.head() != phrase {
        let error = error.related(first.name.span, "the first is here");
        return match error.span.start() == own.span.start() {
            true => {
                error.help("give this one a name of its own, or put `;` after it if it is a call")
            }
            false => error,
        };
    }
    let is_alone = own.role == Role::Simple && own.span == error.span;
    let follows_end = phrases[..phrase].last().is_some_and(|p| p.role == Role::Close(Closer::End));
    match phrases.get(phrase + 1).filter(|next| next.role == Role::Tag) {
        _ if !is_alone => error,
        _ if follows_end && !own.line.first => {
            error.help("an `end` has no name after it").fix(Edit::delete(own.span))
        }
        Some(tag) => error
            .help("to call it, remove the space: the number is read as a label")
            .fix(Edit::delete(Span::new(own.span.end(), tag.span.start()))),
        None => error
            .help(format!("to call it, write `call {}`", shorten(&name, 40)))
            .fix(Edit::insert(own.span.start(), "call ")),
    }
}
