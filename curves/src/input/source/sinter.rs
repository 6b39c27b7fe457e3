//! The CSV of sinter, the sampler of Stim: rows of one `strong_id` add up, and the settings are JSON in a cell.

use std::collections::HashMap;

use serde_json::{Map, Value};

use super::shapes::cell;
use crate::error::{Error, Result, refuse};
use crate::input::cell::rough;
use crate::input::meaning::meaning;
use crate::input::sheet::{Row, Sheet};

const OWN: [&str; 6] = ["strong_id", "json_metadata", "shots", "errors", "discards", "custom_counts"];

/// One row for each task, with its settings as columns. Any other sheet is given back as it is.
pub fn pool(sheet: Sheet) -> Result<Sheet> {
    let own = OWN.map(|name| sheet.names.iter().position(|found| found.eq_ignore_ascii_case(name)));
    let [Some(id), Some(metadata), shots @ Some(_), errors @ Some(_), discards, _] = own else {
        return Ok(sheet);
    };
    let mut tasks = Vec::<(&Row, f64, f64)>::new();
    let mut places = HashMap::new();
    for row in &sheet.rows {
        let count = |index: Option<usize>| {
            let text = index.map_or("0", |index| row.cell(index));
            let count = rough(text).filter(|count| *count >= 0.0 && count.fract() == 0.0);
            count.ok_or_else(|| Error::Invalid(format!("{}: {text:?} is no count; correct it", row.place)))
        };
        let place = *places.entry(row.cell(id)).or_insert(tasks.len());
        tasks.extend((place == tasks.len()).then_some((row, 0.0, 0.0)));
        // A discarded shot can have no error, so it is no trial.
        tasks[place].1 += count(shots)? - count(discards)?;
        tasks[place].2 += count(errors)?;
    }
    let others: Vec<usize> = (0..sheet.width()).filter(|&index| !own.contains(&Some(index))).collect();
    let mut pooled = Sheet { has_decimal_point: true, ..Sheet::default() };
    for (row, trials, errors) in tasks {
        let settings = match serde_json::from_str(row.cell(metadata)) {
            Ok(Value::Object(found)) => found,
            Ok(other) => Map::from_iter([("json_metadata".to_owned(), other)]),
            Err(error) => refuse!("{}: json_metadata is not valid JSON: {error}; correct it", row.place),
        };
        // A setting such as `blocks` is no count of the run.
        let is_figure =
            |name: &str| meaning(name).is_some_and(|found| found.role.is_count() || found.role.is_rate());
        let name = |name: &String| if is_figure(name) { format!("setting {name}") } else { name.clone() };
        let mut fields: Vec<(String, String)> =
            settings.iter().map(|(key, value)| (name(key), cell(value))).collect();
        pooled.settings.extend(fields.iter().map(|(name, _)| name.clone()));
        fields.extend([
            ("frames".to_owned(), trials.to_string()),
            ("frame errors".to_owned(), errors.to_string()),
        ]);
        fields.extend(others.iter().map(|&index| (sheet.name(index).to_owned(), row.cell(index).to_owned())));
        pooled.add(
            Row { place: row.place.clone(), ..Row::default() },
            fields.iter().map(|(name, cell)| (name.as_str(), cell.clone())),
        )?;
    }
    Ok(pooled)
}
