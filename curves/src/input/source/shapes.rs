//! Brings the ways of nesting results to two: records, and lists of one length side by side.

use serde_json::{Map, Value};

use crate::error::{Result, refuse};
use crate::input::cell::{is_number, rough};
use crate::input::limits::{check_curves, check_size};
use crate::input::meaning::quality_within;
use crate::input::options::Hints;
use crate::input::role::Role;

pub type Record = Map<String, Value>;
/// The name under which the keys of `{"0.018": 4.6e-5}` become a column.
pub const KEY: &str = "key";

/// The text of a value in a cell.
pub fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        // `4.0` must not look like a mean where it is a setting.
        other => other.to_string().trim_end_matches(".0").to_owned(),
    }
}

pub fn is_single(value: &Value) -> bool {
    !value.is_array() && !value.is_object()
}

/// A list of single values.
pub fn list(value: &Value) -> Option<&Vec<Value>> {
    value.as_array().filter(|items| items.iter().all(is_single))
}

/// Whether a value is an object without any list in it.
pub fn is_record(value: &Value) -> bool {
    value.as_object().is_some_and(|object| object.values().all(|value| is_single(value) || is_record(value)))
}

/// A list of lists of single values.
pub fn lists(value: &Value) -> Option<Vec<Vec<Value>>> {
    value.as_array().filter(|rows| !rows.is_empty())?.iter().map(|row| list(row).cloned()).collect()
}

/// The columns of rows that have one length.
pub fn transposed(rows: &[Vec<Value>]) -> Option<Vec<Vec<Value>>> {
    let width =
        rows.first().map(Vec::len).filter(|&width| width > 0 && rows.iter().all(|row| row.len() == width))?;
    Some((0..width).map(|at| rows.iter().map(|row| row[at].clone()).collect()).collect())
}

pub fn normalise(value: &mut Value, hints: &Hints) -> Result<()> {
    if let Some(columns) = under_a_header(value) {
        *value = columns.into();
    }
    let is_point = |own: &Value| is_record(own) || own.is_number();
    if let Some(object) = value.as_object_mut().filter(|object| is_keyed(object, is_point)) {
        let row = |(key, own): (String, Value)| {
            let mut row = Record::from_iter([(KEY.to_owned(), number_in(&key).into())]);
            row.extend(own.as_object().cloned().unwrap_or(Record::from_iter([("value".to_owned(), own)])));
            row
        };
        *value = std::mem::take(object).into_iter().map(row).collect();
    }
    match value {
        Value::Array(items) => items.iter_mut().try_for_each(|item| normalise(item, hints)),
        Value::Object(object) if object.values().all(is_single) => Ok(()),
        Value::Object(object) => {
            // `"ber": {"plain": [...], "anchor": [...]}`
            for (name, own) in std::mem::take(object) {
                match own {
                    Value::Object(inner)
                        if hints.names(&name, Role::is_result) && !is_keyed(&inner, is_single) =>
                    {
                        object.extend(inner.into_iter().map(|(curve, own)| (format!("{name} {curve}"), own)));
                    }
                    own => drop(object.insert(name, own)),
                }
            }
            align_keys(object, hints)?;
            spread_matrices(object, hints)?;
            object.values_mut().try_for_each(|own| normalise(own, hints))
        }
        _ => Ok(()),
    }
}

/// pandas' "split" form, or a matrix whose first row is words. A name that repeats gets its number.
fn under_a_header(value: &Value) -> Option<Record> {
    let is_words =
        |names: &&Vec<Value>| names.iter().all(|name| name.as_str().is_some_and(|name| !is_number(name)));
    let (names, rows) = match value.get("columns").and_then(list) {
        Some(names) => (names, lists(value.get("data")?)?),
        None => (list(value.get(0)?).filter(is_words)?, lists(value)?.split_off(1)),
    };
    let columns = transposed(&rows).filter(|columns| columns.len() == names.len())?;
    let mut record: Record =
        value.get("index").map(|index| (KEY.to_owned(), index.clone())).into_iter().collect();
    for (number, (name, column)) in (1..).zip(names.iter().map(cell).zip(columns)) {
        record.insert(
            if record.contains_key(&name) { format!("{name} {number}") } else { name },
            column.into(),
        );
    }
    Some(record)
}

