//! Procedures and calls, and what follows from who calls whom.
//!
//! The graph of blocks keeps each routine apart, and in it a call flows straight to its return.
//! `points.rs` adds the edges between routines.

use std::sync::OnceLock;

use smallvec::SmallVec;
use smol_str::SmolStr;

use super::{BlockId, BlockKind, Cfg, Edge, EdgeKind, Graph, Node, Term, Var};
use crate::ids::{IndexVec, define_index_type, index_vec};
use crate::lattice::BitSet;
use crate::syntax::{Passing, RoutineId, Syntax};

define_index_type! {
    /// A call's place among all calls, in the order of their blocks.
    pub struct CallId = u32;
}

/// A list that is short as a rule, and then needs no memory of its own.
pub type Few<T> = SmallVec<[T; 4]>;

#[derive(Default)]
pub struct Routine {
    /// Empty for the statements outside all procedures.
    pub name: SmolStr,
    /// Its entry and its exit. Only the program may lack them.
    pub ends: Option<[BlockId; 2]>,
    /// Those that are passed by value.
    pub parameters: Few<Var>,
    /// Its `res` parameters, and `value`.
    pub results: Few<Var>,
    /// The variable that `return a` assigns.
    pub value: Option<Var>,
    /// Whether that is a parameter after `returns`, which the text can name.
    pub is_value_named: bool,
    /// In ascending order.
    pub locals: Few<Var>,
    /// The global variables whose names it has taken for its own, even if it never uses those.
    pub hidden: Few<Var>,
    /// The calls in it.
    pub calls: Few<CallId>,
    /// The calls of it.
    pub callers: Few<CallId>,
    /// No call leads to it from the program, or a broken statement may be one.
    pub is_called_from_outside: bool,
    /// Whether the program may end before it returns.
    pub may_halt: bool,
    pub(super) visible: OnceLock<BitSet<Var>>,
}

pub struct Call {
    pub caller: RoutineId,
    pub callee: RoutineId,
    /// The block of the call. That of the return is the next.
    pub block: BlockId,
    /// One for each of the callee's `parameters`.
    pub arguments: Few<Term>,
    /// What the return copies, in that order.
    pub results: Few<CopyBack>,
    /// For a call in an expression, the variable that holds its value.
    pub value: Option<Var>,
    /// How many calls its clause makes before it.
    pub(super) earlier: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CopyBack {
    /// The callee's.
    pub result: Var,
    /// The caller's, or a global one.
    pub target: Var,
}

impl Call {
    pub fn return_block(&self) -> BlockId {
        self.block + 1
    }

    /// Its results, without those that a later one overwrites at once.
    pub fn copies(&self) -> impl Iterator<Item = CopyBack> {
        let is_last = |&(index, copy): &(usize, &CopyBack)| {
            self.results[index + 1..].iter().all(|later| later.target != copy.target)
        };
        self.results.iter().enumerate().filter(is_last).map(|(_, copy)| *copy)
    }

    /// As they are written: also the variables that are given for `res` parameters.
    pub fn all_arguments(&self, syntax: &Syntax) -> Vec<Term> {
        let mut values = self.arguments.iter().copied();
        let targets = self.results.iter().map(|copy| copy.target);
        let mut targets = targets.filter(|&x| Some(x) != self.value).map(Term::Variable);
        let next = |passing| if passing == Passing::Value { values.next() } else { targets.next() };
        self.passings(syntax).map_while(next).collect()
    }

    pub(super) fn passings(&self, syntax: &Syntax) -> impl Iterator<Item = Passing> {
        let parameters = syntax.routines.procedure(self.callee).map(|own| &own.parameters);
        parameters.into_iter().flatten().map(|parameter| parameter.passing)
    }
}

impl Cfg {
    pub fn has_procedures(&self) -> bool {
        self.routines.len() > 1
    }

    /// Whether some procedure is entered, and so is more than a wrapper of the program.
    pub fn has_entries(&self) -> bool {
        self.routines.iter().any(|routine| routine.ends.is_some())
    }

