//! Numbers the words and symbols of a layout, in a ring of periods long enough for a decoding window.

mod block;

use errfloor_codes::{Layout, Side, Symbol};

pub(crate) use self::block::Block;
use self::block::blocks;
use crate::frame::Shape;
use crate::lanes::LANES;

/// One position in one period: the words `base..base + words`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Site {
    pub position: usize,
    pub base: usize,
}

/// A change to one symbol, as seen from a site: `value` is added to symbol `at` of word `index`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(align(8))]
pub(crate) struct Flip {
    pub index: u16,
    pub at: u16,
    pub value: Symbol,
}

impl Flip {
    /// The flip of one bit.
    #[inline(always)]
    pub fn bit(index: usize, at: usize) -> Self {
        Self { index: index as u16, at: at as u16, value: 1 }
    }

    /// The flip as one number, for hashing.
    pub fn key(self) -> u64 {
        u64::from(self.index) << 32 | u64::from(self.at) << 16 | u64::from(self.value)
    }
}

/// What the words of one position have in common.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    offset: usize,
    pub words: usize,
    pub n: usize,
    pub t: usize,
    pub d: usize,
    pub side: Side,
    /// In a position linked to itself, symbol `diagonal + index` of word `index` is known to be zero.
    pub diagonal: Option<usize>,
    /// The first symbol that a word shares with each neighbouring site.
    starts: Vec<usize>,
    /// The frames, counted from the position's own period, that hold the first and last of its symbols.
    pub frames: (usize, usize),
}

/// The other word through a symbol, for word 0 of a site.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Crossing {
    /// The other word, relative to the site's base and modulo the ring.
    pub word: u32,
    /// The symbol in that word, plus `span` times its position.
    pub column: u32,
}

/// The numbering. Word numbers wrap around, so periods that have left the window are used again.
#[derive(Clone, Debug)]
pub(crate) struct Ring {
    pub places: Vec<Place>,
    pub blocks: Vec<Block>,
    /// Room for one word: a power of two, at least 64 and at least every length.
    pub span: usize,
    /// For each position, `span` entries.
    pub crossings: Vec<Crossing>,
    /// The words in the ring, less one.
    pub mask: usize,
    /// Room for the words of one period: a power of two.
    stride: usize,
    is_chain: bool,
}

impl Ring {
    /// The numbering for a window of this many frames, which is 1 for a block code.
    pub fn new(layout: &Layout, window: usize) -> Self {
        let places = places(layout);
        let stride =
            places.iter().map(|place| place.words.next_multiple_of(LANES)).sum::<usize>().next_power_of_two();
        let mask = stride * (window + 2 * layout.memory()).next_power_of_two() - 1;
        let span = places.iter().map(|place| place.n).fold(64, usize::max).next_power_of_two();
        let mut crossings = vec![Crossing::default(); places.len() * span];
        for (position, place) in places.iter().enumerate() {
            for neighbour in layout.neighbours(position) {
                let other = &places[neighbour.position];
                let start = stretch_start(layout, neighbour.position, position, -neighbour.shift);
                let first = (neighbour.shift * stride as isize + other.offset as isize
                    - place.offset as isize) as usize;
                for index in 0..other.words {
                    crossings[position * span + neighbour.start + index] = Crossing {
                        word: (first.wrapping_add(index) & mask) as u32,
                        column: (neighbour.position * span + start) as u32,
                    };
                }
            }
        }
        Self { blocks: blocks(layout), places, span, crossings, mask, stride, is_chain: layout.is_chain() }
    }

    /// How many word numbers there are.
    pub fn words(&self) -> usize {
        self.mask + 1
    }

    /// How many periods the ring holds.
    pub fn periods(&self) -> usize {
        self.words() / self.stride
    }

    /// One block of a frame, and the site of its rows.
    pub fn block(&self, frame: usize, link: usize) -> (Site, Block) {
        let block = self.blocks[link];
        (self.site(frame.wrapping_sub(block.shift), block.from), block)
    }

    /// The cells in one frame.
    pub fn cells(&self) -> u32 {
        self.blocks.iter().map(|block| block.cells).sum()
    }

