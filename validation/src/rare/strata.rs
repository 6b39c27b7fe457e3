//! Plants whole stall patterns in channel noise, stratified by their numbers of words and of errors.

use super::lab::{Lab, Sample};
use super::population::{Population, round_at_random};
use super::{Stopped, pattern};

/// The attempts from which the probability of a stratum is first judged.
const FIRST_ATTEMPTS: usize = 100;
/// The relative variance that one unit of effort aims at.
const VARIANCE: f64 = 0.02;
/// Roughly what each error multiplies a pattern's part by, once gaps are allowed for.
const GAP_FACTOR: f64 = 1.25;
/// Short codes with no extension miscorrect so often that it comes to about 2.
const LARGEST_GAP_FACTOR: f64 = 2.5;

/// The stall patterns of one size and weight, and what the survey has seen of them.
#[derive(Clone, Debug, Default)]
struct Stratum {
    size: usize,
    weight: usize,
    /// The expected number of such patterns in a frame, and the deviation of one attempt's weight over that.
    mass: f64,
    spread: f64,
    attempts: f64,
    /// Over the attempts that made the decoder fail: the sums of weight over `mass`, and of its square.
    failed: f64,
    failed_squares: f64,
    /// The attempts for one unit of effort.
    quota: f64,
}

impl Stratum {
    fn failing_mass(&self) -> f64 {
        self.mass * self.failed / self.attempts.max(1.0)
    }

    /// The root mean square of an attempt's result, allowing for half a failure that has not been seen.
    fn deviation(&self) -> f64 {
        self.mass * ((self.failed_squares + 0.5 * self.spread.powi(2)) / (self.attempts + 0.5)).sqrt()
    }

    /// One attempt at a pattern without noise, and its importance weight.
    fn pattern(&self, lab: &mut Lab) -> Option<(f64, Vec<u32>, Vec<[u32; 2]>)> {
        let (words, ln_supports) = lab.setup.supports.draw(&lab.setup.patch, self.size, &mut lab.rng);
        let pattern = pattern::draw(&lab.setup.patch, &words, self.weight, &mut lab.rng)?;
        let p = lab.noise.channel.symbol_error();
        let ln_probability =
            self.weight as f64 * p.ln() + (pattern.cells - self.weight) as f64 * (-p).ln_1p();
        Some(((ln_supports + ln_probability - pattern.chance.ln()).exp(), words, pattern.errors))
    }

    /// One attempt, if it fails on just the planted pattern. A larger stall belongs to its own stratum.
    fn plant(&self, lab: &mut Lab) -> Result<Option<(f64, Sample)>, Stopped> {
        let Some((weight, words, pairs)) = self.pattern(lab) else { return Ok(None) };
        let mut errors = Vec::new();
        lab.draw(&mut errors);
        words.iter().for_each(|&word| lab.marked[word as usize] = true);
        errors.retain(|edge| !(lab.marked[edge.words[0] as usize] & lab.marked[edge.words[1] as usize]));
        words.iter().for_each(|&word| lab.marked[word as usize] = false);
        for pair in pairs {
            errors.extend(lab.setup.patch.edge_between(pair, lab.noise.channel.error_value(&mut lab.rng)));
        }
        let stall = lab.stall(&errors)?.filter(|stall| stall.words == words && stall.gaps.is_empty());
        Ok(stall.map(|stall| (weight, Sample { errors, stall })))
    }

    fn survey(&mut self, lab: &mut Lab, attempts: usize) -> Result<(), Stopped> {
        for _ in 0..attempts {
            let weight = self.plant(lab)?.map_or(0.0, |(weight, _)| weight / self.mass);
            self.attempts += 1.0;
            self.failed += weight;
            self.failed_squares += weight * weight;
        }
        Ok(())
    }
}

/// All strata at one `p`, likeliest first.
#[derive(Clone, Debug)]
pub(super) struct Strata {
    pub p: f64,
    strata: Vec<Stratum>,
}

