//! A short list for each word, all in one allocation.

use std::ops::Range;

use crate::machine::lanes::{LANES, ones};

pub(super) struct Lists<T> {
    room: usize,
    lengths: Vec<u8>,
    items: Vec<T>,
}

impl<T: Copy + Default + PartialEq> Lists<T> {
    pub fn new(words: usize, room: usize) -> Self {
        Self { room, lengths: vec![0; words], items: vec![T::default(); words * room] }
    }

    pub fn of(&self, word: usize) -> &[T] {
        &self.items[word * self.room..][..usize::from(self.lengths[word])]
    }

    #[inline(always)]
    pub fn push(&mut self, word: usize, item: T) {
        self.items[word * self.room + usize::from(self.lengths[word])] = item;
        self.lengths[word] += 1;
    }

    /// For the words of a mask from `first` on, makes the list the first few of some items, for all of which it has room.
    /// It calls `also` with each lane, which saves the caller a loop.
    #[inline(always)]
    pub fn set<const N: usize>(
        &mut self,
        first: usize,
        mask: u64,
        items: &[[T; N]; LANES],
        lengths: &[u8; LANES],
        mut also: impl FnMut(usize),
    ) {
        let own_items = &mut self.items[first * self.room..];
        let own_lengths = &mut self.lengths[first..][..LANES];
        for lane in ones(mask).map(|lane| lane % LANES) {
            own_items[lane * self.room..][..N].copy_from_slice(&items[lane]);
            own_lengths[lane] = lengths[lane];
            also(lane);
        }
    }

    pub fn pop(&mut self, word: usize) -> Option<T> {
        let last = self.of(word).last().copied()?;
        self.lengths[word] -= 1;
        Some(last)
    }

    pub fn remove(&mut self, word: usize, item: T) {
        if let Some(found) = self.of(word).iter().position(|&other| other == item) {
            self.lengths[word] -= 1;
            self.items[word * self.room + found] =
                self.items[word * self.room + usize::from(self.lengths[word])];
        }
    }

    pub fn any(&self, words: Range<usize>) -> bool {
        self.lengths[words].iter().fold(0, |any, &length| any | length) != 0
    }

    pub fn clear(&mut self, words: Range<usize>) {
        self.lengths[words].fill(0);
    }
}
