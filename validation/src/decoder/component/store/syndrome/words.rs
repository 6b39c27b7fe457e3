//! The state of every word, and the ways in which it changes.
//!
//! A word keeps its syndrome, its number of errors, and a list of those errors.

use std::hint::select_unpredictable;

use super::list::{List, SLOTS};
use crate::frame::ring::{Block, Crossing, Flip, Ring, Site};
use crate::machine::bit_matrix::BitMatrix;
use crate::machine::lanes::for_each_fetching_ahead;

/// The room for a packed syndrome. Below it a word's state holds its number of errors.
pub(super) const SYNDROME_BITS: usize = 48;

#[inline(always)]
pub(super) fn weight(state: u64) -> usize {
    usize::from(state as u16)
}

#[inline(always)]
pub(super) fn syndrome(state: u64) -> u64 {
    state >> u16::BITS
}

/// Every length is a power of two, so that a mask can take the place of a bounds check.
pub(super) struct Words {
    pub states: Vec<u64>,
    pub lists: Vec<List>,
    /// The weight, up to 255, of each word that has changed since it was last decoded. Else zero.
    pub pending: Vec<u8>,
    /// The errors for which a word's list has no room.
    overflow: BitMatrix,
    /// The syndrome of an error in each bit, placed as in a state: `word_room` entries for each position.
    checks: Vec<u64>,
}

/// The words as one site sees them.
pub(super) struct View<'a> {
    states: &'a mut [u64],
    lists: &'a mut [List],
    pending: &'a mut [u8],
    overflow: &'a mut BitMatrix,
    checks: &'a [u64],
    bits: Bits<'a>,
}

/// Where the bits of a site lie.
#[derive(Clone, Copy)]
struct Bits<'a> {
    crossings: &'a [Crossing],
    site: Site,
    twist: usize,
}

/// A bit as one of its two words sees it: the word, and the bit's column in the checks.
pub(super) type End = (usize, usize);

#[inline(always)]
fn wrapped<T>(items: &[T], index: usize) -> &T {
    &items[index & (items.len() - 1)]
}

/// Marks a branch as rare, so that the registers go to the other.
#[cold]
fn rarely() {}

impl Words {
    pub fn new<'a>(ring: &Ring, checks_of_positions: impl Iterator<Item = &'a [u64]>) -> Self {
        let mut checks = vec![0; ring.places.len().next_power_of_two() * ring.word_room];
        for (room, own) in checks.chunks_mut(ring.word_room).zip(checks_of_positions) {
            room.iter_mut().zip(own).for_each(|(check, syndrome)| *check = syndrome << u16::BITS);
        }
        Self {
            states: vec![0; ring.words()],
            lists: vec![List([0; SLOTS]); ring.words()],
            pending: vec![0; ring.words()],
            overflow: BitMatrix::new(ring.words(), ring.word_room),
            checks,
        }
    }

    #[inline(always)]
    pub fn view<'a>(&'a mut self, ring: &'a Ring, site: Site) -> View<'a> {
        let crossings = &ring.crossings[site.position * ring.word_room..][..ring.word_room];
        let states = &mut self.states[..];
        let checks = &self.checks[..];
        let lists = &mut self.lists[..states.len()];
        let pending = &mut self.pending[..states.len()];
        assert!(!(states.is_empty() || checks.is_empty() || crossings.is_empty()));
        View {
            states,
            lists,
            pending,
            overflow: &mut self.overflow,
            checks,
            bits: Bits { crossings, site, twist: ring.twist },
        }
    }

    /// Calls `found` with each wrong bit of a word, in no order.
    #[inline(always)]
    pub fn for_each_error(&self, word: usize, mut found: impl FnMut(usize)) {
        let weight = weight(self.states[word]);
        self.lists[word].0[..weight.min(SLOTS)].iter().for_each(|&at| found(at.into()));
        if weight > SLOTS {
            self.overflow.ones(word).for_each(found);
        }
    }
}

impl Bits<'_> {
    #[inline(always)]
    fn own(self, index: usize, at: usize) -> End {
        (self.site.base + index, self.site.position * self.crossings.len() + at)
    }

    #[inline(always)]
    fn cross(self, index: usize, at: usize) -> End {
        let (word, column) = wrapped(self.crossings, at).of(index, self.twist);
        (self.site.base + word, column)
    }

    #[inline(always)]
    fn place(self, column: usize) -> u16 {
        (column & (self.crossings.len() - 1)) as u16
    }
}

