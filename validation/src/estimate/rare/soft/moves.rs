//! Proposals. Each leaves the channel at a level unchanged and is its own reverse, so it is kept exactly if the decoder
//! still fails as wanted.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::constants::{ANNEALED_MOVES, BOLDNESS, LEAST_KEPT, PLANTED_MOVES, TUNING_STEP, WALK_STEPS, ZONES};
use super::path::Tilt;
use super::sampler::{Sample, Sampler, energy};
use super::stretch::Stretch;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// Shifts all cells of the block alike.
    Depth,
    /// Stirs them and keeps their sum.
    Balance,
    /// Stirs those of one of its words.
    Line,
    /// Stirs one of them.
    Cell,
    /// Stirs all cells of one word: of the block, or else with errors.
    Word,
    /// Redraws a share of the other cells of the block's words.
    Arms,
    /// Redraws a share of the remaining cells in a zone.
    Redraw,
    /// Stirs all cells in a zone.
    Stir,
    /// Scales all noise.
    Radius,
}

const KINDS: usize = Move::Radius as usize + 1;

/// How bold each kind of move is in each zone: about the share of the noise in its cells that it renews.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Steps([[f32; ZONES]; KINDS]);

impl Default for Steps {
    fn default() -> Self {
        Self([[1.0; ZONES]; KINDS])
    }
}

/// A move that was made, and whose outcome is open.
#[derive(Clone, Copy)]
pub(super) struct Proposal {
    kind: Move,
    zone: usize,
    share: f32,
    /// The logarithm of that over the usual one.
    boldness: f32,
    /// A word that was chosen among those with errors.
    word: Option<u32>,
}

/// How much of the noise in each zone the moves that were kept have renewed.
#[derive(Default)]
pub(super) struct Renewal([f64; ZONES]);

impl Renewal {
    pub fn add(&mut self, kept: Proposal) {
        if kept.kind.has_zones() {
            self.0[kept.zone] += f64::from(kept.share);
        }
    }

    /// That of the slowest zone.
    pub fn least(&self, stretch: &Stretch) -> f64 {
        self.0[..ZONES.min(stretch.frames)].iter().copied().fold(f64::INFINITY, f64::min)
    }
}

impl Move {
    fn has_zones(self) -> bool {
        matches!(self, Self::Redraw | Self::Stir)
    }
}

impl Steps {
    /// About the moves that renew a particle, in proportion: by the steps that change a block's shape, or else the frames.
    pub fn slowness(&self, has_block: bool) -> f64 {
        let kinds =
            if has_block { [Move::Balance, Move::Line, Move::Word, Move::Arms] } else { [Move::Redraw; 4] };
        let least = |kind: Move| self.0[kind as usize].into_iter().fold(1.0, f32::min);
        kinds.into_iter().map(|kind| f64::from(least(kind)).recip()).product::<f64>().powf(0.25)
    }

    /// Climbs towards the step that renews most, which is its share times its chance to be kept. To aim at a fixed
    /// chance would make steps vanish: many failures are fragile, and even a tiny step mostly ends them.
    pub fn tune(&mut self, proposal: Proposal, is_kept: bool) {
        let Proposal { kind, zone, boldness, .. } = proposal;
        let slope = if is_kept { boldness * boldness.exp() } else { -LEAST_KEPT };
        let step = &mut self.0[kind as usize][zone];
        *step = (*step * (TUNING_STEP * slope).exp()).min(1.0);
    }
}

