//! The definition of each operation, and what runs where there is no other implementation.

use std::array::from_fn;
use std::ops::{Add, BitAnd, BitOr, BitXor, Sub};

use super::{Row, Shuffles, Simd, Vector, WIDTH};

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Simd for Portable {
    type Vector = Row;
    type Narrow = Self;

    fn narrow(self) -> Self {
        self
    }

    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline]
    fn splat(self, value: i16) -> Row {
        Row::all(value)
    }

    #[inline]
    fn splat_pair(self, pair: [i16; 2]) -> Row {
        Row(from_fn(|lane| pair[lane % 2]))
    }

    #[inline]
    fn join(self, [row, _]: [&Row; 2]) -> Row {
        *row
    }
}

impl Shuffles for Portable {
    fn transpose<'a>(self, tile: impl Fn(usize) -> &'a Row, to: &mut [Row; WIDTH]) {
        for (lane, row) in to.iter_mut().enumerate() {
            *row = Row(from_fn(|rank| tile(rank).0[lane]));
        }
    }

    fn twisted(self, row: &Row, twist: usize) -> Row {
        Row(from_fn(|lane| row.0[(lane ^ twist) % WIDTH]))
    }
}

impl Row {
    #[inline]
    fn with(mut self, other: Self, operation: impl Fn(i16, i16) -> i16) -> Self {
        for lane in 0..WIDTH {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        self
    }

    /// The same on numbers of 32 bits, each of which is two neighbouring lanes.
    #[inline]
    fn with_zipped(mut self, other: Self, operation: impl Fn(u32, u32) -> u32) -> Self {
        let whole = |[lower, upper]: [i16; 2]| u32::from(lower as u16) | u32::from(upper as u16) << 16;
        for (pair, &other) in self.0.as_chunks_mut().0.iter_mut().zip(other.0.as_chunks().0) {
            let result = operation(whole(*pair), whole(other));
            *pair = [result as i16, (result >> 16) as i16];
        }
        self
    }
}

/// Methods that work lane by lane.
macro_rules! by_lanes {
    ($($name:ident: $operation:expr;)*) => {$(
        #[inline]
        fn $name(self, other: Self) -> Self {
            self.with(other, $operation)
        }
    )*};
}

macro_rules! operators {
    ($($trait:ident $name:ident: $operation:expr;)*) => {$(
        impl $trait for Row {
            type Output = Self;
            by_lanes!($name: $operation;);
        }
    )*};
}

operators! {
    Add add: i16::wrapping_add;
    Sub sub: i16::wrapping_sub;
    BitAnd bitand: i16::bitand;
    BitOr bitor: i16::bitor;
    BitXor bitxor: i16::bitxor;
}

impl Vector for Row {
    by_lanes! {
        without: |one, other| one & !other;
        saturating_add: i16::saturating_add;
        saturating_sub: i16::saturating_sub;
        min: i16::min;
        max: i16::max;
        min_unsigned: |one, other| (one as u16).min(other as u16) as i16;
        mul_high_unsigned: |one, other| (u32::from(one as u16).wrapping_mul((other as u16).into()) >> 16) as i16;
        mul_fraction: |one, other| (i32::from(one).wrapping_mul(other.into()).wrapping_add(1 << 14) >> 15) as i16;
        mul_low: i16::wrapping_mul;
        times_sign: |one, other| one.wrapping_mul(other.signum());
        equals: |one, other| -i16::from(one == other);
        exceeds: |one, other| -i16::from(one > other);
    }

    #[inline]
    fn abs(self) -> Self {
        self.with(self, |value, _| value.wrapping_abs())
    }

    #[inline]
    fn is_negative(self) -> Self {
        self.with(self, |value, _| value >> 15)
    }

    #[inline]
    fn choose(self, yes: Self, no: Self) -> Self {
        yes & self | no.without(self)
    }

    fn signs(self) -> u32 {
        self.0.iter().rev().fold(0, |bits, &value| bits << 1 | u32::from(value < 0))
    }

    #[inline]
    fn zip(self, upper: Self) -> [Self; 2] {
        from_fn(|half| Self(from_fn(|lane| [self, upper][lane % 2].0[(half * WIDTH + lane) / 2])))
    }

    fn unzip(zipped: [Self; 2]) -> [Self; 2] {
        from_fn(|half| Self(from_fn(|lane| zipped[2 * lane / WIDTH].0[2 * lane % WIDTH + half])))
    }

    #[inline]
    fn sort_zipped(self, other: Self) -> [Self; 2] {
        [self.with_zipped(other, u32::min), self.with_zipped(other, u32::max)]
    }

    #[inline]
    fn add_zipped(self, other: Self) -> Self {
        self.with_zipped(other, u32::wrapping_add)
    }

    #[inline]
    fn neighbours_added(self) -> Self {
        self.with_zipped(self, |pair, _| i32::from(pair as i16).wrapping_add(pair as i32 >> 16) as u32)
    }
}
