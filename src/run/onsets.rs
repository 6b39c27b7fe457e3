//! Plain simulation that counts how often failures begin.

use errfloor_validation::{Onsets, Simulation};

use super::budget::Budget;
use super::runner::{Estimator, Gauges};
use crate::error::Result;

/// Stretches of frames at one `p`, in which a chain starts afresh after a long failure.
pub struct FailureOnsets<'a> {
    pub simulation: &'a Simulation,
    /// The failures of the waterfall at which a stretch ends early.
    pub failures_per_stretch: u64,
    /// It is asked after each stretch.
    pub is_enough: &'a dyn Fn(&Onsets) -> bool,
}

impl Estimator for FailureOnsets<'_> {
    type State = Onsets;
    const UNIT: &'static str = "frames";

    fn advance(&self, seen: &mut Onsets, _: &Budget, proceed: &mut dyn FnMut(&Onsets) -> bool) -> Result<()> {
        Ok(self.simulation.onsets(seen, self.failures_per_stretch, self.is_enough, proceed)?)
    }

    fn gauges(&self, seen: &Onsets) -> Gauges {
        Gauges::counted(seen.sent, None)
    }
}
