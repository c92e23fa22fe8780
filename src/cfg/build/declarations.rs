//! What a declaration without a value does, although it is no block.

use rustc_hash::FxHashMap;

use super::{Builder, Loose};
use crate::cfg::{BlockId, Terms, Var};
use crate::syntax::{Action, Name, Notation, PhraseId, Syntax, Variable};

/// For the edge from one block to another, the variables that are declared on the way.
pub type Declared = FxHashMap<(BlockId, BlockId), Vec<Var>>;

impl Builder<'_> {
    /// In a loop, each round that passes a declaration gets a new variable.
    ///
    /// The analyses need not know. The first round gets here with no fact about the variable, so they
    /// assume nothing of it. A `goto` could pass over the declaration, and then that would not hold.
    pub(super) fn declare(&mut self, phrase: PhraseId, name: &Name) {
        let syntax = self.syntax;
        let is_new = syntax.scopes.is_unset_at(syntax.phrases[phrase].place(name.span));
        if is_new && !self.loops.is_empty() && syntax.jumps.gotos.is_empty() {
            self.declare_on_the_way(&[syntax.routines.variable(self.scope.routine(), &name.text)]);
        }
    }

    /// On whatever leads to the next block.
    pub(super) fn declare_on_the_way(&mut self, variables: &[Variable]) {
        for loose in &self.loose {
            match *loose {
                Loose::Edge(edge) => {
                    self.declared.extend(variables.iter().map(|x| (edge, x.clone())))
                }
                Loose::Head(depth) => self.loops[depth].declared.extend_from_slice(variables),
                Loose::Place(_) | Loose::Main => {}
            }
        }
    }

    pub(super) fn declared_on_edges(&self) -> Declared {
        let mut declared = Declared::default();
        for (edge, variable) in &self.declared {
            let edge = self.edges[*edge];
            if let (Some(ends), Some(x)) =
                (edge.from.block().zip(edge.to.block()), self.terms.number_of(variable))
            {
                declared.entry(ends).or_default().push(x);
            }
        }
        declared
    }
}

/// In a C program with a `main`, a global `int g;` starts at 0.
pub(super) fn zeroed<'a>(syntax: &'a Syntax, terms: &'a Terms) -> impl Iterator<Item = Var> + 'a {
    let routines = &syntax.routines;
    let is_c_program =
        syntax.notation == Notation::C && routines.named("main") == Some(routines.main);
    let outside = routines.outside(syntax).take_while(move |_| is_c_program);
    let typed =
        outside.filter(|phrase| phrase.declares && !syntax.text()[phrase.span].starts_with("var"));
    typed.flat_map(|phrase| phrase.actions()).filter_map(|action| match action {
        Action::Declare(name, _) if syntax.arrays.get(&Variable::global(&name.text)).is_none() => {
            terms.global(&name.text)
        }
        _ => None,
    })
}