    pub fn routine_of(&self, block: BlockId) -> RoutineId {
        self.blocks[block].routine
    }

    /// The call that a block is, or is the return of.
    pub fn call_at(&self, block: BlockId) -> Option<&Call> {
        match *self.kind(block) {
            BlockKind::Call(call) | BlockKind::CallReturn(call) => Some(&self.calls[call]),
            _ => None,
        }
    }

    /// The entry and the exit of what is called.
    pub fn ends_of(&self, call: &Call) -> [BlockId; 2] {
        self.routines[call.callee].ends.expect("what is called has an entry and an exit")
    }

    /// The textbook's `inter-flow`: each call with its entry, its exit and its return.
    pub fn interflow(&self) -> impl Iterator<Item = [BlockId; 4]> {
        self.calls.iter().map(|call| {
            let [entry, exit] = self.ends_of(call);
            [call.block, entry, exit, call.return_block()]
        })
    }

    /// Each parameter of a call, with its argument.
    pub fn passed<'a>(&'a self, call: &'a Call) -> impl Iterator<Item = (Var, Term)> + 'a {
        self.routines[call.callee].parameters.iter().copied().zip(call.arguments.iter().copied())
    }

    /// The variables that have got their values on the way into a block: the parameters at an
    /// entry, and the targets at a return.
    pub fn bound(&self, block: BlockId) -> Few<Var> {
        match *self.kind(block) {
            BlockKind::Entry => self.routines[self.routine_of(block)].parameters[..].into(),
            BlockKind::CallReturn(call) => {
                self.calls[call].results.iter().map(|copy| copy.target).collect()
            }
            _ => SmallVec::new(),
        }
    }

    /// The variables that the names in a routine stand for: its own, and the global ones that these
    /// do not hide.
    pub fn visible(&self, routine: RoutineId) -> BitSet<Var> {
        let own = &self.routines[routine];
        let find = || {
            let all = self.globals.clone().with(own.locals.iter().copied());
            all.without(&self.globals.emptied().with(self.hidden(routine)))
        };
        own.visible.get_or_init(find).clone()
    }

    pub fn hidden(&self, routine: RoutineId) -> impl Iterator<Item = Var> {
        self.routines[routine].hidden.iter().copied()
    }

    /// Whether only `return a` can assign it.
    pub fn is_returned(&self, x: Var) -> bool {
        let owner = self.terms.owner(x).map(|owner| &self.routines[owner]);
        owner.is_some_and(|owner| owner.value == Some(x) && !owner.is_value_named)
    }

    /// The variables that hold the values of calls.
    pub fn call_values(&self) -> BitSet<Var> {
        self.variables.emptied().with(self.calls.iter().filter_map(|call| call.value))
    }

    /// The global variables that a call of a routine may change.
    pub fn changed_globals(&self, routine: RoutineId) -> &BitSet<Var> {
        &self.changed_globals.get_or_init(|| self.find_changed_globals())[routine]
    }

    fn find_changed_globals(&self) -> IndexVec<RoutineId, BitSet<Var>> {
        let mut changed: IndexVec<RoutineId, _> =
            index_vec![self.globals.emptied(); self.routines.len()];
        for block in self.ids() {
            let own = &mut changed[self.routine_of(block)];
            self.may_define(block).add_to(own);
            own.extend(self.bound(block));
        }
        changed.iter_mut().for_each(|own| _ = own.intersect(&self.globals));
        // Callees come first, so that without recursion each routine has just one turn.
        let mut waiting = callers_first(self);
        let mut is_waiting: IndexVec<RoutineId, bool> = index_vec![true; self.routines.len()];
        while let Some(callee) = waiting.pop() {
            is_waiting[callee] = false;
            let theirs = changed[callee].clone();
            for caller in self.routines[callee].callers.iter().map(|&c| self.calls[c].caller) {
                if changed[caller].union(&theirs)
                    && !std::mem::replace(&mut is_waiting[caller], true)
                {
                    waiting.push(caller);
                }
            }
        }
        changed
    }

