//! Looks for the cause of a disagreement: the common mistake under which all the points fit best.

use std::time::Duration;

use errfloor_codes::Iterations;
use errfloor_curves::channel;
use errfloor_validation::{Decoder, Decoding};

use super::cause::Cause;
use super::claim::Claim;
use super::noise::Direction;
use super::reference::Reference;
use super::runs::{OwnRuns, Request};
use super::verdict::is_close;
use crate::error::Result;
use crate::figure::Ordinate;
use crate::run::Budget;

/// The iteration counts that are tried, besides unlimited.
const ITERATIONS: [u32; 13] = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30];
const TRIAL_FAILURES: u64 = 150;
/// Of many iteration counts one fits by chance more easily, so a count must fit better by this much.
const CHOICE_PENALTY: f64 = 0.5;

/// A cause that no point contradicts.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub cause: Cause,
    /// The refuted points that it accounts for.
    pub explained: Vec<usize>,
    /// Our values under it, with the index of the point of each.
    pub references: Vec<(usize, Reference)>,
    misfit: f64,
}

pub struct Diagnosis<'a> {
    pub runs: &'a OwnRuns,
    pub decoding: &'a Decoding,
    pub claims: &'a [Claim],
    /// Our values for the stated decoder.
    pub references: &'a [Reference],
    pub refuted: &'a [(usize, Direction)],
    pub tail: f64,
    /// It holds the time of the whole check.
    pub budget: &'a Budget,
}

/// How a cause fared.
enum CauseTest {
    Fits(Explanation),
    /// The points lie in this direction from what it predicts.
    Misses(Direction),
    Unknown,
}

