//! `errfloor._native`: turns keywords into the library's options, and runs a call on a thread of its own.
//!
//! Signatures, progress, arrays and drawing are in `package/errfloor`, and `_native.pyi` there describes this module.

mod answer;
mod chart;
mod commands;
mod exception;
mod job;
mod keywords;
mod own;
mod parts;
mod pool;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<job::Job>()?;
    module.add_class::<answer::Answer>()?;
    module.add_class::<parts::PyWindow>()?;
    module.add_class::<parts::PyComponentDecoder>()
}
