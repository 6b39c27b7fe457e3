//! The parts of the sum at each `p` and their efforts, as the pilot run chooses them, and one repeat of them.

use super::annealing::{Annealing, Task};
use super::constants::{
    CLASS_MARGIN, COMMON, LARGEST_LUMP, NEGLIGIBLE, PLAIN_FAILURES, REPEAT_WORK, REST_MARGIN,
    ROUGH_ANNEALING, SECOND_LOOK_SHARE, SECOND_LOOK_SHARE_OF_CODEWORDS, SLOW_GAPS_BUDGET,
    STAGES_OF_A_PLANTING, VARIANCE,
};
use super::direct;
use super::part::Part;
use super::path::distance;
use super::pilot::Worker;
use super::sampler::Sampler;
use super::setup::Setup;
use crate::estimate::repeats::{Journal, Methods, PLAIN_FRAMES, Stopped, Tally};
use crate::machine::random::Rng;

pub(super) struct Plan {
    /// The values of `p`, highest first.
    pub ps: Vec<f64>,
    /// For each, the frames to simulate plainly in a repeat of unit size, if that is how it is done.
    pub plain: Vec<Option<f64>>,
    pub parts: Vec<Part>,
    is_floor_only: bool,
}

fn bits(parts: &[Part], point: usize) -> f64 {
    parts.iter().map(|part| part.bits(point)).sum()
}

/// Splits points, given highest first, among plantings, lowest first.
fn groups<'p>(setup: &Setup, mut points: &'p [(f64, usize)]) -> Vec<&'p [(f64, usize)]> {
    let mut groups = Vec::new();
    while let Some(&(lowest, _)) = points.last() {
        let group;
        (points, group) = points.split_at(
            points.partition_point(|point| distance(setup, point.0, lowest) > STAGES_OF_A_PLANTING),
        );
        groups.push(group);
    }
    groups
}

impl Plan {
    /// Runs the pilot for some values of `p`, highest first.
    pub fn new(worker: &mut Worker, ps: &[f64], is_floor_only: bool) -> Result<Self, Stopped> {
        let pilot = worker.pilot;
        let setup = worker.pilot.setup;
        let stop = worker.stop;
        let first_p = if is_floor_only { 1.0 } else { worker.first_p()? };
        let plain = ps.iter().map(|&p| (p >= first_p).then_some(PLAIN_FRAMES)).collect();
        let mut plan = Self { ps: ps.to_vec(), plain, parts: Vec::new(), is_floor_only };
        let points: Vec<(f64, usize)> =
            ps.iter().copied().zip(0..).filter(|point| point.0 < first_p).collect();
        let groups = groups(setup, &points);
        let Some(lowest) = groups.first() else { return Ok(plan) };

        let mut floor = pilot.floor(lowest, 0.0, stop)?;
        let mut rest =
            Vec::from_iter((!is_floor_only).then(|| worker.anneal(first_p, &points, &floor)).transpose()?);
        for pair in groups.windows(2) {
            // The waterfall rises faster than the floor, so a floor that it hides stays hidden.
            let below = pair[0][0].1;
            let next = pair[1][pair[1].len() - 1].1;
            if bits(&floor, below) < NEGLIGIBLE * bits(&rest, below) {
                break;
            }
            floor.extend(pilot.floor(pair[1], bits(&rest, next), stop)?);
        }
        for annealed in &mut rest {
            plan.choose_plain(setup, annealed, &floor);
            let matters = |point: usize| annealed.bits(point) > NEGLIGIBLE * bits(&floor, point);
            let last = (0..ps.len()).rfind(|&point| matters(point));
            annealed.keep(|point| plan.plain[point].is_none() && Some(point) <= last);
            if setup.is_for_prediction() {
                annealed.start_late();
            }
        }
        let parts: Vec<Part> =
            floor.into_iter().chain(rest).filter(|part| !part.path.stages.is_empty()).collect();
        let is_large = |part: &Part| {
            let has_codeword = part.path.class.is_some_and(|class| class.0[0].is_codeword);
            let least = if has_codeword { SECOND_LOOK_SHARE_OF_CODEWORDS } else { SECOND_LOOK_SHARE };
            let peers = |point: usize| {
                parts.iter().filter(move |other| {
                    other.serves(point) && (other.path.class.is_some() || point + 1 < ps.len())
                })
            };
            let is_large = |point: usize| {
                part.serves(point)
                    && part.bits(point) > least * peers(point).map(|other| other.bits(point)).sum::<f64>()
            };
            setup.budget == 1.0
                && !(part.path.class.is_none() && part.is_slow(setup))
                && (0..ps.len()).any(is_large)
        };
        let (floor, rest) =
            pilot.refine(&parts, is_large, stop)?.into_iter().partition(|part| part.path.class.is_some());
        plan.share_out(setup, floor, rest);
        Ok(plan)
    }

