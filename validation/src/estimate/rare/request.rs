//! What every estimator is asked.

use super::sampler::Sampler;
use super::setup::Setup;
use crate::estimate::repeats::Stopped;
use crate::machine::threads::Threads;

/// What is to be estimated.
pub(super) struct Request<'a> {
    pub setup: &'a Setup,
    /// They fall.
    pub ps: Vec<f64>,
    pub is_floor_only: bool,
    pub threads: Threads,
    pub pilot_key: Vec<u64>,
}

impl<'a> Request<'a> {
    /// A sampler of hard errors.
    pub fn sampler(&self) -> Result<Sampler<'a>, Stopped> {
        Sampler::new(self.setup).map_err(Stopped::By)
    }
}
