//! The errors of several frames, handed out a frame at a time.

use super::symbol::SymbolError;

/// Errors whose cells are numbered through their frames, and which come frame after frame.
pub(crate) struct Backlog {
    /// The cells of one frame.
    cells: u32,
    errors: Vec<SymbolError>,
    /// The errors that have been handed out, and the first cell of the frame that comes next.
    taken: usize,
    start: u32,
}

impl Backlog {
    pub fn new(cells: u32) -> Self {
        Self { cells, errors: Vec::new(), taken: 0, start: 0 }
    }

    /// Starts on these frames.
    pub fn fill(&mut self, errors: &[SymbolError]) {
        self.errors.clear();
        self.errors.extend_from_slice(errors);
        self.taken = 0;
        self.start = 0;
    }

    /// The errors of the next frame, with its own numbers of the cells. Past the last frame there are none.
    #[inline]
    pub fn next_frame(&mut self) -> &[SymbolError] {
        let rest = &mut self.errors[self.taken..];
        if rest.is_empty() {
            return &[];
        }
        let count = rest.iter().take_while(|error| error.cell - self.start < self.cells).count();
        rest[..count].iter_mut().for_each(|error| error.cell -= self.start);
        self.taken += count;
        self.start += self.cells;
        &rest[..count]
    }
}
