//! The moves that open and close *gaps*: cells inside a support that are right on the channel, and that a
//! miscorrection fills. They find them with the component's decoder, and the frame's decoder has the last word.

use statrs::function::factorial::ln_binomial;

use super::constants::{FIRST_PASS, INSIDE_LASTS};
use super::moves::Walk;
use super::noise::log_odds;
use crate::frame::patch::Edge;

/// The cells of a word that a jump replaces: those inside, and its arm or the part of it that later words cross.
/// Earlier words have often cleared the other part when the word is decoded.
#[derive(Clone, Copy)]
struct Reach {
    word: u32,
    is_whole: bool,
}

impl Reach {
    fn holds(self, edge: &Edge) -> bool {
        edge.words[0] == self.word || (self.is_whole && edge.words[1] == self.word)
    }
}

impl Walk<'_, '_> {
    /// Guesses which errors a word still holds when it is decoded. If those miscorrect, one of them changes places
    /// with one of the wrong flips, after which they miscorrect to the same codeword.
    pub fn codeword(&mut self) {
        let word = self.word();
        let setup = self.sampler.setup;
        let rng = &mut self.sampler.rng;
        // The chances that an error outside, and one inside, are still there. Before the first pass all are.
        let is_first_pass = rng.uniform() < FIRST_PASS;
        let outside_lasts = if is_first_pass { 1.0 } else { rng.uniform() };
        let inside_lasts = if is_first_pass { 1.0 } else { INSIDE_LASTS };
        let is_inside = |edge: &Edge| self.sample.is_inside(edge);
        let lasts = |edge: &Edge| if is_inside(edge) { inside_lasts } else { outside_lasts };
        let own = self.sample.near.iter().filter(|edge| edge.words.contains(&word));
        let mut held: Vec<Edge> = own.copied().filter(|edge| rng.uniform() < lasts(edge)).collect();
        if held.len() + setup.component(word).t() < setup.component(word).d() {
            return;
        }
        let Some(flips) = self.sampler.decode_word(word, &held) else { return };
        let mut flips: Vec<Edge> =
            flips.into_iter().filter_map(|(at, value)| self.edge_at(word, at, value)).collect();
        held.retain(|&edge| !flips.iter().any(|flip| flip.is_at(edge)));
        flips.retain(|&flip| self.error_at(flip).is_none());
        // Only a pair that opens or closes a gap is worth a decoding.
        let pairs = |held: &[Edge], flips: &[Edge]| {
            let pairs = (0..held.len()).flat_map(|old| (0..flips.len()).map(move |new| (old, new)));
            pairs.filter(|&(old, new)| is_inside(&held[old]) != is_inside(&flips[new])).collect::<Vec<_>>()
        };
        let choices = pairs(&held, &flips);
        let Some(&(from, to)) = choices.get(self.sampler.rng.below(choices.len())) else { return };
        let old = held[from];
        let new = flips[to];
        let noise = self.sampler.noise;
        held[from] = new;
        flips[to] = old;
        let back = lasts(&new) / lasts(&old) * choices.len() as f64 / pairs(&held, &flips).len() as f64;
        self.propose(
            &[old],
            &[new],
            back.ln() + log_odds(noise.p) * (noise.units(&[new]) - noise.units(&[old])),
        );
    }

    /// A word fails with the same errors inside whether the channel made them, beside any arm, or whether it had all
    /// but `t` ones of a codeword through them and nothing else. Small steps between the two are unlikely, since the
    /// arm must first be cleared, so this move goes from one to the other at once. It is for binary codes.
    pub fn jump(&mut self) {
        let reach = Reach { word: self.word(), is_whole: self.sampler.rng.below(2) == 0 };
        let is_own = |edge: &Edge| edge.words.contains(&reach.word) && self.sample.is_inside(edge);
        let old: Vec<Edge> =
            self.sample.near.iter().copied().filter(|edge| reach.holds(edge) || is_own(edge)).collect();
        let jump = match self.sampler.rng.below(2) {
            0 => self.onto_codeword(reach, &old),
            _ => self.off_codeword(reach, &old),
        };
        if let Some((new, log_ratio)) = jump {
            self.propose(&old, &new, log_ratio);
        }
    }

    fn onto_codeword(&mut self, reach: Reach, old: &[Edge]) -> Option<(Vec<Edge>, f64)> {
        let component = self.sampler.setup.component(reach.word);
        let mut ones: Vec<Edge> = old.iter().copied().filter(|edge| self.sample.is_inside(edge)).collect();
        let inside = Some(ones.len()).filter(|&inside| inside > component.t())?;
        while ones.len() + component.t() < component.d() {
            let at = self.sampler.rng.below(component.n());
            ones.push(self.edge_at(reach.word, at, 1).filter(|edge| !ones.contains(edge))?);
        }
        let mut codeword = self.complete(reach.word, ones)?;
        let weight = codeword.len();
        let sample = &self.sample;
        let is_inside = |edge: &Edge| sample.is_inside(edge);
        let new = self.sampler.rng.choose(&mut codeword, weight - component.t()).to_vec();
        let fits = codeword.iter().filter(|edge| is_inside(edge)).count() == inside
            && new.iter().all(|edge| reach.holds(edge) || is_inside(edge));
        fits.then(|| (new, self.log_gain(reach, inside, weight)))
    }

