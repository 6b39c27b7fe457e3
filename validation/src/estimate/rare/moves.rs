//! Metropolis moves. Each leaves the tilted channel's distribution as it is, and is undone unless the decoder still fails.

use std::ops::Range;

use super::constants::{
    ACCEPTANCE, COOLING_REFRESH, FEWEST_CODEWORD_TRIES, INSIDE_MOVES, JUMP_MOVES, JUMP_TRIES, LEAST_FLIPS,
    MOST_CODEWORD_TRIES, OUTSIDE_MOVES, SPARING_MOVES, SPARING_WORK, WORD_WORK,
};
use super::path::PathStage;
use super::sampler::{Sample, Sampler};
use super::scatter::Scatter;
use super::support::{self, Class};
use super::tree::Tree;
use crate::frame::patch::Edge;
use crate::machine::random::Rng;

/// The moves of a planted sample. Any other sample has only the two kinds of refresh.
#[derive(Clone, Copy, PartialEq)]
enum Move {
    /// Redraws a share of the cells inside the support.
    Redraw,
    /// Adds or removes an error inside.
    Flip,
    /// Exchanges two cells of a word, both inside.
    Shift,
    /// Exchanges a cell inside with any cell of the same word.
    Stray,
    /// Opens or closes a *gap*: a cell inside that is not wrong on the channel, but that a miscorrection fills.
    Codeword,
    /// Redraws the errors that some words have outside.
    Arms,
    /// Lets two words of a site change places.
    Relabel,
    /// Redraws a share of the cells outside all words of the support.
    Refresh,
    /// Turns the errors of a word into the fewest that miscorrect to them, or back.
    Jump,
    /// Redraws a share of the cells outside the [`Tree`] of a sample that was not planted.
    SparingRefresh,
}

impl Move {
    fn draw(rng: &mut Rng, stage: &PathStage) -> Self {
        use Move::*;
        let mut outside = OUTSIDE_MOVES.map(|share| share * stage.outside());
        if !stage.is_tilted {
            outside[OUTSIDE_MOVES.len() - 1] = COOLING_REFRESH;
        }
        let kinds = [Redraw, Flip, Shift, Stray, Codeword, Arms, Relabel, Refresh, Jump];
        let inside =
            INSIDE_MOVES.map(|share| share * (stage.tuning.flips_kept / LEAST_FLIPS).clamp(LEAST_FLIPS, 1.0));
        kinds[rng.pick(inside.into_iter().chain(outside).chain([JUMP_MOVES]))]
    }
}

/// A sample on the move.
pub(super) struct Walk<'w, 'a> {
    pub sampler: &'w mut Sampler<'a>,
    pub sample: Sample,
    /// By how much the log-odds of an error are raised inside the support.
    pub tilt: f64,
    /// The errors inside, and the wrong units of all far errors.
    pub inside: f64,
    far_units: f64,
    class: Option<Class>,
    cells: Vec<Edge>,
    /// The first error that the decoder leaves, once a move has needed or found it, and the words around that.
    root: Option<Edge>,
    tree: Tree,
}

impl<'w, 'a> Walk<'w, 'a> {
    pub fn new(sampler: &'w mut Sampler<'a>, sample: Sample, class: Option<Class>) -> Self {
        let mut walk = Self {
            sampler,
            sample,
            tilt: 0.0,
            inside: 0.0,
            far_units: 0.0,
            class,
            cells: Vec::new(),
            root: None,
            tree: Tree::default(),
        };
        walk.recount();
        walk
    }

    fn recount(&mut self) {
        self.cells = support::cells(&self.sampler.setup.patch, &self.sample.support);
        self.inside = self.sample.inside().count() as f64;
        self.far_units = self.sampler.noise.units(&self.sample.far);
    }

    /// The wrong units.
    pub fn units(&self) -> f64 {
        self.far_units + self.sampler.noise.units(&self.sample.near)
    }

