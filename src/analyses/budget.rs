//! How much work an analysis that a file writes may take. Steps are counted and not timed, so a file
//! gets the same verdict on every machine.

use crate::cfg::{BlockId, Cfg, Term, Terms};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::text::{Span, thousands};

pub struct Budget {
    left: Option<usize>,
    /// The operations of its largest rule.
    size: usize,
    /// What one operation may cost on sets of this program.
    weight: usize,
}

impl Budget {
    /// The `analyses` of one file share the steps equally.
    pub fn new(analyses: usize, size: usize, facts: usize) -> Budget {
        Budget { left: Some(limits::RULE_STEPS / analyses), size, weight: 1 + facts / 1_024 }
    }

    /// Pays for applying a rule to each of some blocks. Says whether there was enough.
    pub fn spend_on(&mut self, cfg: &Cfg, blocks: impl IntoIterator<Item = BlockId>) -> bool {
        blocks.into_iter().all(|block| self.spend(self.price(cfg, block)))
    }

    /// The steps that applying a rule to a block may take.
    pub fn price(&self, cfg: &Cfg, block: BlockId) -> usize {
        let terms: usize = cfg.evaluated(block).iter().map(|&a| size(&cfg.terms, a)).sum();
        // Each parameter and each result is an assignment of its own.
        let bindings =
            cfg.call_at(block).map_or(0, |call| call.arguments.len()) + 2 * cfg.bound(block).len();
        self.unit().saturating_mul(1 + bindings).saturating_add(self.size.saturating_mul(terms / 8))
    }

    /// The same for the smallest block.
    pub fn unit(&self) -> usize {
        self.size * self.weight
    }

    pub fn spend(&mut self, steps: usize) -> bool {
        self.left = self.left.and_then(|left| left.checked_sub(steps));
        self.left.is_some()
    }

    /// `None` if there has been enough. `name` is where the analysis is named.
    pub fn refusal(&self, name: Span) -> Option<Diagnostic> {
        let message = format!(
            "this analysis takes too long on this program: those of one file share {} steps",
            thousands(limits::RULE_STEPS)
        );
        let help = "try a smaller program, shorter rules, or fewer analyses in the file";
        self.left.is_none().then(|| Diagnostic::new(Code::LimitExceeded, name, message).help(help))
    }
}

fn size(terms: &Terms, term: Term) -> usize {
    1 + terms.operands(term).map(|operand| size(terms, operand)).sum::<usize>()
}
