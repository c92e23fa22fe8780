//! The equation system of an analysis, and which instance of the framework it is.

use super::formula::{Formula, Formulas};
use rustc_hash::FxHashMap;

use super::meter::within_limit;
use super::names::{heading, subscripted};
use super::page::{Part, Text, render, words};
use super::{Format, Report};
use crate::analyses::{Description, Family, Instance, Transfer};
use crate::cfg::{BasicBlockId, BasicBlocks, BlockId, Point};
use crate::dataflow::{Analysis, Direction, Operand, Side, Way};
use crate::lattice::Combine;
use crate::snapshot::Snapshot;

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// By default the side where facts flow in.
    pub unknowns: Option<Side>,
    /// One unknown for each basic block, named by its first label.
    pub basic_blocks: bool,
    /// Sets as bit vectors. States have no such form.
    pub bits: bool,
}

pub fn page(snapshot: &Snapshot, analysis: &Description, style: Style, format: Format) -> Report {
    let instance = snapshot.instance(analysis);
    let mut printer = Printer::new(within_limit(instance)?, style);
    let mut parts = vec![Part::Heading(heading(instance))];
    parts.extend(printer.framework()?.into_iter().chain(printer.legend()?).map(Part::Line));
    parts.push(Part::Equations(printer.equations()?));
    render(&parts, format)
}

/// The two sides of each unknown's equation, in text order.
pub fn equations(instance: Instance, style: Style) -> Report<Vec<(String, String)>> {
    Printer::new(within_limit(instance)?, style).equations()
}

struct Printer<'a> {
    instance: Instance<'a>,
    unknowns: Side,
    /// The points of each unknown.
    basic: BasicBlocks<Point>,
    formulas: Formulas<'a>,
}

fn formula(text: &str) -> Text {
    Text::Formula(text.into())
}

impl<'a> Printer<'a> {
    fn new(instance: Instance<'a>, style: Style) -> Printer<'a> {
        let longest = if style.basic_blocks { usize::MAX } else { 1 };
        Printer {
            instance,
            unknowns: style.unknowns.unwrap_or(instance.direction().inflow()),
            basic: instance.points().shown_basic_blocks(&instance.program.cfg, longest),
            formulas: Formulas::new(instance, style.bits),
        }
    }

    fn equations(&mut self) -> Report<Vec<(String, String)>> {
        let mut ids = Vec::from_iter(self.basic.ids());
        ids.sort_by_cached_key(|&id| self.basic.blocks(id)[0]);
        ids.into_iter().map(|id| Ok((self.unknown(id), self.right_hand_side(id)?.text))).collect()
    }

    fn right_hand_side(&mut self, id: BasicBlockId) -> Report<Formula> {
        let instance = self.instance;
        let is_inflow = self.unknowns == instance.direction().inflow();
        let (first, _) = instance.direction().ends(self.basic.blocks(id));
        let (system, own) = (instance.system(), instance.seen_at(first));
        let operands = system.written_operands(first);

        let boundary = own.visible(&instance.boundary());
        let is_empty = instance.sets().is_some_and(|sets| sets.bits(&boundary).is_empty());
        let is_alone = operands == [Operand::Boundary];
        let adds_nothing = is_empty
            && !is_alone
            && instance.sets().is_some_and(|sets| sets.combine() == Combine::Union);
        let mut formulas = Vec::new();
        for operand in operands {
            self.formulas.instance = own;
            match operand {
                Operand::Outside(routine) => {
                    formulas.push(self.formulas.value(&instance.calls().outside(routine))?);
                }
                Operand::Halted(call) => {
                    formulas
                        .push(self.formulas.value(&instance.calls().halted(system.call(call)))?);
                }
                Operand::Entered(call) => {
                    let outflow = self.outflow(call)?;
                    formulas.push(self.formulas.enter(system.call(call), outflow)?);
                }
                Operand::Left { round, through } => {
                    let both = (self.outflow(round)?, self.outflow(through)?);
                    formulas.push(self.formulas.leave(system.call(round), both.0, both.1)?);
                }
                Operand::Boundary if adds_nothing => {}
                Operand::Boundary => formulas.push(self.formulas.value(&boundary)?),
                Operand::Outflow(block) => formulas.push(self.outflow(block)?),
                Operand::Branch(test, kind) => {
                    let outflow = self.outflow(test)?;
                    formulas.push(self.formulas.edge(
                        instance.points().block(test),
                        kind,
                        outflow,
                    )?);
                }
            }
        }
        // Nothing flows into a block that follows a jump, and the join of nothing is ⊥.
        if formulas.is_empty() {
            formulas.push(Formula::atom("⊥".into()));
        }
        let inflow = Formula::of(self.formulas.join_symbol(), formulas);
        if is_inflow {
            return Ok(inflow);
        }
        self.formulas.transfer(&self.blocks(id), (!(is_empty && is_alone)).then_some(inflow))
    }

    fn blocks(&self, id: BasicBlockId) -> Vec<BlockId> {
        self.basic.blocks(id).iter().map(|&point| self.instance.points().block(point)).collect()
    }

    /// What flows out of a point, in terms of its unknown.
    fn outflow(&mut self, point: Point) -> Report<Formula> {
        let source = self.basic.around(point);
        let unknown = self.unknown(source);
        let unknown = Formula::atom(self.formulas.meter.pass(unknown)?);
        match self.unknowns == self.instance.direction().inflow() {
            true => self.formulas.transfer(&self.blocks(source), Some(unknown)),
            false => Ok(unknown),
        }
    }

    fn symbol(&self) -> &'a str {
        match (&self.formulas.bits, self.unknowns) {
            (None, _) => &self.instance.description.symbol,
            (Some(_), Side::Entry) => "i",
            (Some(_), Side::Exit) => "o",
        }
    }

