//! What every estimator of rare events is built on. None of it knows what a sample is, or how one is moved.
//!
//! A [`Repeatable`] estimator gives independent, unbiased [`Repeat`]s, and `pool` makes rates with intervals of them. Within a
//! repeat, a [`population`] of weighted samples is resampled, and a [`Journal`] keeps the work that is not yet done.

mod estimator;
mod journal;
mod parallel;
mod pool;
pub(super) mod population;
mod stopped;
mod tally;
#[cfg(test)]
mod tests;

pub(super) use self::estimator::{REPEATS_BEFORE_STOPPING, Repeatable};
pub use self::estimator::{RareGoal, size_of_repeat};
pub(super) use self::journal::{Journal, Resumable, SavedRuns};
pub(super) use self::parallel::side_by_side;
pub(super) use self::pool::PLAIN_FRAMES;
pub use self::pool::{Doubt, RareEstimate, Repeat, ShapeShare};
pub(super) use self::stopped::Stopped;
pub use self::tally::Methods;
pub(super) use self::tally::{MOST_CELLS, Tally};
