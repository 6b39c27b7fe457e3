//! Compares Chase decoding with the frame errors that AFF3CT and kit-cel/Chase-Pyndiah-demo have counted.
//!
//! ```sh
//! cargo run --release --example soft_agreement -- 1e9   # the rows that need at most so many bits
//! ```
//!
//! The exit status is 1 if a row disagrees. `docs/agreement.md` has the results.

#[path = "shared/published.rs"]
mod published;

use std::process::ExitCode;

use errfloor::{Channel, Code, Goal, Simulation};

use self::published::{Row, decoding, p_at};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// With about 70 rows, chance alone passes this in one run of 30.
const MOST_DEVIATIONS: f64 = 3.5;
/// A row runs to so many failures, or to the bits that are allowed, if those should give at least the smaller number.
const FAILURES: [u64; 2] = [20, 400];

/// The variance of the logarithm of a counted rate.
fn variance(errors: u64, frames: u64) -> f64 {
    1.0 / errors as f64 - 1.0 / frames as f64
}

fn main() -> Result<ExitCode> {
    let most_bits: f64 = std::env::args().nth(1).map_or(Ok(1e9), |text| text.parse())?;
    let mut deviations = Vec::new();
    println!(
        "{:7}{:22}{:>5}{:>7}{:>11}{:>11}{:>9}{:>6}",
        "source", "code", "bits", "Eb/N0", "their FER", "ours", "failures", "z"
    );
    for row in Row::all()? {
        let theirs = row.fer();
        let Row { source, code: name, settings, ebn0_db, frames, frame_errors: errors } = row;
        let code: Code = name.parse()?;
        let most_frames = most_bits / code.frame_bits() as f64;
        if theirs * most_frames < FAILURES[0] as f64 {
            continue;
        }
        let decoding = decoding(&settings)?;
        let p = p_at(&code, ebn0_db)?;
        let goal = Goal::default().frames(most_frames.min(FAILURES[1] as f64 / theirs) as u64);
        let counts = Simulation::new(&code, &decoding, Channel::Bpsk, p, 1)?.run(goal)?;
        let failures = counts.frame_errors().max(1);
        let ours = failures as f64 / counts.frames() as f64;
        let z =
            (ours / theirs).ln() / (variance(failures, counts.frames()) + variance(errors, frames)).sqrt();
        let bits = decoding.chase_bits.unwrap_or(0);
        println!("{source:7}{name:22}{bits:5}{ebn0_db:>7}{theirs:11.2e}{ours:11.2e}{failures:9}{z:+6.1}");
        deviations.push(z);
    }
    let differing = deviations.iter().filter(|z| z.abs() > MOST_DEVIATIONS).count();
    let spread = (deviations.iter().map(|z| z * z).sum::<f64>() / deviations.len() as f64).sqrt();
    println!("{differing} of {} rows differ. The root mean square of z is {spread:.2}.", deviations.len());
    Ok(ExitCode::from(u8::from(differing > 0)))
}
