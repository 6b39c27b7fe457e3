//! Samples of amplitudes, and the questions that the decoder is asked about them.

use std::collections::VecDeque;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::block::{Block, Shape};
use super::constants::{MOST_BATCH, SIZE_OF_A_STRATUM};
use super::rule::{Failure, Listed, Rule};
use super::stretch::Stretch;
use crate::channel::Modulation;
use crate::error::Error;
use crate::estimate::cluster::Cluster;
use crate::estimate::rare::setup::Setup;
use crate::estimate::rare::stream::Stream;
use crate::estimate::repeats::MOST_CELLS;
use crate::frame::SymbolError;
use crate::frame::patch::Edge;
use crate::machine::isa::Isa;
use crate::machine::normals::{NORMALS, Normals};
use crate::machine::random::Rng;
use crate::trial::SoftProbe;

/// What arrives in a stretch, in favour of what was sent.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub(super) struct Sample {
    #[serde(serialize_with = "write_exactly", deserialize_with = "read_exactly")]
    pub amplitudes: Vec<f32>,
    /// The block on which it was planted, if any.
    pub block: Option<Block>,
    /// The rest is known once it has failed: the sum of the squares of the noise,
    pub energy: f64,
    /// the first wrong frame, the errors left in that, and their words if they are few.
    pub first_wrong: usize,
    pub errors: usize,
    pub wrong_words: Vec<u32>,
}

/// Eight hexadecimal digits each: exact, and quicker than decimals.
fn write_exactly<S: Serializer>(amplitudes: &[f32], serializer: S) -> Result<S::Ok, S::Error> {
    let digits = |amplitude: &f32| {
        let bits = amplitude.to_bits();
        (0..8).rev().filter_map(move |digit| char::from_digit(bits >> (4 * digit) & 15, 16))
    };
    serializer.serialize_str(&amplitudes.iter().flat_map(digits).collect::<String>())
}

fn read_exactly<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f32>, D::Error> {
    let text = String::deserialize(deserializer)?;
    let read = |start: usize| u32::from_str_radix(text.get(start..start + 8)?, 16).ok().map(f32::from_bits);
    let amplitudes: Option<_> = (0..text.len()).step_by(8).map(read).collect();
    amplitudes.ok_or_else(|| serde::de::Error::custom("amplitudes are not hexadecimal"))
}

impl Sample {
    /// Small failures take over as the noise falls, so each size is kept alive.
    pub fn stratum(&self) -> u64 {
        if self.block.is_some() { 0 } else { self.errors.max(1).ilog(SIZE_OF_A_STRATUM).into() }
    }
}

/// A random stream, with normal variates in bulk.
pub(super) struct Noise {
    pub rng: Rng,
    normals: Normals,
    drawn: [f32; NORMALS],
    used: usize,
    isa: Isa,
}

impl Noise {
    pub fn new(key: &[u64]) -> Self {
        let mut rng = Rng::new(key);
        Self { normals: Normals::new(&mut rng), rng, drawn: [0.0; NORMALS], used: NORMALS, isa: Isa::best() }
    }

    #[inline]
    pub fn normal(&mut self) -> f32 {
        if self.used == NORMALS {
            self.refill();
        }
        self.used += 1;
        self.drawn[self.used - 1]
    }

    fn refill(&mut self) {
        self.isa.run(
            #[inline(always)]
            || self.normals.draw(&mut self.rng, [0.0, 1.0], &mut self.drawn),
        );
        self.used = 0;
    }

    /// Keeps `kept` times the noise of some amplitudes, and adds fresh noise of this deviation.
    pub fn mix(&mut self, amplitudes: &mut [f32], kept: f32, deviation: f32) {
        for part in amplitudes.chunks_mut(NORMALS) {
            self.refill();
            for (amplitude, normal) in part.iter_mut().zip(&self.drawn) {
                *amplitude = 1.0 + kept * (*amplitude - 1.0) + deviation * normal;
            }
        }
        self.used = NORMALS;
    }
}

