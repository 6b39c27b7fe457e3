//! `errfloor compare`: predictions for several codes, decoders, settings and targets in one table.

use std::path::PathBuf;

use errfloor::compare::{CompareOptions, Comparison};
use errfloor::progress::Monitor;
use errfloor::{AnyChannel, Code, parse};

use crate::flags::{
    AgainstFlag, ChannelParser, DecoderLists, EffortFlags, InnerFlag, LineRateFlag, PlotFlags, TableFlag,
    Values,
};
use crate::output::{Output, Result};

/// Compare codes, decoders, their settings and targets in one table and one figure
///
/// It runs predict for every combination of the lists. A setting applies to the rows whose code and decoder have it.
/// --formulas only calculates, in seconds.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  errfloor compare product:ebch-128-113 --decoder ibdd,anchor,genie --table gains.tex --plot curves.pdf\n  \
                        errfloor compare g709.2 --window 3,4,6,8 --formulas --against window-bits --plot gains.pdf"
)]
#[command(mut_arg("time", |time| time.help("Go on for at most this long in all, such as 30s or 10m [default: 10m for each row]")))]
pub struct Args {
    /// Code names, presets or TOML layouts
    #[arg(value_parser = parse::code, required = true)]
    code: Vec<Code>,
    /// The bit error rates at which to give p and the coding gain, as a list [default: 1e-15]
    #[arg(long, value_parser = parse::target_bers, allow_hyphen_values = true)]
    target_ber: Option<Values>,
    /// Frame, page or codeword error rates to reach in their place
    #[arg(long, value_parser = parse::target_bers, conflicts_with = "target_ber", allow_hyphen_values = true)]
    target_fer: Option<Values>,
    /// The channel of every row, as in predict [default: that of predict for each]
    #[arg(long, value_parser = ChannelParser)]
    channel: Option<AnyChannel>,
    /// Codewords, frames or streams that share the channel, as a list [default: 1; 12 for kp4-hamming]
    #[arg(long, value_name = "X", value_delimiter = ',')]
    interleave: Vec<u32>,
    #[command(flatten)]
    inner: InnerFlag,
    /// Leave out the rows with more sent bits in the decoder's window [default: no limit]
    #[arg(long, value_name = "BITS", value_parser = parse::count, allow_hyphen_values = true)]
    max_window_bits: Option<u64>,
    #[command(flatten)]
    line: LineRateFlag,
    #[command(flatten)]
    table: TableFlag,
    /// Add each row to this result file once it is done, and take from it those that are there
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    against: AgainstFlag,
    #[command(flatten)]
    plot: PlotFlags,
    #[command(flatten)]
    decoders: DecoderLists,
    #[command(flatten)]
    effort: EffortFlags,
}

impl Args {
    pub fn run(&self, monitor: &Monitor) -> Result<Output> {
        let mut options = CompareOptions::default();
        self.decoders.fill_in(&mut options)?;
        options.target_bers = self.target_ber.clone().unwrap_or_default();
        options.target_fers = self.target_fer.clone().unwrap_or_default();
        options.channel = self.channel;
        options.interleaves = self.interleave.clone();
        options.max_window_bits = self.max_window_bits;
        options.line_rate = self.line.line_rate;
        options.formulas = self.effort.formulas;
        options.effort = self.effort.effort();
        options.against = self.against.against;
        options.out = self.out.clone();
        options.monitor = monitor.clone();
        let codes = self.code.iter().map(|code| self.inner.around(code)).collect::<Result<Vec<_>>>()?;
        let comparison = Comparison::new(&codes, &options)?;
        Ok(self.plot.add_to(self.table.add_to(comparison.report()), || comparison.figure()))
    }
}
