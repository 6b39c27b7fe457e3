//! Checks the rare-event estimator against plain simulation, proved bounds and published results.
//!
//! ```sh
//! cargo run --release --example rare_evidence -- [WORDS]
//! ```
//!
//! It runs the cases whose name holds all the words, and prints the tables of `docs/rare-evidence.md`.
//! Its figures depend on neither time nor threads. The exit status is 1 if a check fails.

mod cases;

use std::process::ExitCode;

use errfloor::floor::{Floor, FloorOptions};
use errfloor::{Channel, Code, Estimate, Goal, RareEstimate, RareGoal, RareSimulation, Simulation};

use self::cases::Case;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Prints a table, and tells whether its cases pass.
type Check = fn(&[Case]) -> Result<bool>;

/// A difference of more than this many 95% half-widths is not put down to chance.
const TOLERANCE: f64 = 1.75;

fn rare(case: &Case, ps: &[f64], seed: u64) -> Result<Vec<RareEstimate>> {
    let simulation = RareSimulation::new(&case.code()?, &case.decoding()?, Channel::Bsc, ps, seed)?;
    Ok(simulation.run(RareGoal::default().repeats(case.repeats()))?)
}

fn value(estimate: &Estimate) -> f64 {
    estimate.value.unwrap_or(0.0)
}

fn shown(estimate: &Estimate) -> String {
    let text = |value: f64| format!("{value:.2e} +{:.0}%", 100.0 * (estimate.high / value - 1.0));
    estimate.value.map_or("-".to_owned(), text)
}

/// The distance between two estimates, in their joint 95% half-width on the sides that face each other.
fn distance(first: &Estimate, second: &Estimate) -> f64 {
    let (low, high) = if value(first) < value(second) { (first, second) } else { (second, first) };
    (value(high) / value(low)).ln() / (low.high / value(low)).ln().hypot((value(high) / high.low).ln())
}

fn against_plain(cases: &[Case]) -> Result<bool> {
    println!(
        "\n| Case | p | Plain | Failures | Rare, first seed | Planted | Seeds that cover |\n|---|---|---|---|---|---|---|"
    );
    let (mut covered, mut runs, mut passes) = (0, 0, true);
    for case in cases {
        let (code, p): (Code, f64) = (case.code()?, case.p[0]);
        let goal = Goal::default().errors(case.failures);
        let counts = Simulation::new(&code, &case.decoding()?, Channel::Bsc, p, 1)?.run(goal)?;
        let plain = counts.ber(&code);
        let seeds = (1..=case.seeds)
            .map(|seed| Ok(rare(case, &[p], 200 + seed)?.remove(0)))
            .collect::<Result<Vec<_>>>()?;
        let distances = || seeds.iter().map(|estimate| distance(&estimate.ber, &plain));
        let covering = distances().filter(|&distance| distance <= 1.0).count();
        passes &= distances().all(|distance| distance <= TOLERANCE);
        // Plain simulation set beside itself would show nothing.
        passes &= seeds.iter().all(|estimate| !estimate.methods.plain);
        (covered, runs) = (covered + covering, runs + seeds.len());
        let (first, share) = (shown(&seeds[0].ber), 100.0 * seeds[0].planted_share);
        println!(
            "| {case} | {p} | {} | {} | {first} | {share:.0}% | {covering} of {} |",
            shown(&plain),
            counts.bursts(),
            seeds.len()
        );
    }
    println!("\n{covered} of {runs} intervals cover the plain result, allowing for its noise.");
    Ok(passes)
}

fn against_bounds(cases: &[Case]) -> Result<bool> {
    println!("\n| Case | p | Proved from | Proved to | Rare |\n|---|---|---|---|---|");
    let mut passes = true;
    for case in cases {
        let floor = Floor::new(&case.code()?, &FloorOptions::default())?;
        for (&p, estimate) in case.p.iter().zip(rare(case, &case.p, 1)?) {
            let bounds = floor.bounds(p);
            let (low, high) = bounds.ber_low.zip(bounds.ber_high).ok_or("no bound is proved")?;
            let middle = value(&estimate.ber);
            let room = (estimate.ber.high / middle).powf(TOLERANCE);
            passes &= low.value() <= middle * room && middle / room <= high.value();
            println!("| {case} | {p} | {low:.2} | {high:.2} | {} |", shown(&estimate.ber));
        }
    }
    Ok(passes)
}

/// Published values carry unknown noise, so they are shown and not judged.
fn against_published(cases: &[Case]) -> Result<bool> {
    println!("\n| Case | p | Published | Rare | Ratio | Of which on stalls |\n|---|---|---|---|---|---|");
    for case in cases {
        for ((p, published), estimate) in case.p.iter().zip(&case.published).zip(rare(case, &case.p, 1)?) {
            let (ratio, doubt) = (
                value(&estimate.ber) / published,
                if estimate.doubts.is_empty() { "" } else { ", not converged" },
            );
            let (all, planted) = (shown(&estimate.ber), shown(&estimate.planted_ber));
            println!("| {case} | {p} | {published:.2e} | {all}{doubt} | {ratio:.2} | {planted} |");
        }
    }
    Ok(true)
}

fn main() -> Result<ExitCode> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let sections: [(&str, Check); 4] = [
        ("plain", against_plain),
        ("bounds", against_bounds),
        ("curves", against_published),
        ("claims", against_published),
    ];
    let (mut ran, mut passes) = (false, true);
    for (section, check) in sections {
        let mut cases = cases::of(section)?;
        cases.retain(|case| words.iter().all(|word| format!("{section} {case}").contains(word)));
        if !cases.is_empty() {
            (ran, passes) = (true, check(&cases)? && passes);
        }
    }
    if !ran {
        return Err("no case holds all those words".into());
    }
    Ok(ExitCode::from(u8::from(!passes)))
}
