//! Error floors, density evolution and simulation of product and staircase codes.
//!
//! Everything starts from a [`Code`], parsed from a name or a preset or read from a TOML layout.
//!
//! | To | Use |
//! |---|---|
//! | Count stall patterns, and search them under post-processing | [`count`], [`patterns`] |
//! | Compute an error floor, with proved bounds | [`floor`] |
//! | Compute a waterfall, a threshold or a coding gain | [`evolution`], [`gain`] |
//! | Measure a real decoder | [`Simulation`], [`RareSimulation`], [`Injection`] |
//! | Draw curves | [`plot`] |
//!
//! The floor of a code, and what miscorrections add to it:
//!
//! ```
//! use errfloor::floor::{Floor, FloorOptions};
//! use errfloor::{Channel, Code, Decoding, RareGoal, RareSimulation};
//!
//! let (code, p): (Code, f64) = ("product:ebch-32-21".parse()?, 0.01);
//! let floor = Floor::new(&code, &FloorOptions::default())?.at(p).ber;
//!
//! let simulation = RareSimulation::new(&code, &Decoding::default(), Channel::Bsc, &[p], 1)?;
//! let real = &simulation.run(RareGoal::default().repeats(10))?[0];
//! assert!(real.ber.low > floor.value());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! What is documented here stays compatible in later releases. Options and results that may grow are `#[non_exhaustive]`: start
//! from their `default()` and set fields. The `errfloor-*` crates and hidden items are internal.

pub use errfloor_analysis::{Error as AnalysisError, LogReal, SymbolChannel};
pub use errfloor_codes::{Code, Component, Error as CodeError, Family, Iterations, Preset, Side};
pub use errfloor_validation::{
    Channel, Counts, Decoder, Decoding, Doubt, Error as SimulationError, Estimate, Goal, Injection, Methods,
    Order, Post, RareEstimate, RareGoal, RareSimulation, Shape, ShapeShare, Simulation, WeightUnit, Work,
};

/// Exact numbers of stall patterns: 0/1 matrices whose rows and columns all hold more than `t` ones.
///
/// ```
/// use errfloor::count::{CountMethod, Shape, stall_patterns};
///
/// let by_weight = stall_patterns(&Shape::new(6, 6, 2, 2)?, CountMethod::Recursion)?;
/// assert_eq!(by_weight[&18].to_string(), "297200");
/// # Ok::<(), errfloor::AnalysisError>(())
/// ```
pub mod count {
    pub use errfloor_analysis::count::{BigUint, CountMethod, Shape, stall_patterns, with_sums};
}

/// The exhaustive search for the stall patterns that post-processing leaves unresolved.
pub mod patterns {
    pub use errfloor_analysis::patterns::{
        Detect, PatternClass, PostProcessing, Search, SearchOptions, Tally, search,
    };
}

/// Error floors: the rate of the errors that stall patterns leave when no word miscorrects.
pub mod floor {
    pub use errfloor_analysis::floor::{
        Floor, FloorBounds, FloorOptions, FloorPoint, Model, Post, Solved, Term,
    };
}

/// Density evolution: the waterfall of a code, as a limit for long codes.
pub mod evolution {
    pub use errfloor_analysis::{Evolution, Miscorrection, Schedule, Waterfall, Window};
}

/// Net coding gain, capacity, and Eb/N0 for hard-decided BPSK.
///
/// ```
/// let gain = errfloor::gain::net_coding_gain_db((113.0_f64 / 128.0).powi(2), 0.0131, 1e-8);
/// assert_eq!(format!("{gain:.2}"), "6.96");
/// ```
pub mod gain {
    pub use errfloor_analysis::gain::{
        capacity_p, ebn0_db_at_p, gap_to_capacity_db, net_coding_gain_db, p_at_ebn0,
    };
}

/// Error-rate figures as SVG, PDF, PNG and pgfplots. Rates are passed as their base-10 logarithms.
pub mod plot {
    pub use errfloor_plots::{Chart, Format, Limits, PlotError, Point, Scale, Series, Text, Trace};
}
