//! The file that a figure goes to, checked before any work starts.

use std::path::{Path, PathBuf};

use errfloor_plots::{DEFAULT_FONT_SIZE, Format, MatrixGrid};

use super::data::{CSV_START, JSON_START};
use super::gains;
use crate::error::{Result, refuse};
use crate::whole_file;

const TEX_START: &str = "% Written by errfloor.";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Picture(Format),
    Csv,
    Json,
}

/// A path that can be written, with a known extension.
#[derive(Clone, Debug)]
pub struct Destination {
    path: PathBuf,
    kind: Kind,
}

fn kind_of(path: &Path) -> Option<Kind> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "csv" => Some(Kind::Csv),
        "json" => Some(Kind::Json),
        other => Format::from_extension(other).map(Kind::Picture),
    }
}

impl Destination {
    /// Checks the path, and leaves the disk as it was.
    pub fn new(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let Some(kind) = kind_of(path) else {
            refuse!(
                "the extension names no figure format; end the name in .svg, .pdf, .png or .tex, or in .csv or \
                 .json for the data"
            );
        };
        let destination = Self { path: path.to_owned(), kind };
        destination.check_replaceable()?;
        whole_file::check(path)?;
        Ok(destination)
    }

    /// The same for a figure that has no form as data.
    pub fn picture(path: impl AsRef<Path>) -> Result<Self> {
        match kind_of(path.as_ref()) {
            Some(Kind::Picture(_)) => Self::new(path),
            _ => refuse!("the extension names no figure format; end the name in .svg, .pdf, .png or .tex"),
        }
    }

    /// Refuses to write over one of the files that are read.
    pub fn check_apart_from(&self, inputs: &[PathBuf]) -> Result<()> {
        let Ok(target) = self.path.canonicalize() else { return Ok(()) };
        if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
            refuse!("{} is also read, and would be lost; choose another name", self.path.display());
        }
        Ok(())
    }

    pub(super) fn kind(&self) -> Kind {
        self.kind
    }

    /// Draws a grid of matrices.
    pub(crate) fn write_matrices(&self, grid: &MatrixGrid, font_size: Option<f64>) -> Result<()> {
        match self.kind {
            Kind::Picture(format) => {
                self.write(&grid.render(format, font_size.unwrap_or(DEFAULT_FONT_SIZE))?)
            }
            Kind::Csv | Kind::Json => {
                refuse!("matrices are drawn as .svg, .pdf, .png or .tex; use one of those")
            }
        }
    }

    pub(super) fn write(&self, bytes: &[u8]) -> Result<()> {
        // The same command may have put its results there in the meantime.
        self.check_replaceable()?;
        whole_file::replace(&self.path, bytes)
    }

    /// A `.tex`, `.csv` or `.json` file may be a paper or a month of results, so only an earlier figure is replaced.
    fn check_replaceable(&self) -> Result<()> {
        let starts: &[&str] = match self.kind {
            Kind::Picture(Format::Tex) => &[TEX_START],
            Kind::Picture(_) => &[""],
            Kind::Csv => &[CSV_START, gains::CSV_START],
            Kind::Json => &[JSON_START, gains::JSON_START],
        };
        whole_file::check_replaceable(&self.path, starts, "figure")
    }
}
