//! From the competitors of words side by side to their extrinsic values, and from those to the next inputs.

use super::batch::Bits;
use super::grid::NONE;
use crate::decoder::soft::chase::level::{CERTAIN, Level};
use crate::decoder::soft::chase::rule::{Coefficients, Gain, Rule, Sizes};
use crate::machine::simd::{Simd, Vector};

/// The size that stands for `β`. No other value reaches it.
const UNCONTESTED: Level = Level::MAX;

/// The words of a batch after their search.
pub(super) struct Searched<'a, V> {
    pub inputs: Bits<'a>,
    /// They are cleared as they are read.
    pub competitors: &'a mut [V],
    /// The metrics of the decisions.
    pub best: V,
}

/// One bit of each word.
struct Bit<V> {
    input: V,
    /// A number with the sign `s`.
    sign: V,
    gap: V,
    /// The mask of the words in which it has no competitor, and so no gap.
    is_uncontested: V,
}

impl<V: Vector> Bit<V> {
    /// `s·g − r`. The competitor or the decision has paid for the bit, so this stays within the largest metric.
    #[inline(always)]
    fn contested(&self) -> V {
        self.gap.times_sign(self.sign) - self.input
    }
}

/// `y` plus a weighted extrinsic value. That of a certain bit has its sign or is 0, so the bit stays certain.
#[inline(always)]
fn added<S: Simd>(simd: S, received: S::Vector, weighted: S::Vector) -> S::Vector {
    received.saturating_add(weighted).max(simd.splat(-CERTAIN))
}

impl<V: Vector> Searched<'_, V> {
    /// Gives each bit a value, from its place and what is known of it.
    #[inline(always)]
    fn fill<S: Simd<Vector = V>>(self, simd: S, out: &mut [V], mut value: impl FnMut(usize, Bit<V>) -> V) {
        let none = simd.splat(NONE);
        let best = self.best;
        let inputs = self.inputs.first(out.len());
        let competitors = &mut self.competitors[..out.len()];
        for at in 0..out.len() {
            let input = inputs.at(simd, at);
            let entry = competitors[at];
            competitors[at] = none;
            let metric = entry & none;
            let bit = Bit {
                input,
                sign: input.sign_of_product(entry),
                gap: metric - best,
                is_uncontested: metric.equals(none),
            };
            out[at] = value(at, bit);
        }
    }

    /// This size in the words that have a candidate, and 0 in the others.
    #[inline(always)]
    fn if_decoded<S: Simd<Vector = V>>(&self, simd: S, size: Level) -> V {
        simd.splat(size).without(self.best.equals(simd.splat(NONE)))
    }

    /// `y + α·w` at once, for a rule that does not normalise. `tried` are the sizes of the tried bits.
    #[inline(always)]
    pub fn unscaled<S: Simd<Vector = V>>(
        self,
        simd: S,
        rule: &Rule,
        received: Bits,
        tried: &[V],
        out: &mut [V],
    ) {
        match rule.coefficients {
            None => self.weighed(simd, received, rule.unscaled_gain, out),
            Some(coefficients) => {
                self.by_coefficients(simd, received, tried, (coefficients, rule.unscaled_gain), out)
            }
        }
    }

    /// That, where `w = s·g − r`, or `β·s` without a competitor, or 0 without a candidate.
    #[inline(always)]
    fn weighed<S: Simd<Vector = V>>(self, simd: S, received: Bits, gain: Gain, out: &mut [V]) {
        let uncontested = self.if_decoded(simd, gain.uncontested);
        let received = received.first(out.len());
        self.fill(
            simd,
            out,
            #[inline(always)]
            |at, bit| {
                let value = bit.contested();
                let contested = gain.contested.times_each(simd, value.abs()).times_sign(value);
                added(
                    simd,
                    received.at(simd, at),
                    bit.is_uncontested.choose(uncontested.times_sign(bit.sign), contested),
                )
            },
        );
    }

    /// The same `w` alone, whose sizes are added to `sizes`.
    #[inline(always)]
    pub fn measured<S: Simd<Vector = V>>(self, simd: S, sizes: &mut Sizes, out: &mut [V]) {
        let uncontested = self.if_decoded(simd, UNCONTESTED);
        let best = self.best;
        let mut sums = simd.splat(0);
        let mut counts = simd.splat(0);
        self.fill(
            simd,
            out,
            #[inline(always)]
            |_, bit| {
                let value = bit.is_uncontested.choose(uncontested, bit.gap - bit.input.times_sign(bit.sign));
                sums = sums.add_zipped(value.abs().neighbours_added());
                counts = counts - bit.is_uncontested;
                value.times_sign(bit.sign)
            },
        );
        let uncontested = total(counts.without(best.equals(simd.splat(NONE))).neighbours_added());
        sizes.sum += total(sums) - uncontested * UNCONTESTED as u64;
        sizes.uncontested += uncontested;
        sizes.contested += (out.len() * V::LANES) as u64 - total(counts.neighbours_added());
    }

    /// AFF3CT's `y + α·w`.
    #[inline(always)]
    fn by_coefficients<S: Simd<Vector = V>>(
        self,
        simd: S,
        received: Bits,
        tried: &[V],
        rule: (Coefficients, Gain),
        out: &mut [V],
    ) {
        let (coefficients @ Coefficients { a, b, d, .. }, gain) = rule;
        let shared = shared_terms(tried, &self.best, &coefficients);
        let received = received.first(out.len());
        self.fill(
            simd,
            out,
            #[inline(always)]
            |at, bit| {
                let size = bit.input.abs();
                let uncontested = shared.saturating_add(d.times_each(simd, size)).max(simd.splat(0));
                let reliability = bit.is_uncontested.choose(uncontested, b.times_each(simd, bit.gap));
                let value = reliability
                    .times_sign(bit.sign)
                    .saturating_sub(a.times_each(simd, size).times_sign(bit.input));
                let value = value.without(size.equals(simd.splat(CERTAIN)));
                let size = value.abs().min_unsigned(simd.splat(UNCONTESTED - 1));
                added(simd, received.at(simd, at), gain.contested.times_each(simd, size).times_sign(value))
            },
        );
    }
}

/// The sum of [zipped](Vector::zip) numbers.
#[inline(always)]
fn total(numbers: impl Vector) -> u64 {
    let mut sum = 0;
    for &[lower, upper] in numbers.lanes().as_chunks().0 {
        sum += u64::from(u32::from(lower as u16) | u32::from(upper as u16) << 16);
    }
    sum
}

fn shared_terms<V: Vector>(tried: &[V], best: &V, coefficients: &Coefficients) -> V {
    let mut terms = *best;
    for (lane, term) in terms.lanes_mut().iter_mut().enumerate() {
        let sum = tried.iter().take(coefficients.e).map(|size| i32::from(size.lanes()[lane])).sum();
        *term = coefficients.shared_term(sum, Some(*term).filter(|&metric| metric != NONE));
    }
    terms
}

/// Turns each `w` that was [measured](Searched::measured) into `y + α·w`.
#[inline(always)]
pub(super) fn weigh<S: Simd>(simd: S, values: &mut [S::Vector], received: Bits, gain: Gain) {
    let received = received.first(values.len());
    for (at, value) in values.iter_mut().enumerate() {
        let size = value.abs();
        let contested = gain.contested.times_each(simd, size);
        let weighted = size.equals(simd.splat(UNCONTESTED)).choose(simd.splat(gain.uncontested), contested);
        *value = added(simd, received.at(simd, at), weighted.times_sign(*value));
    }
}