    pub fn frames(&self) -> usize {
        self.sample.outputs + self.sampler.setup.delay
    }

    fn cell(&mut self) -> Edge {
        self.cells[self.sampler.rng.below(self.cells.len())]
    }

    pub fn word(&mut self) -> u32 {
        self.sample.support[self.sampler.rng.below(self.sample.support.len())]
    }

    /// A symbol of a word, if the sample covers it.
    pub fn edge_at(&self, word: u32, at: usize, value: u16) -> Option<Edge> {
        let edge = self.sampler.setup.patch.edge_at(word, (at, value));
        edge.filter(|edge| usize::from(edge.frame) < self.frames())
    }

    pub fn error_at(&self, cell: Edge) -> Option<Edge> {
        self.sample.near.iter().copied().find(|edge| edge.is_at(cell))
    }

    /// How many more errors there are inside after a replacement.
    fn change(&self, old: &[Edge], new: &[Edge]) -> f64 {
        let inside = |edges: &[Edge]| edges.iter().filter(|edge| self.sample.is_inside(edge)).count() as f64;
        inside(new) - inside(old)
    }

    /// Tries a replacement with the chance `exp(log_ratio)` times the change of the tilt.
    pub fn propose(&mut self, old: &[Edge], new: &[Edge], log_ratio: f64) {
        if log_ratio + self.tilt * self.change(old, new) >= -self.sampler.rng.exponential() {
            self.replace(old, new);
        }
    }

    /// Replaces some near errors by others if the decoder then still fails, and tells whether it does.
    fn replace(&mut self, old: &[Edge], new: &[Edge]) -> bool {
        if old.len() == new.len() && new.iter().all(|edge| old.contains(edge)) {
            return true;
        }
        let mut other = std::mem::take(&mut self.sampler.spare);
        other.clear();
        other.extend(self.sample.near.iter().filter(|edge| !old.contains(edge)).chain(new));
        std::mem::swap(&mut self.sample.near, &mut other);
        let is_kept = self.sampler.fails(&self.sample);
        match is_kept {
            true => self.inside += self.change(old, new),
            false => std::mem::swap(&mut self.sample.near, &mut other),
        }
        self.sampler.spare = other;
        is_kept
    }

    /// Redraws a share of the cells inside from the tilted channel, and tells whether that was kept.
    fn redraw(&mut self, share: f64) -> bool {
        let noise = self.sampler.noise;
        let mut old = Vec::new();
        let mut new = Vec::new();
        let odds = (noise.symbol_log_odds() + self.tilt).exp();
        for &cell in &self.cells {
            if self.sampler.rng.uniform() < share {
                old.extend(self.error_at(cell));
                if self.sampler.rng.uniform() * (1.0 + odds) < odds {
                    new.push(Edge { value: noise.channel.error_value(&mut self.sampler.rng), ..cell });
                }
            }
        }
        self.replace(&old, &new)
    }

