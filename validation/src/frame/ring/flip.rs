//! A change to one symbol.

use errfloor_codes::Symbol;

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
