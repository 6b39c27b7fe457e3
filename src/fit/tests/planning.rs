//! The closed loop: plan, ask the oracle, add the evidence.

use errfloor_analysis::gain::ebn0_db_at_p;

use super::oracle::{BLOCK, BeginAt, CHAIN, Oracle, line};
use crate::fit::bracket::{STEP, TOP_RATE};
use crate::fit::gaussian::z_score;
use crate::fit::{Aim, Experiment, Fit, Guide, Part, Profile, SampleKind, Stage};

/// A formula that puts the target at this `p`.
struct Expecting(f64);

impl Guide for Expecting {
    fn waterfall_p(&self) -> f64 {
        0.1
    }

    fn highest_floor_p(&self) -> f64 {
        0.5
    }

    fn floor_p(&self, _: f64) -> f64 {
        self.0
    }

    fn target_p(&self) -> Option<f64> {
        Some(self.0)
    }
}

/// Asserts that the answer lies within two half-widths of the truth, which is four standard deviations.
fn assert_true(fit: &Fit, oracle: &Oracle) {
    let ps = [fit.crossing().unwrap().value, oracle.crossing(fit.target().rate)];
    let error_db = ebn0_db_at_p(1.0, ps[0]) - ebn0_db_at_p(1.0, ps[1]);
    assert!(error_db.abs() < 2.0 * fit.precision_db(), "{error_db} dB against ±{}", fit.precision_db());
}

#[test]
fn the_top_is_found_from_a_hint_far_above_or_below() {
    for profile in [BLOCK, CHAIN] {
        for hint in [1e-5, 0.0169, 0.4, f64::INFINITY] {
            let fit = Oracle::new(profile, line, 0.0).follow([Stage::Locate], 1e-15, &BeginAt(hint));
            let miss = line(fit.top_p().unwrap()) - z_score(TOP_RATE.of(&profile));
            // The first points move by up to two steps at a time.
            assert!(miss.abs() < 2.0 * STEP.of(&profile), "{hint}: {miss}");
            assert!(fit.highest_target_p().unwrap() > Oracle::new(profile, line, 0.0).crossing(1e-15));
        }
    }
}

#[test]
fn a_decoder_that_always_or_never_fails_ends_the_search_without_a_curve() {
    for z in [-9.0, 9.0] {
        let mut oracle = Oracle::new(BLOCK, move |_| z, 0.0);
        let fit = oracle.predict(1e-15);
        assert!(fit.curve().is_none() && fit.evidence().probes.len() == oracle.log.len());
    }
}

#[test]
fn a_waterfall_is_taken_to_the_target_within_the_work() {
    for profile in [BLOCK, CHAIN] {
        let mut oracle = Oracle::new(profile, line, 1e-22);
        let fit = oracle.predict(1e-15);
        assert_true(&fit, &oracle);
        assert_eq!(fit.limiting_part(), Some(Part::Collapse));
        assert!(fit.precision_db() < 0.05, "{}", fit.precision_db());
        assert!(fit.evidence().has_floor(&profile) && fit.evidence().work < 1.1 * profile.default_work());
    }
}

#[test]
fn the_samples_follow_a_floor_that_moves_the_target() {
    let mut oracle = Oracle::new(BLOCK, line, 1e-9);
    let fit = oracle.predict(1e-15);
    assert_true(&fit, &oracle);
    assert!(fit.is_floor_limited() && fit.precision_db() <= 0.02);
    let last = oracle.samples().last().unwrap();
    assert!(
        last.kind == SampleKind::ThoroughFloor && (last.ps[0] / oracle.crossing(1e-15)).ln().abs() < 0.15
    );
}

#[test]
fn a_target_that_plain_simulation_reaches_takes_no_rare_events() {
    // The higher lies above the range of scaling.
    for target_ber in [1e-4, 7e-3] {
        let mut oracle = Oracle::new(BLOCK, line, 1e-22);
        let fit = oracle.predict(target_ber);
        assert_true(&fit, &oracle);
        assert!(fit.is_reached_plainly() && oracle.samples().count() == 0);
    }
}

#[test]
fn a_short_window_is_annealed_and_followed_away_from_its_line() {
    let profile = Profile { ends_early: true, window_frames: 2.0, frame_symbols: 4e3, ..CHAIN };
    let mut oracle = Oracle::new(profile, |p| line(p).min(4.0 + 0.6 * (line(p) - 4.0)), 1e-22);
    let fit = oracle.predict(1e-15);
    assert_true(&fit, &oracle);
    assert!(oracle.samples().any(|sample| sample.kind == SampleKind::Whole));
    let p = oracle.crossing(1e-15);
    assert!(fit.curve().unwrap().scaling.line.z(p) > (oracle.z)(p) + 1.0);
}

