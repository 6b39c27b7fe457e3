//! How hard to work for a real decoder's answer.

use std::time::Duration;

use errfloor_validation::{Decoder, Threads};

use crate::error::Result;
use crate::progress::Monitor;
use crate::ranges;
use crate::run::{Budget, DEFAULT_SEED};

/// How hard to simulate.
///
/// By default the work is a fixed amount for each code, so that the answer does not depend on the machine. With a
/// `time` or a `precision_db`, it goes on until one of them is reached.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Effort {
    /// Half the width of the coding gain's 95% interval at which to stop. The default is 0.02 dB, and 0.05 dB for a
    /// decoder that reads reliabilities.
    pub precision_db: Option<f64>,
    /// The most time. The default is ten minutes, which the default work stays far below.
    pub time: Option<Duration>,
    /// The seed of the random streams.
    pub seed: u64,
    /// The default is one thread for each core.
    pub threads: Option<usize>,
}

impl Default for Effort {
    fn default() -> Self {
        Self { precision_db: None, time: None, seed: DEFAULT_SEED, threads: None }
    }
}

impl Effort {
    const PRECISION_DB: f64 = 0.02;
    const SOFT_PRECISION_DB: f64 = 0.05;
    const TIME: Duration = Duration::from_secs(600);
    const MEASURING_TIME: Duration = Duration::from_secs(60);

    pub(crate) fn check(&self) -> Result<()> {
        self.precision_db.map(ranges::precision_db).transpose()?;
        self.time.map(ranges::time).transpose()?;
        Ok(Threads::new(self.threads).map(drop)?)
    }

    pub(crate) fn precision(&self) -> f64 {
        self.precision_db.unwrap_or(Self::PRECISION_DB)
    }

    /// The same under this decoder.
    pub(crate) fn precision_under(&self, decoder: Decoder) -> f64 {
        let soft = decoder.properties().needs_llrs.then_some(Self::SOFT_PRECISION_DB);
        self.precision_db.or(soft).unwrap_or(Self::PRECISION_DB)
    }

    /// The budget of a job that begins now, and gets `work` by default.
    pub(crate) fn budget(&self, work: f64, monitor: &Monitor) -> Result<Budget> {
        let budget =
            Budget::new(self.threads, monitor)?.within(self.time.unwrap_or(Self::TIME)).with_work(work);
        Ok(if self.time.is_some() || self.precision_db.is_some() { budget.open_ended() } else { budget })
    }

    /// The same for `measure`, whose default time is shorter.
    pub(crate) fn measuring_budget(&self, work: f64, monitor: &Monitor) -> Result<Budget> {
        Ok(self.budget(work, monitor)?.within(self.time.unwrap_or(Self::MEASURING_TIME)))
    }
}
