//! What to predict.

use errfloor_analysis::{Miscorrection, SymbolChannel};
use errfloor_codes::Code;
use errfloor_validation::{AnyChannel, Channel, Decoding, Transport};

use super::real::{Effort, Relay};
use crate::cost::Cost;
use crate::error::Result;
use crate::progress::Monitor;
use crate::qualities::Qualities;
use crate::ranges;
use crate::target::{DEFAULT_TARGET_BER, TargetRate};

/// What to predict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PredictOptions {
    /// The values of `p`. With none, they are chosen for the code.
    pub p: Vec<f64>,
    /// What `p` means for a symbol code.
    pub channel: SymbolChannel,
    /// Any channel, with or without memory, in place of that. The default for the inner code of a standard is PAM4.
    pub any_channel: Option<AnyChannel>,
    /// The codewords, frames or streams that take turns on the channel. The default is 1, and 12 for `kp4-hamming`.
    pub interleave: Option<u32>,
    /// The sent bits in a second, for the latency.
    pub line_rate: Option<f64>,
    /// The values of Eb/N0, in place of `p`.
    pub ebn0_db: Vec<f64>,
    /// The signal-to-noise ratios of PAM4, in place of either.
    pub snr_db: Vec<f64>,
    /// The bit error rate at which to give `p` and the coding gain. The default is 1e-15.
    pub target_ber: f64,
    /// A frame error rate to reach in its place. The coding gain is then over a frame's data sent without a code.
    pub target_fer: Option<f64>,
    /// The model of miscorrections in density evolution.
    pub miscorrection: Miscorrection,
    /// The decoder. It is calculated if it is iBDD or the genie. The limit for long codes takes its schedule and
    /// post-processing, and a genie in place of iBDD.
    pub decoding: Decoding,
    /// Gives only the calculation and that limit, at once.
    pub formulas: bool,
    /// Also measures the rate at each `p` by rare-event simulation, and makes [`Prediction::target`](super::Prediction::target) the real
    /// decoder's. The time is then a minute unless another is given.
    pub measure: bool,
    /// How hard to simulate.
    pub effort: Effort,
    /// Hears of progress and warnings, and may cancel.
    pub monitor: Monitor,
    /// The simulations of the last prediction, if that differed only in its target.
    pub(crate) relay: Relay,
}

impl Default for PredictOptions {
    fn default() -> Self {
        Self {
            p: Vec::new(),
            channel: SymbolChannel::default(),
            any_channel: None,
            interleave: None,
            line_rate: None,
            ebn0_db: Vec::new(),
            snr_db: Vec::new(),
            target_ber: DEFAULT_TARGET_BER,
            target_fer: None,
            miscorrection: Miscorrection::None,
            decoding: Decoding::default(),
            formulas: false,
            measure: false,
            effort: Effort::default(),
            monitor: Monitor::default(),
            relay: Relay::default(),
        }
    }
}

impl PredictOptions {
    pub(crate) fn transport(&self, code: &Code) -> Result<Transport> {
        let symbols = (self.channel != SymbolChannel::default()).then(|| Channel::from(self.channel).into());
        let needs_llrs = self.decoding.needs_llrs(code);
        Ok(Transport::chosen(code, self.any_channel.or(symbols), self.interleave, needs_llrs)?)
    }

    /// Whether the points are given in decibels.
    pub(super) fn is_in_decibels(&self) -> bool {
        !self.ebn0_db.is_empty() || !self.snr_db.is_empty()
    }

    /// The same options, with the points as `p`.
    pub(super) fn resolved(&self, code: &Code) -> Result<Self> {
        let transport = self.transport(code)?;
        let p = Qualities { p: &self.p, ebn0_db: &self.ebn0_db, snr_db: &self.snr_db }
            .resolve(code, transport)?;
        Ok(Self {
            p,
            ebn0_db: Vec::new(),
            snr_db: Vec::new(),
            channel: transport.channel.unit(),
            ..self.clone()
        })
    }

    pub(crate) fn cost(&self, code: &Code) -> Result<Cost> {
        Cost::new(code, &self.decoding, self.interleave, self.line_rate)
    }

    pub(crate) fn target(&self, code: &Code) -> Result<TargetRate> {
        let target_fer = self.target_fer.map(ranges::target_ber).transpose()?;
        Ok(TargetRate::new(ranges::target_ber(self.target_ber)?, target_fer, code))
    }
}
