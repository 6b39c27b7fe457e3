//! Numbers the words and symbols of a layout, in a ring of periods long enough for a decoding window.

mod block;
mod flip;
mod packing;
mod place;

use std::ops::Range;

use errfloor_codes::{Layout, SentWith, Side, Sites};

use self::block::blocks;
pub(crate) use self::block::{Block, Divisor};
pub(crate) use self::flip::Flip;
pub(crate) use self::packing::Packing;
use self::place::places;
pub(crate) use self::place::{Place, Stretch};
use crate::frame::Shape;
use crate::machine::lanes::LANES;

/// One position in one period: the words `base..base + words`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Site {
    pub position: usize,
    pub base: usize,
}

/// The other word through a symbol, for word 0 of a site.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Crossing {
    /// The other word, relative to the site's base and modulo the ring.
    pub word: u32,
    /// The symbol in that word, plus `word_room` times its position.
    pub column: u32,
}

impl Crossing {
    /// The same for word `index` of the site, given the ring's `twist`.
    #[inline(always)]
    pub fn of(self, index: usize, twist: usize) -> (usize, usize) {
        (self.word as usize ^ index & twist, self.column as usize + (index & !twist))
    }
}

/// The numbering. Word numbers wrap around, so periods that have left the window are used again.
#[derive(Clone, Debug)]
pub(crate) struct Ring {
    pub places: Vec<Place>,
    pub blocks: Vec<Block>,
    /// Room for one word: a power of two, at least 64 and at least every length.
    pub word_room: usize,
    /// For each position, `word_room` entries.
    pub crossings: Vec<Crossing>,
    /// The words in the ring, less one.
    pub mask: usize,
    /// Room for the words of one period: a power of two.
    stride: usize,
    /// The bits of a word's index that change which word crosses it at a symbol. Only oFEC has any.
    pub twist: usize,
    pub sent_with: SentWith,
    pub memory: usize,
    /// Without one, every site has room for a multiple of [`LANES`] words.
    pub packing: Option<Packing>,
    cells: u32,
    sites: Sites,
}

impl Ring {
    /// The numbering for a window of this many frames, which is 1 for a block code.
    pub fn new(layout: &Layout, window: usize) -> Self {
        Self::with_packing(layout, window, None)
    }

    /// The same with narrow sites packed, where they can be. Only the fast store for binary codes takes that.
    pub fn packed(layout: &Layout, window: usize) -> Self {
        Self::with_packing(layout, window, Packing::of(layout))
    }

    fn with_packing(layout: &Layout, window: usize, packing: Option<Packing>) -> Self {
        let sites = layout.sites();
        let blocks = blocks(layout);
        let memory = layout.memory();
        let (places, room) = places(layout, &sites, &blocks, packing.map_or(LANES, |packing| packing.room));
        let stride = room.next_power_of_two();
        let mask = (stride * (window + 2 * memory).next_power_of_two()).max(LANES) - 1;
        let word_room = places.iter().map(|place| place.n).fold(64, usize::max).next_power_of_two();
        let mut crossings = vec![Crossing::default(); places.len() * word_room];
        for (position, place) in places.iter().enumerate() {
            for neighbour in layout.neighbours(position) {
                let other = &places[neighbour.position];
                let first = (neighbour.shift * stride as isize + other.offset as isize
                    - place.offset as isize) as usize;
                for at in neighbour.start..neighbour.start + other.words {
                    let (index, other_at) = neighbour.cross(0, at);
                    crossings[position * word_room + at] = Crossing {
                        word: (first.wrapping_add(index) & mask) as u32,
                        column: (neighbour.position * word_room + other_at) as u32,
                    };
                }
            }
        }
        let twist = layout.neighbours(0)[0].twist;
        let sent_with = layout.sent_with();
        let cells = layout.frame_symbols() as u32;
        Self {
            blocks,
            places,
            word_room,
            crossings,
            mask,
            stride,
            twist,
            sent_with,
            memory,
            packing,
            cells,
            sites,
        }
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
        self.cells
    }

    /// The site of a position in a period. Periods wrap, so 0 may be preceded by `usize::MAX`.
    #[inline]
    pub fn site(&self, period: usize, position: usize) -> Site {
        Site { position, base: (period.wrapping_mul(self.stride) & self.mask) + self.places[position].offset }
    }

    /// The word numbers of `count` periods from `first` on. They may run past the end of the ring.
    pub fn words_of(&self, first: usize, count: usize) -> Range<usize> {
        let start = self.site(first, 0).base;
        start..start + count * self.stride
    }

