//! The error-locator polynomial of a binary word, and the test of whether it splits.
//!
//! Both are inlined for each small `t`, where their loops unroll. `ROOM` is a bound on `t`, plus one.

use errfloor_codes::Symbol;

use super::arithmetic::Arithmetic;
use super::syndrome::MAX_T;

/// The Berlekamp-Massey algorithm, in the `t` steps that a binary code needs, on S₁, S₃, …
///
/// It gives the degree, unless that is above `t`, and the coefficients from the highest down.
#[inline(always)]
pub(super) fn berlekamp_massey<const ROOM: usize>(
    field: &Arithmetic,
    t: usize,
    odd_syndromes: &[Symbol; MAX_T],
) -> Option<(usize, [Symbol; ROOM])> {
    let zero = field.log(0);
    // Pair `j` holds the logarithms of S₂ⱼ and S₂ⱼ₊₁.
    let mut syndromes = [[zero; 2]; ROOM];
    for j in 1..t {
        let half = if j % 2 == 1 { odd_syndromes[j / 2] } else { field.exp(syndromes[j / 2][0]) };
        syndromes[j] = [field.log_of_square(half), field.log(odd_syndromes[j])];
    }
    // The correction is the locator before its degree last rose, as logarithms, times a power of x.
    let mut locator = [0; ROOM];
    let mut correction = [zero; ROOM];
    locator[0] = 1;
    correction[1] = 0;
    let mut degree = 0;
    let mut last_discrepancy = 0;
    for step in 0..t {
        let mut discrepancy = odd_syndromes[step];
        let mut logs = [zero; ROOM];
        logs[0] = 0;
        for tap in 1..(2 * step).min(t + 1) {
            logs[tap] = field.log(locator[tap]);
            discrepancy ^= field.exp(logs[tap] + syndromes[(2 * step + 1 - tap) / 2][(tap + 1) % 2]);
        }
        if discrepancy != 0 {
            let scale = field.ratio(field.log(discrepancy), last_discrepancy);
            for tap in 1..(2 * step + 2).min(t + 1) {
                locator[tap] ^= field.exp(scale + correction[tap]);
            }
            if degree <= step {
                correction = logs;
                last_discrepancy = field.log(discrepancy);
                degree = 2 * step + 1 - degree;
            }
        }
        correction = std::array::from_fn(|tap| if tap < 2 { zero } else { correction[tap - 2] });
    }
    (degree <= t).then_some((degree, locator))
}

/// Whether a locator of degree `t ≥ 3` has distinct roots, all in the field: whether `x^(2^ν) = x` modulo it.
/// The field must have at least `2t` elements.
#[inline(always)]
pub(super) fn splits<const ROOM: usize>(field: &Arithmetic, t: usize, locator: &[Symbol; ROOM]) -> bool {
    // Remainders run from the lowest degree up. The first is that of x^t.
    let mut power: [Symbol; ROOM] = std::array::from_fn(|j| if j < t { locator[t - j] } else { 0 });
    let taps = power.map(|coefficient| field.log(coefficient));
    // The squarings start from the highest x^(2^s) that is met on the way to x^(2t − 2).
    let s = (2 * t - 2).ilog2();
    let mut square = power;
    let mut even_powers = [[0; ROOM]; ROOM];
    for exponent in t..2 * t - 1 {
        if exponent % 2 == 0 {
            even_powers[exponent / 2] = power.map(|coefficient| field.log(coefficient));
        }
        if exponent == 1 << s {
            square = power;
        }
        let top = field.log(power[t - 1]);
        for j in (0..t).rev() {
            power[j] = field.exp(top + taps[j]) ^ if j > 0 { power[j - 1] } else { 0 };
        }
    }
    for _ in s..field.nu {
        let mut next = [0; ROOM];
        for i in 0..t {
            let log = field.log_of_square(square[i]);
            if 2 * i < t {
                next[2 * i] ^= field.exp(log);
            } else {
                (0..t).for_each(|j| next[j] ^= field.exp(log + even_powers[i][j]));
            }
        }
        square = next;
    }
    (0..t).all(|j| square[j] == Symbol::from(j == 1))
}