    fn unknown(&self, id: BasicBlockId) -> String {
        subscripted(self.symbol(), self.instance, self.basic.blocks(id)[0])
    }

    fn labels(&self, points: &[Point]) -> String {
        let labels =
            points.iter().map(|&point| self.instance.points().name(self.instance.cfg(), point));
        Vec::from_iter(labels).join(", ")
    }

    /// Which instance of the framework this is.
    fn framework(&mut self) -> Report<Vec<Vec<Text>>> {
        let instance = self.instance;
        let direction =
            if instance.direction() == Direction::Forward { "forward" } else { "backward" };
        let extremal = format!("{{{}}}", self.labels(&instance.system().flow.extremal()));
        let (lattice, join, bottom) = match instance.solved.family() {
            Family::Sets(sets) => {
                let order = if sets.combine() == Combine::Union { "⊆" } else { "⊇" };
                let lattice = vec![formula(&format!("(℘({}), {order})", sets.domain()))];
                let bottom = self.formulas.value(&instance.bottom())?;
                (lattice, formula(self.formulas.join_symbol()), formula(&bottom.text))
            }
            Family::States(states) => {
                let (lattice, order) = states.lattice();
                let lattice = vec![formula(&lattice), words(format!(", {order}"))];
                let bottom =
                    if instance.edges_tell() { "no run gets here" } else { "no path leads here" };
                (lattice, words("pointwise"), words(bottom))
            }
        };
        let boundary = formula(&self.formulas.value(&instance.boundary())?.text);
        let signs = [("⊔", join), ("⊥", bottom), ("ι", boundary)];
        let signs = signs.map(|(sign, meaning)| vec![formula(sign), words(": "), meaning]);
        Ok(vec![
            vec![words(format!("direction: {direction}; extremal labels: ")), formula(&extremal)],
            [vec![words("lattice: ")], lattice].concat(),
            signs.join(&words("; ")),
        ])
    }

