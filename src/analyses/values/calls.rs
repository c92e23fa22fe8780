//! What calls and returns do to a state.
//!
//! ```text
//! enter(σ)     = σ[the caller's variables ↦ ⊤][each parameter ↦ the value of its argument in σ]
//! leave(σ, σ′) = σ on the caller's variables and σ′ on the others, [each target ↦ σ′(its result)]
//! ```
//!
//! Both give ⊥ for ⊥: there is no return without a call, nor without an exit.

use super::analysis::Values;
use super::domain::{Domain, State, Store};
use crate::cfg::Call;
use crate::dataflow::{Analysis, Calls};
use crate::lattice::Lift;
use crate::syntax::RoutineId;

impl<D: Domain> Calls<State<D>> for Values<D> {
    fn enter(&self, call: &Call, state: &mut State<D>) {
        let cfg = self.cfg();
        let entered = state.lifted().and_then(|store| {
            let mut entered = Store::top().mixed(store, &cfg.routines[call.caller].locals);
            for (parameter, argument) in cfg.passed(call) {
                entered.set(parameter, self.value(store, argument)?);
            }
            Some(entered)
        });
        *state = entered.into();
    }

    fn leave(&self, call: &Call, round: State<D>, through: State<D>) -> State<D> {
        let (Lift::Lifted(round), Lift::Lifted(through)) = (round, through) else {
            return Lift::Bottom;
        };
        let routines = &self.cfg().routines;
        let globals = Store::top().mixed(&through, &routines[call.callee].locals);
        let mut store = round.mixed(&globals, &routines[call.caller].locals);
        for copy in &call.results {
            store.set(copy.target, through.get(copy.result));
        }
        Lift::Lifted(store)
    }

    fn outside(&self, _: RoutineId) -> State<D> {
        self.boundary()
    }

    /// It is a forward analysis, so nothing flows back from the end.
    fn halted(&self, _: &Call) -> State<D> {
        Lift::Bottom
    }
}
