//! Rows of cells under named columns.

use serde_json::{Map, Value};

use super::cell::Cell;
use super::html;
use crate::error::{Result, refuse};

#[derive(Clone, Debug)]
struct Column {
    key: String,
    heading: String,
    /// Whether it is shown only if a user picks it.
    is_spare: bool,
}

pub(super) struct ShownColumn {
    /// The heading, and then the cells.
    pub texts: Vec<String>,
    pub is_words: bool,
}

/// A table that can be written as aligned text, CSV or a JSON array of objects.
#[derive(Clone, Debug)]
pub struct Table {
    title: Option<String>,
    columns: Vec<Column>,
    rows: Vec<Vec<Cell>>,
    /// The columns in the order of the text.
    order: Vec<usize>,
}

impl Table {
    /// An empty table. Each column has a key for CSV and JSON, and a heading for the text.
    /// The text leaves out a column whose heading is empty, or that has no value in any row.
    pub fn new(columns: &[(&str, &str)]) -> Self {
        let column = |&(key, heading): &(&str, &str)| Column {
            key: key.to_owned(),
            heading: heading.to_owned(),
            is_spare: false,
        };
        let order = (0..columns.len()).collect();
        Self { title: None, columns: columns.iter().map(column).collect(), rows: Vec::new(), order }
    }

    /// Has the text show the last `count` columns from `place` on. CSV keeps them last, behind those that scripts
    /// already know by their number.
    pub fn shown_from(mut self, place: usize, count: usize) -> Self {
        self.order[place..].rotate_right(count);
        self
    }

    /// Has the text show a column under this heading.
    pub fn with_heading(mut self, key: &str, heading: &str) -> Self {
        self.columns
            .iter_mut()
            .filter(|column| column.key == key)
            .for_each(|column| column.heading = heading.to_owned());
        self
    }

    /// Has the text show this column only if it is [picked](Self::picked).
    pub fn with_spare(mut self, key: &str) -> Self {
        self.columns.iter_mut().for_each(|column| column.is_spare |= column.key == key);
        self
    }

    /// Has the text show only these columns, in this order. Each is named by its heading, or by a word of that.
    pub fn picked(&self, names: &[String]) -> Result<Self> {
        let offered: Vec<usize> =
            self.order.iter().copied().filter(|&index| !self.columns[index].heading.is_empty()).collect();
        let heading = |index: usize| self.columns[index].heading.to_lowercase();
        let mut picked = Self { order: Vec::new(), ..self.clone() };
        for name in names {
            let wanted = name.trim().to_lowercase();
            let whole = offered.iter().find(|&&index| heading(index) == wanted);
            let Some(&index) =
                whole.or(offered.iter().find(|&&index| heading(index).split(' ').any(|word| word == wanted)))
            else {
                let headings: Vec<&str> =
                    offered.iter().map(|&index| &*self.columns[index].heading).collect();
                refuse!(
                    "--columns {name:?} names no column of this table; choose from {}",
                    headings.join(", ")
                );
            };
            picked.columns[index].is_spare = false;
            picked.order.push(index);
        }
        Ok(picked)
    }

    /// Has the text show this column last.
    pub fn shown_last(mut self, key: &str) -> Self {
        self.order.sort_by_key(|&index| self.columns[index].key == key);
        self
    }

    /// The same rows with the columns of another table behind them.
    pub fn beside(mut self, other: &Self) -> Self {
        self.order.extend(other.order.iter().map(|index| index + self.columns.len()));
        self.columns.extend_from_slice(&other.columns);
        self.rows.iter_mut().zip(&other.rows).for_each(|(row, more)| row.extend_from_slice(more));
        self
    }

