//! How `predict`, `compare` and `design` run a real decoder.

use std::time::Duration;

use errfloor::parse;
use errfloor::predict::Effort;

#[derive(clap::Args)]
#[command(next_help_heading = "The real decoder")]
pub struct EffortFlags {
    /// Give only the formulas, at once, and run no decoder
    #[arg(long)]
    pub formulas: bool,
    /// Go on until the coding gain's 95% interval is this close [default: 0.02dB, within a fixed amount of work]
    #[arg(long, value_name = "DB", value_parser = parse::decibel_precision, allow_hyphen_values = true)]
    precision: Option<f64>,
    /// Go on for at most this long, such as 30s or 10m [default: 10m; with --measure, 60s for each code]
    #[arg(long, value_parser = parse::time)]
    time: Option<Duration>,
    /// The seed of the random streams [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The real decoder")]
pub struct MeasureFlags {
    #[command(flatten)]
    pub effort: EffortFlags,
    /// Measure more by rare-event simulation: in predict each --p, in design the best three codes
    #[arg(long)]
    pub measure: bool,
}

impl EffortFlags {
    pub fn effort(&self) -> Effort {
        let mut effort = Effort::default();
        effort.precision_db = self.precision;
        effort.time = self.time;
        effort.threads = self.threads;
        effort.seed = self.seed.unwrap_or(effort.seed);
        effort
    }
}
