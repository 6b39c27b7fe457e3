//! `errfloor de`: density evolution.

use errfloor::evolution::{Schedule, WaterfallCurve, WaterfallCurveOptions, WaterfallModel, Window};
use errfloor::{Code, Decoder, Iterations, Side, parse};

use crate::flags::{MiscorrectionFlag, PlotFlags, SymbolChannelFlag, Values, choice, explained};
use crate::output::{Output, Result};

/// The threshold and waterfall by formula: in the limit of long codes, or for the real decoder
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  errfloor de product:ebch-256-231 --model real --iterations 4\n  errfloor de g709.2 --window 7 --iterations 8 --miscorrection=derived"
)]
pub struct Args {
    /// A code name, a preset or a TOML layout
    #[arg(value_parser = parse::code)]
    code: Code,
    /// Channel error probabilities: 4e-3, 3e-3,4e-3 or start:stop:step [default: across the waterfall]
    #[arg(long, value_parser = parse::probabilities, allow_hyphen_values = true)]
    p: Option<Values>,
    #[command(flatten)]
    channel: SymbolChannelFlag,
    /// The bit error rate at which to give p and the coding gain
    #[arg(long, value_parser = parse::target_ber, default_value = "1e-15", allow_hyphen_values = true)]
    target_ber: f64,
    /// The formula
    #[arg(long, ignore_case = true, default_value_t, value_parser = explained::<WaterfallModel>(&[
        ("asymptotic", "Density evolution, the limit for long codes"),
        ("real", "The real decoder at the code's own length, with its frame error rate"),
    ]))]
    model: WaterfallModel,
    /// The decoder of --model real [default: ibdd]
    #[arg(long, ignore_case = true, value_parser = choice::<Decoder>(&["ibdd", "genie"]))]
    decoder: Option<Decoder>,
    /// Iterations, at each place of the window in a chain; inf runs until nothing changes
    #[arg(long, default_value_t)]
    iterations: Iterations,
    #[command(flatten)]
    miscorrection: MiscorrectionFlag,
    /// The order of the updates [default: rowcol, or newest in a chain]
    #[arg(long, visible_alias = "order", value_parser = explained::<Schedule>(&[
        ("rowcol", "Rows then columns; in a chain, odd positions then even ones"),
        ("parallel", "All positions at once"),
        ("newest", "Through the window from its newest position"),
        ("oldest", "Through the window from its oldest position"),
    ]))]
    schedule: Option<Schedule>,
    /// The side that rowcol starts with [default: rows]
    #[arg(long, value_name = "SIDE", ignore_case = true, value_parser = choice::<Side>(Side::NAMES))]
    first: Option<Side>,
    /// The window of a chain, as in `simulate`: blocks, block rows of ofec, or rows of a zipper code
    #[arg(long, value_name = "N")]
    window: Option<usize>,
    /// How far that window moves at a time, in the same unit
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    /// A window of so many positions that slides a position at a time, as in the DensE toolbox
    #[arg(long, value_name = "COUNT", conflicts_with = "window")]
    window_positions: Option<usize>,
    /// Terminate the chain at so many positions; without a window it is decoded whole [default: endless]
    #[arg(long, value_name = "COUNT")]
    positions: Option<usize>,
    #[command(flatten)]
    plot: PlotFlags,
}

impl Args {
    pub fn run(&self) -> Result<Output> {
        let mut options = WaterfallCurveOptions::default();
        options.p = self.p.clone().unwrap_or_default();
        options.channel = self.channel.channel;
        options.target_ber = self.target_ber;
        options.model = self.model;
        options.decoder = self.decoder;
        let settings = &mut options.evolution;
        settings.iterations = self.iterations;
        settings.schedule = self.schedule;
        settings.first = self.first;
        settings.window = self.window.map(Window::Frames).or(self.window_positions.map(Window::Positions));
        settings.step = self.step;
        settings.positions = self.positions;
        settings.miscorrection = self.miscorrection.model.unwrap_or(settings.miscorrection);
        let curve = WaterfallCurve::new(&self.code, &options)?;
        Ok(self.plot.add_to(curve.report(), || curve.figure()))
    }
}
