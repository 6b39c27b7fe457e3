//! The fast path of QAM. It draws the samples that fall on a wrong point, and any other only
//! when a decoder asks about one of its bits. The interleaver is likewise drawn bit by bit, as it is needed.
//!
//! This is exact: samples are independent, and a random permutation may be revealed in any order.

use errfloor_codes::{Code, Symbol};

use super::known::Known;
use super::modulation::{Modulation, Received, label};
use super::normal::{normal, normal_beyond};
use super::recent::NoisyFrame;
use crate::channel::symmetric::Symmetric;
use crate::frame::SymbolError;
use crate::machine::random::Rng;

/// What is known of a bit of the frame.
#[derive(Clone, Copy)]
enum Bit {
    /// It travelled as this bit of this sample.
    Placed(Received, usize),
    Rated(f64),
}

pub(crate) struct Qam {
    modulation: Modulation,
    frame_bits: usize,
    symbol_bits: usize,
    /// Picks the samples that fall on a wrong point, and lists them.
    wrong_points: (Symmetric, Vec<SymbolError>),
    /// The samples drawn so far, each with the mask of its bits that have their place in the frame.
    samples: Known<(Received, usize)>,
    bits: Known<Bit>,
    /// Answers the decoder's questions, so that these do not disturb the errors of later frames.
    answers: Rng,
}

impl Qam {
    pub fn new(code: &Code, modulation: Modulation) -> Self {
        let frame_bits = code.frame_bits() as usize;
        Self {
            modulation,
            frame_bits,
            symbol_bits: code.symbol_bits() as usize,
            wrong_points: (Symmetric::binary(modulation.point_error(), 1), Vec::new()),
            samples: Known::new(frame_bits.div_ceil(modulation.bits)),
            bits: Known::new(frame_bits),
            answers: Rng::new(&[]),
        }
    }

    fn list_errors(&self, errors: &mut Vec<SymbolError>) {
        let places = self.bits.keys();
        if self.symbol_bits == 1 {
            return errors.extend(places.map(|cell| SymbolError { cell, value: 1 }));
        }
        let mut places = places.collect::<Vec<_>>();
        let width = self.symbol_bits as u32;
        places.sort_unstable();
        errors.extend(places.chunk_by(|one, next| one / width == next / width).map(|places| SymbolError {
            cell: places[0] / width,
            value: places.iter().map(|place| 1 << (place % width)).sum::<Symbol>(),
        }));
    }

    /// Finds a sample for a bit that arrived right: any bit of any sample that has no place yet.
    fn place(&mut self) -> (Received, usize) {
        let modulation = self.modulation;
        loop {
            let slot = self.answers.below(self.frame_bits) as u32;
            let index = (slot / modulation.bits as u32) as usize;
            let bit = (slot % modulation.bits as u32) as usize;
            match self.samples.get(index) {
                Some((_, placed)) if *placed >> bit & 1 == 1 => {}
                Some((sample, placed)) => {
                    *placed |= 1 << bit;
                    return (*sample, bit);
                }
                None => {
                    let sample = self.right_sample();
                    self.samples.insert(index, (sample, 1 << bit));
                    return (sample, bit);
                }
            }
        }
    }

    fn right_sample(&mut self) -> Received {
        loop {
            let sent = self.answers.below(self.modulation.points());
            let sample = self.modulation.receive(sent, self.modulation.sigma * normal(&mut self.answers));
            if sample.point == sent {
                return sample;
            }
        }
    }
}

impl NoisyFrame for Qam {
    fn draw(&mut self, rng: &mut Rng, errors: &mut Vec<SymbolError>) {
        let modulation = self.modulation;
        let (picker, picked) = &mut self.wrong_points;
        self.answers = Rng::new(&[rng.bits()]);
        self.samples.clear();
        self.bits.clear();
        picked.clear();
        picker.draw(rng, 0..self.frame_bits.div_ceil(modulation.bits) as u32, picked);
        for index in picked.iter().map(|error| error.cell as usize) {
            // Every boundary is equally likely to be crossed, and in either direction.
            let crossing = rng.below(2 * (modulation.points() - 1));
            let sent = crossing.div_ceil(2);
            let direction = 1.0 - 2.0 * (crossing % 2) as f64;
            let noise = direction * modulation.sigma * normal_beyond(rng, 1.0 / modulation.sigma);
            let sample = modulation.receive(sent, noise);
            let mut wrong = label(sent) ^ label(sample.point);
            self.samples.insert(index, (sample, wrong));
            while wrong != 0 {
                let bit = wrong.trailing_zeros() as usize;
                wrong &= wrong - 1;
                // The last sample may be padded with bits that are not of the frame.
                if index * modulation.bits + bit < self.frame_bits {
                    let mut place = rng.below(self.frame_bits);
                    while self.bits.get(place).is_some() {
                        place = rng.below(self.frame_bits);
                    }
                    self.bits.insert(place, Bit::Placed(sample, bit));
                }
            }
        }
        self.list_errors(errors);
    }

    fn llr(&mut self, place: u32) -> f64 {
        match self.bits.get(place as usize) {
            Some(Bit::Rated(llr)) => *llr,
            Some(known @ &mut Bit::Placed(sample, bit)) => {
                let llr = self.modulation.llr(sample, bit);
                *known = Bit::Rated(llr);
                llr
            }
            None => {
                let (sample, bit) = self.place();
                let llr = self.modulation.llr(sample, bit);
                self.bits.insert(place as usize, Bit::Rated(llr));
                llr
            }
        }
    }
}
