//! Draws a support of a class, with the weight that makes its average a sum over all supports of a frame.

use statrs::function::factorial::ln_binomial;

use super::constants::{MAX_CODEWORD_SEARCH, WORD_WORK};
use super::sampler::Sampler;
use super::support::{self, Class, SupportSide};

fn choose(n: usize, k: usize) -> f64 {
    ln_binomial(n as u64, k as u64)
}

impl Sampler<'_> {
    /// The words of a support and the logarithm of its weight. A draw that misses the class counts as zero.
    pub fn plant(&mut self, class: Class) -> Option<(Vec<u32>, f64)> {
        let setup = self.setup;
        let patch = &self.setup.patch;
        let period = |period: usize| patch.words(patch.site(period, 0)).start;
        let period_words: u32 = patch.layout.positions().iter().map(|position| position.words as u32).sum();
        let first = period(3 * patch.layout.memory()) + self.rng.below(period_words as usize) as u32;
        let crossing = |word: u32, at: usize| Some(patch.edge_at(word, (at, 1))?.other_than(word));

        let mut places: Vec<usize> = (0..setup.component(first).n()).collect();
        let (places, first_weight) = self.side(first, class.0[0], &mut places, None)?;
        let mut words = places.iter().map(|&at| crossing(first, at)).collect::<Option<Vec<u32>>>()?;
        let second = words[self.rng.below(words.len())];

        // Unless the sides mingle, whether a word can be on the second depends only on its site.
        let mut last = (usize::MAX, false);
        let may_mingle = class.may_mingle(setup);
        let mut fits = |word: u32| {
            if may_mingle {
                return word != first && (class.0[1].is_codeword || !words.contains(&word));
            }
            let site = patch.site_of(word);
            let crosses = |other: u32| patch.edge_between([word, other], 1).is_some();
            if word != first && site != last.0 {
                last = (
                    site,
                    !crosses(first)
                        && (!setup.has_sides
                            || words.iter().filter(|&&other| crosses(other)).count() > patch.t(site)),
                );
            }
            word != first && last.1
        };
        let candidates = 0..if class.0[1].words > 1 { setup.component(second).n() } else { 0 };
        self.work += candidates.len() as f64;
        let mut places: Vec<usize> =
            candidates.filter(|&at| crossing(second, at).is_some_and(&mut fits)).collect();
        let fixed = patch.entry_in(second, patch.edge_between([first, second], 1)?).0;
        let (places, second_weight) = self.side(second, class.0[1], &mut places, Some(fixed))?;
        words.extend(places.iter().filter_map(|&at| crossing(second, at)));
        words.sort_unstable();
        words.dedup();

        let (_, ways) = Class::of(setup, &words).filter(|found| found.0 == class)?;
        // The support moves along the chain, to begin just after the lead-in.
        let oldest = support::cells(patch, &words).iter().map(|cell| u32::from(cell.frame)).min()?;
        let wanted = (setup.lead + self.rng.below(setup.step)) as u32;
        words.iter_mut().for_each(|word| *word = *word + wanted * period_words - oldest * period_words);
        let pairs = f64::from(period_words) * class.0[0].words as f64 / ways as f64;
        Some((words, pairs.ln() + first_weight + second_weight))
    }

    /// The places of a side within a word: the fixed one, and others from the candidates.
    ///
    /// A codeword is found by decoding all but `t` of its places, drawn at random. The share of the tries that
    /// find one estimates how many there are.
    fn side(
        &mut self,
        word: u32,
        side: SupportSide,
        candidates: &mut [usize],
        fixed: Option<usize>,
    ) -> Option<(Vec<usize>, f64)> {
        let component = self.setup.component(word);
        let free = side.words - fixed.iter().len();
        let decoded = if side.is_codeword { component.t() } else { 0 };
        let drawn = free.checked_sub(decoded).filter(|_| free <= candidates.len())?;
        let weight = choose(candidates.len(), drawn) - choose(free, decoded);
        if !side.is_codeword {
            return Some((self.rng.choose(candidates, drawn).iter().copied().chain(fixed).collect(), weight));
        }
        // Enough for two finds, if syndromes were spread evenly.
        let checks = (component.n() - component.k()) as f64;
        let tries =
            (2.0 * (checks * std::f64::consts::LN_2 - choose(candidates.len(), decoded)).exp()).ceil();
        if tries > 2.0 * MAX_CODEWORD_SEARCH || side.words < component.d() {
            return None;
        }
        self.work += tries * WORD_WORK;
        let mut finds = 0.0;
        let mut found = None;
        for _ in 0..tries as usize {
            let mut ones: Vec<_> =
                self.rng.choose(candidates, drawn).iter().chain(&fixed).map(|&at| (at, 1)).collect();
            let Some(flips) = self.setup.codec(word).decode(&ones, &[]) else { continue };
            if flips.len() == decoded && flips.iter().all(|flip| candidates[drawn..].contains(&flip.0)) {
                ones.extend(flips);
                finds += 1.0;
                found.get_or_insert(ones);
            }
        }
        Some((found?.into_iter().map(|one| one.0).collect(), weight + (finds / tries).ln()))
    }
}
