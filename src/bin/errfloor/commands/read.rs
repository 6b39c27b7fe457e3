//! `errfloor read`: what files hold, and where each value came from.

use std::path::PathBuf;

use errfloor::figure::{FileContents, PlotOptions};
use errfloor::progress::Monitor;
use errfloor::{Code, parse};

use crate::flags::ReadFlags;
use crate::output::{Output, Result};

/// Show the error rates that files hold, and where in them each value stands
#[derive(clap::Args)]
#[command(after_help = "Example:\n  errfloor read theirs.xlsx --column ebn0=SNR")]
pub struct Args {
    /// Result files, JSON or CSV output of errfloor, or tables of error rates; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The name of the next curve; give it once for each
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    label: Vec<String>,
    /// The code of files that name none, for its rate and the bits of a frame
    #[arg(long, value_parser = parse::code)]
    code: Option<Code>,
    #[command(flatten)]
    reading: ReadFlags,
}

impl Args {
    pub fn run(&self, monitor: &Monitor) -> Result<Output> {
        let mut options = PlotOptions::default();
        options.reading = self.reading.options();
        options.reading.code = self.code.clone();
        options.labels = self.label.clone();
        options.monitor = monitor.clone();
        Ok(FileContents::new(&self.files, &options)?.report().into())
    }
}
