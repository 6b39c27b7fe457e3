//! The operations in AVX-512, on two rows at a time. The compiler turns the masks into those of its own registers.
//!
//! SAFETY, for the whole file: an [`Avx512`] comes only from an [`Isa`] that has the instructions, and a [`Register`] only
//! from an `Avx512` or from another. No intrinsic here takes a pointer, and two rows and a register are any 64 bytes.
#![allow(unsafe_code, reason = "Chase decoding is several times slower with the compiler's own vectors")]

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::{Add, BitAnd, BitOr, BitXor, Sub};

use super::intrinsics::{UNZIP, instructions, operators};
use super::{Avx2, Row, Rows, SHORTEST_TABLE, Simd, Vector, lanes_of_mut, look_up_each};
use crate::machine::isa::Isa;

#[derive(Clone, Copy)]
pub(crate) struct Avx512(Avx2);

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Register(__m512i);

unsafe impl Rows for Register {}

impl Avx512 {
    pub fn within(isa: Isa) -> Option<Self> {
        Avx2::within(isa).filter(|_| isa.is_wide()).map(Self)
    }

    /// Takes an entry from each part of a table, and then halves those by each further bit of the index.
    #[inline(never)]
    fn choose_from<const PARTS: usize>(self, table: &[[i16; SHORTEST_TABLE]], indices: &mut [Register]) {
        self.run(
            #[inline(always)]
            || {
                let table = table.as_chunks::<PARTS>().0[0];
                for index in indices {
                    let mut found = [index.0; PARTS];
                    for part in 0..PARTS {
                        let [lower, upper] =
                            unsafe { transmute::<[i16; SHORTEST_TABLE], [__m512i; 2]>(table[part]) };
                        found[part] = unsafe { _mm512_permutex2var_epi16(lower, index.0, upper) };
                    }
                    for level in 0..PARTS.ilog2() {
                        let is_upper = unsafe {
                            _mm512_test_epi16_mask(index.0, self.splat((SHORTEST_TABLE << level) as i16).0)
                        };
                        for pair in 0..PARTS >> (level + 1) {
                            found[pair] = unsafe {
                                _mm512_mask_blend_epi16(is_upper, found[2 * pair], found[2 * pair + 1])
                            };
                        }
                    }
                    index.0 = found[0];
                }
            },
        );
    }
}

impl Simd for Avx512 {
    type Vector = Register;
    type Narrow = Avx2;

    const LONGEST_TABLE: usize = 8 * SHORTEST_TABLE;

    fn narrow(self) -> Avx2 {
        self.0
    }

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        unsafe { crate::machine::isa::with_avx512(work) }
    }

    #[inline(always)]
    fn splat(self, value: i16) -> Register {
        Register(unsafe { _mm512_set1_epi16(value) })
    }

    #[inline(always)]
    fn splat_pair(self, pair: [i16; 2]) -> Register {
        Register(unsafe { _mm512_set1_epi32(transmute::<[i16; 2], i32>(pair)) })
    }

    #[inline(always)]
    fn join(self, [first, second]: [&Row; 2]) -> Register {
        unsafe {
            let first = _mm512_castsi256_si512(transmute::<Row, __m256i>(*first));
            Register(_mm512_inserti64x4::<1>(first, transmute::<Row, __m256i>(*second)))
        }
    }

    #[inline(always)]
    fn look_up(self, table: &[i16], indices: &mut [Register]) {
        match table.as_chunks().0 {
            parts @ [_] => self.choose_from::<1>(parts, indices),
            parts @ [_, _] => self.choose_from::<2>(parts, indices),
            parts if parts.len() == 4 => self.choose_from::<4>(parts, indices),
            parts if parts.len() == 8 => self.choose_from::<8>(parts, indices),
            _ => look_up_each(table, lanes_of_mut(indices)),
        }
    }
}

operators! {
    Add add: _mm512_add_epi16;
    Sub sub: _mm512_sub_epi16;
    BitAnd bitand: _mm512_and_si512;
    BitOr bitor: _mm512_or_si512;
    BitXor bitxor: _mm512_xor_si512;
}

impl Vector for Register {
    instructions! {
        saturating_add: _mm512_adds_epi16;
        saturating_sub: _mm512_subs_epi16;
        min: _mm512_min_epi16;
        max: _mm512_max_epi16;
        min_unsigned: _mm512_min_epu16;
        mul_high_unsigned: _mm512_mulhi_epu16;
        mul_fraction: _mm512_mulhrs_epi16;
        mul_low: _mm512_mullo_epi16;
        sign_of_product: _mm512_xor_si512;
        add_zipped: _mm512_add_epi32;
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(unsafe { _mm512_andnot_si512(other.0, self.0) })
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(unsafe { _mm512_abs_epi16(self.0) })
    }

    #[inline(always)]
    fn times_sign(self, other: Self) -> Self {
        Self(unsafe { _mm512_mask_sub_epi16(self.0, other.signs(), _mm512_setzero_si512(), self.0) })
    }

    #[inline(always)]
    fn equals(self, other: Self) -> Self {
        Self(unsafe { _mm512_movm_epi16(_mm512_cmpeq_epi16_mask(self.0, other.0)) })
    }

    #[inline(always)]
    fn exceeds(self, other: Self) -> Self {
        Self(unsafe { _mm512_movm_epi16(_mm512_cmpgt_epi16_mask(self.0, other.0)) })
    }

    #[inline(always)]
    fn is_negative(self) -> Self {
        Self(unsafe { _mm512_srai_epi16::<15>(self.0) })
    }

    #[inline(always)]
    fn choose(self, yes: Self, no: Self) -> Self {
        Self(unsafe { _mm512_mask_blend_epi16(self.signs(), no.0, yes.0) })
    }

    #[inline(always)]
    fn signs(self) -> u32 {
        unsafe { _mm512_movepi16_mask(self.0) }
    }

    #[inline(always)]
    fn zip(self, upper: Self) -> [Self; 2] {
        unsafe {
            [Self(_mm512_unpacklo_epi16(self.0, upper.0)), Self(_mm512_unpackhi_epi16(self.0, upper.0))]
        }
    }

    #[inline(always)]
    fn unzip([one, other]: [Self; 2]) -> [Self; 2] {
        unsafe {
            let order = transmute::<[[u8; 16]; 4], __m512i>([UNZIP; 4]);
            let one = _mm512_shuffle_epi8(one.0, order);
            let other = _mm512_shuffle_epi8(other.0, order);
            [Self(_mm512_unpacklo_epi64(one, other)), Self(_mm512_unpackhi_epi64(one, other))]
        }
    }

    #[inline(always)]
    fn neighbours_added(self) -> Self {
        Self(unsafe { _mm512_madd_epi16(self.0, _mm512_set1_epi16(1)) })
    }

    #[inline(always)]
    fn sort_zipped(self, other: Self) -> [Self; 2] {
        unsafe { [Self(_mm512_min_epu32(self.0, other.0)), Self(_mm512_max_epu32(self.0, other.0))] }
    }
}
