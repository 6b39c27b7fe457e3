use errfloor_codes::{Code, Iterations};

use super::*;
use crate::channel::Channel;
use crate::decoder::Work;
use crate::decoder::settings::{Decoder, Decoding};
use crate::estimate::interval::Estimate;
use crate::frame::{Shape, SymbolError};
use crate::machine::shard::Shard;
use crate::trial::made_up;

fn simulation(name: &str, p: f64, seed: u64) -> Simulation {
    Simulation::new(&name.parse().unwrap(), &Decoding::default(), Channel::Bsc, p, seed).unwrap()
}

/// Terminated chains, a block code and an endless chain, each with a frame count that ends inside a later batch.
fn cases() -> [(Simulation, u64); 3] {
    let terminated = Decoding { length: Some(301), ..Decoding::default() };
    let zipper = "zipper(w=2,delay=1):ebch-16-11".parse().unwrap();
    [
        (Simulation::new(&zipper, &terminated, Channel::Bsc, 0.05, 1).unwrap(), 10_000),
        (simulation("product:ebch-32-26", 0.03, 1), 14_000),
        (simulation("staircase:ebch-16-11", 0.04, 1), 40_000),
    ]
}

fn advance(simulation: &Simulation, shard: Shard, checkpoint: &mut Checkpoint, frames: u64) {
    simulation.resume(shard, checkpoint, Goal::default().frames(frames), |_| true).unwrap();
    assert!(checkpoint.finished && checkpoint.frames() == frames);
}

#[test]
fn threads_shards_and_breaks_change_no_count() {
    for (simulation, frames) in cases() {
        let goal = Goal::default().frames(frames);
        let expected = simulation.clone().threads(1).unwrap().run(goal).unwrap();
        assert!(expected.frames() == frames && expected.bursts() > 50, "{expected:?}");
        assert_eq!(simulation.clone().threads(3).unwrap().run(goal).unwrap(), expected);

        let mut pooled = Counts::default();
        for shard in Shard::new(0, 5).unwrap().siblings() {
            let mut checkpoint = Checkpoint::default();
            advance(&simulation, shard, &mut checkpoint, simulation.frames_of(shard, frames));
            pooled += &checkpoint.counts();
        }
        assert_eq!(pooled, expected);

        let mut checkpoint = Checkpoint::default();
        advance(&simulation, Shard::WHOLE, &mut checkpoint, 777);
        simulation.resume(Shard::WHOLE, &mut checkpoint, goal, |now| now.frames() < frames / 2).unwrap();
        advance(&simulation, Shard::WHOLE, &mut checkpoint, frames);
        assert_eq!(checkpoint.counts(), expected);
    }
}

#[test]
fn a_run_on_errors_ends_with_the_same_batch_on_any_threads() {
    let simulation = simulation("product:ebch-32-26", 0.012, 2);
    let goal = Goal::default().errors(300);
    let [one, four] = [1, 4].map(|threads| simulation.clone().threads(threads).unwrap().run(goal).unwrap());
    assert_eq!(one, four);
    let shorter = simulation.run(Goal::default().frames(one.frames() - simulation.batch_frames())).unwrap();
    assert!(shorter.frames() > 0 && shorter.frame_errors() < 300 && one.frame_errors() >= 300);
}

#[test]
fn the_plain_path_leaves_the_same_errors() {
    for (simulation, _) in cases() {
        let [mut fast, mut plain] = [simulation.clone(), simulation.plain()]
            .map(|path| path.run(Goal::default().frames(600)).unwrap());
        fast.work = Work::default();
        plain.work = Work::default();
        assert!(fast == plain && fast.bursts() > 0);
    }
}

/// A genie on the 4 × 4 product of repetition codes (t = 1) leaves the 2-core of the errors, and all 2^16 error
/// patterns can be summed.
#[test]
fn the_rates_match_a_sum_over_every_error_pattern() {
    let p = 0.15_f64;
    let mut fer = 0.0;
    let mut ber = 0.0;
    let mut squares = 0.0;
    for errors in 0..=u16::MAX {
        let lines = (0..4).flat_map(|index| [0xf << (4 * index), 0x1111 << index]).cycle().take(64);
        let peel = |left: u16, line: u16| if (left & line).count_ones() == 1 { left & !line } else { left };
        let weight = lines.fold(errors, peel).count_ones();
        let chance = p.powi(errors.count_ones() as i32) * (1.0 - p).powi(errors.count_zeros() as i32);
        fer += chance * f64::from(weight > 0);
        ber += chance * f64::from(weight) / 16.0;
        squares += chance * f64::from(weight == 4);
    }
    let code = "product:bch-4-1".parse().unwrap();
    let decoding =
        Decoding { decoder: Decoder::Genie, iterations: Iterations::Unlimited, ..Default::default() };
    let simulation = Simulation::new(&code, &decoding, Channel::Bsc, p, 3).unwrap();
    let counts = simulation.run(Goal::default().frames(400_000)).unwrap();
    let (shape, count) = counts.shapes().next().unwrap();
    assert_eq!(shape, Shape { rows: 2, cols: 2, weight: 4 });
    assert_eq!(
        counts.shapes().map(|(shape, count)| shape.weight as u64 * count).sum::<u64>(),
        counts.bit_errors()
    );
    let seen = [counts.fer(&code), counts.ber(&code), Estimate::exact(count, counts.frames())];
    for (estimate, truth) in seen.into_iter().zip([fer, ber, squares]) {
        // The width of a 95% interval is four deviations.
        assert!(
            (estimate.value.unwrap() - truth).abs() < estimate.high - estimate.low,
            "{estimate:?}, {truth}"
        );
    }
}

