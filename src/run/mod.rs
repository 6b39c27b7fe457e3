//! Runs any estimator under one budget.
//!
//! An [`Estimator`](runner::Estimator) takes what it has counted further, and knows when that is enough. The
//! [`Budget`] holds all that is not the estimator's own: threads, time, work, progress and cancellation. The
//! [`runner`] joins the two, and is the only place that does.
//!
//! | Estimator | Counts | Resumed from a result file by |
//! |---|---|---|
//! | [`Frames`] | The errors of a steady stream | [`PlainRun`] |
//! | [`Repeats`] | Independent rare-event estimates | [`RareRun`] |
//! | [`FailureOnsets`] | How often failures begin, and their sizes | |
//! | [`Planted`](planted::Planted) | The planted patterns that a decoder resolves | |
//!
//! A new estimator implements the trait. One that is made of independent repeats implements
//! [`Repeatable`](repeats::Repeatable) instead, and so gets resuming and shards.

mod budget;
mod detachable;
mod frames;
mod onsets;
mod plain;
mod planted;
mod rare;
mod repeats;
mod runner;
mod scenario;
mod unfinished;

pub use self::budget::Budget;
pub use self::frames::Frames;
pub use self::onsets::FailureOnsets;
pub use self::plain::PlainRun;
pub use self::planted::{Resolved, inject};
pub use self::rare::RareRun;
pub use self::repeats::{Gathered, Repeatable, Repeats};
pub use self::runner::{run, run_observed};
pub use self::scenario::{DEFAULT_SEED, Scenario, fit_decoding};
