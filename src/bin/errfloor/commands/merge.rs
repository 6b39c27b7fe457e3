//! `errfloor merge`: pools the result files of shards, seeds and points.

use std::path::PathBuf;

use errfloor::measure::{MergeOptions, Merged};
use errfloor::progress::Monitor;

use crate::flags::PlotFlags;
use crate::output::{Output, Result};

/// Pool result files
///
/// The files may differ in shard, seed and p. No batch is counted twice, and missing shards are listed.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  errfloor merge run.*-of-100.jsonl --out run.jsonl")]
pub struct Args {
    /// Result files, as written by simulate --out
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Append the pooled results to this result file; what it already holds is pooled too
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    plot: PlotFlags,
}

impl Args {
    pub fn run(&self, monitor: &Monitor) -> Result<Output> {
        let mut options = MergeOptions::default();
        options.out = self.out.clone();
        options.monitor = monitor.clone();
        let merged = Merged::new(&self.files, &options)?;
        Ok(self.plot.add_to(merged.report(), || Ok(merged.figure())))
    }
}
