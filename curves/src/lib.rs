//! The one record of error rates, and its files: result files and users' tables.
//!
//! This crate is a part of `errfloor`. Only what `errfloor` re-exports is a supported interface.

pub mod channel;
mod curve;
pub mod disk;
mod error;
mod input;
mod marking;
pub mod number;
pub mod results;
pub mod text;

pub use curve::{Curve, Method, Point, Rate};
pub use error::Error;
pub use input::{
    ColumnRoles, Decimal, FileCurve, MAX_CURVES, Origin, ReadOptions, Reading, SkippedLines, read,
};
pub use marking::{Caveat, Heading, Marking, Purpose};
