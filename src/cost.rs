//! What a code costs: the bits that its decoder waits for, and the time that they take on the line.
//!
//! ```
//! use errfloor::Decoding;
//! use errfloor::cost::Cost;
//!
//! let cost = Cost::new(&"kp4".parse()?, &Decoding::default(), Some(4), Some(400e9))?;
//! assert_eq!((cost.window_bits, cost.latency_ns), (4 * 5440, Some(54.4)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use errfloor_codes::{Code, InnerCode, WindowUnit};
use errfloor_validation::{Decoding, Transport};

use crate::digits::rounded;
use crate::error::Result;
use crate::ranges;
use crate::report::{Cell, Report};

/// The columns of [`Cost::cells`].
pub(crate) const COLUMNS: [(&str, &str); 2] =
    [("window_bits", "Window bits"), ("latency_ns", "Latency (ns)")];
const LATENCY_NOTE: &str =
    "The latency is the time that the window's bits take on the line. Encoding and computing add to it.";

/// The size of a decoder's window, and the latency that follows from it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// The sent bits in the window of a chain, or in the frame of a block code. Every interleaved stream counts, and so does
    /// the parity of an inner code. A soft value counts as one bit.
    pub window_bits: u64,
    /// The time in which the line sends them, if its rate is known.
    pub latency_ns: Option<f64>,
    frames: u64,
    streams: u32,
    line_rate: Option<f64>,
}

impl Cost {
    /// `interleave` is that usual for the code unless given. The `line_rate` counts all sent bits, in a second.
    pub fn new(
        code: &Code,
        decoding: &Decoding,
        interleave: Option<u32>,
        line_rate: Option<f64>,
    ) -> Result<Self> {
        line_rate.map(ranges::line_rate).transpose()?;
        let streams = Transport::chosen(code, None, interleave, false)?.interleave;
        let window = decoding.window_frames(code)? as u64;
        let frames = decoding.length.map_or(window, |length| length.min(window));
        let outer_bits = code.frame_bits().saturating_mul(frames * u64::from(streams));
        let window_bits = code.inner().map_or(outer_bits, |inner| {
            outer_bits.div_ceil(inner.data_bits() as u64).saturating_mul(inner.bits() as u64)
        });
        let latency_ns = line_rate.map(|rate| window_bits as f64 / (rate / 1e9));
        Ok(Self { window_bits, latency_ns, frames, streams, line_rate })
    }

    pub(crate) fn cells(&self) -> [Cell; 2] {
        let latency = self.latency_ns.map(|ns| Cell::Number(ns).written(rounded(ns, 4)));
        [self.window_bits.into(), latency.into()]
    }

    /// Adds a line to the text that says what is counted, and the two fields to JSON.
    pub(crate) fn describe(&self, code: &Code, report: &mut Report) {
        let frames =
            if self.frames == 1 { "one frame".to_owned() } else { format!("{} frames", self.frames) };
        let streams =
            if self.streams == 1 { String::new() } else { format!(" of each of {} streams", self.streams) };
        let inner = if code.inner().is_some() { ", with the inner parity" } else { "" };
        let latency = self.latency_ns.zip(self.line_rate).map_or(String::new(), |(ns, rate)| {
            format!(", {} ns at {}", rounded(ns, 4), line_rate_words(rate))
        });
        report.fact("Window", format!("{} sent bits ({frames}{streams}{inner}){latency}", self.window_bits));
        report.field("window_bits", self.window_bits);
        report.field("latency_ns", self.latency_ns);
    }

    /// What a latency leaves out, if there is one.
    pub(crate) fn warnings(&self, code: &Code) -> impl Iterator<Item = &'static str> {
        self.latency_ns.map(|_| [LATENCY_NOTE].into_iter().chain(omissions(code))).into_iter().flatten()
    }

    /// Without a latency, only JSON says what the window leaves out.
    pub(crate) fn notes(&self, code: &Code, report: &mut Report) {
        self.warnings(code).for_each(|warning| report.note(warning));
        omissions(code).for_each(|omission| report.unshown_note(omission));
    }
}

fn omissions(code: &Code) -> impl Iterator<Item = &'static str> + use<> {
    let of_inner = match code.inner() {
        Some(InnerCode::Kp4Hamming) => Some(
            "The window of kp4-hamming is that of whole words in turn. The standard's convolutional interleaver has its own delay.",
        ),
        Some(InnerCode::Cfec) => {
            Some("The window of cfec leaves out the delay of its decorrelator and its interleaver.")
        }
        _ => None,
    };
    let of_zipper = (code.layout().window_unit() == WindowUnit::Rows).then_some(
        "A zipper decoder also stores one memory of rows that have left the window. They add no latency.",
    );
    of_inner.into_iter().chain(of_zipper)
}

pub(crate) fn line_rate_words(bits_per_second: f64) -> String {
    format!("{} Gbit/s", rounded(bits_per_second / 1e9, 6))
}

#[cfg(test)]
mod tests {
    use errfloor_validation::Decoder;

    use super::*;

    fn bits(name: &str, decoding: &Decoding, interleave: Option<u32>) -> u64 {
        Cost::new(&name.parse().unwrap(), decoding, interleave, None).unwrap().window_bits
    }

    #[test]
    fn the_window_is_counted_in_sent_bits_for_every_kind_of_code() {
        let mut decoding = Decoding::default().with_usual_iterations();
        for (name, interleave, expected) in [
            ("product:ebch-128-113", None, 128 * 128),
            ("product:rs-8-6-q16", Some(3), 3 * 8 * 8 * 4),
            ("g709.2", None, 8 * 510 * 510),
            ("ofec", None, 160 * 16 * 128),
            // Twelve KP4 words fill 544 inner words, and one fills 45 and a third.
            ("kp4-hamming", None, 544 * 128),
            ("kp4-hamming", Some(1), 46 * 128),
        ] {
            assert_eq!(bits(name, &decoding, interleave), expected, "{name}");
        }
        // Five sweeps a memory of 20 block rows apart, and the two rows that arrive.
        decoding.decoder = Decoder::Chase;
        assert_eq!(bits("ofec", &decoding, None), (5 * 20 + 2) * 16 * 128);
        decoding.window = Some(378);
        assert_eq!(bits("zipper(w=7,delay=3):bch-126-111-sub1", &decoding, None), 378 * 63);
    }
}
