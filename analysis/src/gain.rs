//! Eb/N0, net coding gain and capacity, for BPSK.
//!
//! ```
//! let rate = 113.0 * 113.0 / (128.0 * 128.0);
//! let gain = errfloor_analysis::gain::net_coding_gain_db(rate, 0.0131, 1e-8);
//! assert_eq!(format!("{gain:.2}"), "6.96");
//! ```

use std::f64::consts::{LN_2, SQRT_2, TAU};

use errfloor_codes::root::{Bisection, Stop};
use statrs::function::erf::{erfc, erfc_inv};

/// The error probability of the binary symmetric channel that a code of this rate sees at `ebn0_db`.
pub fn p_at_ebn0(rate: f64, ebn0_db: f64) -> f64 {
    erfc((rate * 10_f64.powf(ebn0_db / 10.0)).sqrt()) / 2.0
}

/// The Eb/N0 in dB at which a code of this rate sees the error probability `p`, which lies in (0, 0.5).
pub fn ebn0_db_at_p(rate: f64, p: f64) -> f64 {
    let amplitude = SQRT_2 * erfc_inv(2.0 * p);
    10.0 * (amplitude * amplitude / (2.0 * rate)).log10()
}

/// The Eb/N0 in dB that a code saves over uncoded BPSK, if it turns `p` into `ber`.
pub fn net_coding_gain_db(rate: f64, p: f64, ber: f64) -> f64 {
    ebn0_db_at_p(1.0, ber) - ebn0_db_at_p(rate, p)
}

/// The `p` at which the capacity of the binary symmetric channel equals `rate`.
pub fn capacity_p(rate: f64) -> f64 {
    let capacity = |p: f64| 1.0 + (p * p.ln() + (1.0 - p) * (-p).ln_1p()) / LN_2;
    Bisection::linear(Stop::Halvings(100)).narrow(0.0, 0.5, |p| capacity(p) > rate).middle
}

/// How far in dB a code that works at `p` is from the capacity of the hard-decision channel.
pub fn gap_to_capacity_db(rate: f64, p: f64) -> f64 {
    ebn0_db_at_p(rate, p) - ebn0_db_at_p(rate, capacity_p(rate))
}

/// The capacity of BPSK in Gaussian noise at this Es/N0, in bits: `1 − E[log₂(1 + e^(−L))]` over the ratio `L` of a bit.
fn soft_capacity(esn0: f64) -> f64 {
    /// The trapezoid rule converges geometrically on a smooth, Gaussian integrand. These reach ±12 deviations.
    const STEP: f64 = 0.02;
    const STEPS: i32 = 600;
    let loss = |noise: f64| {
        let llr = 4.0 * esn0 + (8.0 * esn0).sqrt() * noise;
        ((-llr.abs()).exp().ln_1p() + (-llr).max(0.0)) * (-0.5 * noise * noise).exp()
    };
    let sum: f64 = (-STEPS..=STEPS).map(|step| loss(f64::from(step) * STEP)).sum();
    1.0 - sum * STEP / (TAU.sqrt() * LN_2)
}

/// How far in dB a code that works at `p` is from the capacity of BPSK with soft decisions.
pub fn gap_to_soft_capacity_db(rate: f64, p: f64) -> f64 {
    let esn0 =
        Bisection::linear(Stop::Halvings(60)).narrow(0.0, 30.0, |esn0| soft_capacity(esn0) < rate).middle;
    ebn0_db_at_p(rate, p) - 10.0 * (esn0 / rate).log10()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The textbook limits of BPSK: 0.187 dB at the rate 1/2, and ln 2 as the rate falls, where hard decisions lose π/2.
    #[test]
    fn soft_capacity_matches_known_values() {
        assert!((gap_to_soft_capacity_db(0.5, p_at_ebn0(0.5, 1.187)) - 1.0).abs() < 5e-4);
        assert!(gap_to_soft_capacity_db(1e-5, p_at_ebn0(1e-5, 10.0 * LN_2.log10())).abs() < 1e-3);
        let loss_db = gap_to_soft_capacity_db(1e-5, capacity_p(1e-5));
        assert!((loss_db - 10.0 * (TAU / 4.0).log10()).abs() < 1e-3);
    }

    #[test]
    fn ebn0_converts_both_ways() {
        let rate = 1723.0 / 2048.0;
        assert!((p_at_ebn0(rate, 3.9) - 0.021_060_5).abs() < 5e-8);
        for p in [0.4, 1e-2, 1e-15, 1e-40, 1e-300] {
            assert!((p_at_ebn0(rate, ebn0_db_at_p(rate, p)) / p - 1.0).abs() < 1e-8, "{p}");
        }
    }

    /// Holzbaur et al. quote 9.41 dB and a gap of 0.56 dB for the rate 239/255.
    #[test]
    fn capacity_matches_known_values() {
        assert!((capacity_p(0.5) - 0.110_027_864).abs() < 1e-9);
        let rate = 239.0 / 255.0;
        let p = p_at_ebn0(rate, ebn0_db_at_p(1.0, 1e-15) - 9.41);
        assert!((gap_to_capacity_db(rate, p) - 0.56).abs() < 0.01);
    }
}