    /// The same plan for values of `p` that are this much higher. Any plan is unbiased, and near 1 it is as good.
    pub fn moved(&self, ratio: f64) -> Self {
        Self {
            ps: self.ps.iter().map(|p| p * ratio).collect(),
            plain: self.plain.clone(),
            parts: self.parts.iter().map(|part| part.moved(ratio)).collect(),
            is_floor_only: self.is_floor_only,
        }
    }

    /// In a long chain annealing is so slow that plain simulation stays ahead for a few more decades.
    fn choose_plain(&mut self, setup: &Setup, annealed: &Part, floor: &[Part]) {
        for point in (0..self.ps.len()).filter(|&point| annealed.clusters(point) > 0.0) {
            let clusters = annealed.clusters(point);
            let mut so_far = annealed.clone();
            so_far.keep(|other| other == point);
            let frames = (PLAIN_FAILURES / clusters).max(PLAIN_FRAMES);
            let is_quicker = frames * setup.work(1, self.ps[point])
                < so_far.work() / VARIANCE / (self.ps.len() - point) as f64;
            if clusters >= COMMON || (is_quicker && annealed.bits(point) > 10.0 * bits(floor, point)) {
                self.plain[point] = Some(frames);
            }
        }
    }

    /// Gives each part the effort that reaches [`VARIANCE`] at every point with the least work. The floor at the
    /// lowest `p` gets that precision for itself, even where the waterfall hides it.
    fn share_out(&mut self, setup: &Setup, mut floor: Vec<Part>, mut rest: Vec<Part>) {
        let ps = &self.ps;
        let lowest = self.ps.len() - 1;
        let found: Vec<[f64; 2]> =
            (0..ps.len()).map(|point| [bits(&floor, point), bits(&rest, point)]).collect();
        let share = |part: &Part, point: usize| {
            let is_own = part.path.class.is_some() && point == lowest;
            let [of_floor, of_rest] = found[point];
            let total = if is_own { of_floor } else { of_floor + of_rest };
            let unseen = if setup.noise_can_defeat() { part.unseen(ps[point], None) } else { 0.0 };
            (part.bits(point).max(unseen) / total.max(f64::MIN_POSITIVE)).min(1.0)
        };
        for part in &mut floor {
            let is_common = |point: usize| {
                self.plain[point].is_some_and(|frames| point != lowest || frames < PLAIN_FAILURES / COMMON)
            };
            let matters: Vec<bool> =
                (0..ps.len()).map(|point| !is_common(point) && share(part, point) > NEGLIGIBLE).collect();
            part.keep(|point| matters[point]);
        }
        floor.retain(|part| !part.path.stages.is_empty());
        for point in 0..ps.len() {
            let weight = |part: &Part| {
                share(part, point) + if part.path.class.is_some() { CLASS_MARGIN } else { REST_MARGIN }
            };
            let cost = |parts: &[Part]| -> f64 {
                let serving = parts.iter().filter(|part| part.serves(point));
                serving.map(|part| weight(part) * part.work().sqrt()).sum()
            };
            // A rest that is far dearer than the floor must not raise the floor's effort.
            let sums = [cost(&floor), cost(&floor) + cost(&rest)];
            for (parts, sum) in [&mut floor, &mut rest].into_iter().zip(sums) {
                for part in parts.iter_mut().filter(|part| part.serves(point)) {
                    let efficient = weight(part) / part.work().sqrt() * sum / VARIANCE;
                    part.effort = part.effort.max(efficient).max(share(part, point) / LARGEST_LUMP);
                }
            }
        }
        let is_slowest = setup.has_slow_gaps() && setup.has_odd_distance();
        let least = if is_slowest { SLOW_GAPS_BUDGET } else { 0.0 };
        // The most work for the floor and for the rest, and the most by which their efforts are scaled.
        let limit = |budget: f64| (budget * REPEAT_WORK, budget.sqrt());
        let limits = [
            limit(setup.budget.max(least)),
            setup.annealing_work.map_or(limit(setup.budget), |work| (work, ROUGH_ANNEALING)),
        ];
        for (parts, (most_work, most_scale)) in [&mut floor, &mut rest].into_iter().zip(limits) {
            let work: f64 = parts.iter().map(|part| part.effort * part.work()).sum();
            let scale = (most_work / work).min(most_scale);
            parts
                .iter_mut()
                .for_each(|part| (part.effort, part.least_effort) = (scale * part.effort, scale / VARIANCE));
        }
        self.parts = floor.into_iter().chain(rest).collect();
    }

