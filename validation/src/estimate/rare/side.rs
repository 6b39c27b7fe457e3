//! Draws one side of a planted pattern: some places of a word, which may have to be a codeword.

use statrs::function::factorial::ln_binomial;

use super::constants::{MAX_CODEWORD_SEARCH, WORD_WORK};
use super::setup::Setup;
use super::support::SupportSide;
use crate::machine::random::Rng;

/// The logarithm of a binomial coefficient.
pub(super) fn choose(n: usize, k: usize) -> f64 {
    ln_binomial(n as u64, k as u64)
}

impl Setup {
    /// The places of a side within a word: the fixed ones, and others from the candidates. With them comes the logarithm
    /// of a weight that makes an average a sum over all such sides.
    ///
    /// A codeword is found by decoding all but `t` of its places, drawn at random. The share of the tries that
    /// find one estimates how many there are.
    pub fn draw_side(
        &self,
        word: u32,
        side: SupportSide,
        candidates: &mut [usize],
        fixed: &[usize],
        rng: &mut Rng,
        work: &mut f64,
    ) -> Option<(Vec<usize>, f64)> {
        let component = self.component(word);
        let free = side.words.checked_sub(fixed.len())?;
        let decoded = if side.is_codeword { component.t() } else { 0 };
        let drawn = free.checked_sub(decoded).filter(|_| free <= candidates.len())?;
        let weight = choose(candidates.len(), drawn) - choose(free, decoded);
        if !side.is_codeword {
            return Some((rng.choose(candidates, drawn).iter().chain(fixed).copied().collect(), weight));
        }
        // Enough for two finds, if syndromes were spread evenly.
        let checks = (component.n() - component.k()) as f64;
        let tries =
            (2.0 * (checks * std::f64::consts::LN_2 - choose(candidates.len(), decoded)).exp()).ceil();
        if tries > 2.0 * MAX_CODEWORD_SEARCH || side.words < component.d() {
            return None;
        }
        *work += tries * WORD_WORK;
        let mut finds = 0.0;
        let mut found = None;
        for _ in 0..tries as usize {
            let mut ones: Vec<_> =
                rng.choose(candidates, drawn).iter().chain(fixed).map(|&at| (at, 1)).collect();
            let Some(flips) = self.codec(word).decode(&ones, &[]) else { continue };
            if flips.len() == decoded && flips.iter().all(|flip| candidates[drawn..].contains(&flip.0)) {
                ones.extend(flips);
                finds += 1.0;
                found.get_or_insert(ones);
            }
        }
        Some((found?.into_iter().map(|one| one.0).collect(), weight + (finds / tries).ln()))
    }
}
