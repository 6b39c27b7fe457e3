//! Seeded random streams: Blackman and Vigna's xoshiro256++, keyed through SplitMix64.
//!
//! Result files resume from a seed, so the streams must never change. That is why they are written
//! here and not taken from a crate that reserves the right to change them.

use super::isa::Isa;

const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;
/// Added to a whole number below it, this leaves that number in the low bits of the double.
pub(crate) const TWO_TO_52: f64 = (1_u64 << 52) as f64;
const LANES: usize = 8;
/// The variates that are turned into errors at once.
pub(crate) const FEW: usize = 16;
const BUFFERED: usize = 16 * LANES;
/// The logarithms that are taken together, so that no step waits for the one before.
const SIDE_BY_SIDE: usize = 16;

/// A 64-bit hash of a sequence of numbers.
pub(crate) fn hash(parts: impl IntoIterator<Item = u64>) -> u64 {
    parts.into_iter().fold(0, |state, part| {
        let z = (state ^ part).wrapping_add(GOLDEN_GAMMA);
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    })
}

#[inline(always)]
pub(super) fn xoshiro([a, b, c, d]: [u64; 4]) -> (u64, [u64; 4]) {
    let output = a.wrapping_add(d).rotate_left(23).wrapping_add(a);
    (output, [a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 17), (d ^ b).rotate_left(45)])
}

/// One random stream. Different keys give independent streams.
#[derive(Clone, Debug)]
pub(crate) struct Rng {
    state: [u64; 4],
    /// Eight further generators side by side, which feed `exponentials`.
    lanes: [[u64; LANES]; 4],
    exponentials: [f64; BUFFERED + FEW],
    used: usize,
    isa: Isa,
}

impl Rng {
    pub fn new(key: &[u64]) -> Self {
        // The key is hashed afresh for each word of state, so that streams are not limited to 2^64.
        let word = |index: usize| hash(std::iter::once(index as u64).chain(key.iter().copied()));
        Self {
            state: std::array::from_fn(word),
            lanes: std::array::from_fn(|part| std::array::from_fn(|lane| word(4 + part * LANES + lane))),
            exponentials: [0.0; BUFFERED + FEW],
            used: BUFFERED,
            isa: Isa::best(),
        }
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        let output;
        (output, self.state) = xoshiro(self.state);
        output
    }

    /// So many [`bits`](Self::bits) at once, with the state in registers.
    pub fn fill(&mut self, words: &mut [u64]) {
        let mut state = self.state;
        words.iter_mut().for_each(|word| (*word, state) = xoshiro(state));
        self.state = state;
    }

    /// Uniform on [0, 1).
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Uniform on `0..bound`, with a bias below `bound / 2^64`.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// An index, with chances in proportion to the weights.
    pub fn pick(&mut self, weights: impl Iterator<Item = f64> + Clone) -> usize {
        let mut rest = self.uniform() * weights.clone().sum::<f64>();
        let passes = |(_, weight): &(usize, f64)| {
            rest -= weight;
            rest < 0.0
        };
        weights.enumerate().find(passes).map_or(0, |found| found.0)
    }

    /// Moves a uniform choice of `count` items to the front, in random order, and gives them.
    pub fn choose<'a, T>(&mut self, items: &'a mut [T], count: usize) -> &'a [T] {
        for index in 0..count {
            items.swap(index, index + self.below(items.len() - index));
        }
        &items[..count]
    }

    /// Shows `take` a few exponential variates of mean 1 at a time, with how many of them are fresh. It ends
    /// by giving the number that it used of the last ones.
    #[inline(always)]
    pub fn exponentials(&mut self, mut take: impl FnMut(&[f64; FEW], usize) -> Option<usize>) {
        self.isa.run(
            #[inline(always)]
            || loop {
                if self.used == BUFFERED {
                    self.refill();
                }
                let few = &self.exponentials[self.used..].as_chunks().0[0];
                let fresh = FEW.min(BUFFERED - self.used);
                let used = take(few, fresh);
                self.used += used.unwrap_or(fresh);
                if used.is_some() {
                    return;
                }
            },
        );
    }

    /// One exponential variate of mean 1.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        if self.used == BUFFERED {
            self.refill();
        }
        self.used += 1;
        self.exponentials[self.used - 1]
    }

    #[inline(never)]
    fn refill(&mut self) {
        let lanes = &mut self.lanes;
        let buffer = &mut self.exponentials;
        if self.isa.is_wide() {
            self.isa.run(
                #[inline(always)]
                || refill_in_registers(lanes, &mut buffer.as_chunks_mut().0[0]),
            );
        } else {
            self.isa.run(
                #[inline(always)]
                || {
                    step_lanes(lanes, &mut buffer.as_chunks_mut().0[0]);
                    for chunk in buffer[..BUFFERED].as_chunks_mut::<SIDE_BY_SIDE>().0 {
                        minus_ln(chunk);
                    }
                },
            );
        }
        self.used = 0;
    }
}

