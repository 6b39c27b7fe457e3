//! The weakest bits of words side by side.
//!
//! Keeping the least few of many costs more for each that is kept. So the bits go in blocks, of which only the weakest bit
//! is entered. The bits that are sought then lie in as many blocks, which are searched again.

use super::grid::{Grid, spots};
use crate::machine::simd::{Simd, Vector};

/// The bits in a block.
const BLOCK: usize = 4;

/// Puts a key into a rising list, whose last one falls out.
#[inline(always)]
fn insert<V: Vector>(kept: &mut [V], mut key: V) {
    for kept in kept {
        [*kept, key] = kept.sort_zipped(key);
    }
}

/// Fills one half of each of `least`, of which there are at most `KEPT`, with the least of that half of the keys.
#[inline(never)]
fn keep_least<S: Simd, const KEPT: usize>(
    simd: S,
    keys: &[[S::Vector; 2]],
    half: usize,
    least: &mut [[S::Vector; 2]],
) {
    simd.run(
        #[inline(always)]
        || {
            // The larger of a pair is sought only together with the smaller, so half as many of those are kept.
            let mut smaller = [simd.splat(-1); KEPT];
            let mut larger = smaller;
            let (pairs, rest) = keys.as_chunks();
            for [one, other] in pairs {
                let sorted = one[half % 2].sort_zipped(other[half % 2]);
                insert(&mut smaller, sorted[0]);
                insert(&mut larger[..KEPT / 2], sorted[1]);
            }
            for key in rest {
                insert(&mut smaller, key[half % 2]);
            }
            for rank in 0..KEPT / 2 {
                insert(&mut smaller[2 * rank + 1..], larger[rank]);
            }
            least.iter_mut().zip(smaller).for_each(|(least, key)| least[half % 2] = key);
        },
    );
}

pub(super) struct Weakest<V> {
    /// The places of the weakest bits, the weakest first. Of two equal ones the earlier is the weaker.
    pub places: Vec<V>,
    pub sizes: Vec<V>,
    /// The bits or blocks to choose from, and those chosen: each a place and a size, zipped.
    keys: Vec<[V; 2]>,
    least: Vec<[V; 2]>,
    /// The spots of the bits that are searched again, and their sizes.
    spots: Vec<V>,
    found: Vec<V>,
}

impl<V: Vector> Weakest<V> {
    /// For `count` bits of words with at most `n`.
    pub fn new(zero: V, count: usize, n: usize) -> Self {
        let rows = vec![zero; count * BLOCK];
        Self {
            places: vec![zero; count],
            sizes: vec![zero; count],
            keys: vec![[zero; 2]; n],
            least: vec![[zero; 2]; count],
            spots: rows.clone(),
            found: rows,
        }
    }

    /// Searches the first `reach` bits of a grid of sizes.
    #[inline(always)]
    pub fn find<S: Simd<Vector = V>>(&mut self, simd: S, grid: &mut Grid<V>, reach: usize) {
        // The second search goes lane by lane, so the more lanes there are, the longer a word must be to gain from it.
        if reach < V::LANES * self.places.len() {
            let mut place = simd.splat(0);
            for (key, &size) in self.keys.iter_mut().zip(&grid.rows[..reach]) {
                *key = place.zip(size);
                place = place + simd.splat(1);
            }
            return self.choose(simd, reach);
        }
        let (blocks, _) = grid.rows[..reach].as_chunks::<BLOCK>();
        let mut place = simd.splat(0);
        for (key, &[a, b, c, d]) in self.keys.iter_mut().zip(blocks) {
            *key = place.zip(a.min(b).min(c.min(d)));
            place = place + simd.splat(BLOCK as i16);
        }
        self.choose(simd, blocks.len());

        let count = self.places.len() * BLOCK;
        for (spots_of_block, &first) in self.spots.as_chunks_mut::<BLOCK>().0.iter_mut().zip(&self.places) {
            for (offset, spot) in (0..).zip(spots_of_block) {
                *spot = spots(simd, first + simd.splat(offset));
            }
        }
        grid.read(&self.spots, &mut self.found);
        let keys = self.keys.as_chunks_mut::<BLOCK>().0.iter_mut();
        for ((keys, sizes), &first) in keys.zip(self.found.as_chunks::<BLOCK>().0).zip(&self.places) {
            for offset in 0..BLOCK {
                keys[offset] = (first + simd.splat(offset as i16)).zip(sizes[offset]);
            }
        }
        // The bits after the whole blocks are always searched.
        let rest = &grid.rows[reach - reach % BLOCK..reach];
        for (key, &size) in self.keys[count..].iter_mut().zip(rest) {
            *key = place.zip(size);
            place = place + simd.splat(1);
        }
        self.choose(simd, count + rest.len());
    }

    /// Takes the least of the first `count` keys.
    #[inline(always)]
    fn choose<S: Simd<Vector = V>>(&mut self, simd: S, count: usize) {
        let keep = match self.least.len() {
            ..=4 => keep_least::<S, 4>,
            5 => keep_least::<S, 5>,
            6 => keep_least::<S, 6>,
            7 | 8 => keep_least::<S, 8>,
            _ => keep_least::<S, 12>,
        };
        (0..2).for_each(|half| keep(simd, &self.keys[..count], half, &mut self.least));
        for ((place, size), &key) in self.places.iter_mut().zip(&mut self.sizes).zip(&self.least) {
            [*place, *size] = Vector::unzip(key);
        }
    }
}
