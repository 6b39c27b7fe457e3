//! The limits on users' files. `docs/limits.md` states them.

use crate::error::{Result, refuse};

/// The most curves that are read at once: as many as a figure holds.
pub const MAX_CURVES: usize = 40;
pub const MAX_BYTES: u64 = 16 << 20;
/// What a compressed file may hold once it is unpacked.
pub const MAX_UNPACKED_BYTES: u64 = 64 << 20;
/// How deep a script's expressions and MATLAB's structures may nest.
pub const MAX_DEPTH: usize = 32;
pub const MAX_LINES: usize = 100_000;
/// The points of all the curves that are read at once.
pub const MAX_POINTS: usize = 1_000_000;
pub const MAX_LINE_BYTES: usize = 10_000;
pub const MAX_COLUMNS: usize = 1000;
/// The values in arrays, or the cells of the table that is made of them.
pub const MAX_VALUES: usize = 4_000_000;
/// The range of `--ebn0`.
pub const DECIBELS: std::ops::RangeInclusive<f64> = -20.0..=40.0;
pub const LARGEST_COUNT: f64 = 1.8e19;

pub fn check_size(rows: usize, columns: usize) -> Result<()> {
    let limits = [
        (rows, MAX_LINES, "points"),
        (columns, MAX_COLUMNS, "fields"),
        (rows * columns, MAX_VALUES, "values"),
    ];
    match limits.iter().find(|(count, most, _)| count > most) {
        Some((_, most, what)) => {
            refuse!("there are more than {most} {what}; keep only those that are needed")
        }
        None => Ok(()),
    }
}

/// `what` is curves, or the parts of a file that each give some.
pub fn check_curves(count: usize, what: &str) -> Result<()> {
    if count > MAX_CURVES {
        refuse!(
            "there are more than {MAX_CURVES} {what}; split the file, or choose among its columns with --column"
        );
    }
    Ok(())
}

pub fn check_points(count: usize) -> Result<()> {
    if count > MAX_POINTS {
        refuse!("there are more than {MAX_POINTS} points in all; read fewer curves at once");
    }
    Ok(())
}

/// The values that one file may still hold.
pub struct Budget(usize);

impl Budget {
    pub fn new() -> Self {
        Self(MAX_VALUES)
    }

    pub fn spend(&mut self, values: usize) -> Result<()> {
        let Some(left) = std::mem::take(&mut self.0).checked_sub(values) else {
            refuse!("there are more than {MAX_VALUES} values; save only the results")
        };
        self.0 = left;
        Ok(())
    }
}
