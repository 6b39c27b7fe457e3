//! What every method needs to ask the decoder about a pattern of channel errors.

use super::Stopped;
use super::noise::Noise;
use super::setup::Setup;
use super::stall::{Finder, Stall};
use super::tally::Damage;
use crate::frame::SymbolError;
use crate::patch::Edge;
use crate::probe::Probe;
use crate::random::Rng;
use crate::{Decoding, Error, Post};

/// Where following a burst gives up.
pub(super) const MAX_BURST: usize = 2000;
/// A decoding costs about as much as this many channel errors, besides those that it has.
const DECODING_COST: f64 = 30.0;

/// Channel errors that make the decoder fail. The stall is known only to the methods that plant.
#[derive(Clone, Debug, Default)]
pub(super) struct Sample {
    pub errors: Vec<Edge>,
    pub stall: Stall,
}

pub(super) struct Lab<'a> {
    pub setup: &'a Setup,
    pub rng: Rng,
    pub noise: Noise,
    pub probe: Probe,
    /// The same decoder without post-processing, which would erase the trace of a stall.
    twin: Option<Probe>,
    finder: Finder,
    pub drawn: Vec<SymbolError>,
    /// The errors that a move proposes.
    pub proposal: Vec<Edge>,
    /// A mark for each word, clear between moves.
    pub marked: Vec<bool>,
    /// The frames decoded so far.
    pub frames: u64,
    /// The work so far, in channel errors. It stands in for time, which would differ from run to run.
    pub work: f64,
    next_poll: f64,
    stop: &'a dyn Fn() -> bool,
}

impl<'a> Lab<'a> {
    pub fn new(setup: &'a Setup, stop: &'a dyn Fn() -> bool) -> Result<Self, Error> {
        let plain = Decoding { post: Post::None, post_iterations: None, ..setup.decoding.clone() };
        let twin = (setup.decoding.post != Post::None).then(|| Probe::new(&setup.code, &plain));
        Ok(Self {
            setup,
            rng: Rng::new(&[]),
            noise: setup.noise,
            probe: Probe::new(&setup.code, &setup.decoding)?,
            twin: twin.transpose()?,
            finder: Finder::new(&setup.patch),
            drawn: Vec::new(),
            proposal: Vec::new(),
            marked: vec![false; setup.patch.word_count()],
            frames: 0,
            work: 0.0,
            next_poll: 0.0,
            stop,
        })
    }

    /// Starts a piece of work that depends on nothing but `key`.
    pub fn restart(&mut self, key: &[u64]) {
        (self.rng, self.frames, self.work, self.next_poll) = (Rng::new(key), 0, 0.0, 0.0);
    }

    /// The work of simulating one frame plainly.
    pub fn frame_work(&self, p: f64) -> f64 {
        self.noise.at(p).mean_errors() / self.setup.patch.frames as f64 + DECODING_COST
    }

    fn spend(&mut self, frames: usize, errors: usize) -> Result<(), Stopped> {
        self.frames += frames as u64;
        self.work += errors as f64 + DECODING_COST * frames as f64;
        if self.work >= self.next_poll {
            self.next_poll = self.work + 1e5;
            if (self.stop)() {
                return Err(Stopped);
            }
        }
        Ok(())
    }

    /// Decodes until `outputs` frames are out, and gives the first that kept errors.
    pub fn first_failure(&mut self, errors: &[Edge], outputs: usize) -> Result<Option<usize>, Stopped> {
        self.spend(outputs + self.setup.delay, errors.len())?;
        Ok(self.probe.run(&self.setup.patch, errors, outputs))
    }

    /// Whether a failure begins just after the lead-in. Every burst of a chain begins exactly once.
    pub fn starts_burst(&mut self, errors: &[Edge]) -> Result<bool, Stopped> {
        Ok(self.first_failure(errors, self.setup.lead + 1)? == Some(self.setup.lead))
    }

    /// The stall pattern behind a failure, if there is a failure and it has one.
    pub fn stall(&mut self, errors: &[Edge]) -> Result<Option<Stall>, Stopped> {
        self.stall_watching(errors, &[])
    }

    /// The same, noting the [`Self::codewords`] of some words if there is one.
    pub fn stall_watching(&mut self, errors: &[Edge], words: &[u32]) -> Result<Option<Stall>, Stopped> {
        if self.twin.is_some() && self.first_failure(errors, self.setup.outputs())?.is_none() {
            return Ok(None);
        }
        if self.watch(errors, words)?.is_none() && self.twin.is_none() {
            return Ok(None);
        }
        self.work += errors.len() as f64;
        let Setup { patch, reach, .. } = self.setup;
        Ok(self.finder.find(patch, reach, errors, &self.twin.as_ref().unwrap_or(&self.probe).residual))
    }

    /// Decodes without post-processing, and notes the [`Self::codewords`] of some words.
    pub fn watch(&mut self, errors: &[Edge], words: &[u32]) -> Result<Option<usize>, Stopped> {
        self.spend(self.setup.patch.frames, errors.len())?;
        let probe = self.twin.as_mut().unwrap_or(&mut self.probe);
        Ok(probe.watch(&self.setup.patch, errors, self.setup.outputs(), words))
    }

    /// Each wrong codeword on which a watched word was left at some time.
    pub fn codewords(&self) -> &[(u32, Vec<Edge>)] {
        &self.twin.as_ref().unwrap_or(&self.probe).codewords
    }

    /// Draws the errors of a whole patch.
    pub fn draw(&mut self, errors: &mut Vec<Edge>) {
        errors.clear();
        for frame in 0..self.setup.patch.frames {
            self.draw_frame();
            self.setup.patch.extend(frame, &self.drawn, errors);
        }
    }

    fn draw_frame(&mut self) {
        self.drawn.clear();
        self.noise.channel.draw(&mut self.rng, 0..self.setup.patch.cells(), &mut self.drawn);
    }

    /// Feeds the decoder one more frame from the channel, and gives what leaves it.
    pub fn stream(&mut self) -> Result<&[SymbolError], Stopped> {
        self.draw_frame();
        self.spend(1, self.drawn.len())?;
        Ok(self.probe.decoder.step(&self.drawn))
    }

    /// What a failure costs. A burst is followed through fresh noise until it ends.
    pub fn damage(&mut self, errors: &[Edge]) -> Result<Damage, Stopped> {
        let (setup, mut damage) = (self.setup, Damage::default());
        self.first_failure(errors, setup.outputs())?;
        for edge in &self.probe.residual {
            damage.add(edge.frame.into(), edge.error());
        }
        let mut frame = setup.outputs();
        while damage.last().is_some_and(|last| frame <= last + setup.lead) && frame < MAX_BURST {
            self.stream()?.iter().for_each(|&error| damage.add(frame, error));
            frame += 1;
        }
        damage.is_endless = frame == MAX_BURST;
        Ok(damage)
    }
}
