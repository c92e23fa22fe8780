//! The blocks of procedures and calls.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::{Builder, Loose};
use crate::cfg::routines::{Call, CopyBack, Few, Routine};
use crate::cfg::scope::value_name;
use crate::cfg::{BlockKind, EdgeKind, Node, Var};
use crate::syntax::{
    self, Action, Body, ExprKind, Passing, PhraseId, Procedure, RoutineId, Statement, Variable,
    mentions,
};

impl Builder<'_> {
    /// A call may come ahead of its procedure, so all parameters are numbered first.
    pub(super) fn declare_routines(&mut self) {
        self.routines.push(Routine::default());
        for (id, procedure) in self.syntax.routines.procedures() {
            let mut routine = Routine {
                name: procedure.name.text.clone(),
                is_called_from_outside: procedure.is_named_in_error,
                ..Routine::default()
            };
            for parameter in &procedure.parameters {
                let x = self.local(id, parameter.name.text.clone());
                match parameter.passing {
                    Passing::Value => routine.parameters.push(x),
                    Passing::Result | Passing::Returned => routine.results.push(x),
                }
                if parameter.passing == Passing::Returned {
                    routine.value.get_or_insert(x);
                    routine.is_value_named = true;
                }
            }
            self.routines.push(routine);
        }
    }

    fn local(&mut self, routine: RoutineId, name: SmolStr) -> Var {
        self.terms.add_variable(&Variable { owner: Some(routine), name })
    }

    /// The variable that holds what a procedure returns: `result`, unless that name is taken.
    pub(super) fn value_of(&mut self, routine: RoutineId) -> Var {
        if let Some(value) = self.routines[routine].value {
            return value;
        }
        let (syntax, mut name) = (self.syntax, String::from("result"));
        let may_have_it = |own: &&Procedure| {
            let span = syntax.phrases[own.head()].span.to(syntax.phrases[own.last()].span);
            !syntax.text()[span].is_ascii() || syntax.text()[span].contains("result")
        };
        if let Some(procedure) = syntax.routines.procedure(routine).filter(may_have_it) {
            let names = procedure.phrases.clone().flat_map(|own| mentions::in_phrase(syntax, own));
            let taken = FxHashSet::from_iter(names.map(|(own, _)| own.text));
            while taken.contains(name.as_str()) || procedure.locals.contains(name.as_str()) {
                name.push('\'');
            }
        }
        let value = self.local(routine, name.into());
        self.routines[routine].value = Some(value);
        self.routines[routine].results.push(value);
        value
    }

    /// What stands ahead of a definition flows to what stands after it.
    pub(super) fn procedure(&mut self, statement: &Statement, body: &Body) {
        let routines = &self.syntax.routines;
        let id = routines.around(statement.first);
        let Some(procedure) = routines.procedure(id) else { return };
        let outside = std::mem::take(&mut self.loose);
        self.scope.move_to(id);
        self.loose.extend((id == routines.main).then_some(Loose::Main));

        let entry = procedure.has_entry_and_exit.then(|| {
            self.written.extend(procedure.labels[0].map(|label| (self.blocks.next_idx(), label)));
            let entry = self.push(statement.first, 0, BlockKind::Entry);
            self.go_on_from(Node::Block(entry));
            entry
        });
        self.returns = entry.map(|_| Vec::new());
        if procedure.is_spoilt && !self.is_draft {
            self.spoilt(statement)
        } else {
            self.inner(statement, body)
        }
        if let Some((entry, returns)) = entry.zip(self.returns.take()) {
            self.loose.extend(returns);
            self.written.extend(procedure.labels[1].map(|label| (self.blocks.next_idx(), label)));
            let exit = self.push(statement.last, 0, BlockKind::Exit);
            self.routines[id].ends = Some([entry, exit]);
            if id == routines.main {
                self.edge(Node::Block(exit), EdgeKind::Next);
            }
        }
        self.flow_to(Node::End);
        self.loose = outside;
        self.scope.move_to(RoutineId::OUTSIDE);
    }

    /// Its flow is not known, so its statements are broken blocks in a row. There is at least one.
    fn spoilt(&mut self, statement: &Statement) {
        let syntax = self.syntax;
        let with_blocks = statement.phrases().filter(|&phrase| syntax.phrases[phrase].has_block());
        let mut phrases = Vec::from_iter(with_blocks);
        phrases.extend(phrases.is_empty().then_some(statement.first));
        for phrase in phrases {
            self.take_label(phrase);
            let block = self.push(phrase, 0, BlockKind::Broken);
            self.go_on_from(Node::Block(block));
            let calls = syntax.phrases[phrase].actions().flat_map(Action::calls);
            for callee in calls.filter_map(|call| syntax.routines.named(&call.name.text)) {
                self.routines[callee].is_called_from_outside = true;
            }
        }
        self.pass_places(statement.last, |_| true);
    }

    /// Adds the calls of a clause, each after those in its arguments. Gives the last return block's
    /// edge if the clause is itself a call, and so needs no other block.
    pub(super) fn calls(&mut self, phrase: PhraseId, clause: usize) -> Option<usize> {
        let action = &self.syntax.phrases[phrase].clauses().get(clause)?.action;
        let (calls, mut names) = (action.calls(), FxHashSet::default());
        for (earlier, written) in calls.iter().enumerate() {
            let is_last = earlier + 1 == calls.len();
            let is_statement = is_last && matches!(action, Action::Call(_));
            let mut call = self.call(phrase, written, earlier);
            if !is_statement {
                let mut name =
                    self.terms.call_text(&written.name.text, &call.all_arguments(self.syntax));
                name = value_name(&name);
                while calls.len() > 1 && !names.insert(name.clone()) {
                    name.push('\'');
                }
                let target = self.local(call.caller, name.into());
                call.results.push(CopyBack { result: self.value_of(call.callee), target });
                call.value = Some(target);
                self.scope.values.insert(written.span, target);
            }
            let return_label = self.syntax.return_label(phrase).filter(|_| is_last);
            if (is_statement || return_label.is_some()) && self.take_label(phrase) {
                self.written.extend(return_label.map(|(label, _)| (call.return_block(), label)));
            }
            let id = self.calls.push(call);
            let block = self.push(phrase, clause, BlockKind::Call(id));
            self.go_on_from(Node::Block(block));
            let back = Node::Block(self.push(phrase, clause, BlockKind::CallReturn(id)));
            if is_statement {
                return Some(self.edge(back, EdgeKind::Next));
            }
            self.go_on_from(back);
        }
        None
    }

    fn call(&mut self, phrase: PhraseId, written: &syntax::Call, earlier: usize) -> Call {
        let routines = &self.syntax.routines;
        let callee = routines.named(&written.name.text).expect("a wrong call is a broken phrase");
        let parameters = routines.procedure(callee).map_or(&[][..], |own| &own.parameters);
        let (mut arguments, mut results) = (Few::new(), Few::new());
        for (parameter, argument) in parameters.iter().zip(&written.arguments) {
            match (parameter.passing, &argument.kind) {
                (Passing::Result | Passing::Returned, ExprKind::Variable(name)) => {
                    let result = self.local(callee, parameter.name.text.clone());
                    results.push(CopyBack { result, target: self.variable(name) });
                }
                _ => arguments.push(self.term(phrase, argument)),
            }
        }
        let (caller, block) = (self.scope.routine(), self.blocks.next_idx());
        Call { caller, callee, block, arguments, results, value: None, earlier }
    }
}
