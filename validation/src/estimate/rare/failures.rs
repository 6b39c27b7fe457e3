//! Failing frames to keep as test vectors.

use super::annealing::Annealing;
use super::constants::FAILURE_EFFORT;
use super::part::Part;
use super::plan::Plan;
use super::sampler::{Sample, Sampler};
use super::setup::Setup;
use crate::estimate::repeats::Stopped;
use crate::estimate::repeats::population;
use crate::frame::SymbolError;
use crate::machine::random::Rng;
use crate::trial::FailingFrame;

/// Appends failures at the lowest point, each from a run of its own, so that no two are relatives. What the
/// decoder leaves of them is still to be filled in.
pub(super) fn collect(
    plan: &Plan,
    key: &[u64],
    count: usize,
    sampler: &mut Sampler,
    stop: &dyn Fn() -> bool,
    found: &mut Vec<FailingFrame>,
) -> Result<(), Stopped> {
    let lowest = plan.ps.len() - 1;
    let mut parts: Vec<&Part> =
        plan.parts.iter().filter(|part| part.bits(lowest) > 0.0 && part.serves(lowest)).collect();
    if parts.iter().any(|part| part.path.class.is_some()) {
        parts.retain(|part| part.path.class.is_some());
    }
    parts.sort_by(|one, other| other.bits(lowest).total_cmp(&one.bits(lowest)));
    if parts.is_empty() && plan.plain[lowest].is_some() {
        return meet(plan.ps[lowest], key, count, sampler, stop, found);
    }
    for number in 0..count * usize::from(!parts.is_empty()) {
        let key = [key, &[number as u64]].concat();
        let part = parts[source([number, count], parts.iter().map(|part| part.bits(lowest)), &key)];
        let task = part.task(sampler.setup, key, FAILURE_EFFORT.min(part.least_effort));
        let mut run = Annealing::default();
        while !run.is_done {
            run.step(&task, sampler, stop)?;
        }
        for particle in population::resample(run.arrived, 1, 1.0, &mut sampler.rng) {
            let failing = sampler.first_failure(&particle.sample).unwrap_or(0);
            found.push(as_sent(sampler.setup, &particle.sample, failing, found.len()));
        }
    }
    Ok(())
}

/// Which part gives the failure of this number among `count`: each once, from the largest down, and then in proportion to
/// their `shares`, which fall.
pub(super) fn source(
    [number, count]: [usize; 2],
    shares: impl ExactSizeIterator<Item = f64> + Clone,
    key: &[u64],
) -> usize {
    if number < shares.len().min(count / 2) { number } else { Rng::new(key).pick(shares) }
}

/// Where failures are common, they are simply met.
fn meet(
    p: f64,
    key: &[u64],
    count: usize,
    sampler: &mut Sampler,
    stop: &dyn Fn() -> bool,
    found: &mut Vec<FailingFrame>,
) -> Result<(), Stopped> {
    let setup = sampler.setup;
    sampler.rng = Rng::new(key);
    sampler.noise = setup.noise.at(p);
    while found.len() < count {
        if stop() {
            return Err(Stopped::Asked);
        }
        let mut sample = Sample { outputs: setup.first_outputs(), ..Sample::default() };
        sampler.draw_frames(0..sample.outputs + setup.delay, &mut sample.far);
        found.extend(
            sampler.first_failure(&sample).map(|failing| as_sent(setup, &sample, failing, found.len())),
        );
    }
    Ok(())
}

pub(super) fn as_sent(setup: &Setup, sample: &Sample, failing: usize, number: usize) -> FailingFrame {
    let mut received = vec![Vec::new(); failing + 1 + setup.delay];
    for edge in sample.far.iter().chain(&sample.near) {
        if let Some(frame) = received.get_mut(usize::from(edge.frame)) {
            frame.push(SymbolError { cell: setup.code.sent_place(edge.cell), value: edge.value });
        }
    }
    received.iter_mut().for_each(|frame| frame.sort_unstable());
    FailingFrame { frame: number as u64, received, failing, residual: Vec::new(), llrs: Vec::new() }
}
