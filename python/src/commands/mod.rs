//! Each command takes its keywords, fills in the library's options, and gives the call that is left to make.

mod files;
mod formulas;
mod measure;
mod predict;
mod shared;

use errfloor::progress::Monitor;
use pyo3::prelude::*;

pub use self::shared::Work;
use crate::exception::refusal;
use crate::keywords::Keywords;

/// The call is to be made only if [`Keywords::finish`] finds no fault.
pub fn prepare(command: &str, keywords: &mut Keywords, monitor: Monitor) -> PyResult<Work> {
    match command {
        "predict" => predict::predict(keywords, monitor),
        "compare" => Ok(predict::compare(keywords, monitor)),
        "design" => Ok(predict::design(keywords, monitor)),
        "code" => Ok(formulas::code(keywords)),
        "count" => Ok(formulas::count(keywords, monitor)),
        "patterns" => Ok(formulas::patterns(keywords, monitor)),
        "floor" => formulas::floor(keywords, monitor),
        "de" => formulas::de(keywords, monitor),
        "simulate" if keywords.has("replay") => Ok(measure::replay(keywords, monitor)),
        "simulate" => measure::simulate(keywords, monitor),
        "inject" => measure::inject(keywords, monitor),
        "vectors" => Ok(measure::vectors(keywords, monitor)),
        "merge" => Ok(files::merge(keywords, monitor)),
        "check" => files::check(keywords, monitor),
        "read" => Ok(files::read(keywords, monitor)),
        "plot" => Ok(files::plot(keywords, monitor)),
        "reproduce" => Ok(files::reproduce(keywords, monitor)),
        _ => Err(refusal(format!("{command:?} is no command"))),
    }
}
