//! Finds the words that pass a test 64 at a time, as the bits of a number.

/// The words that are tested together. Every site has room for a multiple of it.
pub(crate) const LANES: usize = 64;

/// The offsets of the set bits of a number, lowest first.
#[inline(always)]
pub(crate) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Works on each item after it has fetched the next.
///
/// Cloud hosts often forbid a load to pass a store whose address is still unknown. A loop that loads an index and then
/// stores at it would wait out that whole chain each time. For the same reason, hot loops look things up in one pass
/// and scatter them in the next.
#[inline(always)]
pub(crate) fn for_each_fetching_ahead<T>(mut items: impl Iterator<Item = T>, mut work: impl FnMut(T)) {
    let mut next = items.next();
    while let Some(item) = next {
        next = items.next();
        work(item);
    }
}

/// Which items pass a test. There are 16, 32, 48 or 64.
#[inline(always)]
pub(crate) fn select<T: Copy, const N: usize>(items: &[T; N], test: impl Fn(T) -> bool) -> u64 {
    let mut bytes = [0_u8; N];
    for (byte, &item) in bytes.iter_mut().zip(items) {
        *byte = u8::from(test(item)).wrapping_neg();
    }
    let mut mask = 0;
    for (part, bytes) in bytes.as_chunks::<16>().0.iter().enumerate() {
        mask |= u64::from(signs(bytes)) << (16 * part);
    }
    mask
}

/// The top bits of 16 bytes.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
#[allow(
    unsafe_code,
    reason = "the compiler does not find this instruction, and needs some twenty for its work"
)]
fn signs(bytes: &[u8; 16]) -> u16 {
    use std::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};
    // SAFETY: every x86-64 processor has SSE2, and the load reads the 16 bytes of the array, at any alignment.
    unsafe { _mm_movemask_epi8(_mm_loadu_si128(bytes.as_ptr().cast())) as u16 }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn signs(bytes: &[u8; 16]) -> u16 {
    bytes.iter().rev().fold(0, |mask, byte| mask << 1 | u16::from(byte >> 7))
}
