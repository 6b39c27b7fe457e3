//! Predictions for lists of codes, decoders, settings and targets, in one table and one figure.
//!
//! ```
//! use errfloor::compare::{CompareOptions, Comparison};
//!
//! let mut options = CompareOptions::default();
//! options.vary("iterations", "3,10")?;
//! options.target_bers = vec![1e-4];
//! // Without `formulas` each row is simulated.
//! options.formulas = true;
//! let comparison = Comparison::new(&["product:ebch-64-51".parse()?], &options)?;
//! let gains: Vec<_> = comparison.rows.iter().map(|row| row.calculated.and_then(|target| target.ncg_db)).collect();
//! assert!(gains[0] < gains[1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`TableFile`](crate::report::TableFile) writes its table for a paper.

mod case;
mod comparison;
mod curves;
mod figure;
mod labels;
mod options;
mod outcome;
mod report;

pub use self::comparison::{Comparison, Row};
pub use self::options::CompareOptions;
pub use crate::figure::Against;
