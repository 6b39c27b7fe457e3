//! The fast Chase-Pyndiah step: 16 or 32 words at a time, one in each lane of a vector.
//!
//! - `sheet`, `batch`: where the words lie, and which share a vector;
//! - `weakest`, `patterns`, `locator`, `candidates`, `overweight`: the search;
//! - `competitors`, `extrinsic`: from its candidates to what the words pass on;
//! - `grid`: the steps in which each word goes to a bit of its own;
//! - `single`: the step for one word at a time, and `setup`, which chooses between the two.

mod batch;
mod candidates;
mod competitors;
mod extrinsic;
mod grid;
mod locator;
mod overweight;
mod patterns;
mod setup;
mod sheet;
mod single;
mod weakest;

use std::collections::VecDeque;
use std::ops::Range;

use errfloor_codes::Component;

use self::batch::{Batch, Bits, Group};
use self::candidates::Candidates;
use self::competitors::Competitors;
use self::extrinsic::Searched;
use self::grid::NONE;
pub(super) use self::setup::Setup;
use self::sheet::{Sender, Sheet};
use super::engine::{Engine, Slot};
use super::level::Level;
use super::rule::{Gain, Rule, Sizes};
use crate::frame::ring::{Block, Flip, Place, Ring, Stretch};
use crate::machine::simd::{Row, Rows, Shuffles, Simd, Vector, WIDTH};

pub(super) const MAX_LENGTH: usize = grid::longest_word(WIDTH);

/// One sheet for each position of each period, the newest first.
struct Sheets(VecDeque<Vec<Sheet>>);

impl Sheets {
    fn at(&mut self, slot: Slot) -> &mut Sheet {
        &mut self.0[slot.age][slot.position]
    }

    #[inline(always)]
    fn bits(&self, batch: &Batch) -> Bits<'_> {
        let bits = |group: &Group| self.0[group.slot.age][group.slot.position].bits(group.index);
        Bits([bits(&batch.0[0]), bits(&batch.0[1])])
    }

    /// Carries some bits of one group, which is of `slot`, into the words that share them.
    #[inline(never)]
    fn carry(
        &mut self,
        simd: impl Shuffles,
        slot: Slot,
        sender: Sender<impl Rows>,
        place: &Place,
        bits: Range<usize>,
    ) {
        simd.run(
            #[inline(always)]
            || {
                for Stretch { neighbour, .. } in &place.stretches {
                    if bits.contains(&neighbour.start) {
                        self.at(slot.across(neighbour.shift, neighbour.position))
                            .take(simd, neighbour, sender);
                    }
                }
            },
        );
    }
}

/// Where a batch leaves what it passes on.
#[derive(Clone, Copy)]
enum Output {
    /// In the grid of sizes, which is no longer needed and lies in the nearest cache.
    InPlace,
    /// In the output with this number.
    Kept(usize),
}

struct ComponentSearch<V> {
    candidates: Candidates<V>,
    competitors: Competitors<V>,
}

struct Lanes<S: Simd> {
    received: Sheets,
    inputs: Sheets,
    /// The batches of the latest stage, and what each passes on where that has to wait.
    batches: Vec<Batch>,
    outputs: Vec<Vec<S::Vector>>,
    /// The search of each distinct component, and which of them each position has.
    searches: Vec<ComponentSearch<S::Vector>>,
    search_of: Vec<usize>,
    /// Room for a group of the longest words.
    tiles: Vec<[Row; WIDTH]>,
    simd: S,
}

impl<S: Simd> Lanes<S> {
    fn new(simd: S, setup: Setup) -> Self {
        let Setup { code, periods, search, isa, .. } = setup;
        let positions = code.layout().positions();
        let period: Vec<_> =
            positions.iter().map(|position| Sheet::new(position.words, position.component.n())).collect();
        let components = code.components();
        let new_search = |component: &&Component| {
            let candidates = Candidates::new(simd, component, search, isa);
            let competitors = Competitors::new(simd.splat(NONE), &candidates);
            ComponentSearch { candidates, competitors }
        };
        Self {
            received: Sheets(vec![period.clone(); periods].into()),
            inputs: Sheets(vec![period; periods].into()),
            batches: Vec::new(),
            outputs: Vec::new(),
            tiles: vec![
                Default::default();
                components.iter().map(|component| component.n().div_ceil(WIDTH)).max().unwrap_or(0)
            ],
            searches: components.iter().map(new_search).collect(),
            search_of: setup.component_ranks(),
            simd,
        }
    }

