//! Rare events on a channel with memory. `docs/links.md` derives the method.
//!
//! A small failure rests on a [`kernel`]: a least stall pattern. Kernels are [`seed`]ed where bursts make them likely, and the
//! noise is drawn around them. All other failures are collected where they are common, and cooled. Either way a
//! population takes [`moves`] along a [`path`], and a pilot run fixes the [`plan`].

mod estimator;
mod kernel;
mod level;
mod moves;
mod path;
mod plan;
mod seed;
#[cfg(test)]
mod tests;

pub(super) use self::estimator::Estimator;
pub(super) use self::path::scattered_shortfall;
