//! Where a rule is applied, and so what its letters stand for.

use smallvec::{SmallVec, smallvec};

use super::universe::{Facts, Universe, bit};
use crate::cfg::{BlockId, BlockKind, Operation, Term, Terms, Var};
use crate::lattice::BitSet;
use crate::syntax::annotations::rules::tree::{Kind, Leaf, Part, Pattern, Property};

pub struct Place<'a> {
    universe: &'a Universe,
    pub pattern: Pattern,
    site: Site<'a>,
    /// What `x`, `i` and `a` stand for. A `print` or a call may have several values.
    target: Option<Var>,
    index: Option<Term>,
    value: SmallVec<[Term; 2]>,
}

#[derive(Clone, Copy)]
enum Site<'a> {
    Block(BlockId),
    /// Where a parameter or the target of a call gets its value. In a recursion `a` may name the
    /// caller's `x`, which is another variable, so `{x}` stands for a new one.
    Binding,
    Start {
        live_at_exit: &'a BitSet<Var>,
        tainted: &'a BitSet<Var>,
    },
}

impl<'a> Place<'a> {
    /// A block is one place as a rule. But a definition needs a label, so over Def an entry or a
    /// return is an assignment for each variable that it defines.
    pub fn all_of(universe: &'a Universe, over: Kind, block: BlockId) -> SmallVec<[Place<'a>; 1]> {
        let (cfg, site) = (&universe.program.cfg, Site::Block(block));
        let pattern = match cfg.kind(block) {
            BlockKind::Assign(..) => Pattern::Assign,
            BlockKind::Store(..) => Pattern::Store,
            BlockKind::Read(_) => Pattern::Read,
            BlockKind::Print(_) | BlockKind::Return(_) => Pattern::Print,
            BlockKind::Test(_) => Pattern::Test,
            BlockKind::Assert(_) => Pattern::Assert,
            BlockKind::Call(_) => Pattern::Call,
            BlockKind::Entry | BlockKind::CallReturn(_)
                if over == Kind::Def && !cfg.bound(block).is_empty() =>
            {
                // All calls share an entry, so an argument is just some variable there.
                let result = |index: usize| Some(cfg.call_at(block)?.results[index].result);
                let assignment = |(index, x)| {
                    Place::assigning(universe, site, x, Term::Variable(result(index).unwrap_or(x)))
                };
                return cfg.bound(block).into_iter().enumerate().map(assignment).collect();
            }
            BlockKind::Entry | BlockKind::Exit | BlockKind::CallReturn(_) => Pattern::Any,
            BlockKind::Skip | BlockKind::Jump | BlockKind::Broken => Pattern::Any,
        };
        let (index, value) = cfg.evaluated(block).split_at((pattern == Pattern::Store).into());
        let (target, index, value) = (cfg.defined(block), index.first().copied(), value.into());
        smallvec![Place { universe, pattern, site, target, index, value }]
    }

    /// As if it were the block `x := a`.
    pub fn of_binding(universe: &'a Universe, x: Var, a: Term) -> Place<'a> {
        Place::assigning(universe, Site::Binding, x, a)
    }

    fn assigning(universe: &'a Universe, site: Site<'a>, x: Var, a: Term) -> Place<'a> {
        Place {
            universe,
            pattern: Pattern::Assign,
            site,
            target: Some(x),
            index: None,
            value: smallvec![a],
        }
    }

    pub fn of_start(
        universe: &'a Universe,
        live_at_exit: &'a BitSet<Var>,
        tainted: &'a BitSet<Var>,
    ) -> Place<'a> {
        let site = Site::Start { live_at_exit, tainted };
        Place {
            universe,
            pattern: Pattern::Any,
            site,
            target: None,
            index: None,
            value: smallvec![],
        }
    }

    pub fn all(&self, kind: Kind) -> &'a Facts {
        match (kind, self.site) {
            (Kind::Var, Site::Binding) => self.universe.with_new_variable(),
            _ => self.universe.all(kind),
        }
    }

    pub fn leaf(&self, leaf: Leaf) -> Facts {
        let (universe, terms) = (self.universe, &self.universe.program.cfg.terms);
        let (none, target) = (|kind| self.all(kind).emptied(), self.target);
        match (leaf, self.site) {
            (Leaf::Empty(kind), _) => none(kind),
            (Leaf::All(kind), _) => self.all(kind).clone(),
            (Leaf::Target, Site::Binding) => none(Kind::Var).with([universe.new_variable()]),
            (Leaf::Target, _) => none(Kind::Var).with(target.map(bit)),
            (Leaf::Label, Site::Block(block)) => none(Kind::Lab).with([bit(block)]),
            (Leaf::Label, _) => none(Kind::Lab),
            (Leaf::Definition, Site::Block(block)) => {
                none(Kind::Def).with(target.map(|x| universe.definition(x, Some(block))))
            }
            (Leaf::Definition, _) => none(Kind::Def),
            (Leaf::FirstValue, _) => {
                none(Kind::Def).with(target.map(|x| universe.definition(x, None)))
            }
            (Leaf::FirstValues, _) => universe.first_values().clone(),
            (Leaf::Variables(part), _) => {
                none(Kind::Var).with(self.terms(part).flat_map(|a| terms.variables_in(a)).map(bit))
            }
            (Leaf::Expressions(part), _) => {
                let mut all = none(Kind::AExp);
                self.terms(part).for_each(|a| add_expressions(terms, a, &mut all));
                all
            }
            (Leaf::Containing(kind), _) => {
                target.map_or(none(kind), |x| universe.containing(kind, x))
            }
            (Leaf::LiveAtExit, Site::Start { live_at_exit, .. }) => live_at_exit.clone().cast(),
            (Leaf::Tainted, Site::Start { tainted, .. }) => tainted.clone().cast(),
            (Leaf::LiveAtExit | Leaf::Tainted, _) => none(Kind::Var),
        }
    }

    pub fn has(&self, property: Property) -> bool {
        let cfg = &self.universe.program.cfg;
        match (property, self.site) {
            (Property::Input, Site::Block(block)) => cfg.reads_input(block),
            (Property::Input, _) => self.value.iter().any(|&a| cfg.terms.has_input(a)),
            (Property::Removable, Site::Block(block)) => cfg.is_removable(block),
            (Property::Removable, _) => false,
            (Property::Random, _) => self.terms(Part::Whole).any(|a| is_random(&cfg.terms, a)),
        }
    }

    fn terms(&self, part: Part) -> impl Iterator<Item = Term> {
        let value = if part == Part::Index { &[] } else { &self.value[..] };
        self.index.filter(|_| part != Part::Value).into_iter().chain(value.iter().copied())
    }
}

fn is_random(terms: &Terms, term: Term) -> bool {
    term == Term::Unknown
        || matches!(terms.operation(term), Some(Operation::Random(..)))
        || terms.operands(term).any(|operand| is_random(terms, operand))
}

fn add_expressions(terms: &Terms, term: Term, all: &mut Facts) {
    if let Term::Expression(e) = term {
        all.insert(bit(e));
    }
    terms.operands(term).for_each(|operand| add_expressions(terms, operand, all));
}
