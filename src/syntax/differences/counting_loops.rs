//! Pascal works out the bound of a `for` once, and leaves the counter undefined after the loop. We test
//! the bound in each round, and count one step past it. A loop that could tell the two apart is refused.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::diagnostic::Diagnostic;
use crate::syntax::mentions::{self, Access};
use crate::syntax::{
    Action, ExprKind, Jump, Name, PhraseId, Role, Statement, StatementKind, Syntax, Variable,
};
use crate::text::shorten;

pub fn check(syntax: &Syntax) -> Vec<(PhraseId, Diagnostic)> {
    let mut loops = Vec::new();
    syntax.program().walk(&mut |statement| {
        loops.extend(matches!(statement.kind, StatementKind::For(_)).then_some(statement))
    });
    let uses = LazyCell::new(|| Uses::of(syntax));
    let errors = loops
        .into_iter()
        .flat_map(|own| [changing_bound(syntax, &uses, own), later_read(syntax, &uses, own)]);
    errors.flatten().collect()
}

/// Each list is in text order.
#[derive(Default)]
struct Uses {
    writes: FxHashMap<Variable, Vec<PhraseId>>,
    /// With the name, if the phrase reads it.
    mentions: FxHashMap<Variable, Vec<(PhraseId, Option<Name>)>>,
    calls: Vec<PhraseId>,
    /// The `break`s and `goto`s.
    exits: Vec<PhraseId>,
    set_by_procedures: FxHashSet<Variable>,
}

impl Uses {
    fn of(syntax: &Syntax) -> Uses {
        let mut uses = Uses::default();
        for (index, phrase) in syntax.phrases.iter_enumerated() {
            let routine = syntax.routines.around(index);
            let leaves = |action: &Action| {
                matches!(action, Action::Jump(Jump::Break | Jump::Goto(_)) | Action::Branch(..))
            };
            uses.calls.extend(phrase.has_call.then_some(index));
            uses.exits.extend(phrase.actions().any(leaves).then_some(index));
            // In `i := i + 1` the read comes first.
            for (name, access) in mentions::in_phrase(syntax, index).into_iter().rev() {
                let variable = syntax.routines.variable(routine, &name.text);
                if access == Access::Write {
                    uses.writes.entry(variable.clone()).or_default().push(index);
                    if routine != syntax.routines.main && variable.owner.is_none() {
                        uses.set_by_procedures.insert(variable.clone());
                    }
                }
                uses.mentions
                    .entry(variable)
                    .or_default()
                    .push((index, (access == Access::Read).then_some(name)));
            }
        }
        uses
    }
}

fn any_in(phrases: &[PhraseId], statement: &Statement) -> bool {
    let first = phrases.get(phrases.partition_point(|&own| own < statement.first));
    first.is_some_and(|&own| own <= statement.last)
}

fn changing_bound(
    syntax: &Syntax,
    uses: &Uses,
    statement: &Statement,
) -> Option<(PhraseId, Diagnostic)> {
    let (head, phrase) = (statement.first, &syntax.phrases[statement.first]);
    let bound = phrase.actions().find_map(Action::test)?.operands().get(1)?;
    let may_change = |name: &SmolStr| {
        let variable = syntax.routines.variable(syntax.routines.around(head), name);
        uses.writes.get(&variable).is_some_and(|writes| any_in(writes, statement))
            || uses.set_by_procedures.contains(&variable) && any_in(&uses.calls, statement)
    };
    let mut changing = bound
        .find(|kind| matches!(kind, ExprKind::Call(_) | ExprKind::Input | ExprKind::Random(_)))
        .map(|own| own.span);
    bound.variables(&mut |name, span| changing = changing.or(may_change(name).then_some(span)));
    let shown = shorten(&syntax.text()[phrase.place(changing?)], 40);
    let message = format!(
        "Pascal works out this bound once, but here `{shown}` is evaluated in each round, and may change"
    );
    Some((
        head,
        Diagnostic::syntax(changing?, message)
            .help("store the bound in a variable of its own, ahead of the loop"),
    ))
}

/// The next mention of the counter, if that reads it.
fn later_read(
    syntax: &Syntax,
    uses: &Uses,
    statement: &Statement,
) -> Option<(PhraseId, Diagnostic)> {
    let (routines, routine) = (&syntax.routines, syntax.routines.around(statement.first));
    let counter = syntax.phrases[statement.first].actions().next()?.target()?;
    let mentions = uses.mentions.get(&routines.variable(routine, &counter.text))?;
    let (phrase, read) =
        mentions.get(mentions.partition_point(|(own, _)| *own <= statement.last))?;
    let is_in_else =
        || syntax.phrases[statement.last + 1..*phrase].iter().any(|own| own.role == Role::Else);
    let name = read.as_ref().filter(|_| {
        routines.around(*phrase) == routine && !is_in_else() && !any_in(&uses.exits, statement)
    })?;
    let message = format!(
        "in Pascal, `{}` has no defined value after its `for` loop",
        shorten(&name.text, 40)
    );
    let error =
        Diagnostic::syntax(name.span.relative_to(syntax.phrases[*phrase].span.start()), message);
    Some((*phrase, error.help("assign it again, or count with a `while` loop")))
}
