//! A block's row of each analysis's table, and why the facts under the cursor hold or do not.

use super::procedures::{self, ShownHead};
use super::{Settings, cursor};
use crate::analyses::values::intervals;
use crate::analyses::why::Focus;
use crate::analyses::{Description, Instance};
use crate::cfg::{BlockId, BlockKind, EdgeKind, Row, Term, show_context};
use crate::dataflow::Analysis;
use crate::lints::failing_assertion::Proof;
use crate::report::{Formulas, columns, edges, markdown};
use crate::snapshot::Snapshot;
use crate::syntax::LabelStyle;
use crate::syntax::annotations::claim::Column;
use crate::text::{Span, printable, shorten, subscript, thousands};

/// The characters of one set in the table. Only that of a huge program is cut short.
const CELL: usize = 600;

/// The characters of a formula, and of a line of the table that an editor need not wrap.
const LINE: usize = 88;

/// The contexts that get rows of their own.
const CONTEXTS: usize = 4;

#[derive(Default)]
pub struct Hover<'a> {
    pub span: Span,
    /// That of the procedure whose name the cursor is on.
    head: String,
    /// The block with its label.
    title: String,
    /// Editors show only so many lines, so what was asked about comes first: reasons, or the table.
    is_on_fact: bool,
    /// What is shown of an assertion, and what the edges of a test tell. These come before all else.
    outcomes: Vec<(&'a Description, String)>,
    /// Sentences, with code between backticks.
    reasons: Vec<(&'a Description, String)>,
    /// Each with its name.
    rows: Vec<(String, [String; 4])>,
    /// Sentences too, for the rows whose transfer function is no plain kill and gen.
    functions: Vec<(&'a Description, String)>,
    notes: Vec<String>,
    /// The analyses that it leaves out, and that could be asked for.
    others: Vec<&'a Description>,
}

pub fn hover<'a>(snapshot: &'a Snapshot, offset: usize, settings: &Settings) -> Option<Hover<'a>> {
    let syntax = &snapshot.syntax;
    let of_block = cursor::block_at(snapshot, offset)
        .map(|block| describe(snapshot, block, focus_at(snapshot, block, offset), settings));
    let Some((span, routine)) = procedures::at(syntax, offset).filter(|name| offset < name.0.end())
    else {
        return of_block;
    };
    let head =
        shorten(&ShownHead::of(syntax, syntax.routines.procedure(routine)?).text, 200).into();
    Some(Hover { span, head, ..of_block.unwrap_or_default() })
}

/// What hovering the label of a block shows.
pub fn of_label<'a>(snapshot: &'a Snapshot, block: BlockId, settings: &Settings) -> Hover<'a> {
    describe(snapshot, block, None, settings)
}

/// The variable or expression that the cursor is on, and where that is written.
fn focus_at(snapshot: &Snapshot, block: BlockId, offset: usize) -> Option<(Span, Focus)> {
    let (cfg, syntax) = (snapshot.cfg(), &snapshot.syntax);
    let is_under = |span: Span| (span.start()..span.end()).contains(&offset);
    let target = cfg.target_span(syntax, block);
    if let Some(x) = cfg.defined(block).filter(|_| is_under(target)) {
        return Some((target, Focus { assigned: Some(x), ..Focus::default() }));
    }
    if let Some((x, span)) = cursor::bound(snapshot, block).into_iter().find(|own| is_under(own.1))
    {
        return Some((span, Focus { assigned: Some(x), ..Focus::default() }));
    }
    let (mut span, mut focus) = (None, Focus::default());
    cfg.walk(syntax, block, &mut |occurrence| {
        match occurrence.term {
            _ if !is_under(occurrence.outer) => return false,
            Term::Variable(x) => (span, focus.read) = (Some(occurrence.span), Some(x)),
            Term::Expression(e) => (span, focus.expression) = (Some(occurrence.span), Some(e)),
            _ => {}
        }
        true
    });
    Some((span?, focus))
}