/// The shares of so many runs whose intervals hold the frame and bit error rates of all of them together.
fn coverage(name: &str, p: f64, goal: Goal, runs: u64) -> [f64; 2] {
    let run = |seed| simulation(name, p, seed).threads(1).unwrap().run(goal).unwrap();
    let code = name.parse().unwrap();
    let runs = (0..runs).map(run).collect::<Vec<_>>();
    let mut pooled = Counts::default();
    runs.iter().for_each(|counts| pooled += counts);
    [Counts::fer, Counts::ber].map(|rate| {
        share_that_covers(runs.iter().map(|counts| rate(counts, &code)), rate(&pooled, &code).value.unwrap())
    })
}

fn share_that_covers(estimates: impl ExactSizeIterator<Item = Estimate>, truth: f64) -> f64 {
    let all = estimates.len() as f64;
    estimates.filter(|estimate| (estimate.low..=estimate.high).contains(&truth)).count() as f64 / all
}

/// Every frame of a bad spell fails, so the true rate is the share of bad spells.
#[test]
fn intervals_count_the_frames_that_a_channel_ties_together_as_one() {
    let run = |seed| {
        let mut simulation = simulation("product:bch-7-4", 0.1, seed).threads(1).unwrap();
        simulation.bench = simulation.bench.with_spells().with_sieve(0.0, 5);
        simulation.run(Goal::default().frames(2000)).unwrap()
    };
    let code = "product:bch-7-4".parse().unwrap();
    let runs: Vec<Counts> = (0..200).map(run).collect();
    let clustered = share_that_covers(runs.iter().map(|counts| counts.fer(&code)), made_up::BAD);
    let as_independent = |counts: &Counts| Estimate::exact(counts.frame_errors(), counts.frames());
    let naive = share_that_covers(runs.iter().map(as_independent), made_up::BAD);
    // With 200 runs a share of 95% deviates by 1.5%. An interval that is √8 too narrow covers 51%, give or take 3.5%.
    assert!((0.905..1.0).contains(&clustered) && naive < 0.62, "{clustered}, {naive}");

    let mut pooled = Counts::default();
    pooled += &runs[0];
    assert_eq!(pooled.fer(&code), runs[0].fer(&code));
}

/// With 400 runs a share of 95% deviates by 1.1%. The intervals are built to err on the wide side.
#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_intervals_cover_about_95_percent() {
    for (name, p, goal) in [
        ("product:bch-7-4", 0.04, Goal::default().frames(1000)),
        ("product:bch-7-4", 0.035, Goal::default().errors(30)),
        ("staircase:ebch-16-11", 0.07, Goal::default().frames(1500)),
    ] {
        let shares = coverage(name, p, goal, 400);
        println!("{name} at {p}, {goal:?}: {shares:?}");
        assert!(shares.iter().all(|share| (0.92..0.995).contains(share)), "{name}, {goal:?}: {shares:?}");
    }
}

fn check_coverage_on_larger_codes(runs: u64) {
    // 2.75 deviations below 95%, which is 92% with 400 runs.
    let least = 0.95 - 2.75 * (0.95 * 0.05 / runs as f64).sqrt();
    for (name, p, goal) in [
        ("product:ebch-64-51", 0.034, Goal::default().errors(30)),
        ("product:ebch-64-51", 0.05, Goal::default().frames(50)),
        ("staircase:ebch-16-11", 0.02, Goal::default().errors(100)),
        ("staircase:ebch-32-21", 0.085, Goal::default().frames(1500)),
        ("staircase:ebch-64-51", 0.04, Goal::default().frames(3000)),
        ("staircase:ebch-64-51", 0.06, Goal::default().frames(1000)),
        ("braided:ebch-63-50", 0.042, Goal::default().frames(1500)),
    ] {
        let shares = coverage(name, p, goal, runs);
        println!("{name} at {p}, {goal:?}: {shares:?}");
        assert!(shares.iter().all(|&share| share >= least), "{name}, {goal:?}: {shares:?}");
    }
}

