//! The waterfall at finite length: a master equation for the states of the words, and its likeliest fluctuations.
//!
//! ```text
//! layout ─ groups ─ schedule ─▶ process ─ fluctuation ─ ray ─ branch ─▶ curve
//!          component ─ states ─┘   └ draw
//! ```

mod background;
mod branch;
mod curve;
mod draw;
mod equation;
mod fluctuation;
mod groups;
mod process;
mod ray;
mod schedule;
mod states;
#[cfg(test)]
mod tests;

pub(super) use background::{Background, Meeting};
pub use branch::Reach;
pub use curve::Cause;
pub(crate) use curve::RealWaterfall;
pub(super) use equation::Equation;
pub(crate) use fluctuation::COLLAPSE_STALLS;
