//! Vectors of 16-bit numbers, for the loops that the compiler does not vectorise well by itself.
//!
//! Code is written once against [`Simd`], and gives the same bits with every implementation. A vector is one [`Row`], or
//! two side by side.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "x86_64")]
mod intrinsics;
mod memory;
mod portable;
#[cfg(all(test, target_arch = "x86_64"))]
mod tests;

use std::ops::{Add, BitAnd, BitOr, BitXor, Sub};

#[cfg(target_arch = "x86_64")]
pub(crate) use self::avx2::Avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) use self::avx512::Avx512;
pub(crate) use self::memory::{Row, Rows, WIDTH, lanes_of, lanes_of_mut};
pub(crate) use self::portable::Portable;

/// An instruction set that this processor has.
pub(crate) trait Simd: Copy + Send + 'static {
    type Vector: Vector;
    /// The set that goes with it for work on single rows.
    type Narrow: Shuffles;

    /// The longest table that [`look_up`](Self::look_up) reads for all lanes at once.
    const LONGEST_TABLE: usize = 0;

    fn narrow(self) -> Self::Narrow;

    /// Runs `work` with it. Mark that and what it calls `#[inline(always)]`, or each operation becomes a call.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    fn splat(self, value: i16) -> Self::Vector;

    /// These two numbers in turn, which is quicker to load than one.
    fn splat_pair(self, pair: [i16; 2]) -> Self::Vector;

    /// As many of these rows as a vector holds.
    fn join(self, rows: [&Row; 2]) -> Self::Vector;

    /// The number of each lane.
    #[inline(always)]
    fn lane_numbers(self) -> Self::Vector {
        const FIRST: Row = Row([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
        self.join([&FIRST; 2]) | self.join([&Row::all(0), &Row::all(WIDTH as i16)])
    }

    /// Turns each index into its entry of a table, whose length is a power of two, from [`SHORTEST_TABLE`] on.
    #[inline(always)]
    fn look_up(self, table: &[i16], indices: &mut [Self::Vector]) {
        look_up_each(table, lanes_of_mut(indices));
    }
}

/// The entries of a table that one instruction can choose from.
pub(crate) const SHORTEST_TABLE: usize = 64;

/// It is kept out of line, so that the compiler does not pass each number through a vector.
#[inline(never)]
fn look_up_each(table: &[i16], indices: &mut [i16]) {
    for row in indices.as_chunks_mut::<WIDTH>().0 {
        row.iter_mut().for_each(|index| *index = table[usize::from(*index as u16)]);
    }
}

/// Moves between the lanes of rows.
pub(crate) trait Shuffles: Simd {
    /// Swaps the rows and the lanes of a tile.
    fn transpose<'a>(self, tile: impl Fn(usize) -> &'a Row, to: &mut [Row; WIDTH]);

    /// Moves each lane to its number plus `twist`, bit by bit modulo 2.
    fn twisted(self, row: &Row, twist: usize) -> Row;
}

/// Sums and differences wrap. A *mask* has all bits set in the lanes where something holds, and none in the others.
pub(crate) trait Vector:
    Rows
    + Add<Output = Self>
    + Sub<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
{
    /// The bits that are not set in `other`.
    fn without(self, other: Self) -> Self;

    fn saturating_add(self, other: Self) -> Self;

    fn saturating_sub(self, other: Self) -> Self;

    fn min(self, other: Self) -> Self;

    fn max(self, other: Self) -> Self;

    fn min_unsigned(self, other: Self) -> Self;

    /// The upper half of the unsigned product.
    fn mul_high_unsigned(self, other: Self) -> Self;

    /// The product over 2^15, rounded to the nearest and up.
    fn mul_fraction(self, other: Self) -> Self;

    /// The lower half of the product.
    fn mul_low(self, other: Self) -> Self;

    fn abs(self) -> Self;

    /// Times the sign of `other`. That may be zero only where this is, or if it is a [sign](Self::sign_of_product).
    fn times_sign(self, other: Self) -> Self;

    /// A number that stands for the sign of the product in [`times_sign`](Self::times_sign). This one is odd, and the
    /// other not zero.
    #[inline(always)]
    fn sign_of_product(self, other: Self) -> Self {
        self.times_sign(other)
    }

    fn equals(self, other: Self) -> Self;

    fn exceeds(self, other: Self) -> Self;

    /// The mask of the negative lanes.
    fn is_negative(self) -> Self;

    /// Of a mask: `yes` where it holds, and `no` elsewhere.
    fn choose(self, yes: Self, no: Self) -> Self;

    /// The negative lanes, as bits.
    fn signs(self) -> u32;

    /// Numbers of 32 bits, in an order that only `unzip` knows. Each is a lane of this vector, followed by that of
    /// `upper`.
    fn zip(self, upper: Self) -> [Self; 2];

    /// The lower and the upper halves again.
    fn unzip(zipped: [Self; 2]) -> [Self; 2];

    /// The smaller and the larger of such unsigned numbers.
    fn sort_zipped(self, other: Self) -> [Self; 2];

    fn add_zipped(self, other: Self) -> Self;

    /// The sum of each two neighbouring lanes, as such a number.
    fn neighbours_added(self) -> Self;
}
