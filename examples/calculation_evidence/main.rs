//! Sets the calculated coding gain beside the simulated one.
//!
//! ```sh
//! cargo run --release --example calculation_evidence -- [--simulate | --figure] [WORDS]
//! ```
//!
//! It calculates the lines of `cases.csv` that hold all the words, and prints the tables of `docs/calculation-evidence.md`.
//! That file keeps the simulated answers. `--simulate` finds them again and prints its last four columns, and `--figure`
//! writes the page's figure as SVG. The exit status is 1 if a case misses its aim beyond the interval of its simulation.

#[path = "../shared/case.rs"]
mod case;
mod figure;
mod reference;

use std::process::ExitCode;
use std::time::Instant;

use errfloor::Family;
use errfloor::gain::ebn0_db_at_p;
use errfloor::predict::{PredictOptions, Prediction};

use self::case::Case;
use self::reference::Reference;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const CASES: &str = include_str!("cases.csv");

/// The kinds of cases, each with the error that is aimed at in dB.
const KINDS: [(&str, f64); 5] = [
    ("Waterfall of a block code", 0.05),
    ("The same with two to four iterations", 0.05),
    ("Waterfall of a chain", 0.1),
    ("Floor", 0.1),
    ("Floor after post-processing", 0.1),
];

/// How a calculation differs from its reference.
struct Outcome {
    kind: usize,
    /// The calculated gain less the simulated one, and less the nearest that its interval holds.
    error_db: f64,
    beyond_db: f64,
    seconds: f64,
}

fn calculate(case: &Case, p: Vec<f64>) -> Result<Prediction> {
    let mut options = PredictOptions::default();
    options.decoding = case.decoding()?;
    options.target_ber = case.target_ber();
    options.formulas = true;
    options.p = p;
    Ok(Prediction::new(&case.code()?, &options)?)
}

fn kind(case: &Case, reference: &Reference) -> Result<usize> {
    let is_block = matches!(case.code()?.family(), Family::Product | Family::HalfProduct);
    Ok(match reference.limited_by.as_str() {
        "floor" => 3 + usize::from(case.decoding()?.post != errfloor::Post::None),
        _ if is_block => usize::from(reference.source == reference::RARE),
        _ => 2,
    })
}

fn compare(case: &Case, reference: &Reference) -> Result<Outcome> {
    let start = Instant::now();
    let prediction = calculate(case, vec![reference.p])?;
    let seconds = start.elapsed().as_secs_f64();
    let p = prediction
        .calculated
        .and_then(|calculated| calculated.target.p)
        .ok_or(format!("{case} is not calculated"))?;
    let above = |other: f64| ebn0_db_at_p(1.0, other) - ebn0_db_at_p(1.0, p);
    let error_db = above(reference.p);
    let kind = kind(case, reference)?;
    let [low, high] = [reference.p_high, reference.p_low].map(above);
    println!("| {case} | {} | {error_db:+.3} | {low:+.3} to {high:+.3} | {seconds:.2} |", KINDS[kind].0);
    Ok(Outcome { kind, error_db, beyond_db: above(p.clamp(reference.p_low, reference.p_high)), seconds })
}

/// Prints the row of one kind, and tells whether all its cases keep their aim.
fn summarise(kind: usize, outcomes: &[Outcome]) -> bool {
    let (name, aim_db) = KINDS[kind];
    let own: Vec<_> = outcomes.iter().filter(|outcome| outcome.kind == kind).collect();
    let Some(worst) = own
        .iter()
        .map(|outcome| outcome.error_db)
        .max_by(|first, second| first.abs().total_cmp(&second.abs()))
    else {
        return true;
    };
    let count = own.len();
    let mean =
        |power: i32| own.iter().map(|outcome| outcome.error_db.powi(power)).sum::<f64>() / count as f64;
    let within = own.iter().filter(|outcome| outcome.error_db.abs() <= aim_db).count();
    let agreeing = own.iter().filter(|outcome| outcome.beyond_db.abs() <= aim_db).count();
    let mut seconds: Vec<_> = own.iter().map(|outcome| outcome.seconds).collect();
    seconds.sort_by(f64::total_cmp);
    println!(
        "| {name} | {aim_db} | {count} | {:+.3} | {:.3} | {worst:+.3} | {within} | {agreeing} | {:.2}, {:.2} |",
        mean(1),
        mean(2).sqrt(),
        seconds[count / 2],
        seconds[count - 1],
    );
    agreeing == count
}

fn main() -> Result<ExitCode> {
    let (flags, words): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|word| word.starts_with("--"));
    let cases: Vec<Case> = case::with(CASES, &words)?;
    match flags.first().map(String::as_str) {
        Some("--figure") => figure::write()?,
        Some("--simulate") => {
            for (case, known) in cases.iter().zip(case::with::<Reference>(CASES, &words)?) {
                let Reference { p, p_low, p_high, limited_by, .. } = known.again(case)?;
                println!("{case}: {p:.5e},{p_low:.5e},{p_high:.5e},{limited_by}");
            }
        }
        Some(other) => return Err(format!("{other} is no flag here; use --simulate or --figure").into()),
        None => {
            println!(
                "| Case | Limit | Error (dB) | Within the simulation's interval | Seconds |\n|---|---|---|---|---|"
            );
            let references = case::with::<Reference>(CASES, &words)?;
            let outcomes = cases.iter().zip(&references).map(|(case, reference)| compare(case, reference));
            let outcomes = outcomes.collect::<Result<Vec<_>>>()?;
            println!(
                "\n| Limit | Aim (dB) | Cases | Mean error | RMS | Worst | Within the aim | Within it and the interval | Seconds: median, most |"
            );
            println!("|---|---|---|---|---|---|---|---|---|");
            let missed = (0..KINDS.len()).filter(|&kind| !summarise(kind, &outcomes)).count();
            return Ok(ExitCode::from(u8::from(missed > 0)));
        }
    }
    Ok(ExitCode::SUCCESS)
}