impl View<'_> {
    /// Brings the syndrome and the weight up to date. Gives the word, the bit's place, and the weight before.
    #[inline(always)]
    fn change(&mut self, (word, column): End, errors: i64) -> (usize, u16, usize) {
        let word = word & (self.states.len() - 1);
        let before = self.states[word];
        let after = (before ^ wrapped(self.checks, column)).wrapping_add_signed(errors);
        self.states[word] = after;
        self.pending[word] = after as u8;
        (word, self.bits.place(column), weight(before))
    }

    /// Lists an error that was counted into a word of any weight, or takes out one that was counted off.
    #[inline(always)]
    fn relist(&mut self, word: usize, at: u16, weight_before: usize) {
        let list = &mut self.lists[word];
        let weight = weight(self.states[word]);
        self.pending[word] = weight.min(255) as u8;
        if weight.max(weight_before) <= SLOTS {
            *list = list.toggled(weight_before, at);
        } else if weight > weight_before || self.overflow.get(word, at.into()) {
            self.overflow.toggle_if(true, word, at.into());
        } else if let Some(moved) = { self.overflow.ones(word).next() } {
            self.overflow.toggle_if(true, word, moved);
            *list = list.replacing(at, moved as u16);
        }
    }

    /// Adds the channel errors of a block that has none yet, each as a row and a column. The rows are this site's words.
    #[inline(always)]
    pub fn receive(&mut self, block: &Block, errors: &[[u16; 2]]) {
        for (side, (first, start)) in
            [self.bits.own(0, block.start), self.bits.cross(0, block.start)].into_iter().enumerate()
        {
            // The words and the checks of each side lie in a row, so they need no masks.
            let first = first & (self.states.len() - 1);
            let first_place = self.bits.place(start);
            let states = &mut self.states[first..];
            let checks = &self.checks[start..];
            let lists = &mut self.lists[first..][..states.len()];
            let pending = &mut self.pending[first..][..states.len()];
            for error in errors {
                let index = usize::from(error[side]);
                let offset = error[1 - side];
                let before = states[index];
                let at = first_place + offset;
                let after = (before ^ checks[usize::from(offset)]) + 1;
                states[index] = after;
                pending[index] = after as u8;
                if weight(before) < SLOTS {
                    lists[index] = lists[index].with(weight(before), at);
                } else {
                    rarely();
                    self.overflow.toggle_if(true, first + index, at.into());
                    pending[index] = weight(after).min(255) as u8;
                }
            }
        }
    }

    /// Removes the errors of words that are losing all of theirs. The caller clears the states of those words.
    #[inline(always)]
    pub fn correct(&mut self, errors: impl Iterator<Item = Flip>) {
        let bits = self.bits;
        for_each_fetching_ahead(
            errors.map(|error| bits.cross(error.index.into(), error.at.into())),
            #[inline(always)]
            |end| self.remove(end),
        );
    }

    /// Takes an error out of one of its two words.
    #[inline(always)]
    pub fn remove(&mut self, end: End) {
        let (word, at, weight) = self.change(end, -1);
        match self.lists[word].0.get(weight.wrapping_sub(1)) {
            Some(&last) => self.lists[word] = self.lists[word].replacing(at, last),
            None => {
                rarely();
                self.relist(word, at, weight);
            }
        }
    }

    /// Adds a new error to one of its two words.
    #[inline(always)]
    pub fn insert(&mut self, end: End) {
        let (word, at, weight) = self.change(end, 1);
        if weight < SLOTS {
            self.lists[word] = self.lists[word].with(weight, at);
        } else {
            rarely();
            self.relist(word, at, weight);
        }
    }

    /// Forgets the errors of a word. The caller removes them from the words that cross it.
    #[inline(always)]
    pub fn clear(&mut self, word: usize) {
        let word = word & (self.states.len() - 1);
        self.states[word] = 0;
        self.pending[word] = 0;
    }

    /// Flips bits, right or wrong.
    #[inline(always)]
    pub fn toggle(&mut self, flips: impl Iterator<Item = Flip>) {
        let bits = self.bits;
        let ends = |(index, at)| [bits.own(index, at), bits.cross(index, at)];
        for_each_fetching_ahead(
            flips.map(|flip| ends((flip.index.into(), flip.at.into()))),
            #[inline(always)]
            |ends| self.toggle_one(ends),
        );
    }

    #[inline(always)]
    pub fn toggle_one(&mut self, ends: [End; 2]) {
        let [own, other] = [ends[0].0, ends[1].0].map(|word| word & (self.states.len() - 1));
        let at = self.bits.place(ends[0].1);
        let weights = [weight(self.states[own]), weight(self.states[other])];
        if weights[0] | weights[1] < SLOTS {
            let errors = select_unpredictable(self.lists[own].holds(weights[0], at), -1, 1);
            for end in ends {
                let (word, at, weight) = self.change(end, errors);
                self.lists[word] = self.lists[word].toggled(weight, at);
            }
        } else {
            rarely();
            let was_wrong =
                self.lists[own].holds(weights[0].min(SLOTS), at) | self.overflow.get(own, at.into());
            for end in ends {
                let (word, at, weight) = self.change(end, select_unpredictable(was_wrong, -1, 1));
                self.relist(word, at, weight);
            }
        }
    }
}
