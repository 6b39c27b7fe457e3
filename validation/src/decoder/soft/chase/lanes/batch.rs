//! Which groups of words share the vectors.

use crate::decoder::soft::chase::engine::Slot;
use crate::frame::ring::{Flip, Ring};
use crate::machine::lanes::ones;
use crate::machine::simd::{Row, Rows, Simd, Vector, WIDTH};

/// Up to [`WIDTH`] words of a slot, which take one row of a vector.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub slot: Slot,
    /// The slot's number in its stage, and the group's in the slot.
    pub rank: usize,
    pub index: usize,
    /// The lanes that hold words.
    pub live: usize,
}

/// The groups in a vector, which have the same component. In place of a second there may be the first, without words.
#[derive(Clone, Copy)]
pub(super) struct Batch(pub [Group; 2]);

/// Lists the batches of some slots, with up to `rows` groups in each. `component_of` numbers that of each position.
pub(super) fn list(
    ring: &Ring,
    slots: &[Slot],
    component_of: &[usize],
    rows: usize,
    batches: &mut Vec<Batch>,
) {
    batches.clear();
    for (rank, &slot) in slots.iter().enumerate() {
        let words = ring.places[slot.position].words;
        for index in 0..words.div_ceil(WIDTH) {
            let group = Group { slot, rank, index, live: WIDTH.min(words - index * WIDTH) };
            let fits = |other: &Group| component_of[other.slot.position] == component_of[slot.position];
            match batches.last_mut() {
                Some(Batch([_, second])) if rows > 1 && second.live == 0 && fits(second) => *second = group,
                _ => batches.push(Batch([group, Group { live: 0, ..group }])),
            }
        }
    }
}

impl Batch {
    pub fn position(&self) -> usize {
        self.0[0].slot.position
    }

    /// The groups that have words, each with its row in a vector.
    pub fn groups(&self) -> impl Iterator<Item = (usize, &Group)> {
        self.0.iter().enumerate().filter(|(_, group)| group.live > 0)
    }

    /// The mask of the lanes that hold words.
    #[inline(always)]
    pub fn live<S: Simd>(&self, simd: S) -> S::Vector {
        let ends = [Row::all(self.0[0].live as i16), Row::all((WIDTH + self.0[1].live) as i16)];
        simd.join([&ends[0], &ends[1]]).exceeds(simd.lane_numbers())
    }

    /// Adds the bits whose `value` is negative, of the first `n`, to the list of their slot.
    #[inline(always)]
    pub fn list_negative<S: Simd>(
        &self,
        simd: S,
        n: usize,
        value: impl Fn(usize) -> S::Vector,
        lists: &mut [Vec<Flip>],
    ) {
        let live = self.live(simd).signs();
        // Negative values are rare, so each lane first collects the signs of as many bits as it can hold.
        for first in (0..n).step_by(i16::BITS as usize) {
            let mut signs = simd.splat(0);
            for at in (first..n.min(first + i16::BITS as usize)).rev() {
                signs = signs + signs - value(at).is_negative();
            }
            for lane in ones(u64::from(live & !signs.equals(simd.splat(0)).signs())) {
                let group = &self.0[lane / WIDTH % 2];
                for offset in ones(signs.index(lane) as u64) {
                    lists[group.rank].push(Flip::bit(group.index * WIDTH + lane % WIDTH, first + offset));
                }
            }
        }
    }
}

/// The bits of the groups of a batch, where a sheet holds them.
#[derive(Clone, Copy)]
pub(super) struct Bits<'a>(pub [&'a [Row]; 2]);

impl Bits<'_> {
    /// The same, known to have this length, which spares a loop its checks.
    #[inline(always)]
    pub fn first(self, n: usize) -> Self {
        Self([&self.0[0][..n], &self.0[1][..n]])
    }

    #[inline(always)]
    pub fn at<S: Simd>(self, simd: S, at: usize) -> S::Vector {
        simd.join([&self.0[0][at], &self.0[1][at]])
    }
}
