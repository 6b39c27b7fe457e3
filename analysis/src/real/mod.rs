//! The error rates of the real decoder by formula: iBDD with its miscorrections, at finite length.
//!
//! The manual's page `calculation.md` derives both parts. Nothing here draws a random number or is fitted to a simulation.

mod component;
mod floor;
mod hidden;
mod interpolation;
mod settings;
mod waterfall;

pub(crate) use component::{LeastWeight, Word};
pub(crate) use floor::{Growth, Stall, Stalls};
pub use hidden::HiddenBlocks;
pub use settings::Ibdd;
pub(crate) use waterfall::{COLLAPSE_STALLS, RealWaterfall};
pub use waterfall::{Cause, Reach};
