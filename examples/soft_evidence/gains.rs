//! How often the interval of a prediction covers. Its target is the rate of a reference, whose Eb/N0 it must then find.

use errfloor::predict::{PredictOptions, Prediction, Real};
use errfloor::{Channel, Code, RareGoal};

use super::published::Row;
use super::{Case, FIRST_SEED, Misses, Point, Result, TOLERANCE, value, words};

/// The published rows below this frame error rate are far beyond the plain points of a prediction.
pub const DEEP: f64 = 2e-6;
const ROW_RUNS: u64 = 3;
/// Several times those of a prediction.
const REFERENCE_REPEATS: u64 = 60;

pub fn predicted(code: &Code, options: &PredictOptions, seed: u64) -> Result<Real> {
    let mut options = options.clone();
    options.effort.seed = seed;
    Ok(Prediction::new(code, &options)?.real.ok_or("nothing was simulated")?)
}

/// Prints the cells from the Eb/N0 of the reference on, where an error is positive if the prediction is too good. Also gives
/// the mean error over the median half-width.
fn meet(point: &Point, reference: &str, mut options: PredictOptions, runs: u64) -> Result<(Misses, f64)> {
    let db = |p: f64| Channel::Bpsk.ebn0_db_at(p, point.code.rate()).unwrap_or(f64::NAN);
    options.decoding = point.decoding.clone();
    let (mut errors, mut half_widths, mut converged) = (Vec::new(), Vec::new(), 0);
    let mut misses = Misses::default();
    for seed in FIRST_SEED + 1..=FIRST_SEED + runs {
        let real = predicted(&point.code, &options, seed)?;
        let (p, (low, high)) =
            real.target.p.zip(real.target.p_interval).ok_or("the target was not reached")?;
        errors.push(db(point.p) - db(p));
        half_widths.push((db(low) - db(high)) / 2.0);
        converged += u64::from(real.converged);
        misses += Misses::of(point.p, low, high);
    }
    half_widths.sort_by(f64::total_cmp);
    let half_width = half_widths[half_widths.len() / 2];
    let mean = errors.iter().sum::<f64>() / runs as f64;
    let largest = errors.iter().fold(0.0, |largest, error| error.abs().max(largest));
    println!(
        "{:.2} | {reference} | {mean:+.3} | {largest:.3} | ±{half_width:.3} | {converged} | {misses} |",
        db(point.p)
    );
    Ok((misses, mean / half_width))
}

/// A row has few failures, and all runs share its error. So they are judged as one, and add nothing to the coverage.
pub fn of_row(row: &Row) -> Result<bool> {
    let point = Point::new(&row.code, &row.settings, row.ebn0_db)?;
    let mut options = PredictOptions::default();
    options.target_fer = Some(row.fer());
    print!("| `{}` {} | ", row.code, row.settings);
    let reference = format!("FER {:.1e} from {} failures", row.fer(), row.frame_errors);
    Ok(meet(&point, &reference, options, ROW_RUNS)?.1.abs() < TOLERANCE)
}

/// The reference is a long rare-event run.
pub fn of_case(case: &Case) -> Result<Misses> {
    let point = case.point()?;
    let rare = point.rare(FIRST_SEED, RareGoal::default().repeats(REFERENCE_REPEATS))?;
    let mut options = PredictOptions::default();
    options.target_ber = value(rare.ber);
    let doubt = if rare.doubts.is_empty() { "" } else { ", not converged" };
    print!("| `{}` {} | ", case.code, case.settings);
    let reference = format!("BER {}{doubt}", words(rare.ber));
    Ok(meet(&point, &reference, options, case.runs.ok_or("`runs` is missing")?)?.0)
}
