//! The error rates of the waterfall at any `p`, from the levels at which they were solved.

use statrs::distribution::{Continuous, ContinuousCDF, Normal};

use super::equation::Equation;
use super::fluctuation::{Descent, Level};
use super::ray::Ray;
use crate::real::interpolation::Interpolation;
use crate::real::settings::Ibdd;
use crate::{Error, LogReal};
use errfloor_codes::Code;

/// The most levels of one kind. They reach about 1e-100.
const MAX_LEVELS: usize = 24;
/// A collapse is flat if it falls more slowly than a power of `p` of so many times the weight of a stall pattern.
const FLAT: f64 = 1.5;

/// What leaves most of the errors at a point of the waterfall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Decoding breaks down in a frame, or in a stretch of a chain.
    Collapse,
    /// Decoding is nearly done when the iterations or the window end.
    Leftovers,
}

/// How far below the last level that was solved a point lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// It does not.
    Solved,
    /// Its rates are extrapolated.
    Extended,
    /// They are extrapolated further than they were solved, so no gain may rest on them.
    Unsettled,
}

/// The error rates at one `p`. Every probability is that of a symbol.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WaterfallRates {
    /// The symbol error rate.
    pub ser: LogReal,
    /// The frame error rate.
    pub fer: LogReal,
    /// The larger of the two parts.
    pub cause: Cause,
    pub reach: Reach,
}

/// The logarithms of the two rates, by that of the odds of a channel error.
#[derive(Clone, Debug, Default)]
struct Branch {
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

/// The waterfall of iBDD or of the genie at finite length. It leaves out small stall patterns, which are the floor.
#[derive(Clone, Debug)]
pub(crate) struct RealWaterfall {
    equation: Equation,
    /// The level without a tilt, unless one iteration of a block code leaves nothing to tilt.
    top: Option<Level>,
    collapse: Branch,
    leftovers: Branch,
}

impl RealWaterfall {
    /// Solves it from its top down to a symbol error rate of `lowest`. It is an error if it does not settle at the top.
    pub fn new(code: &Code, decoder: &Ibdd, lowest: f64) -> Result<Self, Error> {
        let equation = Equation::new(code, decoder)?;
        let mut waterfall =
            Self { equation, top: None, collapse: Branch::default(), leftovers: Branch::default() };
        if waterfall.equation.last_iteration == 0 {
            return Ok(waterfall);
        }
        let unsettled = || {
            Error::Unsettled(format!(
                "the waterfall of {code} does not settle by formula; simulate it instead"
            ))
        };
        let equation = &waterfall.equation;
        let (mut descent, top) = Descent::top(equation).ok_or_else(unsettled)?;
        let at_top = above_top(equation, &top, top.odds).ok_or_else(unsettled)?;
        let mut collapse = Branch::default();
        let mut leftovers = Branch::default();
        // Leftovers part from the collapses where fewer errors begin to count for more.
        let mut parting = top.is_near_leftovers().then(|| (descent.for_leftovers(), top, at_top));
        collapse.follow(equation, &mut descent, (top, at_top), lowest, |descent, level, rates| {
            if parting.is_none() && level.is_near_leftovers() {
                parting = Some((descent.for_leftovers(), *level, rates));
            }
        });
        if let Some((mut descent, level, rates)) = parting {
            leftovers.follow(equation, &mut descent, (level, rates), lowest, |_, _, _| ());
        }
        if collapse.ser.is_empty() && leftovers.ser.is_empty() {
            return Err(unsettled());
        }
        waterfall.top = Some(top);
        Ok(Self { collapse, leftovers, ..waterfall })
    }

