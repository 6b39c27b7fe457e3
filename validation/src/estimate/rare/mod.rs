//! Rare-event simulation: the error rate of a real decoder far below what plain simulation can see.
//!
//! The failures are split by their [`support`]. Each class of small supports is [`plant`]ed, and the rest are
//! collected where they are common. Either way a population follows a [`path`] of channels to the one that was
//! asked for, and its [`annealing`] is unbiased. The decoder is only asked which errors it leaves. A [`pilot`] run fixes a
//! [`plan`], and independent repeats of the plan give the interval. `docs/rare-events.md` derives it.
//!
//! That is the [`hard`] estimator. Channels with memory have the estimator in [`bursts`], and decoders that read reliabilities the one in [`soft`].

mod annealing;
mod bursts;
mod constants;
mod direct;
mod estimator;
mod failures;
mod gaps;
mod hard;
mod moves;
mod noise;
mod part;
mod path;
mod pilot;
mod plan;
mod plant;
mod request;
mod sampler;
mod scatter;
mod setup;
mod side;
mod simulation;
mod soft;
mod stream;
mod support;
#[cfg(test)]
mod tests;
mod tree;

pub use self::estimator::Unfinished;
pub use self::simulation::{RARE_VERSION, RareSimulation};
pub(super) use self::soft::{FloorTest, FloorWatch};
