//! The decoder that the formulas describe.

use std::fmt;

use errfloor_codes::{Iterations, Side};

/// Iterative bounded-distance decoding on the schedule of the simulator. The default is the simulator's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ibdd {
    /// Whether a genie prevents every miscorrection.
    pub is_genie: bool,
    /// Iterations of a block code, or of a chain at each place of its window.
    pub iterations: Iterations,
    /// The side of a block code that is decoded first.
    pub first: Side,
    /// The window of a chain, in its layout's unit.
    pub window: Option<usize>,
    /// How far that moves at a time.
    pub step: Option<usize>,
    /// Whether an iteration starts at the oldest end of the window.
    pub is_oldest_first: bool,
}

impl fmt::Display for Ibdd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_genie { "genie" } else { "ibdd" })
    }
}
