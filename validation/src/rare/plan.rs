//! The methods for each `p` and their efforts, as a pilot run chooses them. The pilot's results are not counted.

use super::annealing::Annealing;
use super::cooling::Target;
use super::lab::Lab;
use super::strata::Strata;
use super::tally::{Methods, Tally};
use super::{Stopped, direct, planting};

/// From this rate of failures on, plain simulation is the quicker.
const COMMON: f64 = 2e-3;
/// The failures that plain simulation collects in a repeat of unit size.
const PLAIN_FAILURES: f64 = 12.0;
/// Annealing is given up once its failures are this much rarer than the floor.
const NEGLIGIBLE: f64 = 1e-4;
/// One planting serves a range of `p` that spans at most this factor.
const SPAN: f64 = 1.5;
const PILOT_EFFORT: f64 = 0.5;
/// The relative variance that a repeat of unit size aims at.
const VARIANCE: f64 = 0.3;

/// The work, some seconds, beyond which a method gets no more effort in a repeat of unit size.
const MOST_WORK: f64 = 1e8;
/// The efforts that each method may have whatever the work. With less, most repeats of a planting miss its last
/// levels, and are both low and too even.
const ANNEALING_EFFORT: f64 = 0.3;
const PLANTING_EFFORT: f64 = 2.0;

/// One planting, and the points that it serves.
struct Planting {
    strata: Strata,
    points: Vec<usize>,
    effort: f64,
}

pub(super) struct Plan {
    /// For each point, the frames to simulate plainly, if that is how it is done.
    direct: Vec<Option<f64>>,
    annealing: Annealing,
    annealing_effort: f64,
    /// The lowest `p` that annealing serves.
    annealed_down_to: f64,
    plantings: Vec<Planting>,
}

/// What a method gave at one point in the pilot, and its variance and work for one unit of effort.
#[derive(Clone, Copy, Default)]
struct Trial {
    bits: f64,
    bursts: f64,
    variance: f64,
    work: f64,
}

impl Trial {
    fn new(tally: &Tally, variance: f64, work: f64) -> Self {
        let (bits, bursts) = (tally.bits, tally.bursts);
        Self { bits, bursts, variance: variance * PILOT_EFFORT, work: work / PILOT_EFFORT }
    }

    /// The frames that plain simulation would need instead.
    fn plain_frames(&self) -> f64 {
        (PLAIN_FAILURES / self.bursts).max(direct::FEWEST_FRAMES)
    }

    /// The effort with which this method and another reach the aim in the least time.
    fn effort_beside(&self, other: &Self, allowed: f64) -> f64 {
        let total = (self.bits + other.bits).max(f64::MIN_POSITIVE);
        let deviation = |trial: &Self| trial.bits / total * trial.variance.sqrt();
        let sum = deviation(self) * self.work.sqrt() + deviation(other) * other.work.sqrt();
        // A pilot can miss much of a class and of its variance, and too small a run is badly skewed.
        let by_time = 0.1 * other.variance / VARIANCE * other.work / self.work.max(1.0);
        let least = by_time.max((self.bits / total).powf(0.25)).min(1.0);
        (deviation(self) / self.work.max(1.0).sqrt() * sum / VARIANCE)
            .max(least)
            .clamp(0.05, (MOST_WORK / self.work).clamp(allowed, 16.0))
    }
}

impl Plan {
    /// The plan for points in decreasing order.
    pub fn new(lab: &mut Lab, points: &[f64]) -> Result<Self, Stopped> {
        let annealing = Annealing::start(lab)?;
        let direct =
            points.iter().map(|&p| (p >= annealing.first_p).then_some(direct::FEWEST_FRAMES)).collect();
        let first_p = annealing.first_p;
        let mut plan =
            Self { direct, annealing, annealing_effort: 0.0, annealed_down_to: 1.0, plantings: Vec::new() };
        let Some(&lowest) = points.last().filter(|&&p| p < first_p) else { return Ok(plan) };
        let sparse_p = lab.setup.sparse_p().min(first_p / 3.0);
        let floor = surveyed(lab, lowest.max(sparse_p))?;
        let annealed = plan.anneal(lab, points, &floor)?;
        for (direct, trial) in
            plan.direct.iter_mut().zip(&annealed).filter(|(_, trial)| trial.bursts >= COMMON)
        {
            *direct = Some(trial.plain_frames());
        }
        let mut rare: Vec<usize> = (0..points.len()).filter(|&point| plan.direct[point].is_none()).collect();
        let has_floor = |&point: &usize| floor.ceiling_at(points[point]) >= 0.01 * annealed[point].bursts;
        let groups = group(rare.iter().copied().filter(has_floor), points, &annealed, sparse_p);
        let mut planted = vec![Trial::default(); points.len()];
        for group in groups {
            let p = points[group[0]].max(sparse_p);
            let strata = if p == floor.p { floor.clone() } else { surveyed(lab, p)? };
            let (mut targets, before) =
                (targets(group.iter().map(|&point| points[point]), |_| false), lab.work);
            let variance = planting::run(lab, &strata, PILOT_EFFORT, &mut targets)?;
            for (&point, target) in group.iter().zip(&targets) {
                planted[point] = Trial::new(&target.tally, variance, lab.work - before);
            }
            let effort = group
                .iter()
                .map(|&point| planted[point].effort_beside(&annealed[point], PLANTING_EFFORT))
                .fold(0.0, f64::max);
            plan.plantings.push(Planting { strata, points: group, effort });
        }
        // In a long chain annealing is so slow that plain simulation stays ahead for a few more decades.
        for &point in rare.iter().filter(|&&point| annealed[point].bits > 10.0 * planted[point].bits) {
            let trial = &annealed[point];
            let work = trial.plain_frames() * lab.frame_work(points[point]) * rare.len() as f64;
            // The pilot sees about half of annealing's variance.
            if work < 2.0 * trial.work * trial.variance / VARIANCE {
                plan.direct[point] = Some(trial.plain_frames());
            }
        }
        rare.retain(|&point| plan.direct[point].is_none());
        plan.plantings.retain(|planting| planting.points.iter().any(|point| rare.contains(point)));
        // Annealing goes as far as the lowest point at which it matters.
        let matters = |&point: &usize| annealed[point].bits > NEGLIGIBLE * planted[point].bits;
        let served = &rare[..rare.iter().rposition(matters).map_or(0, |last| last + 1)];
        let effort = |&point: &usize| annealed[point].effort_beside(&planted[point], ANNEALING_EFFORT);
        plan.annealing_effort = served.iter().map(effort).fold(0.0, f64::max);
        plan.annealed_down_to = served.last().map_or(1.0, |&point| points[point]);
        Ok(plan)
    }