/// The sum of the squares of the noise in some amplitudes.
pub(super) fn energy(amplitudes: &[f32]) -> f64 {
    const SIDE_BY_SIDE: usize = 32;
    let of_part = |part: &[f32]| {
        let mut sums = [0.0_f32; SIDE_BY_SIDE];
        for values in part.chunks(SIDE_BY_SIDE) {
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += (value - 1.0) * (value - 1.0));
        }
        sums.into_iter().map(f64::from).sum::<f64>()
    };
    amplitudes.chunks(SIDE_BY_SIDE * SIDE_BY_SIDE).map(of_part).sum()
}

/// The failures that one part of the sum counts.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    /// The shapes that the rule gives out.
    pub listed: &'a [Listed],
    /// That of their blocks, or none.
    pub shape: Option<Shape>,
}

/// The decoder of one point and a random stream, with a count of the frames decoded.
pub(super) struct Sampler<'a> {
    pub setup: &'a Setup,
    pub stretch: &'a Stretch,
    /// Those of the channel that was asked for.
    pub p: f64,
    pub deviation: f64,
    pub noise: Noise,
    pub frames: u64,
    /// The samples that the decoder takes at once.
    pub batch: usize,
    probe: SoftProbe,
    rule: Rule<'a>,
    residual: Vec<Edge>,
}

impl<'a> Sampler<'a> {
    pub fn new(setup: &'a Setup, stretch: &'a Stretch, p: f64) -> Result<Self, Error> {
        let modulation = Modulation::at_bit_error(1, p);
        let is_chain = setup.code.layout().is_chain();
        Ok(Self {
            setup,
            stretch,
            p,
            deviation: modulation.sigma,
            noise: Noise::new(&[]),
            frames: 0,
            batch: if is_chain { 1 } else { setup.decoding.decoder.properties().batch.min(MOST_BATCH) },
            probe: SoftProbe::new(&setup.code, &setup.decoding, modulation.llr_per_amplitude())?,
            rule: Rule::new(setup, stretch, modulation.sigma.powi(2)),
            residual: Vec::new(),
        })
    }

    /// Begins the random stream of a key, and the count of frames.
    pub fn begin(&mut self, key: &[u64]) {
        self.noise = Noise::new(key);
        self.frames = 0;
    }

    /// Fresh noise of this deviation, with the cells of a block shifted down.
    pub fn draw(&mut self, deviation: f64, block: Option<Block>, shift: f64) -> Sample {
        let mut amplitudes = vec![1.0; self.stretch.cells()];
        self.noise.mix(&mut amplitudes, 0.0, deviation as f32);
        block
            .iter()
            .flat_map(|block| &block.cells)
            .for_each(|&cell| amplitudes[cell as usize] -= shift as f32);
        Sample { amplitudes, block, ..Sample::default() }
    }

    /// Decodes up to a batch of samples, and tells of each that fails whether it does so as wanted.
    pub fn test(&mut self, samples: &mut [Sample], wanted: Wanted) -> Vec<Option<bool>> {
        if samples.len() <= 1 {
            let test = |sample: &mut Sample| {
                let first = self.first_wrong(sample)?;
                Some(self.is_wanted(sample, first, wanted))
            };
            return samples.iter_mut().map(test).collect();
        }
        let frames: Vec<&[f32]> = samples.iter().map(|sample| &sample.amplitudes[..]).collect();
        self.probe.send(&frames, frames.len());
        self.frames += frames.len() as u64;
        samples
            .iter_mut()
            .map(|sample| self.take_errors(0).then(|| self.is_wanted(sample, 0, wanted)))
            .collect()
    }