    /// Puts a line above the text form.
    pub fn titled(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    /// Adds a row, with one cell for each column.
    pub fn push(&mut self, row: impl Into<Vec<Cell>>) {
        let row = row.into();
        assert_eq!(row.len(), self.columns.len(), "a row has one cell for each column");
        self.rows.push(row);
    }

    pub(super) fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// At most `count` rows, evenly spread from the first to the last. `count` is at least 2.
    pub fn thinned(&self, count: usize) -> Self {
        if self.len() <= count {
            return self.clone();
        }
        let rows = (0..count).map(|row| self.rows[row * (self.len() - 1) / (count - 1)].clone());
        Self { rows: rows.collect(), ..self.clone() }
    }

    /// The rows whose numbers pass a test.
    pub fn filtered(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let rows = (0..self.len()).filter(|&row| is_kept(row)).map(|row| self.rows[row].clone());
        Self { rows: rows.collect(), ..self.clone() }
    }

    /// The columns that a reader sees.
    pub(super) fn shown(&self) -> impl Iterator<Item = ShownColumn> {
        self.order.iter().filter_map(|&index| {
            let column = &self.columns[index];
            let cells = || self.rows.iter().map(|row| &row[index]);
            let is_blank = !self.rows.is_empty() && cells().all(|cell| matches!(cell, Cell::Missing));
            (!column.heading.is_empty() && !column.is_spare && !is_blank).then(|| {
                let texts = std::iter::once(column.heading.clone()).chain(cells().map(Cell::to_text));
                ShownColumn { texts: texts.collect(), is_words: cells().any(Cell::is_words) }
            })
        })
    }

    /// Aligned text: words to the left, numbers to the right.
    pub fn to_text(&self) -> String {
        let mut lines = vec![String::new(); self.rows.len() + 1];
        for ShownColumn { texts, is_words } in self.shown() {
            let width = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
            for (line, text) in lines.iter_mut().zip(texts) {
                let padding = " ".repeat(width - text.chars().count());
                *line += &if is_words { format!("{text}{padding}  ") } else { format!("{padding}{text}  ") };
            }
        }
        self.title.iter().chain(&lines).map(|line| format!("{}\n", line.trim_end())).collect()
    }

    /// The same as an HTML table.
    pub fn to_html(&self) -> String {
        let mut rows = vec![String::new(); self.rows.len() + 1];
        for ShownColumn { texts, is_words } in self.shown() {
            for (index, text) in texts.iter().enumerate() {
                rows[index] += &html::cell(text, index == 0, is_words);
            }
        }
        html::table(self.title.as_deref(), rows)
    }

    /// CSV with a header of keys.
    pub fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let header = self.columns.iter().map(|column| column.key.clone()).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(Cell::to_csv).collect::<Vec<_>>());
        for record in std::iter::once(header).chain(rows) {
            writer.write_record(record).expect("rows of equal length can be written to memory");
        }
        String::from_utf8_lossy(&writer.into_inner().expect("memory can be flushed")).into_owned()
    }

    /// An array with one object for each row.
    pub fn to_json(&self) -> Value {
        let object = |row: &Vec<Cell>| {
            let mut object = Map::new();
            self.columns
                .iter()
                .zip(row)
                .for_each(|(column, cell)| cell.insert_into(&mut object, &column.key));
            Value::Object(object)
        };
        self.rows.iter().map(object).collect()
    }
}

#[cfg(test)]
mod tests {
    use errfloor_analysis::LogReal;

    use super::*;

    #[test]
    fn every_format_keeps_text_as_text_and_tiny_rates_as_rates() {
        let mut table = Table::new(&[("label", "Label"), ("ber", "BER"), ("fer", "FER")]);
        table.push(["=1,2".into(), (LogReal::new(2.5e-200).powi(2)).into(), Cell::Missing]);
        assert_eq!(table.to_text(), "Label         BER\n=1,2   6.250e-400\n");
        assert_eq!(table.to_csv(), "label,ber,fer\n\"'=1,2\",6.2500000000e-400,\n");
        let log10 = table.to_json()[0]["log10_ber"].as_f64().unwrap();
        assert!((log10 + 400.0 - 6.25_f64.log10()).abs() < 1e-12);
    }
}
