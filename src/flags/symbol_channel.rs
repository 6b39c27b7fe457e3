//! `--channel` for the commands that work by formula.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use errfloor_analysis::SymbolChannel;
use errfloor_validation::Channel;

#[derive(clap::Args)]
pub struct SymbolChannelFlag {
    /// For symbol codes: errors hit bits (bsc) or whole symbols (qsc), and p is the probability of that
    #[arg(long, default_value = "bsc", ignore_case = true, value_parser = PossibleValuesParser::new(["bsc", "qsc"])
        .map(|name| if name.eq_ignore_ascii_case("qsc") { SymbolChannel::QAry } else { SymbolChannel::Binary }))]
    pub channel: SymbolChannel,
}

/// The channel of the simulator that is the same as that of the formulas.
pub fn simulated_channel(channel: SymbolChannel) -> Channel {
    if channel == SymbolChannel::QAry { Channel::Qsc } else { Channel::Bsc }
}

/// The channel that the formulas take for one of the simulator.
pub fn formula_channel(channel: Channel) -> SymbolChannel {
    if channel == Channel::Qsc { SymbolChannel::QAry } else { SymbolChannel::Binary }
}
