use std::cell::Cell;

use errfloor_codes::Code;

use super::population::{self, Particle};
use super::*;
use crate::error::Error;
use crate::machine::random::Rng;
use crate::machine::threads::Threads;

const LEVELS: u64 = 30;

/// A made-up estimator of another kind of noise: the chance `exp(−LEVELS)` that an exponential variate exceeds
/// [`LEVELS`], by splitting at each whole number.
struct Splitting {
    code: Code,
    journal: Journal<Climb>,
}

#[derive(Clone, Default)]
struct Climb {
    level: u64,
    particles: Vec<Particle<f64>>,
}

impl Resumable for Climb {
    fn is_done(&self) -> bool {
        self.level == LEVELS
    }

    fn work(&self) -> f64 {
        self.level as f64
    }
}

impl Climb {
    fn step(&mut self, count: usize, rng: &mut Rng) {
        if self.level == 0 {
            self.particles = vec![Particle { log_weight: 0.0, log_gain: 0.0, stratum: 0, sample: 0.0 }];
        }
        self.particles = population::resample(std::mem::take(&mut self.particles), count, 1.0, rng);
        self.particles
            .iter_mut()
            .for_each(|particle| particle.sample = self.level as f64 + rng.exponential());
        self.level += 1;
        self.particles.retain(|particle| particle.sample > self.level as f64);
    }
}

impl Splitting {
    fn new() -> Self {
        Self { code: "product:bch-7-4".parse().unwrap(), journal: Journal::default() }
    }
}

impl Repeatable for Splitting {
    fn code(&self) -> &Code {
        &self.code
    }

    fn point_count(&self) -> usize {
        1
    }

    fn make_repeat(&self, number: u64, stop: &dyn Fn() -> bool) -> Result<Option<Repeat>, Error> {
        let size = size_of_repeat(number);
        let climb = self.journal.finish(&[number], |climb| {
            if stop() {
                return Err(Stopped::Asked);
            }
            climb.step(300 * size as usize, &mut Rng::new(&[number, climb.level]));
            Ok(())
        });
        Ok(Stopped::into_result(climb)?.map(|climb| {
            let rate = population::log_mass(&climb.particles).exp();
            Repeat {
                size,
                frames: 0,
                points: vec![Tally { bits: rate, symbols: rate, frames: rate, ..Tally::default() }],
            }
        }))
    }

    fn forget_repeat(&self, number: u64) {
        self.journal.forget(&[number]);
    }
}

#[test]
fn another_estimator_reaches_its_precision_and_the_true_rate_on_any_threads() {
    let [one, three] = [1, 3].map(|threads| {
        Splitting::new()
            .run_to(RareGoal::default().precision(0.1), Threads::new(Some(threads)).unwrap())
            .unwrap()
    });
    let fer = one[0].fer;
    let miss = fer.value.unwrap().ln() + LEVELS as f64;
    // The width of a 95% interval is four deviations.
    assert!(one[0].precision() <= 0.1 && miss.abs() < (fer.high / fer.low).ln(), "{one:?}");
    assert_eq!(one, three);
}

#[test]
fn another_estimator_resumes_from_its_journal() {
    let broken = Splitting::new();
    let polls = Cell::new(0);
    assert_eq!(broken.make_repeat(4, &|| polls.replace(polls.get() + 1) == 11), Ok(None));
    let resumed = Splitting::new();
    resumed.journal.resume(broken.journal.entries());
    assert_eq!(resumed.journal.work(&[4]), 11.0);
    assert_eq!(resumed.make_repeat(4, &|| false), Splitting::new().make_repeat(4, &|| false));
}

/// The estimate from twelve equal repeats.
fn pooled(tally: Tally) -> RareEstimate {
    let repeat = Repeat { size: 1.0, frames: 0, points: vec![tally] };
    RareEstimate::pool(&"product:ebch-16-11".parse().unwrap(), &vec![repeat; 12], 0)
}

#[test]
fn what_was_not_seen_widens_the_interval() {
    let seen = || Tally { bits: 1e-9, symbols: 1e-9, frames: 1e-10, clusters: 1e-10, ..Default::default() };
    assert!(pooled(seen()).doubts.is_empty());
    // Planting found nothing, and three failures in twelve repeats would double the rate.
    let unseen = pooled(Tally { unseen: 4e-9, ..seen() });
    assert!(matches!(unseen.doubts[..], [Doubt::Unseen { .. }]) && (unseen.precision() - 1.0).abs() < 1e-6);
    assert_eq!(pooled(Tally { endless: 1e-10, ..seen() }).doubts, [Doubt::EndlessBursts]);
    assert_eq!(pooled(Tally { gain: 1e3, planted_bits: 1e-9, ..seen() }).doubts, [Doubt::FewRepeats]);
    let methods = Methods { plain: true, ..Methods::default() };
    assert!(pooled(Tally { methods, bits: 20.0, symbols: 20.0, frames: 1.0, ..seen() }).fer.low < 0.999);
}
