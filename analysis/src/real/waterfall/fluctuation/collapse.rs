//! The cheapest tilt that leaves the held errors, and the channel on which it just does.

use super::pace::{LEAST_SCALE, Pace};
use super::{Descent, Level, MAX_ROUNDS, NEAR, STRIDE, held};
use crate::real::waterfall::equation::Equation;

/// Where the errors jump, it is enough to find the place to this share of a deviation.
const NARROW: f64 = 0.08;
/// The most runs for one search of the channel.
const MAX_RUNS: usize = 40;
/// A collapse whose gradient promises less than this share of its cost has nearly settled. It ends
/// once a round has gained less than this many deviations.
const NEARLY_SETTLED: f64 = 0.2;
const LEAST_GAIN: f64 = 0.1;
/// Any other has not settled after so many rounds that have lost, and is tried again at half the distance, down to this.
const MAX_LOSSES: usize = 1;
const LEAST_STRIDE: f64 = 1.0;

/// The cheapest collapse so far.
struct Best {
    level: Level,
    tilt: Vec<f64>,
}

impl Descent<'_> {
    pub(super) fn next_collapse(&mut self, last: &Level) -> Option<Level> {
        self.narrow = NARROW * last.deviation;
        let z = last.z();
        if z == 0.0 {
            match self.equation.is_chain() {
                true => self.worsen_stretch(),
                false => self.path.retilt(0.0, STRIDE / last.spread(), 1.0),
            }
            self.odds -= STRIDE * last.deviation;
            // The first level lies so near the top that even a rough one will do.
            return self.settle_collapse(last.deviation).map(|(level, _)| level);
        }
        let tilt = self.path.tilt().to_vec();
        while self.stride >= LEAST_STRIDE {
            self.path.blend(&tilt, (z + self.stride) / z, 1.0);
            self.odds = last.odds - self.stride * last.deviation;
            match self.settle_collapse(last.deviation) {
                Some((level, true)) if level.odds < last.odds && level.cost > last.cost => {
                    return Some(level);
                }
                _ => {}
            }
            self.stride /= 2.0;
        }
        None
    }

    /// At the top every place of a chain is as near to failing as any other, so the gradient does not choose one. This
    /// does: it gives more errors to the cells of one stretch, and watches the frames around it.
    fn worsen_stretch(&mut self) {
        let Equation { visits, stretch, burst, .. } = self.equation;
        let slots = || {
            visits.iter().filter(|visit| stretch.contains(&visit.site.0)).flat_map(|visit| &visit.received)
        };
        let errors: f64 = slots().map(|&slot| self.path.counts[slot]).sum();
        slots().for_each(|&slot| self.path.set_tilt(slot, 1.5 * STRIDE / errors.sqrt()));
        self.watched = *burst;
        self.held = held(
            self.equation,
            self.equation.cells * stretch.len() as f64 / self.equation.groups.step as f64,
        );
    }

    /// Every round gives a tilt that does leave the errors, so the best of them stands. In a chain the gradient jumps
    /// between the places where the decoder may stop. A round that loses is then taken half back, and the rounds end once
    /// they no longer gain. Gives the level, and whether it has nearly settled.
    fn settle_collapse(&mut self, deviation: f64) -> Option<(Level, bool)> {
        let mut pace = Pace::new(if self.equation.is_chain() { 0.5 } else { 1.0 });
        let mut first_move = self.narrow;
        let mut best: Option<Best> = None;
        let mut losses = 0;
        let mut is_near = false;
        let distance = |level: &Level| level.z() + level.odds / deviation;
        for _ in 0..MAX_ROUNDS {
            let Some(errors) = self.move_channel(first_move) else { break };
            let gradient = self.gradient();
            let moments = gradient.moments;
            // The price at which a round leaves the errors as they are. For a Gaussian it is nearly six times the least.
            let least = (moments.cost / moments.errors_squared).sqrt() / 4.0;
            let price = least.max(-moments.product / moments.errors_squared);
            let saving = moments.saving(price);
            let step = pace.step(saving, moments.cost);
            let level = self.level(errors, gradient, price);
            let level = if step.is_some() { level } else { Level { cost: level.cost - saving, ..level } };
            is_near |= saving < NEARLY_SETTLED * moments.cost.max(LEAST_SCALE);
            let gain = best.as_ref().map_or(f64::INFINITY, |best| distance(&best.level) - distance(&level));
            if let Some(best) = best.as_ref().filter(|_| gain < 0.0 || gain.is_nan()) {
                losses += 1;
                if is_near || losses > MAX_LOSSES {
                    break;
                }
                self.path.blend(&best.tilt, 1.0, 0.5);
                self.odds = self.odds.midpoint(best.level.odds);
                continue;
            }
            let Some(step) = step.filter(|_| gain > LEAST_GAIN || !is_near) else {
                return Some((level, true));
            };
            best = Some(Best { level, tilt: self.path.tilt().to_vec() });
            self.path.retilt(1.0 - step, price, step);
            let gained = step * saving / (price * gradient.by_odds.errors);
            self.odds -= gained;
            first_move = self.narrow.max(0.2 * gained.abs());
        }
        let Best { level, tilt } = best?;
        self.path.blend(&tilt, 1.0, 1.0);
        self.odds = level.odds;
        self.errors_at(level.odds)?;
        Some((level, is_near))
    }

    /// Moves the channel until about the held errors are left, by the Illinois method, and gives their logarithm.
    pub(super) fn move_channel(&mut self, mut stride: f64) -> Option<f64> {
        let mut too_few: Option<(f64, f64)> = None;
        let mut too_many: Option<(f64, f64)> = None;
        let mut last_miss = 0.0;
        for _ in 0..MAX_RUNS {
            let errors = self.errors_at(self.odds)?;
            let miss = errors - self.held;
            if miss.abs() < NEAR {
                return Some(errors);
            }
            let (same, other) =
                if miss > 0.0 { (&mut too_many, &mut too_few) } else { (&mut too_few, &mut too_many) };
            // Once decoding succeeds, the errors fall as a double exponential.
            *same = Some((self.odds, if miss > 0.0 { miss } else { -(-miss).min(700.0).ln_1p() }));
            if let Some((_, eased)) = other.as_mut().filter(|_| miss * last_miss > 0.0) {
                *eased /= 2.0;
            }
            last_miss = miss;
            // The gradient is that of the jump only on its lower side.
            let is_narrow = too_few.zip(too_many).is_some_and(|(low, high)| high.0 - low.0 < self.narrow);
            if is_narrow && miss < 0.0 {
                return Some(self.held);
            }
            stride *= 2.5;
            self.odds = match (too_few, too_many) {
                (Some((low, _)), _) if is_narrow => low,
                (Some((low, below)), Some((high, above))) => low + (high - low) * below / (below - above),
                _ => self.odds - stride.min(1.0) * miss.signum(),
            };
        }
        None
    }
}
