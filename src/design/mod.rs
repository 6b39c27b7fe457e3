//! The codes with the most coding gain at a rate, whose floor meets a target.
//!
//! ```
//! use errfloor::Family;
//! use errfloor::design::{Design, DesignOptions};
//!
//! let mut options = DesignOptions::default();
//! options.rate = 0.8;
//! options.target_ber = 1e-6;
//! options.max_t = 2;
//! // Without `formulas` it also simulates the best, which takes about a minute.
//! options.families = vec![Family::Product];
//! options.formulas = true;
//! let best = &Design::new(&options)?.candidates[0];
//! assert!(best.code.rate() >= 0.8 && best.calculated.as_ref().is_some_and(|real| real.target.ncg_db > Some(5.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alternative;
mod by_calculation;
mod by_formula;
mod by_simulation;
mod candidate;
mod figure;
mod measured;
mod options;
mod ranking;
mod real_report;
mod rejected;
mod report;
mod selection;
mod soft;
mod space;

pub use self::candidate::Candidate;
pub use self::measured::MeasuredCandidate;
pub use self::options::DesignOptions;
pub use self::ranking::Design;
pub use self::rejected::{Basis, Rejected};
