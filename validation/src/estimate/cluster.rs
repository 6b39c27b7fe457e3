//! One failure: a frame that kept errors, or such frames that lie so close together that they depend on each other.
//!
//! The output calls it a burst.

use std::ops::RangeInclusive;

use crate::frame::ring::Ring;
use crate::frame::{Shape, SymbolError};

/// The errors that one failure has left so far.
pub(super) struct Cluster {
    /// The wrong frames, symbols and bits.
    pub frames: u64,
    pub symbols: u64,
    pub bits: u64,
    /// Whether it was given up before it had ended.
    pub is_cut_short: bool,
    first: u64,
    last: u64,
    /// The frame and cell of each wrong symbol, while there are at most `most_cells`.
    cells: Vec<(u64, u32)>,
    most_cells: usize,
}

impl Cluster {
    /// An empty one, which has a shape for as long as it has at most so many wrong symbols.
    pub fn new(most_cells: usize) -> Self {
        Self {
            frames: 0,
            symbols: 0,
            bits: 0,
            is_cut_short: false,
            first: 0,
            last: 0,
            cells: Vec::new(),
            most_cells,
        }
    }

    pub fn clear(&mut self) {
        self.cells.clear();
        *self = Self { cells: std::mem::take(&mut self.cells), ..Self::new(self.most_cells) };
    }

    /// Adds errors of a frame. Frames come in order.
    pub fn add(&mut self, frame: u64, errors: &[SymbolError]) {
        if errors.is_empty() {
            return;
        }
        if self.frames == 0 {
            self.first = frame;
        }
        self.frames += u64::from(self.last() != Some(frame));
        self.last = frame;
        self.symbols += errors.len() as u64;
        self.bits += errors.iter().map(|error| u64::from(error.value.count_ones())).sum::<u64>();
        if self.is_small() {
            self.cells.extend(errors.iter().map(|error| (frame, error.cell)));
        }
    }

    /// Its first and last wrong frames, unless it is empty.
    pub fn extent(&self) -> Option<RangeInclusive<u64>> {
        (self.frames > 0).then_some(self.first..=self.last)
    }

    pub fn last(&self) -> Option<u64> {
        self.extent().map(|extent| *extent.end())
    }

    /// The frames from its first to its last errors.
    pub fn length(&self) -> u64 {
        self.extent().map_or(0, |extent| extent.end() + 1 - extent.start())
    }

    fn is_small(&self) -> bool {
        self.symbols <= self.most_cells as u64
    }

    /// Its shape in the numbering of a ring, unless it is too large to have one.
    pub fn shape(&self, ring: &Ring) -> Option<Shape> {
        self.is_small().then(|| ring.shape(self.cells.iter().copied()))
    }
}
