//! Any analysis of one program, for the tables, traces, claims and hovers that treat all alike.

use std::sync::Arc;

use super::context::CONTEXT;
use super::conventions::Convention;
use super::description::Description;
use super::facts::Names;
use super::program::Program;
use super::solutions::Solutions;
use super::solved::{Elements, Family, Function, Reader, Sets, Solved, States};
use super::value::Value;
use crate::cfg::{BlockId, Cfg, Edge, Point, Points, Row};
use crate::dataflow::{Analysis, Calls, Direction, Side, System, Widening};
use crate::ids::Ids;
use crate::lattice::join_all;
use crate::syntax::RoutineId;
use crate::syntax::annotations::claim::Column;
use crate::text::braces;

#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub description: &'a Description,
    pub program: &'a Program,
    pub solved: &'a dyn Solved,
    /// The one whose names its values are shown with.
    routine: RoutineId,
    solutions: &'a Solutions,
}

impl<'a> Instance<'a> {
    pub fn new(description: &'a Description, solutions: &'a Solutions) -> Instance<'a> {
        let solved = description.solved(solutions);
        let program = &solutions.program;
        Instance { description, program, solved, routine: program.cfg.main, solutions }
    }

    /// The same, but it shows what a routine can name, and not what the program itself can.
    pub fn seen_from(self, routine: RoutineId) -> Instance<'a> {
        Instance { routine, ..self }
    }

    /// The same, for the routine of a row.
    pub fn seen_at(self, row: impl Into<Row>) -> Instance<'a> {
        self.seen_from(self.program.cfg.routine_of(self.points().block(row)))
    }

    pub fn names(self) -> Names<'a> {
        Names { program: self.program, routine: self.routine }
    }

    /// The part of a value that it shows.
    pub fn visible(self, value: &Value) -> Value {
        self.solved.seen_from(self.routine, value)
    }

    pub fn points(self) -> &'a Arc<Points> {
        self.solutions.points()
    }

    pub fn system(&self) -> System<'_, Instance<'a>> {
        System::of(self, self.points())
    }

    /// Its own, and `context` if the program has a call.
    pub fn all_conventions(self) -> impl Iterator<Item = &'static Convention> {
        let context = (!self.program.cfg.calls.is_empty()).then_some(&CONTEXT);
        self.description.conventions.iter().copied().chain(context)
    }

    /// Each of its conventions as it is in force, such as `rd-entry: unknown`.
    pub fn conventions(self) -> Vec<String> {
        let choices = &self.solutions.choices;
        let is_named = |c: &&Convention| c.names_default || choices.get(c) != c.form.default();
        let named = self.all_conventions().filter(is_named);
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

    /// That of a block holds in all its contexts.
    pub fn at(self, row: impl Into<Row>, side: Side) -> Value {
        self.solved.value_at(row.into(), side)
    }

    /// What one cell of the table shows, if the analysis has that column.
    pub fn cell(self, row: impl Into<Row>, column: Column) -> Option<Value> {
        let row = row.into();
        let block = self.points().block(row);
        let value = match column {
            Column::Entry => Some(self.at(row, Side::Entry)),
            Column::Exit => Some(self.at(row, Side::Exit)),
            Column::Kill => self.kill_and_gen(block).map(|[killed, _]| killed),
            Column::Gen => self.kill_and_gen(block).map(|[_, generated]| generated),
        };
        value.map(|value| self.seen_at(row).visible(&value))
    }

    pub fn kill_and_gen(self, block: BlockId) -> Option<[Value; 2]> {
        let sets = self.sets().filter(|_| self.description.has_kill_and_gen())?;
        let Function::Rule(rule) = sets.function(&[block]) else { return None };
        Some([rule.killed, rule.generated].map(|bits| sets.value(bits)))
    }

    /// The entry and exit of each of `blocks`. This is much quicker than asking for each.
    pub fn entries_and_exits(self, blocks: Ids<BlockId>) -> Vec<[Value; 2]> {
        let joined = |rows: Vec<(Point, [Value; 2])>| {
            let side = |side: usize| join_all(rows.iter().map(|(_, both)| both[side].clone()));
            [0, 1].map(|index| side(index).unwrap_or_else(|| self.bottom()))
        };
        self.in_each_context(blocks).into_iter().map(joined).collect()
    }

    /// The same, for each point of each block.
    pub fn in_each_context(self, blocks: Ids<BlockId>) -> Vec<Vec<(Point, [Value; 2])>> {
        let (system, direction) = (self.system(), self.direction());
        let mut rows: Vec<Vec<(Point, [Value; 2])>> = Vec::with_capacity(blocks.len());
        for block in direction.along(blocks) {
            let row = self.points().of(block).enumerate().map(|(context, point)| {
                let inflow = match rows.last().and_then(|previous| previous.get(context)) {
                    Some((source, [_, outflow])) if system.follows(point, *source) => {
                        outflow.clone()
                    }
                    _ => self.at(point, direction.inflow()),
                };
                (point, [inflow.clone(), system.outflow(&[point], inflow)])
            });
            rows.push(row.collect());
        }
        if direction == Direction::Backward {
            rows.reverse();
            rows.iter_mut().flatten().for_each(|(_, both)| both.reverse());
        }
        rows
    }

    /// The members of a set, or `x=2` or `x=⊤` for each variable of a state. `None` for ⊥.
    pub fn elements(self, value: &Value, reader: Reader) -> Option<Elements<'a>> {
        self.solved.elements(self.names(), &self.visible(value), reader)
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

    fn calls(&self) -> &dyn Calls<Value> {
        self.solved.calls()
    }
}
