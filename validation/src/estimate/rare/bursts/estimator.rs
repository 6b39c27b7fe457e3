//! The repeats of one task in bursts. Each takes seconds at most, so one that is stopped is begun again.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use errfloor_codes::{Code, MarkovChannel};

use super::level::Line;
use super::plan::Plan;
use crate::estimate::rare::failures::as_sent;
use crate::estimate::rare::request::Request;
use crate::estimate::rare::sampler::Sampler;
use crate::estimate::repeats::{Stopped, Tally};
use crate::machine::random::Rng;
use crate::trial::FailingFrame;

pub(in crate::estimate::rare) struct Estimator {
    line: Line,
    plan: Mutex<Option<Arc<Plan>>>,
    /// What the pilot run and each repeat have cost, by their keys.
    work: Mutex<BTreeMap<Vec<u64>, f64>>,
}

impl Estimator {
    /// `None` if interleaving leaves the errors independent at all these `p`.
    pub fn new(code: &Code, channel: MarkovChannel, interleave: u32, ps: &[f64]) -> Option<Self> {
        let line = Line::new(code, channel, interleave);
        let has_bursts = !ps.iter().all(|&p| line.is_independent(code, p));
        has_bursts.then(|| Self { line, plan: Mutex::default(), work: Mutex::default() })
    }

    /// The same with nothing done yet.
    pub fn afresh(self) -> Self {
        Self { plan: Mutex::default(), work: Mutex::default(), ..self }
    }

    pub fn work(&self, key: &[u64]) -> f64 {
        self.work.lock().unwrap_or_else(PoisonError::into_inner).get(key).copied().unwrap_or(0.0)
    }

    /// Runs something on the random stream of its key, and notes its cost.
    fn keyed<T>(
        &self,
        key: &[u64],
        sampler: &mut Sampler,
        run: impl FnOnce(&mut Sampler) -> Result<T, Stopped>,
    ) -> Result<T, Stopped> {
        sampler.rng = Rng::new(key);
        sampler.frames = 0;
        sampler.work = 0.0;
        let outcome = run(sampler)?;
        self.work.lock().unwrap_or_else(PoisonError::into_inner).insert(key.to_vec(), sampler.work);
        Ok(outcome)
    }

    /// The plan, after the pilot run if that is still to do. The lock makes other threads wait for it.
    fn plan(
        &self,
        request: &Request,
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<Arc<Plan>, Stopped> {
        let Request { ps, is_floor_only, pilot_key, .. } = request;
        let mut known = self.plan.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = &*known {
            return Ok(plan.clone());
        }
        let plan = self
            .keyed(pilot_key, sampler, |sampler| Plan::new(sampler, &self.line, ps, *is_floor_only, stop))?;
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
        let sampler = &mut request.sampler()?;
        let plan = self.plan(request, sampler, stop)?;
        let tallies = self.keyed(key, sampler, |sampler| plan.repeat(sampler, &self.line, size, stop))?;
        Ok((tallies, sampler.frames))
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
        let sampler = &mut request.sampler()?;
        let plan = self.plan(request, sampler, stop)?;
        sampler.rng = Rng::new(key);
        for _ in 0..count {
            let Some(sample) = plan.failure(sampler, &self.line, stop)? else { continue };
            let failing = sampler.first_failure(&sample).unwrap_or(0);
            found.push(as_sent(sampler.setup, &sample, failing, found.len()));
        }
        Ok(())
    }
}
