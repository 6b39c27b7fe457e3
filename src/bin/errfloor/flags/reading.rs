//! The flags that settle what a user's file leaves open.

use errfloor::curves::{ColumnRoles, Decimal, ReadOptions, SkippedLines};
use strum::VariantNames;

use super::choice::choice;

/// How to read users' files.
#[derive(clap::Args, Clone, Debug, Default)]
pub struct ReadFlags {
    /// What columns hold, by name or number, such as p=1,ber=BER_x. Roles: p, ebn0, esn0, ber, fer, ber-low,
    /// ber-high, ber-margin, fer-low, fer-high, fer-margin, frames, bits, frame-errors, bit-errors, label, ignore
    #[arg(long, alias = "columns", value_name = "[FILE:]ROLE=COLUMN,...")]
    #[arg(help_heading = "Reading")]
    column: Vec<ColumnRoles>,
    /// Lines to leave out, such as 3,10-12
    #[arg(long, value_name = "[FILE:]LINES", help_heading = "Reading")]
    skip_lines: Vec<SkippedLines>,
    /// The decimal mark, where a number like 4,125 could be read both ways
    #[arg(long, value_parser = choice::<Decimal>(Decimal::VARIANTS), value_name = "MARK", help_heading = "Reading")]
    decimal: Option<Decimal>,
}

impl ReadFlags {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.columns = self.column.clone();
        options.skip_lines = self.skip_lines.clone();
        options.decimal = self.decimal;
        options
    }
}
