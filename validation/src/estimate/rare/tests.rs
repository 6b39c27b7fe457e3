use std::cell::Cell;

use errfloor_codes::{Code, Iterations};
use statrs::distribution::{Binomial, DiscreteCDF};

use super::sampler::Sampler;
use super::setup::Setup;
use super::support::{Class, SupportSide};
use super::*;
use crate::channel::Channel;
use crate::decoder::settings::{Decoder, Decoding, FlagRule, FlipRule, Post, ShortenedFlips};
use crate::estimate::interval::Estimate;
use crate::estimate::plain::{Goal, Simulation};
use crate::estimate::repeats::{Doubt, RareGoal, Repeatable};
use crate::frame::SymbolError;
use crate::trial::BlackBox;

/// The standard error that a 95% interval implies, as a share of the value.
pub(super) fn error(estimate: &Estimate) -> f64 {
    (estimate.high / estimate.low).ln() / 4.0
}

fn compare(name: &str, decoding: Decoding, channel: Channel, p: f64) {
    compare_within(0.4, name, decoding, channel, p);
}

fn compare_within(precision: f64, name: &str, decoding: Decoding, channel: Channel, p: f64) {
    let code: Code = name.parse().unwrap();
    let rare = RareSimulation::new(&code, &decoding, channel, &[p], 1).unwrap();
    let rare = &rare.run(RareGoal::default().precision(precision)).unwrap()[0];
    let plain =
        Simulation::new(&code, &decoding, channel, p, 1).unwrap().run(Goal::default().errors(300)).unwrap();
    assert!(rare.methods.planting && !rare.methods.plain, "{name}: {rare:?}");
    for (rare, plain) in [(rare.ber, plain.ber(&code)), (rare.fer, plain.fer(&code))] {
        let gap = (rare.value.unwrap() / plain.value.unwrap()).ln();
        let noise = error(&rare).hypot(error(&plain));
        assert!(gap.abs() < 3.5 * noise && noise < 0.2, "{name}: {rare:?} against {plain:?}");
    }
}

#[test]
fn small_block_codes_agree_with_plain_simulation() {
    compare("product:bch-15-7", Decoding::default(), Channel::Bsc, 0.08);
    compare("product:rs-15-13-q16", Decoding::default(), Channel::Qsc, 0.008);
}

#[test]
#[ignore = "40 seconds; .ci/run runs it"]
fn slowly_block_codes_agree_with_plain_simulation() {
    let with = |decoder, post| Decoding { decoder, post, ..Decoding::default() };
    compare("product:ebch-32-21", with(Decoder::Ibdd, Post::None), Channel::Bsc, 0.04);
    compare("product:ebch-32-21", with(Decoder::Anchor, Post::Flip), Channel::Bsc, 0.061);
    compare("half-product:bch-31-21", with(Decoder::Ibdd, Post::None), Channel::Bsc, 0.02);
}

#[test]
#[ignore = "20 seconds; .ci/run runs it"]
fn slowly_a_chain_agrees_with_plain_simulation() {
    compare("staircase:ebch-32-21", Decoding { window: Some(5), ..Decoding::default() }, Channel::Bsc, 0.04);
}

#[test]
#[ignore = "a minute; .ci/run runs it"]
fn slowly_the_variants_agree_with_plain_simulation() {
    let usual = Decoding::default;
    let dropping = Decoding { shortened_flips: Some(ShortenedFlips::Drop), ..usual() };
    compare("product:bch-22-12", dropping, Channel::Bsc, 0.039);
    let cautious = Decoding { window: Some(5), newest_t: Some(1), ..usual() };
    // The bit errors of a chain vary more than its frame errors, so it takes more work to tell as much.
    compare_within(0.3, "staircase:ebch-32-21", cautious, Channel::Bsc, 0.045);
    let flip_rule = Some(FlipRule::Both);
    let flag_rule = Some(FlagRule::Failure);
    let flipping = Decoding { post: Post::Flip, flip_rule, flag_rule, ..usual() };
    compare("product:ers-12-7-q16", flipping, Channel::Bsc, 0.029);
}

