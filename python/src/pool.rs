//! Threads that live no longer than one call.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::exception::guarded;

/// That of a program's main thread, on which the command line makes the same calls.
const STACK_BYTES: usize = 8 << 20;

/// Runs a call of the library. rayon's global pool must never start: a child that `multiprocessing` forks would
/// inherit it without its threads, and wait for them for ever.
pub fn on_own_threads<T: Send>(work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))?;
    pool.install(|| guarded(work))
}
