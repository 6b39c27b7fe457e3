//! Sets `predict` beside long rare-event runs, and beside published coding gains.
//!
//! ```sh
//! cargo run --release --example predict_evidence -- [WORDS]
//! ```
//!
//! It runs the lines of `cases.csv` that hold all the words, and prints the tables of `docs/predict-evidence.md`.
//! Only its times, and references that run out of theirs, depend on the machine.
//! The exit status is 1 if a prediction misses its accuracy beyond the noise
//! of its reference.

#[path = "../shared/case.rs"]
mod case;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use errfloor::gain::ebn0_db_at_p;
use errfloor::predict::{Limit, PredictOptions, Prediction, Real};
use errfloor::{Channel, RareGoal, RareSimulation};
use serde::Deserialize;

use self::case::Case;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The accuracy that is aimed at in the waterfall and on the floor.
const ACCURACY_DB: [f64; 2] = [0.03, 0.05];
/// A prediction's runs take their seeds from 1 and multiples of 2³², so this one is apart.
const REFERENCE_SEED: u64 = 977;
/// A reference that needs longer ends with fewer repeats.
const REFERENCE_TIME: Duration = Duration::from_secs(150);

const CASES: &str = include_str!("cases.csv");

/// What a case is set beside: a run of so many repeats, or a published gain.
#[derive(Deserialize)]
struct Reference {
    repeats: Option<u64>,
    ncg_db: Option<f64>,
    source: String,
}

/// How a prediction differs from its reference.
struct Outcome {
    is_floor: bool,
    /// The predicted gain less that of the reference.
    error_db: f64,
    /// How far the reference's own interval reaches towards the prediction.
    noise_db: f64,
    is_covered: bool,
    /// Whether the error is within both intervals, added in squares.
    agrees: bool,
}

/// The prediction, and the seconds that it took.
fn predict(case: &Case) -> Result<(Prediction, f64)> {
    let (mut options, start) = (PredictOptions::default(), Instant::now());
    (options.decoding, options.target_ber) = (case.decoding()?, case.target_ber());
    Ok((Prediction::new(&case.code()?, &options)?, start.elapsed().as_secs_f64()))
}

fn shown(real: &Real) -> String {
    match real.target.ncg_db.zip(real.target.ncg_db_interval) {
        Some((gain, (low, high))) => format!("{gain:.3} −{:.3} +{:.3}", gain - low, high - gain),
        None => "none".to_owned(),
    }
}

/// The nepers by which the predicted curve rises over one decibel around `p`. It only converts the reference's
/// distance from the target, so an error in it changes a small figure by a small share.
fn slope(prediction: &Prediction, p: f64) -> Result<f64> {
    let figure = prediction.figure()?;
    let points = figure.curves[0].points.iter().filter_map(|point| Some((point.p?, point.ber.value?.ln())));
    let points: Vec<(f64, f64)> = points.collect();
    let above = points.partition_point(|point| point.0 < p).clamp(1, points.len() - 1);
    let [below, above] = [points[above - 1], points[above]];
    Ok((above.1 - below.1) / (ebn0_db_at_p(1.0, below.0) - ebn0_db_at_p(1.0, above.0)))
}