    /// The site that holds a word, and the word's index in it.
    pub fn locate(&self, word: usize) -> (Site, usize) {
        let position = self.places.partition_point(|place| place.offset <= word & (self.stride - 1)) - 1;
        let site = self.site(word / self.stride, position);
        (site, word - site.base)
    }

    /// The number of the other word through symbol `at` of word `index` of a site.
    #[inline(always)]
    pub fn crossing_word(&self, site: Site, index: usize, at: usize) -> usize {
        (site.base + self.crossings[site.position * self.word_room + at].of(index, self.twist).0) & self.mask
    }

    /// The other word through a flipped symbol, and the symbol's place in it.
    #[inline(always)]
    pub fn cross(&self, site: Site, flip: Flip) -> (usize, usize) {
        let crossing = self.crossings[site.position * self.word_room + usize::from(flip.at)];
        let (word, column) = crossing.of(flip.index.into(), self.twist);
        ((site.base + word) & self.mask, column & (self.word_room - 1))
    }

    /// A symbol's two names: its word and place as seen from `site`, and from the other side.
    #[inline]
    pub fn views(&self, site: Site, flip: Flip) -> [(usize, usize); 2] {
        [(site.base + usize::from(flip.index), usize::from(flip.at)), self.cross(site, flip)]
    }

    /// The site that crosses `site` in one of its stretches.
    pub fn across(&self, site: Site, stretch: &Stretch) -> Site {
        self.site(
            (site.base / self.stride).wrapping_add_signed(stretch.neighbour.shift),
            stretch.neighbour.position,
        )
    }

    /// The symbols that the words of `site` share with those of `other`, if they do.
    pub fn stretch(&self, site: Site, other: Site) -> Option<&Stretch> {
        let ahead = (other.base / self.stride + self.memory).wrapping_sub(site.base / self.stride);
        let shift = (ahead & (self.periods() - 1)) as isize - self.memory as isize;
        let offset = shift * self.places.len() as isize + other.position as isize - site.position as isize;
        self.places[site.position].stretch_to(offset)
    }

    /// Rows or columns, if the words split into the two.
    pub fn side(&self, site: Site) -> Option<Side> {
        self.sites
            .has_sides()
            .then(|| self.sites.side(self.sites.site(site.base / self.stride, site.position)))
    }

    /// The same for the site that comes `later` sites after the first of some period, which counts as period 0.
    pub fn side_after(&self, later: usize) -> Option<Side> {
        self.sites.has_sides().then(|| self.sites.side(later))
    }

    /// Whether a flip lands on a symbol that is known to be zero.
    #[inline(always)]
    pub fn is_diagonal(&self, site: Site, flip: Flip) -> bool {
        self.places[site.position]
            .diagonal
            .is_some_and(|start| usize::from(flip.at) == start + usize::from(flip.index))
    }

    /// Whether some words cross others of their own site.
    pub fn is_symmetric(&self) -> bool {
        self.blocks.iter().any(|block| block.is_triangle)
    }

    /// The block that holds a cell.
    #[inline]
    pub fn block_of(&self, cell: u32) -> &Block {
        &self.blocks[self.blocks.partition_point(|block| block.first_cell <= cell) - 1]
    }

    /// The two words through a cell of a frame, the earlier first. Each is an index in a site of the unrolled layout,
    /// in which frame 0 reaches period `memory`.
    #[inline]
    pub fn ends(&self, frame: usize, cell: u32) -> [(usize, usize); 2] {
        let block = self.block_of(cell);
        let (row, column) = block.words_at(cell);
        let site = self.sites.site(frame + self.memory - block.shift, block.from);
        let stretch = self.places[block.from].stretch_at(block.start + column);
        let (other, _) = stretch.neighbour.cross(row, block.start + column);
        [(site, row), (site.wrapping_add_signed(stretch.offset), other)]
    }

    /// The shape of a pattern, given as the frame and cell of each wrong symbol.
    pub fn shape(&self, cells: impl IntoIterator<Item = (u64, u32)>) -> Shape {
        let mut words: Vec<_> =
            cells.into_iter().flat_map(|(frame, cell)| self.ends(frame as usize, cell)).collect();
        let weight = words.len() / 2;
        words.sort_unstable();
        words.dedup();
        if !self.sites.has_sides() {
            return Shape { rows: words.len(), cols: words.len(), weight };
        }
        let oldest =
            words.first().filter(|_| self.memory > 0).map_or(Side::Row, |word| self.sites.side(word.0));
        let rows = words.iter().filter(|word| self.sites.side(word.0) == oldest).count();
        Shape { rows, cols: words.len() - rows, weight }
    }
}
