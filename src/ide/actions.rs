//! The fixes and rewrites that are offered at a place. Listing them is quick: an action's edits are
//! worked out only when they are asked for.

use super::{Settings, allow};

use crate::cfg::{BlockId, Term};
use crate::claims::sheet;
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::lints::{self, dead_assignment, redundant_computation};
use crate::rewrite::gate::{self, Change, Intent, Refusal};
use crate::rewrite::passes::branch::Decided;
use crate::rewrite::passes::{branch, copy, cse, dead, faint, fold, hoist};
use crate::rewrite::{self, Pass, Plan, ambiguous_body, ambiguous_notation, labels};
use crate::snapshot::Snapshot;
use crate::stop;
use crate::text::{Edit, Span, line_end, line_start, shorten};

/// A selection may hold any number of findings, and a menu only a few.
const MOST: usize = 12;

/// None of them is a fix to apply on saving: a statement is dead until its reader is typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    QuickFix,
    Rewrite,
    AnswerSheet,
}

/// The error is for the user.
pub type Edits = Result<Change, String>;

pub struct Action<'a> {
    pub title: String,
    pub kind: Kind,
    pub fixes: Option<Diagnostic>,
    /// It is the one evident fix of its diagnostic.
    pub is_preferred: bool,
    pub edits: Box<dyn Fn() -> Edits + 'a>,
}

/// Those for the cursor or selection first, and then those for the whole program, if it is wanted.
pub fn actions<'a>(
    snapshot: &'a Snapshot,
    selection: Span,
    settings: &Settings,
    whole_program: bool,
) -> Vec<Action<'a>> {
    let mut menu = Menu { original: snapshot, snapshot: snapshot.cautious(), actions: Vec::new() };
    let findings = |span| lints::diagnostics_in(snapshot, span, &settings.disabled, MOST);
    let (mut selection, mut found) = (selection, findings(selection));
    // In the indentation, or anywhere else outside the code, it is the line that is meant.
    if found.is_empty() && menu.blocks(selection).len() == 0 {
        let text = snapshot.text();
        selection = Span::new(line_start(text, selection.start()), line_end(text, selection.end()));
        found = findings(selection);
    }
    for diagnostic in found {
        menu.fixes(&diagnostic);
    }
    let may_rewrite = snapshot.may_advise() && !snapshot.has_errors();
    if may_rewrite {
        let blocks = menu.blocks(selection);
        menu.rewrites(blocks.truncated(MOST));
    }
    if whole_program && may_rewrite {
        menu.optimizations();
    }
    if whole_program && snapshot.syntax.errors.is_empty() {
        menu.labels();
    }
    if whole_program && !snapshot.has_errors() {
        menu.answer_sheets();
    }
    menu.actions
}

struct Menu<'a> {
    original: &'a Snapshot,
    /// What findings and plans rest on. It takes no side on a sign with two readings.
    snapshot: &'a Snapshot,
    actions: Vec<Action<'a>>,
}

impl<'a> Menu<'a> {
    fn fixes(&mut self, diagnostic: &Diagnostic) {
        let (snapshot, code, span) = (self.snapshot, diagnostic.code, diagnostic.span);
        let first = self.actions.len();
        match code {
            Code::DeadAssignment => self.remove_dead(span),
            Code::FaintAssignment => self.remove_faint(span),
            Code::RedundantComputation => self.reuse(span),
            Code::ConstantCondition => {
                self.drop_branch(branch::find(snapshot, self.blocks(span)), Kind::QuickFix)
            }
            Code::ImpossibleBranch => self.drop_branch(
                branch::find_by_intervals(snapshot, self.blocks(span)),
                Kind::QuickFix,
            ),
            // A `main` that nothing calls has this code too, but is not to be removed.
            Code::Unreachable
                if self.blocks(span).all(|block| snapshot.cfg().is_reachable(block)) => {}
            Code::Unreachable => self.offer_pass("Remove all unreachable code", Pass::Unreachable),
            Code::AmbiguousBody => self.readings(span),
            Code::AmbiguousNotation => self.notations(span),
            _ => {
                if let Some(fix) = &diagnostic.fix {
                    self.repair(code, fix)
                }
            }
        }
        if let Some(action) = self.actions.get_mut(first) {
            action.is_preferred = !matches!(code, Code::AmbiguousBody | Code::AmbiguousNotation);
        }
        if lints::is_advice(code) {
            let original = self.original;
            self.offer(format!("Allow {} here", code.name()), Kind::QuickFix, move || {
                annotated(original, vec![allow::on_line(&original.syntax, code, span)])
            });
        }
        for action in &mut self.actions[first..] {
            action.fixes = Some(diagnostic.clone());
        }
    }

