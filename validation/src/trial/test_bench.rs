//! A code with its channel and its decoder, checked against each other.

use std::fmt;
use std::sync::Arc;

use errfloor_codes::{Code, Span};

use super::running::{Pace, Trial};
use crate::channel::{AnyChannel, AsSent, Bursts, Channel, Source, Transport, streams};
use crate::decoder::settings::Decoding;
use crate::decoder::{FrameDecoder, Properties};
use crate::error::Error;
use crate::inner::{Dealer, InnerLink};
use crate::machine::Implementation;

/// The most bits in a batch of several frames, so that its ratios stay in the cache. A chain's window is batch enough.
const BATCH_BITS: u64 = 1 << 18;

/// Opens a channel that keeps the ratios of so many frames.
type NewChannel = dyn Fn(&Code, usize, Implementation) -> Box<dyn Source> + Send + Sync;
type NewDecoder = dyn Fn(&Code, Implementation) -> Result<Box<dyn FrameDecoder>, Error> + Send + Sync;

/// All that it takes to start a [`Trial`]. It knows a channel and a decoder only by their interfaces.
#[derive(Clone)]
pub(crate) struct TestBench {
    pub code: Code,
    pub span: Span,
    /// The frames of a terminated chain.
    pub length: Option<u64>,
    pub implementation: Implementation,
    pub(super) properties: Properties,
    pub(super) new_channel: Arc<NewChannel>,
    pub(super) new_decoder: Arc<NewDecoder>,
}

impl TestBench {
    pub fn new(
        code: &Code,
        decoding: &Decoding,
        transport: impl Into<Transport>,
        p: f64,
    ) -> Result<Self, Error> {
        let transport = transport.into();
        transport.check_p(code, p)?;
        transport.check_fit(code, decoding)?;
        let decoding = decoding.resolve(code)?;
        let mut properties = decoding.decoder.properties();
        let most_frames = if code.layout().is_chain() { 1 } else { BATCH_BITS / code.frame_bits() };
        properties.batch = properties.batch.min(1 << most_frames.max(1).ilog2());
        Ok(Self {
            code: code.clone(),
            span: decoding.span(code),
            length: decoding.length,
            implementation: Implementation::fast(),
            properties,
            new_channel: transport.opener(code, &decoding, p)?,
            new_decoder: Arc::new(move |code, implementation| decoding.build(code, implementation)),
        })
    }

    /// A trial for one thread, in batches of the size that the decoder asks for.
    pub fn trial(&self) -> Result<Trial, Error> {
        let pace = self.pace(self.properties.batch);
        self.trial_on(self.channel(pace.llr_frames()), pace)
    }

    pub(super) fn pace(&self, batch: usize) -> Pace {
        Pace { span: self.span, batch, length: self.length, gives_llrs: self.properties.needs_llrs }
    }

    pub(super) fn channel(&self, llr_frames: usize) -> Box<dyn Source> {
        (self.new_channel)(&self.code, llr_frames, self.implementation)
    }

    pub(super) fn trial_on(&self, channel: Box<dyn Source>, pace: Pace) -> Result<Trial, Error> {
        Trial::new(&self.code, channel, (self.new_decoder)(&self.code, self.implementation)?, pace)
    }
}

impl fmt::Debug for TestBench {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TestBench")
            .field("code", &self.code)
            .field("span", &self.span)
            .finish_non_exhaustive()
    }
}

impl Transport {
    /// Checks that it can carry the code and serve its decoders.
    #[doc(hidden)]
    pub fn check_fit(self, code: &Code, decoding: &Decoding) -> Result<(), Error> {
        self.check_depth()?;
        let needs_llrs = decoding.decoder.properties().needs_llrs;
        let name = decoding.name();
        match (self.memoryless(code), code.inner()) {
            (Some(channel), _) if channel.has_llrs() || !needs_llrs => channel.check_size(code, needs_llrs),
            (_, Some(_)) if needs_llrs => Err(Error::NotApplicable(format!(
                "--decoder {name} needs reliabilities, and an inner code passes on none; use a hard decoder, with \
                 --inner-decoder chase if you like"
            ))),
            _ if needs_llrs => Err(Error::NotApplicable(format!(
                "--decoder {name} needs reliabilities, and {} gives none; \
                 use --channel bpsk, or in a plain simulation qam16, qam64 or qam256",
                self.channel
            ))),
            (_, Some(inner)) => InnerLink::new(inner, &decoding.resolve(code)?, self.channel).map(drop),
            (_, None) => Ok(()),
        }
    }

    /// Checks that it can have this `p`.
    #[doc(hidden)]
    pub fn check_p(self, code: &Code, p: f64) -> Result<(), Error> {
        self.channel.check_p(p)?;
        if code.inner().is_some() && p >= 0.5 {
            return Err(Error::Invalid(format!("p = {p} is out of reach of an inner code; stay below 0.5")));
        }
        Ok(())
    }

    /// About the seconds of one core that an inner code adds to each frame. `decoding` is resolved.
    #[doc(hidden)]
    pub fn inner_work(self, code: &Code, decoding: &Decoding) -> f64 {
        let link = code.inner().and_then(|inner| InnerLink::new(inner, decoding, self.channel).ok());
        link.map_or(0.0, |link| link.word_work() * link.words_per_frame(code, self))
    }

    /// `decoding` is resolved.
    fn opener(self, code: &Code, decoding: &Decoding, p: f64) -> Result<Arc<NewChannel>, Error> {
        Ok(match (code.inner(), self.channel) {
            (Some(inner), channel) => {
                let link = InnerLink::new(inner, decoding, channel)?;
                Arc::new(move |code, _, _| Box::new(AsSent::new(code, Dealer::new(code, &link, self, p))))
            }
            (None, AnyChannel::Markov(channel)) => {
                let streams = streams(code, channel, self.interleave, p);
                Arc::new(move |code, _, _| Box::new(AsSent::new(code, Bursts::new(code, &streams))))
            }
            (None, AnyChannel::Memoryless(channel)) => {
                let is_bulk = decoding.decoder.properties().reads_every_llr;
                let open = if is_bulk { Channel::open_in_bulk } else { Channel::open };
                Arc::new(move |code, llr_frames, implementation| {
                    open(channel, code, p, llr_frames, implementation)
                })
            }
        })
    }
}