impl Sampler<'_> {
    /// Makes `new` a changed copy of a sample.
    pub fn propose(&mut self, old: &Sample, new: &mut Sample, tilt: Tilt, steps: &Steps) -> Proposal {
        new.amplitudes.clone_from(&old.amplitudes);
        new.block.clone_from(&old.block);
        let menu: &[(Move, f64)] = if old.block.is_some() { &PLANTED_MOVES } else { &ANNEALED_MOVES };
        let mut kind = menu[self.noise.rng.pick(menu.iter().map(|entry| entry.1))].0;
        let words = old.block.as_ref().map_or(&old.wrong_words, |block| &block.words);
        let inside = old.block.as_ref().map_or(&[][..], |block| &block.cells);
        let mut word = None;
        if inside.len() == 1 && matches!(kind, Move::Balance | Move::Line) {
            kind = Move::Word;
        }
        if matches!(kind, Move::Line | Move::Word) {
            // A large failure has no words to choose from. It stays as it is.
            word = words.get(self.noise.rng.below(words.len())).copied();
        }
        let zones = if kind.has_zones() { ZONES.min(self.stretch.frames) } else { 1 };
        // A zone that bears only small steps needs more of them.
        let zone =
            self.noise.rng.pick(steps.0[kind as usize][..zones].iter().map(|&step| f64::from(step).recip()));
        let [start, end] =
            [zone, zone + 1].map(|zone| zone * self.stretch.frames / zones * self.stretch.frame_cells);
        let boldness = BOLDNESS * (2.0 * self.noise.rng.uniform() as f32 - 1.0);
        let share = (steps.0[kind as usize][zone] * boldness.exp()).min(1.0);
        let step = (share * (2.0 - share)).sqrt();
        let deviation = tilt.deviation as f32;
        let amplitudes = &mut new.amplitudes[..];
        let stretch = self.stretch;
        let cells_of = |word: u32| stretch.crossings(word).map(|(_, place)| place.cell);
        let restore =
            |amplitudes: &mut [f32], cell: u32| amplitudes[cell as usize] = old.amplitudes[cell as usize];
        match kind {
            Move::Depth => self.deepen(amplitudes, inside, tilt, step),
            Move::Balance => {
                self.stir(amplitudes, inside.iter().copied(), inside, tilt, step);
                let rise = |&cell: &u32| amplitudes[cell as usize] - old.amplitudes[cell as usize];
                let mean_rise = inside.iter().map(rise).sum::<f32>() / inside.len() as f32;
                inside.iter().for_each(|&cell| amplitudes[cell as usize] -= mean_rise);
            }
            Move::Line => {
                let cells =
                    word.into_iter().flat_map(cells_of).filter(|cell| inside.binary_search(cell).is_ok());
                self.stir(amplitudes, cells, inside, tilt, step);
            }
            Move::Cell => {
                let cell = inside[self.noise.rng.below(inside.len())];
                self.stir(amplitudes, [cell].into_iter(), inside, tilt, step);
            }
            Move::Word => self.stir(amplitudes, word.into_iter().flat_map(cells_of), inside, tilt, step),
            Move::Arms => {
                for cell in words.iter().flat_map(|&word| cells_of(word)) {
                    if self.noise.rng.uniform() < share.into() {
                        amplitudes[cell as usize] = 1.0 + deviation * self.noise.normal();
                    }
                }
                inside.iter().for_each(|&cell| restore(amplitudes, cell));
            }
            Move::Redraw => {
                self.redraw(amplitudes, start..end, deviation, share);
                let near = old.block.iter().flat_map(|block| &block.words).flat_map(|&word| cells_of(word));
                near.for_each(|cell| restore(amplitudes, cell));
            }
            Move::Stir => {
                self.noise.mix(&mut amplitudes[start..end], (1.0 - step * step).sqrt(), deviation * step)
            }
            Move::Radius => self.scale(amplitudes, tilt, step),
        }
        Proposal { kind, zone, share, boldness, word: word.filter(|_| old.block.is_none()) }
    }

    /// Whether to keep a proposal whose sample fails as wanted. A word must be as likely to be chosen on the way back.
    pub fn keeps(&mut self, proposal: Proposal, old: &Sample, new: &Sample) -> bool {
        proposal.word.is_none_or(|word| {
            new.wrong_words.contains(&word)
                && self.noise.rng.uniform() * (new.wrong_words.len() as f64) < old.wrong_words.len() as f64
        })
    }

    /// Crank and Nicolson's step, about the mean that each cell has.
    fn stir(
        &mut self,
        amplitudes: &mut [f32],
        cells: impl Iterator<Item = u32>,
        inside: &[u32],
        tilt: Tilt,
        step: f32,
    ) {
        let kept = (1.0 - step * step).sqrt();
        for cell in cells {
            let mean = 1.0 - if inside.binary_search(&cell).is_ok() { tilt.shift as f32 } else { 0.0 };
            let amplitude = &mut amplitudes[cell as usize];
            *amplitude =
                mean + kept * (*amplitude - mean) + step * tilt.deviation as f32 * self.noise.normal();
        }
    }

    /// Redraws evenly spaced cells, from a random first one on.
    fn redraw(&mut self, amplitudes: &mut [f32], cells: Range<usize>, deviation: f32, share: f32) {
        if share > 0.5 {
            return self.noise.mix(
                &mut amplitudes[cells],
                1.0 - share,
                deviation * (share * (2.0 - share)).sqrt(),
            );
        }
        let spacing = (0.75 + 0.5 * self.noise.rng.uniform()) / f64::from(share);
        let mut place = cells.start as f64 + spacing * self.noise.rng.uniform();
        while (place as usize) < cells.end {
            amplitudes[place as usize] = 1.0 + deviation * self.noise.normal();
            place += spacing;
        }
    }

    /// A few Metropolis steps of one number, whose density has this logarithm. They cost no decoding.
    fn walk(&mut self, mut value: f64, step: f64, log_density: impl Fn(f64) -> f64) -> f64 {
        for _ in 0..WALK_STEPS {
            let proposed = value + step * f64::from(self.noise.normal());
            if log_density(value) - log_density(proposed) < self.noise.rng.exponential() {
                value = proposed;
            }
        }
        value
    }

    fn deepen(&mut self, amplitudes: &mut [f32], inside: &[u32], tilt: Tilt, step: f32) {
        let count = inside.len() as f64;
        let spread = tilt.deviation / count.sqrt();
        let old = inside.iter().map(|&cell| 1.0 - f64::from(amplitudes[cell as usize])).sum::<f64>() / count;
        let new = self
            .walk(old, 2.0 * spread * f64::from(step), |mean| -0.5 * ((mean - tilt.shift) / spread).powi(2));
        inside.iter().for_each(|&cell| amplitudes[cell as usize] -= (new - old) as f32);
    }

    /// The energy of the noise has a gamma distribution, whatever its direction.
    fn scale(&mut self, amplitudes: &mut [f32], tilt: Tilt, step: f32) {
        let shape = 0.5 * amplitudes.len() as f64;
        let old = (0.5 * energy(amplitudes) / tilt.deviation.powi(2)).ln();
        let new = self.walk(old, 2.0 * f64::from(step) / shape.sqrt(), |log| shape * log - log.exp());
        let factor = (0.5 * (new - old)).exp() as f32;
        amplitudes.iter_mut().for_each(|amplitude| *amplitude = 1.0 + factor * (*amplitude - 1.0));
    }
}
