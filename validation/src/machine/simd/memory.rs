//! Vectors as the numbers and the rows that they are in memory.
#![allow(unsafe_code, reason = "an index of one number in place of two makes Chase decoding a tenth faster")]

use std::slice;

/// The lanes of a row.
pub(crate) const WIDTH: usize = 16;

/// None straddles two cache lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(32))]
pub(crate) struct Row(pub [i16; WIDTH]);

impl Row {
    pub const fn all(value: i16) -> Self {
        Self([value; WIDTH])
    }
}

/// One row, or several side by side.
///
/// # Safety
///
/// The type is whole rows without padding, is aligned at least as they are, and may hold any bits.
pub(crate) unsafe trait Rows: Copy + Send + 'static {
    const ROWS: usize = size_of::<Self>() / size_of::<Row>();
    const LANES: usize = Self::ROWS * WIDTH;

    #[inline(always)]
    fn row(&self, rank: usize) -> &Row {
        // SAFETY: by the contract of the trait.
        let rows = unsafe { slice::from_raw_parts(std::ptr::from_ref(self).cast(), Self::ROWS) };
        &rows[rank % Self::ROWS]
    }

    #[inline(always)]
    fn lanes(&self) -> &[i16] {
        lanes_of(slice::from_ref(self))
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [i16] {
        lanes_of_mut(slice::from_mut(self))
    }

    /// The number in a lane, as an index.
    #[inline(always)]
    fn index(&self, lane: usize) -> usize {
        (self.lanes()[lane] as u16).into()
    }
}

// SAFETY: it is one.
unsafe impl Rows for Row {}

/// The lanes of some vectors, one vector after another.
#[inline(always)]
pub(crate) fn lanes_of<V: Rows>(vectors: &[V]) -> &[i16] {
    // SAFETY: by the contract of `Rows`.
    unsafe { slice::from_raw_parts(vectors.as_ptr().cast(), vectors.len().wrapping_mul(V::LANES)) }
}

#[inline(always)]
pub(crate) fn lanes_of_mut<V: Rows>(vectors: &mut [V]) -> &mut [i16] {
    // SAFETY: as above.
    unsafe { slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), vectors.len().wrapping_mul(V::LANES)) }
}
