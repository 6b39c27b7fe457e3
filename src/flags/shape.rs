//! The shape of a stall pattern, for `count` and `patterns`.

use errfloor_analysis::count::Shape;
use serde_json::json;

use crate::failure::{Result, refuse};
use crate::report::Report;

#[derive(clap::Args)]
pub struct ShapeFlags {
    /// Rows of the shape
    #[arg(long, value_name = "K")]
    rows: Option<usize>,
    /// Columns of the shape [default: as many as rows]
    #[arg(long, value_name = "L")]
    cols: Option<usize>,
    /// Errors that a word corrects: one value, or ROW,COLUMN
    #[arg(long, value_name = "T[,T]", value_parser = parse_pair)]
    t: Option<(usize, usize)>,
    /// Symmetric patterns with an empty diagonal, as in half-product and half-braided codes
    #[arg(long)]
    symmetric: bool,
}

/// One whole number for rows and columns alike, or one for each.
pub fn parse_pair(text: &str) -> std::result::Result<(usize, usize), String> {
    let (row, col) = text.split_once(',').unwrap_or((text, text));
    let pair = row.trim().parse().ok().zip(col.trim().parse().ok());
    pair.ok_or_else(|| "give one whole number, or two for rows and columns, such as 2 or 2,3".to_owned())
}

impl ShapeFlags {
    pub fn shape(&self) -> Result<Shape> {
        let cols = self.cols.or(self.rows);
        let (Some(rows), Some(cols), Some((row_t, col_t))) = (self.rows, cols, self.t) else {
            refuse!("the shape is incomplete; give --rows, --cols and --t, as in --rows 6 --cols 6 --t 2");
        };
        if self.symmetric && (rows, row_t) != (cols, col_t) {
            refuse!("a symmetric shape is square and has one t; give only --rows and one value for --t");
        }
        Ok(if self.symmetric {
            Shape::symmetric(rows, row_t)?
        } else {
            Shape::new(rows, cols, row_t, col_t)?
        })
    }

    /// A report that opens with the shape, in text and in JSON.
    pub fn report(shape: &Shape) -> Report {
        let mut report = Report::default();
        report.fact("Shape", shape.to_string());
        let (rows, cols, symmetric) = (shape.rows(), shape.cols(), shape.is_symmetric());
        report.field("shape", json!({"rows": rows, "cols": cols, "row_t": shape.row_t(), "col_t": shape.col_t(), "symmetric": symmetric}));
        report
    }

    /// Why a shape holds no pattern at all.
    pub const EMPTY: &str =
        "No stall pattern has this shape: every row and column needs room for more than t errors.";
    /// What the weight of a symmetric pattern counts.
    pub const MIRRORED: &str = "A cell and its mirror image are one symbol, and count once in the weight.";
}
