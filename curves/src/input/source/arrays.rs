//! Arrays of numbers, from the bytes of numpy or MATLAB to the values of a tree.

use serde_json::Value;

use crate::error::Result;
use crate::input::limits::{Budget, MAX_COLUMNS, MAX_LINES};

/// How one number is stored.
#[derive(Clone, Copy)]
pub struct Element {
    /// numpy's letter: `f`, `i` or `u`, `U` or `S` for text, and `V` for padding.
    pub kind: char,
    pub size: usize,
    pub is_big_endian: bool,
}

impl Element {
    pub fn is_known(self) -> bool {
        matches!((self.kind, self.size), ('f', 4 | 8) | ('i' | 'u', 1 | 2 | 4 | 8) | ('U' | 'S' | 'V', 1..))
    }

    /// The number in `bytes`, which has the size of the element. What is not finite has no value.
    pub fn value(self, bytes: &[u8]) -> Value {
        if matches!(self.kind, 'U' | 'S' | 'V') {
            let letter = Self { kind: 'u', size: if self.kind == 'U' { 4 } else { 1 }, ..self };
            let letters = bytes
                .chunks(letter.size)
                .filter_map(|bytes| char::from_u32(letter.value(bytes).as_u64()? as u32));
            return letters.filter(|&c| c != '\0').collect::<String>().into();
        }
        let fold = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits =
            if self.is_big_endian { bytes.iter().fold(0, fold) } else { bytes.iter().rev().fold(0, fold) };
        let unused = 64 - 8 * self.size;
        match (self.kind, self.size) {
            // The shortest decimal that names the single is the number that was meant.
            ('f', 4) => {
                f32::from_bits(bits as u32).to_string().parse::<f64>().map_or(Value::Null, Value::from)
            }
            ('f', _) => f64::from_bits(bits).into(),
            ('i', _) => ((bits << unused) as i64 >> unused).into(),
            _ => bits.into(),
        }
    }
}

/// What is said of an array that cannot be a table.
pub const NO_TABLE: &str = "is empty, too long, or has more than two dimensions; save each curve as a vector";

/// A number, a list or a list of rows, with `at` giving the element at a place in storage. An array that cannot be a
/// table is `None`.
pub fn array(
    shape: &[usize],
    by_columns: bool,
    budget: &mut Budget,
    at: impl Fn(usize) -> Value,
) -> Result<Option<Value>> {
    let sides: Vec<usize> = shape.iter().copied().filter(|&side| side != 1).collect();
    Ok(Some(match sides[..] {
        [] => at(0),
        [length @ 1..=MAX_LINES] => budget.spend(length).map(|()| (0..length).map(at).collect())?,
        [rows, columns]
            if (1..=MAX_COLUMNS).contains(&rows.min(columns)) && rows.max(columns) <= MAX_LINES =>
        {
            budget.spend(rows * columns)?;
            let place = |i: usize, j: usize| if by_columns { j * rows + i } else { i * columns + j };
            (0..rows).map(|i| (0..columns).map(|j| at(place(i, j))).collect::<Value>()).collect()
        }
        _ => return Ok(None),
    }))
}
