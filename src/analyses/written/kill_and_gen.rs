//! Rules that have the form (S \ kill) ∪ gen. They are one more bit-vector analysis.
//!
//! At a call, a parameter and a target get their values by the rule for `x := a`.

use std::sync::OnceLock;

use super::place::Place;
use super::rules::Applied;
use super::universe::count;
use crate::analyses::sets::live_at_exit::live_at_end;
use crate::analyses::sets::liveness::live_outside;
use crate::analyses::sets::reasons::{Ends, Path, Reasons};
use crate::analyses::sets::tainted_variables::TAINTED;
use crate::analyses::why::{Focus, Question, labels};
use crate::analyses::{Choices, Fact};
use crate::cfg::{BlockId, Cfg, CopyBack, Term, Var};
use crate::dataflow::{
    Direction, Effect, KillGen, Link, Scopes, Side, Solution, of_new_call, verdict,
};
use crate::ids::{Id, IndexVec};
use crate::lattice::{BitSet, Combine, Members};
use crate::syntax::RoutineId;
use crate::syntax::annotations::rules::tree::{Kind, Leaf, Set, SetOperator};

/// `F` is the kind of fact that the rules are over.
pub struct KillAndGen<F> {
    pub applied: Applied,
    all: BitSet<F>,
    start: BitSet<F>,
    tainted: BitSet<Var>,
    scopes: OnceLock<Scopes<F>>,
    /// What an assignment to a global variable can kill in a must-analysis, or generate in a may one.
    at_risk: OnceLock<BitSet<F>>,
}

impl<F: Fact> KillAndGen<F> {
    pub fn new(applied: Applied, choices: &Choices) -> KillAndGen<F> {
        let program = &applied.universe.program;
        let tainted = program.named(choices.get(&TAINTED).variables());
        let start = applied.start(&live_at_end(program, choices), &tainted).cast();
        let all = applied.all().clone().cast();
        KillAndGen {
            applied,
            all,
            start,
            tainted,
            scopes: OnceLock::new(),
            at_risk: OnceLock::new(),
        }
    }

    pub fn is_over(&self, kind: Kind) -> bool {
        self.applied.rules.over == kind
    }

    /// Whether the start has a variable, in an analysis over Var.
    pub fn starts_with(&self, x: Var) -> bool {
        self.start.contains(same(x))
    }

    /// Tells `effect` the steps that lead from S to a set.
    fn tell(&self, place: &Place, set: &Set, effect: &mut impl Effect<F>) {
        let none = self.applied.all().emptied();
        let (operator, [inner, constant]) = match set {
            Set::Inflow => return,
            Set::If(condition, branches) => {
                let branch = &branches[usize::from(!place.holds(condition, &none))];
                return self.tell(place, branch, effect);
            }
            Set::Operation(operator, sides) if set.depends_on_inflow() => {
                let is_right = sides[1].depends_on_inflow();
                (operator, [&sides[usize::from(is_right)], &sides[usize::from(!is_right)]])
            }
            Set::Leaf(_) | Set::Operation(..) => {
                effect.kill(Members::Set(&self.all));
                return effect.generate(Members::Set(&place.value(set, &none).cast()));
            }
        };
        self.tell(place, inner, effect);
        let facts = place.value(constant, &none).cast();
        match operator {
            SetOperator::Union => effect.generate(Members::Set(&facts)),
            SetOperator::Difference => effect.kill(Members::Set(&facts)),
            SetOperator::Intersection => {
                effect.kill(Members::Set(&self.all.clone().without(&facts)))
            }
        }
    }

