//! A sheet with the roles of its columns, and a first look at its numbers, by which columns are judged.

use std::cell::OnceCell;

use crate::input::cell::{Decimal, Number, Unit, is_missing, is_number, rough};
use crate::input::options::Hints;
use crate::input::role::Role;
use crate::input::sheet::{Row, Sheet};
use crate::input::unit::unit_of;

/// A column that has a role.
#[derive(Clone, Debug)]
pub struct Column {
    pub index: usize,
    /// For a message: `column 3 (BER)`.
    pub title: String,
    pub role: Role,
    pub unit: Unit,
    /// The curve that it belongs to, if not to all: `anchor` in `BER anchor`.
    pub qualifier: String,
    /// Whether its name only suggests the role.
    pub is_guess: bool,
}

pub struct Table<'a> {
    pub sheet: &'a Sheet,
    pub hints: &'a Hints,
    pub columns: Vec<Column>,
    /// The rows that hold numbers.
    pub rows: Vec<&'a Row>,
    /// A column is parsed when it is first asked for.
    numbers: Vec<OnceCell<Vec<Option<f64>>>>,
}

impl<'a> Table<'a> {
    pub fn new(sheet: &'a Sheet, hints: &'a Hints) -> Self {
        let has_numbers = |row: &&Row| row.cells.iter().filter(|cell| is_number(cell)).nth(1).is_some();
        let rows = sheet.rows.iter().filter(has_numbers).collect();
        Self { sheet, hints, columns: Vec::new(), rows, numbers: vec![OnceCell::new(); sheet.width()] }
    }

    pub fn column(&self, index: usize, role: Role, qualifier: &str) -> Column {
        let unit = unit_of(self.sheet.name(index));
        Column {
            index,
            title: self.sheet.title(index),
            role,
            unit,
            qualifier: qualifier.into(),
            is_guess: false,
        }
    }

    pub fn with(&self, kind: impl Fn(Role) -> bool) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(move |column| kind(column.role))
    }

    pub fn find(&self, wanted: Role) -> Option<&Column> {
        self.with(move |role| role == wanted).next()
    }

    /// The indices of the columns that have no role.
    pub fn unknown(&self) -> Vec<usize> {
        (0..self.sheet.width())
            .filter(|&index| self.columns.iter().all(|known| known.index != index))
            .collect()
    }

    /// Those of the rates, each once.
    pub fn qualifiers(&self) -> Vec<String> {
        let all: Vec<String> = self.with(Role::is_rate).map(|rate| rate.qualifier.clone()).collect();
        (0..all.len()).filter(|&at| !all[..at].contains(&all[at])).map(|at| all[at].clone()).collect()
    }

    pub fn numbers(&self, index: usize) -> &[Option<f64>] {
        self.numbers[index].get_or_init(|| self.rows.iter().map(|row| rough(row.cell(index))).collect())
    }

    /// The cells of a column that are not missing.
    pub fn cells(&self, index: usize) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(move |row| row.cell(index)).filter(|cell| !is_missing(cell))
    }

    /// Whether a column holds numbers alone, and all of them pass the test.
    pub fn all(&self, index: usize, test: impl Fn(f64) -> bool) -> bool {
        let count = self.numbers(index).iter().flatten().filter(|&&value| test(value)).count();
        count > 0 && count == self.cells(index).count()
    }

    /// Whether two columns pass the test in every row in which both have a number.
    pub fn all_pairs(&self, one: usize, other: usize, test: impl Fn(f64, f64) -> bool) -> bool {
        self.numbers(one)
            .iter()
            .zip(self.numbers(other))
            .all(|(a, b)| a.zip(*b).is_none_or(|(a, b)| test(a, b)))
    }

    /// Whether a column holds whole numbers, under either decimal mark.
    pub fn are_counts(&self, index: usize) -> bool {
        let is_whole = |cell: &str, mark: Decimal| {
            let value = |number: Number| number.scaled(Some(mark), number.unit.decades(true)?)?.parse().ok();
            Number::parse(cell).and_then(value).is_some_and(|value: f64| value.fract() == 0.0)
        };
        self.all(index, |value| value >= 0.0)
            && self.cells(index).all(|cell| is_whole(cell, Decimal::Point) || is_whole(cell, Decimal::Comma))
    }

    pub fn is_constant(&self, index: usize) -> bool {
        self.rows.iter().all(|row| row.cell(index) == self.rows[0].cell(index))
    }

    /// Whether a column only numbers the rows.
    pub fn is_index(&self, index: usize) -> bool {
        let counts_from =
            |first: u32| (first..).zip(self.numbers(index)).all(|(at, &value)| value == Some(at.into()));
        !self.rows.is_empty() && (counts_from(0) || counts_from(1))
    }
}