    fn off_codeword(&mut self, reach: Reach, old: &[Edge]) -> Option<(Vec<Edge>, f64)> {
        let component = self.sampler.setup.component(reach.word);
        let t = component.t();
        let d = component.d();
        if old.len() + t < d {
            return None;
        }
        let mut new = self.complete(reach.word, old.to_vec()).filter(|ones| ones.len() == old.len() + t)?;
        let weight = new.len();
        new.retain(|edge| self.sample.is_inside(edge));
        // The way back has to find the same codeword.
        if new.len() <= t || weight > d.max(new.len() + t) {
            return None;
        }
        let log_ratio = -self.log_gain(reach, new.len(), weight);
        self.sampler.draw(component.n() as u32);
        let drawn =
            self.sampler.drawn.iter().filter_map(|error| self.edge_at(reach.word, error.cell as usize, 1));
        new.extend(drawn.filter(|edge| reach.holds(edge) && !self.sample.is_inside(edge)));
        Some((new, log_ratio))
    }

    /// The ones of the codeword to which some ones decode, if it has them all.
    fn complete(&mut self, word: u32, mut ones: Vec<Edge>) -> Option<Vec<Edge>> {
        for (at, value) in self.sampler.decode_word(word, &ones)? {
            ones.push(self.edge_at(word, at, value).filter(|edge| !ones.contains(edge))?);
        }
        Some(ones)
    }

    /// The logarithm of the Metropolis ratio, without the tilt, of a jump from so many errors inside onto a codeword.
    fn log_gain(&self, reach: Reach, inside: usize, weight: usize) -> f64 {
        let component = self.sampler.setup.component(reach.word);
        let p = self.sampler.noise.p;
        let n = component.n();
        let t = component.t();
        let arm = (0..n).filter_map(|at| self.edge_at(reach.word, at, 1));
        let arm = arm.filter(|edge| reach.holds(edge) && !self.sample.is_inside(edge)).count();
        let drawn = (component.d() - t).saturating_sub(inside);
        let found: f64 = (0..drawn).map(|rank| ((weight - inside - rank) as f64 / n as f64).ln()).sum();
        let proposed = found - ln_binomial(weight as u64, t as u64);
        ((weight - t) as f64 - inside as f64) * log_odds(p) + arm as f64 * (-p).ln_1p() - proposed
    }
}

#[cfg(test)]
mod tests {
    use super::super::annealing::{Annealing, Task};
    use super::super::path::{Path, TiltedChannel};
    use super::super::sampler::Sampler;
    use super::super::setup::Setup;
    use super::super::support::{Class, SupportSide};
    use super::*;
    use crate::channel::Channel;
    use crate::decoder::settings::Decoding;

    /// Failures that are drawn from the tilted channel have its distribution, so moves must not change their mean errors.
    #[test]
    #[ignore = "takes seconds; .ci/run runs it"]
    fn slowly_the_moves_keep_the_distribution_of_the_tilted_channel() {
        let three = SupportSide { is_codeword: false, words: 3 };
        let codeword = SupportSide { is_codeword: true, words: 5 };
        for (name, sides, tilt) in [
            ("product:ebch-32-21", [three, three], 3.8),
            ("product:bch-31-21", [codeword, three], 3.6),
            ("staircase:ebch-32-21", [three, three], 3.8),
        ] {
            let setup = Setup::new(&name.parse().unwrap(), &Decoding::default(), Channel::Bsc).unwrap();
            let class = Some(Class(sides));
            let mut sampler = Sampler::new(&setup).unwrap();
            let path = Path {
                class,
                start: TiltedChannel { p: 0.04, tilt },
                draws_of_a_support: 1,
                stages: Vec::new(),
            };
            let task = Task { particles: usize::MAX / 2, ..Task::pilot(vec![1], &path, usize::MAX) };
            let mut run = Annealing::default();
            while run.arrived.len() < 1500 {
                run.step(&task, &mut sampler, &|| false).unwrap();
            }
            let moves: [fn(&mut Walk); 2] = [|walk| walk.jump(), |walk| walk.codeword()];
            for (kind, make) in moves.into_iter().enumerate() {
                let mut sums = [0.0; 2];
                let mut squares = [0.0; 2];
                for particle in &run.arrived {
                    let mut walk = Walk::new(&mut sampler, particle.sample.clone(), class);
                    let before = [walk.inside, walk.units()];
                    walk.tilt = tilt;
                    (0..200).for_each(|_| make(&mut walk));
                    for (at, after) in [walk.inside, walk.units()].into_iter().enumerate() {
                        sums[at] += after - before[at];
                        squares[at] += (after - before[at]).powi(2);
                    }
                }
                let is_kept = (0..2).all(|at| sums[at].abs() <= 4.0 * squares[at].sqrt());
                assert!(is_kept && squares[0] > 50.0, "{name}, move {kind}: {sums:?}, {squares:?}");
            }
        }
    }
}