/// The frame and bit error rates, from decoding every frame that there is.
fn enumerated(code: &Code, p: f64) -> [f64; 2] {
    let cells = code.frame_bits() as u32;
    let mut decoder = BlackBox::new(code, &Decoding::default()).unwrap();
    let mut rates = [0.0; 2];
    for bits in 0..1_u32 << cells {
        let errors =
            (0..cells).filter(|cell| bits >> cell & 1 == 1).map(|cell| SymbolError { cell, value: 1 });
        let left = decoder.decode(&[errors.collect()]).sum::<usize>();
        let chance = p.powi(bits.count_ones() as i32) * (1.0 - p).powi((cells - bits.count_ones()) as i32);
        rates = [rates[0] + chance * f64::from(left > 0), rates[1] + chance * left as f64 / f64::from(cells)];
    }
    rates
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_small_codes_agree_with_decoding_every_frame() {
    for (name, p) in [("half-product:bch-6-3", 0.01), ("product:bch-4-1+bch-5-2", 0.02)] {
        let code: Code = name.parse().unwrap();
        let simulation = RareSimulation::new(&code, &Decoding::default(), Channel::Bsc, &[p], 1).unwrap();
        let rare = &simulation.run(RareGoal::default().precision(0.06)).unwrap()[0];
        assert!(!rare.methods.plain);
        for (rare, exact) in [rare.fer, rare.ber].into_iter().zip(enumerated(&code, p)) {
            let miss = (rare.value.unwrap() / exact).ln().abs();
            assert!(miss < 3.5 * error(&rare) && error(&rare) < 0.03, "{name}: {rare:?} against {exact}");
        }
    }
}

/// As a prediction asks for it, with a late start and moves that spare a tree.
fn annealed(code: &Code, decoding: &Decoding, p: f64, precision: f64) -> Estimate {
    let simulation =
        RareSimulation::new(code, decoding, Channel::Bsc, &[p], 1).unwrap().rough().annealing_work(1e7);
    let rare = &simulation.run(RareGoal::default().precision(precision)).unwrap()[0];
    assert!(rare.methods.annealing && !rare.methods.plain && rare.planted_share < 0.1, "{rare:?}");
    rare.ber
}

#[test]
fn annealing_that_spares_trees_finds_the_exact_leftovers_of_one_iteration() {
    let p = 1e-3;
    let after_a_pass = |wrong: f64| wrong * Binomial::new(wrong, 62).unwrap().sf(1);
    let decoding =
        Decoding { decoder: Decoder::Genie, iterations: Iterations::Limited(1), ..Decoding::default() };
    let ber = annealed(&"product:bch-63-51".parse().unwrap(), &decoding, p, 0.15);
    let miss = (ber.value.unwrap() / after_a_pass(after_a_pass(p))).ln();
    assert!(miss.abs() < 3.5 * error(&ber), "{ber:?} misses by {miss}");
}

#[test]
#[ignore = "10 seconds; .ci/run runs it"]
fn slowly_annealing_that_spares_trees_agrees_with_plain_simulation_in_a_short_window() {
    let code: Code = "staircase:ebch-48-35".parse().unwrap();
    let decoding = Decoding { window: Some(3), ..Decoding::default() };
    let p = 0.018;
    let rare = annealed(&code, &decoding, p, 0.15);
    let plain = Simulation::new(&code, &decoding, Channel::Bsc, p, 1).unwrap();
    let plain = plain.run(Goal::default().errors(300)).unwrap().ber(&code);
    let gap = (rare.value.unwrap() / plain.value.unwrap()).ln();
    assert!(gap.abs() < 3.5 * error(&rare).hypot(error(&plain)), "{rare:?} against {plain:?}");
}

#[test]
fn the_weights_of_planted_supports_count_them() {
    let [three, codeword] =
        [(false, 3), (true, 5)].map(|(is_codeword, words)| SupportSide { is_codeword, words });
    let one = SupportSide { is_codeword: false, words: 1 };
    let triples = |n: f64| n * (n - 1.0) * (n - 2.0) / 6.0;
    for (name, sides, count) in [
        ("product:bch-31-21", [three, three], triples(31.0).powi(2)),
        // The component has 186 words of weight 5.
        ("product:bch-31-21", [codeword, three], 2.0 * 186.0 * triples(31.0)),
        ("product:bch-31-21", [codeword, codeword], 186.0 * 186.0),
        ("half-product:bch-31-21", [three, one], triples(31.0) * 28.0 / 4.0),
        // Eight words that hold a codeword. Fewer than one in 200 of them hold two.
        ("half-product:bch-127-113", [codeword, three], 16002.0 * triples(122.0)),
        // The words of one side lie at one site, and the others before it, after it or both.
        ("staircase:ebch-32-21", [three, three], triples(16.0) * (triples(32.0) - triples(16.0))),
    ] {
        let setup = Setup::new(&name.parse().unwrap(), &Decoding::default(), Channel::Bsc).unwrap();
        let mut sampler = Sampler::new(&setup).unwrap();
        let draws = 3000;
        let weights: Vec<f64> = (0..draws)
            .map(|_| sampler.plant(Class(sides)).map_or(0.0, |found| found.1.exp() / count))
            .collect();
        let mean = weights.iter().sum::<f64>() / f64::from(draws);
        let error =
            weights.iter().map(|weight| (weight - mean).powi(2)).sum::<f64>().sqrt() / f64::from(draws);
        assert!(
            (mean - 1.0).abs() < 4.0 * error + 1e-9 && error < 0.05,
            "{name} {sides:?}: {mean} ± {error}"
        );
    }
}

#[test]
fn a_run_that_is_broken_off_again_and_again_gives_the_same_repeat() {
    let code = "product:ebch-16-11".parse().unwrap();
    let simulation =
        || RareSimulation::new(&code, &Decoding::default(), Channel::Bsc, &[0.01, 0.1], 3).unwrap();
    let mut unfinished = Unfinished::default();
    let mut breaks = 0;
    let repeat = loop {
        let simulation = simulation();
        let polls = Cell::new(0);
        simulation.resume(unfinished);
        if let Some(repeat) = simulation.repeat(0, &|| polls.replace(polls.get() + 1) > 500).unwrap() {
            break repeat;
        }
        unfinished = simulation.unfinished();
        breaks += 1;
        assert!(breaks < 1000, "the breaks lose all progress");
    };
    assert!(breaks > 3);
    assert_eq!(Some(repeat), simulation().repeat(0, &|| false).unwrap());
}

#[test]
fn threads_and_the_order_of_repeats_change_nothing() {
    let code = "product:ebch-16-11".parse().unwrap();
    let simulation =
        || RareSimulation::new(&code, &Decoding::default(), Channel::Bsc, &[0.003, 0.1], 7).unwrap();
    let backwards = simulation();
    assert_eq!(backwards.repeat(0, &|| true).unwrap(), None);
    let mut repeats: Vec<_> =
        (0..5).rev().map(|number| backwards.repeat(number, &|| false).unwrap().unwrap()).collect();
    repeats.reverse();
    let whole = simulation().threads(3).unwrap().run(RareGoal::default().repeats(5)).unwrap();
    assert_eq!(backwards.estimates(&repeats).collect::<Vec<_>>(), whole);
    assert!(whole[0].methods.planting && whole[1].methods.plain);
    assert_eq!(whole[0].doubts, [Doubt::FewRepeats]);
}

#[test]
fn a_pilot_serves_a_nearby_p() {
    let code = "product:ebch-16-11".parse().unwrap();
    let at = |p, seed| {
        RareSimulation::new(&code, &Decoding::default(), Channel::Bsc, &[p], seed).unwrap().floor_only()
    };
    let ber =
        |simulation: &RareSimulation| simulation.run(RareGoal::default().precision(0.2)).unwrap()[0].ber;
    let model = at(0.003, 1);
    ber(&model);
    let moved = at(0.004, 2).piloted_by(&model);
    let borrowed = ber(&moved);
    let own = ber(&at(0.004, 3));
    let gap = (borrowed.value.unwrap() / own.value.unwrap()).ln();
    assert!(gap.abs() < 3.5 * error(&borrowed).hypot(error(&own)), "{borrowed:?} against {own:?}");
    assert!(model.work(None) > 0.0 && moved.work(None) == 0.0);
}

#[test]
fn a_class_is_read_back_from_its_stored_name() {
    for (name, codewords) in [("3x3", 0), ("7cx4", 1), ("6cx12c", 2), ("4+1", 0), ("5c+1", 1)] {
        let class = Class::named(name).unwrap();
        assert_eq!((class.to_string().as_str(), class.codewords()), (name, codewords));
    }
    assert_eq!(["", "c", "3x", "cxc", "3"].map(Class::named), [None; 5]);
}
