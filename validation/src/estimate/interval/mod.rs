//! Two-sided 95% intervals for rates.
//!
//! ```
//! let estimate = errfloor_validation::Estimate::exact(0, 1_000_000);
//! assert_eq!(estimate.value, None);
//! assert_eq!(format!("{:.3e}", estimate.high), "3.689e-6");
//! ```

mod beta;
mod clustered;
mod exact;

pub(super) use self::clustered::{Lengths, Sizes};
pub use self::exact::Estimate;