/// Measures the rate at the predicted `p`, and prints how far off that puts the prediction.
fn against_rare_events((case, reference): &(Case, Reference)) -> Result<Option<Outcome>> {
    let (prediction, time) = predict(case)?;
    let real = prediction.real.as_ref().ok_or("the code was not simulated")?;
    let (p, gain) = real.target.p.zip(real.target.ncg_db).ok_or_else(|| format!("{case} has no answer"))?;
    let (low, high) = real.target.ncg_db_interval.ok_or("no interval")?;
    let simulation =
        RareSimulation::new(&case.code()?, &case.decoding()?, Channel::Bsc, &[p], REFERENCE_SEED)?;
    let estimate = simulation
        .run(RareGoal::default().repeats(reference.repeats.unwrap_or(16)).time(REFERENCE_TIME))?
        .remove(0);
    let Some(ber) = estimate.ber.value else {
        println!("| {case} | | | {} | none in {} repeats | | | | {time:.0} |", shown(real), estimate.repeats);
        return Ok(None);
    };

    let slope = slope(&prediction, p)?;
    let error_db = (ber / case.target_ber()).ln() / slope;
    let [down, up] = [ber / estimate.ber.low, estimate.ber.high / ber].map(|factor| factor.ln() / slope);
    let is_covered = (low..=high).contains(&(gain - error_db));
    let is_floor = real.limited_by == Some(Limit::Floor);
    println!(
        "| {case} | {} | {:.0e} | {} | {ber:.1e}{} in {} repeats | {error_db:+.3} ± {:.3} | {} | {:+.2} | {time:.0} |",
        if is_floor { "Floor" } else { "Waterfall" },
        real.lowest_measured_ber.unwrap_or(f64::NAN),
        shown(real),
        if estimate.doubts.is_empty() { "" } else { "?" },
        estimate.repeats,
        f64::midpoint(down, up),
        if is_covered { "yes" } else { "no" },
        prediction.formula_target.ncg_db.unwrap_or(f64::NAN) - gain + error_db,
    );
    let (noise_db, reach_db) = if error_db > 0.0 { (down, gain - low) } else { (up, high - gain) };
    let agrees = error_db.abs() <= noise_db.hypot(reach_db);
    Ok(Some(Outcome { is_floor, error_db, noise_db, is_covered, agrees }))
}

/// Prints the errors of the cases that one part of the curve limits, and tells whether they pass.
fn summary(outcomes: &[Outcome], is_floor: bool) -> bool {
    let outcomes: Vec<&Outcome> = outcomes.iter().filter(|outcome| outcome.is_floor == is_floor).collect();
    let (count, accuracy) = (outcomes.len(), ACCURACY_DB[usize::from(is_floor)]);
    let errors = || outcomes.iter().map(|outcome| outcome.error_db);
    if count > 0 {
        println!(
            "| {} | {count} | {:+.3} | {:.3} | {:.3} | {} | {} | {} |",
            if is_floor { "Floor" } else { "Waterfall" },
            errors().sum::<f64>() / count as f64,
            (errors().map(|error| error * error).sum::<f64>() / count as f64).sqrt(),
            errors().map(f64::abs).fold(0.0, f64::max),
            errors().filter(|error| error.abs() <= accuracy).count(),
            outcomes.iter().filter(|outcome| outcome.is_covered).count(),
            outcomes.iter().filter(|outcome| outcome.agrees).count(),
        );
    }
    outcomes.iter().all(|outcome| outcome.error_db.abs() - outcome.noise_db <= accuracy)
}

fn against_published((case, reference): &(Case, Reference)) -> Result<()> {
    let published_db = reference.ncg_db.unwrap_or(f64::NAN);
    let (prediction, time) = predict(case)?;
    let real = prediction.real.as_ref().ok_or("the code was not simulated")?;
    let (p, gain) = (real.target.p.unwrap_or(f64::NAN), real.target.ncg_db.unwrap_or(f64::NAN));
    println!(
        "| {case} | {} | {published_db:.2} | {} | {p:.5} | {:+.2} | {time:.0} |",
        reference.source,
        shown(real),
        gain - published_db
    );
    Ok(())
}

fn main() -> Result<ExitCode> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let cases = case::with::<Case>(CASES, &words)?.into_iter().zip(case::with::<Reference>(CASES, &words)?);
    let (published, held_out): (Vec<_>, _) = cases.partition(|(_, reference)| reference.ncg_db.is_some());
    if published.is_empty() && held_out.is_empty() {
        return Err("no line of cases.csv holds all those words".into());
    }
    println!(
        "| Case | Limit | Measured to | Gain (dB) | Reference BER there | Error (dB) | Covered | Formulas' error | Seconds |"
    );
    println!("|---|---|---|---|---|---|---|---|---|");
    let outcomes = held_out.iter().map(against_rare_events).filter_map(Result::transpose);
    let outcomes = outcomes.collect::<Result<Vec<_>>>()?;
    println!(
        "\n| Limit | Cases | Mean error (dB) | RMS | Largest | Within the aim | Covered | Agree |\n|---|---|---|---|---|---|---|---|"
    );
    let passes = [false, true].map(|is_floor| summary(&outcomes, is_floor));
    println!(
        "\n| Case | Source | Published (dB) | Predicted | p | Difference | Seconds |\n|---|---|---|---|---|---|---|"
    );
    published.iter().try_for_each(against_published)?;
    Ok(if passes == [true; 2] { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
