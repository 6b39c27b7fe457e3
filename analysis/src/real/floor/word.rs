//! One decoding of a word of a stall pattern that is still being formed, among other errors.

use crate::LogReal;
use crate::count::choose;
use crate::real::component::{Miscorrection, Word};
use crate::real::waterfall::Background;

/// Counts of other errors are summed until their chance is below this.
const TAIL: f64 = 1e-4;
/// A count of codewords whose variance is below this share of its mean squared is taken as the same for every support.
const EVEN_SPREAD: f64 = 0.05;

/// What the places are in which the words of one side come to hold their errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Support {
    /// Any `t + 1` places. Each word finds its own wrong codewords, if it meets any.
    Any,
    /// Any `t + 1` places that lie in no lightest codeword.
    Failing,
    /// The ones of a lightest codeword, which every word of the side can reach.
    Codeword,
}

/// A component with the chances of its miscorrections at hand.
#[derive(Clone, Debug)]
pub(super) struct Decoder {
    pub word: Word,
    ways: Vec<Vec<Miscorrection>>,
}

/// The words of one side of a block.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side<'a> {
    pub decoder: &'a Decoder,
    pub support: Support,
    /// The places of the support whose crossing words are not followed, and the chance that one is wrong.
    pub unfollowed: (usize, f64),
    /// The lightest codewords through the support, over their mean for all supports.
    pub richness: f64,
}

/// What a decoding does to the word's errors in the cells of the block that are still open.
#[derive(Clone, Debug, Default)]
pub(super) struct Outcome {
    /// It fills them all, for as long as the crossing words do not clear them.
    pub locks: f64,
    pub clears: f64,
    /// It keeps them, and adds so many.
    pub adds: Vec<f64>,
}

impl Decoder {
    pub fn new(word: &Word) -> Self {
        Self {
            word: word.clone(),
            ways: (0..=word.most()).map(|errors| word.miscorrections(errors)).collect(),
        }
    }

    /// Whether `t + 1` errors can miscorrect.
    pub fn is_odd(&self) -> bool {
        self.word.d == 2 * self.word.t + 1
    }

    /// The kinds into which the supports of words that decode alike fall.
    pub fn supports(&self) -> impl Iterator<Item = Support> + use<> {
        let has_codewords = self.word.d <= self.word.n && !self.word.density(self.word.d).is_zero();
        [Support::Failing].into_iter().chain(has_codewords.then_some(Support::Codeword))
    }

    /// The places of a support.
    pub fn size(&self, support: Support) -> usize {
        if support == Support::Codeword { self.word.d } else { self.word.t + 1 }
    }

    /// The supports of one kind in a word.
    pub fn count(&self, support: Support) -> LogReal {
        choose(self.word.n, self.size(support))
            * match support {
                Support::Any => LogReal::ONE,
                Support::Failing => LogReal::new((1.0 - self.miscorrecting_share()).max(0.0)),
                Support::Codeword => self.word.density(self.word.d),
            }
    }

    /// The share of all sets of `t + 1` places that lie in a codeword of weight `2t + 1`.
    pub fn miscorrecting_share(&self) -> f64 {
        self.ways.get(self.word.t + 1).map_or(0.0, |ways| ways.iter().map(|way| way.chance).sum())
    }

    pub fn side(&self, support: Support) -> Side<'_> {
        Side { decoder: self, support, unfollowed: (0, 0.0), richness: 1.0 }
    }

    /// The same with the shares of its cases. With an even distance, `t + 1` places lie in several lightest codewords, which
    /// share no other place. Their number is taken as binomial, and two cases meet its first three moments.
    pub fn sides(&self, support: Support) -> Vec<(Side<'_>, f64)> {
        let Word { n, t, d, .. } = self.word;
        let side = self.side(support);
        let room = n.saturating_sub(t + 1) as f64 / (t + 1) as f64;
        let mean = (choose(n.saturating_sub(t + 1), t + 1) * self.word.density(d)).value();
        let variance = mean * (1.0 - mean / room);
        if support != Support::Failing
            || d != 2 * t + 2
            || variance.is_nan()
            || variance <= EVEN_SPREAD * mean * mean
        {
            return vec![(side, 1.0)];
        }
        let skew = 0.5 - mean / room;
        let reach = (variance + skew * skew).sqrt();
        let case = |sign: f64| {
            (
                Side { richness: (1.0 + (skew + sign * reach) / mean).max(0.0), ..side },
                (1.0 - sign * skew / reach) / 2.0,
            )
        };
        vec![case(-1.0), case(1.0)]
    }
}

