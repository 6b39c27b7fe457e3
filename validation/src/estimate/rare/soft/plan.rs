//! The parts of the sum at one point and their efforts, as the pilot run chooses them, and one repeat of them.

use super::annealing::{Amounts, Purpose, Run, Task};
use super::block::Shape;
use super::constants::{
    LARGE_CODE_EFFORT, LEAST_EFFORT, LEFT_OUT_SHARE, MOST_ANNEALING_EFFORT, PIECE_WORK, SMALLEST_RUN,
    STAGE_MOVES,
};
use super::estimator::Point;
use super::path::Path;
use super::pilot::{Part, Pilot};
use super::rule::Listed;
use super::sampler::{Sample, Sampler};
use crate::estimate::rare::constants::{COMMON, NEGLIGIBLE, PLAIN_FAILURES};
use crate::estimate::rare::failures;
use crate::estimate::rare::stream::Stream;
use crate::estimate::repeats::{PLAIN_FRAMES, Stopped, Tally, population};
use crate::frame::SymbolError;
use crate::machine::random::Rng;
use crate::trial::Trial;

#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    /// The frames to simulate plainly in a repeat of unit size, if that is how it is done.
    plain: Option<f64>,
    /// The shapes that the rule gives out.
    listed: Vec<Listed>,
    /// Each with its effort.
    parts: Vec<(Part, f64)>,
    /// About the most wrong bits in a frame that annealing would add, if it is left out.
    left_out_bits: f64,
}

fn bits<'p>(parts: impl IntoIterator<Item = &'p Part>) -> f64 {
    parts.into_iter().map(|part| part.bits).sum()
}

impl Point<'_> {
    /// The effort of a part that is the whole rate, in a repeat of unit size.
    fn full_effort(&self, path: &Path) -> f64 {
        let moves = self.stretch.stage_moves();
        let is_rough = self.setup.budget < 1.0;
        let usual = if is_rough { 1.0 } else { (LARGE_CODE_EFFORT * STAGE_MOVES[0] / moves).max(1.0) };
        let pilot_work = moves * (path.stages.len() * self.stretch.cells()) as f64;
        let asked = self.setup.annealing_work.filter(|_| path.shape.is_none());
        asked.map_or(usual.max(path.least_effort()), |work| {
            (work / pilot_work).clamp(SMALLEST_RUN, MOST_ANNEALING_EFFORT)
        })
    }
}

impl Plan {
    pub fn new(pilot: &Pilot, stop: &dyn Fn() -> bool) -> Result<Self, Stopped> {
        let point = &pilot.point;
        let sampler = &mut point.sampler().map_err(Stopped::By)?;
        let heat = if point.is_floor_only { None } else { pilot.heat(sampler, stop)? };
        if heat.is_none() && !point.is_floor_only {
            return Ok(Self { plain: Some(PLAIN_FRAMES), ..Self::default() });
        }
        let (listed, mut parts) = pilot.floor(stop)?;
        let floor = bits(&parts);
        let mut left_out_bits = 0.0;
        if let Some(heat) = heat {
            match pilot.tune((None, heat), &listed, LEFT_OUT_SHARE * floor, sampler, stop)? {
                Some(rest) if rest.is_left_out => left_out_bits = rest.frozen_bits,
                rest => parts.extend(rest),
            }
        }
        let total = bits(&parts).max(f64::MIN_POSITIVE);
        let clusters: f64 = parts.iter().map(|part| part.clusters).sum();
        let effort = |part: &Part| {
            // The floor gets its precision for itself, even where the waterfall hides it.
            let whole = if part.path.shape.is_some() { floor.max(NEGLIGIBLE.sqrt() * total) } else { total };
            ((part.bits + part.frozen_bits) / whole).sqrt().clamp(LEAST_EFFORT, 1.0)
                * point.full_effort(&part.path)
        };
        let parts: Vec<_> = parts.iter().map(|part| (part.clone(), effort(part))).collect();
        let stages: f64 = parts.iter().map(|(part, effort)| effort * part.path.stages.len() as f64).sum();
        let frames = (PLAIN_FAILURES / clusters).max(PLAIN_FRAMES);
        let is_quicker = frames < stages * point.stretch.stage_moves() * point.stretch.frames as f64;
        let is_plain = !point.is_floor_only && (clusters >= COMMON || is_quicker);
        Ok(Self { plain: is_plain.then_some(frames), listed, parts, left_out_bits })
    }

    /// The same for the floor at a nearby `p`. Any plan is unbiased, and near its own `p` it is as good.
    pub fn for_the_floor(&self) -> Self {
        let planted = self.parts.iter().filter(|(part, _)| part.path.shape.is_some());
        Self { listed: self.listed.clone(), parts: planted.cloned().collect(), ..Self::default() }
    }

    fn task<'t>(&'t self, point: &Point, part: &'t Part, key: Vec<u64>, effort: f64) -> Task<'t> {
        let amounts = Amounts::new(point.stretch, effort, part.draws_of_a_failure);
        Task { key, purpose: Purpose::Repeat, path: &part.path, listed: &self.listed, amounts }
    }

