//! Plain simulation: send frames, decode them, and count what is left.
//!
//! Frames are numbered and cut into batches. Each batch has a random stream of its own, so its counts depend
//! only on the task and its number, and not on the thread, the process or the day that runs it.

mod batch;
mod batch_size;
mod counter;
mod counts;
mod frames;
mod onsets;
mod run;
mod simulation;
#[cfg(test)]
mod tests;

pub use self::counts::Counts;
pub use self::onsets::{Clusters, Onsets};
pub use self::run::{Checkpoint, Goal};
pub use self::simulation::{STREAMS, Simulation};
