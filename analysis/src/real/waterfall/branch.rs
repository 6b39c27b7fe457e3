//! One part of the waterfall: its levels, the curve through them, and how that goes on below them.

use super::equation::Equation;
use super::fluctuation::{Descent, Level};
use super::ray::Ray;
use crate::real::interpolation::Interpolation;

/// The most levels of one kind. They reach about 1e-100.
const MAX_LEVELS: usize = 24;
/// A collapse is flat if it falls more slowly than a power of `p` of so many times the weight of a stall pattern.
const FLAT: f64 = 1.5;

/// How far below the last level that was solved a point lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// It does not.
    Solved,
    /// Its rates are extrapolated.
    Extended,
    /// They are extrapolated further than they were solved, or for very short words, so no gain may rest on them.
    Unsettled,
}

/// The logarithms of the two rates, by that of the odds of a channel error.
#[derive(Clone, Debug, Default)]
pub(super) struct Branch {
    ser: Interpolation,
    fer: Interpolation,
    below: Extension,
}

/// How a branch goes on below its last level.
#[derive(Clone, Copy, Debug, Default)]
enum Extension {
    /// As the power of `p` that it has reached.
    #[default]
    Power,
    /// At least as this power, since its levels have ended before their time.
    Steeper(f64),
    /// With `z` straight in `√p` from the top through its last level, but at least as a power.
    Scaling { top: f64, z: f64, power: f64 },
}

impl Branch {
    /// Adds `first` and the levels below it, if there are any, and shows each of those to `visit`.
    pub fn follow<'a>(
        &mut self,
        equation: &Equation,
        descent: &mut Descent<'a>,
        first: (Level, [f64; 2]),
        lowest: f64,
        mut visit: impl FnMut(&Descent<'a>, &Level, [f64; 2]),
    ) {
        let (mut last, mut above) = first;
        let mut above_odds = last.odds;
        let mut steepest: f64 = 0.0;
        // The failures that are still left to it then have twice the channel errors of a stall pattern.
        let power = 2.0 * equation.stall_weight();
        self.below = Extension::Steeper(power);
        for _ in 0..MAX_LEVELS {
            let Some(level) = descent.below(&last) else { return };
            let Some(found) = mean_along_ray(equation, descent, &level) else { return };
            // Bursts overlap near the top, so that a chain loses fewer frames than it does there.
            let most =
                first.1.map(|rate| if descent.is_burst() { rate - level.z() / 2.0 } else { f64::INFINITY });
            let rates = [0, 1].map(|rate| found[rate].min(most[rate]));
            // A waterfall grows steeper on its way down. One that turns flat has shrunk to the floor's stall patterns.
            let slope = (above[0] - rates[0]) / (above_odds - level.odds);
            if descent.is_collapse() && slope < steepest.min(FLAT * equation.stall_weight()) {
                return;
            }
            if rates[0] < above[0] && descent.stands_out(&level) {
                if self.ser.is_empty() {
                    self.push(first.0.odds, first.1);
                }
                above = [rates[0], rates[1].min(above[1])];
                above_odds = level.odds;
                steepest = steepest.max(slope);
                self.push(level.odds, above);
                if descent.is_collapse() {
                    self.below = Extension::Scaling { top: first.0.odds, z: level.z(), power };
                }
                visit(descent, &level, above);
            }
            if rates[0] < lowest.ln() {
                if !descent.is_collapse() {
                    self.below = Extension::Power;
                }
                return;
            }
            last = level;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.ser.is_empty()
    }

    /// The rates of leftovers. If their levels have ended before their time, they fall at least as the collapse does.
    pub fn beside(&self, collapse: &Self, odds: f64) -> Option<([f64; 2], Reach)> {
        let (rates, reach) = self.at(odds)?;
        let (last, at_last, _) = self.ser.start()?;
        let is_lost = odds < last && matches!(self.below, Extension::Steeper(_));
        let fall = collapse
            .at(last)
            .zip(collapse.at(odds))
            .filter(|_| is_lost)
            .map(|(high, low)| high.0[0] - low.0[0]);
        let excess = fall.map_or(0.0, |fall| (rates[0] - (at_last - fall)).max(0.0));
        Some((rates.map(|rate| rate - excess), reach))
    }

    pub fn at(&self, odds: f64) -> Option<([f64; 2], Reach)> {
        let of_rate = |rate: &Interpolation| {
            let (last, value, slope) = rate.start()?;
            let fall = match self.below {
                _ if odds >= last => return rate.at(odds),
                Extension::Power => slope * (last - odds),
                Extension::Steeper(power) => slope.max(power) * (last - odds),
                Extension::Scaling { top, z, power } => {
                    let distance = |odds: f64| -((odds - top) / 2.0).exp_m1();
                    let further = z * distance(odds) / distance(last);
                    ((further * further - z * z) / 2.0).max(power * (last - odds))
                }
            };
            Some(value - fall)
        };
        let last = self.ser.start()?.0;
        let reach = match self.below {
            _ if odds >= last => Reach::Solved,
            Extension::Scaling { top, .. } if last - odds > top - last => Reach::Unsettled,
            _ => Reach::Extended,
        };
        Some(([of_rate(&self.ser)?, of_rate(&self.fer)?], reach))
    }

    fn push(&mut self, odds: f64, [ser, fer]: [f64; 2]) {
        self.ser.insert(odds, ser);
        self.fer.insert(odds, fer);
    }
}

fn mean_along_ray(equation: &Equation, descent: &mut Descent, level: &Level) -> Option<[f64; 2]> {
    let ray = Ray::new(descent, level)?;
    // Where a collapse of fewer errors would count for more, those are the leftovers' or the floor's to count.
    let is_cut = descent.is_collapse() && level.z() > level.spread();
    let least = if is_cut { descent.held().max(level.errors) } else { f64::NEG_INFINITY };
    let mean = |each: &dyn Fn(f64) -> f64| {
        ray.ln_mean(level.z(), |errors| if errors < least { f64::NEG_INFINITY } else { each(errors) })
            + level.correction
    };
    let ser = mean(&|errors| errors) - equation.cells.ln();
    let fer = mean(&|errors| equation.spoiled_share(errors.exp()).ln()) + ray.moves.ln();
    (ser.is_finite() && fer.is_finite()).then_some([ser, fer])
}
