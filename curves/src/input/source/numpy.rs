//! numpy's `.npy` and `.npz`, as `numpy.lib.format` defines them. Pickled objects are never loaded.
//!
//! The crate npyz is not used: it allocates whatever size a header claims, and its parser needs a C compiler to build.

use serde_json::{Map, Value};

use super::archive::damaged;
use super::arrays::{Element, NO_TABLE, array};
use super::tree;
use crate::error::{Result, refuse};
use crate::input::limits::{Budget, MAX_COLUMNS};
use crate::input::options::Hints;
use crate::input::remarks::Remarks;
use crate::input::sheet::Sheet;
use crate::text;

pub const MAGIC: &[u8] = b"\x93NUMPY";

const NO_NUMBERS: &str = "is a pickled object, such as a dictionary, or holds no real numbers; save named arrays with \
    numpy.savez(file, p=p, ber=ber), or a dictionary with numpy.savez(file, **results)";

/// An array, or what is said of it if it is not read.
type Loaded = std::result::Result<Value, &'static str>;

pub fn npy(mut bytes: &[u8], hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Sheet>> {
    let value = match load(&mut bytes, &mut Budget::new())? {
        Ok(value) if value.is_object() || value[0].is_array() => value,
        Ok(_) => {
            refuse!("this is one list, and no table; save named arrays with numpy.savez(file, p=p, ber=ber)")
        }
        Err(what) => refuse!("the array {what}"),
    };
    if bytes.starts_with(MAGIC) {
        remarks
            .warn("only the first of several arrays is read; save them together with numpy.savez".to_owned());
    }
    tree::sheets(value, Vec::new(), hints, remarks)
}

pub fn npz(entries: &[(String, Vec<u8>)], hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Sheet>> {
    let mut arrays = Map::new();
    let mut unread = Vec::new();
    let mut budget = Budget::new();
    for (entry, bytes) in entries {
        let name = entry.trim_end_matches(".npy").to_owned();
        match load(&mut bytes.as_slice(), &mut budget)? {
            Ok(value) => drop(arrays.insert(name, value)),
            Err(what) => unread.push((name, what)),
        }
    }
    tree::sheets(arrays.into(), unread, hints, remarks)
}

/// Takes an array, or one list for each field of a structured array.
fn load(bytes: &mut &[u8], budget: &mut Budget) -> Result<Loaded> {
    let (header, data) = split(bytes).ok_or_else(|| damaged("the array has no header"))?;
    let after = |key: &str| header.split_once(&format!("'{key}':")).map(|(_, rest)| rest.trim_start());
    let shape = after("shape").and_then(|rest| {
        let sides =
            rest.strip_prefix('(')?.split_once(')')?.0.split([',', ' ']).filter(|side| !side.is_empty());
        sides.map(|side| side.trim_end_matches('L').parse().ok()).collect::<Option<Vec<usize>>>()
    });
    let (shape, description) =
        shape.zip(after("descr")).ok_or_else(|| damaged("the array has no shape or type"))?;
    let Some(fields) = fields(description) else { return Ok(Err(NO_NUMBERS)) };
    let record: usize = fields.iter().map(|(_, element)| element.size).sum();
    let size = shape.iter().try_fold(record, |size, &side| size.checked_mul(side));
    *bytes = size
        .and_then(|size| data.get(size..))
        .ok_or_else(|| damaged("the array is shorter than its shape"))?;
    let by_columns = after("fortran_order").is_some_and(|rest| rest.starts_with("True"));
    let mut offset = 0;
    let mut columns = Map::new();
    for (name, element) in fields {
        let at = |place: usize| element.value(&data[place * record + offset..][..element.size]);
        let Some(values) = array(&shape, by_columns, budget, at)? else { return Ok(Err(NO_TABLE)) };
        let Some(name) = name else { return Ok(Ok(values)) };
        columns.extend((element.kind != 'V').then(|| (name.to_owned(), values)));
        offset += element.size;
    }
    Ok(Ok(columns.into()))
}

fn split(bytes: &[u8]) -> Option<(String, &[u8])> {
    let (length, rest) = match *bytes.strip_prefix(MAGIC)? {
        [1, _, a, b, ref rest @ ..] => (u32::from_le_bytes([a, b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(length as usize)?;
    Some((text::decode(header), data))
}

/// Reads `'<f8'` or `[('p', '<f8'), ('ber', '<f8')]`.
fn fields(description: &str) -> Option<Vec<(Option<&str>, Element)>> {
    let Some(list) = description.strip_prefix("[(") else {
        return Some(vec![(None, element(description.split('\'').nth(1)?)?)]);
    };
    let items =
        list.split_once(")]")?.0.split("), (").map(|item| match item.split('\'').collect::<Vec<_>>()[..] {
            ["", name, ", ", kind, ""] => Some((Some(name), element(kind)?)),
            _ => None,
        });
    items.collect::<Option<Vec<_>>>().filter(|fields| fields.len() <= MAX_COLUMNS)
}

fn element(code: &str) -> Option<Element> {
    let kind = code.chars().nth(1)?;
    let size = usize::from(code.get(2..)?.parse::<u8>().ok()?);
    let size = if kind == 'U' { 4 * size } else { size };
    let element =
        Element { kind: if kind == 'b' { 'u' } else { kind }, size, is_big_endian: code.starts_with('>') };
    element.is_known().then_some(element)
}
