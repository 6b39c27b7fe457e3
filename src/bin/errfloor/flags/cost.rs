//! The rate of the line, which turns a window into a latency.

use errfloor::parse;

#[derive(clap::Args)]
pub struct LineRateFlag {
    /// The sent bits in a second, parity included, such as 1.6T or 425G; it adds the latency of the window
    #[arg(long, value_name = "RATE", value_parser = parse::line_rate, allow_hyphen_values = true)]
    pub line_rate: Option<f64>,
}
