//! What is simulated.

use errfloor_codes::{Code, SymbolChannel};
use errfloor_curves::results::{Sampling, Setup, Task};
use errfloor_validation::{Channel, Decoding, RareSimulation, Simulation, Transport};

use super::budget::Budget;
use crate::error::Result;
use crate::progress::{Event, Monitor};

/// The seed of the random streams, unless another is given.
pub const DEFAULT_SEED: u64 = 1;

/// Resolves a decoder, and fits what it needs and was not given. The monitor hears of any search.
pub fn fit_decoding(
    decoding: &Decoding,
    code: &Code,
    transport: Transport,
    threads: Option<usize>,
    monitor: &Monitor,
) -> Result<Decoding> {
    Ok(decoding.fitted(code, transport, threads, |notice| monitor.send(Event::Notice(notice)))?)
}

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
    pub fn new(code: &Code, decoding: &Decoding, transport: impl Into<Transport>, seed: u64) -> Result<Self> {
        let transport = transport.into();
        // `Setup` would refuse the same, but as a fault of a file.
        transport.check_fit(code, decoding)?;
        let decoding = decoding.resolve(code)?;
        Ok(Self { code: code.clone(), setup: Setup::new(code, &decoding, transport)?, seed })
    }

    /// The same with independent errors, which come from BPSK if the decoder reads reliabilities.
    pub fn independent(code: &Code, decoding: &Decoding, channel: SymbolChannel, seed: u64) -> Result<Self> {
        let is_soft = decoding.decoder.properties().needs_llrs;
        Self::new(code, decoding, if is_soft { Channel::Bpsk } else { channel.into() }, seed)
    }

    /// The decoder, with every setting filled in.
    pub fn decoding(&self) -> &Decoding {
        &self.setup.decoding
    }

    pub fn transport(&self) -> Transport {
        self.setup.transport()
    }

    /// What `p` is the error rate of, as a channel. Only with [`Self::is_memoryless`] does it say more than that.
    pub fn channel(&self) -> Channel {
        self.transport().memoryless(&self.code).unwrap_or_default()
    }

    /// Whether formulas for independent errors describe it.
    pub fn is_memoryless(&self) -> bool {
        self.transport().memoryless(&self.code).is_some()
    }

    /// The same with random streams of its own for each number from 1 on. Runs with one seed would share their random numbers.
    pub fn for_run(&self, number: u64) -> Self {
        Self { seed: self.seed.wrapping_add(number << 32), ..self.clone() }
    }

    pub fn plain(&self, p: f64, budget: &Budget) -> Result<Simulation> {
        let simulation = Simulation::over(&self.code, self.decoding(), self.transport(), p, self.seed)?;
        Ok(simulation.threads(budget.threads().count())?)
    }

    pub fn rare(&self, ps: &[f64], budget: &Budget) -> Result<RareSimulation> {
        let simulation = RareSimulation::over(&self.code, self.decoding(), self.transport(), ps, self.seed)?;
        Ok(simulation.threads(budget.threads().count())?)
    }

    /// What a result file keeps some work under.
    pub(super) fn task(&self, work: Sampling) -> Task {
        Task { setup: self.setup.clone(), seed: self.seed, work }
    }
}
