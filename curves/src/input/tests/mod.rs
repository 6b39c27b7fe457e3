mod advice;
mod binary;
mod cells;
mod damage;
mod doubts;
mod forms;
mod meanings;
mod reports;
mod sources;
mod tables;

use super::file_curve::FileCurve;
use super::options::{Hints, ReadOptions};
use super::remarks::Remarks;
use crate::error::Result;
use crate::number::significant;

fn parse(text: impl AsRef<[u8]>, hints: &Hints) -> Result<(Vec<FileCurve>, Remarks)> {
    super::parse(text.as_ref(), hints)
}

/// The hints for each flag that a text holds. One that only shows the syntax is no suggestion.
fn hints_of(text: &str) -> Vec<Hints> {
    let words: Vec<&str> = text.split(' ').map(|word| word.trim_end_matches([',', ';'])).collect();
    let hints = |pair: &[&str]| {
        let mut options = ReadOptions::default();
        match pair[0] {
            "--column" if !pair[1].ends_with("COLUMN") => options.columns.push(pair[1].parse().unwrap()),
            "--skip-lines" => options.skip_lines.push(pair[1].parse().unwrap()),
            "--decimal" => options.decimal = Some(pair[1].parse().unwrap()),
            "--code" => options.code = Some("product:ebch-32-21".parse().unwrap()),
            _ => return None,
        }
        Some(options.hints("a".as_ref(), &["a".as_ref()]).unwrap())
    };
    words.windows(2).filter_map(hints).collect()
}

fn read(text: impl AsRef<[u8]>) -> (Vec<FileCurve>, Remarks) {
    let text = text.as_ref();
    parse(text, &Hints::default())
        .unwrap_or_else(|error| panic!("{error} in\n{}", String::from_utf8_lossy(text)))
}

fn refusal(text: impl AsRef<[u8]>) -> String {
    parse(text, &Hints::default()).map(|(curves, _)| summary(&curves)).unwrap_err().to_string()
}

/// `label: x>rate x>rate | label: ...`, with the BER or else the FER.
fn summary(curves: &[FileCurve]) -> String {
    let curve = |series: &FileCurve| {
        let points = series.curve.points.iter().map(|point| {
            let rate = point.ber.value.or(point.fer.value).map_or(f64::NAN, |rate| rate.value());
            format!("{}>{:e}", point.p.or(point.ebn0_db).unwrap(), significant(rate, 9))
        });
        let label = series.parts.join(", ");
        let label = (!label.is_empty()).then(|| label + ":");
        label.into_iter().chain(points).collect::<Vec<_>>().join(" ")
    };
    curves.iter().map(curve).collect::<Vec<_>>().join(" | ")
}

fn says(remarks: &[String], words: &str) -> bool {
    remarks.iter().any(|remark| remark.contains(words))
}