impl Strata {
    /// Finds the strata at the lab's `p`, without decoding.
    pub fn list(lab: &mut Lab) -> Self {
        let mut strata = Vec::new();
        for size in lab.setup.supports.sizes() {
            let mut largest = 0.0;
            for weight in size..=size * (size - 1) / 2 {
                let mut stratum = Stratum { size, weight, ..Stratum::default() };
                let found: Vec<f64> =
                    (0..FIRST_ATTEMPTS).filter_map(|_| Some(stratum.pattern(lab)?.0)).collect();
                stratum.mass = found.iter().sum::<f64>() / FIRST_ATTEMPTS as f64;
                let squares: f64 = found.iter().map(|weight| (weight / stratum.mass).powi(2)).sum();
                stratum.spread = (squares / FIRST_ATTEMPTS as f64).sqrt();
                largest = stratum.mass.max(largest);
                if stratum.mass < 1e-12 * largest {
                    break;
                }
                strata.extend((stratum.mass >= f64::MIN_POSITIVE).then_some(stratum));
            }
        }
        strata.sort_by(|first, second| second.mass.total_cmp(&first.mass));
        Self { p: lab.noise.p, strata }
    }

    /// A generous guess at the rate of failures on a stall at `p`: none is resolved, and gaps abound.
    pub fn ceiling_at(&self, p: f64) -> f64 {
        let mass = |stratum: &Stratum| stratum.mass * (p / self.p).powi(stratum.weight as i32);
        let lightest = self.strata.iter().map(|stratum| stratum.weight).min().unwrap_or(0);
        self.strata.iter().map(mass).sum::<f64>() * LARGEST_GAP_FACTOR.powi(lightest as i32)
    }

    /// A rough probability of failing on a whole pattern at `p`, from the survey.
    pub fn failing_at(&self, p: f64) -> f64 {
        self.strata
            .iter()
            .map(|stratum| stratum.failing_mass() * (p / self.p).powi(stratum.weight as i32))
            .sum()
    }

    /// Learns which strata make the decoder fail, and shares out the attempts.
    pub fn survey(&mut self, lab: &mut Lab) -> Result<(), Stopped> {
        lab.noise = lab.noise.at(self.p);
        for index in 0..self.strata.len() {
            if self.strata[index].mass >= 1e-3 * self.failing_at(self.p) {
                self.strata[index].survey(lab, 64)?;
            }
        }
        self.share_out(lab);
        self.strata.iter_mut().try_for_each(|stratum| stratum.survey(lab, stratum.quota as usize))?;
        self.share_out(lab);
        Ok(())
    }

    /// Neyman's allocation, with a cap that keeps likely patterns which never fail from taking all the time.
    fn share_out(&mut self, lab: &Lab) {
        let factor = if lab.setup.is_genie() { 1.0 } else { GAP_FACTOR };
        let part = |stratum: &Stratum, mass: f64| mass * factor.powi(stratum.weight as i32);
        let total: f64 = self.strata.iter().map(|stratum| part(stratum, stratum.failing_mass())).sum();
        let deviation = |stratum: &Stratum| part(stratum, stratum.deviation()) / total.max(f64::MIN_POSITIVE);
        let seen = self.strata.iter().filter(|stratum| stratum.failed > 0.0);
        let sum = seen.map(deviation).sum::<f64>().max(1.0);
        self.strata.sort_by(|first, second| deviation(second).total_cmp(&deviation(first)));
        let most = (50.0 / lab.noise.channel.symbol_error()).clamp(2000.0, 50_000.0);
        for (rank, stratum) in self.strata.iter_mut().enumerate() {
            stratum.quota = (deviation(stratum) * sum / VARIANCE).min(most / (rank + 1) as f64);
        }
    }

    /// The bit errors at `p` that one failure would add in each stratum that the survey saw none in. Such a
    /// failure is taken to leave its own pattern, or `bits` if that is more.
    pub fn unseen_at(&self, p: f64, effort: f64, bits: f64) -> f64 {
        let unseen = self.strata.iter().filter(|stratum| stratum.attempts > 0.0 && stratum.failed == 0.0);
        let part = |stratum: &Stratum| {
            let mass = stratum.mass * (p / self.p).powi(stratum.weight as i32);
            mass * bits.max(stratum.weight as f64) / (stratum.quota * effort)
        };
        unseen.map(part).sum()
    }

    /// Failures on whole patterns.
    pub fn sample(&self, lab: &mut Lab, effort: f64, room: usize) -> Result<Population<Sample>, Stopped> {
        lab.noise = lab.noise.at(self.p);
        let mut failures = Population::new(room);
        for stratum in &self.strata {
            let attempts = stratum.quota * effort;
            for _ in 0..round_at_random(attempts, &mut lab.rng) {
                if let Some((weight, sample)) = stratum.plant(lab)? {
                    failures.push(weight / attempts, sample, &mut lab.rng);
                }
            }
        }
        Ok(failures)
    }
}
