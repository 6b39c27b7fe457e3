//! Error floors, density evolution and simulation of product and staircase codes.
//!
//! Everything starts from a [`Code`], parsed from a name or a preset or read from a TOML layout.
//!
//! | To | Use |
//! |---|---|
//! | Predict a code's whole curve and coding gain | [`predict`] |
//! | Set codes and decoders side by side, with what they cost | [`compare`], [`cost`] |
//! | Find the best codes for a rate | [`design`] |
//! | Judge someone's results, or recompute five papers | [`check`], [`reproduce`] |
//! | Count stall patterns, and search them under post-processing | [`count`], [`patterns`] |
//! | Compute an error floor, with proved bounds | [`floor`] |
//! | Compute a waterfall, a threshold or a coding gain | [`evolution`], [`gain`] |
//! | Measure a real decoder | [`measure`]; for one point, [`Simulation`], [`RareSimulation`], [`Injection`] |
//! | Measure a decoder of your own | [`own`] |
//! | Write encoded frames for a test bench | [`vectors`] |
//! | Read and draw curves | [`curves`], [`figure`]; for any chart, [`plot`] |
//!
//! Each command of the `errfloor` program is an options struct and one call. Its result displays as the command's text and
//! serialises to its JSON ([`report`]). Long calls take a callback ([`progress`]). With `default-features = false` nothing
//! of the command line is built.
//!
//! The floor of a code, and what miscorrections add to it:
//!
//! ```
//! use errfloor::floor::{Floor, FloorOptions};
//! use errfloor::{Channel, Code, Decoding, RareGoal, RareSimulation};
//!
//! let code: Code = "product:ebch-32-21".parse()?;
//! let p = 0.01;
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

pub mod check;
pub mod code;
mod coded_channel;
pub mod compare;
pub mod cost;
pub mod count;
mod crossing;
pub mod design;
mod digits;
mod error;
pub mod evolution;
pub mod figure;
mod fit;
pub mod floor;
mod interval;
mod link_notes;
pub mod measure;
pub mod own;
pub mod parse;
pub mod patterns;
pub mod predict;
pub mod progress;
mod qualities;
mod ranges;
pub mod report;
pub mod reproduce;
mod retired;
mod run;
mod target;
pub mod vectors;
mod whole_file;

pub use self::error::Error;
pub use self::target::Target;

pub use errfloor_analysis::{Error as AnalysisError, LogReal, SymbolChannel};
pub use errfloor_codes::{
    Code, Component, Error as CodeError, Family, InnerCode, Iterations, MarkovChannel, Preset, Side,
};
pub use errfloor_validation::{
    AnyChannel, Channel, ChaseRule, Counts, Decoder, Decoding, Doubt, Error as SimulationError, Estimate,
    FlagRule, FlipRule, Goal, Injection, InnerDecoder, Methods, Order, Post, RareEstimate, RareGoal,
    RareSimulation, Setting, SettingForm, Shape, ShapeShare, ShortenedFlips, Simulation, Transport,
    WeightUnit, Work,
};

/// Error rates from any source, and the reader of result files and users' tables.
///
/// ```
/// use errfloor::curves::{ReadOptions, read};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("theirs.csv");
/// std::fs::write(&path, "Pre-FEC BER;Post-FEC BER\n0,0165;1,5E-06\n")?;
/// let reading = read(&[path], &ReadOptions::default())?;
/// assert_eq!(reading.curves[0].curve.points[0].p, Some(0.0165));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub mod curves {
    pub use errfloor_curves::{
        Caveat, ColumnRoles, Curve, Decimal, Error, FileCurve, Marking, Method, Origin, Point, Purpose, Rate,
        ReadOptions, Reading, SkippedLines, read,
    };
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
///
/// ```
/// use errfloor::plot::{Chart, Format, Point, Series, Trace};
///
/// let mut chart = Chart::new("p", "Bit error rate");
/// chart.series.push(Series::new("Floor", Trace::Line(vec![Point::at(0.01, -12.0), Point::at(0.02, -9.0)])));
/// assert!(String::from_utf8(chart.render(Format::Tex)?)?.contains("Floor"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub mod plot {
    pub use errfloor_plots::{Chart, Format, Limits, PlotError, Point, Scale, Series, Text, Trace};
}
