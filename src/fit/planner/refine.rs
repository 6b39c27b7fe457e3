//! Which experiment narrows the interval at the target the most, for the work that is left.

use super::agenda::{Aim, Guide, Ledger, Plan, Step};
use super::samples::{self, FIRST_REPEATS, SOUND_REPEATS};
use super::{annealing, descent, floor};
use crate::fit::at_target::Fit;
use crate::fit::evidence::{RareSample, SampleKind};
use crate::target::width_db;

/// A guard on the rounds. Each doubles some part of the work, so the time ends long before.
const MOST_ROUNDS: usize = 100;
/// The factor by which an open end raises the limit on the work.
const GROWTH: f64 = 2.0;

/// What the rules of one round go by.
struct Round<'a> {
    fit: &'a Fit,
    operating_p: f64,
    is_precise: bool,
    /// The work that is left.
    left: f64,
}

pub fn begin(aim: Aim, ledger: &mut Ledger) -> Plan {
    ledger.limit = aim.work;
    Some(vec![Step::Refine { aim, round: 0 }])
}

pub fn round(aim: Aim, number: usize, fit: &Fit, guide: &dyn Guide, ledger: &mut Ledger) -> Plan {
    let round = Round {
        fit,
        operating_p: fit.operating_p().filter(|_| number < MOST_ROUNDS)?,
        is_precise: fit.precision_db() <= aim.precision_db,
        left: ledger.limit - fit.evidence().work,
    };
    let mut steps = match round.most_useful(guide, ledger) {
        Some(steps) => steps,
        None if aim.is_open_ended && !round.is_precise && fit.crossing().is_some() => {
            ledger.limit = GROWTH * ledger.limit.max(fit.evidence().work);
            Vec::new()
        }
        None => return None,
    };
    steps.push(Step::Refine { aim, round: number + 1 });
    Some(steps)
}

impl Round<'_> {
    /// The first rule that applies.
    fn most_useful(&self, guide: &dyn Guide, ledger: &mut Ledger) -> Plan {
        if self.fit.is_reached_plainly() || self.operating_p > self.fit.curve()?.scaling.highest_p {
            return self.count_at_target(ledger);
        }
        if let Some((p, kind)) = self.lacking_floor_sample(guide) {
            return floor::sample(p, kind, self.fit, ledger);
        }
        self.anneal(ledger).or_else(|| self.add_repeats()).or_else(|| self.descend(ledger))
    }

    fn samples(&self) -> &[RareSample] {
        &self.fit.evidence().rare
    }

    fn count_at_target(&self, ledger: &mut Ledger) -> Plan {
        let is_useful = !self.is_precise && descent::next_work(ledger) <= self.left;
        if is_useful { descent::measure_plainly(self.operating_p, self.fit, ledger) } else { None }
    }

    /// Whether a sample of the floor has a use for more repeats. Once the answer is precise, they only make it sound.
    fn is_worth_repeats(&self, index: usize) -> bool {
        self.is_precise || !samples::is_exhausted(&self.samples()[index], self.fit)
    }

    fn floor_sample(&self) -> Option<usize> {
        samples::of_floor_near(self.operating_p, self.fit).filter(|&index| self.is_worth_repeats(index))
    }

    /// Whether the floor is the largest part, or adds more to the interval than the waterfall does.
    fn floor_sets_width(&self) -> bool {
        let is_narrower = |alone| width_db(alone) < self.fit.precision_db();
        self.fit.is_floor_limited()
            || (samples::floor_matters(self.fit) && self.fit.waterfall_crossing().is_some_and(is_narrower))
    }

    /// A thorough sample where the floor sets the width and has none, or else a rough one where it has none at all.
    fn lacking_floor_sample(&self, guide: &dyn Guide) -> Option<(f64, SampleKind)> {
        if self.is_precise || !samples::floor_matters(self.fit) {
            return None;
        }
        let near = self.floor_sample().map(|index| &self.samples()[index]);
        if !near.is_some_and(RareSample::is_thorough) && self.floor_sets_width() {
            // Samples that mostly miss such a floor put the target too high, and the formula knows better.
            let are_misled =
                self.samples().iter().all(|sample| !sample.is_thorough() && sample.has_slow_gaps);
            let p = if are_misled { guide.floor_p(self.operating_p) } else { self.operating_p };
            if floor::can_be_thorough(p, self.left, self.fit) {
                return Some((p, SampleKind::ThoroughFloor));
            }
        }
        let is_affordable =
            self.samples().last().map_or(0.0, |last| last.work_afresh(FIRST_REPEATS)) <= self.left;
        (near.is_none() && is_affordable && !self.samples().iter().any(RareSample::is_thorough))
            .then_some((self.operating_p, SampleKind::RoughFloor))
    }

    /// A narrow interval is not believed before annealing has looked for curvature: wherever that is likely, and
    /// wherever it would matter and the look is cheap.
    fn anneal(&self, ledger: &Ledger) -> Plan {
        if annealing::may_curve(self.fit) {
            return annealing::anneal(self.left, self.fit, ledger);
        }
        let half = self.left / 2.0;
        let is_worth_it =
            annealing::waterfall_matters(self.fit) && annealing::reaches(self.operating_p, half, self.fit);
        if is_worth_it { annealing::anneal(half, self.fit, ledger) } else { None }
    }

    /// More repeats of the sample of that part which sets the width.
    fn add_repeats(&self) -> Plan {
        // If a sample at the target is too dear, the last one is the next best.
        let of_floor = self
            .floor_sample()
            .or(self.samples().iter().rposition(RareSample::is_thorough))
            .or(self.samples().iter().rposition(|sample| !sample.is_annealed()))
            .filter(|&index| {
                self.fit.evidence().has_floor(self.fit.profile()) && self.is_worth_repeats(index)
            });
        let is_affordable = |&index: &usize| self.samples()[index].work_of_more(2) <= self.left;
        let is_cheap_to_make_sound = |&index: &usize| {
            let sample = &self.samples()[index];
            sample.repeats() < SOUND_REPEATS && sample.work() <= self.left / 4.0
        };
        let index = if self.is_precise {
            of_floor.filter(is_cheap_to_make_sound)
        } else if self.floor_sets_width() {
            of_floor.filter(is_affordable)
        } else {
            samples::annealed_near(self.operating_p, self.fit).filter(is_affordable)
        };
        Some(vec![samples::extend(index?, self.left, self.fit)])
    }

    /// A descent with less than half the work of those before it would add little.
    fn descend(&self, ledger: &mut Ledger) -> Plan {
        let is_useful =
            !self.is_precise && !self.fit.is_floor_limited() && self.left >= ledger.descents / 2.0;
        if is_useful { descent::descend(self.left, self.fit, ledger) } else { None }
    }
}
