//! Where the cells of a frame lie in the words.

use errfloor_codes::Layout;

use super::{Flip, stretch_start};
use crate::frame::SymbolError;

/// The cells of one link within a frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub first_cell: u32,
    pub cells: u32,
    /// The position whose words are the block's rows, and how many periods before the frame it lies.
    pub from: usize,
    pub shift: usize,
    /// The position whose words are the block's columns, in the frame's own period.
    pub to: usize,
    /// The symbol of a row at which the block starts.
    pub start: usize,
    pub width: usize,
    pub is_triangle: bool,
    /// `⌈2^64 / width⌉`, which divides any 32-bit cell exactly.
    reciprocal: u64,
}

impl Block {
    /// The two words that share a cell of this block, each as an index within its position.
    ///
    /// A rectangle runs row by row. A triangle runs along wrapped diagonals, which needs no square root.
    #[inline(always)]
    pub fn words_at(&self, cell: u32) -> (usize, usize) {
        let local = cell - self.first_cell;
        let (quotient, remainder) =
            if self.width == 1 { (local as usize, 0) } else { self.quotient_and_remainder(local) };
        if self.is_triangle {
            let other = remainder + quotient + 1;
            (remainder, if other >= self.width { other - self.width } else { other })
        } else {
            (quotient, remainder)
        }
    }

    /// Divides by the width, which must be above 1.
    #[inline(always)]
    pub fn quotient_and_remainder(&self, number: u32) -> (usize, usize) {
        let quotient = ((u128::from(self.reciprocal) * u128::from(number)) >> 64) as usize;
        (quotient, number as usize - quotient * self.width)
    }

    /// The cell that two words share: the inverse of [`Self::words_at`].
    pub fn cell(&self, row: usize, column: usize) -> u32 {
        let along_diagonals =
            |from: usize, to: usize| ((to + self.width - from) % self.width - 1) * self.width + from;
        let local = match self.is_triangle {
            true => along_diagonals(row, column).min(along_diagonals(column, row)),
            false => row * self.width + column,
        };
        self.first_cell + local as u32
    }

    #[inline(always)]
    pub fn holds(&self, cell: u32) -> bool {
        cell.wrapping_sub(self.first_cell) < self.cells
    }

    /// An error in this block, as a flip of its row.
    #[inline(always)]
    pub fn flip(&self, error: SymbolError) -> Flip {
        let (row, column) = self.words_at(error.cell);
        Flip { value: error.value, ..Flip::bit(row, self.start + column) }
    }

    /// A flip of a row as an error, if it lies in this block. Of a triangle's two views, one counts.
    pub fn error(&self, flip: Flip) -> Option<SymbolError> {
        let (row, column) = (usize::from(flip.index), usize::from(flip.at).checked_sub(self.start)?);
        (column < self.width && (!self.is_triangle || row < column))
            .then(|| SymbolError { cell: self.cell(row, column), value: flip.value })
    }
}

pub(super) fn blocks(layout: &Layout) -> Vec<Block> {
    let mut next_cell = 0;
    let block = |link: &errfloor_codes::Link| {
        let (cells, width) = (layout.link_symbols(link) as u32, layout.positions()[link.to].words);
        next_cell += cells;
        Block {
            first_cell: next_cell - cells,
            cells,
            from: link.from,
            shift: link.shift,
            to: link.to,
            start: stretch_start(layout, link.from, link.to, link.shift as isize),
            width,
            is_triangle: link.is_triangle(),
            reciprocal: (u64::MAX / width as u64).wrapping_add(1),
        }
    };
    layout.links().iter().map(block).collect()
}