/// The same variates as [`step_lanes`] and [`minus_ln`] give, sooner where a register holds all lanes.
#[inline(always)]
fn refill_in_registers([a, b, c, d]: &mut [[u64; LANES]; 4], variates: &mut [f64; BUFFERED]) {
    let mut bits = [0; BUFFERED];
    for outputs in bits.as_chunks_mut::<LANES>().0 {
        for lane in 0..LANES {
            (outputs[lane], [a[lane], b[lane], c[lane], d[lane]]) =
                xoshiro([a[lane], b[lane], c[lane], d[lane]]);
        }
    }
    for (variate, bits) in variates.iter_mut().zip(bits) {
        *variate = above_zero(bits);
        minus_ln(std::array::from_mut(variate));
    }
}

/// A number uniform on (0, 1].
#[inline(always)]
fn above_zero(bits: u64) -> f64 {
    2.0 - f64::from_bits(1_f64.to_bits() | bits >> 12)
}

/// Numbers uniform on (0, 1], from each generator in turn. Keeping every state makes a loop that the compiler vectorises.
#[inline(always)]
fn step_lanes(lanes: &mut [[u64; LANES]; 4], uniform: &mut [f64; BUFFERED]) {
    let mut states = [[0; BUFFERED + LANES]; 4];
    states.iter_mut().zip(&*lanes).for_each(|(states, lanes)| states[..LANES].copy_from_slice(lanes));
    let [a, b, c, d] = &mut states;
    for (now, x) in uniform.iter_mut().enumerate() {
        let (bits, next) = xoshiro([a[now], b[now], c[now], d[now]]);
        [a[now + LANES], b[now + LANES], c[now + LANES], d[now + LANES]] = next;
        *x = above_zero(bits);
    }
    lanes.iter_mut().zip(&states).for_each(|(lanes, states)| lanes.copy_from_slice(&states[BUFFERED..]));
}

/// Turns each `x` in (0, 1] into `−ln x`, to 1e-13, in operations that vectorise and round alike everywhere.
#[inline(always)]
fn minus_ln<const N: usize>(x: &mut [f64; N]) {
    let mut s = [0.0; N];
    let mut series = [2.0 / 15.0; N];
    for i in 0..N {
        // x = 2^(−halvings) · mantissa, with the mantissa between √½ and √2.
        let halvings = (std::f64::consts::SQRT_2.to_bits() - x[i].to_bits()) >> 52;
        let mantissa = f64::from_bits(x[i].to_bits() + (halvings << 52));
        s[i] = (mantissa - 1.0) / (mantissa + 1.0);
        x[i] = (f64::from_bits(TWO_TO_52.to_bits() | halvings) - TWO_TO_52) * std::f64::consts::LN_2;
    }
    for odd in [13.0, 11.0, 9.0, 7.0, 5.0, 3.0, 1.0] {
        series.iter_mut().zip(&s).for_each(|(series, s)| *series = *series * (s * s) + 2.0 / odd);
    }
    (0..N).for_each(|i| x[i] -= s[i] * series[i]);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exponentials(mut rng: Rng, count: usize) -> Vec<f64> {
        (0..count).map(|_| rng.exponential()).collect()
    }

    /// The first outputs of the authors' programs, for the state 1, 2, 3, 4 and the seed 0.
    #[test]
    fn generators_match_their_definitions() {
        let mut rng = Rng { state: [1, 2, 3, 4], ..Rng::new(&[]) };
        assert_eq!([rng.bits(), rng.bits(), rng.bits()], [41_943_041, 58_720_359, 3_588_806_011_781_223]);
        assert_eq!(hash([0]), 0xe220_a839_7b1d_cdaf);
    }

    #[test]
    fn the_logarithm_matches_the_library() {
        let mut rng = Rng::new(&[1]);
        for x in
            (0..100_000).map(|step| (1.0 - rng.uniform()).powi(1 + step % 7)).chain([1.0, 0.5, f64::EPSILON])
        {
            let mut found = [x];
            minus_ln(&mut found);
            assert!((found[0] + x.ln()).abs() <= -1e-13 * x.ln(), "{x}");
        }
    }

    #[test]
    fn every_instruction_set_draws_the_same_numbers() {
        for isa in Isa::available() {
            assert_eq!(exponentials(Rng { isa, ..Rng::new(&[2]) }, 1000), exponentials(Rng::new(&[2]), 1000));
        }
    }
}
