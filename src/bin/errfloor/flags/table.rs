//! The table and the figure of gains for a paper.

use errfloor::figure::Against;
use errfloor::report::{Report, TableFile};
use strum::VariantNames;

use super::choice::choice;
use crate::output::Output;

#[derive(clap::Args)]
pub struct TableFlag {
    /// Write the table as LaTeX (.tex), Markdown (.md) or CSV (.csv); may be repeated
    #[arg(long, value_name = "FILE", value_parser = |text: &str| TableFile::new(text))]
    table: Vec<TableFile>,
    /// The columns of a LaTeX or Markdown table, as a list of words of their headings, such as decoder,gain,interval
    #[arg(long, value_name = "NAMES", value_delimiter = ',', requires = "table")]
    columns: Vec<String>,
}

impl TableFlag {
    /// Writes the files. If that fails, the report is still printed before the error.
    pub fn add_to(&self, report: Report) -> Output {
        let late_error = self
            .table
            .iter()
            .try_for_each(|file| file.clone().with_columns(&self.columns).write(&report))
            .err();
        Output { late_error, ..report.into() }
    }
}

#[derive(clap::Args)]
pub struct AgainstFlag {
    /// Plot the coding gain over this [default: the curves in compare, window-bits in design]
    #[arg(long, value_name = "WHAT", value_parser = choice::<Against>(Against::VARIANTS), requires = "plot")]
    #[arg(help_heading = "Figure")]
    pub against: Option<Against>,
}