    /// The facts that a focus is about, of which a variable's definitions only if they hold.
    pub fn questions(&self, focus: Focus, entry: impl Fn() -> BitSet<F>) -> Vec<Question<F>> {
        let (universe, over) = (&self.applied.universe, self.applied.rules.over);
        match (over, focus.assigned, focus.read, focus.expression) {
            (Kind::Var, Some(x), ..) => vec![Question::Here(Side::Exit, same(x))],
            (Kind::Var, _, Some(x), _) => vec![Question::Here(Side::Entry, same(x))],
            (Kind::AExp, .., Some(e)) if self.applied.rules.is_forward => {
                vec![Question::Here(Side::Entry, same(e))]
            }
            (Kind::AExp, .., Some(e)) => vec![Question::After(same(e))],
            (Kind::Def, _, Some(x), _) => {
                let mut facts = entry();
                facts.intersect(&universe.containing(over, x).cast());
                facts.iter().map(|fact| Question::Here(Side::Entry, fact)).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// A fact whose kind the rules have told, as an `F`.
pub fn same<F: Id>(fact: impl Id) -> F {
    F::from_usize(fact.index())
}

impl<F: Fact> KillGen for KillAndGen<F> {
    type Fact = F;

    fn cfg(&self) -> &Cfg {
        self.applied.cfg()
    }

    fn direction(&self) -> Direction {
        self.applied.direction()
    }

    fn combine(&self) -> Combine {
        self.applied.rules.combine
    }

    fn universe(&self) -> &BitSet<F> {
        &self.all
    }

    fn boundary(&self) -> BitSet<F> {
        self.start.clone()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<F>) {
        self.applied.steps(block).for_each(|(set, place)| self.tell(&place, set, effect));
    }

    fn scopes(&self) -> &Scopes<F> {
        self.scopes.get_or_init(|| {
            let Applied { rules, universe } = &self.applied;
            let about = |x| universe.containing(rules.over, x).cast();
            let about: IndexVec<Var, _> = self.cfg().terms.variables().map(about).collect();
            let count = count(&universe.program, rules.over);
            let mut scopes = Scopes::new(self.cfg(), count, |x| Members::Set(&about[x]));
            // A fact that names no variable may go round a call only if no procedure can kill it.
            if !rules.rules.iter().all(|rule| keeps_nameless(&rule.set)) {
                scopes.global = self.all.clone().without(&scopes.local);
            }
            scopes
        })
    }

    fn argument(&self, x: Var, a: Term) -> Option<Link<F>> {
        let holds =
            self.is_over(Kind::Var) && self.applied.keeps(x, a, self.starts_with(x), &|_| false);
        holds.then(|| Link { premises: None, fact: same(x) })
    }

    /// Going backward, a result is wanted just as its target is.
    fn result(&self, CopyBack { result, target }: CopyBack) -> Option<Link<F>> {
        let links = self.is_over(Kind::Var) && !self.applied.rules.is_forward;
        links.then(|| Link::new(same(target), same(result)))
    }

    fn overwrite(&self, x: Var, effect: &mut impl Effect<F>) {
        let [killed, generated] = self.applied.overwritten(x);
        effect.kill(Members::Set(&killed.cast()));
        effect.generate(Members::Set(&generated.cast()));
    }

    /// The assignment may be made or not, so this is the join of both.
    fn spoil(&self, facts: &BitSet<F>, effect: &mut impl Effect<F>) {
        if facts.is_empty() {
            return;
        }
        let is_may = self.combine() == Combine::Union;
        let at_risk = self.at_risk.get_or_init(|| {
            let each = self.cfg().globals.iter().map(|x| self.applied.overwritten(x));
            let all = each.fold(self.applied.all().emptied(), |mut all, both| {
                all.union(&both[usize::from(is_may)]);
                all
            });
            all.cast()
        });
        let mut changed = facts.clone();
        changed.intersect(at_risk);
        if is_may {
            effect.generate(Members::Set(&changed))
        } else {
            effect.kill(Members::Set(&changed))
        }
    }

    /// Nothing may hold of a variable on a path along which it is gone.
    fn of_new_variables(&self) -> Option<&BitSet<F>> {
        let rules = &self.applied.rules;
        (rules.is_forward || rules.combine == Combine::Intersection).then_some(&self.start)
    }

    fn outside(&self, routine: RoutineId) -> BitSet<F> {
        let (cfg, scopes, rules) = (self.cfg(), self.scopes(), &self.applied.rules);
        if !rules.is_forward && rules.mentions(Leaf::LiveAtExit) {
            let start: BitSet<F> =
                self.applied.start(&live_outside(cfg, routine), &self.tainted).cast();
            let own = scopes.of_routine(routine).iter().copied().filter(|&own| start.contains(own));
            return start.clone().without(&scopes.local).with(own);
        }
        let parameters = &cfg.routines[routine].parameters;
        // The arguments are variables of which the set says nothing.
        let passed = parameters.iter().filter_map(|&x| self.argument(x, Term::Variable(x)));
        let passed = passed.filter(|_| rules.is_forward).map(|link| link.fact);
        self.boundary()
            .without(&scopes.local)
            .with(of_new_call(self, routine, parameters))
            .with(passed)
    }
}

/// Whether a rule keeps each fact of S that names no variable.
fn keeps_nameless(set: &Set) -> bool {
    match set {
        Set::Inflow => true,
        Set::Leaf(_) => false,
        Set::Operation(SetOperator::Union, sides) => sides.iter().any(keeps_nameless),
        Set::Operation(SetOperator::Difference, sides) => {
            keeps_nameless(&sides[0]) && matches!(sides[1], Set::Leaf(Leaf::Containing(_)))
        }
        Set::Operation(SetOperator::Intersection, both) | Set::If(_, both) => {
            both.iter().all(keeps_nameless)
        }
    }
}

pub const VERBS: [&str; 2] = ["is in the set", "is not in the set"];

impl<F: Fact> KillAndGen<F> {
    /// "generated at 2 or 3". What a call does on its edges is in no block's kill or gen.
    fn settled(&self, blocks: &[BlockId], fact: F, holds: bool) -> String {
        let cfg = self.cfg();
        let is_own = |&block: &BlockId| verdict(self, block, fact).settled == Some(holds);
        let (own, calls): (Vec<_>, Vec<_>) = blocks.iter().copied().partition(is_own);
        let calls =
            calls.into_iter().map(|block| cfg.call_at(block).map_or(block, |call| call.block));
        let [by_block, by_call] = match holds {
            true => ["generated at", "put in by the call at"],
            false => ["killed at", "left out by the call at"],
        };
        let parts = [(by_block, labels(cfg, own, "or")), (by_call, labels(cfg, calls, "or"))];
        let parts = parts.iter().filter(|(_, at)| !at.is_empty());
        Vec::from_iter(parts.map(|(verb, at)| format!("{verb} {at}"))).join(", or ")
    }
}

impl<F: Fact> Reasons for KillAndGen<F> {
    const VERBS: [&'static str; 2] = VERBS;

    fn one_path(&self, path: &Path<F>) -> String {
        let (start, undone) = match self.combine() {
            Combine::Union => ("has", "kills"),
            Combine::Intersection => ("lacks", "generates"),
        };
        let (copy, it) = match path.turns.is_empty() {
            true => (String::new(), "it"),
            false => {
                let target = self.applied.universe.program.quote(path.fact);
                (format!("it is copied back to {target}, and "), "that")
            }
        };
        let Some(block) = path.origin else {
            let boundary = match (path.procedure(), self.applied.rules.is_forward) {
                (None, _) => "`start`",
                (Some(_), true) => "the procedure's entry",
                (Some(_), false) => "the procedure's exit",
            };
            let whole = path.whole();
            return format!(
                "{copy}{boundary} {start} {it}, and nothing {undone} {it} on the path {whole}"
            );
        };
        format!(
            "{copy}{it} is {}{}",
            self.settled(&[block], path.fact, self.combine() == Combine::Union),
            path.by()
        )
    }

    fn every_path(&self, Ends { fact, blocks, meets_boundary, .. }: &Ends<F>) -> String {
        let holds = self.combine() == Combine::Intersection;
        let (with, undone) = if holds { ("with", "kills") } else { ("without", "generates") };
        let begins = if self.applied.rules.is_forward { "begins" } else { "ends" };
        let settled = self.settled(blocks, *fact, holds);
        let cause = match (blocks.is_empty(), meets_boundary) {
            (true, _) => format!("every path {begins} {with} it"),
            (false, false) => format!("on every path it is {settled}"),
            (false, true) => {
                format!("on every path it is {settled}, or the path {begins} {with} it")
            }
        };
        format!("{cause}, and nothing in between {undone} it")
    }

    fn questions(solution: &Solution<Self>, block: BlockId, focus: Focus) -> Vec<Question<F>> {
        solution.analysis.questions(focus, || solution.at(block, Side::Entry).facts)
    }
}
