//! A channel and a decoder at work: randomness goes in, and the errors that decoding leaves come out.

use errfloor_codes::{Code, Span};

use super::window::WindowLlrs;
use crate::channel::Source;
use crate::decoder::{FrameDecoder, Work};
use crate::error::Error;
use crate::frame::{Backlog, Llrs, SymbolError};
use crate::machine::random::Rng;

/// Failures of a chain that lie more than so many of its memories apart are taken as independent.
const MEMORIES_APART: u64 = 4;

/// How frames reach the decoder.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    pub span: Span,
    /// The steps of the window in one call.
    pub batch: usize,
    /// The frames after which the receiver knows all that follow.
    pub length: Option<u64>,
    pub gives_llrs: bool,
}

impl Pace {
    fn frames_of_a_call(self) -> usize {
        self.batch * self.span.step
    }

    /// The frames whose ratios a call may ask for: those in the window at any of its steps.
    pub fn llr_frames(self) -> usize {
        if self.gives_llrs { self.span.held - self.span.step + self.frames_of_a_call() } else { 0 }
    }
}

/// How far the outcome of a frame depends on the frames before it, through the decoder's window and the channel's memory.
/// Both numbers are 0 for a block code on a memoryless channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dependence {
    /// The frames that it reaches over.
    pub reach: u64,
    /// The clean frames in a row that end a cluster of failures.
    pub gap: u64,
}

/// What one thread needs to send frames. Its output depends only on the random numbers since the last restart.
pub(crate) struct Trial {
    channel: Box<dyn Source>,
    decoder: Box<dyn FrameDecoder>,
    pace: Pace,
    dependence: Dependence,
    /// The frames that have been sent since the last restart, and how many of the last have not been asked for.
    sent: u64,
    ahead: usize,
    /// The channel errors of the latest call of the decoder, with the cells numbered through its frames.
    received: Vec<SymbolError>,
    left: Backlog,
}

impl Trial {
    pub(super) fn new(
        code: &Code,
        channel: Box<dyn Source>,
        decoder: Box<dyn FrameDecoder>,
        pace: Pace,
    ) -> Result<Self, Error> {
        let layout = code.layout();
        let symbols = layout.frame_symbols().saturating_mul(pace.frames_of_a_call() as u64);
        if symbols > u32::MAX.into() {
            return Err(Error::TooLarge(format!(
                "the decoder would take {symbols} symbols of {code} at a time, and the limit is {}; use a smaller batch",
                u32::MAX
            )));
        }
        let window = if layout.is_chain() { pace.span.held as u64 } else { 0 };
        let tied_by_channel = u64::from(channel.memory().correlated - 1);
        let dependence = Dependence {
            reach: window + tied_by_channel,
            gap: window.min(MEMORIES_APART * layout.memory() as u64) + tied_by_channel,
        };
        let left = Backlog::new(layout.frame_symbols() as u32);
        Ok(Self { channel, decoder, pace, dependence, sent: 0, ahead: 0, received: Vec::new(), left })
    }

    /// Starts afresh: the channel in its steady state, and a chain after a past without errors.
    pub fn restart(&mut self, rng: &mut Rng) {
        self.channel.reset(rng);
        for _ in 0..self.channel.memory().lead_in {
            self.received.clear();
            self.channel.draw(rng, 0..1, &mut self.received);
        }
        self.decoder.reset();
        self.sent = 0;
        self.ahead = 0;
    }

    /// The frames that come out after a restart and before the first that was sent.
    pub fn delay(&self) -> u64 {
        (self.pace.span.delay + 1 - self.pace.span.step) as u64
    }

    pub fn dependence(&self) -> Dependence {
        self.dependence
    }

    /// Gives the errors left in the next frame. It calls the decoder on a whole batch whenever that is needed.
    #[inline]
    pub fn step(&mut self, rng: &mut Rng) -> &[SymbolError] {
        if self.ahead == 0 {
            self.send(rng);
            let frames = self.pace.frames_of_a_call();
            let mut window;
            let llrs: Option<&mut dyn Llrs> = match self.pace {
                Pace { gives_llrs: false, .. } => None,
                // No frame in reach is known to the receiver, so the channel answers for all.
                Pace { span: Span::BLOCK, length: None, .. } => self.channel.llrs(),
                Pace { length, .. } => {
                    window = WindowLlrs::new(&mut *self.channel, self.sent, length);
                    window.as_mut().map(|window| window as _)
                }
            };
            let left = self.decoder.decode(frames, &self.received, llrs);
            if frames == 1 {
                return left;
            }
            self.left.fill(left);
            self.ahead = frames;
        }
        self.ahead -= 1;
        self.left.next_frame()
    }

    /// Draws a batch step by step, so that the errors do not depend on its size.
    #[inline]
    fn send(&mut self, rng: &mut Rng) {
        let step = self.pace.span.step as u32;
        self.received.clear();
        for first in (0..self.pace.batch as u32).map(|rank| rank * step) {
            let to_come = self.pace.length.map_or(u64::MAX, |length| length.saturating_sub(self.sent));
            let noisy = to_come.min(step.into()) as u32;
            if noisy > 0 {
                self.channel.draw(rng, first..first + noisy, &mut self.received);
            }
            self.sent += u64::from(step);
        }
    }

    /// The decoder's work since the last call.
    pub fn take_work(&mut self) -> Work {
        self.decoder.take_work()
    }

    /// The channel errors of the latest call of the decoder, with the cells numbered through its frames.
    pub(super) fn received(&self) -> &[SymbolError] {
        &self.received
    }

    /// How many frames of the latest call of the decoder have not come out yet.
    pub fn frames_ahead(&self) -> usize {
        self.ahead
    }

    /// The amplitudes of a frame of that call, in favour of what was sent. The channel must have ratios.
    pub fn read_amplitudes(&mut self, age: usize, amplitudes: &mut [f32]) {
        let mut room = vec![0.0; amplitudes.len()];
        let sizes =
            self.channel.llrs().expect("a soft decoder has a channel with ratios").amplitudes(age, &mut room);
        amplitudes.iter_mut().zip(sizes).for_each(|(amplitude, size)| *amplitude = size.abs());
        let first_cell = (self.pace.frames_of_a_call() - 1 - age) * amplitudes.len();
        for error in &self.received {
            let own = (error.cell as usize).checked_sub(first_cell).and_then(|cell| amplitudes.get_mut(cell));
            own.into_iter().for_each(|amplitude| *amplitude = -*amplitude);
        }
    }

    /// The ratios of the latest frames, if the channel has any.
    pub(super) fn llrs(&mut self) -> Option<WindowLlrs<'_>> {
        WindowLlrs::new(&mut *self.channel, self.sent, self.pace.length)
    }
}
