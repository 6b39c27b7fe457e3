//! The likeliest fluctuations that leave errors, followed from the top of the waterfall down.
//!
//! A *collapse* is the tilt of least relative entropy that leaves a held number of errors. The channel is moved until the
//! tilt just does so. *Leftovers* come from the tilt that maximises the logarithm of the errors minus that entropy. Each
//! round of either search follows the natural gradient.

use statrs::function::gamma::ln_gamma;

use super::equation::Equation;
use super::process::{Gradient, Path, Slot};

/// A collapse leaves so many times the weight of a stall pattern, but at most this share of the channel's errors.
pub(crate) const COLLAPSE_STALLS: usize = 4;
const HELD_SHARE: f64 = 0.1;
/// The errors are near enough to that within this logarithm, since the line through a level takes in the rest.
const NEAR: f64 = 0.7;
/// Where they jump, it is enough to find the place to this share of a deviation; or at first, to this share of the odds.
const NARROW: f64 = 0.08;
const FIRST_NARROW: f64 = 1e-3;
/// The spread that stands for a jump.
const JUMP: f64 = 1e3;
/// A tilt has settled once the next round would save less than this share of its cost, or of so many nats. That saving is
/// then taken off, so the error is of second order.
const SETTLED: f64 = 0.04;
const LEAST_SCALE: f64 = 5.0;
/// So has a collapse whose gradient promises less than this share, once a round has gained less than this many deviations.
const NEARLY_SETTLED: f64 = 0.2;
const LEAST_GAIN: f64 = 0.1;
/// Any other has not settled after so many rounds that have lost, and is tried again at half the distance, down to this.
const MAX_LOSSES: usize = 1;
const LEAST_STRIDE: f64 = 1.0;
/// The most rounds for one level, and the most runs for one search of the channel.
const MAX_ROUNDS: usize = 30;
const MAX_RUNS: usize = 40;
/// The distance between levels, in standard deviations of the fluctuation.
const STRIDE: f64 = 2.0;
/// The same below the first level of a chain, whose runs are slow. Two such steps then reach 1e-15.
const CHAIN_STRIDE: f64 = 3.0;
/// Leftovers whose logarithm is below this have no neighbour among the collapses.
const NO_LEFTOVERS: f64 = -120.0;

/// A fluctuation that has settled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    /// The logarithm of the odds of a channel error.
    pub odds: f64,
    /// The logarithm of the errors that it leaves, and its derivative by `odds`.
    pub errors: f64,
    pub rise: f64,
    /// Its relative entropy, in nats.
    pub cost: f64,
    /// The change in `odds` that is worth one standard deviation.
    pub deviation: f64,
    /// The logarithm of a factor for its chance.
    pub correction: f64,
}

impl Level {
    /// The cost as a number of standard deviations.
    pub fn z(&self) -> f64 {
        (2.0 * self.cost).sqrt()
    }

    /// By how much the logarithm of the errors rises in one deviation.
    pub fn spread(&self) -> f64 {
        self.rise * self.deviation
    }

    /// Whether, by the next level, fewer errors would be so much likelier that they count for more.
    pub fn is_near_leftovers(&self) -> bool {
        self.z() + STRIDE > self.spread()
    }
}

#[derive(Clone)]
pub(super) struct Descent<'a> {
    equation: &'a Equation,
    path: Path<'a>,
    /// The count of the errors that are left.
    watched: Slot,
    /// Their logarithm in a collapse, and whether this is one.
    held: f64,
    is_collapse: bool,
    odds: f64,
    /// The deviations from one collapse to the next.
    stride: f64,
    /// The width at which a bracket of `odds` is narrow.
    narrow: f64,
    /// By visit: whether it must stay without a tilt.
    is_fixed: Vec<bool>,
}

impl<'a> Descent<'a> {
    /// Finds the level without a tilt.
    pub fn top(equation: &'a Equation) -> Option<(Self, Level)> {
        let p = equation.rough_p();
        let mut descent = Self {
            equation,
            path: Path::new(&equation.process),
            watched: equation.frame,
            held: held(equation, equation.cells),
            is_collapse: true,
            odds: (p / (1.0 - p)).ln(),
            stride: if equation.is_chain() { CHAIN_STRIDE } else { STRIDE },
            narrow: FIRST_NARROW,
            is_fixed: (0..equation.visits.len()).map(|visit| visit >= equation.last_iteration).collect(),
        };
        let errors = descent.move_channel(0.03)?;
        let gradient = descent.gradient();
        let level = descent.level(errors, gradient, 0.0);
        Some((descent, level))
    }

