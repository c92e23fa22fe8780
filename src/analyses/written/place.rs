//! Where a rule is applied, and so what its letters stand for.

use smallvec::{SmallVec, smallvec};

use super::universe::{Facts, Universe, bit};
use crate::cfg::{BlockId, BlockKind, Term, Terms, Var};
use crate::lattice::BitSet;
use crate::syntax::annotations::rules::tree::{Kind, Leaf, Part, Pattern, Property};

pub struct Place<'a> {
    universe: &'a Universe,
    pub pattern: Pattern,
    site: Site<'a>,
    /// `x`. Only an entry or a return has several.
    targets: SmallVec<[Var; 4]>,
    index: &'a [Term],
    value: &'a [Term],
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
    pub fn of_block(universe: &'a Universe, over: Kind, block: BlockId) -> Place<'a> {
        let cfg = &universe.program.cfg;
        let (mut targets, terms) = (SmallVec::from_iter(cfg.defined(block)), cfg.evaluated(block));
        let pattern = match cfg.kind(block) {
            BlockKind::Assign(..) => Pattern::Assign,
            BlockKind::Store(..) => Pattern::Store,
            BlockKind::Read(_) => Pattern::Read,
            BlockKind::Print(_) | BlockKind::Return(_) => Pattern::Print,
            BlockKind::Test(_) => Pattern::Test,
            BlockKind::Assert(_) => Pattern::Assert,
            BlockKind::Call(_) => Pattern::Call,
            // A definition needs a label, so these blocks make those of parameters and results.
            BlockKind::Entry | BlockKind::CallReturn(_) if over == Kind::Def => {
                targets = cfg.bound(block);
                if targets.is_empty() { Pattern::Any } else { Pattern::Assign }
            }
            BlockKind::Entry | BlockKind::Exit | BlockKind::CallReturn(_) => Pattern::Any,
            BlockKind::Skip | BlockKind::Jump | BlockKind::Broken => Pattern::Any,
        };
        let (index, value) = terms.split_at((pattern == Pattern::Store).into());
        Place { universe, pattern, site: Site::Block(block), targets, index, value }
    }

    /// As if it were the block `x := a`.
    pub fn of_binding(universe: &'a Universe, x: Var, a: &'a Term) -> Place<'a> {
        let (pattern, value) = (Pattern::Assign, std::slice::from_ref(a));
        Place { universe, pattern, site: Site::Binding, targets: smallvec![x], index: &[], value }
    }

    pub fn of_start(
        universe: &'a Universe,
        live_at_exit: &'a BitSet<Var>,
        tainted: &'a BitSet<Var>,
    ) -> Place<'a> {
        let (site, targets) = (Site::Start { live_at_exit, tainted }, SmallVec::new());
        Place { universe, pattern: Pattern::Any, site, targets, index: &[], value: &[] }
    }

    pub fn all(&self, kind: Kind) -> &'a Facts {
        match (kind, self.site) {
            (Kind::Var, Site::Binding) => self.universe.with_new_variable(),
            _ => self.universe.all(kind),
        }
    }

    pub fn leaf(&self, leaf: Leaf) -> Facts {
        let (universe, terms) = (self.universe, &self.universe.program.cfg.terms);
        let (none, targets) = (|kind| self.all(kind).emptied(), self.targets.iter().copied());
        match (leaf, self.site) {
            (Leaf::Empty(kind), _) => none(kind),
            (Leaf::All(kind), _) => self.all(kind).clone(),
            (Leaf::Target, Site::Binding) => none(Kind::Var).with([universe.new_variable()]),
            (Leaf::Target, _) => none(Kind::Var).with(targets.map(bit)),
            (Leaf::Label, Site::Block(block)) => none(Kind::Lab).with([bit(block)]),
            (Leaf::Label, _) => none(Kind::Lab),
            (Leaf::Definition, Site::Block(block)) => {
                none(Kind::Def).with(targets.map(|x| universe.definition(x, Some(block))))
            }
            (Leaf::Definition, _) => none(Kind::Def),
            (Leaf::FirstValue, _) => {
                none(Kind::Def).with(targets.map(|x| universe.definition(x, None)))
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
            (Leaf::Containing(kind), _) => targets.fold(none(kind), |mut all, x| {
                all.union(&universe.containing(kind, x));
                all
            }),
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
        }
    }

    fn terms(&self, part: Part) -> impl Iterator<Item = Term> {
        let index = if part == Part::Value { &[] } else { self.index };
        let value = if part == Part::Index { &[] } else { self.value };
        index.iter().chain(value).copied()
    }
}

fn add_expressions(terms: &Terms, term: Term, all: &mut Facts) {
    if let Term::Expression(e) = term {
        all.insert(bit(e));
    }
    terms.operands(term).for_each(|operand| add_expressions(terms, operand, all));
}
