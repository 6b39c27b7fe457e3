//! Samples of channel errors, and the questions that the decoder is asked about them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::constants::{FRAME_WORK, STRATUM_ERRORS, WORD_WORK};
use super::noise::Noise;
use super::scatter::Scatter;
use super::setup::Setup;
use super::stream::Stream;
use super::support;
use crate::channel::Source;
use crate::error::Error;
use crate::estimate::cluster::Cluster;
use crate::estimate::repeats::MOST_CELLS;
use crate::frame::patch::{Edge, Patch};
use crate::frame::{Entry, SymbolError};
use crate::machine::random::{Rng, hash};
use crate::trial::Probe;

/// The channel errors of some frames.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub(super) struct Sample {
    /// The words on which it was planted, in order. It has none if it was not.
    pub support: Vec<u32>,
    /// The errors in those words.
    pub near: Vec<Edge>,
    /// All others.
    pub far: Vec<Edge>,
    /// The frames that leave the window.
    pub outputs: usize,
}

impl Sample {
    /// Whether an error lies in two words of the support. One that lies in one of them is on an *arm*.
    pub fn is_inside(&self, edge: &Edge) -> bool {
        edge.words.iter().all(|word| self.support.contains(word))
    }

    pub fn inside(&self) -> impl Iterator<Item = &Edge> {
        self.near.iter().filter(|edge| self.is_inside(edge))
    }

    /// The sites of its support, which no move changes, and about the errors inside, which gaps lower slowly.
    pub fn stratum(&self, patch: &Patch) -> u64 {
        let sites = self.support.iter().map(|&word| patch.site_of(word));
        hash(sites.chain([self.inside().count() / STRATUM_ERRORS]).map(|number| number as u64))
    }
}

/// A decoder, a channel and a random stream, with a count of the work done.
pub(super) struct Sampler<'a> {
    pub setup: &'a Setup,
    pub rng: Rng,
    pub noise: Noise,
    pub probe: Probe,
    /// The frames decoded.
    pub frames: u64,
    pub work: f64,
    pub drawn: Vec<SymbolError>,
    /// Room for the errors that a move proposes.
    pub spare: Vec<Edge>,
    union: Vec<Edge>,
    /// A zero for each word, between calls.
    pub counts: Vec<u32>,
    /// A channel with memory, which gives whole frames in place of `noise`.
    pub bursts: Option<Box<dyn Source>>,
}

impl<'a> Sampler<'a> {
    pub fn new(setup: &'a Setup) -> Result<Self, Error> {
        Ok(Self {
            setup,
            rng: Rng::new(&[]),
            noise: setup.noise,
            probe: Probe::new(&setup.code, &setup.decoding)?,
            frames: 0,
            work: 0.0,
            drawn: Vec::new(),
            spare: Vec::new(),
            union: Vec::new(),
            counts: vec![0; setup.patch.word_count()],
            bursts: None,
        })
    }

    fn spend(&mut self, frames: usize, errors: usize) {
        self.frames += frames as u64;
        self.work += errors as f64 + FRAME_WORK * frames as f64;
    }

    /// Decodes after an error-free past, and gives the first frame that kept errors.
    pub fn first_failure(&mut self, sample: &Sample) -> Option<usize> {
        self.spend(sample.outputs + self.setup.delay, sample.far.len() + sample.near.len());
        self.probe.run_together(&self.setup.patch, [&sample.far, &sample.near], sample.outputs)
    }

    /// Whether the decoder fails as a sample should: on its support, or else with a cluster that starts just after
    /// the lead-in. Every cluster of a chain starts exactly once.
    pub fn fails(&mut self, sample: &Sample) -> bool {
        let first = self.first_failure(sample);
        first.is_some_and(|first| self.is_wanted(sample, first))
    }

    /// The same, of a sample that has just been decoded and failed in this frame.
    pub fn is_wanted(&mut self, sample: &Sample, first: usize) -> bool {
        match sample.support.is_empty() {
            true => first >= self.setup.lead,
            false => self.core_with(sample.inside().copied()) == sample.support,
        }
    }

    /// The first error that the last decoding left.
    pub fn first_left(&self) -> Option<Edge> {
        self.probe.residual.iter().copied().min()
    }

    /// The flips that the component's decoder makes in a word with these errors.
    pub fn decode_word(&mut self, word: u32, errors: &[Edge]) -> Option<Vec<Entry>> {
        let entries: Vec<_> = errors.iter().map(|&edge| self.setup.patch.entry_in(word, edge)).collect();
        self.work += WORD_WORK;
        self.setup.codec(word).decode(&entries, &[])
    }

