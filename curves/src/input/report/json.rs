//! A report as JSON: alone, in a list, or one after another.

use errfloor_analysis::LogReal;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::layout::Layout;
use crate::error::Result;
use crate::input::limits::check_size;
use crate::input::options::Hints;
use crate::input::sheet::{Row, Sheet};
use crate::input::source::json_values;

type Fields = Map<String, Value>;

#[derive(Deserialize)]
struct Report {
    #[serde(rename = "schema")]
    _schema: u64,
    code: Option<Code>,
    decoder: Option<String>,
    channel: Option<String>,
    #[serde(default)]
    points: Vec<Fields>,
    /// The data of a figure.
    #[serde(flatten)]
    drawn: Figure,
    /// The figure of a prediction, which has more points than its table.
    figure: Option<Figure>,
}

#[derive(Deserialize)]
struct Figure {
    #[serde(default)]
    curves: Vec<Curve>,
    title: Option<String>,
    target_ber: Option<f64>,
    target_fer: Option<f64>,
    x_axis: Option<String>,
}

#[derive(Deserialize)]
struct Code {
    name: String,
    rate: f64,
    #[serde(rename = "family")]
    _family: String,
}

/// A curve of a figure.
#[derive(Deserialize)]
struct Curve {
    label: String,
    code: Option<String>,
    code_rate: Option<f64>,
    method: Option<String>,
    decoder: Option<String>,
    purpose: Option<String>,
    points: Vec<Fields>,
}

/// One table for each report.
pub fn tables(text: &str, hints: &Hints) -> Result<Option<Vec<Sheet>>> {
    let Some(values) = text.contains("schema").then(|| json_values(text, hints)).flatten() else {
        return Ok(None);
    };
    let items = values.into_iter().flat_map(|value| match value {
        Value::Array(items) => items,
        single => vec![single],
    });
    let mut sheets = Vec::new();
    let mut count = 0;
    for item in items {
        let Ok(mut report) = serde_json::from_value::<Report>(item) else { return Ok(None) };
        // A column that the user names is one of the table's.
        if let Some(figure) = report.figure.take().filter(|_| hints.columns.is_empty()) {
            report.points.clear();
            report.drawn = figure;
        }
        let is_certain = report.code.is_some() || !report.drawn.curves.is_empty();
        let sheet = report.table(count)?;
        if !is_certain && Layout::of(&sheet).is_none() {
            return Ok(None);
        }
        count += sheet.rows.len();
        check_size(count, sheet.names.len())?;
        sheets.push(sheet);
    }
    Ok(Some(sheets))
}

impl Report {
    /// Its points, each with what the report or its curve says of all of them. `before` points precede them.
    fn table(self, before: usize) -> Result<Sheet> {
        let mut sheet = Sheet { has_decimal_point: true, ..Sheet::default() };
        let mut add = |shared: &[(&str, Option<String>)], points: &[Fields]| {
            points.iter().try_for_each(|point| {
                let shared = shared.iter().filter_map(|(name, cell)| Some((*name, cell.clone()?)));
                let own = point.keys().filter_map(|name| Some((name.as_str(), cell(point, name)?)));
                let place = format!("point {}", before + sheet.rows.len() + 1);
                sheet.add(Row { place, ..Row::default() }, shared.chain(own))
            })
        };
        let (code, rate) = self.code.map(|code| (code.name, code.rate.to_string())).unzip();
        add(
            &[("decoder", self.decoder), ("channel", self.channel), ("code", code), ("code_rate", rate)],
            &self.points,
        )?;
        let Figure { curves, title, target_ber, target_fer, x_axis } = self.drawn;
        let [target_ber, target_fer] =
            [target_ber, target_fer].map(|rate| rate.map(|rate| format!("{rate:e}")));
        let heading =
            [("title", title), ("target_ber", target_ber), ("target_fer", target_fer), ("x_axis", x_axis)];
        for Curve { label, code, code_rate, method, decoder, purpose, points } in curves {
            let rate = code_rate.map(|rate| rate.to_string()).unwrap_or_default();
            let shared = [("label", Some(label)), ("code", code), ("code_rate", Some(rate))];
            let kind = [("method", method), ("decoder", decoder), ("purpose", purpose)];
            add(&[&shared[..], &kind, &heading].concat(), &points)?;
        }
        Ok(sheet)
    }
}

/// A field as CSV has it. A rate below the range of a double is known from the logarithm beside it.
fn cell(point: &Fields, name: &str) -> Option<String> {
    let log10 = || point.get(&format!("log10_{name}"))?.as_f64();
    match &point[name] {
        _ if name.strip_prefix("log10_").is_some_and(|plain| point.contains_key(plain)) => None,
        Value::Array(_) | Value::Object(_) => None,
        Value::Null => Some(String::new()),
        Value::String(text) => Some(text.clone()),
        single => Some(match single.as_f64().filter(|rate| !rate.is_normal()).and_then(|_| log10()) {
            Some(log10) => format!("{:.12}", LogReal::from_log10(log10)),
            None => single.to_string(),
        }),
    }
}
