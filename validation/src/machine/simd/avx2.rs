//! The operations in AVX2.
//!
//! SAFETY, for the whole file: an [`Avx2`] comes only from an [`Isa`] that has the instructions, and a [`Register`] only
//! from an `Avx2` or from another. No intrinsic here takes a pointer, and a [`Row`] and a register are any 32 bytes.
#![allow(unsafe_code, reason = "Chase decoding is several times slower with the compiler's own vectors")]

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::{Add, BitAnd, BitOr, BitXor, Sub};

use super::intrinsics::{UNZIP, instructions, operators};
use super::{Row, Rows, Shuffles, Simd, Vector, WIDTH};
use crate::machine::isa::Isa;

#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Register(__m256i);

unsafe impl Rows for Register {}

impl Avx2 {
    pub fn within(isa: Isa) -> Option<Self> {
        isa.has_avx2().then_some(Self(()))
    }
}

/// For each twist of eight lanes, the bytes that make up a half of the result.
const TWISTS: [[u8; 32]; 8] = {
    let mut twists = [[0; 32]; 8];
    let mut entry = 0;
    while entry < 256 {
        twists[entry / 32][entry % 32] = ((entry % 16) ^ (2 * (entry / 32))) as u8;
        entry += 1;
    }
    twists
};

impl Simd for Avx2 {
    type Vector = Register;
    type Narrow = Self;

    fn narrow(self) -> Self {
        self
    }

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        unsafe { crate::machine::isa::with_avx2(work) }
    }

    #[inline(always)]
    fn splat(self, value: i16) -> Register {
        Register(unsafe { _mm256_set1_epi16(value) })
    }

    #[inline(always)]
    fn splat_pair(self, pair: [i16; 2]) -> Register {
        Register(unsafe { _mm256_set1_epi32(transmute::<[i16; 2], i32>(pair)) })
    }

    #[inline(always)]
    fn join(self, [row, _]: [&Row; 2]) -> Register {
        Register(unsafe { transmute::<Row, __m256i>(*row) })
    }
}

impl Shuffles for Avx2 {
    /// A register takes the same half of two rows that lie eight apart. Three perfect shuffles then do each half.
    #[inline(always)]
    fn transpose<'a>(self, tile: impl Fn(usize) -> &'a Row, to: &mut [Row; WIDTH]) {
        for half in 0..2 {
            let mut rows = [self.splat(0); 8];
            for (rank, row) in rows.iter_mut().enumerate() {
                let mut joined = Row::default();
                joined.0[..8].copy_from_slice(&tile(rank).0[8 * half..][..8]);
                joined.0[8..].copy_from_slice(&tile(rank + 8).0[8 * half..][..8]);
                *row = self.join([&joined; 2]);
            }
            for _ in 0..3 {
                let before = rows;
                for rank in 0..4 {
                    [rows[2 * rank], rows[2 * rank + 1]] = before[rank].zip(before[rank + 4]);
                }
            }
            for rank in 0..8 {
                to[8 * half + rank] = *rows[rank].row(0);
            }
        }
    }

    #[inline(always)]
    fn twisted(self, row: &Row, twist: usize) -> Row {
        unsafe {
            let within_halves =
                _mm256_shuffle_epi8(self.join([row; 2]).0, transmute::<[u8; 32], __m256i>(TWISTS[twist % 8]));
            transmute::<__m256i, Row>(if twist & 8 == 0 {
                within_halves
            } else {
                _mm256_permute4x64_epi64::<0b01_00_11_10>(within_halves)
            })
        }
    }
}

operators! {
    Add add: _mm256_add_epi16;
    Sub sub: _mm256_sub_epi16;
    BitAnd bitand: _mm256_and_si256;
    BitOr bitor: _mm256_or_si256;
    BitXor bitxor: _mm256_xor_si256;
}

impl Vector for Register {
    instructions! {
        saturating_add: _mm256_adds_epi16;
        saturating_sub: _mm256_subs_epi16;
        min: _mm256_min_epi16;
        max: _mm256_max_epi16;
        min_unsigned: _mm256_min_epu16;
        mul_high_unsigned: _mm256_mulhi_epu16;
        mul_fraction: _mm256_mulhrs_epi16;
        mul_low: _mm256_mullo_epi16;
        times_sign: _mm256_sign_epi16;
        equals: _mm256_cmpeq_epi16;
        exceeds: _mm256_cmpgt_epi16;
        add_zipped: _mm256_add_epi32;
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(unsafe { _mm256_andnot_si256(other.0, self.0) })
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(unsafe { _mm256_abs_epi16(self.0) })
    }

    #[inline(always)]
    fn is_negative(self) -> Self {
        Self(unsafe { _mm256_srai_epi16::<15>(self.0) })
    }

    #[inline(always)]
    fn choose(self, yes: Self, no: Self) -> Self {
        Self(unsafe { _mm256_blendv_epi8(no.0, yes.0, self.0) })
    }

    #[inline(always)]
    fn signs(self) -> u32 {
        unsafe {
            let bytes =
                _mm_packs_epi16(_mm256_castsi256_si128(self.0), _mm256_extracti128_si256::<1>(self.0));
            _mm_movemask_epi8(bytes) as u32
        }
    }

    #[inline(always)]
    fn zip(self, upper: Self) -> [Self; 2] {
        unsafe {
            [Self(_mm256_unpacklo_epi16(self.0, upper.0)), Self(_mm256_unpackhi_epi16(self.0, upper.0))]
        }
    }

    #[inline(always)]
    fn unzip([one, other]: [Self; 2]) -> [Self; 2] {
        unsafe {
            let order = transmute::<[[u8; 16]; 2], __m256i>([UNZIP; 2]);
            let one = _mm256_shuffle_epi8(one.0, order);
            let other = _mm256_shuffle_epi8(other.0, order);
            [Self(_mm256_unpacklo_epi64(one, other)), Self(_mm256_unpackhi_epi64(one, other))]
        }
    }

    #[inline(always)]
    fn neighbours_added(self) -> Self {
        Self(unsafe { _mm256_madd_epi16(self.0, _mm256_set1_epi16(1)) })
    }

    #[inline(always)]
    fn sort_zipped(self, other: Self) -> [Self; 2] {
        unsafe { [Self(_mm256_min_epu32(self.0, other.0)), Self(_mm256_max_epu32(self.0, other.0))] }
    }
}
