//! The lists that the passes of a sweep hand to each other.

use super::few::Few;
use crate::frame::SymbolError;
use crate::frame::ring::{Block, Flip, Place, Ring};
use crate::machine::lanes::LANES;

/// The errors of a word that are queued in one move. A word with more counts as heavy.
pub(super) const COPIED: usize = 8;

/// The fewest errors, up to 255, with which a word needs a solver.
#[inline(always)]
pub(super) fn least_heavy(place: &Place, radius: usize) -> u8 {
    // Every other codeword is at least d − weight away.
    (if radius > COPIED { COPIED + 1 } else { place.d - radius }).min(255) as u8
}

pub(super) struct Queues {
    /// Flips, each as the index of its word above its place.
    pub flips: Vec<u32>,
    /// The row and the column of each error that is being received.
    pub arrivals: Vec<[u16; 2]>,
    /// The indices of the words that might miscorrect.
    pub heavy: Vec<u16>,
    /// Those of them that a table or the closed form has decoded, or failed to.
    pub solved: Vec<(u16, Few)>,
}

impl Queues {
    pub fn new(ring: &Ring) -> Self {
        let words = ring.places.iter().map(|place| place.words).fold(LANES, usize::max);
        Self {
            flips: vec![0; words * COPIED],
            arrivals: Vec::new(),
            heavy: vec![0; words],
            solved: vec![Default::default(); words],
        }
    }
}

/// The row and the column of each error that lies in a block, which may be the whole frame.
#[inline(always)]
pub(super) fn locate_errors<'a>(
    block: &Block,
    is_whole: bool,
    errors: &[SymbolError],
    room: &'a mut Vec<[u16; 2]>,
) -> &'a [[u16; 2]] {
    room.resize(room.len().max(errors.len()), [0; 2]);
    if is_whole && !block.is_triangle {
        // A frame has under 2^31 cells, so this reciprocal is exact, and narrow enough for vector instructions.
        let shift = 31 + block.width.next_power_of_two().ilog2();
        let reciprocal = (1_u64 << shift).div_ceil(block.width as u64) as u32;
        for (slot, error) in room.iter_mut().zip(errors) {
            let row = ((u64::from(error.cell) * u64::from(reciprocal)) >> shift) as u32;
            *slot = [row as u16, (error.cell - row * block.width as u32) as u16];
        }
        return &room[..errors.len()];
    }
    let mut count = 0;
    for (slot, error) in room.iter_mut().zip(errors.iter().filter(|error| block.holds(error.cell))) {
        let (row, column) = block.words_at(error.cell);
        *slot = [row as u16, column as u16];
        count += 1;
    }
    &room[..count]
}

/// Writes places of word `index` at the start of a queue of flips.
#[inline(always)]
pub(super) fn enqueue<const N: usize>(queue: &mut [u32], index: u16, places: [u16; N]) {
    let flips: [u32; N] = std::array::from_fn(|rank| u32::from(index) << 16 | u32::from(places[rank]));
    queue[..N].copy_from_slice(&flips);
}

/// The flips in a queue.
#[inline(always)]
pub(super) fn dequeue(queue: &[u32]) -> impl Iterator<Item = Flip> {
    queue.iter().map(|&flip| Flip::bit(flip as usize >> 16, flip as usize & 0xffff))
}
