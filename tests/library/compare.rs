//! Comparisons with a decoder of one's own.

use errfloor::Decoding;
use errfloor::compare::{CompareOptions, Comparison};
use errfloor::own::{Decode, Failure, Symbol};

const BITS: u32 = 225;
const MOST_ERRORS: u32 = 40;

/// Clears a frame with at most that many errors.
struct Threshold;

impl Decode for Threshold {
    fn decode(&mut self, errors: &mut [Symbol]) -> Result<(), Failure> {
        if errors.iter().filter(|&&error| error != 0).count() <= MOST_ERRORS as usize {
            errors.fill(0);
        }
        Ok(())
    }
}

/// Its exact frame error rate, a binomial tail.
fn frame_error_rate(p: f64) -> f64 {
    let mut term = (1.0 - p).powi(BITS as i32);
    let mut cleared = term;
    for errors in 0..MOST_ERRORS {
        term *= f64::from(BITS - errors) / f64::from(errors + 1) * p / (1.0 - p);
        cleared += term;
    }
    1.0 - cleared
}

#[test]
fn its_rows_have_its_name_and_its_exact_rate_and_share_their_runs() {
    let mut options = CompareOptions::default();
    options.decoders = vec![Decoding::own("forty", |_| Ok(Threshold)), Decoding::default()];
    options.target_fers = vec![0.05, 0.04];
    options.effort.precision_db = Some(0.2);
    let comparison = Comparison::new(&["product:bch-15-7".parse().unwrap()], &options).unwrap();
    let names: Vec<String> = comparison.rows.iter().map(|row| row.decoding.name()).collect();
    assert_eq!(names, ["forty (own)", "forty (own)", "ibdd", "ibdd"]);
    for (row, &target) in comparison.rows.iter().zip(&options.target_fers) {
        let real = row.real.unwrap();
        let (low, high) = real.p_interval.unwrap();
        // Twice the interval is four standard deviations.
        let [low, high] = [low, high].map(|end| 2.0 * end - real.p.unwrap());
        assert!(frame_error_rate(low) < target && target < frame_error_rate(high), "{real:?}");
    }
    // The frames that were counted for the lower target serve the other too, so the two have one curve.
    let report = serde_json::to_value(&comparison).unwrap();
    let [higher, lower] =
        [0, 1].map(|row| report["rows"][row]["real"]["lowest_measured_ber"].as_f64().unwrap());
    assert_eq!(higher, lower);
}
