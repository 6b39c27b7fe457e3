//! What the schedule asks of the two implementations of the Chase-Pyndiah step.

use super::level::Level;
use super::rule::Rule;
use crate::frame::ring::{Block, Flip, Ring};

/// The words of one position, in the period that lies `age` before the newest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot {
    pub age: usize,
    pub position: usize,
}

/// The soft values of a window. Each word holds its received values, and its input.
pub(super) trait Engine: Send {
    /// Makes every period one older.
    fn advance(&mut self);

    /// Takes the received values of one block of the newest frame, cell by cell. They are its first inputs too.
    fn receive(&mut self, ring: &Ring, block: &Block, levels: &[Level]);

    /// Decodes all words of some slots from the inputs that they have now, and with `passes_on` then gives the words that
    /// cross them their new ones. It fills one of the lists in `ones`, if there are any, for each slot: with the bits
    /// that it decides to be 1.
    fn decode(&mut self, ring: &Ring, slots: &[Slot], rule: &Rule, passes_on: bool, ones: &mut [Vec<Flip>]);

    /// Whether, in a block code, the signs of what these slots have just passed on are a codeword.
    fn is_settled(&mut self, ring: &Ring, slots: &[Slot]) -> bool;

    /// Lists those signs as `decode` lists its decisions.
    fn signs(&self, ring: &Ring, slots: &[Slot], ones: &mut [Vec<Flip>]);
}

impl Slot {
    /// The slot of the words that lie `shift` periods later.
    pub fn across(self, shift: isize, position: usize) -> Self {
        Self { age: self.age.wrapping_add_signed(-shift), position }
    }

    /// Whether its words share bits with those of any of these slots.
    pub fn crosses(self, ring: &Ring, slots: &[Self]) -> bool {
        let mut neighbours = ring.places[self.position].stretches.iter().map(|stretch| stretch.neighbour);
        neighbours.any(|neighbour| slots.contains(&self.across(neighbour.shift, neighbour.position)))
    }
}