    /// Decodes a batch. What it passes on, if that is needed, is `w` alone where the rule normalises.
    #[inline(never)]
    fn step(
        &mut self,
        batch: &Batch,
        rule: &Rule,
        output: Option<Output>,
        sizes: &mut Sizes,
        lists: &mut [Vec<Flip>],
    ) {
        let simd = self.simd;
        let ComponentSearch { candidates, competitors } =
            &mut self.searches[self.search_of[batch.position()]];
        let n = candidates.n;
        let inputs = self.inputs.bits(batch).first(n);
        let received = self.received.bits(batch);
        let outputs = &mut self.outputs;
        simd.run(
            #[inline(always)]
            || {
                let live = batch.live(simd);
                let is_codeword = candidates.read(simd, inputs);
                // A codeword is its own decision, so only what it passes on needs a search.
                let searched = if output.is_some() { live } else { live.without(is_codeword) };
                let mut best = simd.splat(NONE);
                if searched.signs() != 0 {
                    candidates.search(simd, searched, &mut competitors.grid);
                    best = competitors.complete(simd, candidates, searched);
                }
                let competitors = &mut competitors.grid.rows[..n];
                if !lists.is_empty() {
                    batch.list_negative(
                        simd,
                        n,
                        #[inline(always)]
                        |at| inputs.at(simd, at) ^ competitors[at],
                        lists,
                    );
                }
                let out = match output {
                    Some(Output::InPlace) => &mut candidates.sizes.rows[..n],
                    Some(Output::Kept(rank)) => &mut outputs[rank][..n],
                    None => return competitors.fill(simd.splat(NONE)),
                };
                let searched = Searched { inputs, competitors, best };
                if rule.normalises() {
                    searched.measured(simd, sizes, out);
                } else {
                    searched.unscaled(simd, rule, received, &candidates.weakest.sizes, out);
                }
            },
        );
    }

    /// Gives the words that cross a batch their new inputs.
    fn pass_on(&mut self, ring: &Ring, batch: &Batch, output: Output, normalised: Option<Gain>) {
        let simd = self.simd;
        let vectors = match output {
            Output::InPlace => &mut self.searches[self.search_of[batch.position()]].candidates.sizes.rows,
            Output::Kept(rank) => &mut self.outputs[rank],
        };
        if let Some(gain) = normalised {
            let values = &mut vectors[..ring.places[batch.position()].n];
            let received = self.received.bits(batch);
            simd.run(
                #[inline(always)]
                || extrinsic::weigh(simd, values, received, gain),
            );
        }
        for (row, group) in batch.groups() {
            let place = &ring.places[group.slot.position];
            let sender = Sender { vectors, row, group: group.index, live: group.live };
            self.inputs.carry(simd.narrow(), group.slot, sender, place, 0..place.n);
        }
    }

    /// Whether the signs of some bits are a codeword in all words of a batch.
    #[inline(always)]
    fn are_codewords(&self, batch: &Batch, bit: impl Fn(usize) -> S::Vector + Copy) -> bool {
        let candidates = &self.searches[self.search_of[batch.position()]].candidates;
        self.simd.run(
            #[inline(always)]
            || {
                batch
                    .live(self.simd)
                    .without(candidates.locator.is_codeword(self.simd, candidates.n, bit))
                    .signs()
                    == 0
            },
        )
    }

    /// Takes a triangle, each of whose cells lies in two words of one slot.
    fn receive_triangle(&mut self, slot: Slot, block: &Block, levels: &[Level]) {
        let sheet = self.received.at(slot);
        for (cell, &level) in (block.first_cell..).zip(levels) {
            let (row, column) = block.words_at(cell);
            sheet.set(row, block.start + column, level);
            sheet.set(column, block.start + row, level);
        }
    }

