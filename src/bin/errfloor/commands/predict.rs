//! `errfloor predict`: one screen with the coding gain, waterfall and floor of a code.

use errfloor::predict::{AnyPrediction, PredictOptions};
use errfloor::progress::Monitor;
use errfloor::{AnyChannel, Code, parse};

use crate::flags::{
    ChannelParser, DecibelFlags, DecoderFlags, LineRateFlag, LinkFlags, MeasureFlags, MiscorrectionFlag,
    PlotFlags, Values,
};
use crate::output::{Output, Result};

/// Predict where a real decoder reaches a target error rate, with its waterfall, floor and coding gain
///
/// It simulates for some seconds. --formulas only calculates, at once.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  errfloor predict \"product:eBCH(195,178)\" --post erase --plot floor.pdf"
)]
pub struct Args {
    /// A code name, a preset or a TOML layout
    #[arg(value_parser = parse::code)]
    code: Code,
    /// Channel error probabilities: 4e-3, 3e-3,4e-3 or start:stop:step [default: chosen for the code]
    #[arg(long, value_parser = parse::probabilities, allow_hyphen_values = true)]
    p: Option<Values>,
    #[command(flatten)]
    decibels: DecibelFlags,
    /// The channel, or one with bursts, as in simulate. With qsc, --p is the symbol error probability [default: bsc; bpsk
    /// with a soft inner decoder; pam4 for kp4-hamming and cfec]
    #[arg(long, value_parser = ChannelParser)]
    channel: Option<AnyChannel>,
    #[command(flatten)]
    link: LinkFlags,
    #[command(flatten)]
    line: LineRateFlag,
    /// The bit error rate at which to give p and the coding gain
    #[arg(long, value_parser = parse::target_ber, default_value = "1e-15", allow_hyphen_values = true)]
    target_ber: f64,
    /// A frame, page or codeword error rate to reach in its place
    #[arg(long, value_parser = parse::target_ber, conflicts_with = "target_ber", allow_hyphen_values = true)]
    target_fer: Option<f64>,
    #[command(flatten)]
    miscorrection: MiscorrectionFlag,
    #[command(flatten)]
    plot: PlotFlags,
    #[command(flatten)]
    decoder: DecoderFlags,
    #[command(flatten)]
    measure: MeasureFlags,
}

impl Args {
    pub fn run(&self, monitor: &Monitor) -> Result<Output> {
        let mut options = PredictOptions::default();
        options.p = self.p.clone().unwrap_or_default();
        options.ebn0_db = self.decibels.ebn0.clone().unwrap_or_default();
        options.snr_db = self.decibels.snr.clone().unwrap_or_default();
        options.any_channel = self.channel;
        options.interleave = self.link.interleave;
        options.line_rate = self.line.line_rate;
        options.target_ber = self.target_ber;
        options.target_fer = self.target_fer;
        options.miscorrection = self.miscorrection.model.unwrap_or(options.miscorrection);
        options.formulas = self.measure.effort.formulas;
        options.measure = self.measure.measure;
        options.effort = self.measure.effort.effort();
        options.monitor = monitor.clone();
        options.decoding = self.decoder.decoding()?;
        let prediction = AnyPrediction::new(&self.link.inner.around(&self.code)?, &options)?;
        Ok(self.plot.add_to(prediction.report(), || prediction.figure()))
    }
}