/// The number in a key such as `0.018`, `p=0.018` or `snr_4`. `p2` is as likely a name.
fn number_in(key: &str) -> &str {
    let named = key.rsplit_once(['=', '_']).or(key.split_at_checked(1).filter(|_| key.contains('.')));
    named.filter(|(name, _)| quality_within(name).is_some()).map_or(key, |(_, number)| number.trim())
}

fn is_keyed(object: &Record, is_value: impl Fn(&Value) -> bool) -> bool {
    !object.is_empty() && object.iter().all(|(key, value)| is_value(value) && is_number(number_in(key)))
}

/// Fields that map numbers to values become lists beside a list of those numbers. pandas' own numbers are whole.
fn align_keys(object: &mut Record, hints: &Hints) -> Result<()> {
    let records = || object.iter().filter_map(|(name, own)| Some((name, own.as_object()?)));
    let keyed = || records().filter(|(_, own)| is_keyed(own, is_single));
    let has_role = |name: &str| hints.role_by_name(name).is_some();
    let any_has_role = keyed().any(|(name, _)| has_role(name));
    let leading = keyed().filter(|(name, own)| {
        if any_has_role { has_role(name) } else { own.keys().all(|key| key.parse::<u64>().is_ok()) }
    });
    let keys: Record =
        leading.flat_map(|(_, own)| own.keys()).map(|key| (key.clone(), number_in(key).into())).collect();
    let aligned: Vec<_> = keyed().filter(|(_, own)| own.keys().all(|key| keys.contains_key(key))).collect();
    check_size(keys.len(), aligned.len())?;
    let column =
        |own: &Record| keys.keys().map(|key| own.get(key).cloned().unwrap_or_default()).collect::<Value>();
    let columns: Vec<(String, Value)> =
        aligned.into_iter().map(|(name, own)| (name.clone(), column(own))).collect();
    object.extend(columns);
    if !(0..).zip(keys.keys()).all(|(row, key)| *key == row.to_string()) {
        object.shift_insert(0, KEY.to_owned(), keys.into_values().collect());
    }
    Ok(())
}

/// A matrix of results becomes one numbered record for each curve. The curves run along the side that is as long as
/// a list beside it, or over which a matrix of channel qualities changes most.
fn spread_matrices(object: &mut Record, hints: &Hints) -> Result<()> {
    let of_kind = |kind: fn(Role) -> bool| object.iter().filter(move |(name, _)| hints.names(name, kind));
    let nested = |kind| of_kind(kind).find_map(|(name, own)| Some((name, lists(own)?)));
    let Some((name, rows)) = nested(Role::is_result) else { return Ok(()) };
    let sweeps = || object.values().filter_map(list).filter(|own| !own.iter().any(Value::is_string));
    let fits = |length: usize| sweeps().any(|own| own.len() == length);
    let span = |lines: &[Vec<Value>]| {
        let ends =
            |line: &Vec<Value>| Some((rough(&cell(line.first()?))? - rough(&cell(line.last()?))?).abs());
        lines.iter().filter_map(ends).fold(0.0, f64::max)
    };
    let by_columns = match (nested(Role::is_quality), transposed(&rows)) {
        (_, None) => false,
        (Some((_, axes)), _) => transposed(&axes).is_some_and(|columns| span(&columns) > span(&axes)),
        (None, _) if fits(rows.len()) != fits(rows[0].len()) => fits(rows.len()),
        (None, _) if !fits(rows.len()) => return Ok(()),
        (None, _) => {
            refuse!("the curves of {name} may be its rows or its columns; save each as a list of its own")
        }
    };
    let mut curves: Vec<Record> = Vec::new();
    for (name, own) in std::mem::take(object) {
        let spread = lists(&own).filter(|_| hints.role_by_name(&name).is_some());
        match spread.and_then(|rows| if by_columns { transposed(&rows) } else { Some(rows) }) {
            Some(lines) => {
                check_curves(lines.len(), "curves")?;
                curves.resize(curves.len().max(lines.len()), Record::new());
                for (curve, line) in curves.iter_mut().zip(lines) {
                    curve.insert(name.clone(), line.into());
                }
            }
            None => drop(object.insert(name, own)),
        }
    }
    object.extend((1..).zip(curves).map(|(number, curve): (usize, _)| (number.to_string(), curve.into())));
    Ok(())
}
