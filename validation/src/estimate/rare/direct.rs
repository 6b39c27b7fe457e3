//! Plain simulation, for the points of a range at which it is the quickest.

use super::annealing::Annealing;
use super::constants::PIECE_WORK;
use super::sampler::Sampler;
use crate::estimate::repeats::{Stopped, Tally};
use crate::machine::random::Rng;

/// Takes one step of a run of so many frames: a stream of its own, short enough to lose.
pub(super) fn step(
    run: &mut Annealing,
    key: &[u64],
    (p, all): (f64, usize),
    sampler: &mut Sampler,
    stop: &dyn Fn() -> bool,
) -> Result<(), Stopped> {
    let setup = sampler.setup;
    sampler.rng = Rng::new(&[key, &[run.draws.made as u64]].concat());
    sampler.noise = setup.noise.at(p);
    sampler.frames = 0;
    sampler.work = 0.0;
    sampler.probe.decoder.reset();
    sampler.restart_channel();
    let most = (PIECE_WORK / setup.work(1, p)) as usize;
    let (frames, tally) = setup.count_stretch([run.draws.made, all, most], sampler, stop)?;
    run.tallies.push((0, [tally, Tally::default()]));
    run.frames += sampler.frames;
    run.work += sampler.work;
    run.draws.made += frames;
    run.is_done = run.draws.made == all;
    Ok(())
}
