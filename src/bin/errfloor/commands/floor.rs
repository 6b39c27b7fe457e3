//! `errfloor floor`: the error floor of a code, its terms and its proved bounds.

use errfloor::floor::{FloorCurve, FloorCurveOptions, Model, Post, Solved};
use errfloor::progress::Monitor;
use errfloor::{Code, Side, parse};

use crate::flags::{PlotFlags, SymbolChannelFlag, TableFlag, Values, choice};
use crate::output::{Output, Result};

/// Compute the error floor from stall patterns, with its terms and proved bounds
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  errfloor floor product:ebch-128-113 --p 0.0131\n  errfloor floor product:bch-255-231 --model real --p 0.011\n  errfloor floor holzbaur --model holzbaur --p 5e-3 --xi 1.6e-3 --terms 20"
)]
pub struct Args {
    /// A code name, a preset or a TOML layout
    #[arg(value_parser = parse::code)]
    code: Code,
    /// Channel error probabilities: a value, a list, or start:stop:step
    #[arg(long, value_parser = parse::probabilities, allow_hyphen_values = true, required_unless_present = "ebn0")]
    p: Option<Values>,
    /// Eb/N0 of BPSK in dB instead
    #[arg(long, value_name = "DB", value_parser = parse::decibels, allow_hyphen_values = true, conflicts_with = "p")]
    ebn0: Option<Values>,
    /// The formula. Miscorrections are counted by real, and as a limit for low p by ibdd. With soft decisions, no decoder beats ml
    #[arg(long, ignore_case = true, default_value_t, value_parser = choice::<Model>(Model::NAMES))]
    model: Model,
    /// The side of a block code that ibdd and real decode first [default: rows]
    #[arg(long, value_name = "SIDE", ignore_case = true, value_parser = choice::<Side>(Side::NAMES))]
    first: Option<Side>,
    /// What smith and holzbaur add to p to stand for miscorrections
    #[arg(long, default_value_t = 0.0, allow_hyphen_values = true)]
    xi: f64,
    /// The post-processing
    #[arg(long, ignore_case = true, default_value_t, value_parser = choice::<Post>(Post::NAMES))]
    post: Post,
    /// Count every weight of every shape up to this many rows and columns [default: what is quick]
    #[arg(long, value_name = "N")]
    max_size: Option<usize>,
    /// List this many terms at each p, or all; CSV then holds the terms [default: 10 in a table, all in JSON]
    #[arg(long, value_name = "N|all", value_parser = parse::terms)]
    terms: Option<usize>,
    /// Split each term by how many of its words are of each component
    #[arg(long)]
    by_component: bool,
    #[command(flatten)]
    table: TableFlag,
    #[command(flatten)]
    channel: SymbolChannelFlag,
    #[command(flatten)]
    shares: ShareFlags,
    #[command(flatten)]
    plot: PlotFlags,
}

#[derive(clap::Args)]
#[group(id = "shares")]
#[command(next_help_heading = "Resolved shares, for smith and holzbaur with --post")]
struct ShareFlags {
    /// Known shares, as ROWSxCOLSxWEIGHT=SHARE, such as 3x3x9=100%,3x4x12=0.51
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse::solved)]
    solved: Vec<Solved>,
    /// Measure the other shares that matter as inject does, with this many patterns each [default: 2000 without --solved]
    #[arg(long, value_name = "N", value_parser = parse::count)]
    trials: Option<u64>,
    /// The seed of those measurements [default: 1]
    #[arg(long)]
    seed: Option<u64>,
}

impl Args {
    pub fn run(&self, monitor: &Monitor) -> Result<Output> {
        let mut options = FloorCurveOptions::default();
        options.p = self.p.clone().unwrap_or_default();
        options.ebn0_db = self.ebn0.clone().unwrap_or_default();
        options.terms = self.terms;
        options.by_component = self.by_component;
        options.monitor = monitor.clone();
        options.trials = self.shares.trials;
        options.seed = self.shares.seed;
        let floor = &mut options.floor;
        floor.model = self.model;
        floor.post = self.post;
        floor.xi = self.xi;
        floor.first = self.first;
        floor.max_size = self.max_size;
        floor.channel = self.channel.channel;
        floor.solved = self.shares.solved.clone();
        let curve = FloorCurve::new(&self.code, &options)?;
        Ok(self.plot.add_to(self.table.add_to(curve.report()), || Ok(curve.figure())))
    }
}
