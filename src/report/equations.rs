//! The equation system of an analysis as a lecture writes it: kill and gen are filled in, and empty
//! sets are dropped.

use super::page::{Part, Text, render, words};
use super::{Format, Meter, Report, heading, subscripted};
use crate::analyses::{FactKind, Instance, Value};
use crate::cfg::{BasicBlockId, BasicBlocks, BlockId, BlockKind};
use crate::dataflow::{Analysis, BitSet, Combine, Direction, Fact, Operand, Side, System};
use crate::snapshot::Snapshot;
use crate::syntax::annotations::claim::AnalysisName;

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// By default the side where facts flow in.
    pub unknowns: Option<Side>,
    /// One unknown for each basic block, named by its first label.
    pub basic_blocks: bool,
    /// Sets as bit vectors. Constant propagation has no such form.
    pub bits: bool,
}

pub fn page(snapshot: &Snapshot, analysis: AnalysisName, style: Style, format: Format) -> Report {
    let mut printer = Printer::new(snapshot.instance(analysis), style);
    let mut parts = vec![Part::Heading(heading(snapshot, analysis))];
    parts.extend(printer.legend()?.into_iter().map(Part::Line));
    parts.push(Part::Equations(printer.equations()?));
    render(&parts, format)
}

/// The two sides of each unknown's equation, in text order.
pub fn equations(instance: Instance, style: Style) -> Report<Vec<(String, String)>> {
    Printer::new(instance, style).equations()
}

struct Printer<'a> {
    instance: Instance<'a>,
    unknowns: Side,
    /// The blocks of each unknown.
    basic: BasicBlocks,
    /// What the bits stand for, from left to right.
    bits: Option<Vec<Fact>>,
    meter: Meter,
}

/// A formula, and whether it needs parentheses as an operand.
struct Formula(String, bool);

impl Formula {
    fn operand(self) -> String {
        if self.1 { format!("({})", self.0) } else { self.0 }
    }

    fn of(operator: &str, mut operands: Vec<Formula>) -> Formula {
        if operands.len() == 1 {
            return operands.swap_remove(0);
        }
        Formula(
            operands
                .into_iter()
                .map(Formula::operand)
                .collect::<Vec<_>>()
                .join(&format!(" {operator} ")),
            true,
        )
    }
}

impl<'a> Printer<'a> {
    fn new(instance: Instance<'a>, style: Style) -> Printer<'a> {
        Printer {
            instance,
            unknowns: style.unknowns.unwrap_or(instance.direction().inflow()),
            basic: BasicBlocks::new(
                &instance.cfg().graph,
                if style.basic_blocks { usize::MAX } else { 1 },
            ),
            bits: instance
                .universe()
                .filter(|_| style.bits)
                .map(|all| instance.program.sorted(instance.kind(), all)),
            meter: Meter::default(),
        }
    }

    fn equations(&mut self) -> Report<Vec<(String, String)>> {
        self.basic.ids().map(|id| Ok((self.unknown(id), self.right_hand_side(id)?.0))).collect()
    }

    fn right_hand_side(&mut self, id: BasicBlockId) -> Report<Formula> {
        let instance = self.instance;
        let is_inflow = self.unknowns == instance.direction().inflow();
        let (first, _) = instance.direction().ends(self.basic.blocks(id));
        let operands = System::of(&instance).written_operands(first);

        let boundary = instance.boundary();
        let is_empty = matches!(&boundary, Value::Set(set) if set.facts.is_empty());
        let is_alone = operands == [Operand::Boundary];
        let adds_nothing = is_empty && instance.combine() == Some(Combine::Union) && !is_alone;
        let mut formulas = Vec::new();
        for operand in operands {
            match operand {
                Operand::Boundary if adds_nothing => {}
                Operand::Boundary => formulas.push(self.value(&boundary)?),
                Operand::Outflow(block) => {
                    let source = self.basic.around(block);
                    let unknown = Formula(self.meter.pass(self.unknown(source))?, false);
                    formulas.push(if is_inflow {
                        self.transfer(source, Some(unknown))?
                    } else {
                        unknown
                    });
                }
            }
        }
        let inflow = Formula::of(self.join(), formulas);
        if is_inflow {
            Ok(inflow)
        } else {
            self.transfer(id, (!(is_empty && is_alone)).then_some(inflow))
        }
    }

    /// φ of a basic block, applied to a formula or to the empty set.
    fn transfer(&mut self, id: BasicBlockId, argument: Option<Formula>) -> Report<Formula> {
        let instance = self.instance;
        let blocks = instance.direction().along(self.basic.blocks(id).iter().copied());
        let Some(all) = instance.universe() else {
            let updates = self.meter.pass(blocks.map(|block| self.update(block)).collect())?;
            let state = argument.unwrap_or(Formula(String::new(), false));
            return Ok(if updates.is_empty() {
                state
            } else {
                Formula(state.operand() + &updates, false)
            });
        };
        let (mut killed, mut generated) = (all.emptied(), all.emptied());
        for (kills, generates) in blocks.filter_map(|block| instance.kill_and_gen(block)) {
            killed.union(&kills);
            generated.subtract(&kills);
            generated.union(&generates);
        }
        let survivors = match argument {
            None => return self.set(generated),
            Some(argument) if killed.is_empty() => argument,
            Some(argument) => Formula(
                format!(
                    "{} {}{}",
                    argument.operand(),
                    if self.bits.is_some() { "& ~" } else { "\\ " },
                    self.set(killed)?.0
                ),
                true,
            ),
        };
        Ok(match self.bits {
            _ if generated.is_empty() => survivors,
            Some(_) => Formula::of("|", vec![self.set(generated)?, survivors]),
            None => Formula::of("∪", vec![survivors, self.set(generated)?]),
        })
    }

    /// What a block does to a state of constant propagation.
    fn update(&self, block: BlockId) -> String {
        let cfg = &self.instance.program.cfg;
        match *cfg.kind(block) {
            BlockKind::Assign(x, a) => format!("[{} ↦ {}]", cfg.terms.name(x), cfg.terms.show(a)),
            BlockKind::Read(x) => format!("[{} ↦ ⊤]", cfg.terms.name(x)),
            BlockKind::Broken => "[… ↦ ⊤]".into(),
            _ => String::new(),
        }
    }

    fn set(&mut self, facts: BitSet) -> Report<Formula> {
        self.value(
            &self.instance.subset(facts).unwrap_or(Value::State(crate::lattice::Lift::Bottom)),
        )
    }

    fn value(&mut self, value: &Value) -> Report<Formula> {
        let text = match (&self.bits, value) {
            (Some(bits), Value::Set(set)) if !bits.is_empty() => self.meter.pass(
                bits.iter().map(|&fact| if set.contains(fact) { '1' } else { '0' }).collect(),
            )?,
            _ => self.meter.show(self.instance, value)?,
        };
        Ok(Formula(text, false))
    }

    fn join(&self) -> &'static str {
        match (self.instance.combine(), &self.bits) {
            (Some(Combine::Union), Some(_)) => "|",
            (Some(Combine::Intersection), Some(_)) => "&",
            (combine, _) => combine.map_or("⊔", Combine::symbol),
        }
    }

