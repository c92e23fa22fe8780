//! A block's row of each analysis's table, and why the facts under the cursor hold or do not.

use super::{Settings, chains, cursor};
use crate::analyses::why::labels;
use crate::analyses::{Definition, Value};
use crate::cfg::{BlockId, ExprId, Term, Var};
use crate::dataflow::{Fact, Side};
use crate::limits;
use crate::report::{columns, markdown};
use crate::snapshot::Snapshot;
use crate::syntax::LabelStyle;
use crate::syntax::annotations::claim::{AnalysisName, Column};
use crate::text::{Span, printable, shorten};
use AnalysisName::*;

/// The characters of one set in the table.
const CELL: usize = 48;
/// The facts of one analysis that are explained at once.
const FACTS: usize = 3;

pub struct Hover {
    pub span: Span,
    /// The block with its label.
    title: String,
    /// Editors show only so many lines, so what was asked about comes first: reasons, or the table.
    is_on_fact: bool,
    /// Sentences, with code between backticks.
    reasons: Vec<(AnalysisName, String)>,
    rows: Vec<(AnalysisName, [String; 4])>,
    notes: Vec<String>,
}

pub fn hover(snapshot: &Snapshot, offset: usize, settings: &Settings) -> Option<Hover> {
    let block = cursor::block_at(snapshot, offset)?;
    Some(describe(snapshot, block, Focus::at(snapshot, block, offset), settings))
}

/// What hovering the label of a block shows.
pub fn of_label(snapshot: &Snapshot, block: BlockId, settings: &Settings) -> Hover {
    describe(snapshot, block, Focus::default(), settings)
}

/// The part of a block that the cursor is on.
#[derive(Clone, Copy, Default)]
struct Focus {
    span: Option<Span>,
    assigned: Option<Var>,
    read: Option<Var>,
    /// The smallest one around the cursor.
    expression: Option<ExprId>,
}

impl Focus {
    fn at(snapshot: &Snapshot, block: BlockId, offset: usize) -> Focus {
        let (cfg, syntax) = (snapshot.cfg(), &snapshot.syntax);
        let is_under = |span: Span| (span.start()..span.end()).contains(&offset);
        let target = cfg.target_span(syntax, block);
        if let Some(x) = cfg.assigned(block).filter(|_| is_under(target)) {
            return Focus { span: Some(target), assigned: Some(x), ..Focus::default() };
        }
        let mut focus = Focus::default();
        cfg.walk(syntax, block, &mut |occurrence| {
            let span = Some(occurrence.span);
            match occurrence.term {
                _ if !is_under(occurrence.outer) => return false,
                Term::Variable(x) => focus = Focus { span, read: Some(x), ..focus },
                Term::Expression(e) => focus = Focus { span, expression: Some(e), ..focus },
                _ => {}
            }
            true
        });
        focus
    }
}

fn describe(snapshot: &Snapshot, block: BlockId, focus: Focus, settings: &Settings) -> Hover {
    let (text, label) = (snapshot.block_text(block), snapshot.cfg().label(block));
    let mut hover = Hover {
        span: focus.span.unwrap_or(snapshot.span(block)),
        title: format!("[{}{}", shorten(&text, 80), LabelStyle::Raised.close(label)),
        is_on_fact: focus.span.is_some(),
        reasons: Vec::new(),
        rows: Vec::new(),
        notes: Vec::new(),
    };
    if snapshot.directives.quiz {
        hover.notes.push("The sets are hidden during the quiz.".into());
        return hover;
    }
    for (position, instance) in snapshot.instances(&settings.hover_analyses).into_iter().enumerate()
    {
        let analysis = instance.name;
        let cell = |column| instance.cell(block, column).map(|v| instance.show_within(&v, CELL));
        hover.rows.push((analysis, Column::ALL.map(|column| cell(column).unwrap_or_default())));

        let explainer = Explainer { snapshot, analysis, block };
        let reasons = match focus.span {
            // It would repeat the reason for liveness word for word.
            Some(_) if analysis == Dv && settings.hover_analyses.contains(&Lv) => Vec::new(),
            Some(_) => explainer.focus(focus),
            // More would bury the table.
            None if position < 2 => explainer.exit(),
            None => Vec::new(),
        };
        hover.reasons.extend(reasons.into_iter().map(|reason| (analysis, reason)));
        let convention = snapshot.convention(analysis).filter(|new| !hover.notes.contains(new));
        hover.notes.extend(convention);
    }
    if !snapshot.syntax.errors.is_empty() {
        hover.notes.push("a statement with an error may read and write anything".into());
    }
    hover
}

/// Picks the facts of one analysis that are worth a sentence.
struct Explainer<'a> {
    snapshot: &'a Snapshot,
    analysis: AnalysisName,
    block: BlockId,
}

