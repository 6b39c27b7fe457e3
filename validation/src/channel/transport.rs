//! Any channel, with the interleaver in front of it.

use std::fmt;
use std::str::FromStr;

use errfloor_codes::markov::Stream;
use errfloor_codes::{Code, InnerCode, MarkovChannel, SymbolChannel};
use serde::{Deserialize, Serialize};

use super::kind::Channel;
use crate::error::Error;

/// Deeper than any burst that a channel may have is long.
const MAX_INTERLEAVE: u32 = 1 << 24;
/// The KP4 words whose symbols share an inner word of IEEE 802.3dj.
const KP4_HAMMING_DEPTH: u32 = 12;

/// Any channel that has a name, with or without memory.
///
/// ```
/// # use errfloor_validation as errfloor;
/// use errfloor::{AnyChannel, Channel};
///
/// assert_eq!("bsc".parse::<AnyChannel>()?, Channel::Bsc.into());
/// assert!(matches!("pam4(a=0.75)".parse()?, AnyChannel::Markov(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum AnyChannel {
    /// One without bursts.
    Memoryless(Channel),
    /// One with them.
    Markov(MarkovChannel),
}

/// How the frames of a code travel: their channel, and how many take turns on it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transport {
    /// The channel.
    pub channel: AnyChannel,
    /// So many codewords, frames or streams share the channel, or the inner code, with a symbol each in turn.
    pub interleave: u32,
}

impl From<Channel> for AnyChannel {
    fn from(channel: Channel) -> Self {
        Self::Memoryless(channel)
    }
}

impl From<MarkovChannel> for AnyChannel {
    fn from(channel: MarkovChannel) -> Self {
        Self::Markov(channel)
    }
}

impl From<Channel> for Transport {
    fn from(channel: Channel) -> Self {
        Self::new(channel, 1)
    }
}

impl FromStr for AnyChannel {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().to_lowercase();
        if name.starts_with("gilbert") || name.starts_with("pam4") {
            return Ok(Self::Markov(name.parse()?));
        }
        name.parse().map(Self::Memoryless).map_err(|_| {
            Error::Invalid(format!(
                "channel {text:?} is unknown; use {}, gilbert(burst=12), pam4, pam4(a=0.75) or pam4(tap=0.8,precoding=1)",
                Channel::NAMES.join(", ")
            ))
        })
    }
}

/// Reads what it displays as.
impl FromStr for Transport {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = text.trim().strip_suffix(" ways").and_then(|text| text.rsplit_once(", interleaved "));
        let (channel, depth) =
            parts.and_then(|(channel, depth)| Some((channel, depth.parse().ok()?))).unwrap_or((text, 1));
        Ok(Self { channel: channel.parse()?, interleave: depth })
    }
}

impl TryFrom<String> for AnyChannel {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<AnyChannel> for String {
    fn from(channel: AnyChannel) -> Self {
        channel.to_string()
    }
}

impl fmt::Display for AnyChannel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Memoryless(channel) => channel.fmt(f),
            Self::Markov(channel) => channel.fmt(f),
        }
    }
}

impl fmt::Display for Transport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.interleave {
            1 => self.channel.fmt(f),
            depth => write!(f, "{}, interleaved {depth} ways", self.channel),
        }
    }
}

/// A symbol carries two bits, and the variance of the noise is N0/2.
fn pam4_snr_over_ebn0_db(rate: f64) -> f64 {
    10.0 * (4.0 * rate).log10()
}

impl AnyChannel {
    /// What `p` is the error rate of.
    #[doc(hidden)]
    pub fn unit(self) -> SymbolChannel {
        if self == Channel::Qsc.into() { SymbolChannel::QAry } else { SymbolChannel::Binary }
    }

    /// Whether it has more than two levels, so that its Eb/N0 is not that of BPSK.
    #[doc(hidden)]
    pub fn is_multilevel(self) -> bool {
        match self {
            Self::Memoryless(channel) => channel.is_qam(),
            Self::Markov(channel) => channel.is_pam4(),
        }
    }

    /// The Eb/N0 in dB at which a channel with Gaussian noise has this `p`, for a code of this rate.
    pub fn ebn0_db_at(self, p: f64, rate: f64) -> Option<f64> {
        match self {
            Self::Memoryless(channel) => channel.ebn0_db_at(p, rate),
            Self::Markov(channel) => Some(channel.snr_db_at(p)? - pam4_snr_over_ebn0_db(rate)),
        }
    }

    /// The inverse of that.
    pub fn p_at(self, ebn0_db: f64, rate: f64) -> Option<f64> {
        match self {
            Self::Memoryless(channel) => channel.p_at(ebn0_db, rate),
            Self::Markov(channel) => channel.p_at_snr(ebn0_db + pam4_snr_over_ebn0_db(rate)),
        }
    }

