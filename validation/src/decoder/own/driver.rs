//! Runs a user's decoder as a [`FrameDecoder`]: keeps its window, and watches its contract.

use std::fmt::Display;
use std::sync::Arc;

use errfloor_codes::Symbol;

use super::window::Window;
use crate::decoder::interface::{FrameDecoder, Work};
use crate::error::{Error, abort};
use crate::frame::{Backlog, Llrs, SymbolError};

/// A block code's decoder is given one frame in so many twice. It costs under 1%.
const RECHECK_PERIOD: u64 = 128;

/// Why a decoder cannot go on. It ends the run, whose [`SimulationError::Decoder`](Error::Decoder) quotes it.
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

/// A decoder of your own, of hard decisions.
///
/// The contract:
/// - The zero word is sent, so the symbols that it is given are the errors. A real decoder must not use that knowledge;
///   a genie does. No errors in give no errors out.
/// - The same errors give the same result: in a block code whatever came before, in a chain since the last reset.
///
/// Each thread has a decoder of its own.
pub trait Decode: Send {
    /// Turns the errors of a [`Window`] into those that are left.
    ///
    /// In a chain the window then moves on by its step. The older frames come back as this call leaves them.
    fn decode(&mut self, errors: &mut [Symbol]) -> Result<(), Failure>;

    /// A new stretch of a chain begins, after frames without errors. Forget what earlier calls have noted.
    fn reset(&mut self) -> Result<(), Failure> {
        Ok(())
    }
}

pub(super) struct Driver {
    name: String,
    decoder: Box<dyn Decode>,
    window: Arc<Window>,
    /// The window is `symbols[start..]`, as far as it goes. A chain has room for two, so that it is seldom moved back.
    symbols: Vec<Symbol>,
    start: usize,
    calls: u64,
    residual: Vec<SymbolError>,
}

/// The error of a decoder that has failed, or has broken its contract.
pub(super) fn fault(name: &str, what: impl Display) -> Error {
    Error::Decoder(format!("decoder {name:?} {what}"))
}

pub(super) fn inconstant(name: &str) -> Error {
    fault(
        name,
        "gave two results for the same errors, so its error rate cannot be estimated; seed any random choices from \
         the errors, and keep nothing from one frame to the next (in a chain, nothing past `reset`)",
    )
}

impl Driver {
    pub fn new(name: &str, decoder: Box<dyn Decode>, window: Arc<Window>) -> Self {
        let frames = 2 * window.frames() - 1;
        let symbols = vec![0; frames * window.frame_size()];
        Self { name: name.to_owned(), decoder, window, symbols, start: 0, calls: 0, residual: Vec::new() }
    }

    fn is_chain(&self) -> bool {
        self.window.code().layout().is_chain()
    }

    /// Moves the window on by a frame.
    pub fn receive(&mut self, errors: &[SymbolError]) {
        let size = self.window.frame_size();
        let kept = (self.window.frames() - 1) * size;
        self.start += size;
        if self.start + kept == self.symbols.len() {
            self.symbols.copy_within(self.start.., 0);
            self.start = 0;
        }
        let newest = &mut self.symbols[self.start + kept..][..size];
        newest.fill(0);
        self.window.write(errors, newest);
    }

    /// Calls the decoder on the window as it stands.
    pub fn call(&mut self) {
        let window = &self.window;
        let size = self.window.frame_size();
        let symbols = &mut self.symbols[self.start..][..window.frames() * size];
        if let Err(cause) = self.decoder.decode(symbols) {
            abort(fault(&self.name, format_args!("failed: {cause}")));
        }
        let most = (1_u32 << window.code().symbol_bits()) - 1;
        if u32::from(symbols.iter().fold(0, |any, value| any | value)) > most {
            abort(fault(
                &self.name,
                format_args!("left a symbol above {most}; add to errors with exclusive or"),
            ));
        }
        if window.frames() > 1 && window.has_unsent_places() {
            // The next call is to see only what was sent.
            for frame in symbols.chunks_exact_mut(size) {
                window.read(frame, &mut self.residual);
                frame.fill(0);
                window.write(&self.residual, frame);
            }
        }
    }

    /// Lists the errors of the frame that came `age` steps ago.
    pub fn read(&mut self, age: usize) -> &[SymbolError] {
        let size = self.window.frame_size();
        let start = self.start + (self.window.frames() - 1 - age) * size;
        self.window.read(&self.symbols[start..][..size], &mut self.residual);
        &self.residual
    }

    /// Whether any frame of the window has errors.
    pub fn holds_errors(&mut self) -> bool {
        (0..self.window.frames()).any(|age| !self.read(age).is_empty())
    }

    /// Takes a step of one frame.
    fn decode_frame(&mut self, errors: &[SymbolError]) -> &[SymbolError] {
        self.receive(errors);
        self.call();
        self.read(self.window.span().delay)
    }

    /// Takes a frame of a block code. One without errors needs no call, and now and then one is tried twice.
    fn decode_block(&mut self, errors: &[SymbolError]) -> &[SymbolError] {
        if errors.is_empty() {
            return &[];
        }
        self.decode_frame(errors);
        self.calls += 1;
        if self.calls.is_multiple_of(RECHECK_PERIOD) {
            let first = self.residual.clone();
            if self.decode_frame(errors) != first {
                abort(inconstant(&self.name));
            }
        }
        &self.residual
    }

    /// Takes a step of several frames.
    fn decode_step(&mut self, frames: usize, errors: &[SymbolError]) -> &[SymbolError] {
        let cells = self.window.code().layout().frame_symbols() as u32;
        let mut received = Backlog::new(cells);
        received.fill(errors);
        (0..frames).for_each(|_| self.receive(received.next_frame()));
        self.call();
        let mut left = Vec::new();
        for frame in 0..frames {
            let age = self.window.span().delay - frame;
            left.extend(self.read(age).iter().map(|error| error.after(frame as u32 * cells)));
        }
        self.residual = left;
        &self.residual
    }
}

impl FrameDecoder for Driver {
    fn decode(&mut self, frames: usize, errors: &[SymbolError], _: Option<&mut dyn Llrs>) -> &[SymbolError] {
        if !self.is_chain() {
            self.decode_block(errors)
        } else if frames == 1 {
            self.decode_frame(errors)
        } else {
            self.decode_step(frames, errors)
        }
    }

    fn reset(&mut self) {
        if self.is_chain() {
            self.start = 0;
            self.symbols[..self.window.frames() * self.window.frame_size()].fill(0);
            if let Err(cause) = self.decoder.reset() {
                abort(fault(&self.name, format_args!("failed: {cause}")));
            }
        }
    }

    fn take_work(&mut self) -> Work {
        Work::default()
    }
}
