use std::cell::Cell;
use std::f64::consts::SQRT_2;

use errfloor_codes::{Code, Iterations, Symbol};
use statrs::function::erf::erfc;

use super::block::Shape;
use super::stretch::Stretch;
use crate::channel::{Channel, Modulation};
use crate::decoder::own::{DecodeSoft, Failure};
use crate::decoder::settings::{Decoder, Decoding};
use crate::estimate::interval::Estimate;
use crate::estimate::plain::{Goal, Onsets, Simulation};
use crate::estimate::rare::RareSimulation;
use crate::estimate::rare::setup::Setup;
use crate::estimate::rare::side::choose;
use crate::estimate::rare::tests::error;
use crate::estimate::repeats::{RareEstimate, RareGoal};
use crate::machine::random::Rng;

fn chase(iterations: u32) -> Decoding {
    Decoding {
        decoder: Decoder::Chase,
        iterations: Iterations::Limited(iterations),
        chase_bits: Some(3),
        alpha: Some(vec![0.3, 0.4, 0.5, 0.7]),
        beta: Some(vec![0.4, 0.6, 0.9, 1.2]),
        ..Decoding::default()
    }
}

fn at_ebn0(code: &Code, ebn0_db: f64) -> f64 {
    Channel::Bpsk.p_at(ebn0_db, code.rate()).unwrap()
}

fn estimate(code: &Code, decoding: &Decoding, p: f64, repeats: u64) -> RareEstimate {
    let simulation = RareSimulation::new(code, decoding, Channel::Bpsk, &[p], 1).unwrap();
    simulation.run(RareGoal::default().repeats(repeats)).unwrap().remove(0)
}

fn assert_agrees(found: Estimate, truth: f64, noise_of_truth: f64, case: &str) {
    let gap = (found.value.unwrap() / truth).ln();
    let noise = error(&found).hypot(noise_of_truth);
    assert!(gap.abs() < 3.5 * noise && noise < 0.2, "{case}: {found:?} against {truth:e}");
}

/// The mean weight of a shape's draws, and its standard error.
fn blocks(name: &str, shape: &str) -> [f64; 2] {
    const DRAWS: usize = 4000;
    let setup = &Setup::new(&name.parse().unwrap(), &chase(2), Channel::Bpsk).unwrap();
    let stretch = &Stretch::new(setup).unwrap();
    let shape = Shape::all(setup).into_iter().find(|other| other.to_string() == shape).unwrap();
    let rng = &mut Rng::new(&[1]);
    let weights: Vec<f64> =
        (0..DRAWS).map(|_| shape.plant(setup, stretch, rng).map_or(0.0, |planted| planted.1.exp())).collect();
    let variance = crate::estimate::repeats::population::variance(weights.iter().copied());
    [weights.iter().sum::<f64>() / DRAWS as f64, (variance / DRAWS as f64).sqrt()]
}

/// The extended Hamming code of length 16 has 140 words of weight 4, and each shares two ones with 36 others.
#[test]
fn the_weights_of_planted_blocks_add_up_to_their_number() {
    let pairs = |words: usize| choose(words, 2).exp();
    for (name, shape, count) in [
        ("product:ebch-16-11", "1x1", 256.0),
        ("product:ebch-16-11", "2x2", pairs(16).powi(2)),
        ("product:ebch-16-11", "4cx2", 2.0 * 140.0 * pairs(16)),
        ("product:ebch-16-11", "4cx4c", 140.0 * 140.0),
        ("product:ebch-16-11+ebch-32-21", "3x2", pairs(16) * choose(32, 3).exp()),
        ("half-product:ebch-16-11", "1x1", pairs(16)),
        ("half-product:ebch-16-11", "2x2", pairs(16) * pairs(14) / 2.0),
        ("half-product:ebch-16-11", "4cx4c-2", 140.0 * 36.0 / 6.0),
        ("staircase:ebch-16-11", "1x1", 64.0),
        ("staircase:ebch-16-11", "2x2", pairs(8) * pairs(16) - pairs(8).powi(2)),
        ("ofec", "1x1", 4096.0),
    ] {
        let [mean, noise] = blocks(name, shape);
        assert!((mean - count).abs() <= 4.0 * noise + 1e-9 * count, "{name}, {shape}: {mean} for {count}");
        assert!(noise < 0.03 * count, "{name}, {shape}");
    }
}