#[test]
#[ignore = "15 seconds; .ci/run runs it"]
fn slowly_intervals_cover_about_95_percent_on_larger_codes() {
    check_coverage_on_larger_codes(100);
}

#[test]
#[ignore = "takes a minute; .ci/run runs its short form"]
fn intervals_cover_about_95_percent_on_larger_codes_in_400_runs() {
    check_coverage_on_larger_codes(400);
}

/// The first frames of a batch fail as often as those of a long stream, although the decoder starts clean.
#[test]
fn the_start_of_a_chain_does_not_flatter_it() {
    let name = "staircase:ebch-32-21";
    let p = 0.11;
    let code = "staircase:ebch-32-21".parse().unwrap();
    let steady = simulation(name, p, 0).run(Goal::default().frames(8000)).unwrap().ber(&code);
    let mut starts = Counts::default();
    (1..200).for_each(|seed| starts += &simulation(name, p, seed).run(Goal::default().frames(1)).unwrap());
    let start = starts.ber(&code);
    assert!(start.low < steady.high && steady.low < start.high, "{start:?} against {steady:?}");
    assert!(start.high < 1.5 * start.low, "{start:?} is no test");
}

/// With t = 1 a genie removes the errors of a lone block exactly if they form no cycle of rows and columns, since the
/// blocks beside it are clean. So a chain of one block is a product code.
#[test]
fn a_terminated_chain_has_no_errors_beyond_its_frames() {
    let rate = |name: &str, length: Option<u64>| {
        let decoder = Decoder::Genie;
        let iterations = Iterations::Unlimited;
        let decoding = Decoding { decoder, iterations, length, ..Decoding::default() };
        let simulation = Simulation::new(&name.parse().unwrap(), &decoding, Channel::Bsc, 0.1, 1).unwrap();
        simulation.run(Goal::default().frames(20_000)).unwrap().frame_errors() as f64
    };
    let chain = rate("staircase:ebch-16-11", Some(1));
    let product = rate("product:ebch-8-4", None);
    assert!(
        product > 500.0 && (chain - product).abs() < 4.0 * (chain + product).sqrt(),
        "{chain}, {product}"
    );
}

#[test]
fn a_layout_in_toml_gives_the_counts_of_the_code_that_it_equals() {
    let product = "position = [{ name = 'a', component = 'rs-8-4-q16', words = 8 },\n\
                   { name = 'b', component = 'rs-8-4-q16', words = 8 }]\nlink = [{ from = 'a', to = 'b' }]";
    let zipper = "sent = 'earlier'\nwindow = 'rows'\nposition = [{ name = 'a', component = 'ebch-16-11', words = 4 }]\n\
                  link = [{ from = 'a', to = 'a', shift = 1, starts = [12, 4] },\n\
                  { from = 'a', to = 'a', shift = 2, starts = [8, 0] }]";
    for (name, twin, decoder, p) in [
        ("product:rs-8-4-q16", product, Decoder::Gmd, 0.08),
        ("zipper(w=4,delay=0):ebch-16-11", zipper, Decoder::Anchor, 0.06),
    ] {
        let [named, twin] = [name, twin].map(|text| {
            let code = Code::from_definition(text).unwrap();
            let decoding = Decoding { decoder, ..Decoding::default() };
            Simulation::new(&code, &decoding, Channel::Bsc, p, 1)
                .unwrap()
                .run(Goal::default().frames(2000))
                .unwrap()
        });
        assert!(named == twin && named.bursts() > 10, "{name}");
    }
}

#[test]
fn a_captured_frame_fails_again_on_both_paths() {
    for (simulation, frames) in cases() {
        let mut checkpoint = Checkpoint::default();
        advance(&simulation, Shard::new(1, 2).unwrap(), &mut checkpoint, frames / 4);
        let mut captured = simulation.capture(checkpoint.counts().first_failure().unwrap()).unwrap();
        assert!(!captured.residual.is_empty());
        assert_eq!(simulation.replay(&captured).unwrap().0, captured.residual);
        assert_eq!(simulation.clone().plain().replay(&captured).unwrap().0, captured.residual);
        captured.received[0].push(SymbolError { cell: 1 << 20, value: 1 });
        assert!(simulation.replay(&captured).is_err());
    }
}

#[test]
fn no_errors_give_an_upper_limit() {
    let simulation = simulation("product:ebch-32-21", 1e-300, 1);
    let ber = simulation.run(Goal::default().frames(1000)).unwrap().ber(&simulation.bench.code);
    assert!(ber.value.is_none() && (ber.high - (1.0 - 0.025_f64.powf(1e-3))).abs() < 1e-12);
}
