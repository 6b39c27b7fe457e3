//! Soft values in 16 bits, so that every processor, and the plain decoder, round alike.
//!
//! A received value is odd and an extrinsic one even. Their sum is then never zero, so no tie favours the zero word.

use crate::machine::isa::Isa;
use crate::machine::simd::{Simd, Vector};

/// A soft value, positive for a 0.
pub(super) type Level = i16;

/// The level of one unit of amplitude. Rounding to 1/256 adds a millionth to a variance of about 0.2.
pub(super) const UNIT: f64 = 512.0;
/// A bit that the receiver knows. A candidate whose metric reaches this is dropped, so none flips such a bit.
pub(super) const CERTAIN: Level = Level::MAX;
/// The largest received and extrinsic values. Their sum stays below [`CERTAIN`].
const MOST_RECEIVED: Level = 16_383;
pub(super) const MOST_EXTRINSIC: Level = 16_382;
/// The amplitude that a quantiser spans for each of its bits. With 4 bits its step is 0.15, which serves oFEC well, and
/// with more both its step and its clipping fade.
const RANGE_PER_BIT: f64 = 0.3;

/// Rounds amplitudes to the middle of equal steps, with a threshold at zero.
#[derive(Clone, Copy)]
pub(crate) struct Quantiser {
    /// An odd level.
    half_step: Level,
    /// The number of the last step, counted from zero.
    last: Level,
}

impl Quantiser {
    /// One with so many bits, sign included, or else as fine as the levels are.
    pub fn new(bits: Option<u32>) -> Self {
        let Some(bits) = bits else { return Self { half_step: 1, last: MOST_RECEIVED / 2 } };
        let steps = 1 << (bits - 1);
        let half_step = UNIT * RANGE_PER_BIT * f64::from(bits) / f64::from(2 * steps);
        Self { half_step: half_step as Level | 1, last: steps - 1 }
    }

    /// Its bits, sign included, and the amplitude of one step.
    pub fn format(self) -> (u32, f64) {
        (self.last.count_ones() + 1, f64::from(2 * self.half_step) / UNIT)
    }

    /// The levels of the sizes of a frame's amplitudes. A frame of infinite ones is [`CERTAIN`].
    pub fn round(self, isa: Isa, amplitudes: &[f32], levels: &mut [Level]) {
        /// Adding this leaves the nearest whole number in the low bits.
        const SHIFTER: f32 = 1.5 * (1 << 23) as f32;
        if amplitudes.iter().all(|amplitude| amplitude.is_infinite()) {
            return levels.fill(CERTAIN);
        }
        let per_amplitude = UNIT as f32 / f32::from(2 * self.half_step);
        let last = f32::from(self.last);
        isa.run(
            #[inline(always)]
            move || {
                for (level, &amplitude) in levels.iter_mut().zip(amplitudes) {
                    let steps = amplitude.abs() * per_amplitude - 0.5;
                    let shifted = ((if steps < last { steps } else { last }) + SHIFTER).to_bits();
                    // The limits change nothing, but narrowing with them is a single instruction.
                    let step = shifted.wrapping_sub(SHIFTER.to_bits()) as i32;
                    let step = step.clamp(Level::MIN.into(), Level::MAX.into()) as Level;
                    *level = (step << 1 | 1).wrapping_mul(self.half_step);
                }
            },
        );
    }
}

/// The even level nearest to a size, up to the largest extrinsic one.
pub(super) fn extrinsic_size(size: f64) -> Level {
    2 * (0.5 * size.min(MOST_EXTRINSIC.into())).round() as Level
}

/// A factor that is not negative. Its products are even, and end at a bound.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    /// The factor is `multiple · fraction / 2^15`, and `multiple` a power of two.
    fraction: Level,
    multiple: Level,
    /// The largest size whose product is within the bound.
    largest: Level,
}

impl Factor {
    pub fn new(factor: f64, bound: Level) -> Self {
        const WHOLE: f64 = (1 << 15) as f64;
        let multiple = 1 << (1..13).find(|&shift| factor < f64::from(1 << shift)).unwrap_or(13);
        let fraction = (factor / f64::from(multiple) * WHOLE).round() as Level;
        let largest = (f64::from(bound / multiple) * WHOLE / f64::from(fraction)) as Level;
        Self { fraction, multiple, largest }
    }

    pub fn times(self, size: Level) -> Level {
        let product = i32::from(size.min(self.largest)) * i32::from(self.fraction);
        ((product + (1 << 14)) >> 15) as Level * self.multiple
    }

    /// The same in each lane.
    #[inline(always)]
    pub fn times_each<S: Simd>(self, simd: S, sizes: S::Vector) -> S::Vector {
        let sizes = sizes.min(simd.splat(self.largest));
        sizes.mul_fraction(simd.splat(self.fraction)).mul_low(simd.splat(self.multiple))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rounded(bits: Option<u32>, amplitudes: &[f32]) -> Vec<Level> {
        let mut levels = vec![0; amplitudes.len()];
        Quantiser::new(bits).round(Isa::best(), amplitudes, &mut levels);
        levels
    }

    #[test]
    fn a_quantiser_gives_odd_sizes_with_as_many_values_as_its_bits_say() {
        let amplitudes: Vec<f32> = (0..4000).map(|step| step as f32 / 1000.0).collect();
        let negated: Vec<f32> = amplitudes.iter().map(|amplitude| -amplitude).collect();
        for bits in 2..=8 {
            let mut levels = rounded(Some(bits), &amplitudes);
            assert!(levels.iter().zip(rounded(Some(bits), &negated)).all(|(&up, down)| up == down));
            assert!(levels.is_sorted() && levels.iter().all(|level| level % 2 == 1));
            levels.dedup();
            assert_eq!(levels.len(), 1 << (bits - 1));
        }
        for (&amplitude, level) in amplitudes.iter().zip(rounded(None, &amplitudes)) {
            assert!((f64::from(level) - UNIT * f64::from(amplitude)).abs() <= 1.0, "{amplitude}");
        }
        assert_eq!(
            [1e9, f32::INFINITY].map(|amplitude| rounded(None, &[amplitude])),
            [[MOST_RECEIVED], [CERTAIN]]
        );
    }

    #[test]
    fn a_factor_multiplies_to_within_its_rounding_until_its_bound() {
        for factor in [0.0, 0.013, 0.25, 1.0, 1.2, 1.999_999, 7.7, 100.0] {
            for size in (0..=Level::MAX).step_by(37) {
                let exact = (factor * f64::from(size)).min(MOST_EXTRINSIC.into());
                let found = Factor::new(factor, MOST_EXTRINSIC).times(size);
                assert!(found % 2 == 0 && found <= MOST_EXTRINSIC);
                assert!((f64::from(found) - exact).abs() <= 2.0 + 3.0 * factor, "{factor} times {size}");
            }
        }
    }
}
