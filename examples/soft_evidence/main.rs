//! Checks the rare-event estimator of soft decoders against other programs and plain simulation, and times it.
//!
//! ```sh
//! cargo run --release --example soft_evidence -- [WORDS]
//! ```
//!
//! It runs the cases whose line holds all the words, and prints the tables of `docs/soft-evidence.md`. The exit status is 1
//! if a check fails.

mod gains;
mod misses;
#[path = "../shared/published.rs"]
mod published;

use std::process::ExitCode;
use std::time::Instant;

use errfloor::predict::PredictOptions;
use errfloor::{Channel, Code, Decoding, Estimate, Goal, RareEstimate, RareGoal, RareSimulation, Simulation};
use serde::Deserialize;

use self::misses::Misses;
use self::published::{Row, decoding, p_at};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A difference of more than this many 95% half-widths is not put down to chance.
const TOLERANCE: f64 = 1.75;
/// The seeds begin here. Lower ones were used to build the estimator.
const FIRST_SEED: u64 = 2000;
/// The published rows below this frame error rate are met by rare events.
const DEEP: f64 = 5e-5;
/// A run of the coverage has the fewest repeats that `--precision` accepts, and one that meets a reference has more.
const SHORT_REPEATS: u64 = 12;
const LONG_REPEATS: u64 = 24;

#[derive(Deserialize)]
struct Case {
    section: String,
    code: String,
    settings: String,
    ebn0_db: Option<f64>,
    /// Those of the plain reference.
    failures: Option<u64>,
    runs: Option<u64>,
    precision: Option<f64>,
}

/// A decoder at one point.
struct Point {
    code: Code,
    decoding: Decoding,
    p: f64,
}

impl Point {
    fn new(code: &str, settings: &str, ebn0_db: f64) -> Result<Self> {
        let code: Code = code.parse()?;
        let decoding = decoding(settings)?.fitted(&code, Channel::Bpsk, None, |_| {})?;
        Ok(Self { p: p_at(&code, ebn0_db)?, code, decoding })
    }

    fn rare(&self, seed: u64, goal: RareGoal) -> Result<RareEstimate> {
        Ok(RareSimulation::new(&self.code, &self.decoding, Channel::Bpsk, &[self.p], seed)?
            .run(goal)?
            .remove(0))
    }
}

impl Case {
    fn point(&self) -> Result<Point> {
        Point::new(&self.code, &self.settings, self.ebn0_db.ok_or("`ebn0_db` is missing")?)
    }

    fn name(&self) -> String {
        let ebn0_db = self.ebn0_db.map_or(String::new(), |ebn0_db| format!(" | {ebn0_db}"));
        format!("`{}` {}{ebn0_db}", self.code, self.settings)
    }

    /// The bit and frame error rates of a plain run.
    fn plain(&self, Point { code, decoding, p }: &Point) -> Result<[Estimate; 2]> {
        let goal = Goal::default().errors(self.failures.ok_or("`failures` is missing")?);
        let counts = Simulation::new(code, decoding, Channel::Bpsk, *p, FIRST_SEED)?.run(goal)?;
        Ok([counts.ber(code), counts.fer(code)])
    }
}

fn value(estimate: Estimate) -> f64 {
    estimate.value.unwrap_or(0.0)
}

fn words(estimate: Estimate) -> String {
    format!("{:.2e} ({:.1e} to {:.1e})", value(estimate), estimate.low, estimate.high)
}

/// The distance between two rates, in their joint half-width on the sides that face each other.
fn distance(one: Estimate, other: Estimate) -> f64 {
    let (low, high) = if value(one) < value(other) { (one, other) } else { (other, one) };
    (value(high) / value(low)).ln() / (low.high / value(low)).ln().hypot((value(high) / high.low).ln())
}

/// Prints the cells from a reference on, and tells whether the two frame error rates agree.
fn meets(reference: Estimate, rare: &RareEstimate) -> bool {
    let how = match (rare.methods.plain, rare.doubts.is_empty()) {
        (true, _) => "plain".to_owned(),
        (false, true) => format!("{:.0}%", 100.0 * rare.planted_share),
        (false, false) => format!("{:.0}%, not converged", 100.0 * rare.planted_share),
    };
    println!(
        "{} | {} | {:.2} | {how} |",
        words(reference),
        words(rare.fer),
        value(rare.fer) / value(reference)
    );
    distance(reference, rare.fer) < TOLERANCE
}

fn published(row: &Row) -> Result<bool> {
    let point = Point::new(&row.code, &row.settings, row.ebn0_db)?;
    let rare = point.rare(FIRST_SEED, RareGoal::default().repeats(LONG_REPEATS))?;
    print!("| `{}` | {} | {} | ", row.code, point.decoding.chase_bits.unwrap_or(0), row.ebn0_db);
    Ok(meets(Estimate::exact(row.frame_errors, row.frames), &rare))
}