    /// Makes a move, and tunes the stage with a step of this size.
    pub fn make(&mut self, stage: &mut PathStage, tuning: f64) {
        let kind = match self.class {
            Some(_) => Move::draw(&mut self.sampler.rng, stage),
            None if !stage.tuning.sparing.is_empty() && self.sampler.rng.uniform() < SPARING_MOVES => {
                Move::SparingRefresh
            }
            None => Move::Refresh,
        };
        // Shares vary, since some failures in a population are sturdier than others.
        let spread = (2.0 * self.sampler.rng.uniform() - 1.0).exp();
        let (is_kept, share) = match kind {
            Move::Redraw => (self.redraw(stage.tuning.redraw * spread), &mut stage.tuning.redraw),
            Move::Arms => (self.arms(stage.tuning.arms * spread), &mut stage.tuning.arms),
            Move::Refresh => {
                let zone = self.sampler.rng.pick(stage.refreshes());
                (
                    self.refresh(stage.zone(zone, self.frames()), stage.tuning.refresh[zone] * spread),
                    &mut stage.tuning.refresh[zone],
                )
            }
            Move::SparingRefresh => {
                let index = self.sampler.rng.below(stage.tuning.sparing.len());
                let share = &mut stage.tuning.sparing[index];
                (self.sparing_refresh(index as u8 + 1, *share * spread), share)
            }
            Move::Flip => {
                let before = self.inside;
                self.flip();
                return stage.tuning.flips_kept +=
                    tuning * LEAST_FLIPS * (f64::from(self.inside != before) - stage.tuning.flips_kept);
            }
            Move::Shift => return self.exchange(true),
            Move::Codeword if !self.sampler.noise.is_blind() => {
                let tries = self.sampler.setup.sample_work(self.sampler.noise.p) / WORD_WORK / 2.0;
                return (0..tries.clamp(FEWEST_CODEWORD_TRIES, MOST_CODEWORD_TRIES) as usize)
                    .for_each(|_| self.codeword());
            }
            Move::Jump if self.sampler.setup.code.symbol_bits() == 1 => {
                return (0..JUMP_TRIES).for_each(|_| self.jump());
            }
            Move::Stray | Move::Codeword | Move::Jump => return self.exchange(false),
            Move::Relabel => return self.relabel(),
        };
        // Beyond these bounds a share makes no difference, and would be slow to come back.
        let least = if kind == Move::Arms { 0.01 } else { 0.0 };
        *share =
            (*share * (tuning * (f64::from(is_kept) - ACCEPTANCE)).exp()).clamp(least, std::f64::consts::E);
    }

    fn flip(&mut self) {
        let cell = self.cell();
        let noise = self.sampler.noise;
        let is_binary = self.sampler.setup.code.symbol_bits() == 1;
        let value = if is_binary { 1 } else { noise.channel.error_value(&mut self.sampler.rng) };
        // Half of the moves on symbols change only a value.
        match (self.error_at(cell), is_binary || self.sampler.rng.below(2) == 0) {
            (None, true) => self.propose(&[], &[Edge { value, ..cell }], noise.symbol_log_odds()),
            (Some(old), true) => self.propose(&[old], &[], -noise.symbol_log_odds()),
            (Some(old), false) => self.propose(&[old], &[Edge { value, ..old }], 0.0),
            (None, false) => {}
        }
    }

    fn exchange(&mut self, stays_inside: bool) {
        let one = self.cell();
        let word = one.words[self.sampler.rng.below(2)];
        let other = if stays_inside {
            let choices = || self.cells.iter().filter(|cell| cell.words.contains(&word));
            choices().nth(self.sampler.rng.below(choices().count())).copied()
        } else {
            let at = self.sampler.rng.below(self.sampler.setup.component(word).n());
            self.edge_at(word, at, 1)
        };
        if let Some(other) = other
            && let (Some(old), None, to, _) | (None, Some(old), _, to) =
                (self.error_at(one), self.error_at(other), other, one)
        {
            self.propose(&[old], &[Edge { value: old.value, ..to }], 0.0);
        }
    }

    /// Redraws the arms of one word and of a share of the others, and tells whether that was kept. It takes whole
    /// arms, or a quarter of each, which more often spares the errors that a gap needs.
    fn arms(&mut self, share: f64) -> bool {
        let first = self.word();
        let setup = self.sampler.setup;
        let part = [1.0, 0.25][self.sampler.rng.below(2)];
        let scatter = Scatter::new(&mut self.sampler.rng, setup.patch.cells(), part);
        let mut old = Vec::new();
        let mut new = Vec::new();
        for &word in &self.sample.support {
            if word != first && self.sampler.rng.uniform() >= share {
                continue;
            }
            self.sampler.draw(setup.component(word).n() as u32);
            let is_redrawn = |edge: &Edge| {
                scatter.holds(edge.cell) && edge.words.contains(&word) && !self.sample.is_inside(edge)
            };
            let drawn = self
                .sampler
                .drawn
                .iter()
                .filter_map(|error| self.edge_at(word, error.cell as usize, error.value));
            new.extend(drawn.filter(is_redrawn));
            old.extend(self.sample.near.iter().copied().filter(is_redrawn));
        }
        self.replace(&old, &new)
    }

