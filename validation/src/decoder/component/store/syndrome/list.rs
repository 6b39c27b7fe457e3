//! The places of a word's errors, in no order.
//!
//! A list is as wide as a vector register, so that an error is found and taken out without a branch, and its size
//! does not grow with the length of the word.

use std::array::from_fn;
use std::hint::select_unpredictable;

use crate::machine::lanes::select;

/// The errors that a list holds.
pub(super) const SLOTS: usize = 16;

/// The slots past the word's weight hold anything.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct List(pub [u16; SLOTS]);

impl List {
    /// Whether `at` is among the first `weight` slots.
    #[inline(always)]
    pub fn holds(&self, weight: usize, at: u16) -> bool {
        select(&self.0, |slot| slot == at) & ((1 << weight) - 1) != 0
    }

    /// The list with `by` wherever `at` was.
    #[inline(always)]
    pub fn replacing(self, at: u16, by: u16) -> Self {
        Self(from_fn(|slot| select_unpredictable(self.0[slot] == at, by, self.0[slot])))
    }

    /// The list without `at` if that is among its first `weight` slots, and else with it, for which there must be room.
    /// Of removing and appending, the one that does not apply touches only slots past the new weight.
    #[inline(always)]
    pub fn toggled(&self, weight: usize, at: u16) -> Self {
        self.replacing(at, self.0[weight.wrapping_sub(1) % SLOTS]).with(weight, at)
    }

    /// The list with `at` in one slot, or in none past the last. Storing that slot alone would stall the loads that follow.
    #[inline(always)]
    pub fn with(self, slot: usize, at: u16) -> Self {
        const MASKS: &[List; SLOTS + 1] = &{
            let mut masks = [List([0; SLOTS]); SLOTS + 1];
            let mut slot = 0;
            while slot < SLOTS {
                masks[slot].0[slot] = u16::MAX;
                slot += 1;
            }
            masks
        };
        let mask = MASKS[slot].0;
        Self(from_fn(|slot| self.0[slot] & !mask[slot] | at & mask[slot]))
    }
}
