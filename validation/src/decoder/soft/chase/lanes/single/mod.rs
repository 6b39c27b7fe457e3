//! The engine for chains whose stages have too few words to fill a vector, such as a zipper code with tiles of one bit.
//!
//! Each of their words waits for the one before. So it takes a word at a time, with the bits in the lanes.

mod search;

use self::search::WordSearch;
use super::Setup;
use super::batch::Bits;
use super::extrinsic::Searched;
use crate::decoder::soft::chase::engine::{Engine, Slot};
use crate::decoder::soft::chase::level::{CERTAIN, Level};
use crate::decoder::soft::chase::rule::Rule;
use crate::frame::ring::{Block, Flip, Ring};
use crate::machine::lanes::ones;
use crate::machine::simd::{Row, Shuffles, Vector, WIDTH, lanes_of, lanes_of_mut};

/// Where the words of a position lie in a period, whose values are numbered word after word.
struct Words {
    first: usize,
    /// The values that each takes: its length, up to whole rows.
    room: usize,
    /// For each word and bit, how far ahead in the ring of periods the other word has that bit.
    crossings: Vec<Vec<u32>>,
}

pub(super) struct Single<S: Shuffles> {
    /// A ring of periods: what each word has received, and what it passes on. That is the input of the other word.
    received: Vec<Row>,
    outputs: Vec<S::Vector>,
    /// The values in a period, and the first of the newest.
    period: usize,
    newest: usize,
    positions: Vec<Words>,
    /// The inputs of the words of a stage.
    inputs: Vec<Row>,
    searches: Vec<WordSearch<S::Vector>>,
    search_of: Vec<usize>,
    simd: S,
}

/// A number below twice the length of a ring, within it.
#[inline(always)]
fn wrapped(index: usize, length: usize) -> usize {
    index.min(index.wrapping_sub(length))
}

impl<S: Shuffles> Single<S> {
    pub fn new(simd: S, setup: Setup) -> Self {
        let Setup { code, ring, periods, search, isa, .. } = setup;
        let mut period = 0;
        let mut positions = Vec::new();
        for place in &ring.places {
            let room = place.n.next_multiple_of(WIDTH);
            positions.push(Words { first: period, room, crossings: Vec::new() });
            period += room * place.words;
        }
        let length = periods * period;
        for (position, place) in ring.places.iter().enumerate() {
            let crossing = |word: usize, at: usize| {
                let neighbour = place.stretch_at(at).neighbour;
                let (other, other_at) = neighbour.cross(word, at);
                let [own, others] = [&positions[position], &positions[neighbour.position]];
                let from = own.first + word * own.room;
                let to = others.first + other * others.room + other_at;
                (neighbour.shift * period as isize + to as isize - from as isize).rem_euclid(length as isize)
                    as u32
            };
            let of_word = |word: usize| (0..place.n).map(|at| crossing(word, at)).collect();
            positions[position].crossings = (0..place.words).map(of_word).collect();
        }
        Self {
            received: vec![Row::all(CERTAIN); length / WIDTH],
            outputs: vec![simd.splat(CERTAIN); length / WIDTH],
            period,
            newest: 0,
            positions,
            inputs: vec![Row::all(CERTAIN); period / WIDTH],
            searches: code
                .components()
                .iter()
                .map(|component| WordSearch::new(simd, component, search, isa))
                .collect(),
            search_of: setup.component_ranks(),
            simd,
        }
    }

    /// The number of the first value of a word: within its period, and within the ring.
    fn start(&self, slot: Slot, word: usize) -> (usize, usize) {
        let words = &self.positions[slot.position];
        let length = self.received.len() * WIDTH;
        let in_period = words.first + word * words.room;
        (in_period, wrapped(self.newest + length - slot.age * self.period, length) + in_period)
    }

    #[inline(never)]
    fn fetch_input(&mut self, slot: Slot, word: usize) {
        let (in_period, start) = self.start(slot, word);
        let outputs = lanes_of(&self.outputs);
        let input = &mut lanes_of_mut(&mut self.inputs)[in_period..];
        for (input, &ahead) in input.iter_mut().zip(&self.positions[slot.position].crossings[word]) {
            *input = outputs[wrapped(start + ahead as usize, outputs.len())];
        }
    }

    #[inline(never)]
    fn step(&mut self, slot: Slot, word: usize, rule: &Rule, decided: Option<&mut Vec<Flip>>) {
        let simd = self.simd;
        let (in_period, start) = self.start(slot, word);
        let rows = self.positions[slot.position].room / WIDTH;
        let input = &self.inputs[in_period / WIDTH..][..rows];
        let received = Bits([&self.received[start / WIDTH..]; 2]);
        let out = &mut self.outputs[start / WIDTH..][..rows];
        let search = &mut self.searches[self.search_of[slot.position]];
        simd.run(
            #[inline(always)]
            || {
                let best = simd.splat(search.run(simd, input));
                let inputs = Bits([input; 2]);
                let competitors = &mut search.competitors.rows[..rows];
                if let Some(list) = decided {
                    for (row, &entries) in competitors.iter().enumerate() {
                        let places = ones((inputs.at(simd, row) ^ entries).signs().into())
                            .map(|lane| row * WIDTH + lane);
                        places.for_each(|at| list.push(Flip::bit(word, at)));
                    }
                }
                Searched { inputs, competitors, best }.unscaled(
                    simd,
                    rule,
                    received,
                    &search.tried_sizes,
                    out,
                );
            },
        );
    }
}

impl<S: Shuffles> Engine for Single<S> {
    fn advance(&mut self) {
        self.newest = wrapped(self.newest + self.period, self.received.len() * WIDTH);
    }

    fn receive(&mut self, _: &Ring, block: &Block, levels: &[Level]) {
        let (_, first) = self.start(Slot { age: block.shift, position: block.from }, 0);
        let words = &self.positions[block.from];
        let received = lanes_of_mut(&mut self.received);
        let outputs = lanes_of_mut(&mut self.outputs);
        for (cell, &level) in (block.first_cell..).zip(levels) {
            let (word, column) = block.words_at(cell);
            let start = first + word * words.room;
            let at = block.start + column;
            for index in [start + at, wrapped(start + words.crossings[word][at] as usize, received.len())] {
                received[index] = level;
                outputs[index] = level;
            }
        }
    }

    fn decode(&mut self, ring: &Ring, slots: &[Slot], rule: &Rule, _: bool, lists: &mut [Vec<Flip>]) {
        lists.iter_mut().for_each(Vec::clear);
        for &slot in slots {
            (0..ring.places[slot.position].words).for_each(|word| self.fetch_input(slot, word));
        }
        for (rank, &slot) in slots.iter().enumerate() {
            for word in 0..ring.places[slot.position].words {
                self.step(slot, word, rule, lists.get_mut(rank));
            }
        }
    }

    fn is_settled(&mut self, _: &Ring, _: &[Slot]) -> bool {
        unreachable!("no rule for chains decides by signs")
    }

    fn signs(&self, _: &Ring, _: &[Slot], _: &mut [Vec<Flip>]) {
        unreachable!("no rule for chains decides by signs")
    }
}
