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
//! | [`scaling`], [`leftovers`], [`floor`] | The parts of the curve, each a [`spline`] through its own evidence, or a [`mixture`] of some |
//! | [`sizes`] | What one failure of the waterfall costs |
//! | [`curve`] | Their sum, of bits or of frames, and where it crosses a rate |
//! | [`band`] | That sum as it is printed: rising with `p`, and within what is proved |
//! | [`at_target`] | The evidence and the curve, read at a target |
//! | [`planner`] | The next experiment |
//! | [`power`] | A curve without a waterfall, as bursts give |
//!
//! A further part of the rate is one more module beside those three, and one more term of the [`curve`]. An approximate
//! formula enters only through the planner's [`Guide`], so it may choose where to simulate, and never gives a value.

mod at_target;
mod band;
mod bracket;
mod cost;
mod curve;
mod evidence;
mod experiment;
mod floor;
mod gaussian;
mod leftovers;
mod mixture;
mod planner;
mod power;
mod profile;
mod range;
mod scaling;
mod sizes;
mod spline;
#[cfg(test)]
mod tests;

pub use self::at_target::Fit;
pub use self::band::{Band, Bounds, Proofs};
pub use self::curve::Part;
pub use self::evidence::{Outcome, RarePoint, RareSample, Rates, SampleKind, SteadyPoint};
pub use self::experiment::{Experiment, NewSample, PlainExperiment};
pub use self::planner::{Aim, Guide, Planner, Stage};
pub use self::power::PowerCurve;
pub use self::profile::Profile;
pub use self::range::{LOWEST_P, SMALLEST_P, first_from};