    /// One independent estimate of every point, `size` times as precise as the aim, and the frames that it decoded.
    pub fn repeat(
        &self,
        key: &[u64],
        size: f64,
        journal: &Journal<Annealing>,
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<(Vec<Tally>, u64), Stopped> {
        let setup = sampler.setup;
        let mut tallies = vec![Tally::default(); self.ps.len()];
        let mut frames = 0;
        let is_planted = |point: Option<usize>, class| {
            point.is_some_and(|point| self.parts.iter().any(|part| part.plants(class, point)))
        };
        tallies.iter_mut().for_each(|tally| tally.methods.floor_only = self.is_floor_only);
        let mut rng = Rng::new(key);
        for (index, part) in self.parts.iter().enumerate() {
            let is_floor = part.path.class.is_some();
            let effort = size * part.effort;
            // A run with an effort below one is too skewed. It is made with that much, but only now and then.
            let chance = (effort / (size * part.least_effort).min(1.0)).min(1.0);
            for (point, tally) in tallies.iter_mut().enumerate().filter(|(point, _)| part.serves(*point)) {
                *(if is_floor { &mut tally.methods.planting } else { &mut tally.methods.annealing }) = true;
                tally.methods.planted_words =
                    tally.methods.planted_words.max(part.path.class.map_or(0, |class| class.words()));
                tally.classes.extend(part.path.class.map(|class| class.to_string()));
                if setup.noise_can_defeat() {
                    tally.unseen += part.unseen(self.ps[point], Some(effort));
                }
            }
            if rng.uniform() < chance {
                let task = part.task(setup, [key, &[0, index as u64]].concat(), effort / chance);
                let run = Task { is_planted: &is_planted, ..task }.finish(journal, sampler, stop)?;
                frames += run.frames;
                for (point, [found, _]) in &run.tallies {
                    tallies[*point].planted_bits += if is_floor { found.bits / chance } else { 0.0 };
                    if self.plain[*point].is_none() {
                        tallies[*point].absorb(1.0 / chance, found);
                    }
                }
            }
        }
        for (point, tally) in tallies.iter_mut().enumerate() {
            let Some(count) = self.plain[point] else { continue };
            let key = [key, &[1, point as u64]].concat();
            let task = (self.ps[point], (size * count) as usize);
            let run = journal.finish(&key, |run| direct::step(run, &key, task, sampler, stop))?;
            run.tallies.iter().for_each(|(_, [found, _])| tally.absorb(1.0, found));
            tally.methods = Methods { plain: true, ..tally.methods };
            frames += run.frames;
        }
        Ok((tallies, frames))
    }
}