/// Corrects every error whose ratio is weaker than a bound. It peeks at the zero word, which a test may.
struct Threshold(f32);

impl DecodeSoft for Threshold {
    fn decode(&mut self, llrs: &[f32], errors: &mut [Symbol]) -> Result<(), Failure> {
        errors.iter_mut().zip(llrs).for_each(|(error, &llr)| *error = Symbol::from(llr < -self.0));
        Ok(())
    }
}

/// It fails in single bits, so each failure must be counted once, at the scale of the point's own ratios.
#[test]
fn a_decoder_with_a_known_rate_has_that_rate_in_blocks_and_chains() {
    const BOUND: f64 = 30.0;
    let decoding = Decoding::own_soft("threshold", |_| Ok(Threshold(BOUND as f32)));
    for (name, p) in
        [("product:ebch-8-4", 0.02), ("half-product:ebch-16-11", 0.05), ("staircase:bch-12-8", 0.02)]
    {
        let modulation = Modulation::at_bit_error(1, p);
        let exact = 0.5 * erfc((1.0 + BOUND / modulation.llr_per_amplitude()) / modulation.sigma / SQRT_2);
        assert!(exact < 1e-18);
        assert_agrees(estimate(&name.parse().unwrap(), &decoding, p, 10).ber, exact, 0.0, name);
    }
}

fn compare(name: &str, decoding: &Decoding, ebn0_db: f64, repeats: u64, errors: u64) {
    let code: Code = name.parse().unwrap();
    let p = at_ebn0(&code, ebn0_db);
    let rare = estimate(&code, decoding, p, repeats);
    assert!(rare.methods.planting && !rare.methods.plain, "{name}: {rare:?}");
    let plain = Simulation::new(&code, decoding, Channel::Bpsk, p, 1)
        .unwrap()
        .run(Goal::default().errors(errors))
        .unwrap();
    for (rare, plain) in [(rare.ber, plain.ber(&code)), (rare.fer, plain.fer(&code))] {
        assert_agrees(rare, plain.value.unwrap(), error(&plain), name);
    }
}

#[test]
#[ignore = "a minute; .ci/run runs it"]
fn slowly_soft_decoders_agree_with_plain_simulation() {
    compare("product:ebch-16-11", &chase(3), 4.0, 10, 120);
    compare("half-product:ebch-16-11", &chase(4), 4.6, 14, 120);
    // A burst holds several wrong frames, so a chain needs more of them for the same noise.
    compare("staircase:ebch-16-11", &Decoding { window: Some(5), ..chase(3) }, 4.8, 22, 500);
}

#[test]
fn a_repeat_is_the_same_after_any_break_and_on_any_number_of_threads() {
    let code: Code = "product:ebch-8-4".parse().unwrap();
    let new = |threads: usize| {
        let simulation = RareSimulation::new(&code, &chase(2), Channel::Bpsk, &[0.02], 1).unwrap();
        simulation.floor_only().threads(threads).unwrap()
    };
    let unbroken = new(2);
    let whole = unbroken.repeat(0, &|| false).unwrap().unwrap();
    let broken = new(1);
    // The pilot run of another task's repeat is this one's too.
    broken.repeat(1, &|| false).unwrap();
    let calls = Cell::new(0);
    let stop = || calls.replace(calls.get() + 1) == 3000;
    assert_eq!(broken.repeat(0, &stop).unwrap(), None);
    let resumed = new(1);
    resumed.resume(broken.unfinished());
    assert_eq!(resumed.repeat(0, &|| false).unwrap(), Some(whole));
}

/// Every failure of this decoder is one bit, and at this noise far stranger than any other of its frame.
#[test]
fn a_plain_run_tells_the_failures_that_have_a_block() {
    let decoding = Decoding::own_soft("threshold", |_| Ok(Threshold(11.0)));
    for name in ["product:ebch-8-4", "staircase:bch-12-8", "zipper(w=2,delay=0):bch-12-8"] {
        let simulation = Simulation::new(&name.parse().unwrap(), &decoding, Channel::Bpsk, 0.02, 1).unwrap();
        let mut seen = Onsets::default();
        simulation
            .onsets(&mut seen, u64::MAX, |seen| seen.stalls.count + seen.others.count >= 10, |_| true)
            .unwrap();
        assert_eq!(seen.others.count, 0, "{name}");
    }
}