fn plain(case: &Case) -> Result<bool> {
    let point = case.point()?;
    let [_, fer] = case.plain(&point)?;
    let rare = point.rare(FIRST_SEED, RareGoal::default().repeats(2 * LONG_REPEATS))?;
    print!("| {} | ", case.name());
    Ok(meets(fer, &rare))
}

/// Many short runs against a plain one.
fn coverage(case: &Case) -> Result<Misses> {
    let point = case.point()?;
    let [ber, _] = case.plain(&point)?;
    let seeds = FIRST_SEED..FIRST_SEED + case.runs.ok_or("`runs` is missing")?;
    let goal = RareGoal::default().repeats(SHORT_REPEATS);
    let mut runs = seeds.map(|seed| point.rare(seed, goal)).collect::<Result<Vec<_>>>()?;
    runs.sort_by(|one, other| one.precision().total_cmp(&other.precision()));
    let count = |test: &dyn Fn(&RareEstimate) -> bool| runs.iter().filter(|run| test(run)).count();
    let mut misses = Misses::default();
    runs.iter().for_each(|run| misses += Misses::of(value(ber), run.ber.low, run.ber.high));
    println!(
        "| {} | {} | {:.2} | +{:.0}% | {misses} | {} | {} |",
        case.name(),
        words(ber),
        runs.iter().map(|run| value(run.ber)).sum::<f64>() / runs.len() as f64 / value(ber),
        100.0 * runs[runs.len() / 2].precision(),
        count(&|run| !run.doubts.is_empty()),
        count(&|run| run.methods.plain)
    );
    Ok(misses)
}

fn speed(case: &Case) -> Result<bool> {
    let point = case.point()?;
    let start = Instant::now();
    let rare = point
        .rare(FIRST_SEED, RareGoal::default().precision(case.precision.ok_or("`precision` is missing")?))?;
    let seconds = start.elapsed().as_secs_f64();
    println!(
        "| {} | {seconds:.0} | {} | {} | {} |",
        case.name(),
        rare.repeats,
        words(rare.ber),
        words(rare.fer)
    );
    Ok(rare.doubts.is_empty())
}

/// The time includes the fit of the decoder's settings.
fn predict(case: &Case) -> Result<bool> {
    let mut options = PredictOptions::default();
    options.decoding = decoding(&case.settings)?;
    let start = Instant::now();
    let real = gains::predicted(&case.code.parse()?, &options, FIRST_SEED)?;
    let (low_db, high_db) = real.target.ncg_db_interval.unwrap_or_default();
    println!(
        "| {} | {:.0} | {:.5} | {:.3} ({low_db:.3} to {high_db:.3}) | {} | {:.0e} |",
        case.name(),
        start.elapsed().as_secs_f64(),
        real.target.p.unwrap_or(f64::NAN),
        real.target.ncg_db.unwrap_or(f64::NAN),
        real.part.map_or(String::new(), |part| part.to_string()),
        real.lowest_measured_ber.unwrap_or(f64::NAN)
    );
    Ok(real.converged)
}

fn main() -> Result<ExitCode> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let is_asked = |line: &str| words.iter().all(|word| line.contains(word));
    let mut passes = true;
    let (mut of_rates, mut of_gains) = (Misses::default(), Misses::default());
    let rows = Row::all()?;
    let asked_rows = |section: &'static str, deep: f64| {
        let line = move |row: &Row| {
            format!("{section} {} {} {} {}", row.source, row.code, row.settings, row.ebn0_db)
        };
        rows.iter().filter(move |row| row.fer() < deep && is_asked(&line(row)))
    };
    for row in asked_rows("published", DEEP) {
        passes &= published(row)?;
    }
    let cases = include_str!("cases.csv");
    let mut reader = csv::Reader::from_reader(cases.as_bytes());
    for (line, case) in cases.lines().skip(1).zip(reader.deserialize::<Case>()) {
        let case = &case?;
        match case.section.as_str() {
            _ if !is_asked(line) => {}
            "plain" => passes &= plain(case)?,
            "speed" => passes &= speed(case)?,
            "predict" => passes &= predict(case)?,
            "gains" => of_gains += gains::of_case(case)?,
            _ => of_rates += coverage(case)?,
        }
    }
    for row in asked_rows("gains", gains::DEEP) {
        passes &= gains::of_row(row)?;
    }
    for (name, misses) in [("rates", of_rates), ("gains", of_gains)] {
        if misses.runs > 0 {
            println!(
                "\n{misses} intervals of {name} cover: {} lie below and {} above.",
                misses.below, misses.above
            );
            passes &= misses.are_by_chance();
        }
    }
    Ok(if passes { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
