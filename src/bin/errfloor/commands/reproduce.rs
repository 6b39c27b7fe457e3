//! `errfloor reproduce`: the tables and figures of five papers, beside the published values.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use errfloor::parse;
use errfloor::progress::Monitor;
use errfloor::reproduce::{Paper, ReproduceOptions, Reproduction};
use strum::EnumMessage;

use crate::output::{Output, Result};

/// Regenerate the tables and figures of a paper, beside the published values
#[derive(clap::Args)]
#[command(after_help = "Example:\n  errfloor reproduce holzbaur --out reproduction")]
pub struct Args {
    /// The paper, by its first author [default: all five]
    #[arg(ignore_case = true, value_parser = papers())]
    paper: Option<Paper>,
    /// The folder for the page, the figures and the results; a run resumes from what it holds
    #[arg(long, value_name = "DIR", default_value = "reproduction")]
    out: PathBuf,
    /// Simulate this many times as much: 10 reaches a decade lower, 0.1 gives a quick look
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = parse::depth, allow_hyphen_values = true)]
    depth: f64,
}

fn papers() -> impl TypedValueParser<Value = Paper> {
    let value = |paper: &Paper| {
        PossibleValue::new(paper.key()).aliases(paper.get_serializations()).help(paper.citation())
    };
    PossibleValuesParser::new(Paper::ALL.iter().map(value)).try_map(|name| name.parse::<Paper>())
}

impl Args {
    pub fn run(&self, monitor: &Monitor) -> Result<Output> {
        let mut options = ReproduceOptions::default();
        options.paper = self.paper;
        options.out = self.out.clone();
        options.depth = self.depth;
        options.monitor = monitor.clone();
        Ok(Reproduction::new(&options)?.report().into())
    }
}
