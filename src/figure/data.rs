//! The data behind a figure: one row for each point, in a form that `errfloor plot` reads back.

use errfloor_curves::Point;
use serde_json::{Map, Value, json};

use super::drawing::Figure;
use crate::error::Result;
use crate::report::{Cell, Report, Table};

/// How each kind of data file begins, which tells it from a file that must not be replaced.
pub(super) const CSV_START: &str = "label,code,code_rate,method,decoder,";
pub(super) const JSON_START: &str = "{\n  \"schema\": 1,\n  \"curves\":";

const POINT_KEYS: [&str; 12] = [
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
    "caveat",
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

impl Figure {
    /// What is said of the whole figure.
    fn heading(&self) -> [(&'static str, Cell); 4] {
        [
            ("title", Some(self.title.as_str()).filter(|title| !title.is_empty()).into()),
            ("target_ber", self.target_ber.into()),
            ("target_fer", self.target_fer.into()),
            ("x_axis", self.x_axis.map(|axis| axis.name()).into()),
        ]
    }

    fn purpose_name(&self, index: usize) -> &'static str {
        self.marking(index).purpose.into()
    }

    /// The cells of each point of a curve, with its caveat last.
    fn rows(&self, index: usize) -> impl Iterator<Item = Vec<Cell>> {
        self.curves[index].points.iter().enumerate().map(move |(at, point)| {
            let caveat = self.marking(index).caveat(at).map(<&str>::from);
            [point_cells(point), vec![caveat.into()]].concat()
        })
    }

    /// Every point of every curve.
    pub(super) fn data_table(&self) -> Table {
        let (heading_keys, heading): (Vec<&str>, Vec<Cell>) = self.heading().into_iter().unzip();
        let keys = CSV_START.split_terminator(',').chain(POINT_KEYS).chain(["purpose"]);
        let mut table = table(keys.chain(heading_keys));
        for (index, curve) in self.curves.iter().enumerate() {
            let about: [Cell; 5] = [
                curve.label.as_str().into(),
                curve.code.clone().into(),
                curve.code_rate.into(),
                curve.method.name().into(),
                curve.decoder.clone().into(),
            ];
            let purpose = [self.purpose_name(index).into()];
            self.rows(index).for_each(|row| table.push([&about[..], &row, &purpose, &heading].concat()));
        }
        table
    }

    fn curve_json(&self, index: usize) -> Value {
        let curve = &self.curves[index];
        let mut points = table(POINT_KEYS.into_iter());
        self.rows(index).for_each(|row| points.push(row));
        let mut object = json!({
            "label": curve.label,
            "code": curve.code,
            "code_rate": curve.code_rate,
            "method": curve.method.name(),
            "decoder": curve.decoder,
            "purpose": self.purpose_name(index),
        });
        object["points"] = points.to_json();
        object
    }

    fn heading_json(&self) -> Map<String, Value> {
        let mut json = Map::new();
        self.heading().iter().for_each(|(key, cell)| cell.insert_into(&mut json, key));
        json
    }

    /// A report with the `curves` field of JSON.
    pub(super) fn json_report(&self) -> Report {
        let figure = self.clone();
        let mut report = Report::default();
        report.long_list("curves", self.curves.len(), move |index| figure.curve_json(index));
        self.heading_json().into_iter().for_each(|(key, value)| report.field(&key, value));
        report
    }

    /// The same as one value, whose points leave out what they lack.
    fn to_json(&self) -> Value {
        let lean = |index: usize| {
            let mut curve = self.curve_json(index);
            let points =
                curve["points"].as_array_mut().into_iter().flatten().filter_map(Value::as_object_mut);
            points.for_each(|point| point.retain(|_, value| !value.is_null()));
            curve
        };
        let mut json = self.heading_json();
        json.insert("curves".into(), (0..self.curves.len()).map(lean).collect());
        json.into()
    }
}

impl Report {
    /// Gives JSON the field `figure`, from which `plot` draws the same figure again. It is made only if JSON is printed,
    /// and is `null` if there is none.
    pub(crate) fn attach_figure(&mut self, figure: impl Fn() -> Result<Figure> + Send + Sync + 'static) {
        self.late_field("figure", move || figure().map_or(Value::Null, |figure| figure.to_json()));
    }
}
