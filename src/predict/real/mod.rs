//! The curve of a real decoder, down to rates that nobody can simulate plainly. `docs/predict.md` gives the method.
//!
//! A [`campaign`] closes the loop between the planner and the fit of [`crate::fit`]: its [`simulator`] runs each
//! experiment, the formulas of its [`guide`] say where to look, and its curves are [`bound`] by the [`proofs`].
//! The [`answer`] is read from those at the target.

mod answer;
mod bound;
mod campaign;
mod effort;
mod guide;
mod proofs;
mod relay;
mod simulator;

pub use self::answer::{Limit, Real};
pub(crate) use self::bound::BoundCurves;
pub(crate) use self::campaign::Campaign;
pub use self::effort::Effort;
pub(crate) use self::guide::Hints;
pub(crate) use self::proofs::GenieProofs;
pub(crate) use self::relay::Relay;
