//! The data behind a figure: one row for each point, in a form that `errfloor plot` reads back.

use errfloor_curves::{Curve, Point};
use serde_json::json;

use crate::report::{Cell, Report, Table};

/// How each kind of data file begins, which tells it from a file that must not be replaced.
pub(super) const CSV_START: &str = "label,code,code_rate,method,decoder,";
pub(super) const JSON_START: &str = "{\n  \"schema\": 1,\n  \"curves\":";

const POINT_KEYS: [&str; 11] = [
    "p",
    "ebn0_db",
    "ber",
    "ber_low",
    "ber_high",
    "fer",
    "fer_low",
    "fer_high",
    "frames",
    "frame_errors",
    "bit_errors",
];

fn table<'a>(keys: impl Iterator<Item = &'a str>) -> Table {
    Table::new(&keys.map(|key| (key, key)).collect::<Vec<_>>())
}

pub(super) fn point_cells(point: &Point) -> Vec<Cell> {
    let counts = [point.frames, point.frame_errors, point.bit_errors].map(Cell::from);
    [
        &[point.p.into(), point.ebn0_db.into()][..],
        &Cell::limited(point.ber),
        &Cell::limited(point.fer),
        &counts,
    ]
    .concat()
}

/// Every point of every curve.
pub fn data_table(curves: &[Curve]) -> Table {
    let mut table = table(CSV_START.split_terminator(',').chain(POINT_KEYS));
    for curve in curves {
        let about: [Cell; 5] = [
            curve.label.as_str().into(),
            curve.code.clone().into(),
            curve.code_rate.into(),
            curve.method.name().into(),
            curve.decoder.clone().into(),
        ];
        curve.points.iter().for_each(|point| table.push([&about[..], &point_cells(point)].concat()));
    }
    table
}

fn curve_json(curve: &Curve) -> serde_json::Value {
    let mut points = table(POINT_KEYS.into_iter());
    curve.points.iter().for_each(|point| points.push(point_cells(point)));
    let mut object = json!({
        "label": curve.label,
        "code": curve.code,
        "code_rate": curve.code_rate,
        "method": curve.method.name(),
        "decoder": curve.decoder,
    });
    object["points"] = points.to_json();
    object
}

/// A report with the `curves` field of JSON.
pub(super) fn json_report(curves: &[Curve]) -> Report {
    let curves = curves.to_vec();
    let mut report = Report::default();
    report.long_list("curves", curves.len(), move |index| curve_json(&curves[index]));
    report
}
