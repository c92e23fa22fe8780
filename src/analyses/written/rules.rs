//! The rules of an analysis on sets, applied to one program.

use std::sync::Arc;

use super::place::Place;
use super::universe::{Facts, Universe, bit};
use crate::analyses::program::Program;
use crate::cfg::{BlockId, Cfg, Term, Var};
use crate::dataflow::Direction;
use crate::lattice::{BitSet, Combine};
use crate::syntax::annotations::rules::tree::{Kind, Leaf, Pattern, Rule, Set, SetRules};

pub struct Applied {
    pub rules: Arc<SetRules>,
    pub universe: Universe,
}

impl Applied {
    pub fn new(rules: Arc<SetRules>, program: Arc<Program>) -> Applied {
        let has_first_values =
            rules.mentions(Leaf::FirstValues) || rules.mentions(Leaf::FirstValue);
        Applied { rules, universe: Universe::new(program, has_first_values) }
    }

    pub fn cfg(&self) -> &Cfg {
        &self.universe.program.cfg
    }

    pub fn all(&self) -> &Facts {
        self.universe.all(self.rules.over)
    }

    pub fn start(&self, live_at_exit: &BitSet<Var>, tainted: &BitSet<Var>) -> Facts {
        let place = Place::of_start(&self.universe, live_at_exit, tainted);
        place.value(&self.rules.start, &self.all().emptied())
    }

    /// The first that fits.
    fn rule(&self, place: &Place) -> Option<&Rule> {
        self.rules.rules.iter().find(|rule| [place.pattern, Pattern::Any].contains(&rule.pattern))
    }

    pub fn rule_of(&self, block: BlockId) -> Option<&Rule> {
        self.rule(Place::all_of(&self.universe, self.rules.over, block).first()?)
    }

    /// What a block makes of S, each with the place to work it out at, in the order of the flow.
    pub fn steps(&self, block: BlockId) -> impl Iterator<Item = (&Set, Place<'_>)> {
        let places = Place::all_of(&self.universe, self.rules.over, block).into_iter();
        self.direction().along(places).map(move |place| (self.set(block, &place), place))
    }

    pub fn direction(&self) -> Direction {
        if self.rules.is_forward { Direction::Forward } else { Direction::Backward }
    }

    fn set(&self, block: BlockId, place: &Place) -> &Set {
        // A statement with an error may read and write anything, so nothing is known after it.
        match (self.cfg().is_broken(block), self.rules.over, self.rules.combine) {
            (true, Kind::Var, Combine::Union) => &Set::Leaf(Leaf::All(Kind::Var)),
            (true, Kind::AExp, Combine::Union) => &Set::Leaf(Leaf::All(Kind::AExp)),
            (true, Kind::Var, Combine::Intersection) => &Set::Leaf(Leaf::Empty(Kind::Var)),
            (true, Kind::AExp, Combine::Intersection) => &Set::Leaf(Leaf::Empty(Kind::AExp)),
            _ => self.rule(place).map_or(const { &Set::Inflow }, |rule| &rule.set),
        }
    }

    /// φ.
    pub fn apply(&self, block: BlockId, inflow: &Facts) -> Facts {
        self.steps(block).fold(inflow.clone(), |facts, (set, place)| place.value(set, &facts))
    }

    /// What the rule for `x := a` makes of a set, where a call gives `x` a value.
    fn bind(&self, x: Var, a: Term, inflow: Facts) -> Facts {
        let place = Place::of_binding(&self.universe, x, a);
        self.rule(&place).map(|rule| place.value(&rule.set, &inflow)).unwrap_or(inflow)
    }

    /// What the rule for `x := a` does to the facts that name `x`, where a call copies some
    /// variable to it: which it kills, and which it generates.
    pub fn overwritten(&self, x: Var) -> [Facts; 2] {
        let (about, result) = (self.universe.containing(self.rules.over, x), Term::Variable(x));
        let after = |had: bool| {
            let before = if had { about.clone() } else { about.emptied() };
            let mut after = match self.rules.over {
                Kind::Var if self.keeps(x, result, had, &|_| false) => about.clone(),
                Kind::Var => about.emptied(),
                Kind::AExp => self.bind(x, result, before),
                // The block of the return has a rule for these.
                Kind::Def | Kind::Lab => before,
            };
            after.intersect(&about);
            after
        };
        [about.clone().without(&after(true)), after(false)]
    }

    /// For an analysis over Var: whether that rule leaves `x` in the set. It sees only whether `x`
    /// `was` there, and which variables of `a` the set `has`.
    pub fn keeps(&self, x: Var, a: Term, was: bool, has: &dyn Fn(Var) -> bool) -> bool {
        let (new, variables) = (self.universe.new_variable(), self.cfg().terms.variables_in(a));
        let inflow = variables.filter(|&y| has(y)).map(bit).chain(was.then_some(new));
        self.bind(x, a, self.universe.with_new_variable().emptied().with(inflow)).contains(new)
    }
}
