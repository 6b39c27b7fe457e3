//! The fast path for a decoder that reads every ratio of a binary code: all samples of a frame, drawn in bulk.

use std::sync::Arc;

use errfloor_codes::Code;

use super::modulation::{Modulation, label};
use super::recent::NoisyFrame;
use crate::frame::SymbolError;
use crate::machine::isa::Isa;
use crate::machine::lanes::{LANES, select};
use crate::machine::normals::{NORMALS, Normals};
use crate::machine::random::Rng;

/// The entries of [`Demapper`] for one unit of amplitude. Between them a straight line is good to about 1e-5.
const STEPS: usize = 256;
/// How far past the outermost points it reaches, in standard deviations of the noise. Beyond that it is a straight line.
const REACH: f64 = 8.0;
/// Past this many units of amplitude, the table would be large and the channel is useless.
const MOST_MARGIN: f64 = 64.0;
/// So many errors of [`LANES`] bits are listed whether they are there or not, which is quicker than a branch on each.
const AT_ONCE: usize = 4;

/// The ratios of the bits of a QAM sample in favour of a 0, in units of amplitude, as a table.
struct Demapper {
    /// How far below the lowest point it starts.
    margin: f32,
    entries: Vec<[f32; 4]>,
}

impl Demapper {
    fn new(modulation: Modulation) -> Self {
        let margin = (REACH * modulation.sigma).min(MOST_MARGIN).ceil() as usize;
        let entry = |step: usize| {
            let sample = modulation.receive(0, step as f64 / STEPS as f64 - margin as f64);
            std::array::from_fn(|bit| {
                let sign = 1.0 - 2.0 * (label(sample.point) >> bit & 1) as f64;
                // A ratio that overflows is far beyond any that a decoder tells apart.
                (sign * modulation.llr(sample, bit) / modulation.llr_per_amplitude()).clamp(-1e3, 1e3) as f32
            })
        };
        let steps = (2 * (modulation.points() - 1 + margin)) * STEPS;
        Self { margin: margin as f32, entries: (0..=steps).map(entry).collect() }
    }

    #[inline]
    fn at(&self, position: f32) -> [f32; 4] {
        let place = (position + self.margin) * STEPS as f32;
        let index = (place as usize).min(self.entries.len() - 2);
        let share = place - index as f32;
        let [below, above] = [self.entries[index], self.entries[index + 1]];
        std::array::from_fn(|bit| below[bit] + share * (above[bit] - below[bit]))
    }
}

#[derive(Clone)]
pub(crate) struct Bulk {
    modulation: Modulation,
    demapper: Option<Arc<Demapper>>,
    bits: usize,
    /// In favour of what was sent, and followed by room for a whole last draw.
    amplitudes: Vec<f32>,
    isa: Isa,
}

impl Bulk {
    pub fn new(code: &Code, modulation: Modulation, isa: Isa) -> Self {
        let bits = code.frame_bits() as usize;
        Self {
            modulation,
            demapper: (modulation.bits > 1).then(|| Arc::new(Demapper::new(modulation))),
            bits,
            amplitudes: vec![0.0; bits.next_multiple_of(NORMALS)],
            isa,
        }
    }

    /// Gives each bit its ratio in favour of what was sent, and shuffles them as they come.
    fn draw_qam(&mut self, demapper: &Demapper, normals: &mut Normals, rng: &mut Rng) {
        let Modulation { bits, sigma } = self.modulation;
        let mut noise = [0.0; NORMALS];
        for (sample, first) in (0..self.bits).step_by(bits).enumerate() {
            if sample % NORMALS == 0 {
                self.isa.run(
                    #[inline(always)]
                    || normals.draw(rng, [0.0, sigma as f32], &mut noise),
                );
            }
            let sent = rng.below(self.modulation.points());
            let ratios = demapper.at(2.0 * sent as f32 + noise[sample % NORMALS]);
            for (bit, place) in (first..self.bits.min(first + bits)).enumerate() {
                let sign = (label(sent) >> bit) as u32;
                self.amplitudes[place] = f32::from_bits(ratios[bit].to_bits() ^ sign << 31);
                self.amplitudes.swap(place, rng.below(place + 1));
            }
        }
    }
}

/// Lists the places of the negative values, and gives their number.
#[inline(always)]
fn list_negative(values: &[f32; NORMALS], places: &mut [u8; NORMALS + AT_ONCE]) -> usize {
    let mut count = 0;
    for (part, values) in values.as_chunks::<LANES>().0.iter().enumerate() {
        let mut rest = select(values, f32::is_sign_negative);
        let end = count + rest.count_ones() as usize;
        loop {
            for place in &mut places[count..][..AT_ONCE] {
                *place = (part * LANES) as u8 | rest.trailing_zeros() as u8;
                rest &= rest.wrapping_sub(1);
            }
            count = end.min(count + AT_ONCE);
            if rest == 0 {
                break;
            }
        }
    }
    count
}

impl NoisyFrame for Bulk {
    fn draw(&mut self, rng: &mut Rng, errors: &mut Vec<SymbolError>) {
        let mut normals = Normals::new(rng);
        let demapper = self.demapper.clone();
        if let Some(demapper) = &demapper {
            self.draw_qam(demapper, &mut normals, rng);
        }
        let sigma = self.modulation.sigma as f32;
        let first_new = errors.len();
        self.isa.run(
            #[inline(always)]
            || {
                for (draw, values) in self.amplitudes.as_chunks_mut::<NORMALS>().0.iter_mut().enumerate() {
                    if demapper.is_none() {
                        normals.draw(rng, [1.0, sigma], values);
                    }
                    let mut wrong = [0; NORMALS + AT_ONCE];
                    let count = list_negative(values, &mut wrong);
                    let cells =
                        wrong[..count].iter().map(|&offset| (draw * NORMALS) as u32 + u32::from(offset));
                    errors.extend(cells.map(|cell| SymbolError { cell, value: 1 }));
                }
            },
        );
        let past_the_end =
            errors[first_new..].iter().rev().take_while(|error| error.cell as usize >= self.bits);
        errors.truncate(errors.len() - past_the_end.count());
    }

    fn llr(&mut self, bit: u32) -> f64 {
        f64::from(self.amplitudes[bit as usize].abs()) * self.modulation.llr_per_amplitude()
    }

    fn amplitudes<'a>(&'a mut self, _: f64, _: &'a mut [f32]) -> &'a [f32] {
        &self.amplitudes[..self.bits]
    }
}
