//! `errfloor plot`: one figure from any mix of our results and users' files.

use std::path::PathBuf;

use errfloor::figure::{Destination, Plot, PlotOptions};
use errfloor::progress::Monitor;
use errfloor::{Code, parse};

use crate::flags::{AxesFlags, ReadFlags};
use crate::output::{Output, Result};

/// Draw result files, our own output and other people's tables in one figure
#[derive(clap::Args)]
#[command(after_help = "Example:\n  errfloor plot floor.json run.jsonl theirs.csv --out ber.pdf --uncoded")]
pub struct Args {
    /// Result files, JSON or CSV output of errfloor, or tables of error rates; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The figure (.svg, .pdf, .png, .tex) or its data (.csv, .json); may be repeated
    #[arg(id = "plot", long = "out", alias = "plot", required = true, value_name = "FILE")]
    #[arg(value_parser = |text: &str| Destination::new(text))]
    out: Vec<Destination>,
    /// The legend's text for the next curve; give it once for each, and "" to leave one out of the legend
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    label: Vec<String>,
    /// The code of files that name none, for its rate
    #[arg(long, value_parser = parse::code)]
    code: Option<Code>,
    #[command(flatten)]
    axes: AxesFlags,
    #[command(flatten)]
    reading: ReadFlags,
}

impl Args {
    pub fn run(&self, monitor: &Monitor) -> Result<Output> {
        self.out.iter().try_for_each(|destination| destination.check_apart_from(&self.files))?;
        let mut options = PlotOptions::default();
        options.reading = self.reading.options();
        options.labels = self.label.clone();
        options.monitor = monitor.clone();
        options.reading.code = self.code.clone();
        let plot = Plot::new(&self.files, &options)?;
        let mut report = plot.report();
        plot.figure.save_all(&self.out, &self.axes.axes(), &mut report)?;
        Ok(report.into())
    }
}
