//! The channel of a simulation, and its quality as `p` or as Eb/N0.

use errfloor_analysis::gain;
use errfloor_codes::Code;
use errfloor_validation::Channel;

use super::{Values, choice, parse_decibels, parse_probabilities};
use crate::digits::significant;
use crate::failure::{Result, refuse};

#[derive(clap::Args)]
#[command(next_help_heading = "Channel")]
pub struct ChannelFlags {
    /// Channel error probabilities: a value, a list, or start:stop:step
    #[arg(long, value_parser = parse_probabilities, allow_hyphen_values = true)]
    p: Option<Values>,
    /// Eb/N0 in dB instead: a value, a list, or start:stop:step
    #[arg(long, value_name = "DB", value_parser = parse_decibels, allow_hyphen_values = true, conflicts_with = "p")]
    ebn0: Option<Values>,
    /// The channel; with qsc, --p is the symbol error probability. With ibdd-sr the default is bpsk
    #[arg(long, ignore_case = true, value_parser = choice::<Channel>(Channel::NAMES), default_value_t)]
    #[arg(default_value_if("decoder", "ibdd-sr", "bpsk"))]
    pub channel: Channel,
}

impl ChannelFlags {
    /// Whether the points were given as Eb/N0.
    pub fn is_ebn0(&self) -> bool {
        self.ebn0.is_some()
    }

    /// The `p` of each point.
    pub fn probabilities(&self, code: &Code) -> Result<Vec<f64>> {
        match (&self.p, &self.ebn0) {
            (Some(ps), _) => Ok(ps.to_vec()),
            (_, Some(decibels)) => {
                decibels.iter().map(|&ebn0_db| p_at(self.channel, code, ebn0_db)).collect()
            }
            _ => refuse!("the channel's quality is missing; give --p, such as --p 0.01, or --ebn0"),
        }
    }
}

/// Whether `p` is a bit error probability, so that an Eb/N0 goes with it.
pub fn has_ebn0(channel: Channel, code: &Code) -> bool {
    channel != Channel::Qsc || code.symbol_bits() == 1
}

/// The `p` at an Eb/N0. It is rounded to 12 digits, so that every machine files it under the same task.
pub fn p_at(channel: Channel, code: &Code, ebn0_db: f64) -> Result<f64> {
    if !has_ebn0(channel, code) {
        refuse!("--channel {channel} has no Eb/N0; give --p");
    }
    let p = channel.p_at(ebn0_db, code.rate()).unwrap_or_else(|| gain::p_at_ebn0(code.rate(), ebn0_db));
    match significant(p, 12) {
        p @ 1e-300.. => Ok(p),
        _ => refuse!("at {ebn0_db} dB the channel errs less often than 1e-300; lower --ebn0"),
    }
}

/// The Eb/N0 in dB at `p`, rounded so that it is what the user typed.
pub fn ebn0_db_at(channel: Channel, code: &Code, p: f64) -> Option<f64> {
    let exact = || channel.ebn0_db_at(p, code.rate()).unwrap_or_else(|| gain::ebn0_db_at_p(code.rate(), p));
    has_ebn0(channel, code).then(|| (exact() * 1e6).round() / 1e6)
}
