//! The task of a plain simulation.

use errfloor_codes::Code;

use crate::channel::{Channel, Transport};
use crate::decoder::Work;
use crate::decoder::settings::Decoding;
use crate::error::Error;
use crate::frame::{Shape, SymbolError};
use crate::machine::Implementation;
use crate::machine::isa::Isa;
use crate::machine::threads::Threads;
use crate::trial::{FailingFrame, TestBench};

/// The version of the map from a task to its counts. Result files carry it, so it must rise with any change to
/// the random streams, the batches, the channels or what a decoder gives out.
pub const STREAMS: u32 = 1;

/// One point of a curve: a code, a decoder, a channel and a seed.
///
/// ```
/// # use errfloor_validation as errfloor;
/// use errfloor::{Channel, Decoding, Goal, Simulation};
///
/// let code = "product:ebch-32-21".parse()?;
/// let simulation = Simulation::new(&code, &Decoding::default(), Channel::Bsc, 0.09, 1)?;
/// let counts = simulation.run(Goal::default().frames(1000))?;
/// let ber = counts.ber(&code);
/// assert!(counts.frame_errors() > 0 && ber.low < ber.high);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Simulation {
    pub(super) bench: TestBench,
    pub(super) decoding: Decoding,
    pub(super) p: f64,
    pub(super) seed: u64,
    pub(super) threads: Threads,
}

impl Simulation {
    /// Checks the task. It runs on every core, unless told otherwise.
    pub fn new(code: &Code, decoding: &Decoding, channel: Channel, p: f64, seed: u64) -> Result<Self, Error> {
        Self::over(code, decoding, channel.into(), p, seed)
    }

    /// The same on any channel, with an interleaver.
    pub fn over(
        code: &Code,
        decoding: &Decoding,
        transport: Transport,
        p: f64,
        seed: u64,
    ) -> Result<Self, Error> {
        Ok(Self {
            bench: TestBench::new(code, decoding, transport, p)?,
            decoding: decoding.clone(),
            p,
            seed,
            threads: Threads::new(None)?,
        })
    }

    /// Runs on this many threads. The counts stay the same.
    pub fn threads(self, threads: usize) -> Result<Self, Error> {
        Ok(Self { threads: Threads::new(Some(threads))?, ..self })
    }

    /// Encodes random data and decodes whole words. It is slow, and leaves the same errors as the fast path.
    /// A Gaussian channel then draws every sample, so there the two agree only in distribution.
    #[doc(hidden)]
    pub fn plain(mut self) -> Self {
        self.bench.implementation = Implementation::Plain;
        self
    }

    /// The same without AVX-512, if the processor has that, so that a benchmark can measure both.
    #[doc(hidden)]
    pub fn with_avx2(&self) -> Option<Self> {
        let narrow =
            Isa::available().filter(|isa| !isa.is_wide()).last().filter(|_| Isa::best().is_wide())?;
        let mut simulation = self.clone();
        simulation.bench.implementation = Implementation::Fast(narrow);
        Some(simulation)
    }

    /// Decodes captured errors with this simulation's decoder, and gives the errors left and the work.
    /// A chain is taken to be free of errors before and after them.
    #[doc(hidden)]
    pub fn replay(&self, captured: &FailingFrame) -> Result<(Vec<SymbolError>, Work), Error> {
        self.bench.replay(captured)
    }

    /// The shape of the errors in one frame.
    #[doc(hidden)]
    pub fn shape(&self, errors: &[SymbolError]) -> Shape {
        self.bench.shape(errors)
    }
}
