//! Estimators: they run trials, and give rates with intervals.
//!
//! - [`plain`] sends frames and counts what is left, and `tuning` uses it to fit a decoder's settings.
//! - [`inject`] plants one pattern at a time.
//! - [`rare`] samples failures by planting and annealing.
//! - [`repeats`] is what any estimator of rare events is built on: repeats, resampling, pooling and the journal.
//! - [`cluster`] and [`interval`] say what counts as one failure, and how sure a rate is.

mod cluster;
#[cfg(test)]
mod definition_tests;
pub(crate) mod inject;
pub(crate) mod interval;
pub(crate) mod plain;
pub(crate) mod rare;
pub(crate) mod repeats;
mod tuning;
