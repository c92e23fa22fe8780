//! How states are shown, claimed and compared, for every domain.

use num_bigint::BigInt;

use super::analysis::Values;
use super::domain::{State, Store};
use super::words::{Words, read};
use super::{edges, origins, spoiling};
use crate::analyses::facts::{Fact, Names, Resolved, unknown};
use crate::analyses::program::Program;
use crate::analyses::solved::{Elements, Family, Reader, Solved, States};
use crate::analyses::value::Value;
use crate::analyses::why::{self, Focus, Question};
use crate::cfg::{BlockId, BlockKind, EdgeKind, Row, Var};
use crate::dataflow::{Analysis, Side, Solution};
use crate::lattice::Lift;
use crate::limits;
use crate::syntax::RoutineId;
use crate::syntax::annotations::answer::{Answer, Part, Piece};
use crate::text::{capitalized, shorten};

/// The variables that two states disagree on. `None` if one of them is ⊥.
fn compare<D: Words>(program: &Program, right: &State<D>, claimed: &State<D>) -> Option<Vec<Var>> {
    let (right, claimed) = (right.lifted()?, claimed.lifted()?);
    Some(program.sorted(&program.variables().emptied().with(right.differences(claimed))))
}

fn explain<D: Words>(
    solution: &Solution<Values<D>>,
    program: &Program,
    at: (Row, Side),
    x: Var,
    place: &str,
    reach: usize,
) -> String {
    if solution.at(at.0, at.1).lifted().is_none() {
        let is_reached = solution.at(at.0, Side::Entry).lifted().is_some();
        return explain_bottom(solution, at, if is_reached { "past here" } else { place }, reach);
    }
    let claim = format!("{} {} {place}", program.quote(x), solution.of_variable(at, x).verb());
    let (cfg, block) = (&program.cfg, solution.points.block(at.0));
    let is_plain = !solution.analysis.edges_tell() && !cfg.arrays.contains(x) && !cfg.has_entries();
    let reason = match D::REASON.filter(|_| is_plain) {
        Some(reason) => reason(solution, (block, at.1), x, reach),
        None => origins::of(solution, at, x, reach),
    };
    why::sentence(claim, reason)
}

fn explain_bottom<D: Words>(
    solution: &Solution<Values<D>>,
    at: (Row, Side),
    place: &str,
    reach: usize,
) -> String {
    if !solution.analysis.cfg().is_reachable(solution.points.block(at.0)) {
        return why::UNREACHABLE.into();
    }
    let claim = format!("no run gets {place}");
    why::sentence(claim, origins::of_bottom(solution, at, reach))
}

impl<D: Words> Solved for Solution<Values<D>> {
    fn family(&self) -> Family<'_> {
        Family::States(self)
    }

    fn seen_from(&self, routine: RoutineId, value: &Value) -> Value {
        self.with_unseen(routine, value, &Value::new(self.analysis.boundary()))
    }

    fn with_unseen(&self, routine: RoutineId, shown: &Value, rest: &Value) -> Value {
        let (cfg, mut state) = (self.analysis.cfg(), shown.get::<State<D>>().clone());
        // No state says anything of another routine's variables.
        if let (Lift::Lifted(store), Some(rest)) = (&mut state, rest.get::<State<D>>().lifted()) {
            cfg.hidden(routine).for_each(|x| store.set(x, rest.get(x)));
        }
        Value::new(state)
    }

    fn elements<'a>(
        &self,
        Names { program, routine }: Names<'a>,
        value: &Value,
        reader: Reader,
    ) -> Option<Elements<'a>> {
        let store = value.get::<State<D>>().lifted()?.clone();
        let variables = match reader {
            Reader::Hint => program.sorted(&program.variables().emptied().with(store.below_top())),
            Reader::Table | Reader::Json => program.sorted(&program.cfg.visible(routine)),
        };

        Some(Box::new(variables.into_iter().map(move |x| {
            let value = match reader {
                Reader::Json if store.is_top(x) => "top".into(),
                Reader::Json => store.get(x).in_json(),
                Reader::Table | Reader::Hint => store.get(x).show(),
            };
            format!("{}={value}", x.show(program))
        })))
    }

    /// A variable that is left out is ⊤.
    fn claimed(&self, names: Names, answer: &Answer, text: &str) -> Resolved<Option<Value>> {
        let elements = match answer {
            Answer::Open | Answer::Unreadable => return Ok(None),
            Answer::Bottom => return Ok(Some(Value::new(self.analysis.bottom()))),
            Answer::Set(elements) => elements,
        };
        let (mut store, mut seen) = (Store::<D>::top(), names.program.variables().emptied());
        for element in elements {
            let &[Part::Variable(ref name), Part::Value(span)] = &element[..] else {
                return Ok(None);
            };
            let named = self.analysis.table.as_ref().and_then(|table| table.read(&text[span]));
            let Some(value) = named.or_else(|| read(Piece { text, span })) else {
                let (value, (lattice, _)) = (shorten(&text[span], 40), self.lattice());
                return Err(unknown(
                    span,
                    format!("`{value}` is no value of the lattice {lattice}"),
                ));
            };
            let x = names.variable(name)?;
            if seen.contains(x) && store.get(x) != value {
                return Err(unknown(
                    name.span,
                    format!("this claim gives `{}` two values", name.text),
                ));
            }
            seen.insert(x);
            store.set(x, value);
        }
        Ok(Some(Value::new(Lift::Lifted(store))))
    }

    fn difference(&self, program: &Program, right: &Value, claimed: &Value) -> String {
        match compare::<D>(program, right.get(), claimed.get()) {
            Some(wrong) => format!("has the wrong value for {}", program.quote_all(&wrong)),
            None if right.get::<State<D>>().lifted().is_none() => "is ⊥".into(),
            None if self.analysis.edges_tell() => "is not ⊥: no test rules it out".into(),
            None => "is not ⊥: a path leads there, and tests are not taken into account".into(),
        }
    }

    fn why_not(
        &self,
        program: &Program,
        at: (Row, Side),
        claimed: &Value,
        reach: usize,
    ) -> Option<String> {
        let right = self.seen_at(at);
        if right.lifted().is_none() {
            return Some(capitalized(&explain_bottom(self, at, "there", reach)));
        }
        let wrong = compare(program, &right, claimed.get())?;
        Some(explain(self, program, at, *wrong.first()?, "there", reach))
    }

    fn reasons(&self, program: &Program, block: BlockId, focus: Option<Focus>) -> Vec<String> {
        let questions = match focus {
            _ if !program.cfg.is_reachable(block) => {
                vec![Question::Told(format!("the state is ⊥: {}", why::UNREACHABLE))]
            }
            None if self.at(block, Side::Exit).lifted().is_none() => {
                let (at, past) =
                    ((block.into(), Side::Exit), format!("past {}", program.cfg.label(block)));
                vec![Question::Told(explain_bottom(self, at, &past, limits::WITNESS_BLOCKS))]
            }
            Some(Focus { assigned: Some(x), .. }) => vec![Question::Here(Side::Exit, x)],
            Some(Focus { read, .. }) => {
                Vec::from_iter(read.map(|x| Question::Here(Side::Entry, x)))
            }
            None => self
                .seen_at((block.into(), Side::Exit))
                .or_else(Store::top)
                .below_top()
                .map(Question::After)
                .collect(),
        };
        let after = format!("after {}", program.cfg.label(block));
        let others = spoiling::OtherLengths::of(self);
        why::answer(questions, &after, |side, x, place| {
            let own =
                explain(self, program, (block.into(), side), x, place, limits::WITNESS_BLOCKS);
            match others.remark((block, side), x) {
                Some(remark) => format!("{own}. {remark}"),
                None => own,
            }
        })
    }
}