    /// The rates where a symbol arrives wrong with chance `p`.
    pub fn at(&self, p: f64) -> WaterfallRates {
        let odds = (p / (1.0 - p)).ln();
        let rates = |[ser, fer]: [f64; 2], cause, reach| WaterfallRates {
            ser: LogReal::from_ln(ser),
            fer: LogReal::from_ln(fer.min(0.0)),
            cause,
            reach,
        };
        let undecoded = [p.ln(), 0.0];
        let Some(top) = self.top else {
            return rates(mean(&self.equation, odds).unwrap_or(undecoded), Cause::Leftovers, Reach::Solved);
        };
        if odds >= top.odds {
            let cause = if top.is_near_leftovers() { Cause::Leftovers } else { Cause::Collapse };
            return rates(above_top(&self.equation, &top, odds).unwrap_or(undecoded), cause, Reach::Solved);
        }
        let of_branch =
            |branch: &Branch, cause| branch.at(odds).map(|(found, reach)| rates(found, cause, reach));
        // Trees without a fluctuation are the least that the leftovers can be.
        let has_trees = !self.equation.is_chain() || !self.leftovers.ser.is_empty();
        let trees = has_trees
            .then(|| mean(&self.equation, odds))
            .flatten()
            .map(|trees| rates(trees, Cause::Leftovers, Reach::Solved));
        let collapse = of_branch(&self.collapse, Cause::Collapse);
        let mut leftovers = of_branch(&self.leftovers, Cause::Leftovers);
        // Leftovers whose levels have ended before their time fall at least as the collapse does from there.
        if let (Extension::Steeper(_), Some(leftovers), Some(collapse)) =
            (self.leftovers.below, &mut leftovers, collapse)
        {
            let last = self.leftovers.ser.start().filter(|start| odds < start.0);
            if let Some((ser, (at_last, _))) =
                last.and_then(|(odds, ser, _)| Some((ser, self.collapse.at(odds)?)))
            {
                let share =
                    (collapse.ser * LogReal::from_ln(ser - at_last[0]) / leftovers.ser).min(LogReal::ONE);
                leftovers.ser = leftovers.ser * share;
                leftovers.fer = leftovers.fer * share;
            }
        }
        let parts = [collapse, leftovers, trees];
        let largest = parts
            .into_iter()
            .flatten()
            .reduce(|first, second| if second.ser > first.ser { second } else { first });
        largest.unwrap_or(rates([f64::NEG_INFINITY; 2], Cause::Collapse, Reach::Unsettled))
    }

    /// Whether no word's errors depend on its own earlier decoding, so that the mean of the master equation is the whole rate.
    pub fn is_whole_rate(&self) -> bool {
        self.top.is_none()
    }

    /// A `p` near the top of the waterfall.
    pub fn top(&self) -> f64 {
        self.top.map_or(self.equation.rough_p(), |top| 1.0 / (1.0 + (-top.odds).exp()))
    }

    /// What was estimated or cut short for this code, as sentences.
    pub fn notes(&self) -> Vec<String> {
        self.equation.notes.clone()
    }
}

impl Branch {
    /// Adds `first` and the levels below it, if there are any, and shows each of those to `visit`.
    fn follow<'a>(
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

    fn at(&self, odds: f64) -> Option<([f64; 2], Reach)> {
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

/// The logarithms of the rates without any fluctuation.
fn mean(equation: &Equation, odds: f64) -> Option<[f64; 2]> {
    let errors = equation.mean(odds)?.counts[equation.frame];
    Some([(errors / equation.cells).ln(), equation.spoiled_share(errors).ln()])
}

/// From the top up, a fluctuation acts as a Gaussian change of the channel. Its mean is taken at two points: the mean
/// change on each side of the top.
fn above_top(equation: &Equation, top: &Level, odds: f64) -> Option<[f64; 2]> {
    let normal = Normal::standard();
    let distance = (odds - top.odds) / top.deviation;
    let mut sums = [0.0; 2];
    for side in [1.0, -1.0] {
        let chance = normal.cdf(side * distance);
        if chance > 1e-6 {
            let rates = mean(equation, odds + side * top.deviation * normal.pdf(distance) / chance)?;
            sums.iter_mut().zip(rates).for_each(|(sum, rate)| *sum += chance * rate.exp());
        }
    }
    Some(sums.map(f64::ln))
}