    /// A search for leftovers that starts from the present tilt.
    pub fn for_leftovers(&self) -> Self {
        let frames = self.equation.frames.iter().copied().filter(|&frame| frame <= self.watched);
        let fullest =
            frames.max_by(|&first, &second| self.path.counts[first].total_cmp(&self.path.counts[second]));
        let watched = fullest.filter(|_| self.is_burst()).unwrap_or(self.equation.frame);
        Self { watched, is_collapse: false, ..self.clone() }
    }

    /// The logarithm of the errors that the present tilt leaves on another channel.
    pub fn errors_at(&mut self, odds: f64) -> Option<f64> {
        self.count_at(odds, self.watched)
    }

    /// The same, with those of the frames that follow a collapse in a chain.
    pub fn all_errors_at(&mut self, odds: f64) -> Option<f64> {
        self.count_at(odds, if self.is_burst() { self.equation.whole_burst } else { self.watched })
    }

    /// How many of the window's moves give out errors, in the run that [`Self::all_errors_at`] made last.
    pub fn spoiled_moves(&self) -> f64 {
        let Equation { frames, whole_burst, .. } = self.equation;
        let spoiled = |slot: Slot| self.equation.spoiled_share(self.path.counts[slot]);
        match self.is_burst() {
            true => {
                (frames.iter().map(|&frame| spoiled(frame)).sum::<f64>() / spoiled(*whole_burst)).max(1.0)
            }
            false => 1.0,
        }
    }

    pub fn is_collapse(&self) -> bool {
        self.is_collapse
    }

    /// The logarithm of the errors that a collapse leaves.
    pub fn held(&self) -> f64 {
        self.held
    }

    /// Whether the errors of a level are its own. Those of a burst are summed over frames that may all have leftovers.
    pub fn stands_out(&self, level: &Level) -> bool {
        let usual = || {
            Some(
                self.equation.mean(level.odds)?.counts[self.equation.frame]
                    * self.equation.frames.len() as f64,
            )
        };
        !self.is_burst() || usual().is_some_and(|usual| usual.ln() < self.held - NEAR)
    }

    /// Whether it watches a collapse in a chain.
    pub fn is_burst(&self) -> bool {
        self.is_collapse && self.watched != self.equation.frame
    }

    fn count_at(&mut self, odds: f64, slot: Slot) -> Option<f64> {
        self.path.forward(odds.exp(), slot)?;
        Some(self.path.counts[slot].ln())
    }

