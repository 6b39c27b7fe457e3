//! Reads what errfloor's commands print, by the fixed names of its fields. Nothing is guessed, and a field that is not
//! known is passed over.

mod csv;
mod curves;
mod json;
mod layout;
mod record;

pub use curves::curves;

use super::options::Hints;
use super::role::Role;
use super::sheet::Sheet;
use crate::error::{Result, refuse};
use crate::text;
use layout::Layout;

/// The points of each report in a file, or `None` if it is a user's.
pub fn tables(bytes: &[u8], hints: &Hints) -> Result<Option<Vec<Sheet>>> {
    let text = text::decode(bytes);
    if text.starts_with("{\"errfloor_results\"") {
        refuse!("a result file cannot come through a pipe; give its path");
    }
    if text.starts_with("% Written by errfloor.") {
        refuse!("this figure of errfloor holds only what is drawn; give its data as .csv or .json");
    }
    match json::tables(&text, hints)? {
        None => csv::tables(&text, hints),
        found => Ok(found),
    }
}

/// Whether a table out of a user's file, such as a worksheet, holds the points of a report.
pub fn is_report(sheet: &Sheet) -> bool {
    Layout::of(sheet).is_some()
}

/// Whether the user gives roles to columns. A report is then a table like any other.
pub fn is_overruled(hints: &Hints) -> bool {
    hints.columns.iter().any(|&(role, _)| role != Role::Ignore)
}
