//! MAT-files of level 5, which MATLAB writes with `-v6` and `-v7`, after MathWorks' "MAT-File Format".
//!
//! The crate matfile is not used: it passes over structs, cells and text, in which results are often kept, and
//! unpacks without a limit.

use flate2::read::ZlibDecoder;
use serde_json::{Map, Value, json};

use super::archive::{Allowance, damaged};
use super::arrays::{Element, NO_TABLE, array};
use super::drawn::name_columns;
use super::shapes::{cell, lists, transposed};
use super::{latex, tree};
use crate::error::{Result, refuse};
use crate::input::limits::{Budget, MAX_DEPTH, MAX_LINES};
use crate::input::options::Hints;
use crate::input::remarks::Remarks;
use crate::input::sheet::Sheet;

const HEADER_BYTES: usize = 128;
// The types of data elements.
const MATRIX: usize = 14;
const COMPRESSED: usize = 15;
const UTF_8: usize = 16;
// The classes of arrays.
const CELL: usize = 1;
const STRUCT: usize = 2;
const CHAR: usize = 4;
const OPAQUE: usize = 17;
const COMPLEX_FLAG: usize = 0x800;
const NO_NUMBERS: &str =
    "is a table or holds no real numbers; save vectors or a struct of them, or use writetable";

type Variable = (String, Value);