    /// Redraws a share of the far cells of some frames, and tells whether that was kept.
    fn refresh(&mut self, frames: Range<usize>, share: f64) -> bool {
        let (mut far, kept) = self.sampler.redrawn(&self.sample.far, frames, share, |_| false);
        let end = self.sampler.split_near(&self.sample.support, &mut far, kept);
        far.truncate(end);
        self.replace_far(far, kept, None)
    }

    /// The same in all frames, outside the tree of this depth. The way back must spare the same tree, so its root has to stay.
    fn sparing_refresh(&mut self, depth: u8, share: f64) -> bool {
        if self.root.is_none() {
            self.sampler.first_failure(&self.sample);
            self.root = self.sampler.first_left();
        }
        let Some(root) = self.root else { return false };
        self.tree.grow(&self.sampler.setup.patch, root, &self.sample.far, depth);
        self.sampler.work += SPARING_WORK * self.sample.far.len() as f64;
        let frames = 0..self.frames();
        let (far, kept) = self.sampler.redrawn(&self.sample.far, frames, share, |cell| self.tree.holds(cell));
        self.replace_far(far, kept, Some(root))
    }

    /// Takes other far errors, of which the first `kept` are old ones, if the decoder then still fails, with this root if one is
    /// given. It tells whether it does.
    fn replace_far(&mut self, mut far: Vec<Edge>, kept: usize, root: Option<Edge>) -> bool {
        let is_same = kept == far.len() && kept == self.sample.far.len();
        std::mem::swap(&mut self.sample.far, &mut far);
        let sampler = &mut *self.sampler;
        let is_taken = !is_same
            && sampler.fails(&self.sample)
            && root.is_none_or(|root| sampler.first_left().is_some_and(|first| first.is_at(root)));
        if is_taken {
            self.far_units = sampler.noise.units(&self.sample.far);
            self.root = sampler.first_left();
        } else {
            std::mem::swap(&mut self.sample.far, &mut far);
        }
        sampler.spare = far;
        is_same || is_taken
    }

    /// The graph of the errors stays the same, and the words that cross the two miscorrect differently.
    fn relabel(&mut self) {
        let setup = self.sampler.setup;
        let first = self.word();
        let choices = setup.patch.words(setup.patch.site_of(first));
        let second = match self.sampler.rng.below(2) {
            0 => self.word(),
            _ => choices.start + self.sampler.rng.below(choices.len()) as u32,
        };
        let swap = |word: u32| if word == first || word == second { word ^ first ^ second } else { word };
        let mut support: Vec<u32> = self.sample.support.iter().map(|&word| swap(word)).collect();
        support.sort_unstable();
        if first == second
            || !choices.contains(&second)
            // Another word would nearly always spoil a codeword, and finding that out is slow.
            || (support != self.sample.support && self.class.is_some_and(|class| class.may_mingle(setup)))
            || (support != self.sample.support
                && Class::of(setup, &support).map(|found| found.0) != self.class)
        {
            return;
        }
        let moved = |edge: &Edge| match edge.words.map(swap) {
            words if words == edge.words => *edge,
            words => setup.patch.edge_between(words, edge.value).unwrap_or(*edge),
        };
        let mut far: Vec<Edge> = self.sample.far.iter().chain(&self.sample.near).map(moved).collect();
        let near = far.split_off(self.sample.far.len());
        let other = Sample { support, near, far, outputs: self.sample.outputs };
        if self.sampler.fails(&other) {
            self.sample = other;
            self.recount();
        }
    }
}
