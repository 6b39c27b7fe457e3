//! What differs with a soft decoder.

use super::oracle::{BLOCK, Oracle, failures, line};
use crate::fit::{Fit, NewSample, Outcome, Profile, SampleKind};
use crate::interval::Interval;
use crate::target::TargetRate;

/// The usual slope of its floor is 9, as the oracle's is.
const SOFT: Profile = Profile { is_soft: true, least_weight: 4.5, ..BLOCK };

/// Plain points with so many stall patterns for 1000 other failures, and then samples of a floor.
fn fitted(profile: Profile, stalls: u64, floor: impl Fn(f64) -> f64, sampled_ps: &[f64]) -> Fit {
    let mut oracle = Oracle::new(profile, line, 1.0);
    let mut fit = Fit::new(profile, TargetRate::of_bits(1e-15));
    for p in [0.0166, 0.016, 0.0155, 0.015] {
        let Outcome::Plain(mut point) = oracle.noiseless(p, 1000) else { unreachable!() };
        point.seen.stalls = failures(stalls, 9);
        fit.add(Outcome::Plain(point));
    }
    for &p in sampled_ps {
        oracle.floor *= floor(p) / oracle.floor_ber(p);
        let kind = SampleKind::ThoroughFloor;
        fit.add(oracle.new_sample(NewSample {
            ps: vec![p],
            kind,
            repeats: 8,
            pilot: None,
            annealing_work: 1.0,
        }));
    }
    fit
}

fn floor_at(p: f64, fit: &Fit) -> Interval {
    fit.curve().unwrap().floor(p).unwrap()
}

fn power(p: f64) -> f64 {
    1e-15 * (p / 0.012).powi(11)
}

#[test]
fn blocks_that_a_waterfall_has_by_chance_do_not_bend_the_floor() {
    let floor = |profile, stalls| floor_at(0.01, &fitted(profile, stalls, power, &[0.012]));
    assert!(floor(SOFT, 40) == floor(SOFT, 0) && floor(SOFT, 40).contains(power(0.01)));
    assert!(floor(SOFT, 200) != floor(SOFT, 0) && floor(BLOCK, 40) != floor(BLOCK, 0));
}

#[test]
fn a_second_sample_tells_a_floor_that_rises_with_the_waterfall_from_a_power() {
    // Its slope at the first sample is that of 3.5 deviations of noise, as in oFEC.
    let steep = |p: f64| power(p) * (line(p) / line(0.012)).powi(-10);
    let (steep, power): (&dyn Fn(f64) -> f64, &dyn Fn(f64) -> f64) = (&steep, &power);
    for (floor, other) in [(steep, power), (power, steep)] {
        let near = floor_at(0.0115, &fitted(SOFT, 0, floor, &[0.012]));
        assert!(near.contains(floor(0.0115)), "{near:?} {:e}", floor(0.0115));
        let fit = fitted(SOFT, 0, floor, &[0.012, 0.011]);
        for p in [0.0125, 0.01, 0.008] {
            let found = floor_at(p, &fit);
            assert!(found.contains(floor(p)) && !found.contains(other(p)), "{p}: {found:?} {:e}", floor(p));
        }
    }
}
