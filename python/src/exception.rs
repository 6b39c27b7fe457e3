//! The library's errors and panics as Python's exceptions.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use errfloor::report::harmless;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// The `ValueError` with the library's message.
pub fn refusal(error: impl Display) -> PyErr {
    PyValueError::new_err(harmless(error.to_string()))
}

/// Turns a panic, which is a fault of errfloor's, into an ordinary exception.
pub fn guarded<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        Err(PyRuntimeError::new_err(format!("internal error in errfloor: {}", text.unwrap_or("no message"))))
    })
}