    fn symbol(&self) -> &'static str {
        match (&self.bits, self.unknowns) {
            (None, _) => self.instance.name.symbol(),
            (Some(_), Side::Entry) => "i",
            (Some(_), Side::Exit) => "o",
        }
    }

    fn unknown(&self, id: BasicBlockId) -> String {
        subscripted(self.symbol(), self.instance.program.cfg.label(self.basic.blocks(id)[0]))
    }

    /// Which instance of the framework this is, and how to read the equations.
    fn legend(&mut self) -> Report<Vec<Vec<Text>>> {
        let (instance, formula) = (self.instance, |text: &str| Text::Formula(text.into()));
        let cfg = &instance.program.cfg;
        let labels = |blocks: &mut dyn Iterator<Item = BlockId>| {
            blocks.map(|block| cfg.label(block).to_string()).collect::<Vec<_>>().join(", ")
        };
        let direction =
            if instance.direction() == Direction::Forward { "forward" } else { "backward" };
        let facts = match instance.kind() {
            FactKind::Variable => "Var",
            FactKind::Expression => "AExp",
            FactKind::Definition => "Def",
        };
        let lattice = match instance.combine() {
            Some(Combine::Union) => vec![formula(&format!("(℘({facts}), ⊆)"))],
            Some(Combine::Intersection) => vec![formula(&format!("(℘({facts}), ⊇)"))],
            None => vec![
                formula("Var → ℤ ∪ {⊤}"),
                words(", flat for each variable, with a least state added"),
            ],
        };
        let join =
            if instance.combine().is_some() { formula(self.join()) } else { words("pointwise") };
        let (bottom, boundary) =
            (self.value(&instance.bottom())?.0, self.value(&instance.boundary())?.0);
        let bottom = if instance.combine().is_some() {
            formula(&bottom)
        } else {
            words("no path leads here")
        };
        let extremal = format!("{{{}}}", labels(&mut instance.flow().extremal().into_iter()));
        let mut lines = vec![
            vec![words(format!("direction: {direction}; extremal labels: ")), formula(&extremal)],
            [words("lattice: ")].into_iter().chain(lattice).collect(),
            vec![
                formula("⊔"),
                words(": "),
                join,
                words("; "),
                formula("⊥"),
                words(": "),
                bottom,
                words("; "),
                formula("ι"),
                words(": "),
                formula(&boundary),
            ],
            vec![
                words("unknowns: "),
                formula(self.symbol()),
                words(format!(" at the {} of each block", self.unknowns.name())),
            ],
        ];
        if instance.combine().is_none() {
            lines.push(vec![
                formula("σ[x ↦ a]"),
                words(" gives "),
                formula("x"),
                words(" the value that "),
                formula("a"),
                words(" has in "),
                formula("σ"),
            ]);
        }
        if let Some(bits) = &self.bits {
            let facts: Report<Vec<String>> = bits
                .iter()
                .map(|&fact| self.meter.pass(instance.program.show(instance.kind(), fact)))
                .collect();
            lines.push(vec![words("bits, from the left: "), formula(&facts?.join(", "))]);
        }
        if self.basic.ids().len() < cfg.blocks.len() {
            let members = |id| format!("({})", labels(&mut self.basic.blocks(id).iter().copied()));
            let all: Vec<String> = self.basic.ids().map(members).collect();
            lines.push(vec![words(format!(
                "basic blocks, each named by its first label: {}",
                all.join(" ")
            ))]);
        }
        Ok(lines)
    }
}
