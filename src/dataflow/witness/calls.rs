//! The walk through procedures. Each is walked once for each fact, whichever calls lead there, and
//! each way through it is then offered to just those calls. So recursion ends.

use std::hash::Hash;

use super::{From, Origin, Search, Stack, Visit, boundary};
use crate::cfg::{BlockId, BlockKind, Call};
use crate::dataflow::{Direction, Way};

/// The walk through a procedure for one fact.
pub struct Frame<F> {
    /// The visits of the calls that have led to it.
    calls: Vec<usize>,
    /// Those at its far end, each with the fact that is asked about beyond it.
    ends: Vec<(usize, F)>,
}

impl<'a, F: Copy + Ord + Hash> Search<'a, F> {
    /// Goes on between routines. Says whether that is all that there is to do.
    pub(super) fn cross(&mut self, visit: usize, fact: F) -> bool {
        let (cfg, Visit { block, stack, .. }) = (self.cfg, self.visits[visit]);
        match (cfg.kind(block), self.flow.direction, stack) {
            (&BlockKind::CallReturn(call), Direction::Forward, _)
            | (&BlockKind::Call(call), Direction::Backward, _) => {
                self.pass_call(visit, &cfg.calls[call], fact);
                true
            }
            (BlockKind::Entry, Direction::Forward, Stack::Frame(frame))
            | (BlockKind::Exit, Direction::Backward, Stack::Frame(frame)) => {
                self.frames[frame].ends.push((visit, fact));
                for call in self.frames[frame].calls.clone() {
                    self.come_back(call, visit, fact);
                }
                true
            }
            (BlockKind::Entry, Direction::Forward, Stack::Left(left))
            | (BlockKind::Exit, Direction::Backward, Stack::Left(left)) => {
                self.leave_context(visit, fact, left)
            }
            _ => false,
        }
    }

    /// The search has not come in by a call, so it leaves by each that its context allows.
    fn leave_context(&mut self, visit: usize, fact: F, left: usize) -> bool {
        let (cfg, (context, is_whole)) = (self.cfg, self.context);
        let (routine, known) =
            (cfg.routine_of(self.visits[visit].block), context.iter().nth_back(left));
        let stack = Stack::Left(left + usize::from(known.is_some()));
        for call in cfg.routines[routine].callers.iter().map(|&call| &cfg.calls[call]) {
            if known.map_or(!is_whole, |&label| label == cfg.label(call.block))
                && self.possible.is_none_or(|possible| possible.reaches(call.block))
            {
                self.go_to_caller(call, visit, fact, stack, From::Visit(visit));
            }
        }
        if known.is_none() && cfg.routines[routine].is_called_from_outside {
            let holds = self.question.outside(routine, fact);
            self.find(Origin { procedure: Some(routine), holds, ..boundary(visit, fact) });
        }
        known.is_some()
    }

    /// A local fact goes round the procedure, and any other through it.
    fn pass_call(&mut self, visit: usize, call: &'a Call, fact: F) {
        let origin = Origin { block: Some(call.return_block()), ..boundary(visit, fact) };
        let mut through = self.question.at_call(call, Way::Out, fact);
        if self.question.is_local(fact) {
            let is_backward = self.flow.direction == Direction::Backward;
            if is_backward && self.cfg.routines[call.callee].may_halt {
                self.find(Origin {
                    holds: self.question.at_boundary(fact),
                    ..boundary(visit, fact)
                });
            }
            through.settled = self.question.at_call(call, Way::Around, fact).settled;
            if through.settled.is_none() {
                let (block, stack) = (self.other_block(call), self.visits[visit].stack);
                return self.add(Visit { block, fact, stack, from: From::Visit(visit) });
            }
        }
        let (_, block) = self.flow.direction.ends(&self.cfg.ends_of(call));
        for fact in self.follow(through, origin) {
            let count = self.frames.len();
            let frame = *self.frame_of.entry((call.callee, fact)).or_insert(count);
            if frame == count {
                self.frames.push(Frame { calls: Vec::new(), ends: Vec::new() });
                self.add(Visit {
                    block,
                    fact,
                    stack: Stack::Frame(frame),
                    from: From::Call(visit),
                });
            }
            self.frames[frame].calls.push(visit);
            for (end, fact) in self.frames[frame].ends.clone() {
                self.come_back(visit, end, fact);
            }
        }
    }

    fn come_back(&mut self, call_visit: usize, end: usize, fact: F) {
        let Visit { block, stack, .. } = self.visits[call_visit];
        if let Some(call) = self.cfg.call_at(block) {
            self.go_to_caller(call, end, fact, stack, From::Body(call_visit, end));
        }
    }

    fn go_to_caller(&mut self, call: &Call, end: usize, fact: F, stack: Stack, from: From) {
        let (block, verdict) =
            (self.other_block(call), self.question.at_call(call, Way::Into, fact));
        let origin = match self.question.is_set_by(call, fact) {
            true => Origin { block: Some(block), ..boundary(end, fact) },
            false => Origin { procedure: Some(call.callee), ..boundary(end, fact) },
        };
        for fact in self.follow(verdict, origin) {
            self.add(Visit { block, fact, stack, from });
        }
    }

    /// The block of a call that the walk comes to last.
    fn other_block(&self, call: &Call) -> BlockId {
        self.flow.direction.ends(&[call.block, call.return_block()]).0
    }
}