    /// How to read the equations.
    fn legend(&mut self) -> Report<Vec<Vec<Text>>> {
        let side = words(format!(" at the {} of each block", self.unknowns.name()));
        let mut lines = vec![vec![words("unknowns: "), formula(self.symbol()), side]];
        let Formulas { instance, bits, meter } = &mut self.formulas;
        match (instance.solved.family(), bits) {
            (Family::Sets(_), None) => {}
            (Family::Sets(sets), Some(order)) => {
                // Two procedures may each have an `x`.
                let routines = instance.program.cfg.routines.iter_enumerated().skip(1);
                let owners = FxHashMap::from_iter(routines.flat_map(|(id, routine)| {
                    sets.of_routine(id)
                        .into_iter()
                        .map(|bit| (bit, format!(" in {}", routine.name)))
                }));
                let facts = order.iter().map(|bit| {
                    let owner = owners.get(bit).map_or("", String::as_str);
                    meter.pass(sets.show(instance.program, *bit) + owner)
                });
                let facts = facts.collect::<Report<Vec<String>>>()?.join(", ");
                lines.push(vec![words("bits, from the left: "), formula(&facts)]);
            }
            (Family::States(_), _) => lines.push(vec![
                formula("σ[x ↦ a]"),
                words(" gives "),
                formula("x"),
                words(" the value that "),
                formula("a"),
                words(" has in "),
                formula("σ"),
            ]),
        }
        if self.instance.edges_tell() {
            lines.push(vec![
                formula("σ[b]"),
                words(" is what is left of "),
                formula("σ"),
                words(" where the test "),
                formula("b"),
                words(" holds"),
            ]);
        }
        lines.extend(self.on_calls());
        if let Some(widening) = self.instance.widening() {
            let points = self.instance.points();
            let heads = Vec::from_iter(points.ids().filter(|&point| points.loops().is_head(point)));
            let operators =
                if widening.narrows() { "∇ and then Δ apply" } else { "∇ applies" };
            let heads = formula(&format!("{{{}}}", self.labels(&heads)));
            lines.push(vec![words(format!("{operators} at the heads of loops: ")), heads]);
        }
        let has_sets = self.instance.sets().is_some();
        let has_results = self.instance.cfg().calls.iter().any(|call| !call.results.is_empty());
        let is_function = matches!(self.instance.description.transfer, Transfer::Function);
        if has_sets && (is_function || (has_results && !self.has_opaque_calls())) {
            lines.push(vec![
                formula("A if c"),
                words(" stands for "),
                formula("A"),
                words(" when "),
                formula("c"),
                words(" holds, and else for "),
                formula("∅"),
            ]);
        }
        if self.basic.ids().len() < self.instance.points().ids().len() {
            let members = |id| format!("({})", self.labels(self.basic.blocks(id)));
            let all = Vec::from_iter(self.basic.ids().map(members)).join(" ");
            lines.push(vec![words(format!("basic blocks, each named by its first label: {all}"))]);
            if matches!(self.instance.description.transfer, Transfer::Rules) {
                let rest =
                    " with a label is the transfer function of that block, as the table has it";
                lines.push(vec![formula("φ"), words(rest)]);
            }
        }
        Ok(lines)
    }

    /// Whether calls are written as functions, as no kill and gen say what they do to a set.
    fn has_opaque_calls(&self) -> bool {
        let first = self.instance.sets().zip(self.instance.cfg().calls.first());
        first.is_some_and(|(sets, call)| sets.call_rule(call, Way::Into).is_none())
    }

    fn on_calls(&self) -> Vec<Vec<Text>> {
        let (cfg, points, mut lines) = (self.instance.cfg(), self.instance.points(), Vec::new());
        if let Some(point) = points.ids().find(|&point| !points.context(cfg, point).is_empty()) {
            lines.push(vec![
                formula(&subscripted(self.symbol(), self.instance, point)),
                words(" is the unknown in one context: the brackets hold the latest calls, newest last"),
            ]);
        }
        if !cfg.calls.is_empty() && self.instance.states().is_some() {
            lines.push(vec![
                formula("call(σ; x ↦ a)"),
                words(" keeps the global variables of "),
                formula("σ"),
                words(", and gives each parameter the value of its argument"),
            ]);
            lines.push(vec![
                formula("return(σ, τ; y ↦ r)"),
                words(" takes the caller's variables from "),
                formula("σ"),
                words(", and the global ones and the results from "),
                formula("τ"),
            ]);
        }
        if self.has_opaque_calls() {
            lines.push(vec![
                formula("call(S; x ↦ a)"),
                words(" keeps the global variables of "),
                formula("S"),
                words(", and treats each parameter by the rule for "),
                Text::Code("x := a".into()),
            ]);
            lines.push(vec![
                formula("return(S, T; y ↦ r)"),
                words(" takes the caller's variables from "),
                formula("S"),
                words(" and the global ones from "),
                formula("T"),
                words(", and treats each result by the same rule"),
            ]);
        }
        if cfg.routines.indices().any(|routine| cfg.hidden(routine).next().is_some()) {
            lines.push(vec![words(
                "a global variable passes unseen through a procedure that has its own of that name",
            )]);
        }
        lines
    }
}
