//! JSON and JSON Lines: the output of our own commands, and whatever else people nest their results in.

use errfloor_analysis::LogReal;
use serde_json::{Map, Value, json};

use super::expression::Scope;
use super::script::statements;
use super::shapes::{cell, is_single};
use super::tree;
use crate::error::{Error, Result, refuse};
use crate::input::limits::Budget;
use crate::input::options::Hints;
use crate::input::remarks::Remarks;
use crate::input::sheet::{Row, Sheet};

/// Whether the text is meant as JSON. A printed matrix is not, unless it happens to be valid.
pub fn is_json(text: &str, hints: &Hints) -> bool {
    let is_matrix = || serde_json::from_str::<Vec<Vec<Value>>>(text).is_ok_and(|rows| !rows.is_empty());
    let mut chars = text.lines().filter(|line| !is_remark(line)).flat_map(str::chars);
    chars.find(|&c| c != '[' && !c.is_whitespace()) == Some('{') || (hints.skipped.is_empty() && is_matrix())
}

/// A comment above or between the values, or the fence of a block of Markdown.
fn is_remark(line: &str) -> bool {
    ["//", "#", "```"].iter().any(|mark| line.trim_start().starts_with(mark))
}

pub fn sheets(text: &str, hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Sheet>> {
    let text: String =
        text.split_inclusive('\n').map(|line| if is_remark(line) { "\n" } else { line }).collect();
    let strict: serde_json::Result<Vec<Value>> =
        serde_json::Deserializer::from_str(&text).into_iter().collect();
    let mut values = strict.or_else(|error| {
        // Python prints `NaN`, `None` and single quotes.
        let mut scope = Scope { variables: Map::new(), is_matlab: false, budget: Budget::new() };
        let printed: Option<_> = statements(&text).iter().map(|(_, value)| scope.evaluate(value)).collect();
        printed.ok_or_else(|| {
            Error::Invalid(format!("this is not valid JSON: {error}; correct it or save it again"))
        })
    })?;
    if !values
        .iter()
        .flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice))
        .all(is_our_report)
    {
        let root = if values.len() == 1 { values.remove(0) } else { values.into() };
        return tree::sheets(digitized(&root).unwrap_or(root), Vec::new(), hints, remarks);
    }
    let mut sheet = Sheet { is_ours: true, has_decimal_point: true, ..Sheet::default() };
    ours(&values.into(), &Map::new(), &mut sheet)?;
    if sheet.rows.is_empty() {
        refuse!("there is no point in it; give the output of floor, de, predict, simulate, merge or check");
    }
    Ok(vec![sheet])
}

fn is_our_report(report: &Value) -> bool {
    let has = |keys: &[&str]| keys.iter().any(|key| report.get(key).is_some());
    report["schema"].is_u64() && has(&["code", "curves", "points"]) && !has(&["data", "results"])
}

/// A project of WebPlotDigitizer keeps pixels in `x` and `y`, and the data in `value`.
fn digitized(root: &Value) -> Option<Value> {
    let point = |point: &Value| json!({"X": point["value"][0], "Y": point["value"][1]});
    let set =
        |set: &Value| (cell(&set["name"]), set["data"].as_array().into_iter().flatten().map(point).collect());
    Some(Value::Object(root["datasetColl"].as_array()?.iter().map(set).collect()))
}

/// Adds the points of one of our reports, each with what the report and its curve say of all of them.
fn ours(value: &Value, outer: &Map<String, Value>, sheet: &mut Sheet) -> Result<()> {
    let Value::Object(object) = value else {
        return value.as_array().into_iter().flatten().try_for_each(|item| ours(item, outer, sheet));
    };
    if let Some(inner) = object.get("curves").or(object.get("points")) {
        let own =
            ["label", "code", "code_rate", "method", "decoder", "channel"].map(|key| (key, object.get(key)));
        let of_code = [("code", value["code"].get("name")), ("code_rate", value["code"].get("rate"))];
        let given =
            own.into_iter().chain(of_code).filter_map(|(key, value)| Some((key.to_owned(), value?.clone())));
        return ours(
            inner,
            &outer.clone().into_iter().chain(given.filter(|own| is_single(&own.1))).collect(),
            sheet,
        );
    }
    // A rate below the range of a double is known from the logarithm beside it.
    let field = |name: &str, own: &Value| match value[format!("log10_{name}")].as_f64() {
        Some(log10) if own.as_f64().is_some_and(|rate| !rate.is_normal()) => {
            format!("{:.12}", LogReal::from_log10(log10))
        }
        _ => cell(own),
    };
    let is_read = |name: &str| name.strip_prefix("log10_").is_none_or(|plain| !object.contains_key(plain));
    let fields = outer.iter().chain(object).filter(|(name, own)| is_single(own) && is_read(name));
    let row = Row { place: format!("point {}", sheet.rows.len() + 1), ..Row::default() };
    if object.contains_key("schema") {
        Ok(())
    } else {
        sheet.add(row, fields.map(|(name, own)| (name.as_str(), field(name, own))))
    }
}
