//! From evidence to a real decoder's curve with its interval, and to the experiment that should come next.
//! `docs/predict.md` gives the method.
//!
//! Nothing here runs a decoder or reads a clock. Whoever can simulate closes the loop:
//!
//! ```text
//! planner.begin(stage);
//! while let Some(experiment) = planner.next(&fit, &guide) {
//!     fit.add(simulate(experiment));
//! }
//! ```
//!
//! | Module | Job |
//! |---|---|
//! | [`profile`], [`cost`] | What is known of a code and its decoder beforehand, and the work of simulating them |
//! | [`experiment`], [`evidence`] | What can be run, and all that runs have shown, as plain data |
//! | [`scaling`], [`floor`] | The parts of the curve, each a [`spline`] through its own evidence |
//! | [`curve`] | Their sum, and where it crosses a rate |
//! | [`at_target`] | The evidence and the curve, read at a target |
//! | [`planner`] | The next experiment |
//!
//! A further part of the rate is one more module beside those two, and one more term of the [`curve`]. The factors by
//! which short runs are lifted are all in [`shortfall`]. A formula enters only through the planner's [`Guide`], so it
//! may choose where to simulate, and never gives a value.

mod at_target;
mod bracket;
mod cost;
mod curve;
mod evidence;
mod experiment;
mod floor;
mod gaussian;
mod planner;
mod profile;
mod range;
mod scaling;
mod shortfall;
mod spline;
#[cfg(test)]
mod tests;

pub use self::at_target::Fit;
pub use self::curve::Part;
pub use self::evidence::{Outcome, RarePoint, RareSample, SampleKind};
pub use self::experiment::{Experiment, NewSample, PlainExperiment};
pub use self::planner::{Aim, Guide, Planner, Stage};
pub use self::profile::Profile;
pub use self::range::{LOWEST_P, first_from};
