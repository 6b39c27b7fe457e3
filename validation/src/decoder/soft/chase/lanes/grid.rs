//! One value for each bit of a batch of words, where each word goes to places of its own.
//!
//! Such steps take a lane at a time, which is quicker than the gather instructions are. They are kept out of line, so that
//! the compiler does not pass each number through a vector.

use std::array::from_fn;

use crate::decoder::soft::chase::level::{CERTAIN, Level};
use crate::machine::lanes::LANES;
use crate::machine::simd::{Rows, Simd, Vector, WIDTH, lanes_of, lanes_of_mut};

/// With so many values, every number of 16 bits is a *spot* in the grid, and none needs a check.
const SPOTS: usize = 1 << 16;
/// The entries of [`Grid::write`] that look up their spots together. A load may have to wait for the address of each
/// earlier store, and so would wait out every look-up.
const TOGETHER: usize = 4;
/// In place of a metric: no such candidate.
pub(super) const NONE: Level = CERTAIN;
/// The numbers of lists that [`weigh_and_enter`] takes.
pub(super) const LIST_COUNTS: [usize; 5] = [1, 2, 3, 4, 16];

/// The longest word that vectors of so many lanes take. After its bits come two rows that stand for what a decoding can
/// give in place of a bit: no flip, which costs nothing, and a failure, which costs too much.
pub(super) const fn longest_word(lanes: usize) -> usize {
    SPOTS / lanes - 2
}

/// The spots of the bits at these places, each in the word of its lane. Anything above the place is dropped.
#[inline(always)]
pub(super) fn spots<S: Simd>(simd: S, places: S::Vector) -> S::Vector {
    places.mul_low(simd.splat(S::Vector::LANES as i16)) | simd.lane_numbers()
}

pub(super) struct Grid<V> {
    pub rows: Vec<V>,
}

impl<V: Vector> Grid<V> {
    pub fn new(value: V) -> Self {
        // A tile may start at any bit.
        Self { rows: vec![value; SPOTS / V::LANES + WIDTH] }
    }

    #[inline(always)]
    pub fn values(&mut self) -> &mut [Level; SPOTS] {
        &mut lanes_of_mut(&mut self.rows).as_chunks_mut().0[0]
    }

    #[inline(always)]
    pub fn read(&mut self, spots: &[V], values: &mut [V]) {
        read(self.values(), lanes_of(spots), lanes_of_mut(values));
    }

    #[inline(always)]
    pub fn write(&mut self, spots: &[V], values: &[V]) {
        write(self.values(), lanes_of(spots), lanes_of(values));
    }
}

#[inline(always)]
pub(super) fn unsigned(number: i16) -> usize {
    (number as u16).into()
}

#[inline(never)]
fn read(grid: &[Level; SPOTS], spots: &[i16], values: &mut [Level]) {
    for (values, spots) in values.as_chunks_mut::<WIDTH>().0.iter_mut().zip(spots.as_chunks::<WIDTH>().0) {
        (0..WIDTH).for_each(|lane| values[lane] = grid[unsigned(spots[lane])]);
    }
}

#[inline(never)]
fn write(grid: &mut [Level; SPOTS], spots: &[i16], values: &[Level]) {
    for (values, spots) in values.as_chunks::<WIDTH>().0.iter().zip(spots.as_chunks::<WIDTH>().0) {
        for first in (0..WIDTH).step_by(TOGETHER) {
            let entries: [_; TOGETHER] =
                from_fn(|rank| (unsigned(spots[first + rank]), values[first + rank]));
            entries.into_iter().for_each(|(spot, value)| grid[spot] = value);
        }
    }
}

/// Adds to some metrics the unsigned sizes at their spots, and lowers the competitors there to the sums. `spots` is lists
/// that are as long as `metrics`. Bit `b` of `chosen[c]` stands for entry `64·c + b`.
pub(super) fn weigh_and_enter<S: Simd>(
    simd: S,
    chosen: &[u64],
    spots: &[i16],
    metrics: &mut [Level],
    sizes: &[Level; SPOTS],
    competitors: &mut [Level; SPOTS],
) {
    let for_lists = match spots.len() / metrics.len() {
        1 => with_lists::<S, 1>,
        2 => with_lists::<S, 2>,
        3 => with_lists::<S, 3>,
        4 => with_lists::<S, 4>,
        _ => with_lists::<S, 16>,
    };
    for_lists(simd, chosen, spots.as_chunks().0, metrics.as_chunks_mut().0, sizes, competitors);
}

#[inline(never)]
fn with_lists<S: Simd, const N: usize>(
    simd: S,
    chosen: &[u64],
    spots: &[[i16; LANES]],
    metrics: &mut [[Level; LANES]],
    sizes: &[Level; SPOTS],
    competitors: &mut [Level; SPOTS],
) {
    simd.run(
        #[inline(always)]
        move || {
            let chunks = metrics.len();
            for (chunk, (metrics, &chosen)) in metrics.iter_mut().zip(chosen).enumerate() {
                let lists: [_; N] = from_fn(|list| &spots[list * chunks + chunk]);
                let first = |rest: u64| {
                    let entry = rest.trailing_zeros() as usize % LANES;
                    (entry, lists.map(|list| unsigned(list[entry])))
                };
                // Each turn fetches the spots of the next entry, so that no load waits for the address of a store.
                let mut rest = chosen;
                let mut next = first(rest);
                while rest != 0 {
                    rest &= rest - 1;
                    let (entry, spots) = std::mem::replace(&mut next, first(rest));
                    let add = |sum: usize, &spot: &usize| sum.wrapping_add(unsigned(sizes[spot]));
                    let metric = spots.iter().fold(unsigned(metrics[entry]), add).min(NONE as usize) as Level;
                    metrics[entry] = metric;
                    spots.into_iter().for_each(|spot| competitors[spot] = metric.min(competitors[spot]));
                }
            }
        },
    );
}

/// The lanes of the rows at these places.
#[inline(never)]
pub(super) fn pick<V: Vector>(rows: &[V], places: &V) -> V {
    let mut picked = *places;
    for (lane, value) in picked.lanes_mut().iter_mut().enumerate() {
        *value = rows[places.index(lane)].lanes()[lane];
    }
    picked
}
