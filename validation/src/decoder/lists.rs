//! A short list for each word, all in one allocation.

use std::ops::Range;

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