impl Side<'_> {
    /// The errors in its support that keep a word stalled, or that take it back to its codeword.
    pub fn need(&self) -> usize {
        let Word { t, d, .. } = self.decoder.word;
        if self.support == Support::Codeword { d - t } else { t + 1 }
    }

    /// For a word with `locked` errors that locked words hold, and `held` errors in its `open` other cells.
    pub fn decode(&self, locked: usize, open: usize, held: usize, background: Background) -> Outcome {
        let Word { n, t, .. } = self.decoder.word;
        let size = self.decoder.size(self.support);
        let mut outcome = Outcome { adds: vec![0.0; open - held + 1], ..Outcome::default() };
        let outside = binomial_chances(n.saturating_sub(size), background.errors / n as f64, t + 3);
        for (beside, beside_chance) in
            binomial_chances(self.unfollowed.0, self.unfollowed.1, size).into_iter().enumerate()
        {
            let inside = locked + held + beside;
            for (others, others_chance) in outside.iter().enumerate() {
                let chance = beside_chance * others_chance;
                if inside + others <= t {
                    outcome.clears += chance;
                } else if self.support == Support::Codeword && size - inside + others <= t {
                    outcome.locks += chance;
                } else {
                    self.add_flips(inside, inside + others, chance, &mut outcome.adds);
                }
            }
        }
        // Without a change among the other errors, a word that kept its errors does so again.
        let repeats = if held > 0 { background.is_unchanged } else { 0.0 };
        outcome.adds.iter_mut().chain([&mut outcome.clears]).for_each(|chance| *chance *= 1.0 - repeats);
        outcome.adds[0] += repeats * (1.0 - outcome.locks);
        if self.support != Support::Codeword {
            outcome.locks = outcome.adds.pop().unwrap_or(0.0);
        }
        outcome
    }

    /// Shares out `chance` by the gaps that a miscorrection fills, for a word with `errors`, of which `inside` are in its support.
    fn add_flips(&self, inside: usize, errors: usize, chance: f64, adds: &mut [f64]) {
        let Word { n, t, d, .. } = self.decoder.word;
        let gaps = adds.len() - 1;
        adds[0] += chance;
        for way in self.decoder.ways.get(errors).into_iter().flatten() {
            let weight = errors - way.removed + way.made;
            // Two codewords differ in at least `d` places.
            let codewords = |shared: usize| match self.support {
                Support::Codeword => f64::from(2 * shared <= weight),
                Support::Failing if shared > t && weight == 2 * t + 1 => 0.0,
                Support::Failing if shared > t && weight == d => self.richness,
                _ => 1.0,
            };
            for filled in 1..=gaps.min(way.made) {
                let hits = small_choose(way.made, filled) * small_choose(gaps, filled)
                    / small_choose(n - errors, filled)
                    * small_choose((n - errors).saturating_sub(gaps), way.made - filled)
                    / small_choose((n - errors).saturating_sub(filled), way.made - filled).max(1.0);
                let moved = chance * way.chance * hits * codewords(inside + filled);
                adds[filled] += moved;
                adds[0] = (adds[0] - moved).max(0.0);
            }
        }
    }
}

/// `C(n, k)` for a small `k`.
pub(super) fn small_choose(n: usize, k: usize) -> f64 {
    (0..k).map(|taken| n.saturating_sub(taken) as f64 / (taken + 1) as f64).product()
}

/// The chances of 0, 1, … successes, up to `least` of them and as far as more matter.
pub(super) fn binomial_chances(trials: usize, chance: f64, least: usize) -> Vec<f64> {
    let chance = chance.clamp(0.0, 0.5);
    let mut chances = vec![(trials as f64 * (-chance).ln_1p()).exp()];
    for count in 0..trials {
        let next = chances[count] * (trials - count) as f64 / (count + 1) as f64 * chance / (1.0 - chance);
        if next == 0.0 || (count >= least && next < TAIL && count as f64 > trials as f64 * chance) {
            break;
        }
        chances.push(next);
    }
    chances
}
