//! Where a real decoder reaches a target, and its whole curve, by simulation and by formula, beside the limit for long codes.
//!
//! ```
//! use errfloor::predict::{PredictOptions, Prediction};
//!
//! let mut options = PredictOptions::default();
//! options.target_ber = 1e-4;
//! options.effort.precision_db = Some(0.1);
//! let prediction = Prediction::new(&"product:ebch-32-21".parse()?, &options)?;
//! let real = prediction.real.as_ref().expect("the code is small enough to simulate");
//! assert!(real.converged && real.target.ncg_db < prediction.formula_target.ncg_db);
//! println!("{}", serde_json::to_string(&prediction)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod calculated;
mod figure;
mod formulas;
mod link;
mod options;
mod prediction;
mod real;
mod real_figure;
mod real_report;
mod report;
mod simulation;
mod summary;

pub use self::calculated::Calculated;
pub(crate) use self::calculated::{calculate, described};
pub(crate) use self::formulas::{Formulas, best_floor_within, per_wrong_bit};
pub(crate) use self::link::WordCurve;
pub use self::link::{AnyPrediction, LinkPoint, LinkPrediction};
pub use self::options::PredictOptions;
pub use self::prediction::{PredictedPoint, Prediction};
pub(crate) use self::real::{Campaign, Hints, Relay};
pub use self::real::{Effort, Limit, Real};
pub(crate) use self::summary::{Answer, Summary};
pub use crate::fit::Part;
