//! Which experiment narrows the interval at the target the most, for the work that is left.

use super::agenda::{Aim, Guide, Ledger, Plan, Step};
use super::samples::{self, FIRST_REPEATS, SLOW_GAPS_REPEATS, SOUND_REPEATS};
use super::{annealing, descent, floor};
use crate::fit::at_target::Fit;
use crate::fit::evidence::{RareSample, SampleKind};
use crate::interval::Interval;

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
        if self.fit.is_within_plain_reach() || self.operating_p > self.fit.curve()?.highest_fitted_p {
            return self.count_at_target(ledger);
        }
        let lacking = self.lacking_floor_sample(guide);
        // Leftovers may lie far above the floor, and a thorough sample of that can take all the work.
        let is_unseen =
            annealing::may_curve(self.fit) && self.fit.evidence().annealed_points().next().is_none();
        let first_look = if is_unseen && lacking.is_some() {
            annealing::anneal(self.left / 2.0, self.fit, guide, ledger)
        } else {
            None
        };
        first_look
            .or_else(|| lacking.and_then(|(p, kind)| floor::sample(p, kind, self.fit, ledger)))
            .or_else(|| self.anneal(guide, ledger))
            .or_else(|| self.add_repeats())
            .or_else(|| self.descend(ledger))
    }

    fn samples(&self) -> &[RareSample] {
        &self.fit.evidence().rare
    }

    fn count_at_target(&self, ledger: &mut Ledger) -> Plan {
        let is_done = self.is_precise && (self.fit.is_counted_at_target() || !self.fit.is_cheap_to_count());
        let is_useful = !is_done && descent::next_work(ledger) <= self.left;
        if is_useful { descent::measure_plainly(self.operating_p, self.fit, ledger) } else { None }
    }

    /// Whether a sample of the floor has a use for more repeats. Once the answer is precise, they only make it sound.
    fn is_worth_repeats(&self, index: usize) -> bool {
        self.is_precise || !samples::is_exhausted(&self.samples()[index], self.fit)
    }

    fn floor_sample(&self) -> Option<usize> {
        samples::of_floor_near(self.operating_p, self.fit).filter(|&index| self.is_worth_repeats(index))
    }

    /// Whether the floor adds more to the interval than the waterfall does.
    fn floor_sets_width(&self) -> bool {
        let Some(curve) = self.fit.curve().filter(|_| samples::floor_matters(self.fit)) else { return false };
        let width = |rate: Interval| rate.high - rate.low;
        // A soft decoder's waterfall is ten times as steep as its floor, so a narrow floor may still set the lower limit.
        let lower_p = self.fit.crossing().filter(|_| self.fit.profile().is_fully_soft).map(|p| p.low);
        let p = lower_p.unwrap_or(self.operating_p);
        curve.floor(p).is_some_and(|floor| width(floor) > width(curve.waterfall(p)))
    }

    /// A thorough sample where the floor sets the width and has none, or else a rough one where it has none at all.
    fn lacking_floor_sample(&self, guide: &dyn Guide) -> Option<(f64, SampleKind)> {
        if self.is_precise || !samples::floor_matters(self.fit) {
            return None;
        }
        let near = self.floor_sample().map(|index| &self.samples()[index]);
        let has_thorough = self.samples().iter().any(RareSample::is_thorough);
        let is_served = has_thorough && near.is_some_and(|near| near.has_full_pilot(self.fit.profile()));
        if !is_served && (self.fit.is_floor_limited() || self.floor_sets_width()) {
            let p = self.thorough_p(guide);
            if floor::can_be_thorough(p, self.left, self.fit) {
                return Some((p, SampleKind::ThoroughFloor));
            }
        }
        let is_affordable =
            self.samples().last().map_or(0.0, |last| last.work_afresh(FIRST_REPEATS)) <= self.left;
        (near.is_none() && is_affordable && !has_thorough)
            .then_some((self.operating_p, SampleKind::RoughFloor))
    }

    /// Where a thorough sample goes. Rough ones place the target less well than the formulas do.
    fn thorough_p(&self, guide: &dyn Guide) -> f64 {
        if self.samples().iter().any(RareSample::is_thorough) {
            return self.operating_p;
        }
        // The slope of a soft decoder's floor is known only from two samples, and the lower limit hangs on it.
        if let Some(p) =
            self.fit.crossing().filter(|_| self.fit.profile().is_soft && self.floor_sample().is_some())
        {
            return (p.value * p.low).sqrt();
        }
        let expected =
            guide.target_p().filter(|&p| self.fit.crossing().is_some_and(|found| found.contains(p)));
        // Those that mostly miss such a floor put the target too high.
        let are_misled = self.samples().iter().all(|sample| sample.has_slow_gaps);
        expected.unwrap_or(if are_misled { guide.floor_p(self.operating_p) } else { self.operating_p })
    }

    /// A narrow interval is not believed before annealing has looked for curvature: wherever that is likely, and
    /// wherever it would matter and the look is cheap.
    fn anneal(&self, guide: &dyn Guide, ledger: &Ledger) -> Plan {
        if annealing::may_curve(self.fit) {
            return annealing::anneal(self.left, self.fit, guide, ledger);
        }
        let half = self.left / 2.0;
        let work = if self.is_precise { half.min(annealing::first_work(self.fit, ledger)) } else { half };
        let is_worth_it =
            annealing::waterfall_matters(self.fit) && annealing::reaches(self.operating_p, work, self.fit);
        if is_worth_it { annealing::anneal(work, self.fit, guide, ledger) } else { None }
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
        let may_only_look_precise = |&index: &usize| {
            let sample = &self.samples()[index];
            self.fit.is_floor_limited() && sample.has_slow_gaps && sample.repeats() < SLOW_GAPS_REPEATS
        };
        let index = if self.is_precise {
            of_floor.filter(|index| {
                is_cheap_to_make_sound(index) || (may_only_look_precise(index) && is_affordable(index))
            })
        } else if self.floor_sets_width() {
            of_floor.filter(is_affordable)
        } else {
            samples::annealed_near(self.operating_p, self.fit).filter(is_affordable)
        };
        Some(vec![samples::extend(index?, self.left, self.fit)])
    }

    /// A descent with less than half the work of those before it would add little.
    fn descend(&self, ledger: &mut Ledger) -> Plan {
        let is_useful = !self.is_precise && !self.floor_sets_width() && self.left >= ledger.descents / 2.0;
        if is_useful { descent::descend(self.left, self.fit, ledger) } else { None }
    }
}
