//! The repeats of one task with a soft decoder. Its points share nothing, since the scale of the ratios makes the
//! decoder of each another one.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::annealing::Run;
use super::pilot::Pilot;
use super::plan::Plan;
use super::sampler::{Sample, Sampler};
use super::stretch::Stretch;
use crate::channel::{Channel, Modulation};
use crate::error::Error;
use crate::estimate::rare::request::Request;
use crate::estimate::rare::setup::Setup;
use crate::estimate::repeats::{Journal, Stopped, Tally};
use crate::frame::{SendingOrder, SymbolError};
use crate::machine::threads::Threads;
use crate::trial::{FailingFrame, TestBench, Trial};

/// All that the work on one point needs.
#[derive(Clone, Copy)]
pub(super) struct Point<'a> {
    pub setup: &'a Setup,
    pub stretch: &'a Stretch,
    pub journal: &'a Journal<Run>,
    pub p: f64,
    pub is_floor_only: bool,
    pub threads: Threads,
}

impl<'a> Point<'a> {
    pub fn sampler(&self) -> Result<Sampler<'a>, Error> {
        Sampler::new(self.setup, self.stretch, self.p)
    }

    pub fn trial(&self) -> Result<Trial, Error> {
        TestBench::new(&self.setup.code, &self.setup.decoding, Channel::Bpsk, self.p)?.trial()
    }
}

pub(in crate::estimate::rare) struct Estimator {
    stretch: Arc<Stretch>,
    pub journal: Journal<Run>,
    /// Those of the first points.
    plans: Mutex<Vec<Arc<Plan>>>,
}

impl Estimator {
    pub fn new(setup: &Setup) -> Result<Self, Error> {
        Ok(Self {
            stretch: Arc::new(Stretch::new(setup)?),
            journal: Journal::default(),
            plans: Mutex::default(),
        })
    }

    /// The same with nothing done yet.
    pub fn afresh(&self) -> Self {
        Self { stretch: self.stretch.clone(), journal: Journal::default(), plans: Mutex::default() }
    }

    /// The same for the floor at one `p`, with the plan that another has for a nearby one.
    pub fn piloted_by(&self, other: &Self) -> Self {
        let plans = other.plans().iter().map(|plan| Arc::new(plan.for_the_floor())).collect();
        Self { plans: Mutex::new(plans), ..self.afresh() }
    }

    fn plans(&self) -> MutexGuard<'_, Vec<Arc<Plan>>> {
        self.plans.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn point<'a>(&'a self, request: &Request<'a>, index: usize) -> Point<'a> {
        let Request { setup, is_floor_only, threads, .. } = *request;
        Point {
            setup,
            stretch: &self.stretch,
            journal: &self.journal,
            p: request.ps[index],
            is_floor_only,
            threads,
        }
    }

    /// The plan of each point, after the pilot runs that are still to do. The lock makes other threads wait for them.
    fn piloted(&self, request: &Request, stop: &dyn Fn() -> bool) -> Result<Vec<Arc<Plan>>, Stopped> {
        let mut plans = self.plans();
        for index in plans.len()..request.ps.len() {
            let key = [&request.pilot_key[..], &[index as u64]].concat();
            plans.push(Arc::new(Plan::new(&Pilot { point: self.point(request, index), key }, stop)?));
        }
        Ok(plans.clone())
    }

    /// An estimate at each point, and the frames that it decoded.
    pub fn repeat(
        &self,
        request: &Request,
        key: &[u64],
        size: f64,
        stop: &dyn Fn() -> bool,
    ) -> Result<(Vec<Tally>, u64), Stopped> {
        let mut tallies = Vec::new();
        let mut all_frames = 0;
        for (index, plan) in self.piloted(request, stop)?.iter().enumerate() {
            let key = [key, &[index as u64]].concat();
            let (tally, frames) = plan.repeat(&self.point(request, index), &key, size, stop)?;
            tallies.push(tally);
            all_frames += frames;
        }
        Ok((tallies, all_frames))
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
        let lowest = request.ps.len() - 1;
        let plan = &self.piloted(request, stop)?[lowest];
        let point = &self.point(request, lowest);
        let sampler = &mut point.sampler().map_err(Stopped::By)?;
        for number in 0..count {
            let sample = plan.failure(point, key, [number, count], sampler, stop)?;
            found.extend(sample.map(|sample| as_sent(point, &sample, found.len())));
        }
        Ok(())
    }
}

fn as_sent(point: &Point, sample: &Sample, number: usize) -> FailingFrame {
    let Point { setup, stretch, p, .. } = point;
    let order = SendingOrder::new(&setup.code);
    let scale = Modulation::at_bit_error(1, *p).llr_per_amplitude();
    let count = (sample.first_wrong + 1 + setup.delay).next_multiple_of(setup.step);
    let mut received = Vec::new();
    let mut llrs = Vec::new();
    for frame in sample.amplitudes.chunks(stretch.frame_cells).take(count) {
        let sent = (0..frame.len() as u32).map(|place| (place, frame[order.cell(place) as usize]));
        let wrong = sent.clone().filter(|(_, amplitude)| amplitude.is_sign_negative());
        received.push(wrong.map(|(cell, _)| SymbolError { cell, value: 1 }).collect());
        llrs.extend(sent.map(|(_, amplitude)| scale * f64::from(amplitude.abs())));
    }
    FailingFrame { frame: number as u64, received, failing: sample.first_wrong, residual: Vec::new(), llrs }
}
