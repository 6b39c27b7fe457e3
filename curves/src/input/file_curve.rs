//! A curve as it comes from a file.

use errfloor_validation::{AnyChannel, Channel, Decoding, Transport};

use super::medium::Medium;
use crate::curve::Curve;
use crate::marking::{Heading, Marking};

/// Where the values of a curve stand.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Origin {
    /// The file's name.
    pub file: String,
    /// Each role, as `--column` spells it, and its column: `ber` and `column 3 (BER)`. A result file has none.
    pub columns: Vec<(String, String)>,
    /// The place of each point: `line 7`. A result file has none, since its points pool many lines.
    pub places: Vec<String>,
}

/// A curve, with what only its file could tell.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FileCurve {
    /// The error rates.
    pub curve: Curve,
    /// The channel that the file names.
    pub channel: Option<Channel>,
    /// The channel that the file names, if it is no [`Channel`]: `Rayleigh fading`, `8-PSK`, `pam4(a=0.75)`.
    pub foreign_channel: Option<String>,
    /// The channel with memory or the interleaver that the file names, in errfloor's own words.
    pub transport: Option<Transport>,
    /// Whether `p` was worked out from Es/N0 as for BPSK.
    pub assumes_bpsk: bool,
    /// The decoder that the file describes, as AFF3CT does above its results.
    pub decoding: Option<Decoding>,
    /// Where its values came from.
    pub origin: Origin,
    /// Its purpose, and which of its points are extrapolated or have not converged.
    pub marking: Marking,
    /// What its file says of the figure that it was in.
    #[doc(hidden)]
    pub heading: Heading,
    /// The bits that were counted at each point, where a user's table gives them.
    #[doc(hidden)]
    pub bits: Vec<Option<u64>>,
    /// What tells it from the other curves of its file.
    pub(super) parts: Vec<String>,
    /// What its label begins with, in place of the name of its method.
    pub(super) title: Option<&'static str>,
    /// Whether the file gives it a label.
    pub(super) is_labelled: bool,
}

impl FileCurve {
    pub(super) fn new(curve: Curve, channel: Option<Channel>) -> Self {
        let origin = Origin::default();
        Self {
            curve,
            channel,
            foreign_channel: None,
            transport: None,
            assumes_bpsk: false,
            decoding: None,
            origin,
            marking: Marking::default(),
            heading: Heading::default(),
            bits: vec![],
            parts: vec![],
            title: None,
            is_labelled: false,
        }
    }

    pub(super) fn over(curve: Curve, marking: Marking, transport: Transport) -> Self {
        let mut read = Self { marking, ..Self::new(curve, None) };
        read.set_transport(transport);
        read.parts.extend(read.transport.map(|transport| transport.to_string()));
        read
    }

    fn set_transport(&mut self, transport: Transport) {
        match transport.channel {
            AnyChannel::Memoryless(channel) => self.channel = Some(channel),
            _ => self.foreign_channel = Some(transport.to_string()),
        }
        self.transport = Some(transport).filter(|_| self.channel.is_none() || transport.interleave > 1);
    }

    pub(super) fn set_medium(&mut self, medium: Option<Medium>) {
        match medium {
            Some(Medium::Known(channel, _)) => self.channel = Some(channel),
            Some(Medium::Foreign(name)) => self.foreign_channel = Some(name),
            Some(Medium::Link(transport)) => self.set_transport(transport),
            None => {}
        }
    }
}