    /// The channel with memory, if it is one.
    pub fn markov(self) -> Option<MarkovChannel> {
        if let Self::Markov(channel) = self { Some(channel) } else { None }
    }

    /// Checks that it can have this `p`.
    #[doc(hidden)]
    pub fn check_p(self, p: f64) -> Result<(), Error> {
        match self {
            Self::Memoryless(channel) => channel.check_p(p),
            Self::Markov(channel) => channel.check_p(p),
        }
    }
}

impl Transport {
    /// A channel with so many codewords, frames or streams on it.
    pub fn new(channel: impl Into<AnyChannel>, interleave: u32) -> Self {
        Self { channel: channel.into(), interleave }
    }

    /// The one that was asked for, with what is usual for the code in place of what was not.
    #[doc(hidden)]
    pub fn chosen(
        code: &Code,
        channel: Option<AnyChannel>,
        interleave: Option<u32>,
        needs_llrs: bool,
    ) -> Result<Self, Error> {
        let usual = match code.inner() {
            Some(InnerCode::Kp4Hamming | InnerCode::Cfec) => MarkovChannel::PAM4.into(),
            _ if needs_llrs => Channel::Bpsk.into(),
            _ => Channel::Bsc.into(),
        };
        let depth = if code.inner() == Some(&InnerCode::Kp4Hamming) { KP4_HAMMING_DEPTH } else { 1 };
        let transport = Self { channel: channel.unwrap_or(usual), interleave: interleave.unwrap_or(depth) };
        transport.check_depth().map(|()| transport)
    }

    pub(crate) fn check_depth(self) -> Result<(), Error> {
        if (1..=MAX_INTERLEAVE).contains(&self.interleave) {
            return Ok(());
        }
        Err(Error::Invalid(format!(
            "--interleave {} is out of range; use 1 to {MAX_INTERLEAVE}",
            self.interleave
        )))
    }

    /// The channel that the decoder of this code meets, if no burst and no inner code ties its errors together. Only then
    /// does a formula for independent errors hold, and interleaving changes nothing.
    #[doc(hidden)]
    pub fn memoryless(self, code: &Code) -> Option<Channel> {
        match self.channel {
            AnyChannel::Memoryless(channel) if code.inner().is_none() => Some(channel),
            _ => None,
        }
    }

    /// The same for a code of many words, which then has the formulas for product-like codes.
    #[doc(hidden)]
    pub fn memoryless_iterative(self, code: &Code) -> Option<Channel> {
        self.memoryless(code).filter(|_| code.single().is_none())
    }

    /// The depth that matters in front of an inner code. Beyond it an inner word has at most one symbol of a frame anyway.
    #[doc(hidden)]
    pub fn inner_depth(self, code: &Code) -> u32 {
        let symbols = code.inner().map_or(0, |inner| inner.data_bits().div_ceil(code.symbol_bits() as usize));
        self.interleave.min(symbols as u32 + 2)
    }

    /// Whether the errors that an inner code leaves in a binary frame lie at independent places.
    #[doc(hidden)]
    pub fn scatters(self, code: &Code) -> bool {
        let has_no_bursts = self.channel.markov().is_none_or(|channel| channel == MarkovChannel::PAM4);
        let spreads =
            |inner: &InnerCode| *inner == InnerCode::Cfec || self.interleave as usize >= inner.data_bits();
        has_no_bursts && code.symbol_bits() == 1 && code.inner().is_some_and(spreads)
    }

    /// About the most frames of a block code that one burst or one inner word makes fail together, on a real line.
    #[doc(hidden)]
    pub fn tied_frames(self, code: &Code) -> f64 {
        let of_channel = self.channel.markov().map_or(0.0, MarkovChannel::reach);
        let bits = of_channel + code.inner().map_or(0.0, |inner| inner.data_bits() as f64);
        let beside = (bits / f64::from(code.symbol_bits())).clamp(1.0, self.interleave.into());
        if code.layout().is_chain() { 1.0 } else { beside + bits / code.frame_bits() as f64 }
    }

    /// Of those that are the same for this code, the one that results are filed under.
    #[doc(hidden)]
    pub fn canonical(self, code: &Code) -> Self {
        self.memoryless(code).map_or(self, Self::from)
    }
}

/// What the frames of a code meet on a channel with memory, each stream with its share of them.
#[doc(hidden)]
pub fn streams(code: &Code, channel: MarkovChannel, interleave: u32, p: f64) -> Vec<(f64, Stream)> {
    channel.streams(p, code.symbol_bits(), code.layout().frame_symbols(), interleave)
}
