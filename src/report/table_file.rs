//! The file that a table goes to, checked before any work starts.

use std::path::{Path, PathBuf};

use super::document::{Format, Report, harmless};
use super::markup::{self, LATEX_START, MARKDOWN_START};
use crate::error::{Result, refuse};
use crate::whole_file;

/// How the CSV of `compare`, of `design` and of the terms of `floor` begins.
const CSV_STARTS: [&str; 3] = [
    "code,decoder,iterations,window,post,channel,",
    "name,t,post,rate,frame_bits,p,ncg_db,gap_db,",
    "p,rows,cols,weight,multiplicity,solved_share,",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Latex,
    Markdown,
    Csv,
}

/// A path for the table of a comparison, a design or a floor. It can be written, and ends in `.tex`, `.md` or `.csv`.
#[derive(Clone, Debug)]
pub struct TableFile {
    path: PathBuf,
    kind: Kind,
    columns: Vec<String>,
}

impl TableFile {
    /// Checks the path, and leaves the disk as it was.
    pub fn new(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let kind =
            match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
                Some("tex") => Kind::Latex,
                Some("md") => Kind::Markdown,
                Some("csv") => Kind::Csv,
                _ => refuse!("the extension names no format of a table; end the name in .tex, .md or .csv"),
            };
        let file = Self { path: path.to_owned(), kind, columns: Vec::new() };
        file.check_replaceable()?;
        whole_file::check(path)?;
        Ok(file)
    }

    /// Keeps only these columns in LaTeX or Markdown, in this order. Each is named by its heading, or by a word of that.
    pub fn with_columns(self, columns: &[String]) -> Self {
        Self { columns: columns.to_vec(), ..self }
    }

    /// Writes the table of a report. LaTeX and Markdown have the columns and digits of its text, and CSV has all.
    pub fn write(&self, report: &Report) -> Result<()> {
        let Some((shown, whole)) = report.published() else {
            refuse!("this result has no table to write; --table is for compare, design and floor");
        };
        let shown = &if self.columns.is_empty() { shown.clone() } else { shown.picked(&self.columns)? };
        let notes: Vec<&str> = report.shown_notes().collect();
        let text = match self.kind {
            Kind::Latex => markup::latex(shown, &report.facts(), &notes),
            Kind::Markdown => markup::markdown(shown, &report.facts(), &notes),
            Kind::Csv => whole.map_or_else(|| report.render(Format::Csv), |whole| whole.to_csv()),
        };
        // The same command may have put its figure there in the meantime.
        self.check_replaceable()?;
        whole_file::replace(&self.path, harmless(text).as_bytes())
    }

    /// The file may be a paper or someone's results, so only an earlier table is replaced.
    fn check_replaceable(&self) -> Result<()> {
        let starts: &[&str] = match self.kind {
            Kind::Latex => &[LATEX_START],
            Kind::Markdown => &[MARKDOWN_START],
            Kind::Csv => &CSV_STARTS,
        };
        whole_file::check_replaceable(&self.path, starts, "table")
    }
}
