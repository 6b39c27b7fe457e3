//! Blocks: the cells in which some words cross some others. They are what is planted.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::stretch::{Crossing, Stretch};
use crate::estimate::rare::setup::Setup;
use crate::estimate::rare::side::choose;
use crate::estimate::rare::support::{Class, SupportSide};
use crate::frame::patch::Edge;
use crate::machine::random::Rng;

const ONE_WORD: SupportSide = SupportSide { is_codeword: false, words: 1 };

/// A kind of block. Each side is one word, `t + 1` words, or the words at the ones of a lightest codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Shape {
    pub class: Class,
    /// The words that are on both sides, where a layout has no rows and columns. The cells among them cancel, which
    /// gives the lightest codewords of a half-product code.
    pub shared: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(super) struct Block {
    /// Both rise.
    pub cells: Vec<u32>,
    pub words: Vec<u32>,
}

impl Shape {
    pub const BIT: Self = Self { class: Class([ONE_WORD; 2]), shared: 0 };

    /// Those that may fit a code.
    pub fn all(setup: &Setup) -> Vec<Self> {
        let mut sides = Vec::new();
        for component in setup.code.components() {
            sides.push(SupportSide { is_codeword: false, words: component.t() + 1 });
            sides.push(SupportSide { is_codeword: true, words: component.d() });
        }
        let mut shapes = vec![Self::BIT];
        for (&one, &other) in sides.iter().flat_map(|one| sides.iter().map(move |other| (one, other))) {
            let class = Class([one.max(other), one.min(other)]);
            let most_shared = if class.may_share(setup) { one.words.min(other.words) / 2 } else { 0 };
            shapes.extend((0..=most_shared).map(|shared| Self { class, shared }));
        }
        shapes.sort_unstable();
        shapes.dedup();
        shapes
    }

    pub fn cells(self) -> usize {
        self.class.0[0].words * self.class.0[1].words - self.shared.pow(2)
    }

    /// Draws one of its blocks whose oldest cell lies just after the lead-in, with the logarithm of a weight that makes an
    /// average a sum over the blocks of a frame. A draw that misses counts as zero.
    pub fn plant(self, setup: &Setup, stretch: &Stretch, rng: &mut Rng) -> Option<(Block, f64)> {
        let patch = &setup.patch;
        let period_words: u32 = patch.layout.positions().iter().map(|position| position.words as u32).sum();
        let first = 3 * patch.layout.memory() as u32 * period_words + rng.below(period_words as usize) as u32;
        let words_at = |word: u32, places: Vec<usize>| -> Option<Vec<u32>> {
            places.into_iter().map(|at| Some(stretch.crossing(word, at)?.word)).collect()
        };
        let [one, other] = self.class.0;
        if !one.fits(setup, first) {
            return None;
        }
        let mut places: Vec<usize> = (0..setup.component(first).n()).collect();
        let (places, first_weight) = setup.draw_side(first, one, &mut places, &[], rng, &mut 0.0)?;
        let first_side = words_at(first, places)?;
        let second = first_side[rng.below(first_side.len())];
        if !other.fits(setup, second) {
            return None;
        }

        let crosses = |pair: [u32; 2]| patch.edge_between(pair, 1).is_some();
        let mut fixed = Vec::new();
        let mut on_first_side = Vec::new();
        let mut candidates = Vec::new();
        for (at, crossing) in stretch.crossings(second) {
            let word = crossing.word;
            if first_side.iter().all(|&other| other == word || crosses([other, word])) {
                let is_shared = first_side.contains(&word);
                match word == first {
                    true => fixed.push(at),
                    false if is_shared => on_first_side.push(at),
                    false => candidates.push(at),
                }
            }
        }
        if on_first_side.len() < self.shared {
            return None;
        }
        let shared_weight = choose(on_first_side.len(), self.shared);
        fixed.extend(rng.choose(&mut on_first_side, self.shared));
        let (places, second_weight) =
            setup.draw_side(second, other, &mut candidates, &fixed, rng, &mut 0.0)?;
        let mut sides = [first_side, words_at(second, places)?];

        // The block moves along the chain.
        let oldest = stretch.frame_of(Block::between(setup, stretch, &sides)?.cells[0]) as u32;
        let wanted = (setup.lead + rng.below(setup.step)) as u32;
        sides
            .iter_mut()
            .flatten()
            .for_each(|word| *word = *word + wanted * period_words - oldest * period_words);
        let block = Block::between(setup, stretch, &sides).filter(|block| block.is_sound(setup, stretch))?;
        let pairs = f64::from(period_words) * one.words as f64 / self.ways(setup, stretch, &block) as f64;
        Some((block, pairs.ln() + first_weight + shared_weight + second_weight))
    }

