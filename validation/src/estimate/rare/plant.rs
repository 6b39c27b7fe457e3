//! Draws a support of a class, with the weight that makes its average a sum over all supports of a frame.

use super::sampler::Sampler;
use super::support::{self, Class};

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
        let (places, first_weight) =
            setup.draw_side(first, class.0[0], &mut places, &[], &mut self.rng, &mut self.work)?;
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
        let (places, second_weight) =
            setup.draw_side(second, class.0[1], &mut places, &[fixed], &mut self.rng, &mut self.work)?;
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
}
