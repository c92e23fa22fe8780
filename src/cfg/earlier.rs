//! An edit leaves most phrases as they are, and their blocks are copied from the earlier graph.
//!
//! Its terms lie close together and their names have been looked up, so this is much quicker than
//! going through the phrases' trees again. The terms are numbered anew, so the graph is the same.

use super::terms::Renumbering;
use super::{BlockId, BlockKind, Cfg, Term, Terms};
use crate::ids::{IndexVec, index_vec};
use crate::syntax::{PhraseId, Syntax};

pub(super) struct Earlier<'a> {
    cfg: &'a Cfg,
    /// For each new phrase that the earlier text has too, the block of its first clause there.
    blocks: IndexVec<PhraseId, Option<BlockId>>,
    renumbering: Renumbering<'a>,
}

impl<'a> Earlier<'a> {
    /// `cfg` is the graph of `old`.
    pub fn new(cfg: &'a Cfg, old: &Syntax, new: &Syntax) -> Earlier<'a> {
        let mut blocks = index_vec![None; new.phrases.len()];
        for (id, block) in cfg.blocks.iter_enumerated().filter(|(_, block)| block.clause == 0) {
            // A phrase is as far from the start as it was, or else as far from the end.
            let from_end = old.phrases.len() - block.phrase.index();
            let places = [Some(block.phrase.index()), new.phrases.len().checked_sub(from_end)];
            for place in places.into_iter().flatten().map(PhraseId::new) {
                let phrase = new.phrases.get(place);
                if phrase.is_some_and(|phrase| phrase.shares_content(&old.phrases[block.phrase])) {
                    blocks[place] = Some(id);
                }
            }
        }
        Earlier { cfg, blocks, renumbering: Renumbering::of(&cfg.terms) }
    }

    /// Adds the terms of a phrase's first clause to `terms`, and tells `met` of each.
    pub fn copy(
        &mut self,
        phrase: PhraseId,
        terms: &mut Terms,
        met: &mut impl FnMut(Term),
    ) -> Option<BlockKind> {
        let old = &mut self.renumbering;
        Some(match *self.cfg.kind(self.blocks[phrase]?) {
            BlockKind::Assign(x, a) => {
                BlockKind::Assign(old.variable(x, terms), old.term(a, terms, met))
            }
            BlockKind::Store(a, both) => {
                BlockKind::Store(old.variable(a, terms), both.map(|own| old.term(own, terms, met)))
            }
            BlockKind::Read(x) => BlockKind::Read(old.variable(x, terms)),
            BlockKind::Print(ref values) => {
                BlockKind::Print(values.iter().map(|&value| old.term(value, terms, met)).collect())
            }
            BlockKind::Assert(b) => BlockKind::Assert(old.term(b, terms, met)),
            BlockKind::Test(b) => BlockKind::Test(old.term(b, terms, met)),
            BlockKind::Return(a) => BlockKind::Return(old.term(a, terms, met)),
            ref kind @ (BlockKind::Skip | BlockKind::Jump | BlockKind::Broken) => kind.clone(),
            BlockKind::Entry | BlockKind::Exit | BlockKind::Call(_) | BlockKind::CallReturn(_) => {
                return None;
            }
        })
    }
}