    fn repair(&mut self, code: Code, fix: &Edit) {
        let (snapshot, text) = (self.original, self.original.text());
        let mut fix = fix.clone();
        if code == Code::SyntaxError {
            fix.text = snapshot.syntax.code_style().respell(&fix.text);
            fix = fix.spaced(text);
        }
        let (old, new) = (shorten(&text[fix.span], 30), shorten(fix.text.trim(), 30));
        let title = match (old.is_empty(), new.is_empty()) {
            (true, _) => format!("Insert `{new}`"),
            (_, true) => format!("Remove `{old}`"),
            _ => format!("Replace `{old}` with `{new}`"),
        };
        self.offer(title, Kind::QuickFix, move || {
            let edits = rewrite::around_comments(&snapshot.syntax, &fix);
            Ok(gate::check(snapshot, edits, Intent::Repair)?)
        });
    }

    fn readings(&mut self, span: Span) {
        let (snapshot, syntax) = (self.original, &self.original.syntax);
        let mut all = syntax.ambiguities().iter();
        let Some(&found) = all.find(|found| syntax.phrases[found.next].span == span) else {
            return;
        };
        for (title, reading) in ambiguous_body::readings(syntax, found) {
            self.offer(title, Kind::QuickFix, move || {
                Ok(ambiguous_body::settle(snapshot, found, reading)?)
            });
        }
    }

    fn notations(&mut self, span: Span) {
        let snapshot = self.original;
        let Some(&found) = snapshot.ambiguous.iter().find(|found| found.span == span) else {
            return;
        };
        for (title, edits, intent) in ambiguous_notation::readings(&snapshot.syntax, found) {
            self.offer(title, Kind::QuickFix, move || {
                Ok(gate::check(snapshot, edits.clone(), intent)?)
            });
        }
    }

    fn remove_dead(&mut self, span: Span) {
        let snapshot = self.snapshot;
        let mut found = dead_assignment::find(snapshot, self.blocks(span));
        found.retain(|&(block, _)| snapshot.span(block) == span && dead::can_go(snapshot, block));
        let Some(&(block, _)) = found.first() else { return };
        let title = match snapshot.cfg().has_call(block) {
            true => "Keep only the call",
            false => "Remove dead assignment",
        };
        self.offer(title, Kind::QuickFix, move || written(dead::remove(snapshot, found.clone())));
        self.offer_pass("Remove all dead assignments", Pass::Dead);
    }

    fn remove_faint(&mut self, span: Span) {
        let snapshot = self.snapshot;
        let Some(block) = self.blocks(span).find(|&block| snapshot.span(block) == span) else {
            return;
        };
        self.offer("Remove faint assignment, and any that it feeds", Kind::QuickFix, move || {
            written(faint::remove_from(snapshot, block))
        });
        self.offer_pass("Remove all faint and dead assignments", Pass::Faint);
    }

    /// Once, however many findings it would fix.
    fn offer_pass(&mut self, title: &str, pass: Pass) {
        let snapshot = self.snapshot;
        if self.actions.iter().all(|action| action.title != title) {
            self.offer(title, Kind::QuickFix, move || optimized(snapshot, &[pass]));
        }
    }

    fn reuse(&mut self, span: Span) {
        let snapshot = self.snapshot;
        let mut found = redundant_computation::find(snapshot, self.blocks(span)).into_iter();
        let Some((occurrence, e)) = found.find(|(o, _)| o.span == span) else { return };
        let shown = self.show(occurrence.term);
        let title = match cse::holder(snapshot, occurrence.block, e) {
            Some(x) if cse::is_needless(snapshot, occurrence, x) => {
                format!("Remove this: {} already holds {shown}", self.show(Term::Variable(x)))
            }
            Some(x) => format!("Reuse {} for {shown}", self.show(Term::Variable(x))),
            None => format!("Keep {shown} in a new variable"),
        };
        self.offer(title, Kind::QuickFix, move || {
            written(cse::reuse(snapshot, vec![(occurrence, e)]))
        });
    }

