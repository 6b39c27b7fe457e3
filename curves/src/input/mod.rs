//! Reads curves from files as people save them, and from our own output.
//!
//! `report` reads our own output by the names of its fields. Each kind of user's file has a reader under `source`, and every reader ends in a `Sheet`. Under `table`, its columns get
//! roles and its rows become points. A value is taken only if all of its cell, phrase, expression or list of options is
//! understood. What is not is refused with its place, and what is left out is named in a warning or a note.

mod aff3ct;
mod cell;
mod file_curve;
mod gather;
mod limits;
mod meaning;
mod medium;
mod options;
mod remarks;
mod report;
mod role;
mod sheet;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod unit;
mod words;

pub use cell::Decimal;
pub use file_curve::{FileCurve, Origin};
pub use limits::MAX_CURVES;
pub use options::{ColumnRoles, ReadOptions, SkippedLines};

use std::path::Path;

use errfloor_validation::Channel;

use crate::curve::Method;
use crate::error::{Error, Result, refuse};
use crate::{results, text};
use limits::MAX_BYTES;
use options::Hints;
use remarks::Remarks;
use sheet::Sheet;

/// The most warnings, and the most notes, on one file.
const MOST_REMARKS: usize = 10;

/// What was read from some files.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The curves, labelled so as to tell them apart.
    pub curves: Vec<FileCurve>,
    /// Points that were left out, guesses, and contradictions within a file.
    pub warnings: Vec<String>,
    /// The columns that were not used, and how scales and intervals were read.
    pub notes: Vec<String>,
}

/// Reads result files, the JSON or CSV output of a command, and users' tables. The path `-` is standard input.
pub fn read(paths: &[impl AsRef<Path>], options: &ReadOptions) -> Result<Reading> {
    let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
    let code = options.code.as_ref();
    let mut all = Vec::new();
    let mut remarks = Remarks::default();
    for &path in &paths {
        let series = read_file(path, &options.hints(path, &paths)?, &mut remarks)?;
        series.into_iter().for_each(|series| gather::add(&mut all, path, series));
        limits::check_points(all.iter().map(|(_, read): &(_, FileCurve)| read.curve.points.len()).sum())?;
        if all.len() > MAX_CURVES {
            refuse!("there are more than {MAX_CURVES} curves; give fewer files");
        }
    }
    gather::arrange(&mut all, paths.len());
    for (path, series) in &mut all {
        series.origin.file = name(path);
        let is_open = series.curve.code.as_ref().is_none_or(|name| {
            series.curve.method == Method::Floor && code.is_some_and(|code| code.name() == name)
        });
        let is_bpsk = matches!(series.channel, None | Some(Channel::Bsc | Channel::Bpsk))
            && series.foreign_channel.is_none();
        if let Some(code) = code.filter(|_| is_open && is_bpsk) {
            series.curve.code_rate = series.curve.code_rate.or(Some(code.rate()));
        }
    }
    let Remarks { warnings, notes, .. } = remarks;
    Ok(Reading { curves: all.into_iter().map(|(_, series)| series).collect(), warnings, notes })
}

fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

fn read_file(path: &Path, hints: &Hints, told: &mut Remarks) -> Result<Vec<FileCurve>> {
    if results::is_result_file(path) {
        let contents = results::Contents::read(path)?;
        told.warnings.extend_from_slice(contents.warnings());
        let mut curves = contents.curves()?;
        curves.retain(|(curve, ..)| !curve.points.is_empty());
        if curves.is_empty() && contents.has_answers() {
            refuse!(
                "{} holds the rows of a comparison; draw them by the same `errfloor compare` with --plot",
                name(path)
            );
        }
        if curves.is_empty() {
            refuse!("{} holds no results yet; let its run go on for longer", name(path));
        }
        return Ok(curves
            .into_iter()
            .map(|(curve, marking, transport)| FileCurve::over(curve, marking, transport))
            .collect());
    }
    let bytes = text::read_bytes(path, MAX_BYTES)?;
    let in_file = |error| Error::Invalid(format!("{}: {error}", name(path)));
    let (mut series, mut remarks) = parse(&bytes, hints).map_err(in_file)?;
    let decoding = aff3ct::decoding(&bytes, &mut remarks);
    series.iter_mut().for_each(|read| read.decoding.clone_from(&decoding));
    remarks.warnings.extend(near_namesakes(&series));
    for list in [&mut remarks.warnings, &mut remarks.notes] {
        if list.len() > MOST_REMARKS {
            let more = format!("{} more like these", list.len() - MOST_REMARKS);
            list.splice(MOST_REMARKS.., [more]);
        }
    }
    told.absorb(remarks, &format!("{}: ", name(path)));
    Ok(series)
}

/// A warning if two curves differ only in how their label was typed, since they may be one.
fn near_namesakes(curves: &[FileCurve]) -> Option<String> {
    let plain = |label: &str| label.trim_end_matches('.').to_lowercase().replace(char::is_whitespace, "");
    let label = |read: &FileCurve| match &read.curve.decoder {
        Some(decoder) if read.parts.is_empty() => decoder.clone(),
        _ => read.parts.join(", "),
    };
    let labels: Vec<String> = curves.iter().map(label).collect();
    let mut pairs = labels.iter().flat_map(|one| labels.iter().map(move |other| (one, other)));
    let (one, other) = pairs.find(|(one, other)| one != other && plain(one) == plain(other))?;
    Some(format!("{one:?} and {other:?} are read as two curves; if they are one, spell them alike"))
}

/// The curves in the bytes of a file, and remarks on what is left out or assumed.
fn parse(bytes: &[u8], hints: &Hints) -> Result<(Vec<FileCurve>, Remarks)> {
    let Some(sheets) = report::tables(bytes, hints)? else {
        return source::read(bytes, hints, |sheets, remarks| interpret(sheets, hints, remarks));
    };
    let mut remarks = Remarks::default();
    let curves = match report::is_overruled(hints) {
        true => table::read_all(sheets, hints, &mut remarks)?,
        false => report::curves(&sheets, hints, &mut remarks)?,
    };
    Ok((curves, remarks))
}

/// The curves of a user's file, into which the points of a report may have been copied.
fn interpret(sheets: Vec<Sheet>, hints: &Hints, remarks: &mut Remarks) -> Result<Vec<FileCurve>> {
    let (reports, others): (Vec<Sheet>, Vec<Sheet>) =
        sheets.into_iter().partition(|sheet| report::is_report(sheet) && !report::is_overruled(hints));
    if reports.is_empty() {
        return table::read_all(others, hints, remarks);
    }
    let mut curves = report::curves(&reports, hints, remarks)?;
    let has_points = |sheet: &Sheet| sheet.label.is_none() || hints.essentials(&sheet.names) > 0;
    let (others, bare): (Vec<Sheet>, Vec<Sheet>) = others.into_iter().partition(has_points);
    for label in bare.iter().filter_map(|sheet| sheet.label.as_ref()) {
        remarks.warn(format!("{label}: left out, since it names no channel quality and no result"));
    }
    if !others.is_empty() {
        curves.extend(table::read_all(others, hints, remarks)?);
    }
    Ok(curves)
}