    /// Decodes after a known past, until a frame keeps errors or none that matters is left.
    pub fn first_wrong(&mut self, sample: &Sample) -> Option<usize> {
        let outputs =
            self.setup.first_outputs() + if sample.block.is_some() { self.stretch.reach } else { 0 };
        let frames: Vec<&[f32]> = sample.amplitudes.chunks(self.stretch.frame_cells).collect();
        let step = self.setup.step;
        self.probe.reset();
        let delay = self.probe.delay();
        for rank in 0..delay + outputs {
            if rank % step == 0 {
                self.probe.send(&frames[..rank + step], step);
                self.frames += step as u64;
            }
            match rank.checked_sub(delay) {
                Some(frame) if self.take_errors(frame) => return Some(frame),
                Some(_) => {}
                None => _ = self.probe.next_frame(),
            }
        }
        None
    }

    /// Takes the next frame that comes out as this one, and tells whether it has errors.
    fn take_errors(&mut self, frame: usize) -> bool {
        self.residual.clear();
        self.setup.patch.extend(frame, self.probe.next_frame(), &mut self.residual);
        !self.residual.is_empty()
    }

    /// A planted failure counts where its block lies, and any other where its cluster starts: just after the lead-in.
    fn is_wanted(&mut self, sample: &mut Sample, first_wrong: usize, wanted: Wanted) -> bool {
        if sample.block.is_none() && first_wrong < self.setup.lead {
            return false;
        }
        sample.energy = energy(&sample.amplitudes);
        sample.first_wrong = first_wrong;
        sample.errors = self.residual.len();
        sample.wrong_words.clear();
        if sample.block.is_none() && sample.errors <= MOST_CELLS {
            sample.wrong_words.extend(self.residual.iter().flat_map(|edge| edge.words));
            sample.wrong_words.sort_unstable();
            sample.wrong_words.dedup();
        }
        let failure =
            Failure { amplitudes: &sample.amplitudes, energy: sample.energy, residual: &self.residual };
        let found = self.rule.block(wanted.listed, &failure);
        found.as_ref().map(|(shape, block)| (*shape, block)) == wanted.shape.zip(sample.block.as_ref())
    }

    /// Decodes a failure again, and follows it through fresh noise until it ends.
    pub fn follow(&mut self, sample: &Sample) -> Cluster {
        let setup = self.setup;
        let mut cluster = Cluster::new(MOST_CELLS);
        self.probe.reset();
        let before = self.probe.delay() + sample.first_wrong;
        let given = sample.amplitudes.chunks(self.stretch.frame_cells);
        let stream = &mut Continued { sampler: self, given, held: VecDeque::new(), waiting: 0 };
        for _ in 0..before {
            stream.next_frame();
        }
        cluster.add(sample.first_wrong as u64, stream.next_frame());
        if cluster.last().is_some() {
            setup.follow(&mut cluster, sample.first_wrong as u64 + 1, stream);
        }
        cluster
    }
}

/// The frames of a sample, and then fresh ones.
struct Continued<'s, 'a> {
    sampler: &'s mut Sampler<'a>,
    given: std::slice::Chunks<'s, f32>,
    /// The frames in the window, and how many that have come out are not yet taken.
    held: VecDeque<Vec<f32>>,
    waiting: usize,
}

impl Stream for Continued<'_, '_> {
    fn next_frame(&mut self) -> &[SymbolError] {
        let Sampler { setup, stretch, deviation, noise, frames, probe, .. } = self.sampler;
        if self.waiting == 0 {
            let window = setup.decoding.span(&setup.code).held;
            for _ in 0..setup.step {
                let frame = self.given.next().map(<[f32]>::to_vec).unwrap_or_else(|| {
                    let mut frame = vec![1.0; stretch.frame_cells];
                    noise.mix(&mut frame, 0.0, *deviation as f32);
                    frame
                });
                self.held.push_back(frame);
            }
            self.held.drain(..self.held.len().saturating_sub(window));
            probe.send(&self.held.iter().map(Vec::as_slice).collect::<Vec<_>>(), setup.step);
            *frames += setup.step as u64;
            self.waiting = setup.step;
        }
        self.waiting -= 1;
        probe.next_frame()
    }
}
