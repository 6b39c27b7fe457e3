//! The repeats of one task with a hard decoder and independent errors.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::annealing::Annealing;
use super::failures;
use super::pilot::{Pilot, Worker};
use super::plan::Plan;
use super::request::Request;
use crate::estimate::repeats::{Journal, Stopped, Tally};
use crate::trial::FailingFrame;

#[derive(Default)]
pub(super) struct Estimator {
    pub journal: Journal<Annealing>,
    plan: Mutex<Option<Arc<Plan>>>,
}

impl Estimator {
    /// One with the plan of this, for values of `p` that are `ratio` times as high.
    pub fn moved(&self, ratio: f64) -> Self {
        let plan = self.known_plan().as_ref().map(|plan| Arc::new(plan.moved(ratio)));
        Self { plan: Mutex::new(plan), journal: Journal::default() }
    }

    fn known_plan(&self) -> MutexGuard<'_, Option<Arc<Plan>>> {
        self.plan.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The plan, after the pilot run if that is still to do. The lock makes other threads wait for it.
    fn plan(&self, request: &Request, stop: &dyn Fn() -> bool) -> Result<Arc<Plan>, Stopped> {
        let mut known = self.known_plan();
        if let Some(plan) = &*known {
            return Ok(plan.clone());
        }
        let Request { setup, threads, is_floor_only, .. } = *request;
        let pilot = &Pilot { setup, journal: &self.journal, threads, key: request.pilot_key.clone() };
        let plan = Plan::new(
            &mut Worker { pilot, sampler: &mut request.sampler()?, stop },
            &request.ps,
            is_floor_only,
        )?;
        Ok(known.insert(Arc::new(plan)).clone())
    }

    /// An estimate at each point, and the frames that it decoded.
    pub fn repeat(
        &self,
        request: &Request,
        key: &[u64],
        size: f64,
        stop: &dyn Fn() -> bool,
    ) -> Result<(Vec<Tally>, u64), Stopped> {
        self.plan(request, stop)?.repeat(key, size, &self.journal, &mut request.sampler()?, stop)
    }

    /// Adds up to `count` independent failures at the lowest point, without what is left of them.
    pub fn failures(
        &self,
        request: &Request,
        key: &[u64],
        count: usize,
        stop: &dyn Fn() -> bool,
        found: &mut Vec<FailingFrame>,
    ) -> Result<(), Stopped> {
        let plan = self.plan(request, stop)?;
        failures::collect(&plan, key, count, &mut request.sampler()?, stop, found)
    }
}
