//! What some files hold, and where in them each value stands.

use std::path::Path;

use errfloor_curves::{Curve, Origin, Point};
use serde_json::{Map, Value, json};

use super::plot::{Plot, PlotOptions};
use crate::error::Result;
use crate::report::{Cell, Report, Table, printable};

/// The text shows so many points of a curve. CSV and JSON have them all.
const MOST_SHOWN: usize = 200;
/// Each rate, and the count that it is worked out from where it has no column.
const COUNTED: [(&str, &str); 2] = [("ber", "bit-errors"), ("fer", "frame-errors")];

/// The result of `errfloor read`: the curves of [`Plot`], shown point by point with their places.
///
/// ```
/// use errfloor::figure::{FileContents, PlotOptions};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("run.log");
/// std::fs::write(&path, "started\np = 0.012, BER = 0.9 ppm\n")?;
/// let contents = FileContents::new(&[path], &PlotOptions::default())?;
/// assert_eq!(contents.curves()[0].points[0].ber.value.unwrap().to_string(), "9.000e-7");
/// assert_eq!(contents.origins()[0].places, ["line 2"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileContents {
    /// The same curves, ready to draw.
    pub plot: Plot,
}
printable!(FileContents);

impl FileContents {
    /// Reads the files.
    pub fn new(files: &[impl AsRef<Path>], options: &PlotOptions) -> Result<Self> {
        Ok(Self { plot: Plot::new(files, options)? })
    }

    /// The curves, in the order of the files.
    pub fn curves(&self) -> &[Curve] {
        &self.plot.figure.curves
    }

    /// Where the values of each curve stand.
    pub fn origins(&self) -> Vec<&Origin> {
        self.plot.sources.iter().map(|source| &source.origin).collect()
    }

    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let mut report = self.plot.data_report();
        let mut origins = Vec::new();
        for (number, (curve, source)) in (1..).zip(self.curves().iter().zip(&self.plot.sources)) {
            let Origin { file, columns, places, .. } = &source.origin;
            report.fact(&format!("Curve {number}"), format!("{}, from {file}", curve.label));
            let facts = [("Code", &curve.code), ("Decoder", &curve.decoder), ("Channel", &source.channel)];
            for (name, fact) in facts {
                fact.iter().for_each(|fact| report.fact(name, fact));
            }
            columns.iter().for_each(|(role, column)| report.fact(role, column));
            let has = |wanted: &str| columns.iter().any(|(role, _)| role == wanted);
            let table = points_table(curve, places);
            for ((rate, count), of) in COUNTED.into_iter().zip([|p: &Point| p.ber, |p: &Point| p.fer]) {
                if has(count) && !has(rate) && curve.points.iter().any(|point| of(point).value.is_some()) {
                    report.fact(rate, "worked out from the counts");
                }
            }
            if has("esn0") && !has("p") && !has("ebn0") {
                report.fact("p", "worked out from Es/N0");
            }
            report.show(table);
            if curve.points.len() > MOST_SHOWN {
                report.text(format!("and {} more, which CSV and JSON list", curve.points.len() - MOST_SHOWN));
            }
            let columns: Map<String, Value> = columns
                .iter()
                .map(|(role, column)| (role.replace('-', "_"), column.as_str().into()))
                .collect();
            origins
                .push(json!({"file": file, "channel": source.channel, "columns": columns, "places": places}));
        }
        report.field("origins", origins);
        self.plot.add_notes(&mut report);
        report
    }
}

fn points_table(curve: &Curve, places: &[String]) -> Table {
    let headings =
        ["Place", "p", "Eb/N0", "BER", "Low", "High", "FER", "Low", "High", "Frames", "Failed", "Bit errors"];
    let mut table = Table::new(&headings.map(|heading| (heading, heading)));
    for (index, point) in curve.points.iter().enumerate().take(MOST_SHOWN) {
        let place = Cell::from(places.get(index).cloned());
        table.push([vec![place], super::data::point_cells(point)].concat());
    }
    table
}