    fn drop_branch(&mut self, tests: Vec<Decided<'a>>, kind: Kind) {
        let snapshot = self.snapshot;
        for decided in tests {
            let span = snapshot.span(decided.test);
            let is_offered = |action: &Action| {
                action
                    .fixes
                    .as_ref()
                    .is_some_and(|d| d.code == Code::ConstantCondition && d.span == span)
            };
            if !self.actions.iter().any(is_offered) {
                self.offer(decided.title(), kind, move || {
                    written(branch::drop(snapshot, vec![decided]))
                });
            }
        }
    }

    fn rewrites(&mut self, blocks: Ids<BlockId>) {
        let snapshot = self.snapshot;
        for (occurrence, value) in fold::find(snapshot, blocks.clone()).into_iter().take(MOST) {
            let constant = shorten(&value.to_string(), 30).into_owned();
            let title = format!("Fold {} to the constant {constant}", self.show(occurrence.term));
            self.offer(title, Kind::Rewrite, move || {
                written(fold::fold(snapshot, vec![(occurrence, value.clone())]))
            });
        }
        for (occurrence, original) in copy::find(snapshot, blocks.clone()).into_iter().take(MOST) {
            let (x, y) = (self.show(occurrence.term), self.show(Term::Variable(original)));
            self.offer(format!("Use {y} in place of its copy {x}"), Kind::Rewrite, move || {
                written(copy::propagate(snapshot, vec![(occurrence, original)]))
            });
        }
        self.drop_branch(branch::find(snapshot, blocks.clone()), Kind::Rewrite);
        for hoistable in hoist::around(snapshot, blocks).into_iter().take(MOST) {
            let shown = self.show(Term::Expression(hoistable.expression));
            let test = snapshot.cfg().label(hoistable.test);
            self.offer(
                format!("Hoist {shown} ahead of the test at {test}"),
                Kind::Rewrite,
                move || written(hoist::hoist(snapshot, vec![hoistable.clone()])),
            );
        }
    }

    fn optimizations(&mut self) {
        let snapshot = self.snapshot;
        self.offer("Merge variables that do not interfere", Kind::Rewrite, move || {
            optimized(snapshot, &[Pass::Merge])
        });
        self.offer("Optimise program", Kind::Rewrite, move || optimized(snapshot, &Pass::DEFAULT));
    }

    fn labels(&mut self) {
        let snapshot = self.original;
        for (title, relabel) in labels::offered(snapshot) {
            self.offer(title, Kind::Rewrite, move || Ok(labels::relabelled(snapshot, relabel)?));
        }
    }

    /// Answers are those of the tables, which are not cautious.
    fn answer_sheets(&mut self) {
        let snapshot = self.original;
        for analysis in snapshot.analyses() {
            let title = &analysis.title;
            if sheet::has_open(snapshot, analysis) && !snapshot.directives.quiz {
                self.offer(format!("Fill in the answers for {title}"), Kind::Rewrite, move || {
                    annotated(snapshot, sheet::fill(snapshot, analysis).ok_or(Refusal::TooLarge)?)
                });
            }
            self.offer(
                format!("Insert an answer sheet for {title}"),
                Kind::AnswerSheet,
                move || annotated(snapshot, Vec::from_iter(sheet::blank(snapshot, analysis))),
            );
        }
    }

    fn offer(&mut self, title: impl Into<String>, kind: Kind, edits: impl Fn() -> Edits + 'a) {
        let title = title.into();
        let edits = Box::new(move || {
            stop::check();
            edits()
        });
        self.actions.push(Action { title, kind, fixes: None, is_preferred: false, edits });
    }

    fn blocks(&self, span: Span) -> Ids<BlockId> {
        self.snapshot.cfg().blocks_in(self.snapshot.syntax.phrases_in(span))
    }

    fn show(&self, term: Term) -> String {
        format!("`{}`", shorten(&self.snapshot.cfg().terms.show(term), 30))
    }
}

pub const NO_PLACE: &str = "there is no safe place for the statement that this change needs";

fn annotated(snapshot: &Snapshot, edits: Vec<Edit>) -> Edits {
    Ok(gate::check(snapshot, edits, Intent::Annotate)?)
}

fn written(plan: Plan) -> Edits {
    if plan.is_empty() {
        return Err(NO_PLACE.into());
    }
    Ok(rewrite::write(&plan)?)
}

fn optimized(snapshot: &Snapshot, passes: &[Pass]) -> Edits {
    let optimized = rewrite::optimize(snapshot, passes)?;
    match optimized.refused.first() {
        Some(&(_, refusal)) if optimized.changes.is_empty() => Err(refusal.into()),
        _ => Ok(optimized.change),
    }
}