struct Elements {
    is_big_endian: bool,
    budget: Budget,
    /// The variables and fields that are not read, and what they are.
    unread: Vec<(String, &'static str)>,
}

pub fn is_mat(bytes: &[u8]) -> bool {
    matches!(bytes.get(HEADER_BYTES - 4..HEADER_BYTES), Some([0, 1 | 2, b'I', b'M'] | [1 | 2, 0, b'M', b'I']))
}

/// Such a file begins with its first matrix: a type, two sides, whether it is complex, and the length of its name.
pub fn is_version_4(bytes: &[u8]) -> bool {
    matches!(bytes, [0..=52, 0, 0, 0, _, _, _, 0, _, _, _, 0, 0 | 1, 0, 0, 0, 2..=64, 0, 0, 0, ..])
}

pub fn sheets(bytes: &[u8], hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Sheet>> {
    let (header, mut rest) = bytes.split_at(HEADER_BYTES);
    if header[HEADER_BYTES - 4..].contains(&2) {
        refuse!("a MAT-file of version 7.3 is HDF5, which is not read; write it with save(..., '-v7')");
    }
    let mut reader =
        Elements { is_big_endian: header.ends_with(b"MI"), budget: Budget::new(), unread: Vec::new() };
    let mut variables = Map::new();
    let mut allowance = Allowance::new();
    while !rest.is_empty() {
        let unpacked;
        let (mut kind, mut data) = reader.element(&mut rest)?;
        if kind == COMPRESSED {
            unpacked = allowance.unpack(ZlibDecoder::new(data))?;
            (kind, data) = reader.element(&mut unpacked.as_slice())?;
        }
        if kind == MATRIX {
            variables.extend(reader.array(data, None, 0)?);
        }
    }
    match variables.iter().find(|(name, _)| name.starts_with("hgS_")) {
        Some((_, figure)) => lines_of(figure, hints),
        None => tree::sheets(variables.into(), reader.unread, hints, remarks),
    }
}

/// The lines of a `.fig` file. The field `special` of an axes gives the numbers of its title and labels.
fn lines_of(figure: &Value, hints: &Hints) -> Result<Vec<Sheet>> {
    fn children(parent: &Value) -> &[Value] {
        parent["children"].as_array().map_or(std::slice::from_ref(&parent["children"]), Vec::as_slice)
    }
    let mut sheets = Vec::new();
    for axes in children(figure)
        .iter()
        .filter(|child| child["type"] == "axes" && child["properties"]["Tag"] != "legend")
    {
        let label = |at: usize| {
            Some(latex::plain(children(axes).get((axes["special"][at].as_f64()? as usize).checked_sub(1)?)?["properties"]["String"].as_str()?))
        };
        for line in children(axes).iter().map(|child| &child["properties"]) {
            let Some(rows) = lists(&json!([line["XData"], line["YData"]])).and_then(|both| transposed(&both))
            else {
                continue;
            };
            let place = format!("line {} of the figure", sheets.len() + 1);
            let rows = rows.iter().map(|row| row.iter().map(cell).collect()).collect();
            let mut sheet = Sheet::of_points(vec!["XData".into(), "YData".into()], rows, "");
            sheet.label = line["DisplayName"].as_str().filter(|name| !name.is_empty()).map(str::to_owned);
            name_columns(&mut sheet, [1, 2].map(|at| label(at).unwrap_or_default()), &place, hints)?;
            sheet.label.get_or_insert(format!("line {}", sheets.len() + 1));
            sheets.push(sheet);
        }
    }
    Ok(sheets)
}

impl Elements {
    fn words(&self, bytes: &[u8]) -> Vec<usize> {
        let word = if self.is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        bytes.as_chunks().0.iter().map(|&bytes| word(bytes) as usize).collect()
    }

    /// Takes the type and the data of the next element.
    fn element<'a>(&self, rest: &mut &'a [u8]) -> Result<(usize, &'a [u8])> {
        let cut_short = || damaged("a variable ends early");
        let tag = self.words(rest.get(..8).ok_or_else(cut_short)?);
        let (kind, start, size) = match tag[0] >> 16 {
            0 => (tag[0], 8, tag[1]),
            small => (tag[0] & 0xffff, 4, small.min(4)),
        };
        let data = rest[start..].get(..size).ok_or_else(cut_short)?;
        let end = if kind == COMPRESSED { start + size } else { (start + size).next_multiple_of(8) };
        *rest = rest.get(end..).unwrap_or_default();
        Ok((kind, data))
    }

    /// The name and the value of an array. A field has its name from its struct.
    fn array(&mut self, mut data: &[u8], field: Option<&str>, depth: usize) -> Result<Option<Variable>> {
        if depth > MAX_DEPTH {
            refuse!("it nests more than {MAX_DEPTH} deep; save the results as plain vectors");
        }
        self.budget.spend(1)?;
        if data.is_empty() {
            return Ok(None);
        }
        let flags = self.words(self.element(&mut data)?.1).first().copied().unwrap_or(0);
        let class = flags & 0xff;
        // An object, such as a table or a string, has no shape before its name.
        let shape = if class != OPAQUE { self.words(self.element(&mut data)?.1) } else { Vec::new() };
        let own_name = String::from_utf8_lossy(self.element(&mut data)?.1).into_owned();
        let name = field.map_or(own_name, str::to_owned);
        let count = shape.iter().fold(1, |count: usize, &side| count.saturating_mul(side));
        let value = match class {
            CELL => {
                let items =
                    (0..count).map(|_| Ok(self.child(&mut data, &name, depth)?.unwrap_or_default().1));
                let items: Vec<Value> = items.collect::<Result<_>>()?;
                array(&shape, true, &mut self.budget, |place| items[place].clone())?
            }
            STRUCT => self.structs(data, count, depth)?,
            _ if count == 0 => return Ok(None),
            CHAR | 6..=15 if flags & COMPLEX_FLAG == 0 => self.numbers(data, class, &shape, count)?,
            _ => None,
        };
        if value.is_none() && !name.is_empty() {
            self.unread.push((
                name.clone(),
                if (6..=15).contains(&class) && flags & COMPLEX_FLAG == 0 { NO_TABLE } else { NO_NUMBERS },
            ));
        }
        Ok(value.filter(|_| !name.is_empty()).map(|value| (name, value)))
    }

    fn child(&mut self, data: &mut &[u8], name: &str, depth: usize) -> Result<Option<Variable>> {
        let (_, array) = self.element(data)?;
        self.array(array, Some(name), depth + 1)
    }

    fn structs(&mut self, mut data: &[u8], count: usize, depth: usize) -> Result<Option<Value>> {
        let width = self.words(self.element(&mut data)?.1).first().copied().unwrap_or(0).max(1);
        let names = self.element(&mut data)?.1.chunks(width);
        self.budget.spend(names.len())?;
        let names = names.map(|name| name.split(|&byte| byte == 0).next().unwrap_or(name));
        let names: Vec<_> = names.map(String::from_utf8_lossy).collect();
        if names.is_empty() || names.iter().any(|name| name.len() > 64) {
            return Ok(None);
        }
        let mut records = Vec::new();
        for _ in 0..count {
            let fields = names.iter().filter_map(|name| self.child(&mut data, name, depth).transpose());
            records.push(Value::Object(fields.collect::<Result<_>>()?));
        }
        Ok(if count == 1 { records.pop() } else { Some(records.into()) })
    }

    /// Whatever the class of an array, MATLAB stores its numbers in the smallest type that holds them.
    fn numbers(
        &mut self,
        mut data: &[u8],
        class: usize,
        shape: &[usize],
        count: usize,
    ) -> Result<Option<Value>> {
        let (stored, bytes) = self.element(&mut data)?;
        let (kind, size) = match stored {
            1..=6 => (if stored % 2 == 1 { 'i' } else { 'u' }, 1 << ((stored - 1) / 2)),
            7 => ('f', 4),
            9 => ('f', 8),
            12 => ('i', 8),
            13 => ('u', 8),
            UTF_8 => ('u', 1),
            17 => ('u', 2),
            _ => return Ok(None),
        };
        let element = Element { kind, size, is_big_endian: self.is_big_endian };
        let at = |place: usize| element.value(&bytes[place * size..][..size]);
        match (class, shape.first()) {
            // A matrix of letters is a list of names, with blanks after the shorter ones.
            (CHAR, Some(&names)) if count <= 10 * MAX_LINES => {
                let letters =
                    (0..bytes.len() / size).filter_map(|place| char::from_u32(at(place).as_u64()? as u32));
                let letters: Vec<char> = if stored == UTF_8 {
                    String::from_utf8_lossy(bytes).chars().collect()
                } else {
                    letters.collect()
                };
                let name = |row: usize| {
                    letters.iter().skip(row).step_by(names).collect::<String>().trim_end().into()
                };
                array(&[names], true, &mut self.budget, name)
            }
            _ if bytes.len() / size < count => Err(damaged("an array is shorter than its shape")),
            _ => array(shape, true, &mut self.budget, at),
        }
    }
}
