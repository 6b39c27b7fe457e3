//! Error floors: the rate of the errors that stall patterns leave when no word miscorrects, and the
//! rate when words do, as its leading term or at a working `p`.
//!
//! ```
//! use errfloor_analysis::floor::{Floor, FloorOptions};
//!
//! let floor = Floor::new(&"product:ebch-128-113".parse()?, &FloorOptions::default())?;
//! assert_eq!(format!("{:.2}", floor.at(0.0131).ber), "7.88e-10");
//! assert_eq!(floor.terms(0.0131)[0].multiplicity.to_string(), "116537573376");
//! let bounds = floor.bounds(0.0131);
//! assert!(bounds.ber_high.unwrap().value() < 1.1 * bounds.ber_low.unwrap().value());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds;
mod classes;
mod convergence;
mod counted;
mod enumeration;
mod ibdd;
mod job;
mod ml;
mod notes;
mod options;
mod papers;
mod placement;
mod point;
mod progress;
mod rates;
mod real;
mod series;
#[cfg(test)]
mod tests;
mod topology;
mod zone;

pub use bounds::FloorBounds;
pub use ibdd::LeadingTerm;
pub use options::{FloorOptions, Model, Post, Solved};
pub use point::{FloorPoint, Term};
pub use progress::FloorProgress;
pub use rates::Floor;
