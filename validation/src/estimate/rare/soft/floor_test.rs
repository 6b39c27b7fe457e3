//! Tells which failures of a plain run have a block, so that they are the floor that planting samples.

use std::collections::VecDeque;

use errfloor_codes::Code;

use super::rule::{Failure, Listed, Rule};
use super::sampler::energy;
use super::stretch::Stretch;
use crate::channel::{Channel, Modulation};
use crate::decoder::settings::Decoding;
use crate::estimate::rare::setup::Setup;
use crate::frame::SymbolError;
use crate::trial::Trial;

pub(in crate::estimate) struct FloorTest {
    setup: Setup,
    stretch: Stretch,
    listed: Vec<Listed>,
    variance: f64,
}

/// The test on one stream.
pub(in crate::estimate) struct FloorWatch<'a> {
    test: &'a FloorTest,
    rule: Rule<'a>,
    /// In a chain, the amplitudes of the latest frames, the newest first.
    history: VecDeque<Vec<f32>>,
}

impl FloorTest {
    /// There is none unless the soft estimator takes this decoder on BPSK.
    pub fn new(code: &Code, decoding: &Decoding, p: f64) -> Option<Self> {
        let setup = decoding
            .decoder
            .properties()
            .needs_llrs
            .then(|| Setup::new(code, decoding, Channel::Bpsk))?
            .ok()?;
        let stretch = Stretch::new(&setup).ok()?;
        let listed = Listed::plantable(&setup, &stretch, |_| Vec::new(), &|| false).ok()?;
        Some(Self { setup, stretch, listed, variance: Modulation::at_bit_error(1, p).sigma.powi(2) })
    }

    pub fn watch(&self) -> FloorWatch<'_> {
        FloorWatch {
            test: self,
            rule: Rule::new(&self.setup, &self.stretch, self.variance),
            history: VecDeque::new(),
        }
    }
}

impl FloorWatch<'_> {
    /// It must be told of each step of the trial.
    pub fn follow(&mut self, trial: &mut Trial) {
        let FloorTest { setup, stretch, .. } = self.test;
        if setup.delay == 0 || trial.frames_ahead() + 1 < setup.step {
            return;
        }
        for age in (0..setup.step).rev() {
            let spare = (self.history.len() >= stretch.frames).then(|| self.history.pop_back()).flatten();
            let mut frame = spare.unwrap_or_else(|| vec![0.0; stretch.frame_cells]);
            trial.read_amplitudes(age, &mut frame);
            self.history.push_front(frame);
        }
    }

    /// Whether a failure has a block, if it begins with these errors in the frame that has just come out.
    pub fn has_block(&mut self, trial: &mut Trial, errors: &[SymbolError]) -> bool {
        let FloorTest { setup, stretch, listed, .. } = self.test;
        let mut amplitudes = vec![1.0; stretch.cells()];
        if setup.delay == 0 {
            trial.read_amplitudes(trial.frames_ahead(), &mut amplitudes);
        }
        // That frame goes where a sample has it: just after the lead-in.
        let oldest_age = setup.lead + trial.frames_ahead() + trial.delay() as usize;
        for (age, frame) in (0..=oldest_age).rev().zip(amplitudes.chunks_mut(stretch.frame_cells)) {
            self.history.get(age).into_iter().for_each(|known| frame.copy_from_slice(known));
        }
        let mut residual = Vec::new();
        setup.patch.extend(setup.lead, errors, &mut residual);
        let failure = Failure { amplitudes: &amplitudes, energy: energy(&amplitudes), residual: &residual };
        self.rule.block(listed, &failure).is_some()
    }
}
