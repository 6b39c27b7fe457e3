//! Decoders of whole codes. Each of these modules imports only those after it:
//!
//! - `frame_by_frame`: a decoder for callers that choose the errors;
//! - `resolve`, `describe`: settings checked against a code, and put in words;
//! - `catalogue`: the one place that tells the decoders apart;
//! - `soft`, `hard`: the built-in decoders, each of which states an `Algorithm`;
//! - `algorithm`, `iterative`: what a decoder states, and the schedule and post-processing that they share;
//! - `settings`: `Decoding`, with the declaration of each setting;
//! - `own`: a user's decoder;
//! - `component`: the words of a window, and their bounded-distance decoders;
//! - `interface`: the [`FrameDecoder`] that all others see.
//!
//! A new decoder can be tried through [`own`]. To build it in:
//!
//! 1. Append a variant to `Decoder` in `settings/choices.rs`. The flags and `--help` take its spelling from there.
//! 2. State its `Algorithm` in a file under `hard/` or `soft/`, and name that in `catalogue.rs`. It builds a
//!    [`FrameDecoder`] of its own, or gives a `Strategy` to `iterative::build`. Its outcome must not depend on the
//!    order in which the errors are listed.
//! 3. Declare its settings in `settings/declaration.rs`. The command line and Python then take them, and
//!    `ERRFLOOR_WRITE=1 cargo test --test library python_keywords` writes out their types and help for Python.
//! 4. Add it to the comparison of the fast and plain implementations in `tests.rs`.

mod algorithm;
mod catalogue;
pub(crate) mod component;
mod describe;
mod frame_by_frame;
mod hard;
mod interface;
mod iterative;
pub mod own;
mod resolve;
pub(crate) mod settings;
mod soft;
#[cfg(test)]
mod symbol_tests;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod variant_tests;

pub(crate) use self::algorithm::Fitted;
pub use self::algorithm::Properties;
pub(crate) use self::frame_by_frame::FrameByFrame;
pub(crate) use self::interface::FrameDecoder;
pub use self::interface::Work;
pub use self::resolve::Oversize;
pub(crate) use self::soft::{PYNDIAH_ALPHA, PYNDIAH_BETA, Quantiser};