    /// The core of some channel errors together with those that the last decoding left.
    pub fn core_with(&mut self, errors: impl Iterator<Item = Edge>) -> Vec<u32> {
        self.union.clear();
        self.union.extend(errors.chain(self.probe.residual.iter().copied()));
        self.union.sort_unstable_by_key(|edge| (edge.frame, edge.cell));
        self.union.dedup_by(|one, other| one.is_at(*other));
        support::core(&self.setup.patch, &mut self.union, &mut self.counts)
    }

    /// Moves the far errors from `start` on that lie in a word of the support to the end, and tells where they begin.
    pub fn split_near(&mut self, support: &[u32], edges: &mut [Edge], start: usize) -> usize {
        support.iter().for_each(|&word| self.counts[word as usize] = 1);
        let mut kept = start;
        for at in start..edges.len() {
            let is_far = edges[at].words.iter().all(|&word| self.counts[word as usize] == 0);
            edges.swap(kept, at);
            kept += usize::from(is_far);
        }
        support.iter().for_each(|&word| self.counts[word as usize] = 0);
        kept
    }

    /// Fills `drawn` with the channel's errors in so many places.
    pub fn draw(&mut self, places: u32) {
        self.drawn.clear();
        self.noise.channel.draw(&mut self.rng, 0..places, &mut self.drawn);
    }

    /// Some errors after a share of the cells of some frames has been drawn anew, but for those that are spared. The errors that
    /// stayed come first, and their number comes too.
    pub fn redrawn(
        &mut self,
        errors: &[Edge],
        frames: Range<usize>,
        share: f64,
        is_spared: impl Fn(&Edge) -> bool,
    ) -> (Vec<Edge>, usize) {
        let patch = &self.setup.patch;
        let scatter = Scatter::new(&mut self.rng, patch.cells(), share);
        let mut redrawn = std::mem::take(&mut self.spare);
        redrawn.clear();
        let stays = |edge: &&Edge| {
            !(scatter.holds(edge.cell) & frames.contains(&edge.frame.into())) | is_spared(edge)
        };
        redrawn.extend(errors.iter().filter(stays));
        let kept = redrawn.len();
        let cell_of = scatter.cell_of();
        for frame in frames {
            self.draw(scatter.size);
            self.drawn.iter_mut().for_each(|error| error.cell = cell_of(error.cell));
            self.drawn.retain(|error| error.cell < patch.cells());
            patch.extend(frame, &self.drawn, &mut redrawn);
        }
        redrawn.extract_if(kept.., |edge| is_spared(edge)).for_each(drop);
        (redrawn, kept)
    }

    fn draw_frame(&mut self) {
        let Some(bursts) = &mut self.bursts else { return self.draw(self.setup.patch.cells()) };
        self.drawn.clear();
        bursts.draw(&mut self.rng, 0..1, &mut self.drawn);
    }

    /// Puts a channel with memory in its long-run state.
    pub fn restart_channel(&mut self) {
        self.bursts.iter_mut().for_each(|bursts| bursts.reset(&mut self.rng));
    }

    /// Appends the channel's errors in some frames.
    pub fn draw_frames(&mut self, frames: Range<usize>, edges: &mut Vec<Edge>) {
        for frame in frames {
            self.draw_frame();
            self.setup.patch.extend(frame, &self.drawn, edges);
        }
    }

    /// Follows a failure through fresh noise until it ends. Gives what it costs, and its support: the core of the
    /// channel errors and of those left. A cluster that outlasts the patch has none.
    pub fn follow(&mut self, sample: &Sample) -> (Cluster, Vec<u32>) {
        let setup = self.setup;
        let mut whole = sample.clone();
        self.draw_frames(sample.outputs + setup.delay..setup.patch.frames, &mut whole.far);
        whole.outputs = setup.patch.frames - setup.delay;
        self.first_failure(&whole);
        let mut cluster = Cluster::new(MOST_CELLS);
        self.probe.residual.retain(|edge| {
            let is_in_cluster = !setup.has_ended(&cluster, edge.frame.into());
            if is_in_cluster {
                cluster.add(edge.frame.into(), &[edge.error()]);
            }
            is_in_cluster
        });
        let frame = whole.outputs as u64;
        if setup.has_ended(&cluster, frame) || cluster.last().is_none() {
            return (cluster, self.core_with(whole.far.into_iter().chain(whole.near)));
        }
        setup.follow(&mut cluster, frame, self);
        (cluster, Vec::new())
    }
}

impl Stream for Sampler<'_> {
    fn next_frame(&mut self) -> &[SymbolError] {
        self.draw_frame();
        self.spend(1, self.drawn.len());
        self.probe.decoder.step(&self.drawn)
    }
}
