//! The one table in which every reader ends.

use std::collections::BTreeSet;

use super::limits::check_size;
use crate::error::Result;

/// Cells under one header.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    /// Empty if the table has no header.
    pub names: Vec<String>,
    pub rows: Vec<Row>,
    /// What the file calls this table among others: a legend entry, a worksheet, a variable.
    pub label: Option<String>,
    /// The cells of the line above the header, which may name groups of columns.
    pub headings: Vec<String>,
    /// Why a line that seems to name the columns is not the header.
    pub misfit: Option<String>,
    /// Whether an empty cell leaves no trace, so that a short row cannot be matched to the columns.
    pub is_aligned: bool,
    /// Whether its format knows only the decimal point.
    pub has_decimal_point: bool,
    /// Whether each cell came with its name, so that a blank is no more than a missing value.
    pub has_named_cells: bool,
    /// Whether a point may lean on other lines, so that leaving one out could shift the rest.
    pub joins_lines: bool,
    /// The names of the columns that the format itself declares to be settings.
    pub settings: BTreeSet<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    /// Where it is, for a message: `line 7`.
    pub place: String,
    /// The line to give to `--skip-lines`.
    pub line: Option<usize>,
    pub cells: Vec<String>,
    pub gap: Gap,
    /// The comment or the key that heads the rows from here on.
    pub heading: Option<String>,
    /// What the file says of the channel and the modulation at this place.
    pub channel: String,
}

/// What stands between a row and the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    #[default]
    None,
    /// A blank line, a comment or a header: a new curve may begin.
    Break,
    /// Two blank lines, which in gnuplot end a curve.
    Wide,
}

impl Sheet {
    /// A table of numbers that a program wrote, whose rows are called points. `whose` is as in `ber: `.
    pub fn of_points(names: Vec<String>, rows: Vec<Vec<String>>, whose: &str) -> Self {
        let row = |(number, cells)| Row { place: format!("{whose}point {number}"), cells, ..Row::default() };
        Self { names, rows: (1..).zip(rows).map(row).collect(), has_decimal_point: true, ..Self::default() }
    }

    /// Adds a row whose cells come with their names.
    pub fn add<'a>(&mut self, mut row: Row, fields: impl Iterator<Item = (&'a str, String)>) -> Result<()> {
        row.cells.resize(self.names.len(), String::new());
        let mut index = 0;
        for (name, cell) in fields {
            // Most records list their fields in one order.
            let width = self.names.len();
            index = (index..width).chain(0..index).find(|&at| self.names[at] == name).unwrap_or(width);
            if index == width {
                check_size(self.rows.len() + 1, width + 1)?;
                self.names.push(name.to_owned());
                self.rows.iter_mut().chain([&mut row]).for_each(|row| row.cells.push(String::new()));
            }
            row.cells[index] = cell;
        }
        self.rows.push(row);
        check_size(self.rows.len(), self.names.len())
    }

    pub fn width(&self) -> usize {
        match self.names.len() {
            0 => self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0),
            width => width,
        }
    }

    pub fn name(&self, index: usize) -> &str {
        self.names.get(index).map_or("", String::as_str)
    }

    /// For a message: `column 3 (BER)`.
    pub fn title(&self, index: usize) -> String {
        match self.name(index) {
            "" => format!("column {}", index + 1),
            name => format!("column {} ({name})", index + 1),
        }
    }
}

impl Row {
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", String::as_str)
    }
}