    /// For each block, whether `graph` has a path to it on which each return matches its call.
    pub(super) fn find_reachable(&self, graph: &Graph) -> IndexVec<BlockId, bool> {
        let mut seen = index_vec![false; self.blocks.len()];
        let outside = self.routines.iter().filter(|routine| routine.is_called_from_outside);
        let entries = outside.filter_map(|routine| Some(routine.ends?[0]));
        let mut waiting = Vec::from_iter(entries.chain(graph.init()));
        while let Some(block) = waiting.pop() {
            if std::mem::replace(&mut seen[block], true) {
                continue;
            }
            match *self.kind(block) {
                BlockKind::Call(call) => {
                    let [entry, exit] = self.ends_of(&self.calls[call]);
                    waiting.push(entry);
                    waiting.extend(seen[exit].then(|| self.calls[call].return_block()));
                }
                BlockKind::Exit => {
                    let callers = self.routines[self.routine_of(block)].callers.iter();
                    let made = callers.map(|&call| &self.calls[call]).filter(|c| seen[c.block]);
                    waiting.extend(made.map(Call::return_block));
                }
                _ => waiting.extend(graph.successors(block)),
            }
        }
        seen
    }

    /// Fills in what the routines owe to each other, once all their blocks are there.
    pub(super) fn link_routines(&mut self) {
        for (id, call) in self.calls.iter_enumerated() {
            self.routines[call.caller].calls.push(id);
            self.routines[call.callee].callers.push(id);
        }
        self.find_uncalled();

        let leaving = self.graph.incoming(Node::End).iter().filter_map(|edge| edge.from.block());
        let halts = leaving.filter(|&block| *self.kind(block) != BlockKind::Exit);
        let mut waiting = Vec::from_iter(halts.map(|block| self.routine_of(block)));
        while let Some(routine) = waiting.pop() {
            if !std::mem::replace(&mut self.routines[routine].may_halt, true) {
                let callers = self.routines[routine].callers.iter();
                waiting.extend(callers.map(|&call| self.calls[call].caller));
            }
        }
    }

    /// What is called only by a procedure that nothing calls still gets its arguments from there.
    fn find_uncalled(&mut self) {
        let is_called = |routine: &RoutineId| self.routines[*routine].is_called_from_outside;
        let named = Vec::from_iter(self.routines.indices().filter(is_called));
        let mut seen: IndexVec<RoutineId, bool> = index_vec![false; self.routines.len()];
        let roots = [RoutineId::OUTSIDE, self.main].into_iter().chain(named);
        self.mark_called(roots, &mut seen);
        if seen.iter().any(|&is_seen| !is_seen) {
            self.mark_called(callers_first(self).into_iter(), &mut seen);
        }
    }

    /// A root that no earlier one leads to is called from outside, unless it is the program.
    fn mark_called(
        &mut self,
        roots: impl Iterator<Item = RoutineId>,
        seen: &mut IndexVec<RoutineId, bool>,
    ) {
        for root in roots {
            if !seen[root] && root != self.main && root != RoutineId::OUTSIDE {
                self.routines[root].is_called_from_outside = true;
            }
            let mut waiting = vec![root];
            while let Some(routine) = waiting.pop() {
                if !std::mem::replace(&mut seen[routine], true) {
                    let calls = self.routines[routine].calls.iter();
                    waiting.extend(calls.map(|&call| self.calls[call].callee));
                }
            }
        }
    }
}

/// The routines in reverse postorder: each ahead of those that it calls, unless they call it too.
fn callers_first(cfg: &Cfg) -> Vec<RoutineId> {
    let edges = cfg.routines.iter_enumerated().flat_map(|(caller, routine)| {
        let mut callees = Vec::from_iter(routine.calls.iter().map(|&call| cfg.calls[call].callee));
        callees.sort_unstable();
        callees.into_iter().map(move |callee| Edge {
            from: Node::Block(caller),
            kind: EdgeKind::Call,
            to: Node::Block(callee),
        })
    });
    Graph::new(cfg.routines.len(), &Vec::from_iter(edges)).reverse_postorder()
}
