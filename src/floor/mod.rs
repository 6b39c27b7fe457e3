//! Error floors: the rate of the errors that stall patterns leave when no word miscorrects, and under
//! [`Model::Real`] and [`Model::Ibdd`] the rate when words do, at a working `p` and as its leading term.
//!
//! A [`Floor`] answers for any `p`. A [`FloorCurve`] holds given values of `p`, each with how far it can be trusted.
//!
//! ```
//! use errfloor::floor::{Floor, FloorOptions};
//!
//! let floor = Floor::new(&"product:ebch-128-113".parse()?, &FloorOptions::default())?;
//! let (point, bounds) = (floor.at(0.005), floor.bounds(0.005));
//! assert!(bounds.ber_low <= Some(point.ber) && Some(point.ber) <= bounds.ber_high);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod curve;
mod report;
mod solved;
mod status;

pub use errfloor_analysis::floor::{
    Floor, FloorBounds, FloorOptions, FloorPoint, FloorProgress, LeadingTerm, Model, Post, Solved, Term,
};

pub use self::curve::{FloorCurve, FloorCurveOptions, FloorCurvePoint};
pub use self::status::Status;
