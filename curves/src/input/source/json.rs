//! JSON and JSON Lines: whatever people nest their results in.

use serde_json::{Map, Value, json};

use super::expression::Scope;
use super::script::statements;
use super::shapes::cell;
use super::tree;
use crate::error::{Error, Result};
use crate::input::limits::Budget;
use crate::input::options::Hints;
use crate::input::remarks::Remarks;
use crate::input::sheet::Sheet;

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
    let mut values = values(text)?;
    let root = if values.len() == 1 { values.remove(0) } else { values.into() };
    tree::sheets(digitized(&root).unwrap_or(root), Vec::new(), hints, remarks)
}

pub fn values(text: &str) -> Result<Vec<Value>> {
    let text: String =
        text.split_inclusive('\n').map(|line| if is_remark(line) { "\n" } else { line }).collect();
    let strict: serde_json::Result<Vec<Value>> =
        serde_json::Deserializer::from_str(&text).into_iter().collect();
    strict.or_else(|error| {
        // Python prints `NaN`, `None` and single quotes.
        let mut scope = Scope { variables: Map::new(), is_matlab: false, budget: Budget::new() };
        let printed: Option<_> = statements(&text).iter().map(|(_, value)| scope.evaluate(value)).collect();
        printed.ok_or_else(|| {
            Error::Invalid(format!("this is not valid JSON: {error}; correct it or save it again"))
        })
    })
}

/// A project of WebPlotDigitizer keeps pixels in `x` and `y`, and the data in `value`.
fn digitized(root: &Value) -> Option<Value> {
    let point = |point: &Value| json!({"X": point["value"][0], "Y": point["value"][1]});
    let set =
        |set: &Value| (cell(&set["name"]), set["data"].as_array().into_iter().flatten().map(point).collect());
    Some(Value::Object(root["datasetColl"].as_array()?.iter().map(set).collect()))
}