impl<D: Words> Solution<Values<D>> {
    /// What a row shows.
    fn seen_at(&self, (row, side): (Row, Side)) -> State<D> {
        let routine = self.analysis.cfg().routine_of(self.points.block(row));
        self.seen_from(routine, &Value::new(self.at(row, side))).get::<State<D>>().clone()
    }
}

impl<D: Words> States for Solution<Values<D>> {
    fn lattice(&self) -> (String, &'static str) {
        let (lattice, order) = D::LATTICE;
        (self.analysis.table.as_ref().map_or(lattice.into(), |table| table.lattice()), order)
    }

    fn update(&self, block: BlockId) -> String {
        let cfg = self.analysis.cfg();
        match *cfg.kind(block) {
            BlockKind::Assign(x, a) => format!("[{} ↦ {}]", cfg.terms.name(x), cfg.terms.show(a)),
            BlockKind::Store(a, [_, e]) => {
                format!("[{0} ↦ {0} ⊔ {1}]", cfg.terms.name(a), cfg.terms.show(e))
            }
            BlockKind::Read(x) => format!("[{} ↦ ⊤]", cfg.terms.name(x)),
            BlockKind::Broken => "[… ↦ ⊤]".into(),
            BlockKind::Assert(_) if self.analysis.edges_tell() => {
                self.condition(block, EdgeKind::True)
            }
            BlockKind::Skip
            | BlockKind::Print(_)
            | BlockKind::Assert(_)
            | BlockKind::Test(_)
            | BlockKind::Jump
            | BlockKind::Return(_)
            | BlockKind::Entry
            | BlockKind::Exit
            | BlockKind::Call(_)
            | BlockKind::CallReturn(_) => String::new(),
        }
    }

    fn condition(&self, test: BlockId, kind: EdgeKind) -> String {
        let cfg = self.analysis.cfg();
        let holds = |&b| format!("[{}]", edges::condition(&cfg.terms, b, kind == EdgeKind::True));
        cfg.evaluated(test).iter().map(holds).collect()
    }

    fn differences(&self, program: &Program, one: &Value, other: &Value) -> Option<Vec<Var>> {
        compare::<D>(program, one.get(), other.get())
    }

    fn meet(&self, one: &Value, other: &Value) -> Value {
        let [one, other] = [one, other].map(|state| state.get::<State<D>>().lifted());
        Value::new(State::<D>::from(one.zip(other).and_then(|(one, other)| one.meet(other))))
    }

    fn below_top(&self, state: &Value) -> Option<Vec<Var>> {
        Some(state.get::<State<D>>().lifted()?.below_top().collect())
    }

    fn contains(&self, state: &Value, x: Var, n: &BigInt) -> bool {
        state.get::<State<D>>().lifted().is_some_and(|store| store.get(x).contains(n))
    }

    fn show_variable(&self, state: &Value, x: Var) -> String {
        state.get::<State<D>>().lifted().map_or("⊥".into(), |store| store.get(x).show())
    }
}
