//! `errfloor inject`: the share of planted stall patterns that a real decoder resolves.

use std::path::PathBuf;

use errfloor::measure::{DEFAULT_SEED, InjectOptions, Injected};
use errfloor::progress::Monitor;
use errfloor::{Code, parse};

use crate::flags::{DecoderFlags, SymbolChannelFlag};
use crate::output::{Output, Result};

/// Plant stall patterns, and count those that a real decoder resolves
///
/// Each pattern is drawn uniformly from those of its shape and weight, and placed at random with no other errors.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  errfloor inject holzbaur --rows 4 --cols 4 --weight 14 --post flip")]
pub struct Args {
    /// A code name, a preset or a TOML layout
    #[arg(value_parser = parse::code)]
    code: Code,
    /// Rows of the pattern; in a staircase code they lie in the blocks on both sides of the columns
    #[arg(long, value_name = "K")]
    rows: usize,
    /// Columns of the pattern [default: as many as rows]
    #[arg(long, value_name = "L")]
    cols: Option<usize>,
    /// Errors in the pattern [default: the fewest that the shape can have]
    #[arg(long, value_name = "W")]
    weight: Option<usize>,
    /// Patterns to try
    #[arg(long, value_name = "N", value_parser = parse::count, default_value_t = InjectOptions::default().trials)]
    trials: u64,
    /// The seed of the random streams
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SEED)]
    seed: u64,
    /// Threads; the counts do not depend on them [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Save the first 1000 patterns to this new file, for a replay in simulate or vectors
    #[arg(long, value_name = "FILE")]
    save_patterns: Option<PathBuf>,
    /// Save the first 16 that are not resolved in the same way
    #[arg(long, value_name = "FILE")]
    save_failure: Option<PathBuf>,
    #[command(flatten)]
    channel: SymbolChannelFlag,
    #[command(flatten)]
    decoder: DecoderFlags,
}

impl Args {
    pub fn run(&self, monitor: &Monitor) -> Result<Output> {
        let mut options = InjectOptions::default();
        options.rows = Some(self.rows);
        options.cols = self.cols;
        options.weight = self.weight;
        options.trials = self.trials;
        options.seed = self.seed;
        options.threads = self.threads;
        options.save_patterns = self.save_patterns.clone();
        options.save_failure = self.save_failure.clone();
        options.decoding = self.decoder.decoding()?;
        options.channel = self.channel.channel;
        options.monitor = monitor.clone();
        Ok(Injected::new(&self.code, &options)?.report().into())
    }
}
