//! What the parity checks of a word give.

use errfloor_codes::Symbol;

/// The strongest component that is decoded here.
pub(crate) const MAX_T: usize = 16;

#[derive(Clone, Copy, Default)]
pub(crate) struct Syndrome {
    /// S₁, S₃, …
    pub odd: [Symbol; MAX_T],
    /// The further parity checks that fail.
    pub parity: u8,
}
