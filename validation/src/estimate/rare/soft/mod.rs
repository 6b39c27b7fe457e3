//! Rare events of a decoder that reads reliabilities. `docs/soft-rare-events.md` derives the method.
//!
//! A sample is the amplitudes of a [`stretch`] of frames. A fixed [`rule`] gives each failure at most one [`block`]: the
//! cells whose noise explains it best. The failures of each shape of block are planted, by a shift of those cells, and
//! the rest are collected in strong noise. Either way a population takes [`moves`] along a [`path`] to the channel that
//! was asked for, and its [`annealing`] is unbiased. A [`pilot`] run fixes the [`plan`] of each point.

mod annealing;
mod block;
mod constants;
mod estimator;
mod floor_test;
mod moves;
mod path;
mod pilot;
mod plan;
mod rule;
mod sampler;
mod stretch;
#[cfg(test)]
mod tests;

pub(super) use self::annealing::Run;
pub(super) use self::estimator::Estimator;
pub(in crate::estimate) use self::floor_test::{FloorTest, FloorWatch};
