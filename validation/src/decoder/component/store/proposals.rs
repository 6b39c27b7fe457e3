//! What the component decoder makes of up to 64 words of a site, before any of it is believed.

use crate::decoder::interface::Work;
use crate::frame::ring::Flip;
use crate::machine::lanes::{LANES, ones};

/// The flips that binary words propose. A lane is a word's offset from `first`, and its bit in the masks.
pub(crate) struct Proposals {
    /// The index of the word in lane 0.
    pub first: usize,
    /// The words that decode, and those of them that flip something.
    pub solved: u64,
    pub flipping: u64,
    /// The words that hold errors, and those of them that miscorrect.
    pub(super) with_errors: u64,
    pub(super) wrong: u64,
    /// Of each word that flips something: the number of its flips, and their places followed by anything.
    pub counts: [u8; LANES],
    pub places: [[u16; Self::ROOM]; LANES],
}

impl Proposals {
    /// The most flips of one word.
    pub const ROOM: usize = 4;

    pub fn new() -> Self {
        Self {
            first: 0,
            solved: 0,
            flipping: 0,
            with_errors: 0,
            wrong: 0,
            counts: [0; LANES],
            places: [[0; Self::ROOM]; LANES],
        }
    }

    /// The places that a word flips, if it decodes.
    fn places_of(&self, lane: usize) -> &[u16] {
        &self.places[lane][..self.counts[lane].into()]
    }

    /// Forgets what some words proposed.
    #[inline(always)]
    pub(super) fn withdraw(&mut self, lanes: u64) {
        for mask in [&mut self.solved, &mut self.flipping, &mut self.with_errors, &mut self.wrong] {
            *mask &= !lanes;
        }
    }

    /// The flips of some words that decode.
    pub(super) fn flips(&self, lanes: u64) -> impl Iterator<Item = Flip> {
        ones(lanes & self.flipping).flat_map(move |lane| {
            self.places_of(lane).iter().map(move |&at| Flip::bit(self.first + lane, at.into()))
        })
    }

    /// What it would have taken to solve some of the words one by one.
    pub fn work(&self, lanes: u64) -> Work {
        let count = |mask: u64| u64::from((mask & lanes).count_ones());
        Work { decodings: count(self.with_errors), miscorrections: count(self.wrong), post_processed: 0 }
    }
}
