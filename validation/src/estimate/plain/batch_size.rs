//! How many frames a batch counts.

use errfloor_codes::{Code, Span};

/// A block code's batch takes about a millisecond: short against a run, long against handing it over.
const BLOCK_SYMBOLS: u64 = 1 << 22;
const MOST_BLOCK_FRAMES: u64 = 1 << 12;
/// A chain's batch is long, so that the lead-in costs at most 4% and long clusters have room.
const CHAIN_SYMBOLS: u64 = 1 << 26;
const MOST_CHAIN_FRAMES: u64 = 1 << 14;
const LEAST_CHAIN_WINDOWS: u64 = 128;

/// The counted frames in a batch.
pub(super) fn frames(code: &Code, span: Span) -> u64 {
    let holding = |symbols: u64| symbols.div_ceil(code.layout().frame_symbols()).next_power_of_two();
    if !code.layout().is_chain() {
        return holding(BLOCK_SYMBOLS).min(MOST_BLOCK_FRAMES);
    }
    // Whole steps count each place of the window equally often.
    let Span { held, step, .. } = span;
    let least = LEAST_CHAIN_WINDOWS * held as u64;
    holding(CHAIN_SYMBOLS).min(MOST_CHAIN_FRAMES).max(least).next_multiple_of(step as u64)
}