    /// Starts some bits of a slot from their received values.
    fn start(&mut self, slot: Slot, first: usize, count: usize) {
        self.inputs.at(slot).copy(self.received.at(slot), first..first + count);
    }
}

impl<S: Simd> Engine for Lanes<S> {
    fn advance(&mut self) {
        self.received.0.rotate_right(1);
        self.inputs.0.rotate_right(1);
    }

    fn receive(&mut self, ring: &Ring, block: &Block, levels: &[Level]) {
        let slot = Slot { age: block.shift, position: block.from };
        if block.is_triangle {
            self.receive_triangle(slot, block, levels);
            return self.start(slot, block.start, block.width);
        }
        let place = &ring.places[slot.position];
        let bits = block.start..block.start + block.width;
        let mut sheet = std::mem::take(self.received.at(slot));
        let simd = self.simd.narrow();
        simd.run(
            #[inline(always)]
            || sheet.load(simd, block.start, block.width, levels, &mut self.tiles),
        );
        for group in sheet.groups() {
            self.received.carry(simd, slot, sheet.sender(group), place, bits.clone());
        }
        *self.received.at(slot) = sheet;
        self.start(slot, block.start, block.width);
        for Stretch { neighbour, .. } in
            place.stretches.iter().filter(|stretch| bits.contains(&stretch.neighbour.start))
        {
            self.start(slot.across(neighbour.shift, neighbour.position), neighbour.other_start, place.words);
        }
    }

    fn decode(&mut self, ring: &Ring, slots: &[Slot], rule: &Rule, passes_on: bool, lists: &mut [Vec<Flip>]) {
        lists.iter_mut().for_each(Vec::clear);
        // Where nothing depends on the other batches, each passes on while its values are in the nearest cache.
        let waits = rule.normalises() || slots.iter().any(|slot| slot.crosses(ring, slots));
        let mut batches = std::mem::take(&mut self.batches);
        batch::list(ring, slots, &self.search_of, S::Vector::ROWS, &mut batches);
        while waits && self.outputs.len() < batches.len() {
            self.outputs.push(vec![self.simd.splat(0); (self.tiles.len() + 1) * WIDTH]);
        }
        let mut sizes = Sizes::default();
        for (rank, batch) in batches.iter().enumerate() {
            let output = passes_on.then_some(if waits { Output::Kept(rank) } else { Output::InPlace });
            self.step(batch, rule, output, &mut sizes, lists);
            if passes_on && !waits {
                self.pass_on(ring, batch, Output::InPlace, None);
            }
        }
        let normalised = rule.normalises().then(|| rule.gain(sizes));
        for (rank, batch) in batches.iter().enumerate().filter(|_| passes_on && waits) {
            self.pass_on(ring, batch, Output::Kept(rank), normalised);
        }
        self.batches = batches;
    }

    fn is_settled(&mut self, ring: &Ring, slots: &[Slot]) -> bool {
        let mut decoded = self.batches.iter().zip(&self.outputs);
        if !decoded.all(|(batch, output)| {
            self.are_codewords(
                batch,
                #[inline(always)]
                |at| output[at],
            )
        }) {
            return false;
        }
        let all = (0..ring.places.len()).map(|position| Slot { age: 0, position });
        let others: Vec<_> = all.filter(|slot| !slots.contains(slot)).collect();
        let mut batches = Vec::new();
        batch::list(ring, &others, &self.search_of, S::Vector::ROWS, &mut batches);
        batches.iter().all(|batch| {
            let inputs = self.inputs.bits(batch);
            self.are_codewords(
                batch,
                #[inline(always)]
                |at| inputs.at(self.simd, at),
            )
        })
    }

    fn signs(&self, ring: &Ring, _: &[Slot], lists: &mut [Vec<Flip>]) {
        if lists.is_empty() {
            return;
        }
        lists.iter_mut().for_each(Vec::clear);
        for (batch, output) in self.batches.iter().zip(&self.outputs) {
            let bits = &output[..ring.places[batch.position()].n];
            self.simd.run(
                #[inline(always)]
                || {
                    batch.list_negative(
                        self.simd,
                        bits.len(),
                        #[inline(always)]
                        |at| bits[at],
                        lists,
                    )
                },
            );
        }
    }
}
