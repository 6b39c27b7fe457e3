//! Works on the pieces of a pilot run side by side.

use super::stopped::Stopped;
use crate::error::Error;
use crate::machine::threads::{Event, Job, Next, Threads};

/// The result for each item, in their order. Each thread has a state of its own, on which no result may depend.
pub(in crate::estimate) fn side_by_side<State: Send, T: Sync, U: Send>(
    threads: Threads,
    items: &[T],
    new_state: impl Fn() -> Result<State, Error>,
    work: impl Fn(&mut State, &T, &dyn Fn() -> bool) -> Result<U, Stopped> + Sync,
    stop: &dyn Fn() -> bool,
) -> Result<Vec<U>, Stopped> {
    let mut results = Vec::new();
    let work = |state: &mut State, job: &mut Job<_>| {
        work(state, &items[job.number as usize], &|| job.is_cancelled()).ok()
    };
    let listen = |event| {
        if let Event::Done(result) = event {
            results.push(result);
        }
        if stop() { Next::Stop } else { Next::Continue }
    };
    threads.run(0..items.len() as u64, new_state, work, listen).map_err(Stopped::By)?;
    if results.len() < items.len() { Err(Stopped::Asked) } else { Ok(results) }
}