    /// The site of a position in a period. Periods wrap, so 0 may be preceded by `usize::MAX`.
    #[inline]
    pub fn site(&self, period: usize, position: usize) -> Site {
        Site { position, base: (period.wrapping_mul(self.stride) & self.mask) + self.places[position].offset }
    }

    /// The site that holds a word, and the word's index in it.
    pub fn locate(&self, word: usize) -> (Site, usize) {
        let position = self.places.partition_point(|place| place.offset <= word & (self.stride - 1)) - 1;
        let site = self.site(word / self.stride, position);
        (site, word - site.base)
    }

    /// The number of the other word through symbol `at` of any word of a site.
    #[inline(always)]
    pub fn crossing_word(&self, site: Site, at: usize) -> usize {
        (site.base + self.crossings[site.position * self.span + at].word as usize) & self.mask
    }

    /// The other word through a flipped symbol, and the symbol's place in it.
    #[inline(always)]
    pub fn cross(&self, site: Site, flip: Flip) -> (usize, usize) {
        let column = self.crossings[site.position * self.span + usize::from(flip.at)].column as usize;
        (self.crossing_word(site, usize::from(flip.at)), (column & (self.span - 1)) + usize::from(flip.index))
    }

    /// Where the words of `site` start to share symbols with those of `other`, if they do.
    pub fn stretch(&self, site: Site, other: Site) -> Option<usize> {
        self.places[site.position]
            .starts
            .iter()
            .copied()
            .find(|&start| self.crossing_word(site, start) == other.base)
    }

    /// Whether a flip lands on a symbol that is known to be zero.
    #[inline(always)]
    pub fn is_diagonal(&self, site: Site, flip: Flip) -> bool {
        self.places[site.position]
            .diagonal
            .is_some_and(|start| usize::from(flip.at) == start + usize::from(flip.index))
    }

    /// Whether every word is both a row and a column.
    pub fn is_symmetric(&self) -> bool {
        self.blocks.iter().any(|block| block.is_triangle)
    }

    /// The shape of a pattern, given as the frame and cell of each wrong symbol.
    pub fn shape(&self, cells: impl IntoIterator<Item = (u64, u32)>) -> Shape {
        let mut words = Vec::new();
        for (frame, cell) in cells {
            for block in self.blocks.iter().filter(|block| block.holds(cell)) {
                let (row, column) = block.words_at(cell);
                let along =
                    |period: i64, position: usize| period * self.places.len() as i64 + position as i64;
                words.push((along(frame as i64 - block.shift as i64, block.from), row));
                words.push((along(frame as i64, block.to), column));
            }
        }
        let weight = words.len() / 2;
        words.sort_unstable();
        words.dedup();
        if self.is_symmetric() {
            return Shape { rows: words.len(), cols: words.len(), weight };
        }
        let is_row = |along: i64| match self.is_chain {
            true => (along - words[0].0) % 2 == 0,
            false => self.places[along.rem_euclid(self.places.len() as i64) as usize].side == Side::Row,
        };
        let rows = words.iter().filter(|&&(along, _)| is_row(along)).count();
        Shape { rows, cols: words.len() - rows, weight }
    }
}

/// Where a word at `position` starts to share symbols with `other`, which lies `shift` periods later.
fn stretch_start(layout: &Layout, position: usize, other: usize, shift: isize) -> usize {
    let stretch = layout.neighbours(position).iter().find(|n| (n.position, n.shift) == (other, shift));
    stretch.expect("a link has a stretch at both ends").start
}

fn places(layout: &Layout) -> Vec<Place> {
    let mut offset = 0;
    let place = |(index, position): (usize, &errfloor_codes::Position)| {
        let neighbours = layout.neighbours(index);
        let frames = || neighbours.iter().map(|neighbour| neighbour.shift.max(0) as usize);
        let room = position.words.next_multiple_of(LANES);
        offset += room;
        Place {
            offset: offset - room,
            words: position.words,
            n: position.component.n(),
            t: position.component.t(),
            d: position.component.d(),
            side: position.side,
            diagonal: neighbours.iter().find(|n| (n.position, n.shift) == (index, 0)).map(|n| n.start),
            starts: neighbours.iter().map(|neighbour| neighbour.start).collect(),
            frames: (frames().min().unwrap_or(0), frames().max().unwrap_or(0)),
        }
    };
    layout.positions().iter().enumerate().map(place).collect()
}