    /// Builds the schedule down to the lowest point, or until the floor has left the rest far behind.
    fn anneal(&mut self, lab: &mut Lab, points: &[f64], floor: &Strata) -> Result<Vec<Trial>, Stopped> {
        let before = lab.work;
        let mut cooling = self.annealing.collect(lab, PILOT_EFFORT)?;
        let mut targets = targets(points.iter().copied(), |_| false);
        let mut trials = vec![Trial::default(); points.len()];
        while points.iter().any(|&p| p <= lab.noise.p)
            && cooling.population.mass() > NEGLIGIBLE * floor.failing_at(lab.noise.p)
        {
            let above = lab.noise.p;
            self.annealing.extend(lab, &mut cooling, PILOT_EFFORT, &mut targets)?;
            for (trial, target) in trials.iter_mut().zip(&targets) {
                if lab.noise.p < target.p && target.p <= above {
                    // The spread between chains leaves out that they are relatives.
                    *trial = Trial::new(&target.tally, 3.0 * cooling.variance, lab.work - before);
                }
            }
        }
        Ok(trials)
    }

    /// One independent estimate of every point, `size` times as precise as the aim.
    pub fn carry_out(&self, lab: &mut Lab, points: &[f64], size: f64) -> Result<Vec<Tally>, Stopped> {
        let is_planted =
            |point: usize| self.plantings.iter().any(|planting| planting.points.contains(&point));
        let mut annealed = targets(points.iter().copied(), is_planted);
        self.annealing.run(lab, size * self.annealing_effort, self.annealed_down_to, &mut annealed)?;
        let mut tallies: Vec<Tally> = annealed.into_iter().map(|target| target.tally).collect();
        for Planting { strata, points: served, effort } in &self.plantings {
            let mut planted = targets(served.iter().map(|&point| points[point]), |_| false);
            planting::run(lab, strata, size * effort, &mut planted)?;
            for (&point, Target { tally, .. }) in served.iter().zip(planted) {
                tallies[point].absorb(1.0, &tally);
                tallies[point].unseen = tally.unseen;
            }
        }
        for (point, tally) in tallies.iter_mut().enumerate() {
            let (plain, p) = (self.direct[point].is_some(), points[point]);
            if let Some(frames) = self.direct[point] {
                *tally = direct::run(lab, p, (size * frames) as usize)?;
            }
            let annealing = !plain && p >= self.annealed_down_to;
            tally.methods = Methods {
                plain,
                annealing,
                planting: !plain && is_planted(point),
                planted_words: lab.setup.reach.words,
            };
        }
        Ok(tallies)
    }
}

fn surveyed(lab: &mut Lab, p: f64) -> Result<Strata, Stopped> {
    lab.noise = lab.noise.at(p);
    let mut strata = Strata::list(lab);
    strata.survey(lab).map(|()| strata)
}

/// Splits points among plantings. Cooling must not change the kind of failure, so a planting in the midst
/// of the waterfall serves only its close neighbours.
fn group(
    rare: impl Iterator<Item = usize>,
    points: &[f64],
    annealed: &[Trial],
    sparse_p: f64,
) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for point in rare {
        let serves = |first: usize| {
            let is_calm = annealed[first].bursts < (100.0 * annealed[point].bursts).max(1e-6);
            is_calm && points[first] <= SPAN * points[point].max(sparse_p)
        };
        match groups.last_mut().filter(|group| serves(group[0])) {
            Some(group) => group.push(point),
            None => groups.push(vec![point]),
        }
    }
    groups
}

fn targets(points: impl Iterator<Item = f64>, skips_stalls: impl Fn(usize) -> bool) -> Vec<Target> {
    let target = |(index, p)| Target { p, skips_stalls: skips_stalls(index), tally: Tally::default() };
    points.enumerate().map(target).collect()
}
