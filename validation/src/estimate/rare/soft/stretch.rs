//! The frames that a sample covers, as a graph whose vertices are words and whose edges are cells.

use super::constants::{MAX_CELLS, STAGE_MOVES, STAGE_WORK};
use crate::error::Error;
use crate::estimate::rare::setup::Setup;
use crate::frame::patch::Edge;

/// A place of a word: its cell, numbered through the frames, and the other word through it.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub cell: u32,
    pub word: u32,
}

/// At a place that is not sent within the stretch.
const NOWHERE: u32 = u32::MAX;

/// A block code's stretch is one frame. A chain's has a lead-in, the frames in which a failure is looked for, and enough
/// more to push those out of the window.
pub(super) struct Stretch {
    pub frames: usize,
    pub frame_cells: usize,
    /// The most frames by which the cells of a block lie apart.
    pub reach: usize,
    /// The places of all words, and where those of each begin.
    crossings: Vec<Crossing>,
    starts: Vec<usize>,
}

impl Stretch {
    pub fn new(setup: &Setup) -> Result<Self, Error> {
        let patch = &setup.patch;
        let frame_cells = patch.cells() as usize;
        let reach = 2 * patch.layout.memory();
        let frames = (setup.first_outputs() + reach + setup.delay.max(reach)).next_multiple_of(setup.step);
        if frames * frame_cells > MAX_CELLS {
            return Err(Error::TooLarge(format!(
                "--rare would hold {} amplitudes of {} for each sample, and with a soft decoder the limit is \
                 {MAX_CELLS}; use a shorter code or window",
                frames * frame_cells,
                setup.code
            )));
        }
        let mut stretch = Self { frames, frame_cells, reach, crossings: Vec::new(), starts: vec![0] };
        let periods = frames.min(patch.frames) + patch.layout.memory();
        for word in 0..patch.words(patch.site(periods, 0) - 1).end {
            for at in 0..setup.component(word).n() {
                let edge = patch.edge_at(word, (at, 1)).filter(|edge| usize::from(edge.frame) < frames);
                stretch.crossings.push(edge.map_or(Crossing { cell: NOWHERE, word: NOWHERE }, |edge| {
                    Crossing { cell: stretch.cell(edge), word: edge.other_than(word) }
                }));
            }
            stretch.starts.push(stretch.crossings.len());
        }
        Ok(stretch)
    }

    pub fn cells(&self) -> usize {
        self.frames * self.frame_cells
    }

    /// The moves on a stage of the pilot run.
    pub fn stage_moves(&self) -> f64 {
        let [fewest, most] = STAGE_MOVES;
        (STAGE_WORK / self.cells() as f64).clamp(fewest, most)
    }

    pub fn word_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of an edge through the frames.
    pub fn cell(&self, edge: Edge) -> u32 {
        u32::from(edge.frame) * self.frame_cells as u32 + edge.cell
    }

    pub fn frame_of(&self, cell: u32) -> usize {
        cell as usize / self.frame_cells
    }

    fn places(&self, word: u32) -> &[Crossing] {
        &self.crossings[self.starts[word as usize]..self.starts[word as usize + 1]]
    }

    /// The places of a word that are sent within the stretch.
    #[inline]
    pub fn crossings(&self, word: u32) -> impl Iterator<Item = (usize, Crossing)> + Clone {
        self.places(word).iter().copied().enumerate().filter(|(_, crossing)| crossing.cell != NOWHERE)
    }

    pub fn crossing(&self, word: u32, at: usize) -> Option<Crossing> {
        Some(self.places(word)[at]).filter(|crossing| crossing.cell != NOWHERE)
    }
}
