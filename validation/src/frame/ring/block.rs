//! Where the cells of a frame lie in the words.

use errfloor_codes::{Layout, Link, SentWith};

use super::Flip;
use crate::frame::symbol::SymbolError;

/// The cells of a frame that lie in one stretch of the words of one site: a link, or all that those words send.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub first_cell: u32,
    pub cells: u32,
    /// The position whose words are the block's rows, and how many periods before the frame it lies.
    pub from: usize,
    pub shift: usize,
    /// The symbol of a row at which the block starts.
    pub start: usize,
    pub width: usize,
    pub is_triangle: bool,
    /// Whether column `j` is word `j` of one site, for every row.
    pub is_one_link: bool,
    columns: Divisor,
}

/// A number by which any 32-bit number is divided quickly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Divisor {
    value: usize,
    /// `⌈2^64 / value⌉`, or 0 for 1.
    reciprocal: u64,
}

impl Divisor {
    pub fn new(value: usize) -> Self {
        Self { value, reciprocal: (u64::MAX / value as u64).wrapping_add(1) }
    }

    /// The quotient and the remainder.
    #[inline(always)]
    pub fn divide(self, number: u32) -> (usize, usize) {
        if self.value == 1 { (number as usize, 0) } else { self.divide_by_several(number) }
    }

    #[inline(always)]
    fn divide_by_several(self, number: u32) -> (usize, usize) {
        let quotient = ((u128::from(self.reciprocal) * u128::from(number)) >> 64) as usize;
        (quotient, number as usize - quotient * self.value)
    }
}

impl Block {
    /// The row and the column of a cell of this block.
    ///
    /// A rectangle runs row by row. A triangle runs along wrapped diagonals, which needs no square root.
    #[inline(always)]
    pub fn words_at(&self, cell: u32) -> (usize, usize) {
        let (quotient, remainder) = self.columns.divide(cell - self.first_cell);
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
        self.columns.divide_by_several(number)
    }

    /// The cell of a row and a column: the inverse of [`Self::words_at`].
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
        let row = usize::from(flip.index);
        let column = usize::from(flip.at).checked_sub(self.start)?;
        (column < self.width && (!self.is_triangle || row < column))
            .then(|| SymbolError { cell: self.cell(row, column), value: flip.value })
    }
}

/// The blocks of a frame, in the order of their cells.
pub(super) fn blocks(layout: &Layout) -> Vec<Block> {
    let mut next_cell = 0;
    let block = |(from, links): (usize, Vec<&Link>)| {
        let cells = links.iter().map(|link| layout.link_symbols(link) as u32).sum();
        let width: usize = links.iter().map(|link| layout.positions()[link.to].words).sum();
        let stretches = layout.neighbours(from).iter().filter(|neighbour| neighbour.shift >= 0);
        let first = (stretches
            .filter(|neighbour| links.len() > 1 || *links[0] == layout.links()[neighbour.link]))
        .min_by_key(|neighbour| neighbour.start)
        .expect("a link has a stretch at its earlier end");
        next_cell += cells;
        Block {
            first_cell: next_cell - cells,
            cells,
            from,
            shift: layout.link_frame(links[0]),
            start: first.start,
            width,
            is_triangle: links[0].is_triangle(),
            is_one_link: links.len() == 1 && first.twist == 0,
            columns: Divisor::new(width),
        }
    };
    let sent_by =
        |from: usize| (from, layout.links().iter().filter(|link| link.from == from).collect::<Vec<_>>());
    let groups: Vec<_> = match layout.sent_with() {
        SentWith::Later => layout.links().iter().map(|link| (link.from, vec![link])).collect(),
        SentWith::Earlier => {
            (0..layout.positions().len()).map(sent_by).filter(|group| !group.1.is_empty()).collect()
        }
    };
    groups.into_iter().map(block).collect()
}
