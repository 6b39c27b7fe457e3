//! The tilt that leaves the most errors for its chance, on a given channel.

use statrs::function::gamma::ln_gamma;

use super::pace::Pace;
use super::{Descent, Level, MAX_ROUNDS, STRIDE};
use crate::real::waterfall::process::{Path, Slot};

/// Leftovers whose logarithm is below this have no neighbour among the collapses.
const NO_LEFTOVERS: f64 = -120.0;

impl Descent<'_> {
    /// A search for leftovers that starts from the present tilt.
    pub fn for_leftovers(&self) -> Self {
        let frames = self.equation.frames.iter().copied().filter(|&frame| frame <= self.watched);
        let fullest =
            frames.max_by(|&first, &second| self.path.counts[first].total_cmp(&self.path.counts[second]));
        let watched = fullest.filter(|_| self.is_burst()).unwrap_or(self.equation.frame);
        Self { watched, is_collapse: false, ..self.clone() }
    }

    pub(super) fn next_leftovers(&mut self, last: &Level) -> Option<Level> {
        let depth = (2.0 * (last.cost + self.held - last.errors).max(0.0)).sqrt();
        let step = (STRIDE * (depth + STRIDE / 2.0) / last.rise / 2.0).min(1.0);
        // A long step can leave so few errors that the tilt has lost its hold on them.
        [1.0, 0.3].into_iter().find_map(|share| {
            let mut tried = Self { odds: self.odds - share * step, ..self.clone() };
            let level = tried.settle_leftovers()?;
            *self = tried;
            Some(level)
        })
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
}
