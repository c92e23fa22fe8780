//! Any analysis of one program, for the tables, traces, claims and hovers that treat all alike.

use super::conventions::Convention;
use super::description::Description;
use super::program::Program;
use super::solutions::Solutions;
use super::solved::{Elements, Family, Reader, Sets, Solved, States};
use super::value::Value;
use crate::cfg::{BlockId, Cfg, Edge};
use crate::dataflow::{Analysis, Direction, Side, System, Widening};
use crate::ids::Ids;
use crate::syntax::annotations::claim::Column;
use crate::text::braces;

#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub description: &'a Description,
    pub program: &'a Program,
    pub solved: &'a dyn Solved,
    solutions: &'a Solutions,
}

impl<'a> Instance<'a> {
    pub fn new(description: &'a Description, solutions: &'a Solutions) -> Instance<'a> {
        let solved = (description.solve)(solutions);
        Instance { description, program: &solutions.program, solved, solutions }
    }

    /// Each of its conventions as it is in force, such as `rd-entry: unknown`.
    pub fn conventions(self) -> Vec<String> {
        let choices = &self.solutions.choices;
        let is_named = |c: &&&Convention| c.names_default || choices.get(c) != c.form.default();
        let named = self.description.conventions.iter().filter(is_named);
        named.map(|convention| choices.describe(convention, &self.program.cfg)).collect()
    }

    /// `None` if its values are not states.
    pub fn states(self) -> Option<&'a dyn States> {
        match self.solved.family() {
            Family::Sets(_) => None,
            Family::States(states) => Some(states),
        }
    }

    /// `None` if its values are not sets.
    pub fn sets(self) -> Option<&'a dyn Sets> {
        match self.solved.family() {
            Family::Sets(sets) => Some(sets),
            Family::States(_) => None,
        }
    }

    /// The sign for ⊔ in its equations.
    pub fn join_symbol(self) -> &'static str {
        self.sets().map_or("⊔", |sets| sets.combine().symbol())
    }

    pub fn at(self, block: BlockId, side: Side) -> Value {
        self.solved.value_at(block, side)
    }

    /// One cell of the table, if the analysis has that column.
    pub fn cell(self, block: BlockId, column: Column) -> Option<Value> {
        match column {
            Column::Entry => Some(self.at(block, Side::Entry)),
            Column::Exit => Some(self.at(block, Side::Exit)),
            Column::Kill => self.kill_and_gen(block).map(|[killed, _]| killed),
            Column::Gen => self.kill_and_gen(block).map(|[_, generated]| generated),
        }
    }

    pub fn kill_and_gen(self, block: BlockId) -> Option<[Value; 2]> {
        let sets = self.sets().filter(|_| self.description.has_kill_and_gen())?;
        let rule = sets.rule(&[block]);
        Some([rule.killed, rule.generated].map(|bits| sets.value(bits)))
    }

    /// The entry and exit of each of `blocks`. This is much quicker than asking for each.
    pub fn entries_and_exits(self, blocks: Ids<BlockId>) -> Vec<[Value; 2]> {
        let (system, direction) = (System::of(&self), self.direction());
        let mut rows: Vec<[Value; 2]> = Vec::with_capacity(blocks.len());
        let mut previous = None;
        for block in direction.along(blocks) {
            let inflow = match previous.zip(rows.last()) {
                Some((source, [_, outflow])) if system.follows(block, source) => outflow.clone(),
                _ => self.at(block, direction.inflow()),
            };
            rows.push([inflow.clone(), system.outflow(&[block], inflow)]);
            previous = Some(block);
        }
        if direction == Direction::Backward {
            rows.reverse();
            rows.iter_mut().for_each(|row| row.reverse());
        }
        rows
    }

    /// The members of a set, or `x=2` or `x=⊤` for each variable of a state. `None` for ⊥.
    pub fn elements(self, value: &Value, reader: Reader) -> Option<Elements<'a>> {
        self.solved.elements(self.program, value, reader)
    }

    /// `{x, y}`, `∅`, `{x=2, y=⊤}` or `⊥`.
    pub fn show(self, value: &Value) -> String {
        self.show_within(value, usize::MAX)
    }

    /// Leaves out the members that would take it past `length` characters.
    pub fn show_within(self, value: &Value, length: usize) -> String {
        self.elements(value, Reader::Table)
            .map_or("⊥".into(), |elements| braces(elements, length))
    }
}

impl Analysis for Instance<'_> {
    type Value = Value;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        self.solved.direction()
    }

    fn bottom(&self) -> Value {
        self.solved.bottom()
    }

    fn boundary(&self) -> Value {
        self.solved.boundary()
    }

    fn transfer(&self, block: BlockId, value: &mut Value) {
        self.solved.transfer(block, value);
    }

    fn edges_tell(&self) -> bool {
        self.solved.edges_tell()
    }

    fn edge(&self, edge: Edge, value: &mut Value) {
        self.solved.edge(edge, value);
    }

    fn widening(&self) -> Option<&dyn Widening<Value>> {
        self.solved.widening()
    }
}
