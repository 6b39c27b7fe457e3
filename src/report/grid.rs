//! What the reports of `count` and `patterns` say about their grid.

use errfloor_analysis::count::Grid;
use serde_json::json;

use super::document::Report;

/// A report that opens with the shape, in text and in JSON.
pub fn about(shape: &Grid) -> Report {
    let mut report = Report::default();
    report.fact("Shape", shape.to_string());
    let rows = shape.rows();
    let cols = shape.cols();
    let symmetric = shape.is_symmetric();
    report.field("shape", json!({"rows": rows, "cols": cols, "row_t": shape.row_t(), "col_t": shape.col_t(), "symmetric": symmetric}));
    report
}

/// Why a shape holds no pattern at all.
pub const EMPTY: &str =
    "No stall pattern has this shape: every row and column needs room for more than t errors.";
/// What the weight of a symmetric pattern counts.
pub const MIRRORED: &str = "A cell and its mirror image are one symbol, and count once in the weight.";
