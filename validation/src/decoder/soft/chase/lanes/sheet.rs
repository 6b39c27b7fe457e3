//! The values of the words of one position, and how they get to the words that cross them.

use std::ops::Range;

use errfloor_codes::Neighbour;

use crate::decoder::soft::chase::level::{CERTAIN, Level};
use crate::machine::simd::{Row, Rows, Shuffles, WIDTH};

/// A block of fewer values is carried one by one.
const FEWEST_FOR_TILES: usize = 64;

/// The first `live` words of a group, in one row of each of some vectors. These reach a tile past the last bit.
#[derive(Clone, Copy)]
pub(super) struct Sender<'a, V> {
    pub vectors: &'a [V],
    pub row: usize,
    pub group: usize,
    pub live: usize,
}

/// Group after group of [`WIDTH`] words, each bit by bit. Lanes past the last word may hold anything.
#[derive(Clone, Default)]
pub(super) struct Sheet {
    rows: Vec<Row>,
    n: usize,
    words: usize,
}

impl Sheet {
    /// Words of length `n`, whose bits are all known.
    pub fn new(words: usize, n: usize) -> Self {
        // A tile may start at any bit.
        Self { rows: vec![Row::all(CERTAIN); n * words.div_ceil(WIDTH) + WIDTH], n, words }
    }

    pub fn groups(&self) -> Range<usize> {
        0..self.words.div_ceil(WIDTH)
    }

    /// The bits of a group.
    pub fn bits(&self, group: usize) -> &[Row] {
        &self.rows[group * self.n..][..self.n]
    }

    pub fn bits_mut(&mut self, group: usize) -> &mut [Row] {
        &mut self.rows[group * self.n..][..self.n]
    }

    pub fn sender(&self, group: usize) -> Sender<'_, Row> {
        let live = WIDTH.min(self.words - group * WIDTH);
        Sender { vectors: &self.rows[group * self.n..], row: 0, group, live }
    }

    #[inline(always)]
    pub fn set(&mut self, word: usize, at: usize, level: Level) {
        self.rows[word / WIDTH * self.n + at].0[word % WIDTH] = level;
    }

    /// Copies some bits of every word.
    pub fn copy(&mut self, from: &Self, bits: Range<usize>) {
        for group in self.groups() {
            self.bits_mut(group)[bits.clone()].copy_from_slice(&from.bits(group)[bits.clone()]);
        }
    }

    /// Writes the first `count` lanes of a tile as rows, from bit `at` of a group on.
    #[inline(always)]
    fn write<'a>(
        &mut self,
        simd: impl Shuffles,
        group: usize,
        at: usize,
        tile: impl Fn(usize) -> &'a Row + Copy,
        count: usize,
    ) {
        let rows = &mut self.rows[group * self.n + at..];
        match rows.first_chunk_mut() {
            Some(rows) if count >= WIDTH => simd.transpose(tile, rows),
            _ => {
                let mut whole = [Row::default(); WIDTH];
                simd.transpose(tile, &mut whole);
                rows[..count].copy_from_slice(&whole[..count]);
            }
        }
    }

    /// Takes `width` bits of each word from `start` on, which come word after word. `tiles` is room for a group.
    #[inline(always)]
    pub fn load<S: Shuffles>(
        &mut self,
        simd: S,
        start: usize,
        width: usize,
        levels: &[Level],
        tiles: &mut [[Row; WIDTH]],
    ) {
        for (group, words) in levels.chunks(WIDTH * width).enumerate() {
            for (lane, word) in words.chunks(width).enumerate() {
                let (whole, rest) = word.as_chunks();
                for (tile, part) in tiles.iter_mut().zip(whole) {
                    tile[lane % WIDTH].0 = *part;
                }
                if !rest.is_empty() {
                    tiles[whole.len()][lane].0[..rest.len()].copy_from_slice(rest);
                }
            }
            for (first, tile) in (0..width).step_by(WIDTH).zip(&*tiles) {
                self.write(simd, group, start + first, |rank| &tile[rank], width - first);
            }
        }
    }

    /// Takes the bits that its words share with those of a sender, as seen from that.
    #[inline(always)]
    pub fn take(&mut self, simd: impl Shuffles, neighbour: &Neighbour, sender: Sender<impl Rows>) {
        let Sender { vectors, row, group, live } = sender;
        let Neighbour { start, other_start, twist, .. } = *neighbour;
        if live * self.words < FEWEST_FOR_TILES || twist != 0 && self.words < WIDTH {
            for lane in 0..live {
                for (at, vector) in (start..).zip(&vectors[start..][..self.words]) {
                    let (other, other_at) = neighbour.cross(group * WIDTH + lane, at);
                    self.set(other, other_at, vector.row(row).0[lane]);
                }
            }
        } else if twist != 0 {
            for (rank, tile) in vectors[start..][..self.words].as_chunks::<WIDTH>().0.iter().enumerate() {
                let rows = &mut self.bits_mut(group ^ rank)[other_start + rank * WIDTH..][..WIDTH];
                for at in 0..WIDTH {
                    rows[at] = simd.twisted(tile[at].row(row), at);
                }
            }
        } else {
            for (own_group, tile) in self.groups().zip(vectors[start..].as_chunks::<WIDTH>().0) {
                self.write(simd, own_group, other_start + group * WIDTH, |rank| tile[rank].row(row), live);
            }
        }
    }
}
