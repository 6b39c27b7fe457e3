//! Stall patterns that are planted alone, and decoded.

use errfloor_validation::Injection;

use super::budget::Budget;
use super::runner::{Estimator, Gauges, run};
use crate::error::Result;

/// So many trials of an injection.
pub struct Planted<'a> {
    injection: &'a Injection,
    trials: u64,
}

/// The trials that were made, and those that left no error.
#[derive(Clone, Copy, Debug, Default)]
pub struct Resolved {
    pub trials: u64,
    pub solved: u64,
}

impl Estimator for Planted<'_> {
    type State = Resolved;
    const UNIT: &'static str = "trials";

    fn advance(
        &self,
        state: &mut Resolved,
        _: &Budget,
        proceed: &mut dyn FnMut(&Resolved) -> bool,
    ) -> Result<()> {
        let watch = |trials| proceed(&Resolved { trials, solved: 0 });
        let (trials, solved) = self.injection.watch(self.trials, watch)?;
        *state = Resolved { trials, solved };
        Ok(())
    }

    fn gauges(&self, state: &Resolved) -> Gauges {
        Gauges::counted(state.trials, Some(self.trials))
    }
}

/// Makes so many trials. If the budget ends first, it gives what has been counted.
pub fn inject(injection: Injection, trials: u64, budget: &Budget) -> Result<Resolved> {
    let injection = &injection.threads(budget.threads().count())?;
    let mut resolved = Resolved::default();
    budget.monitor().run(|| run("inject", &Planted { injection, trials }, &mut resolved, budget))?;
    Ok(resolved)
}