fn describe<'a>(
    snapshot: &'a Snapshot,
    block: BlockId,
    pointed: Option<(Span, Focus)>,
    settings: &Settings,
) -> Hover<'a> {
    let (text, label) = (snapshot.block_text(block), snapshot.cfg().label(block));
    let (span, focus) = pointed.unzip();
    let label = match snapshot.cfg().kind(block) {
        BlockKind::CallReturn(_) => format!("]{}", subscript(label)),
        _ => LabelStyle::Raised.close(label),
    };
    let mut hover = Hover {
        span: span.unwrap_or(snapshot.span(block)),
        title: format!("[{}{label}", shorten(&text, 80)),
        is_on_fact: focus.is_some(),
        ..Hover::default()
    };
    if snapshot.directives.quiz {
        hover.notes.push("The sets are hidden during the quiz.".into());
        return hover;
    }
    if settings.is_stepping {
        hover.notes.push("The sets are hidden until the iteration's last step.".into());
        return hover;
    }
    // `assume` states a precondition, which nobody expects to be proved.
    if snapshot.may_advise() && !snapshot.cfg().is_assumption(block) {
        let cautious = snapshot.cautious();
        let sentence = Proof::of(cautious, block).map(|proof| proof.sentence(cautious));
        hover.outcomes.extend(sentence.map(|sentence| (&intervals::DESCRIPTION, sentence)));
    }
    let analyses = settings.hovered(snapshot);
    if !analyses.is_empty() {
        hover.others.extend(snapshot.analyses().filter(|other| !analyses.contains(other)));
    }
    for (position, &analysis) in analyses.iter().enumerate() {
        let instance = snapshot.instance(analysis).seen_at(block);
        hover.rows.extend(rows(instance, block));
        if let Some(sentence) = of_edges(instance, block) {
            hover.outcomes.push((analysis, sentence));
        } else if let Ok(Some(function)) = Formulas::new(instance, false).function(block) {
            let (function, side) = (shorten(&function, LINE), instance.direction().inflow());
            let sentence = format!("`φ(S) = {function}`, where S is the {}", side.name());
            hover.functions.push((analysis, sentence));
        }

        let is_told = analyses
            .iter()
            .any(|other| other.written().is_none() && analysis.same_reasons_as == Some(&other.key));
        // Under the table, an editor has room for about four.
        let most = match (focus, analyses.len()) {
            (Some(_), _) if is_told => 0,
            (Some(_), _) | (None, 1) => usize::MAX,
            (None, _) if position < 2 => 2,
            (None, _) => 0,
        };
        if most > 0 {
            let reasons = instance.solved.reasons(instance.program, block, focus).into_iter();
            hover.reasons.extend(reasons.take(most).map(|reason| (analysis, reason)));
        }
        for convention in instance.conventions() {
            if !hover.notes.contains(&convention) {
                hover.notes.push(convention);
            }
        }
    }
    // A table that is turned is taller, and leaves room for two.
    if focus.is_none() && hover.is_turned() && hover.rows.len() == 1 {
        hover.reasons.truncate(2);
    }
    if snapshot.points().is_refused {
        hover.notes.push("that makes too many contexts, so all calls are merged".into());
    }
    if !snapshot.syntax.errors.is_empty() {
        hover.notes.push("a statement with an error may read and write anything".into());
    }
    hover
}

/// What holds in all contexts, and then in each of the first few, unless they all say the same.
fn rows(instance: Instance, block: BlockId) -> Vec<(String, [String; 4])> {
    let (cfg, points, analysis) = (instance.cfg(), instance.points(), instance.description);
    let show = |row: Row, column| {
        instance.cell(row, column).map_or(String::new(), |v| instance.show_within(&v, CELL))
    };
    let name = match analysis.written() {
        None => format!("{} ({})", analysis.adjective, analysis.symbol),
        Some(_) if analysis.title == analysis.symbol => analysis.symbol.to_string(),
        Some(_) => format!("{} ({})", shorten(&analysis.title, 24), analysis.symbol),
    };
    let mut rows = vec![(name, Column::ALL.map(|column| show(block.into(), column)))];

    let sides = |row: Row| [Column::Entry, Column::Exit].map(|column| instance.cell(row, column));
    let joined = (points.of(block).len() > 1).then(|| sides(block.into()));
    if joined.is_some_and(|joined| points.of(block).any(|point| sides(point.into()) != joined)) {
        for point in points.of(block).take(CONTEXTS) {
            let [entry, exit] =
                [Column::Entry, Column::Exit].map(|column| show(point.into(), column));
            let name = format!("· in {}", show_context(points.context(cfg, point)));
            rows.push((name, [entry, exit, String::new(), String::new()]));
        }
        let more = points.of(block).len().saturating_sub(CONTEXTS);
        rows.extend(
            (more > 0).then(|| (format!("· {} more", thousands(more)), Default::default())),
        );
    }
    rows
}

