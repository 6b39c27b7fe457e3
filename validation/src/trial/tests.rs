use errfloor_codes::Code;
use statrs::function::erf::{erfc, erfc_inv};

use super::made_up::{BURST, SPELL};
use super::test_bench::TestBench;
use crate::channel::Channel;
use crate::decoder::Work;
use crate::decoder::settings::{Decoder, Decoding};
use crate::frame::SymbolError;
use crate::machine::random::Rng;

fn bench(name: &str, decoding: Decoding, channel: Channel, p: f64) -> TestBench {
    TestBench::new(&name.parse().unwrap(), &decoding, channel, p).unwrap()
}

/// A block code, chains whose windows move by one frame and by several, and one that is not sent in the order of its layout.
fn benches(channel: Channel) -> [TestBench; 4] {
    let stepping = Decoding { window: Some(6), step: Some(3), ..Decoding::default() };
    [
        bench("product:bch-7-4", Decoding::default(), channel, 0.1),
        bench("staircase:ebch-16-11", Decoding::default(), channel, 0.1),
        bench("staircase:ebch-16-11", stepping, channel, 0.1),
        bench("zipper(w=2,delay=1):ebch-16-11", Decoding::default(), channel, 0.1),
    ]
}

/// The errors left in the first frames that are sent, and the work.
fn left(bench: &TestBench, frames: usize) -> (Vec<Vec<SymbolError>>, Work) {
    let mut rng = Rng::new(&[30]);
    let mut trial = bench.trial().unwrap();
    trial.restart(&mut rng);
    for _ in 0..trial.delay() {
        assert_eq!(trial.step(&mut rng), []);
    }
    ((0..frames).map(|_| trial.step(&mut rng).to_vec()).collect(), trial.take_work())
}

#[test]
fn decoders_with_and_without_reliabilities_meet_the_same_errors() {
    let scaled = Decoding { decoder: Decoder::IbddSr, weights: Some(vec![6.0]), ..Default::default() };
    for channel in [Channel::Bpsk, Channel::Qam64] {
        let [hard, soft] = [Decoding::default(), scaled.clone()].map(|decoding| {
            let mut trial = bench("product:bch-31-21", decoding, channel, 0.06).trial().unwrap();
            let mut rng = Rng::new(&[30]);
            let frame = |_| {
                trial.step(&mut rng);
                trial.received().to_vec()
            };
            (0..20).map(frame).collect::<Vec<_>>()
        });
        assert_eq!(hard, soft, "{channel}");
    }
}

/// A wrong bit has a ratio of at least `b` if the noise has carried it `b σ² / 2` past zero.
#[test]
fn the_ratios_of_a_frame_that_leaves_the_window_are_those_of_its_bits() {
    let bound = 1.5;
    let inverse_sigma = 2_f64.sqrt() * erfc_inv(2.0 * 0.1);
    let chance = 0.5 * erfc((inverse_sigma + bound / 2.0 / inverse_sigma) / 2_f64.sqrt());
    for bench in benches(Channel::Bpsk) {
        let frames = 100_000 / bench.code.frame_bits() as usize;
        let expected = chance * frames as f64 * bench.code.frame_bits() as f64;
        let seen = left(&bench.clone().with_sieve(bound, 4), frames).0.concat().len() as f64;
        assert!((seen - expected).abs() < 4.0 * expected.sqrt(), "{bench:?}: {seen} against {expected}");
    }
}

#[test]
fn a_decoder_gets_the_batches_that_it_asks_for_and_their_size_changes_no_error() {
    for bench in [Channel::Bpsk, Channel::Qam16].into_iter().flat_map(benches) {
        let (single, single_work) = left(&bench.clone().with_sieve(1.5, 1), 100);
        let (batched, work) = left(&bench.clone().with_sieve(1.5, 7), 100);
        assert!(single == batched && single.concat().len() > 10, "{bench:?}");
        assert_eq!(work.decodings, single_work.decodings.div_ceil(7), "{bench:?}");
    }
    assert!(benches(Channel::Bpsk)[0].clone().with_sieve(1.5, 1 << 30).with_spells().trial().is_err());
}

#[test]
fn the_frames_beyond_the_ends_of_a_chain_are_certain() {
    let terminated = Decoding { window: Some(6), step: Some(2), length: Some(5), ..Decoding::default() };
    let (left, work) =
        left(&bench("staircase:ebch-16-11", terminated, Channel::Qam16, 0.3).with_sieve(0.0, 3), 14);
    assert!(left.iter().enumerate().all(|(frame, errors)| errors.is_empty() == (frame >= 5)));
    // Four frames come out before the first, and nine after the last.
    assert_eq!(work.post_processed, 4 + 9);
}

#[test]
fn a_channel_with_memory_errs_in_the_order_of_sending_once_its_lead_in_is_over() {
    for name in ["product:bch-7-4", "zipper(w=2,delay=1):ebch-16-11", "ofec"] {
        let code: Code = name.parse().unwrap();
        let spells = bench(name, Decoding::default(), Channel::Bsc, 0.1).with_spells();
        let places = |errors: &Vec<SymbolError>| {
            let mut places: Vec<u32> = errors.iter().map(|error| code.sent_place(error.cell)).collect();
            places.sort_unstable();
            places
        };
        let all: Vec<Vec<u32>> = left(&spells.clone().with_sieve(0.0, 3), 800).0.iter().map(places).collect();
        for spell in all.chunks(SPELL as usize) {
            assert!(spell[0].is_empty() || spell[0] == Vec::from_iter(BURST), "{name}");
            assert!(spell.iter().all(|frame| *frame == spell[0]), "{name}");
        }

        // The ratios count the bits that were sent, so a bound within the first burst cuts it there.
        let first = all.iter().position(|frame| !frame.is_empty()).unwrap();
        let bound = (first as u64 * code.frame_bits() + 4) as f64;
        let cut = left(&spells.with_sieve(bound, 3), first + 2).0;
        assert_eq!(
            [places(&cut[first]), places(&cut[first + 1])],
            [vec![4, 5], Vec::from_iter(BURST)],
            "{name}"
        );
    }
}

#[test]
fn a_soft_failure_is_captured_with_the_ratios_of_its_window_and_fails_again() {
    for bench in benches(Channel::Qam16) {
        let bench = bench.with_sieve(0.5, 5);
        let (left, _) = left(&bench, 400);
        let failing = left.iter().rposition(|errors| !errors.is_empty()).unwrap();
        let mut captured = bench.capture(&Rng::new(&[30]), failing as u64, 0).unwrap();
        assert_eq!(captured.residual.len(), left[failing].len());
        assert!(captured.received.len() < failing, "{bench:?}");

        let bits = bench.code.frame_bits() as usize;
        let is_left =
            |error: &&SymbolError| captured.llrs[captured.failing * bits + error.cell as usize] >= 0.5;
        let expected: Vec<_> = captured.received[captured.failing].iter().filter(is_left).copied().collect();
        let mut replayed = bench.replay(&captured).unwrap().0;
        replayed.sort_unstable();
        assert_eq!(replayed, expected, "{bench:?}");

        captured.llrs.pop();
        assert!(bench.replay(&captured).is_err());
    }
}
