//! Metropolis moves among failures. Each redraws a part of the errors from the channel, or relabels two
//! words, and is kept if the decoder still fails in the same way. So each leaves the channel's law,
//! given such a failure, as it is.

use std::ops::Range;

use super::Stopped;
use super::lab::{Lab, Sample};
use super::stall::Stall;
use crate::patch::Edge;

/// The shares of the moves for a stall that relabel a word, and that shift an error.
const LABEL_SHARE: f64 = 0.15;
const SHIFT_SHARE: f64 = 0.2;
/// The share of background moves that also spare every word that shares an error with the stall. Those words decide
/// when the stall's words miscorrect, so such moves are kept three times as often.
const CAREFUL_SHARE: f64 = 0.75;

impl Lab<'_> {
    /// Starts a proposal with the errors that pass a test, without a branch on its outcome.
    fn propose_keeping(&mut self, errors: &[Edge], keep: impl Fn(&[bool], &Edge) -> bool) {
        self.proposal.clear();
        self.proposal.extend_from_slice(errors);
        let mut kept = 0;
        for edge in errors {
            self.proposal[kept] = *edge;
            kept += usize::from(keep(&self.marked, edge));
        }
        self.proposal.truncate(kept);
    }

    /// Proposes new errors for some words of one site, but not where they cross the `spared` words.
    fn propose_words(&mut self, errors: &[Edge], words: &[u32], spared: &[u32]) {
        let (patch, count) = (&self.setup.patch, words.len() as u32);
        let site = patch.site_of(words[0]);
        words.iter().for_each(|&word| self.marked[word as usize] = true);
        let is_spared = |edge: &Edge| edge.words.iter().all(|word| spared.contains(word));
        self.propose_keeping(errors, |marked, edge| {
            !(marked[edge.words[0] as usize] | marked[edge.words[1] as usize])
                || (!spared.is_empty() && is_spared(edge))
        });
        for (other_site, frame, link) in patch.crossings(site) {
            let others = patch.words(other_site);
            let width = others.len() as u32;
            self.drawn.clear();
            self.noise.channel.draw(&mut self.rng, 0..count * width, &mut self.drawn);
            for error in &self.drawn {
                let (word, other) = (words[(error.cell / width) as usize], others.start + error.cell % width);
                // A cell between two redrawn words comes up twice, and counts once.
                let is_second = self.marked[other as usize] && other <= word;
                if !is_second && !spared.contains(&other) {
                    self.proposal.push(patch.edge_in(frame, link, [word, other], error.value));
                }
            }
        }
        words.iter().for_each(|&word| self.marked[word as usize] = false);
    }

    /// Redraws a band of `width` words of a site, and tells whether a burst still starts. The words are scattered:
    /// a band of neighbours would never fit between two that the failure needs, and the errors there would freeze.
    pub fn move_band(&mut self, sample: &mut Sample, site: usize, width: u32) -> Result<bool, Stopped> {
        let mut words: Vec<u32> = self.setup.patch.words(site).collect();
        let count = words.len().min(width as usize);
        let band = self.rng.choose(&mut words, count);
        self.propose_words(&sample.errors, band, &[]);
        let mut proposal = std::mem::take(&mut self.proposal);
        let is_kept = self.starts_burst(&proposal)?;
        if is_kept {
            std::mem::swap(&mut sample.errors, &mut proposal);
        }
        self.proposal = proposal;
        Ok(is_kept)
    }

    /// The stall behind the proposal.
    fn proposed_stall(&mut self) -> Result<Option<Stall>, Stopped> {
        let proposal = std::mem::take(&mut self.proposal);
        let stall = self.stall(&proposal);
        self.proposal = proposal;
        stall
    }

    /// Keeps the proposal if its stall lies on `words`, or on the sample's own, and has as many gaps.
    fn keep_if_alike(&mut self, sample: &mut Sample, words: Option<&[u32]>) -> Result<(), Stopped> {
        let (words, gaps) = (words.unwrap_or(&sample.stall.words), sample.stall.gaps.len());
        if let Some(stall) = self.proposed_stall()?.filter(|new| new.words == words && new.gaps.len() == gaps)
        {
            std::mem::swap(&mut sample.errors, &mut self.proposal);
            sample.stall = stall;
        }
        Ok(())
    }

    fn word_of(&mut self, stall: &Stall) -> u32 {
        stall.words[self.rng.below(stall.words.len())]
    }

    /// Redraws the errors that one word of the stall has outside it, which decide how it miscorrects.
    fn move_arm(&mut self, sample: &mut Sample) -> Result<(), Stopped> {
        let word = self.word_of(&sample.stall);
        self.propose_words(&sample.errors, &[word], &sample.stall.words);
        self.keep_if_alike(sample, None)
    }

    /// Which cells of which frames a background move redraws: a stretch of each frame, from a sixteenth to the
    /// whole, or in a chain also all but the frames near the stall. Only the frames in the range are spared.
    fn background(&mut self, stall: &Stall) -> (Range<u32>, Range<usize>) {
        let patch = &self.setup.patch;
        if patch.frames > 1 && self.rng.below(2) == 0 {
            let period = |word: u32| patch.place(patch.site_of(word)).0;
            let (first, last) = (period(stall.words[0]), period(stall.words[stall.words.len() - 1]));
            let margin = self.rng.below(4);
            return (
                0..patch.cells(),
                first.saturating_sub(patch.layout.memory() + margin)..last + 1 + margin,
            );
        }
        let parts = [1, 1, 4, 16][self.rng.below(4)];
        let (part, cells) = (self.rng.below(parts) as u64, u64::from(patch.cells()));
        ((cells * part / parts as u64) as u32..(cells * (part + 1) / parts as u64) as u32, 0..0)
    }

    /// Redraws some of the errors outside the words of the stall.
    fn move_background(&mut self, sample: &mut Sample) -> Result<(), Stopped> {
        let (patch, (stretch, spared)) = (&self.setup.patch, self.background(&sample.stall));
        let touches =
            |marked: &[bool], edge: &Edge| marked[edge.words[0] as usize] | marked[edge.words[1] as usize];
        let mut kept = sample.stall.words.clone();
        if self.rng.uniform() < CAREFUL_SHARE {
            kept.iter().for_each(|&word| self.marked[word as usize] = true);
            kept.extend(
                sample.errors.iter().filter(|edge| touches(&self.marked, edge)).flat_map(|edge| edge.words),
            );
        }
        kept.iter().for_each(|&word| self.marked[word as usize] = true);
        self.propose_keeping(&sample.errors, |marked, edge| {
            touches(marked, edge) | !stretch.contains(&edge.cell) | spared.contains(&edge.frame.into())
        });
        let mut fresh = Vec::new();
        for frame in (0..patch.frames).filter(|frame| !spared.contains(frame)) {
            self.drawn.clear();
            self.noise.channel.draw(&mut self.rng, stretch.clone(), &mut self.drawn);
            patch.extend(frame, &self.drawn, &mut fresh);
        }
        self.proposal.extend(fresh.iter().filter(|edge| !touches(&self.marked, edge)));
        kept.iter().for_each(|&word| self.marked[word as usize] = false);
        self.keep_if_alike(sample, None)
    }

    /// Lets a word of the stall change places with any word of its site. The graph of the errors stays the
    /// same, and the words that cross it miscorrect differently.
    fn move_label(&mut self, sample: &mut Sample) -> Result<(), Stopped> {
        let (patch, first) = (&self.setup.patch, self.word_of(&sample.stall));
        let choices = patch.words(patch.site_of(first));
        let second = choices.start + self.rng.below(choices.len()) as u32;
        let is_moved = |word: &u32| *word == first || *word == second;
        let swap = |word: u32| if is_moved(&word) { word ^ first ^ second } else { word };
        self.proposal.clone_from(&sample.errors);
        for edge in self.proposal.iter_mut().filter(|edge| edge.words.iter().any(is_moved)) {
            *edge = patch.edge_between(edge.words.map(swap), edge.value).unwrap_or(*edge);
        }
        let mut words: Vec<u32> = sample.stall.words.iter().map(|&word| swap(word)).collect();
        words.sort_unstable();
        self.keep_if_alike(sample, Some(&words))
    }

    /// One of the moves for a stall, at random.
    pub fn move_stall(&mut self, sample: &mut Sample, background_share: f64) -> Result<(), Stopped> {
        let choice = self.rng.uniform();
        if choice < background_share {
            self.move_background(sample)
        } else if choice > 1.0 - LABEL_SHARE {
            self.move_label(sample)
        } else if choice > 1.0 - LABEL_SHARE - SHIFT_SHARE && !sample.stall.gaps.is_empty() {
            self.move_shift(sample)
        } else {
            self.move_arm(sample)
        }
    }
}
