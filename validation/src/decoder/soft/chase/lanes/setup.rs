//! Chooses the engine that fills its vectors best.

use errfloor_codes::{Code, Component};

use super::Lanes;
use super::single::Single;
use crate::decoder::soft::chase::engine::Engine;
use crate::decoder::soft::chase::rule::Search;
use crate::frame::ring::Ring;
use crate::machine::isa::Isa;
use crate::machine::simd::{self, Shuffles};

/// A chain with fewer words in a stage is quicker a word at a time.
const FEWEST_SIDE_BY_SIDE: usize = 6;

/// What an engine is made for.
#[derive(Clone, Copy)]
pub(in crate::decoder::soft::chase) struct Setup<'a> {
    pub code: &'a Code,
    pub ring: &'a Ring,
    pub periods: usize,
    /// The most words in a stage.
    pub words: usize,
    pub search: Search,
    pub isa: Isa,
}

impl Setup<'_> {
    pub fn engine(self) -> Box<dyn Engine> {
        #[cfg(target_arch = "x86_64")]
        {
            let fits =
                self.ring.places.iter().all(|place| place.n <= super::grid::longest_word(2 * simd::WIDTH));
            if let Some(avx512) = simd::Avx512::within(self.isa).filter(|_| fits && self.words > simd::WIDTH)
            {
                return Box::new(Lanes::new(avx512, self));
            } else if let Some(avx2) = simd::Avx2::within(self.isa) {
                return self.narrow_engine(avx2);
            }
        }
        self.narrow_engine(simd::Portable)
    }

    fn narrow_engine(self, simd: impl Shuffles) -> Box<dyn Engine> {
        if self.code.layout().is_chain() && self.words < FEWEST_SIDE_BY_SIDE {
            Box::new(Single::new(simd, self))
        } else {
            Box::new(Lanes::new(simd, self))
        }
    }

    /// For each position, the number of its component among the distinct ones.
    pub(super) fn component_ranks(self) -> Vec<usize> {
        let components = self.code.components();
        let rank = |component: &Component| components.iter().position(|&other| other == component);
        self.code.layout().positions().iter().filter_map(|position| rank(&position.component)).collect()
    }
}