#[test]
fn leftovers_are_followed_as_a_power_of_p_far_beyond_where_scaling_levels_off() {
    for target_ber in [1e-15, 1e-25] {
        let profile = Profile { ends_early: true, frame_symbols: 4e3, ..BLOCK };
        let mut oracle = Oracle::new(profile, |p| z_score(-(-(p / 0.01).powi(4)).exp_m1()), 0.0);
        oracle.failure_bits = 2;
        let fit = oracle.predict(target_ber);
        assert_true(&fit, &oracle);
        assert_eq!(fit.limiting_part(), Some(Part::Leftovers));
        assert!(fit.precision_db() <= 0.02, "{}", fit.precision_db());
    }
}

#[test]
fn annealing_that_a_wrong_formula_ended_too_soon_is_begun_again_at_the_target() {
    let profile = Profile { ends_early: true, frame_symbols: 4e3, ..BLOCK };
    let mut oracle = Oracle::new(profile, |p| z_score(-(-(p / 0.01).powi(4)).exp_m1()), 0.0);
    oracle.failure_bits = 2;
    let true_p = oracle.crossing(1e-15);
    let fit = oracle.follow(Stage::all(oracle.aim()), 1e-15, &Expecting(6.0 * true_p));
    let lowest: Vec<f64> = oracle
        .samples()
        .filter(|sample| sample.kind == SampleKind::Whole)
        .map(|sample| sample.ps[sample.ps.len() - 1])
        .collect();
    assert!(lowest[0] > true_p && lowest[1] < true_p, "{lowest:?} for {true_p}");
    assert_true(&fit, &oracle);
    assert!(fit.precision_db() <= 0.02, "{}", fit.precision_db());
}

#[test]
fn a_refusal_is_asked_for_once_and_leaves_the_waterfall() {
    let mut oracle = Oracle::new(BLOCK, line, 0.0);
    oracle.refuses_rare_events = true;
    let fit = oracle.predict(1e-15);
    assert_true(&fit, &oracle);
    assert!(fit.evidence().refusal.is_some() && oracle.samples().count() == 1);
}

#[test]
fn only_an_open_end_takes_the_work_past_its_limit() {
    let [fixed, open] = [false, true].map(|is_open_ended| {
        let aim = Aim { precision_db: 0.005, work: 4.0, is_open_ended };
        Oracle::new(BLOCK, line, 1e-9).follow(Stage::all(aim), 1e-15, &BeginAt(0.02))
    });
    assert!(fixed.precision_db() > 0.005 && fixed.evidence().work < 4.4, "{}", fixed.evidence().work);
    assert!(open.precision_db() <= 0.005 && open.evidence().work > 4.4, "{}", open.evidence().work);
}

#[test]
fn a_wrong_formula_moves_the_first_sample_and_not_the_answer() {
    let mut oracle = Oracle::new(BLOCK, line, 1e-12);
    let fit = oracle.follow(Stage::all(oracle.aim()), 1e-15, &Expecting(1e-3));
    assert_eq!(oracle.samples().next().unwrap().ps, [1e-3]);
    assert_true(&fit, &oracle);
}

#[test]
fn a_floor_is_judged_with_more_repeats_only_if_it_is_close_to_the_target() {
    let repeats = [1e-18, 8e-16, 1e-12].map(|floor| {
        let stages = [Stage::Locate].into_iter().chain(Stage::SURVEY).chain([Stage::JudgeFloor { p: 0.01 }]);
        Oracle::new(BLOCK, line, floor).follow(stages, 1e-15, &BeginAt(0.02)).evidence().rare[0].repeats()
    });
    assert_eq!(repeats, [4, 8, 4]);
}

#[test]
fn a_measurement_goes_on_until_every_point_is_precise() {
    let mut oracle = Oracle::new(BLOCK, line, 1e-12);
    let fit = oracle.follow(
        [Stage::Measure { ps: vec![0.005, 0.01], only_within_reach: false }],
        1e-15,
        &BeginAt(0.02),
    );
    // Four repeats leave 28% above the value, and eight 19%.
    assert_eq!(oracle.log[1..], [Experiment::MoreRepeats { index: 0, repeats: 8 }]);
    assert_eq!(fit.evidence().annealed_points().count(), 2);
}