    /// How many pairs of a first and a second word plant this block.
    fn ways(self, setup: &Setup, stretch: &Stretch, block: &Block) -> usize {
        let side_of = |word: u32, side: SupportSide| {
            let words: Vec<u32> = block.places(stretch, word).map(|(_, crossing)| crossing.word).collect();
            (words.len() == side.words && side.fits(setup, word)).then_some((word, words))
        };
        let [firsts, seconds] = self
            .class
            .0
            .map(|side| Vec::from_iter(block.words.iter().filter_map(|&word| side_of(word, side))));
        let pairs = firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)));
        let plants_it = |first_side: &[u32], second: u32, second_side: &[u32]| {
            let sides = [first_side.to_vec(), second_side.to_vec()];
            first_side.contains(&second)
                && shared_words(&sides) == self.shared
                && Block::between(setup, stretch, &sides).as_ref() == Some(block)
        };
        pairs.filter(|(first, second)| plants_it(&first.1, second.0, &second.1)).count()
    }
}

pub(super) fn shared_words([one, other]: &[Vec<u32>; 2]) -> usize {
    one.iter().filter(|word| other.contains(word)).count()
}

impl Class {
    /// Whether a word may be on both sides of a block.
    pub(super) fn may_share(self, setup: &Setup) -> bool {
        self.codewords() == 2 && setup.code.layout().is_symmetric()
    }
}

impl SupportSide {
    /// Whether a block may have such a side among the places of this word.
    pub(super) fn fits(self, setup: &Setup, word: u32) -> bool {
        let component = setup.component(word);
        self == ONE_WORD || self.words == if self.is_codeword { component.d() } else { component.t() + 1 }
    }
}

impl Block {
    /// The cells between a word of one side and a word of the other, unless some such two do not cross in the stretch.
    pub fn between(setup: &Setup, stretch: &Stretch, sides: &[Vec<u32>; 2]) -> Option<Self> {
        let is_shared = |word: &u32| sides.iter().all(|side| side.contains(word));
        let mut cells = Vec::new();
        for one in &sides[0] {
            for other in sides[1].iter().filter(|other| *other != one) {
                let edge: Edge = setup.patch.edge_between([*one, *other], 1)?;
                if usize::from(edge.frame) >= stretch.frames {
                    return None;
                }
                cells.extend((!is_shared(one) || !is_shared(other)).then(|| stretch.cell(edge)));
            }
        }
        let mut words = sides.concat();
        cells.sort_unstable();
        words.sort_unstable();
        words.dedup();
        Some(Self { cells, words })
    }

    /// Its places in one of its words.
    fn places(&self, stretch: &Stretch, word: u32) -> impl Iterator<Item = (usize, Crossing)> {
        stretch.crossings(word).filter(|(_, place)| self.cells.binary_search(&place.cell).is_ok())
    }

    /// Whether it is a codeword in every word where it has cells enough. That is so in a product code; where words
    /// number their crossings differently, as in oFEC, it seldom is.
    pub fn is_sound(&self, setup: &Setup, stretch: &Stretch) -> bool {
        let is_sound_in = |&word: &u32| {
            let ones: Vec<_> = self.places(stretch, word).map(|(at, _)| (at, 1)).collect();
            ones.len() < setup.component(word).d() || setup.codec(word).is_codeword(&ones)
        };
        setup.code.layout().is_product() || self.words.iter().all(is_sound_in)
    }

    /// By how much its amplitudes fall short of what was sent, together.
    pub fn shortfall(&self, amplitudes: &[f32]) -> f64 {
        self.cells.iter().map(|&cell| 1.0 - f64::from(amplitudes[cell as usize])).sum()
    }
}

/// As the classes of the hard estimator, with "1x1" for one bit and "4cx4c-2" for sides that share two words.
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.shared {
            _ if *self == Self::BIT => write!(f, "1x1"),
            0 => write!(f, "{}", self.class),
            shared => write!(f, "{}-{shared}", self.class),
        }
    }
}
