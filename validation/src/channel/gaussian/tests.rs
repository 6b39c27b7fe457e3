use errfloor_codes::Code;
use statrs::function::erf::erfc;

use super::modulation::label;
use super::recent::NoisyFrame;
use super::*;
use crate::frame::SymbolError;
use crate::machine::random::Rng;

/// Cho and Yoon's closed form for square QAM. One bit on an axis is QPSK, which has the error rate of BPSK.
fn closed_form(bits: usize, ebn0_db: f64) -> f64 {
    let side = 1_usize << bits;
    let unit = (3.0 * bits as f64 * 10_f64.powf(ebn0_db / 10.0) / (side * side - 1) as f64).sqrt();
    let term = |k: usize, i: usize| {
        let sign = if ((i << k) / side).is_multiple_of(2) { 1.0 } else { -1.0 };
        sign * ((1 << k) - (2 * (i << k) + side) / (2 * side)) as f64 * erfc((2 * i + 1) as f64 * unit)
    };
    let terms = (0..bits).flat_map(|k| (0..side - (side >> (k + 1))).map(move |i| term(k, i)));
    terms.sum::<f64>() / (side * bits) as f64
}

#[test]
fn the_uncoded_error_rate_matches_theory_and_inverts() {
    for (bits, ebn0_db) in (1..=4).flat_map(|bits| [-20.0, -3.0, 4.0, 12.0, 22.0].map(|db| (bits, db))) {
        let p = Modulation::at_ebn0(bits, ebn0_db, 1.0).bit_error();
        assert!((p / closed_form(bits, ebn0_db) - 1.0).abs() < 1e-11, "{bits} {ebn0_db}");
        assert!((Modulation::at_bit_error(bits, p).ebn0_db(1.0) - ebn0_db).abs() < 1e-8, "{bits} {ebn0_db}");
    }
    assert!((Modulation::at_ebn0(1, 3.9, 1723.0 / 2048.0).bit_error() - 0.021_060_5).abs() < 1e-7);
}

#[test]
fn ratios_match_their_definition() {
    let mut rng = Rng::new(&[26]);
    for (bits, sigma) in (1..=4).flat_map(|bits| [0.3, 0.7, 3.0].map(|sigma| (bits, sigma))) {
        let modulation = Modulation { bits, sigma };
        for _ in 0..500 {
            let sent = rng.below(1 << bits);
            let noise = 8.0 * rng.uniform() - 4.0;
            let bit = rng.below(bits);
            let sample = modulation.receive(sent, noise);
            let mut sums = [0.0; 2];
            for point in 0..1 << bits {
                let distance = 2.0 * (sent as f64 - point as f64) + noise;
                sums[(label(point) ^ label(sample.point)) >> bit & 1] +=
                    (-0.5 * (distance / sigma).powi(2)).exp();
            }
            let expected = (sums[0] / sums[1]).ln();
            let found = modulation.llr(sample, bit);
            assert!((found - expected).abs() < 1e-9 || found.min(expected) > 500.0, "{found} {expected}");
        }
    }
}

/// The mean and the variance of the mean of each statistic of a frame.
fn moments<const N: usize>(frames: usize, mut frame: impl FnMut() -> [f64; N]) -> [(f64, f64); N] {
    let samples: Vec<[f64; N]> = (0..frames).map(|_| frame()).collect();
    std::array::from_fn(|index| {
        let mean = samples.iter().map(|sample| sample[index]).sum::<f64>() / frames as f64;
        let squares: f64 = samples.iter().map(|sample| (sample[index] - mean).powi(2)).sum();
        (mean, squares / (frames * frames) as f64)
    })
}

/// The wrong and the right bits in four classes of reliability, and products that show the dependence
/// between the bits of one sample.
fn statistics(errors: &[SymbolError], cells: u32, channel: &mut dyn NoisyFrame) -> [f64; 11] {
    let mut counts = [0.0; 11];
    for cell in 0..cells {
        let llr = channel.llr(cell);
        let class = [0.5, 1.5, 4.0].iter().filter(|&&edge| !channel.is_below(cell, edge)).count();
        assert_eq!(class, [0.5, 1.5, 4.0].iter().filter(|&&edge| llr >= edge).count());
        let is_wrong = errors.iter().any(|error| error.cell == cell);
        counts[if is_wrong { 4 + class } else { class }] += 1.0;
    }
    let wrong = errors.len() as f64;
    [counts[8], counts[9], counts[10]] = [wrong * wrong, wrong * counts[3], counts[3] * counts[3]];
    counts
}

#[test]
fn the_fast_path_draws_what_the_plain_one_does() {
    let code: Code = "product:bch-7-4".parse().unwrap();
    let frames = 10_000;
    for bits in 1..=4 {
        let modulation = Modulation::at_bit_error(bits, 0.1);
        let mut rng = Rng::new(&[27]);
        let mut qam = Qam::new(&code, modulation);
        let mut dense = Dense::new(&code, modulation);
        let mut bpsk = Bpsk::new(&code, 0.1, modulation);
        let fast = moments(frames, || {
            let mut errors = Vec::new();
            if bits == 1 {
                bpsk.draw(&mut rng, &mut errors);
                return statistics(&errors, 49, &mut bpsk);
            }
            qam.draw(&mut rng, &mut errors);
            statistics(&errors, 49, &mut qam)
        });
        let plain = moments(frames, || {
            let mut errors = Vec::new();
            dense.draw(&mut rng, &mut errors);
            statistics(&errors, 49, &mut dense)
        });
        for (fast, plain) in fast.into_iter().zip(plain) {
            assert!((fast.0 - plain.0).abs() < 4.5 * (fast.1 + plain.1).sqrt(), "{bits}: {fast:?} {plain:?}");
        }
    }
}

#[test]
fn both_paths_have_the_error_rate_of_theory_in_bits_and_in_symbols() {
    for (name, bits) in ["product:bch-30-20", "product:rs-10-6-q64"]
        .into_iter()
        .flat_map(|name| (1..=4).map(move |bits| (name, bits)))
    {
        let code: Code = name.parse().unwrap();
        let mut rng = Rng::new(&[28]);
        let ebn0_db = 3.0 * bits as f64 - 2.0;
        let modulation = Modulation::at_ebn0(bits, ebn0_db, 1.0);
        let mut qam = Qam::new(&code, modulation);
        let mut dense = Dense::new(&code, modulation);
        let rates = moments(1500, || {
            let [mut fast, mut plain] = [Vec::new(), Vec::new()];
            qam.draw(&mut rng, &mut fast);
            dense.draw(&mut rng, &mut plain);
            [fast, plain].map(|mut errors| {
                errors.sort_unstable();
                assert!(errors.windows(2).all(|pair| pair[0].cell < pair[1].cell));
                errors.iter().map(|error| f64::from(error.value.count_ones())).sum::<f64>()
                    / code.frame_bits() as f64
            })
        });
        for (rate, variance) in rates {
            assert!(
                (rate - closed_form(bits, ebn0_db)).abs() < 4.5 * variance.sqrt(),
                "{name} {bits}: {rate}"
            );
        }
    }
}