    /// The level after `last`, which must be the one that was found last.
    pub fn below(&mut self, last: &Level) -> Option<Level> {
        if !self.is_collapse {
            let depth = (2.0 * (last.cost + self.held - last.errors).max(0.0)).sqrt();
            let step = (STRIDE * (depth + STRIDE / 2.0) / last.rise / 2.0).min(1.0);
            // A long step can leave so few errors that the tilt has lost its hold on them.
            return [1.0, 0.3].into_iter().find_map(|share| {
                let mut tried = Self { odds: self.odds - share * step, ..self.clone() };
                let level = tried.settle_leftovers()?;
                *self = tried;
                Some(level)
            });
        }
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

    fn settle_leftovers(&mut self) -> Option<Level> {
        // The logarithm of the errors is concave in the tilt, so a whole step would overshoot.
        let mut pace = Pace::new(0.5);
        for _ in 0..MAX_ROUNDS {
            let errors = self.errors_at(self.odds).filter(|&errors| errors > NO_LEFTOVERS)?;
            let gradient = self.gradient();
            if self.fix_scarce() {
                continue;
            }
            let saving = gradient.moments.saving(1.0);
            let Some(step) = pace.step(saving, gradient.moments.cost) else {
                return Some(Level {
                    correction: saving + self.distinct(),
                    ..self.level(errors, gradient, 0.0)
                });
            };
            self.path.retilt(1.0 - step, 1.0, step);
        }
        None
    }

    /// The price is that of a collapse, or zero.
    fn level(&self, errors: f64, Gradient { moments, by_odds }: Gradient, price: f64) -> Level {
        let cost = if price > 0.0 || !self.is_collapse { moments.cost.max(0.0) } else { 0.0 };
        // The least cost falls with the odds as the price times the errors rise, which is `z` for each deviation.
        let spread =
            if price > 0.0 { (2.0 * cost).sqrt() / price } else { moments.errors_squared.max(0.0).sqrt() };
        let deviation = spread / by_odds.errors;
        let rise = if self.before_jump().is_some() { JUMP / deviation } else { by_odds.errors };
        Level { odds: self.odds, errors, rise, cost, deviation, correction: 0.0 }
    }

    /// Frees the visits that leave more errors than a stall pattern has, and goes back along the path.
    fn gradient(&mut self) -> Gradient {
        let least = self.equation.stall_weight().min(self.held.exp() / COLLAPSE_STALLS as f64);
        for (visit, &is_fixed) in self.equation.visits_before(self.watched).iter().zip(&self.is_fixed) {
            let is_free = !is_fixed && self.path.counts[visit.left] >= least;
            self.path.is_free[visit.slots.clone()].fill(is_free);
        }
        self.path.backward(self.before_jump().unwrap_or(self.watched))
    }

    /// Just below a jump no errors are left, so they have no gradient. That of the jump is then the gradient of the
    /// decoder's delay: of the errors in the last visit that still leaves many, as far back in the window as any does.
    fn before_jump(&self) -> Option<Slot> {
        let is_jump = self.is_collapse && self.path.counts[self.watched].ln() < self.held - NEAR;
        let visits = self.equation.visits_before(self.watched).iter().filter(|_| is_jump);
        let busy = visits.filter(|visit| self.path.counts[visit.left] >= self.held.exp());
        busy.max_by_key(|visit| visit.age).map(|visit| visit.left)
    }

    /// The errors on a link, and how many of them the result rests on.
    fn marked(&self, link: &[Slot; 3]) -> (f64, f64) {
        let Path { counts, values, .. } = &self.path;
        (
            link.iter().map(|&slot| counts[slot]).sum(),
            link.iter().map(|&slot| counts[slot] * values[slot].errors).sum(),
        )
    }

    /// No real frame can rest on more errors than it has. Takes the tilt for good off each visit whose errors would have
    /// to, or which is no longer free, and tells whether there was one.
    fn fix_scarce(&mut self) -> bool {
        let mut is_changed = false;
        for (index, visit) in self.equation.visits_before(self.watched).iter().enumerate() {
            let is_scarce =
                visit.passed.iter().map(|link| self.marked(link)).any(|(errors, marked)| marked > errors);
            if !self.is_fixed[index] && (is_scarce || !self.path.is_free[visit.slots.start]) {
                self.path.is_free[visit.slots.clone()].fill(false);
                self.is_fixed[index] = true;
                is_changed = true;
            }
        }
        if is_changed {
            self.path.retilt(1.0, 0.0, 0.0);
        }
        is_changed
    }

    /// The master equation draws errors with replacement. Where the result rests on `k` of the `T` errors that a tilted
    /// visit passes to an untilted one, those must be different. This is the logarithm of that chance, `T!/(T − k)!/T^k`,
    /// at the link where it is least.
    fn distinct(&self) -> f64 {
        let visits = self.equation.visits_before(self.watched);
        let taken = visits
            .iter()
            .zip(&self.is_fixed)
            .filter(|(_, is_fixed)| **is_fixed)
            .flat_map(|(visit, _)| &visit.taken);
        let borders = taken.filter(|(giver, _)| !self.is_fixed[*giver]).map(|(_, link)| self.marked(link));
        let chance = |(errors, marked): (f64, f64)| {
            ln_gamma(errors + 1.0) - ln_gamma(errors - marked + 1.0) - marked * errors.ln()
        };
        borders.filter(|&(_, marked)| marked > 1.0).map(chance).fold(0.0, f64::min)
    }

    /// Moves the channel until about the held errors are left, by the Illinois method, and gives their logarithm.
    fn move_channel(&mut self, mut stride: f64) -> Option<f64> {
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

/// The logarithm of the errors that a collapse leaves in so many cells.
fn held(equation: &Equation, cells: f64) -> f64 {
    (COLLAPSE_STALLS as f64 * equation.stall_weight()).min(HELD_SHARE * equation.rough_p() * cells).ln()
}

/// The cheapest collapse so far.
struct Best {
    level: Level,
    tilt: Vec<f64>,
}

/// How far each round goes towards the best tilt.
struct Pace {
    share: f64,
    last_saving: f64,
}

impl Pace {
    fn new(share: f64) -> Self {
        Self { share, last_saving: f64::INFINITY }
    }

    /// The share of the way, or `None` once the tilt has settled.
    fn step(&mut self, saving: f64, cost: f64) -> Option<f64> {
        let scale = cost.max(LEAST_SCALE);
        if saving > std::mem::replace(&mut self.last_saving, saving) {
            self.share /= 2.0;
        }
        // A step changes the path by at most a tenth of its own entropy, since the gradient holds no further.
        (saving >= SETTLED * scale || saving.is_nan()).then(|| self.share.min((0.1 * scale / saving).sqrt()))
    }
}
