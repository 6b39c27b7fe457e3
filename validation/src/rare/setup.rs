//! The stretch of a code that one sample covers.

use errfloor_codes::{Code, Iterations};

use super::noise::Noise;
use super::supports::{Reach, Supports};
use crate::patch::Patch;
use crate::{Channel, Decoder, Decoding, Error, Post};

/// The most cells in one sample. A population holds some hundreds of samples.
const MAX_CELLS: f64 = (1 << 23) as f64;

/// A block code's sample is one frame. A chain's is a lead-in, the frames that a stall pattern can touch,
/// and enough more to push those out of the window.
pub(super) struct Setup {
    pub code: Code,
    pub decoding: Decoding,
    pub patch: Patch,
    pub reach: Reach,
    pub supports: Supports,
    pub noise: Noise,
    /// The frames of the lead-in. As many clean frames in a row end a burst.
    pub lead: usize,
    /// The frames that stay in the window.
    pub delay: usize,
}

impl Setup {
    pub fn new(code: &Code, decoding: &Decoding, channel: Channel) -> Result<Self, Error> {
        if decoding.decoder == Decoder::IbddSr || channel.is_qam() {
            return Err(Error::NotApplicable(
                "--rare needs hard decisions on a symmetric channel (bsc, qsc or bpsk); leave it out to simulate \
                 ibdd-sr or QAM plainly"
                    .to_owned(),
            ));
        }
        let (decoding, layout, reach) = (decoding.resolve(code)?, code.layout(), Reach::new(code)?);
        let (delay, memory) = (decoding.window.map_or(0, |window| window - 1), layout.memory());
        let lead = (3 * memory).max(delay / 2);
        let frames = lead + reach.periods - memory + delay;
        let cells = frames as f64 * layout.frame_symbols() as f64;
        if cells > MAX_CELLS {
            return Err(Error::TooLarge(format!(
                "--rare would hold {cells} symbols of {code} in each sample, and the limit is {MAX_CELLS}; use a \
                 shorter code or window, or `errfloor floor`"
            )));
        }
        let patch = Patch::new(layout, frames);
        let supports = Supports::new(&patch, &reach, lead);
        let noise = Noise::new(0.25, code.symbol_bits(), channel == Channel::Qsc, cells);
        Ok(Self { code: code.clone(), decoding, patch, reach, supports, noise, lead, delay })
    }

    /// The frames of a sample that leave the window.
    pub fn outputs(&self) -> usize {
        self.patch.frames - self.delay
    }

    pub fn is_genie(&self) -> bool {
        self.decoding.decoder == Decoder::Genie
    }

    /// Whether a pattern that is usually resolved can fail through rare noise around it.
    pub fn noise_can_defeat(&self) -> bool {
        let may_leave_noise = self.decoding.iterations != Iterations::Unlimited || self.delay > 0;
        !self.is_genie() || (self.decoding.post != Post::None && may_leave_noise)
    }

    /// The `p` at which a word has 0.6 errors. Below it miscorrections are too rare to find by planting,
    /// so patterns are planted there and cooled.
    pub fn sparse_p(&self) -> f64 {
        let longest = self.code.components().iter().map(|component| component.n()).max().unwrap_or(1);
        0.6 / (longest as f64 * self.noise.units_per_symbol())
    }
}