/// `None` unless it is a test whose edges tell something to this analysis.
fn of_edges(instance: Instance, block: BlockId) -> Option<String> {
    let each = edges::branches(instance, block).into_iter().map(|(edge, _)| {
        let told = edges::told(instance, edge).map(|told| format!("`{}`", shorten(&told, LINE)));
        let (truth, told) = (edge.kind == EdgeKind::True, told.unwrap_or("nothing new".into()));
        format!("the {truth} edge tells {told}")
    });
    each.reduce(|if_true, if_false| format!("{if_true}, and {if_false}"))
}

impl<'a> Hover<'a> {
    pub fn markdown(&self) -> String {
        self.markdown_with_links(|_| None)
    }

    /// Beside the title, where they are in view, each other analysis gets a link to its `address`.
    pub fn markdown_with_links(&self, address: impl Fn(&Description) -> Option<String>) -> String {
        let link = |analysis: &&Description| {
            let title = markdown::escape(&shorten(&analysis.title, 60)).replace('"', "\\\"");
            let symbol = markdown::escape(&analysis.symbol);
            Some(format!("[{symbol}]({} \"{title}\")", address(analysis)?))
        };
        let (title, links) = (markdown::code(&self.title), self.others.iter().filter_map(link));
        let title = match Vec::from_iter(links).join(" ") {
            links if links.is_empty() => title,
            links => format!("{title} \u{2003}see also {links}"),
        };
        let reason = |(analysis, sentence): &(&'a Description, String)| {
            format!("- **{}** {sentence}\n", markdown::escape(&analysis.symbol))
        };
        // VS Code would wrap the name of a row.
        let unbroken = |name: &str| markdown::escape(name).replace(' ', "\u{a0}");
        let table = markdown::table(self.table(markdown::code, unbroken).into_iter());
        self.assemble([markdown::code(&self.head), title], reason, table, markdown::escape)
    }

    pub fn plain_text(&self) -> String {
        let reason = |(analysis, sentence): &(&'a Description, String)| {
            format!("{}: {}\n", analysis.symbol, sentence.replace('`', ""))
        };
        let table = columns(&self.table(str::to_owned, str::to_owned));
        let top = [&self.head, &self.title].map(|code| printable(code).into());
        self.assemble(top, reason, table, str::to_owned)
    }

    fn table(&self, code: fn(&str) -> String, words: fn(&str) -> String) -> Vec<Vec<String>> {
        let table = self.upright(code, words);
        if self.is_turned() { transposed(&table) } else { table }
    }

    /// Long sets are easier to compare one below the other.
    fn is_turned(&self) -> bool {
        let table = self.upright(str::to_owned, str::to_owned);
        width(&table) > LINE && width(&transposed(&table)) < width(&table)
    }

    fn upright(&self, code: fn(&str) -> String, words: fn(&str) -> String) -> Vec<Vec<String>> {
        // An empty column would suggest that the analysis has kill and gen sets, and that they are ∅.
        let is_filled = |&column: &usize| self.rows.iter().any(|row| !row.1[column].is_empty());
        let shown = Vec::from_iter((0..Column::ALL.len()).filter(is_filled));
        let names = shown.iter().map(|&column| Column::ALL[column].name());
        let header = [""].into_iter().chain(names).map(String::from);
        let rows = self.rows.iter().map(|(name, cells)| {
            let cells = shown.iter().map(|&column| code(&cells[column]));
            [words(name)].into_iter().chain(cells).collect()
        });
        [header.collect()].into_iter().chain(rows).collect()
    }

    fn assemble(
        &self,
        [head, title]: [String; 2],
        reason: impl Fn(&(&'a Description, String)) -> String,
        table: String,
        words: fn(&str) -> String,
    ) -> String {
        let notes = words(&shorten(&self.notes.join("; "), 300));
        let table = if self.rows.is_empty() { "" } else { &table };
        let [outcomes, reasons, functions]: [String; 3] =
            [&self.outcomes, &self.reasons, &self.functions]
                .map(|all| all.iter().map(&reason).collect());
        let parts = match self.is_on_fact {
            true => [&head, &title, &outcomes, &reasons, table, &functions, &notes],
            false => [&head, &title, &outcomes, table, &reasons, &functions, &notes],
        };
        Vec::from_iter(parts.map(str::trim_end).into_iter().filter(|part| !part.is_empty()))
            .join("\n\n")
    }
}

fn transposed(table: &[Vec<String>]) -> Vec<Vec<String>> {
    let column = |index: usize| table.iter().map(|row| row[index].clone()).collect();
    (0..table[0].len()).map(column).collect()
}

fn width(table: &[Vec<String>]) -> usize {
    let widest = |index: usize| table.iter().map(|row| row[index].chars().count() + 2).max();
    (0..table[0].len()).filter_map(widest).sum()
}
