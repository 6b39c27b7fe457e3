//! `errfloor code`: the resolved parameters of a code, or the list of presets.

use errfloor::code::{ParameterOptions, Parameters, Presets};
use errfloor::{Code, parse};

use crate::flags::{DecoderFlags, LineRateFlag, LinkFlags};
use crate::output::{Output, Result};

/// Show a code's resolved parameters, its generator polynomials and the bits in its decoder's window
#[derive(clap::Args)]
#[command(after_help = "Example:\n  errfloor code \"product:bch(nu=8,t=2,ext=1,shorten=61)\"")]
pub struct Args {
    /// A code name, a preset or a TOML layout
    #[arg(value_parser = parse::code, required_unless_present = "list")]
    code: Option<Code>,
    /// List the presets
    #[arg(long, conflicts_with_all = ["code", "inner", "interleave", "line_rate", "decoder", "window"])]
    list: bool,
    #[command(flatten)]
    link: LinkFlags,
    #[command(flatten)]
    line: LineRateFlag,
    #[command(flatten)]
    decoder: DecoderFlags,
}

impl Args {
    pub fn run(&self) -> Result<Output> {
        let Some(code) = &self.code else { return Ok(Presets::default().report().into()) };
        let mut options = ParameterOptions::default();
        options.decoding = self.decoder.decoding()?;
        options.interleave = self.link.interleave;
        options.line_rate = self.line.line_rate;
        Ok(Parameters::with_options(&self.link.inner.around(code)?, &options)?.report().into())
    }
}
