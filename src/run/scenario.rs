//! What is simulated.

use errfloor_codes::Code;
use errfloor_curves::results::{Sampling, Setup, Task};
use errfloor_validation::{Channel, Decoding, RareSimulation, Simulation};

use super::budget::Budget;
use crate::error::Result;

/// The seed of the random streams, unless another is given.
pub const DEFAULT_SEED: u64 = 1;

/// A code, a decoder, a channel and a seed: all that the counts at a `p` depend on.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub code: Code,
    /// The same as a result file has it, with the resolved decoder and the channel.
    pub setup: Setup,
    pub seed: u64,
}

impl Scenario {
    /// Checks that the three fit each other.
    pub fn new(code: &Code, decoding: &Decoding, channel: Channel, seed: u64) -> Result<Self> {
        // `Setup` would refuse the same, but as a fault of a file.
        channel.check_fit(code, decoding)?;
        let decoding = decoding.resolve(code)?;
        Ok(Self { code: code.clone(), setup: Setup::new(code, &decoding, channel)?, seed })
    }

    /// The decoder, with every setting filled in.
    pub fn decoding(&self) -> &Decoding {
        &self.setup.decoding
    }

    pub fn channel(&self) -> Channel {
        self.setup.channel
    }

    pub fn plain(&self, p: f64, budget: &Budget) -> Result<Simulation> {
        let simulation = Simulation::new(&self.code, self.decoding(), self.channel(), p, self.seed)?;
        Ok(simulation.threads(budget.threads().count())?)
    }

    pub fn rare(&self, ps: &[f64], budget: &Budget) -> Result<RareSimulation> {
        let simulation = RareSimulation::new(&self.code, self.decoding(), self.channel(), ps, self.seed)?;
        Ok(simulation.threads(budget.threads().count())?)
    }

    /// What a result file keeps some work under.
    pub(super) fn task(&self, work: Sampling) -> Task {
        Task { setup: self.setup.clone(), seed: self.seed, work }
    }
}