    /// One independent estimate, and the frames that it decoded.
    pub fn repeat(
        &self,
        point: &Point,
        key: &[u64],
        size: f64,
        stop: &dyn Fn() -> bool,
    ) -> Result<(Tally, u64), Stopped> {
        let mut tally = Tally::default();
        tally.methods.floor_only = point.is_floor_only;
        if let Some(frames) = self.plain {
            let run = point
                .journal
                .finish(key, |run| step_plainly(run, point, key, (size * frames) as usize, stop))?;
            tally.absorb(1.0, &run.tally);
            tally.methods.plain = true;
            return Ok((tally, run.frames));
        }
        let sampler = &mut point.sampler().map_err(Stopped::By)?;
        let mut frames = 0;
        let mut rng = Rng::new(key);
        tally.frozen = self.left_out_bits;
        for (index, (part, effort)) in self.parts.iter().enumerate() {
            let effort = size * effort;
            let chance = (effort / part.path.least_effort()).min(1.0);
            if rng.uniform() < chance {
                let task = self.task(point, part, [key, &[index as u64]].concat(), effort / chance);
                let run = task.finish(point.journal, sampler, stop)?;
                frames += run.frames;
                tally.absorb(1.0 / chance, &run.tally);
                tally.planted_bits += part.path.shape.map_or(0.0, |_| run.tally.bits / chance);
            }
            tally.methods.annealing |= part.path.shape.is_none();
        }
        for Listed { shape, .. } in &self.listed {
            tally.methods.planting = true;
            tally.methods.planted_words = tally.methods.planted_words.max(shape.class.words() - shape.shared);
            tally.classes.push(shape.to_string());
        }
        let is_listed = |shape: &Shape| self.listed.iter().any(|listed| listed.shape == *shape);
        let unplanted = Shape::all(point.setup).into_iter().filter(|shape| !is_listed(shape));
        tally.unplanted = unplanted.map(|shape| shape.to_string()).collect();
        Ok((tally, frames))
    }

    /// The failure of this number among `count` independent ones, unless its run finds none.
    pub fn failure(
        &self,
        point: &Point,
        key: &[u64],
        [number, count]: [usize; 2],
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<Option<Sample>, Stopped> {
        let key = [key, &[number as u64]].concat();
        let mut parts: Vec<&Part> = self.parts.iter().map(|(part, _)| part).collect();
        let total = bits(parts.iter().copied());
        parts.retain(|part| part.bits > NEGLIGIBLE * total);
        parts.sort_by(|one, other| other.bits.total_cmp(&one.bits));
        if parts.is_empty() {
            return if self.plain.is_some() { meet(&key, sampler, stop).map(Some) } else { Ok(None) };
        }
        let part = parts[failures::source([number, count], parts.iter().map(|part| part.bits), &key)];
        let task = self.task(point, part, key, SMALLEST_RUN);
        let mut run = Run::default();
        while !run.is_done {
            task.step(&mut run, sampler, stop)?;
        }
        Ok(population::resample(run.particles, 1, 1.0, &mut sampler.noise.rng)
            .pop()
            .map(|drawn| drawn.sample))
    }
}

/// Where failures are common, they are simply met.
fn meet(key: &[u64], sampler: &mut Sampler, stop: &dyn Fn() -> bool) -> Result<Sample, Stopped> {
    sampler.begin(key);
    while !stop() {
        let mut sample = sampler.draw(sampler.deviation, None, 0.0);
        if let Some(first_wrong) = sampler.first_wrong(&sample) {
            sample.first_wrong = first_wrong;
            return Ok(sample);
        }
    }
    Err(Stopped::Asked)
}

struct Plain {
    trial: Trial,
    rng: Rng,
    frames: u64,
}

impl Stream for Plain {
    fn next_frame(&mut self) -> &[SymbolError] {
        self.frames += 1;
        self.trial.step(&mut self.rng)
    }
}

/// Takes one step of a plain run of `all` frames: a stream of its own, short enough to lose.
fn step_plainly(
    run: &mut Run,
    point: &Point,
    key: &[u64],
    all: usize,
    stop: &dyn Fn() -> bool,
) -> Result<(), Stopped> {
    let rng = Rng::new(&[key, &[run.draws.made as u64]].concat());
    let stream = &mut Plain { trial: point.trial().map_err(Stopped::By)?, rng, frames: 0 };
    stream.trial.restart(&mut stream.rng);
    let cells = point.stretch.frame_cells as f64;
    let (frames, tally) =
        point.setup.count_stretch([run.draws.made, all, (PIECE_WORK / cells) as usize], stream, stop)?;
    run.tally.absorb(1.0, &tally);
    run.frames += stream.frames;
    run.work += stream.frames as f64 * cells;
    run.draws.made += frames;
    run.is_done = run.draws.made == all;
    Ok(())
}