impl Explainer<'_> {
    fn focus(&self, focus: Focus) -> Vec<String> {
        let (cfg, block) = (self.snapshot.cfg(), self.block);
        match (self.analysis, focus.assigned, focus.read, focus.expression) {
            (Lv | Dv | Cp, Some(x), ..) => vec![self.here(Side::Exit, x)],
            (Rd, Some(x), ..) => vec![self.reads_reached(x)],
            // After `x := x + 1` it is another value that is live.
            (Lv | Dv, _, Some(x), _) if cfg.assigned(block) == Some(x) => {
                vec![self.here(Side::Entry, x)]
            }
            (Lv, _, Some(x), _) => vec![self.here(Side::Entry, x), self.after(x)],
            (Dv, _, Some(x), _) => vec![self.after(x)],
            (Cp, _, Some(x), _) => vec![self.here(Side::Entry, x)],
            (Rd, _, Some(variable), _) => {
                let reaching = self.snapshot.reaching().at(block, Side::Entry);
                let facts = chains::definitions(cfg, block, variable)
                    .map(|block| {
                        self.snapshot.program.definitions().fact(Definition { variable, block })
                    })
                    .filter(|&fact| reaching.contains(fact));
                self.first_of(facts.collect(), |fact| self.here(Side::Entry, fact))
            }
            (Ae, .., Some(e)) => vec![self.here(Side::Entry, e)],
            (Vb, .., Some(e)) => vec![self.after(e)],
            _ => Vec::new(),
        }
    }

    /// The facts that hold after the block, which the hint at the end of its line shows.
    fn exit(&self) -> Vec<String> {
        let instance = self.snapshot.instance(self.analysis);
        let facts = match instance.at(self.block, Side::Exit) {
            Value::Set(set) => instance.program.sorted(instance.kind(), &set.facts),
            Value::State(state) => state.lifted().into_iter().flat_map(|s| s.below_top()).collect(),
        };
        self.first_of(facts, |fact| self.after(fact))
    }

    fn first_of(&self, facts: Vec<Fact>, explain: impl Fn(Fact) -> String) -> Vec<String> {
        let more = (facts.len() > FACTS).then(|| format!("and {} more", facts.len() - FACTS));
        facts.into_iter().take(FACTS).map(explain).chain(more).collect()
    }

    fn reads_reached(&self, x: Var) -> String {
        let cfg = self.snapshot.cfg();
        let definition = format!("`({},{})`", shorten(cfg.terms.name(x), 60), self.label());
        match &chains::reads(cfg, &[Some(self.block)], x)[..] {
            [] => format!("{definition} reaches no read"),
            reads => {
                let noun = if reads.len() == 1 { "read" } else { "reads" };
                let at = labels(cfg, reads.iter().copied(), "and");
                format!("{definition} reaches the {noun} at {at}")
            }
        }
    }

    fn here(&self, side: Side, fact: Fact) -> String {
        self.why(side, fact, "here")
    }

    fn after(&self, fact: Fact) -> String {
        let place = if self.analysis == Rd { "the exit of" } else { "after" };
        self.why(Side::Exit, fact, &format!("{place} {}", self.label()))
    }

    fn why(&self, side: Side, fact: Fact, place: &str) -> String {
        let instance = self.snapshot.instance(self.analysis);
        instance.why(self.block, side, fact, place, limits::WITNESS_BLOCKS)
    }

    fn label(&self) -> u32 {
        self.snapshot.cfg().label(self.block)
    }
}

impl Hover {
    pub fn markdown(&self) -> String {
        let reason = |(analysis, sentence): &(AnalysisName, String)| {
            format!("- **{}** {sentence}\n", analysis.symbol())
        };
        // VS Code would wrap the name of a row.
        let unbroken = |mut row: Vec<String>| {
            row[0] = row[0].replace(' ', "\u{a0}");
            row
        };
        let table = markdown::table(self.table(markdown::code).into_iter().map(unbroken));
        self.assemble(markdown::code(&self.title), reason, table, markdown::escape)
    }

    pub fn plain_text(&self) -> String {
        let reason = |(analysis, sentence): &(AnalysisName, String)| {
            format!("{}: {}\n", analysis.symbol(), sentence.replace('`', ""))
        };
        let table = columns(&self.table(str::to_owned));
        self.assemble(printable(&self.title).into(), reason, table, str::to_owned)
    }

    fn table(&self, code: fn(&str) -> String) -> Vec<Vec<String>> {
        let header = [""].into_iter().chain(Column::ALL.map(Column::name)).map(String::from);
        let rows = self.rows.iter().map(|(analysis, cells)| {
            let name = format!("{} ({})", analysis.adjective(), analysis.symbol());
            [name].into_iter().chain(cells.iter().map(|cell| code(cell))).collect()
        });
        [header.collect()].into_iter().chain(rows).collect()
    }

    fn assemble(
        &self,
        title: String,
        reason: impl Fn(&(AnalysisName, String)) -> String,
        table: String,
        words: fn(&str) -> String,
    ) -> String {
        let notes = words(&shorten(&self.notes.join("; "), 300));
        let table = if self.rows.is_empty() { "" } else { &table };
        let reasons: String = self.reasons.iter().map(reason).collect();
        let parts = match self.is_on_fact {
            true => [&title, &reasons, table, &notes],
            false => [&title, table, &notes, &reasons],
        };
        Vec::from_iter(parts.map(str::trim_end).into_iter().filter(|part| !part.is_empty()))
            .join("\n\n")
    }
}
