//! Normal variates in bulk, by Box and Muller's method, in operations that vectorise and round alike everywhere.

use std::f32::consts::{FRAC_PI_2, LN_2, SQRT_2};

use super::random::{Rng, xoshiro};

/// The generators that run side by side. Each gives two pairs at a time.
const LANES: usize = 64;
const PAIRS: usize = 2 * LANES;
/// The variates that are drawn at once.
pub(crate) const NORMALS: usize = 2 * PAIRS;
/// A pair has 32 bits. The lowest so many give its radius, the next 10 its angle in a quadrant, and the top two that.
const RADIUS_BITS: u32 = 20;
/// Below this, a step of those bits is over a thousandth of the chance that they stand for, and more are drawn.
const COARSE_BELOW: u32 = 1 << 10;

/// Independent normal variates, which reach ten standard deviations.
#[repr(C, align(64))]
pub(crate) struct Normals {
    states: [[u64; LANES]; 4],
    bits: [u32; PAIRS],
}

impl Normals {
    #[inline(never)]
    pub fn new(rng: &mut Rng) -> Self {
        let mut normals = Self { states: [[0; LANES]; 4], bits: [0; PAIRS] };
        rng.fill(normals.states.as_flattened_mut());
        normals
    }

    /// Each step is a loop of its own: in a single one the processor would wait for its long chain of results.
    #[inline(always)]
    pub fn draw(&mut self, rng: &mut Rng, [mean, deviation]: [f32; 2], variates: &mut [f32; NORMALS]) {
        let [a, b, c, d] = &mut self.states;
        for (lane, halves) in self.bits.as_chunks_mut().0.iter_mut().enumerate() {
            let bits;
            (bits, [a[lane], b[lane], c[lane], d[lane]]) = xoshiro([a[lane], b[lane], c[lane], d[lane]]);
            *halves = [bits as u32, (bits >> 32) as u32];
        }
        let (first, second) = variates.split_at_mut(PAIRS);
        let variance = deviation * deviation;
        let mut least = u32::MAX;
        for (square, &bits) in first.iter_mut().zip(&self.bits) {
            least = least.min(bits % (1 << RADIUS_BITS));
            *square = variance * exponential(bits, 0.5);
        }
        if least < COARSE_BELOW {
            self.refine(rng, variance, first);
        }
        for pair in 0..PAIRS {
            [first[pair], second[pair]] = turned(first[pair], self.bits[pair]).map(|variate| mean + variate);
        }
    }

    #[inline(never)]
    fn refine(&self, rng: &mut Rng, variance: f32, squares: &mut [f32]) {
        for (square, &bits) in squares.iter_mut().zip(&self.bits) {
            if bits % (1 << RADIUS_BITS) < COARSE_BELOW {
                *square = variance * exponential(bits, (1.0 - rng.uniform()) as f32);
            }
        }
    }
}

/// An exponential variate, from the bits of a radius and where in their step it lies.
#[inline(always)]
fn exponential(bits: u32, within_step: f32) -> f32 {
    minus_ln(((bits % (1 << RADIUS_BITS)) as i32 as f32 + within_step) * (1.0 / (1 << RADIUS_BITS) as f32))
}

/// The point at the radius `√(2·square)`, in the direction that some bits give.
#[inline(always)]
fn turned(square: f32, bits: u32) -> [f32; 2] {
    // The angle is 45° plus x. Its cosine and sine are those below over √2, which the radius takes up. The last term of
    // the cosine is smaller than Taylor's, to stand for the next one too.
    let x = ((bits << 2) as i32 >> 21 | 1) as f32 * (FRAC_PI_2 / (1 << 11) as f32);
    let x2 = x * x;
    let sine = x * (1.0 + x2 * (-1.0 / 6.0 + x2 * (1.0 / 120.0 - x2 * (1.0 / 5040.0))));
    let cosine = 1.0 + x2 * (-0.5 + x2 * (1.0 / 24.0 - x2 * (1.0 / 728.0)));
    let radius = square.sqrt();
    let signed = |size: f32, sign: u32| f32::from_bits((radius * size).to_bits() ^ sign & 1 << 31);
    [signed(cosine - sine, bits), signed(cosine + sine, bits << 1)]
}

/// `−ln x` for `x` in (0, 1].
#[inline(always)]
fn minus_ln(x: f32) -> f32 {
    // x = 2^(−halvings) · mantissa, with the mantissa between √½ and √2.
    let halvings = SQRT_2.to_bits().wrapping_sub(x.to_bits()) >> 23;
    let mantissa = f32::from_bits(x.to_bits().wrapping_add(halvings << 23));
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let square = s * s;
    let series = 2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0)));
    halvings as i32 as f32 * LN_2 - s * series
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_PI_2, SQRT_2};

    use statrs::function::erf::erfc;

    use super::*;
    use crate::machine::isa::Isa;

    fn drawn(isa: Isa, draws: usize, mut take: impl FnMut(&[f32; NORMALS])) {
        let mut rng = Rng::new(&[2]);
        let mut normals = Normals::new(&mut rng);
        let mut variates = [0.0; NORMALS];
        for _ in 0..draws {
            isa.run(
                #[inline(always)]
                || normals.draw(&mut rng, [0.0, 1.0], &mut variates),
            );
            take(&variates);
        }
    }

    #[test]
    fn a_pair_is_box_and_mullers_far_into_the_tail() {
        let mut rng = Rng::new(&[1]);
        for draw in 0..100_000 {
            let step = (rng.bits() >> 44 >> (draw % 21)) as u32;
            let bits = (rng.bits() as u32) << 20 | step;
            let within = 0.5_f32.powi(draw % 50 + 1);
            let radius = (-2.0 * ((f64::from(step) + f64::from(within)) / 2_f64.powi(20)).ln()).sqrt();
            let angle = (f64::from((bits >> 20 ^ 512) % 1024) + 0.5) / 1024.0 * FRAC_PI_2;
            let sign = |bit: u32| 1.0 - 2.0 * f64::from(bits >> bit & 1);
            let exact = [sign(31) * radius * angle.cos(), sign(30) * radius * angle.sin()];
            // A single has steps of 6e-8 below 1, which tell more on a small radius.
            let tolerance = 1e-6 * (1.0 + radius) + 2e-7 / radius;
            for (found, exact) in turned(exponential(bits, within), bits).into_iter().zip(exact) {
                assert!((f64::from(found) - exact).abs() < tolerance, "{bits}: {found} for {exact}");
            }
        }
    }

    #[test]
    fn the_tails_have_their_chances() {
        const DRAWS: usize = 40_000;
        let mut below = [-4.2_f32, -3.5, -2.0, 0.0, 0.7, 3.9].map(|bound| (bound, 0));
        drawn(Isa::best(), DRAWS, |variates| {
            for (bound, count) in &mut below {
                *count += variates.iter().filter(|&variate| variate < bound).count();
            }
        });
        for (bound, count) in below {
            let chance = 0.5 * erfc(-f64::from(bound) / SQRT_2);
            let mean = chance * (DRAWS * NORMALS) as f64;
            assert!(
                (count as f64 - mean).abs() < 4.0 * (mean * (1.0 - chance)).sqrt(),
                "{bound}: {count} for {mean}"
            );
        }
    }

    #[test]
    fn every_instruction_set_draws_the_same_variates() {
        let on = |isa: Isa| {
            let mut all = Vec::new();
            drawn(isa, 50, |variates| all.extend_from_slice(variates));
            all
        };
        Isa::available().for_each(|isa| assert!(on(isa) == on(Isa::best())));
    }
}