impl Diagnosis<'_> {
    /// The causes that fit, best first.
    pub fn run(&self) -> Result<Vec<Explanation>> {
        let highest =
            |index: usize| self.claims[index].leading_rate().map_or(f64::NEG_INFINITY, |rate| rate.ln());
        let Some(&(probe, direction)) =
            self.refuted.iter().max_by(|a, b| highest(a.0).total_cmp(&highest(b.0)))
        else {
            return Ok(Vec::new());
        };
        let mut outcomes = vec![
            self.swapped(Cause::FerForBer, Ordinate::Fer),
            self.swapped(Cause::BerForFer, Ordinate::Ber),
        ];
        let decoder = self.decoding.decoder.properties();
        let causes = match direction {
            Direction::Below if decoder.is_bounded_distance && !decoder.is_genie => {
                &[Cause::EsN0, Cause::Genie][..]
            }
            Direction::Above if decoder.is_genie => &[Cause::EsN0, Cause::RealDecoder],
            _ => &[Cause::EsN0],
        };
        // Some count the blocks of a window, and some the positions of words between them.
        let frame = self.runs.code.layout().units_per_frame();
        let window = self
            .decoding
            .window
            .map(|size| if direction == Direction::Below { size + frame } else { size - frame });
        for cause in causes.iter().copied().chain(window.map(Cause::Window)) {
            outcomes.push(self.simulated(cause, probe)?);
        }
        // Fewer iterations give more errors, so the counts are tried from the fewest until they give too few.
        let stated = if let Iterations::Limited(count) = self.decoding.iterations { count } else { u32::MAX };
        let counts = ITERATIONS
            .into_iter()
            .filter(|&count| count != stated && (count < stated) == (direction == Direction::Above));
        let mut counts: Vec<Iterations> = counts.map(Iterations::Limited).collect();
        if direction == Direction::Below && stated != u32::MAX {
            let unlimited = self.simulated(Cause::Iterations(Iterations::Unlimited), probe)?;
            counts.retain(|_| !matches!(unlimited, CauseTest::Misses(Direction::Below)));
            outcomes.push(unlimited);
        }
        for count in counts.into_iter().filter(|_| direction == Direction::Above || stated != u32::MAX) {
            outcomes.push(self.simulated(Cause::Iterations(count), probe)?);
            if matches!(outcomes.last(), Some(CauseTest::Misses(Direction::Above))) {
                break;
            }
        }
        let fit = |outcome| if let CauseTest::Fits(fit) = outcome { Some(fit) } else { None };
        let mut fits: Vec<Explanation> = outcomes.into_iter().filter_map(fit).collect();
        fits.sort_by(|a, b| b.explained.len().cmp(&a.explained.len()).then(a.misfit.total_cmp(&b.misfit)));
        Ok(fits)
    }

    fn swapped(&self, cause: Cause, quantity: Ordinate) -> CauseTest {
        let claims: Option<Vec<Claim>> =
            self.claims.iter().map(|claim| claim.with_rate_as(quantity)).collect();
        let references = self.references.iter().cloned().enumerate().collect();
        claims.map_or(CauseTest::Unknown, |claims| self.judge(cause, &claims, references))
    }

    /// Tries the point with the most errors first, since a wrong cause fails there at little cost.
    fn simulated(&self, cause: Cause, probe: usize) -> Result<CauseTest> {
        let Some(mut references) = self.measure(cause, &[probe], self.left() / 5)? else {
            return Ok(CauseTest::Unknown);
        };
        let first = self.judge(cause, self.claims, references.clone());
        if !matches!(first, CauseTest::Fits(_)) {
            return Ok(first);
        }
        let others: Vec<usize> = (0..self.claims.len()).filter(|&index| index != probe).collect();
        references.extend(self.measure(cause, &others, self.left() / 3)?.unwrap_or_default());
        Ok(self.judge(cause, self.claims, references))
    }

    fn left(&self) -> Duration {
        self.budget.time_left().unwrap_or_default()
    }

    /// Our values at these points under a cause, unless it cannot apply or the time is up.
    fn measure(
        &self,
        cause: Cause,
        indices: &[usize],
        time: Duration,
    ) -> Result<Option<Vec<(usize, Reference)>>> {
        let Some(decoding) = self.decoding_under(cause).filter(|_| !time.is_zero()) else { return Ok(None) };
        let mut known = Vec::new();
        let mut unknown = Vec::new();
        let mut requests = Vec::new();
        for &index in indices {
            let claim = &self.claims[index];
            let Some(p) = self.p_under(cause, claim) else { return Ok(None) };
            // In the floor, a genie's iteration count hardly matters.
            let has_floor = cause == Cause::Genie && self.runs.proofs.bounds(&decoding, p)[0].low.is_some();
            if let Some(reference) = has_floor.then(|| self.runs.proofs.tight(p)).flatten() {
                known.push((index, reference));
                continue;
            }
            // If the point is right, at least this share of the frames fails.
            let least_fer = claim.point.fer.value.or(claim.point.ber.value).map_or(0.0, |rate| rate.value());
            let least_fer = if claim.point.fer.value.is_some() {
                least_fer
            } else {
                least_fer / self.runs.proofs.bit_p(p)
            };
            let frames =
                (least_fer > 1e-12).then(|| (2.0 * TRIAL_FAILURES as f64 / least_fer.min(1.0)) as u64);
            unknown.push(index);
            requests.push(Request { p, failures: TRIAL_FAILURES, frames });
        }
        known.extend(unknown.into_iter().zip(self.runs.run(&decoding, &requests, time)?));
        Ok(Some(known))
    }

    fn decoding_under(&self, cause: Cause) -> Option<Decoding> {
        let mut decoding = self.decoding.clone();
        match cause {
            Cause::Genie => {
                decoding.decoder = Decoder::Genie;
                decoding.conflict_threshold = None;
                decoding.revisit = None;
            }
            Cause::RealDecoder => decoding.decoder = Decoder::Ibdd,
            Cause::Iterations(count) => decoding.iterations = count,
            Cause::Window(blocks) => decoding.window = Some(blocks),
            _ => {}
        }
        let decoding = decoding.resolve(&self.runs.code).ok()?;
        (cause == Cause::EsN0 || decoding != *self.decoding).then_some(decoding)
    }

    fn p_under(&self, cause: Cause, claim: &Claim) -> Option<f64> {
        if cause != Cause::EsN0 {
            return Some(claim.p);
        }
        let esn0_db = claim.point.ebn0_db.filter(|_| claim.point.p.is_none())?;
        channel::p_at(self.runs.channel, &self.runs.code, esn0_db - self.runs.esn0_over_ebn0_db()).ok()
    }

    fn judge(&self, cause: Cause, claims: &[Claim], references: Vec<(usize, Reference)>) -> CauseTest {
        let mut explained = Vec::new();
        let mut misfit = 0.0;
        for (index, reference) in references.iter().filter(|(_, reference)| !reference.is_unsteady) {
            let contrasts = claims[*index].contrasts(reference);
            if let Some(direction) = contrasts.iter().find_map(|(_, contrast)| contrast.departure(self.tail))
            {
                return CauseTest::Misses(direction);
            }
            let is_refuted = self.refuted.iter().any(|(refuted, _)| refuted == index);
            if is_refuted && contrasts.iter().all(|(_, contrast)| is_close(contrast)) {
                explained.push(*index);
            }
            let distances =
                contrasts.iter().filter_map(|(_, c)| Some(c.ln_ratio()? / c.theirs.noise(c.spread).max(0.1)));
            misfit += distances.map(|distance| distance * distance).sum::<f64>();
        }
        misfit += if matches!(cause, Cause::Iterations(_)) { CHOICE_PENALTY } else { 0.0 };
        if explained.is_empty() {
            CauseTest::Unknown
        } else {
            CauseTest::Fits(Explanation { cause, explained, references, misfit })
        }
    }
}
