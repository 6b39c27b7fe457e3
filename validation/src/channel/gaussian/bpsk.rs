//! The fast path of BPSK with reliabilities. The errors are those of the binary symmetric channel.
//!
//! A bit's amplitude is given by its rank: the share of right bits, or of wrong bits, that are more reliable. The
//! rank is uniform, so a hash of the cell serves, and comparing an amplitude with a weight is comparing two ranks.

use std::f64::consts::SQRT_2;
use std::hint::select_unpredictable;

use errfloor_codes::Code;
use statrs::function::erf::erfc_inv;

use super::modulation::{Modulation, gaussian_tail};
use super::recent::NoisyFrame;
use crate::channel::symmetric::Symmetric;
use crate::frame::SymbolError;
use crate::machine::bit_matrix::BitMatrix;
use crate::machine::random::{Rng, hash};

/// The right bits, or the wrong ones.
#[derive(Clone, Copy)]
struct Population {
    /// What was sent, as seen from the side on which they arrive.
    sent: f64,
    /// Their share of all bits.
    share: f64,
    /// The rank among them of the last bound that was asked about.
    rank_of_bound: f64,
}

pub(crate) struct Bpsk {
    modulation: Modulation,
    hard: Symmetric,
    cells: u32,
    right: Population,
    wrong: Population,
    is_wrong: BitMatrix,
    /// Makes the ranks of each frame new.
    salt: u64,
    /// The last bound that was asked about.
    bound: f64,
}

impl Bpsk {
    /// A frame of a binary code, where the modulation has the bit error probability `p`.
    pub fn new(code: &Code, p: f64, modulation: Modulation) -> Self {
        let cells = code.frame_bits() as u32;
        Self {
            modulation,
            hard: Symmetric::binary(p, 1),
            cells,
            right: Population { sent: 1.0, share: 1.0 - p, rank_of_bound: 1.0 },
            wrong: Population { sent: -1.0, share: p, rank_of_bound: 1.0 },
            is_wrong: BitMatrix::new(1, cells as usize),
            salt: 0,
            bound: 0.0,
        }
    }

    /// The rank of a bit, in (0, 1], and the bits among which it has it.
    #[inline]
    fn rank(&self, bit: u32) -> (f64, &Population) {
        let rank = ((hash([bit.into(), self.salt]) >> 11) + 1) as f64 / (1_u64 << 53) as f64;
        (rank, select_unpredictable(self.is_wrong.get(0, bit as usize), &self.wrong, &self.right))
    }

    #[cold]
    fn set_bound(&mut self, bound: f64) {
        self.bound = bound;
        for population in [&mut self.right, &mut self.wrong] {
            let noise =
                (bound / self.modulation.llr_per_amplitude() - population.sent) / self.modulation.sigma;
            population.rank_of_bound = gaussian_tail(noise) / population.share;
        }
    }
}

impl NoisyFrame for Bpsk {
    fn draw(&mut self, rng: &mut Rng, errors: &mut Vec<SymbolError>) {
        let first_new = errors.len();
        self.salt = rng.bits();
        self.hard.draw(rng, 0..self.cells, errors);
        self.is_wrong.clear();
        errors[first_new..].iter().for_each(|error| self.is_wrong.toggle_if(true, 0, error.cell as usize));
    }

    fn llr(&mut self, bit: u32) -> f64 {
        let (rank, population) = self.rank(bit);
        let noise = self.modulation.sigma * SQRT_2 * erfc_inv(2.0 * rank * population.share);
        self.modulation.llr_per_amplitude() * (population.sent + noise)
    }

    #[inline]
    fn is_below(&mut self, bit: u32, bound: f64) -> bool {
        if bound != self.bound {
            self.set_bound(bound);
        }
        let (rank, population) = self.rank(bit);
        rank > population.rank_of_bound
    }
}
