//! The outcome of decoding a word with `t ≤ 3`, small enough to stay in a register.

use std::hint::select_unpredictable;

use crate::decoder::component::store::Flips;
use crate::frame::ring::Flip;

/// Up to three places of 16 bits, and on top their number. For a failure, that is larger than any radius.
#[derive(Clone, Copy, Default)]
pub(super) struct Few(u64);

impl Few {
    /// The first `count` of some places, lowest bits first, if the decoding succeeded.
    #[inline(always)]
    pub fn new(places: u64, count: usize, is_decoded: bool) -> Self {
        Self(select_unpredictable(is_decoded, places | (count as u64) << 48, u64::MAX))
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        (self.0 >> 48) as usize
    }

    /// The places, followed by anything.
    #[inline(always)]
    pub fn places(self) -> [u16; 4] {
        std::array::from_fn(|rank| (self.0 >> (16 * rank)) as u16)
    }

    /// Appends the flips of word `index`, and tells whether it decoded.
    #[inline(always)]
    pub fn append(self, index: usize, out: &mut Flips) -> bool {
        let places = self.places();
        out.push_first(
            self.count() % 4,
            std::array::from_fn::<_, 3, _>(|rank| Flip::bit(index, places[rank].into())),
        );
        self.count() < 4
    }
}
